// Writes each page of a site as HTML, by running the site's own wasm module under Node.
// It sets browser globals, so call it in a worker thread.
import { parseHTML } from "linkedom";
import { headTags, sitemap } from "./prerender/head.js";
import { element, htmlOf } from "./prerender/html.js";
import * as site from "./wasm/site.js";

/** How many folders below the root an unknown address may lie, if the root is not known. */
const LOST_DEPTHS = [1, 2, 3];

/**
 * @typedef {object} Job
 * @property {{ site: Uint8Array<ArrayBuffer> }} modules
 * @property {Record<string, Uint8Array>} data The data files by name.
 * @property {import("./linked-file-format.js").LinkedFileIndex} linkedFiles
 * @property {string} template index.html without its links and scripts.
 * @property {string} title The site's name.
 * @property {string} [baseUrl] The site's address, which ends in a slash.
 * @property {{ styles: string, boot: string, script: string, logo: string, siteModule: string, webManifest: string }} assets Paths from the root.
 * @property {(fraction: number) => void} [onProgress]
 * @property {{ index: number, count: number }} share This thread's part of the pages.
 */

/**
 * @param {Job} job
 * @returns {Promise<Record<string, string>>} Each file's content by its path in the site.
 */
export async function prerender(job) {
  provideDocument(job);
  await site.default({ module_or_path: await WebAssembly.compile(job.modules.site) });
  const pages = site.pageFolders(runtimeAt("./", job.data));
  const { index, count } = job.share;
  /** @type {Record<string, string>} */
  const files = {};
  pages.forEach(([folder, listed], position) => {
    if (position % count !== index) return;
    const root = folder.replace(/[^/]+/g, "..") || "./";
    files[`${folder}index.html`] = page(job, { folder, root, listed });
    job.onProgress?.((position + 1) / pages.length);
  });
  if (index === 0) {
    files["404.html"] = page(job, { root: job.baseUrl ? new URL(job.baseUrl).pathname : "./", listed: false });
    if (job.baseUrl) files["sitemap.xml"] = sitemap(job.baseUrl, pages.filter(([, listed]) => listed).map(([folder]) => folder));
  }
  return files;
}

/** @param {Job} job */
function provideDocument({ template, title }) {
  const { document, Node, Element, HTMLElement, Text, Comment } = parseHTML(template);
  // wasm-bindgen accepts the global object as the window only if it is an instance of Window.
  const Window = { [Symbol.hasInstance]: (/** @type {unknown} */ object) => object === globalThis };
  Object.assign(globalThis, { document, Node, Element, HTMLElement, Text, Comment, Window });
  document.querySelector("meta[name=application-name]")?.setAttribute("content", title);
  document.head.append(element("link", { rel: "icon" }));
}

/**
 * @param {string} home The root of the site, as seen from the page.
 * @param {Job["data"]} data
 */
function runtimeAt(home, data) {
  const panels = { peek: (/** @type {string} */ name) => data[name], own: () => [], subscribe: () => () => {} };
  return { home, hasPageFiles: true, panels };
}

/**
 * @param {Job} job
 * @param {{ folder?: string, root: string, listed: boolean }} place The 404 page has no folder.
 */
function page(job, { folder, root, listed }) {
  const { assets, baseUrl } = job;
  document.querySelector("link[rel=icon]")?.setAttribute("href", root + assets.logo);
  document.querySelector("#from-disk a")?.setAttribute("href", `${root}panelsheet.html`);
  const app = element("div", { id: "app" });
  const head = site.prerenderPage(app, runtimeAt(root, job.data), folder);
  if (!head) throw new Error(`The page ${folder} could not be built, because its panel data is damaged.`);
  // No page has the folder "/", so the script always builds the 404 page again, with the address in it.
  for (const [name, value] of Object.entries({ page: folder ?? "/", tool: head.tool, "data-file": head.dataFile })) {
    if (typeof value === "string") app.setAttribute(`data-${name}`, value);
  }
  for (const link of app.querySelectorAll("a[data-linked-file]")) {
    const url = root + job.linkedFiles[link.getAttribute("data-linked-file") ?? ""].asset;
    link.setAttribute("href", url);
    link.querySelector("img")?.setAttribute("src", url);
  }
  document.getElementById("app")?.replaceWith(app);
  /** @type {Element} */ (document.querySelector("title")).textContent = head.title;
  document.querySelector("meta[name=description]")?.setAttribute("content", head.description);

  // A host sends the 404 page for an address at any depth. Without a base URL, one of these finds the root.
  const searches = folder === undefined && !baseUrl ? LOST_DEPTHS : [];
  const added = [
    element("script", { src: root + assets.boot }),
    ...searches.map((depth) => element("script", { src: "../".repeat(depth) + assets.boot, "data-lost": "" })),
    element("link", { rel: "stylesheet", href: root + assets.styles }),
    element("link", { rel: "manifest", href: root + assets.webManifest }),
    // A sheet needs no module until the reader uses it, but a tool does.
    ...(head.tool ? [element("link", { rel: "preload", as: "fetch", crossorigin: "", href: root + assets.siteModule })] : []),
    element("script", { type: "module", src: root + assets.script }),
    ...headTags(head, { siteName: job.title, baseUrl, folder, listed, logo: assets.logo }),
  ];
  document.head.append(...added);
  // A link within the page must not load the page again when scripts are off.
  const ownAddress = `${root}${folder}#`;
  for (const link of app.querySelectorAll("a")) {
    const address = link.getAttribute("href");
    if (folder && address?.startsWith(ownAddress)) link.setAttribute("href", address.slice(ownAddress.length - 1));
  }
  const html = `<!doctype html>\n${htmlOf(document.documentElement)}\n`;
  for (const tag of added) tag.remove();
  return html;
}
