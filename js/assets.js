// Loads the modules, the data and the worker under plain `trunk serve`. A release replaces this module with
// assets-hosted.js or assets-packed.js.
import { download } from "./download.js";

export { importPageGlue } from "./wasm/page-glue.js";
export const home = new URL("../", import.meta.url).href;
/** Empty, because a build that is being edited cannot trust what an earlier one has stored. */
export const release = "";

/** @param {string} name */
export function fetchModule(name) {
  return fetch(new URL(`wasm/${name}_bg.wasm`, import.meta.url));
}

/** @param {string} name */
export function fetchData(name) {
  return download(new URL(`../data/${name}`, import.meta.url));
}

export function startWorker() {
  return new Worker(new URL("worker.js", import.meta.url), { type: "module" });
}
