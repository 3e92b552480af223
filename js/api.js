// The public API. scripts/declarations.js adds an export for each function that a worker module declares, and takes
// `init` from api-hosted.js, api-packed.js or api-on-demand.js.
import { EAGER_WORKERS, PARTS } from "./module-table.js";
import { startPart, startWorkerModule, workerGlue } from "./workers.js";

/** @typedef {(name: string) => Promise<Uint8Array<ArrayBuffer>>} Read Gives a wasm module, or the catalogue. */

const functions = /** @type {Record<string, Record<string, (...args: unknown[]) => unknown>>} */ (/** @type {unknown} */ (workerGlue));

/** @type {Promise<void> | undefined} */
let loading;
/** Set once `init()` has succeeded. @type {((name: string) => Promise<WebAssembly.Module>) | undefined} */
let compileModule;
/** @type {Map<string, Promise<unknown>>} */
const lazyStarts = new Map();
/** @type {((worker: string) => void) | undefined} */
let loadWorker;

/**
 * The alternative to `start`.
 * @param {(worker: string) => void} loader Runs before each call, and must start `worker` if it is not running.
 */
export function setWorkerLoader(loader) {
  loadWorker = loader;
}

/** @param {Read} read */
async function load(read) {
  const compile = async (/** @type {string} */ name) => WebAssembly.compile(await read(name));
  const [catalog] = await Promise.all([
    read("catalog"),
    ...EAGER_WORKERS.map(async (name) => startWorkerModule(name, await compile(name))),
    ...PARTS.map(async (name) => startPart(name, await compile(name))),
  ]);
  // The modules share this array, and `addPanel` appends to it.
  const catalogEntries = [catalog];
  for (const name of EAGER_WORKERS) workerGlue[name].useCatalog(catalogEntries);
  compileModule = compile;
}

/**
 * Loads the engine once, and again only after a failure.
 * @param {Read} read
 */
export function start(read) {
  return (loading ??= load(read).catch((error) => {
    loading = undefined;
    throw error;
  }));
}

/**
 * @param {string} worker The module that exports the function.
 * @param {string} name
 * @param {unknown[]} args
 */
export function call(worker, name, args) {
  if (loadWorker) loadWorker(worker);
  else if (!compileModule) throw new Error(`Call \`await init()\` before ${name}().`);
  return functions[worker][name](...args);
}

/**
 * Like `call`, for an entry of `LAZY_WORKERS`. It loads the module once, and again only after a failure.
 * @param {string} worker
 * @param {string} name
 * @param {unknown[]} args
 */
export async function callLazyWorker(worker, name, args) {
  await loading;
  if (compileModule && !lazyStarts.has(worker)) {
    const starting = compileModule(worker).then((module) => startWorkerModule(worker, module));
    lazyStarts.set(worker, starting);
    starting.catch(() => lazyStarts.delete(worker));
  }
  await lazyStarts.get(worker);
  try {
    return call(worker, name, args);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    throw new Error(`${name}() stopped (${error.message}). The file may be damaged, or may need more memory than is available.`, { cause: error });
  }
}
