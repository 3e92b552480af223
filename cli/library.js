// Finds what `./dev build` leaves in lib/.
import { existsSync, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

/**
 * The wasm bytes that a function executes before V8 optimises it. With V8's default, it optimises the catalogue's
 * deserialiser, which runs once. That takes longer than a whole short command, and the process waits for it on exit.
 */
const TIERING_BUDGET = 100_000_000;

/** @param {string} name */
export function builtFile(name) {
  const url = new URL(`../lib/${name}`, import.meta.url);
  if (!existsSync(url)) throw new Error("This copy of panelsheet is not built. Run ./dev build in its folder, or install it with npm's scripts allowed.");
  return url;
}

/** @returns {Promise<Record<string, (...args: unknown[]) => any>>} The API, which loads each wasm module on first use. Its types exist only after a build. */
export async function loadApi() {
  const api = await import(builtFile("cli/api.js").href);
  // This follows the imports, because a changed flag invalidates the code cache of Node's own modules.
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  api.init((/** @type {string} */ name) => readFileSync(builtFile(name === "catalog" ? "cli/catalog.bin" : `cli/${name}.wasm`)));
  return api;
}
