// Custom elements for other people's pages.
import { styles } from "panelsheet:generated";
import { isHostDark, watchHostTheme } from "./host-theme.js";
import { runtime } from "./runtime.js";

const PREFIX = "panelsheet-";
const THEMES = ["auto", "light", "dark"];
/** Every other attribute is a setting of the tool. */
const NOT_A_SETTING = /^(panel|src|theme|site|persist|compact|id|class|style|title|hidden|slot|lang|dir|role|tabindex|on.*|data-.*|aria-.*)$/;
/** The host's dialogs and focus traps need these keys. Any other key would set off its shortcuts. */
const HOST_KEYS = ["Escape", "Tab"];

/** One style sheet serves every widget. @type {CSSStyleSheet | undefined} */
let sheet;

// Site generators also import this module in Node, where there is no DOM. It then does nothing.
class Widget extends (globalThis.HTMLElement ?? Object) {
  #frame = document.createElement("div");
  #complaint = Object.assign(document.createElement("p"), { className: "alert", role: "alert" });
  #container = document.createElement("div");
  #inputBar = Object.assign(document.createElement("div"), { className: "input-bar" });
  #observer = new MutationObserver((changes) => this.#follow(changes));
  #unwatchTheme = () => {};
  /** Attributes, and what the reader has changed since. */
  #settings = new URLSearchParams();
  /** @type {import("./types.js").Mounted | undefined} */
  #view;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(styles);
    root.adoptedStyleSheets = [sheet];
    this.#frame.className = "panelsheet widget";
    this.#frame.append(this.#complaint, this.#inputBar, this.#container);
    root.append(this.#frame);
    for (const type of /** @type {const} */ (["keydown", "keypress", "keyup"])) {
      this.#frame.addEventListener(type, (event) => HOST_KEYS.includes(event.key) || event.stopPropagation());
    }
  }

  connectedCallback() {
    // A moved element has other ancestors.
    this.#unwatchTheme();
    this.#unwatchTheme = watchHostTheme(this, () => this.#refreshTheme());
    if (this.#view) return this.#refreshTheme();
    this.#settings = new URLSearchParams();
    this.#observer.observe(this, { attributes: true });
    this.#follow(this.getAttributeNames().map((attributeName) => ({ attributeName })));
  }

  disconnectedCallback() {
    // An element that is only being moved keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#observer.disconnect();
      this.#unwatchTheme();
      this.#unmount();
    });
  }

  #unmount() {
    this.#view?.free();
    this.#view = undefined;
  }

  /** @param {{ attributeName: string | null }[]} changes */
  #follow(changes) {
    for (const { attributeName: name } of changes) {
      if (name === "panel" || name === "src" || name === "site" || name === "persist") this.#unmount();
      if (!name || NOT_A_SETTING.test(name)) continue;
      const value = this.getAttribute(name);
      if (value === null) this.#settings.delete(name);
      else this.#settings.set(name, value);
    }
    this.#container.toggleAttribute("data-compact", (this.getAttribute("compact") ?? "false") !== "false");
    const dark = this.#applyTheme();
    if (this.#view) this.#view.update(String(this.#settings), dark);
    else this.#mount(dark);
  }

  #refreshTheme() {
    const wasDark = this.#frame.dataset.theme === "dark";
    if (this.#applyTheme() !== wasDark) this.#view?.update(String(this.#settings), !wasDark);
  }

  #applyTheme() {
    const theme = this.getAttribute("theme")?.trim().toLowerCase() ?? "auto";
    this.#complaint.hidden = THEMES.includes(theme);
    this.#complaint.textContent = `theme="${theme.slice(0, 40)}" is not known. Use light, dark or auto.`;
    const dark = theme === "dark" || (theme !== "light" && isHostDark(this));
    this.#frame.dataset.theme = dark ? "dark" : "light";
    return dark;
  }

  /** @param {boolean} dark */
  #mount(dark) {
    const name = this.localName.slice(PREFIX.length);
    const panel = this.getAttribute("panel") ?? "";
    const site = this.getAttribute("site");
    const src = this.getAttribute("src");
    // The default site does not have the panel of `src`, so links to it would lead nowhere.
    const defaultSite = src ? "" : runtime.home;
    this.#view = runtime.mountView(this.#container, {
      name,
      panel,
      src,
      dark,
      query: String(this.#settings),
      linkBase: site && /^(https?:|\.|\/)/i.test(site) ? site : defaultSite || null,
      inputBar: this.hasAttribute("persist") ? this.#inputBar : undefined,
      onQuery: (query) => {
        this.#settings = new URLSearchParams(query);
        this.#emit("change", Object.fromEntries(this.#settings));
      },
      onResult: (result) => this.#emit("result", result),
    });
  }

  /**
   * @param {string} type
   * @param {unknown} detail
   */
  #emit(type, detail) {
    // A listener may change or remove the element, which must not happen inside the view's own call.
    queueMicrotask(() => this.dispatchEvent(new CustomEvent(PREFIX + type, { detail, bubbles: true, composed: true })));
  }
}

// Documentation sites may run the script again on each page swap.
for (const name of globalThis.customElements ? runtime.views : []) {
  if (!customElements.get(PREFIX + name)) customElements.define(PREFIX + name, class extends Widget {});
}
