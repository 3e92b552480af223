// Reads and writes the user's files. `-` is standard input or standard output.
import { chmodSync, closeSync, createReadStream, fstatSync, mkdtempSync, openSync, readSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { progress } from "./progress.js";
import { deferSignals } from "./signals.js";

/** The limit for a file that is read into memory at once. The engine has a lower limit for each kind of file. */
const MAX_WHOLE_MB = 512;
const STDIN = 0;

/** @type {Record<string, string>} */
const CAUSES = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EFBIG: "the file is larger than the system allows",
  ENAMETOOLONG: "the name is too long",
};

/** @param {string} path */
export const nameOf = (path) => (path === "-" ? "standard input" : path);

/**
 * Rewrites a file system error in plain words. Other errors are returned unchanged.
 * @param {"read" | "write"} action
 * @param {string} path
 * @param {unknown} error
 */
export function fileError(action, path, error) {
  const { code, syscall } = /** @type {NodeJS.ErrnoException} */ (error);
  return code && syscall ? new Error(`Cannot ${action} ${nameOf(path)}: ${CAUSES[code] ?? code}.`) : error;
}

/** @param {string} path */
export function statOf(path) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The regular files that this process has read, which no output may replace. @type {import("node:fs").BigIntStats[]} */
const inputFiles = [];

/** @param {string} path */
export function registerInputFile(path) {
  const stats = path === "-" ? fstatSync(STDIN, { bigint: true }) : statSync(path, { bigint: true, throwIfNoEntry: false });
  if (stats?.isFile()) inputFiles.push(stats);
}

/**
 * Compares inodes, so that a link to an input and a file redirected to standard input also match.
 * @param {string} path
 */
export function isInputFile(path) {
  if (!statOf(path)) return false;
  const { dev, ino } = statSync(path, { bigint: true });
  return inputFiles.some((input) => input.dev === dev && input.ino === ino);
}

let stdinTaken = false;

/**
 * @param {string} path
 * @returns {AsyncIterable<Buffer>}
 */
function chunksOf(path) {
  if (path !== "-") return createReadStream(path, { highWaterMark: 1 << 20 });
  if (stdinTaken) throw new Error("Only one input can be -, because there is only one standard input.");
  stdinTaken = true;
  progress("Reading standard input");
  return process.stdin;
}

/** @param {string} path */
export async function readWhole(path) {
  const refuseOver = (/** @type {number} */ size) => {
    if (size > MAX_WHOLE_MB * 1e6) throw new Error(`Cannot read ${nameOf(path)}: it is larger than ${MAX_WHOLE_MB} MB.`);
  };
  try {
    refuseOver(statOf(path)?.size ?? 0);
    registerInputFile(path);
    const chunks = [];
    let size = 0;
    for await (const chunk of chunksOf(path)) {
      refuseOver((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/**
 * The engine reads a capture more than once, which a pipe does not allow.
 * @param {string} path
 */
async function copyToTemporaryFile(path) {
  const folder = mkdtempSync(join(tmpdir(), "panelsheet-"));
  const descriptor = openSync(join(folder, "capture"), "w+");
  // The open file stays readable, and nothing is left behind however the process ends.
  rmSync(folder, { recursive: true, force: true });
  for await (const chunk of chunksOf(path)) writeFileSync(descriptor, chunk);
  return descriptor;
}

/**
 * Hands a file of any size to `use`, in the form that the API reads piece by piece.
 * @template T
 * @param {string} path
 * @param {(file: { size: number, read(offset: number, length: number): Uint8Array }) => T} use
 */
export async function withStreamed(path, use) {
  let descriptor = -1;
  try {
    descriptor = path !== "-" && statOf(path)?.isFile() ? openSync(path, "r") : await copyToTemporaryFile(path);
    registerInputFile(path);
    const { size } = fstatSync(descriptor);
    const read = (/** @type {number} */ offset, /** @type {number} */ length) => {
      progress(`Reading ${nameOf(path)}`, offset / size);
      const piece = new Uint8Array(length);
      return piece.subarray(0, readSync(descriptor, piece, 0, length, offset));
    };
    return use({ size, read });
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (descriptor >= 0) closeSync(descriptor);
  }
}

/**
 * Writes the whole file or nothing. A file that is already there stays until the new one is complete.
 * @param {string} path
 * @param {string | Uint8Array} content
 */
export function writeWhole(path, content) {
  const found = statOf(path);
  // A device or a pipe, such as /dev/null, must not be replaced by a file.
  if (found && !found.isFile()) return writeFileSync(path, content);
  const target = found ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  deferSignals();
  try {
    writeFileSync(partial, content);
    if (found) chmodSync(partial, found.mode);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}
