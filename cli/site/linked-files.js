// Reads the pictures and PDFs that panel files name, and turns them into assets of the site.
import { readFileSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { fileError } from "../files.js";
import { hashedName } from "./names.js";

/** @typedef {typeof import("../../js/builder.js")} Builder */

/** The offline file holds them all, and must fit in one JavaScript string. */
const MAX_TOTAL_MB = 200;

/**
 * Throws if `file` cannot be read, is too large or is not of the kind that its name says.
 * @param {Builder} builder
 * @param {string} file
 */
export function readLinkedFile(builder, file) {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error(`${file} is not a regular file.`);
    builder.assertLinkedFileSize(file, stats.size);
    return builder.prepareLinkedFile(file, readFileSync(file));
  } catch (error) {
    throw fileError("read", file, error);
  }
}

/**
 * @param {Builder} builder
 * @param {string} directory Holds the panel files.
 * @param {Record<string, string[]>} pathsByPanelFile
 */
export function readLinkedFiles(builder, directory, pathsByPanelFile) {
  /** @type {import("../../js/linked-file-format.js").LinkedFileIndex} */
  const index = {};
  /** Each file's content by its path in the site. @type {Map<string, Uint8Array>} */
  const assets = new Map();
  /** @type {string[]} */
  const errors = [];
  let totalBytes = 0;
  for (const [panelFile, paths] of Object.entries(pathsByPanelFile)) {
    for (const path of paths.filter((path) => !(path in index))) {
      try {
        const { bytes, type, extension } = readLinkedFile(builder, join(directory, path));
        const asset = `assets/${hashedName(parse(path).name.replace(/[^\w-]+/g, "_") + extension, bytes)}`;
        index[path] = { asset, type };
        if (!assets.has(asset)) totalBytes += bytes.length;
        assets.set(asset, bytes);
      } catch (error) {
        errors.push(`${panelFile}: ${/** @type {Error} */ (error).message}`);
      }
      if (totalBytes > MAX_TOTAL_MB * 2 ** 20) {
        throw new Error(`The pictures and PDFs in ${directory} exceed the limit of ${MAX_TOTAL_MB} MB. Give \`pdf\` as a URL, or reduce the pictures.`);
      }
    }
  }
  return { index, assets, errors };
}
