// Starts worker modules and parts in this thread, and relays a worker module's calls to the parts.
import { partGlue, workerGlue } from "./wasm/worker-glue.js";

export { workerGlue };

/** @type {Set<string>} */
const startedParts = new Set();

/**
 * @param {string} name An entry of `WORKERS`.
 * @param {WebAssembly.Module} module
 * @param {(part: string, crash?: unknown) => void} [onNoAnswer] Called when a part has not started yet, or has crashed.
 */
export async function startWorkerModule(name, module, onNoAnswer = () => {}) {
  const glue = workerGlue[name];
  await glue.default({ module_or_path: module });
  glue.onPartRequest((part, requestName, request) => {
    try {
      return startedParts.has(part) ? partGlue[part].answer(requestName, request) : onNoAnswer(part);
    } catch (crash) {
      return onNoAnswer(part, crash);
    }
  });
  return glue;
}

/**
 * @param {string} name An entry of `PARTS`.
 * @param {WebAssembly.Module} module
 */
export async function startPart(name, module) {
  await partGlue[name].default({ module_or_path: module });
  startedParts.add(name);
}
