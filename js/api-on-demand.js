// `init` for the command line. It compiles each module synchronously when a call first needs it, which only Node can do.
import { setWorkerLoader } from "./api.js";
import { partGlue, workerGlue } from "./wasm/worker-glue.js";

/** @param {(name: string) => Uint8Array<ArrayBuffer>} readFile Returns a wasm module, or the catalogue. */
export function init(readFile) {
  const catalogEntries = [readFile("catalog")];
  /** @type {Set<string>} */
  const startedModules = new Set();

  /** @type {Parameters<import("./wasm/worker-glue.js").WorkerGlue["onPartRequest"]>[0]} */
  function callPart(part, requestName, request) {
    if (!startedModules.has(part)) partGlue[part].initSync({ module: readFile(part) });
    startedModules.add(part);
    return partGlue[part].answer(requestName, request);
  }

  setWorkerLoader((worker) => {
    if (startedModules.has(worker)) return;
    const glue = workerGlue[worker];
    glue.initSync({ module: readFile(worker) });
    glue.onPartRequest(callPart);
    glue.useCatalog(catalogEntries);
    startedModules.add(worker);
  });
}
