// File names that hold the hash of their content, so that a host may cache them for ever.
import { createHash } from "node:crypto";

/** A placeholder in the kit's scripts. The real hash of the panel data is known only when a site is built. */
export const PANELS_HASH = "__PANELS_HASH__";

/** @param {...(string | Uint8Array)} contents */
export function hashOf(...contents) {
  return contents.reduce((hash, content) => hash.update(content), createHash("sha256")).digest("hex").slice(0, 12);
}

/**
 * @param {string} name
 * @param {string | Uint8Array} content
 */
export function hashedName(name, content) {
  return name.replace(/\.\w+$/, (ending) => `-${hashOf(content)}${ending}`);
}

/** @param {string} path Relative to the root of a site. */
export const isHashedAsset = (path) => /^(assets|api)\/[^/]*-[0-9a-f]{12}[./]/.test(path);

/** @param {string} hash */
export const dataFolder = (hash) => `assets/data-${hash}/`;

/** @param {string} hash */
export const catalogName = (hash) => `catalog-${hash}.bin`;
