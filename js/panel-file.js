// Reads a panel file in the worker, for stored panels and for a widget's `src`.
import { download } from "./download.js";
import { EngineClient } from "./engine-client.js";
import { panels } from "./panels.js";

/** crates/jobs/panels declares this job and its reply. */
const JOB = "ReadPanelFile";

/**
 * @typedef {{ model: string, panel: Uint8Array }} SoundFile
 * @typedef {{ Ok: SoundFile } | { Err: { message: string, family: string | null } }} Reply
 */

const client = new EngineClient();

/**
 * @param {Uint8Array} file
 * @param {Record<string, Uint8Array>} families
 */
export async function readPanelFile(file, families) {
  const request = { file, families, index: await panels.load("index.bin") };
  return /** @type {Reply} */ (await client.call("panels-worker", JOB, request, () => {}));
}

/**
 * A family's file is taken from `family/` beside the panel's, as in a folder of panels.
 * @param {string} src
 * @returns {Promise<SoundFile>}
 */
export async function fetchPanelFile(src) {
  const fetchFile = (/** @type {URL} */ url) =>
    download(url).catch((error) => Promise.reject(new Error(`The panel file ${url} could not be downloaded (${error.message}).`)));
  const url = new URL(src, document.baseURI);
  const file = await fetchFile(url);
  let reply = await readPanelFile(file, {});
  const family = "Err" in reply && reply.Err.family;
  if (family) reply = await readPanelFile(file, { [family]: await fetchFile(new URL(`family/${encodeURIComponent(family)}.toml`, url)) });
  if ("Err" in reply) throw new Error(`The panel file ${src} cannot be used. ${reply.Err.message}`);
  return reply.Ok;
}
