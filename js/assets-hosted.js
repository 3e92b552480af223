// Each file's name holds its hash, so a page never loads a worker or a module of another release.
import { dataUrl, homeUrl, urls } from "panelsheet:generated";
import { download } from "./download.js";

export { release } from "panelsheet:generated";
export const home = homeUrl.href;

let failedImportCount = 0;

/**
 * Each page module's glue is a file of its own, so that a sheet does not download it.
 * @param {string} name
 * @returns {Promise<import("./wasm/page-glue.js").PageGlue>}
 */
export function importPageGlue(name) {
  // Browsers cache a failed import by its URL, so a retry needs another fragment.
  return import(/* @vite-ignore */ `${urls[`${name}.js`]}#${failedImportCount}`).catch((error) => {
    failedImportCount++;
    throw error;
  });
}

/** @param {string} name */
export function fetchModule(name) {
  return fetch(urls[name]);
}

/** @param {string} name */
export function fetchData(name) {
  return download(new URL(name, name === "LICENCES.txt" ? homeUrl : dataUrl));
}

/** @type {string | undefined} */
let relay;

export function startWorker() {
  if (urls.worker.origin === self.origin) return new Worker(urls.worker);
  // A worker must start on the page's own origin, and may then load scripts from any origin.
  const source = `importScripts(${JSON.stringify(urls.worker.href)})`;
  relay ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return new Worker(relay);
}
