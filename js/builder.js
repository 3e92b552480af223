// The worker modules as packaging and the site builder use them, under Node.
import { startPart, startWorkerModule } from "./workers.js";

export { assertLinkedFileSize, LINKED_FILE_INDEX, prepareLinkedFile } from "./linked-file-format.js";

/** @typedef {Record<string, Uint8Array<ArrayBuffer>>} Modules Each wasm module by its name. */

/** The modules that `startPanelPacker` needs. */
export const PACKER_MODULES = ["panels-worker", "reader"];

/** @param {Modules} modules */
export async function startPanelPacker(modules) {
  const [worker, ...parts] = PACKER_MODULES;
  for (const part of parts) await startPart(part, await WebAssembly.compile(modules[part]));
  return (await startWorkerModule(worker, await WebAssembly.compile(modules[worker]))).packPanels;
}

/**
 * @param {string} name
 * @param {Modules} modules
 */
export async function describeWorker(name, modules) {
  return (await startWorkerModule(name, await WebAssembly.compile(modules[name]))).describeApi();
}
