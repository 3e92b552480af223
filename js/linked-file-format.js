// Checks a picture or a PDF that a panel file names, and makes it safe to serve. The site builder uses this too.

/** The data file that holds a site's `LinkedFileIndex`. A site without linked files has none. */
export const LINKED_FILE_INDEX = "linked-files.json";
const MAX_PICTURE_MB = 4;
const MAX_PDF_MB = 32;
export const PDF_TYPE = "application/pdf";
const SVG_TYPE = "image/svg+xml";
const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
/** The length of the prefix that holds a signature. A PDF's may start anywhere in it. */
const SIGNATURE_BYTES = 1024;
const RASTER_FORMATS = [
  { type: "image/png", extension: ".png", signature: /^.PNG\r\n/s },
  { type: "image/jpeg", extension: ".jpg", signature: /^\xff\xd8\xff/ },
  { type: "image/webp", extension: ".webp", signature: /^RIFF.{4}WEBP/s },
];
/** @type {Record<string, number | undefined>} */
const PIXELS_PER_UNIT = { "": 1, px: 1, pt: 96 / 72, pc: 16, mm: 96 / 25.4, cm: 96 / 2.54, in: 96 };

/**
 * @typedef {object} LinkedFile
 * @property {Uint8Array<ArrayBuffer>} bytes
 * @property {string} type The MIME type.
 * @property {string} extension
 */

/** @typedef {Record<string, { asset: string, type: string }>} LinkedFileIndex Each file's path in the site, by its path in a panel file. */

/** @param {string} path */
export const isPdfPath = (path) => /\.pdf$/i.test(path);

/**
 * Throws if a file of `byteCount` bytes exceeds the limit for its kind.
 * @param {string} path
 * @param {number} byteCount
 */
export function assertLinkedFileSize(path, byteCount) {
  const [kind, limitMb] = isPdfPath(path) ? ["PDF", MAX_PDF_MB] : ["picture", MAX_PICTURE_MB];
  if (byteCount > limitMb * 2 ** 20) throw new Error(`${path} is larger than ${limitMb} MB, which is the limit for a ${kind}.`);
}

/**
 * Returns a string with one character for each byte.
 * @param {Uint8Array} bytes
 */
function toBinaryString(bytes) {
  const CHUNK_BYTES = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) text += String.fromCharCode(...bytes.subarray(start, start + CHUNK_BYTES));
  return text;
}

/**
 * Returns the attributes of the root element, or `undefined` if that is not `svg`.
 * @param {string} source
 * @returns {Record<string, string | undefined> | undefined}
 */
function readSvgAttributes(source) {
  // An unterminated comment matches to the end, which keeps the search linear.
  const markup = source.replace(/<!--[^]*?(?:-->|$)/g, "");
  const tag = markup.slice(markup.search(/<[A-Za-z]/));
  const name = /^<(?:\w+:)?svg(?=[\s>])/.exec(tag)?.[0];
  if (!name) return undefined;
  const attributes = tag.slice(name.length).matchAll(/\s+([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy);
  return Object.fromEntries([...attributes].map(([, key, doubleQuoted, singleQuoted]) => [key, doubleQuoted ?? singleQuoted]));
}

/**
 * Returns the length in CSS pixels, or NaN if it is absent or relative.
 * @param {string} length
 */
function parseLength(length = "") {
  const [, number, unit] = /^([\d.e+-]+)([a-z]*)$/.exec(length.trim().slice(0, 40)) ?? [];
  return Number(number) * (PIXELS_PER_UNIT[unit] ?? NaN);
}

/**
 * Nests the SVG in another as an `<image>`. A browser runs no script of an image and makes none of its requests, even
 * where the outer file is opened as a document.
 * @param {string} path
 * @param {Uint8Array} bytes
 * @returns {LinkedFile}
 */
function wrapSvg(path, bytes) {
  const source = toBinaryString(bytes);
  // Only ASCII is read from the tag, so dropping the zero bytes also covers UTF-16.
  const attributes = readSvgAttributes(source.replaceAll("\0", ""));
  if (!attributes) throw new Error(`${path} is not an SVG, PNG, JPEG or WebP picture.`);
  if (!Object.keys(attributes).some((key) => key.startsWith("xmlns"))) throw new Error(`The <svg> element of ${path} needs xmlns="${SVG_NAMESPACE}".`);
  const [boxWidth, boxHeight] = (attributes.viewBox ?? "").trim().split(/[\s,]+/, 4).slice(2).map(Number);
  const [givenWidth, givenHeight] = [attributes.width, attributes.height].map(parseLength);
  const width = givenWidth || (givenHeight * boxWidth) / boxHeight || boxWidth;
  const height = givenHeight || (width * boxHeight) / boxWidth;
  if (![width, height].every((length) => length > 0 && length < Infinity)) throw new Error(`The <svg> element of ${path} needs a viewBox, or a width and a height.`);
  const size = `width="${width}" height="${height}"`;
  const wrapper = `<svg xmlns="${SVG_NAMESPACE}" ${size} viewBox="0 0 ${width} ${height}"><image ${size} href="data:${SVG_TYPE};base64,${btoa(source)}"/></svg>`;
  return { bytes: new TextEncoder().encode(wrapper), type: SVG_TYPE, extension: ".svg" };
}

/**
 * Returns what may be served for the file at `path`. Throws if it is too large, or not of the kind that `path` names.
 * @param {string} path
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {LinkedFile}
 */
export function prepareLinkedFile(path, bytes) {
  assertLinkedFileSize(path, bytes.length);
  const prefix = toBinaryString(bytes.subarray(0, SIGNATURE_BYTES));
  if (isPdfPath(path)) {
    if (!prefix.includes("%PDF-")) throw new Error(`${path} is not a PDF.`);
    return { bytes, type: PDF_TYPE, extension: ".pdf" };
  }
  const format = RASTER_FORMATS.find(({ signature }) => signature.test(prefix));
  return format ? { bytes, type: format.type, extension: format.extension } : wrapSvg(path, bytes);
}
