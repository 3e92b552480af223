// Loads the page modules on demand and mounts their views, for the site and the widgets alike.
import { home, importPageGlue } from "./assets.js";
import { EngineClient } from "./engine-client.js";
import { mountInputBar } from "./input-bar.js";
import { InputStore, openInputStore } from "./input-store.js";
import { createStoredSource, createUrlSource, showLinkedFiles, siteSource } from "./linked-files.js";
import { DEFERRED_VIEWS, PAGE_VIEWS, SITE_ONLY_VIEWS } from "./module-table.js";
import { compile, createDownloadError, once } from "./modules.js";
import { fetchPanelFile } from "./panel-file.js";
import { panels } from "./panels.js";
import * as site from "./wasm/site.js";

/**
 * Views read the index of panels while they are built, so it is loaded with their module.
 * @param {string} name
 */
async function loadPageModule(name) {
  const importing = name === "site" ? site : importPageGlue(name).catch(() => Promise.reject(createDownloadError(name, "no answer")));
  const [module, glue] = await Promise.all([compile(name), importing, panels.load("index.bin")]);
  await glue.default({ module_or_path: module });
  return glue.mount;
}

/** Each view's loader. The views of one module share it. */
const loaders = Object.fromEntries(
  Object.entries(PAGE_VIEWS).flatMap(([name, views]) => {
    const load = once(() => loadPageModule(name));
    return views.map((view) => [view, load]);
  }),
);

export const loadSite = loaders[PAGE_VIEWS.site[0]];

/** @param {string} name */
const loadView = (name) => loaders[name]();

/**
 * Starts the download of a view's module. If it fails, mounting the view tries again and shows the error.
 * @param {string} name
 */
export function preloadView(name) {
  loadView(name).catch(() => {});
}

/**
 * Turns a widget's links into plain text, now and whenever the widget changes.
 * @param {HTMLElement} container
 */
function removeLinks(container) {
  const observer = new MutationObserver(() => {
    for (const link of container.querySelectorAll('a[href^="#/"]')) link.removeAttribute("href");
  });
  observer.observe(container, { subtree: true, childList: true, attributeFilter: ["href"] });
  return observer;
}

/**
 * @param {HTMLElement} container
 * @param {unknown} error
 * @param {() => void} retry
 */
export function showFailure(container, error, retry) {
  const message = Object.assign(document.createElement("p"), { className: "alert", role: "alert" });
  const button = Object.assign(document.createElement("button"), { textContent: "Try again", onclick: retry });
  message.append(error instanceof Error ? error.message : String(error), " ", button);
  container.replaceChildren(message);
}

/**
 * Calls `callback` once `container` is above the window, in it, or within half its height below it.
 * @param {HTMLElement} container
 * @param {() => void} callback
 */
function observeProximity(container, callback) {
  const onChange = (/** @type {IntersectionObserverEntry[]} */ entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    callback();
  };
  const observer = new IntersectionObserver(onChange, { rootMargin: "10000% 0px 50%" });
  observer.observe(container);
  return observer;
}

/** The key under which a view's query is stored. */
const SETTINGS_KEY = "settings";

/** The files that the next view to be mounted receives. @type {File[]} */
let offeredFiles = [];

/** @type {import("./types.js").Runtime["mountView"]} */
function mountView(container, props) {
  /** @type {import("./types.js").Mounted | undefined} */
  let mounted;
  let removed = false;
  let updateBar = () => {};
  const handedFiles = offeredFiles.splice(0);
  const linkRemover = props.linkBase === null ? removeLinks(container) : undefined;
  // A widget's attributes are not the user's input, so Clear returns to them.
  const defaultQuery = props.linkBase === "" ? "" : props.query;

  /** @param {string} query */
  const setQuery = (query) => {
    if (query === props.query) return;
    props = { ...props, query };
    props.onQuery(query);
  };

  /**
   * @param {import("./wasm/page-glue.js").PageGlue["mount"]} mount
   * @param {InputStore} inputStore
   * @param {import("./panel-file.js").SoundFile} [own]
   */
  const show = (mount, inputStore, own) => {
    const storedQuery = inputStore.get(SETTINGS_KEY);
    // The settings of a link take precedence over the stored ones.
    if (typeof storedQuery === "string" && props.query === defaultQuery && handedFiles.length === 0) setQuery(storedQuery);
    /** @param {string} query */
    const onQuery = (query) => {
      setQuery(query);
      // A setting that the view makes while it is built is not the user's input.
      if (mounted) inputStore.set(SETTINGS_KEY, query);
    };
    container.replaceChildren();
    // Only this view sees its file, since two widgets may show two revisions of one model.
    const viewPanels = own ? { ...panels, own: () => [own.panel] } : panels;
    const redirectFiles = async (/** @type {File[]} */ files) => (await runtime.redirectViewFiles?.(props.name, files)) ?? false;
    const viewRuntime = { ...runtime, panels: viewPanels, inputStore, takeFiles: () => handedFiles.splice(0), redirectFiles };
    const { src } = props;
    if (src) viewRuntime.showLinkedFiles = (root, model) => showLinkedFiles(root, model, createUrlSource(src));
    mounted = mount(container, { ...props, panel: own?.model ?? props.panel, onQuery }, viewRuntime);
  };

  /**
   * Restarts the view with `values` as its input, and returns the input that it had.
   * @param {InputStore} inputStore
   * @param {Map<string, import("./types.js").InputValue>} values
   * @param {() => void} restart
   */
  const swapInput = (inputStore, values, restart) => {
    const previousValues = new Map(inputStore.values).set(SETTINGS_KEY, props.query);
    mounted?.free();
    mounted = undefined;
    for (const key of new Set([...previousValues.keys(), ...values.keys()])) inputStore.set(key, values.get(key) ?? "");
    setQuery(defaultQuery);
    restart();
    return previousValues;
  };

  const start = async () => {
    const waiting = { className: "loading", role: "status", textContent: "Loading…" };
    container.replaceChildren(Object.assign(document.createElement("p"), waiting));
    try {
      const { name, src, inputBar } = props;
      const scope = [name, src || props.panel.toUpperCase()].filter(Boolean).join("/");
      const loads = /** @type {const} */ ([loadView(name), inputBar ? openInputStore(scope) : new InputStore(), src ? fetchPanelFile(src) : undefined]);
      const [mount, inputStore, own] = await Promise.all(loads);
      if (removed) return;
      const restart = () => show(mount, inputStore, own);
      restart();
      if (inputBar) updateBar = mountInputBar(inputBar, inputStore, () => props.query !== defaultQuery, (values) => swapInput(inputStore, values, restart));
    } catch (error) {
      if (!removed) showFailure(container, error, start);
    }
  };
  const isDeferred = DEFERRED_VIEWS.includes(props.name) && props.query === "";
  const proximityObserver = isDeferred ? observeProximity(container, start) : undefined;
  // An empty container would mean that the view is loading.
  if (isDeferred) container.replaceChildren(document.createElement("span"));
  else start();
  return {
    update(query, dark) {
      props = { ...props, query, dark };
      mounted?.update(query, dark);
      updateBar();
    },
    free() {
      removed = true;
      linkRemover?.disconnect();
      proximityObserver?.disconnect();
      props.inputBar?.replaceChildren();
      mounted?.free();
      mounted = undefined;
    },
  };
}

/** @type {import("./types.js").Runtime} */
export const runtime = {
  home,
  // Site generators import the widgets in Node, where there is no document.
  hasPageFiles: Boolean(globalThis.document?.querySelector("html.panelsheet #app[data-page]")),
  views: Object.keys(loaders).filter((view) => !SITE_ONLY_VIEWS.includes(view)),
  panels,
  mountView,
  showLinkedFiles(root, model, isOwn) {
    const { storedPanels } = runtime;
    return showLinkedFiles(root, model, isOwn && storedPanels ? createStoredSource(storedPanels, model) : siteSource);
  },
  offerFiles(files) {
    offeredFiles = files;
  },
  openEngine: () => new EngineClient(),
};
