// Opens the packed files of the offline file and the npm package. Each is xz or gzip, as base64.
import { XzReadableStream } from "xz-decompress";
import { decodeBase64 } from "./base64.js";

const GZIP_FIRST_BYTE = 0x1f;

/**
 * @param {string} packed
 * @returns {ReadableStream<Uint8Array>}
 */
function unpackStream(packed) {
  const bytes = decodeBase64(packed);
  const stream = new Blob([bytes]).stream();
  return bytes[0] === GZIP_FIRST_BYTE ? stream.pipeThrough(new DecompressionStream("gzip")) : new XzReadableStream(stream);
}

/** @param {string} packed */
export async function unpack(packed) {
  return new Uint8Array(await new Response(unpackStream(packed)).arrayBuffer());
}

/**
 * Modules that share code are packed together, because xz then stores that code about once.
 * @param {import("../cli/site/kit.js").Packs} packs
 * @param {(id: string) => Promise<string>} readPacked
 * @returns {(name: string) => Promise<Uint8Array<ArrayBuffer>>} It gives a module's bytes.
 */
export function moduleReader(packs, readPacked) {
  /** @type {Map<string, Promise<Uint8Array<ArrayBuffer>>>} */
  const opened = new Map();
  return async (name) => {
    const { pack, start, end } = packs[name];
    const opening = opened.get(pack) ?? readPacked(`module-${pack}`).then(unpack);
    opened.set(pack, opening);
    // After a failed download, the next call tries again.
    opening.catch(() => opened.delete(pack));
    return (await opening).subarray(start, end);
  };
}
