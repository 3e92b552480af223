import { fetchModule } from "./assets.js";

// A function that returns a v128: the smallest module that needs SIMD.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11];

/**
 * Runs `load` once, and again only after it has failed.
 * @template T
 * @param {() => Promise<T>} load
 * @returns {() => Promise<T>}
 */
export function once(load) {
  /** @type {Promise<T> | undefined} */
  let loading;
  return () =>
    (loading ??= load().catch((error) => {
      loading = undefined;
      throw error;
    }));
}

/**
 * @param {string} name
 * @param {string} cause
 */
export function createDownloadError(name, cause) {
  return new Error(`The “${name}” module could not be downloaded (${cause}). Check the connection and try again, or reload the page.`);
}

/** @param {string} name */
export async function compile(name) {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(
      "This browser has no WebAssembly with SIMD, or has it turned off. Use a current Chrome, Edge, Firefox or Safari.",
    );
  }
  const failed = (/** @type {string} */ cause) => createDownloadError(name, cause);
  const response = await fetchModule(name).catch(() => Promise.reject(failed("no answer")));
  if (!response.ok) throw failed(`HTTP ${response.status}`);
  // Streaming compilation requires wasm's media type, and not every static host sends it.
  const typed = new Response(response.body, { headers: { "Content-Type": "application/wasm" } });
  return WebAssembly.compileStreaming(typed).catch((error) => Promise.reject(failed(error.message)));
}
