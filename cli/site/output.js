// Writes a site into a directory, without replacing or deleting a file that no build wrote.
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileError, statOf } from "../files.js";
import { deferSignals } from "../signals.js";
import { formatManifest, hashContent, MANIFEST_NAME, readManifest } from "./manifest.js";
import { isHashedAsset } from "./names.js";

/** @typedef {import("./manifest.js").Entry} Entry */

/** How long replaced assets stay, for open tabs and cached pages that still load them. */
const ASSET_RETENTION_MS = 30 * 24 * 60 * 60 * 1000;
const MAX_LISTED_CONFLICTS = 10;

/** @param {string} folder */
export function assertReplaceable(folder) {
  const found = statOf(folder);
  if (found && !found.isDirectory()) throw new Error(`${folder} is a file. Name a folder for the site.`);
  if (found && readdirSync(folder).length > 0 && !existsSync(join(folder, MANIFEST_NAME))) {
    throw new Error(`${folder} is not empty, and panelsheet did not make it, so it is left as it is. Name a new or empty folder.`);
  }
}

/**
 * Removes a file, and the folders that this leaves empty.
 * @param {string} folder
 * @param {string} path
 */
function remove(folder, path) {
  rmSync(join(folder, path), { force: true });
  for (let parent = dirname(path); parent !== dirname(parent); parent = dirname(parent)) {
    const place = join(folder, parent);
    if (existsSync(place) && readdirSync(place).length === 0) rmdirSync(place);
  }
}

/**
 * A panel's pages are in a folder that is named after its model. That name must differ from every other name in the
 * site by more than letter case, which some disks ignore.
 * @param {string[]} paths
 */
function assertNoClash(paths) {
  const tops = new Set(paths.map((path) => path.replace(/\/.*/, "/")));
  const taken = new Set();
  for (const top of tops) {
    const name = top.replace("/", "");
    if (taken.has(name.toLowerCase())) throw new Error(`A panel cannot have the model “${name}”, because the site has a file of that name.`);
    taken.add(name.toLowerCase());
  }
}

/**
 * Returns the manifest's entries whose files still have the content that a build wrote.
 * @param {string} directory
 * @returns {Entry[]}
 */
function listGeneratedFiles(directory) {
  return readManifest(directory).flatMap((entry) => {
    const file = join(directory, entry.path);
    if (!statOf(file) || !lstatSync(file).isFile()) return [];
    const hash = hashContent(readFileSync(file));
    return !entry.hash || entry.hash === hash ? [{ ...entry, hash }] : [];
  });
}

/**
 * Returns the path of whatever writing `entry` would destroy, or of a file in place of one of its parent directories.
 * @param {string} directory
 * @param {Entry} entry
 */
function findConflict(directory, { path, hash }) {
  for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
    if (statOf(join(directory, parent))?.isDirectory() === false) return parent;
  }
  const stats = lstatSync(join(directory, path), { throwIfNoEntry: false });
  return !stats || (stats.isFile() && hashContent(readFileSync(join(directory, path))) === hash) ? undefined : path;
}

/**
 * @param {string} directory
 * @param {Entry[]} entries The files to write.
 * @param {Entry[]} generated The files that may be replaced.
 */
function assertNoConflict(directory, entries, generated) {
  // Where the file system ignores letter case, a model whose case changed resolves to its previous pages.
  const getInode = (/** @type {string} */ path) => lstatSync(join(directory, path), { bigint: true }).ino;
  const generatedPaths = new Map(generated.map(({ path }) => [path.toLowerCase(), path]));
  const isGenerated = (/** @type {string} */ path) => {
    const generatedPath = generatedPaths.get(path.toLowerCase());
    return generatedPath !== undefined && getInode(generatedPath) === getInode(path);
  };
  const conflicts = [...new Set(entries.flatMap((entry) => findConflict(directory, entry) ?? []))].filter((path) => !isGenerated(path));
  if (conflicts.length === 0) return;
  const listed = conflicts.slice(0, MAX_LISTED_CONFLICTS).map((path) => join(directory, path)).join(", ");
  const remainder = conflicts.length > MAX_LISTED_CONFLICTS ? ` and ${conflicts.length - MAX_LISTED_CONFLICTS} more` : "";
  throw new Error(`Nothing was written, because the site would overwrite files that you added or edited: ${listed}${remainder}. Move or delete them, and build again.`);
}

/**
 * Returns the entries of `obsolete` that must stay on disk, each with its expiry.
 * @param {Entry[]} obsolete
 * @param {number} now
 */
function selectRetainedAssets(obsolete, now) {
  return obsolete
    .filter(({ path }) => isHashedAsset(path))
    .map((entry) => ({ ...entry, expiry: entry.expiry ?? new Date(now + ASSET_RETENTION_MS).toISOString() }))
    .filter(({ expiry }) => Date.parse(expiry) > now);
}

/**
 * Replaces the previous site once every new file is on disk. Throws before any change if that would overwrite a user's file.
 * @param {string} directory
 * @param {Map<string, string | Uint8Array>} files
 * @param {{ isDebugBuild?: boolean, now?: number }} [options] A debug build is not published, so its assets are not retained.
 */
export function writeSite(directory, files, { isDebugBuild = false, now = Date.now() } = {}) {
  assertNoClash([...files.keys()]);
  const expiry = isDebugBuild ? new Date(0).toISOString() : undefined;
  const entries = [...files].map(([path, content]) => ({ path, hash: hashContent(content), expiry }));
  let created, staging = "";
  const writeManifest = (/** @type {Entry[]} */ manifestEntries) => {
    writeFileSync(join(staging, MANIFEST_NAME), formatManifest(manifestEntries));
    renameSync(join(staging, MANIFEST_NAME), join(directory, MANIFEST_NAME));
  };
  try {
    const generated = listGeneratedFiles(directory);
    assertNoConflict(directory, entries, generated);
    const obsolete = generated.filter(({ path }) => !files.has(path));
    const retained = selectRetainedAssets(obsolete, now);
    const retainedPaths = new Set(retained.map(({ path }) => path));

    deferSignals();
    created = mkdirSync(directory, { recursive: true });
    staging = mkdtempSync(join(directory, ".panelsheet-new-"));
    for (const [index, content] of [...files.values()].entries()) writeFileSync(join(staging, String(index)), content);
    // If this build is interrupted, the next one must recognise both the previous files and the new ones.
    writeManifest([...generated, ...entries]);
    for (const { path } of obsolete) if (!retainedPaths.has(path)) remove(directory, path);
    for (const [index, path] of [...files.keys()].entries()) {
      mkdirSync(dirname(join(directory, path)), { recursive: true });
      renameSync(join(staging, String(index)), join(directory, path));
    }
    writeManifest([...retained, ...entries]);
  } catch (error) {
    if (created) rmSync(created, { recursive: true, force: true });
    throw fileError("write", directory, error);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}
