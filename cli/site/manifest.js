// The record of the files that builds wrote into an output directory. A build replaces or deletes no other file.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hashOf } from "./names.js";

/**
 * One line of the manifest, whose fields are separated by tabs.
 * @typedef {object} Entry
 * @property {string} path Relative to the output directory.
 * @property {string} [hash] From `hashContent`. Release 0.1.0 recorded none.
 * @property {string} [expiry] An ISO 8601 time, after which a build that does not use the file deletes it.
 */

export const MANIFEST_NAME = ".panelsheet-files";

/**
 * Ignores carriage returns, which Git may add when it checks out a published site.
 * @param {string | Uint8Array} content
 */
export function hashContent(content) {
  return hashOf(Buffer.from(content).toString("latin1").replaceAll("\r", ""));
}

/**
 * @param {string} directory
 * @returns {Entry[]} Empty if `directory` has no manifest.
 */
export function readManifest(directory) {
  const file = join(directory, MANIFEST_NAME);
  const lines = existsSync(file) ? readFileSync(file, "utf8").split(/\r?\n/) : [];
  return lines
    .map((line) => line.split("\t"))
    .map(([path, hash, expiry]) => ({ path, hash, expiry }))
    .filter(({ path }) => path && !path.split(/[\\/]/).includes(".."));
}

/** @param {Entry[]} entries */
export function formatManifest(entries) {
  const lines = entries.map(({ path, hash, expiry }) => `${[path, hash, expiry].join("\t").trimEnd()}\n`);
  return lines.sort().join("");
}
