// Reads the files of an api/ folder, from the disk or the network.
import { fileNames } from "panelsheet:generated";
import { download } from "./download.js";

const FIX = `Serve the files of panelsheet's api/ folder, and give their place: init("/path/to/api/").`;

/**
 * `init` ignores any other argument, because it may be used as a callback.
 * @param {unknown} location
 * @returns {location is string | URL}
 */
export const isLocation = (location) => typeof location === "string" || location instanceof URL;

/**
 * @param {string} name
 * @param {string | URL} location The folder, or a wasm file in it.
 */
export function urlAt(name, location) {
  const here = globalThis.document?.baseURI ?? globalThis.location?.href ?? `file://${globalThis.process?.cwd()}/`;
  const url = new URL(location, here);
  if (url.pathname.endsWith(".wasm")) return new URL(fileNames[name], url);
  url.pathname = url.pathname.replace(/\/?$/, "/");
  return new URL(fileNames[name], url);
}

/**
 * @param {URL} url
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
async function bytesAt(url) {
  // Named through a variable, so that bundlers for the browser leave it alone.
  const files = "node:fs/promises";
  const bytes = await (url.protocol === "file:" ? (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(url) : download(url));
  // Development servers answer a missing file with their index.html.
  if (/^\s*<(!doctype|html)/i.test(new TextDecoder().decode(bytes.subarray(0, 64)))) throw new Error("the server sent a web page");
  return bytes;
}

/** @param {URL} url */
export function readUrl(url) {
  return bytesAt(url).catch((error) => Promise.reject(new Error(`The engine could not be loaded from ${url} (${error.code ?? error.message}). ${FIX}`)));
}
