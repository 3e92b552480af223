// Loads the modules, the data and the worker of the offline file and the npm package, which hold them as packed text.
// A page on file:// cannot fetch files, and not every bundler copies the files that a script refers to.
import { packs, readPacked, workerSource } from "panelsheet:generated";
import { moduleReader, unpack } from "./unpack.js";

export { release } from "panelsheet:generated";
export { importPageGlue } from "./wasm/page-glue.js";
export const home = "";

const readModule = moduleReader(packs, readPacked);

/** @param {string} name */
export async function fetchModule(name) {
  return new Response(await readModule(name));
}

/** @param {string} name */
export async function fetchData(name) {
  return unpack(await readPacked(`data-${name}`));
}

/** @type {string | undefined} */
let workerUrl;

export function startWorker() {
  workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  return new Worker(workerUrl);
}
