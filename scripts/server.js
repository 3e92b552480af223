// A static host on loopback, for `./dev serve`, the tests and the benchmarks. Like a real host, it gives a
// folder's index.html, adds a folder's missing slash, and answers an unknown address with 404.html.
import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".xml": "application/xml",
  ".pdf": "application/pdf",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".webp": "image/webp",
};
const ALREADY_COMPRESSED = /\.(png|jpe?g|webp|zip)$/;

/** @param {string} path */
const statOf = (path) => stat(path).catch(() => undefined);

/** @type {Map<string, { changed: number, body: Promise<Buffer> }>} */
const gzipped = new Map();

/**
 * @param {string} file
 * @param {number} changed When the file was last written.
 */
function readGzipped(file, changed) {
  let known = gzipped.get(file);
  if (known?.changed !== changed) gzipped.set(file, (known = { changed, body: readFile(file).then(promisify(gzip)) }));
  return known.body;
}

/**
 * @param {string} folder
 * @param {string} base
 * @param {URL} url
 * @returns {Promise<{ status: number, file?: string, location?: string }>}
 */
async function route(folder, base, url) {
  const path = posix.normalize(decodeURIComponent(url.pathname));
  if (!`${path}/`.startsWith(base) || path.includes("\\")) return { status: 404 };
  const file = join(folder, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
  const found = await statOf(file);
  if (found?.isFile()) return { status: 200, file };
  if (found && !path.endsWith("/")) return { status: 301, location: `${encodeURI(path)}/${url.search}` };
  return { status: 404, file: join(folder, "404.html") };
}

/**
 * @param {string} folder
 * @param {{ port?: number, base?: string, headers?: Record<string, string>, compress?: boolean }} [options]
 * @returns {Promise<{ url: string, server: import("node:http").Server }>}
 */
export function serve(folder, { port = 0, base = "/", headers = {}, compress = false } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const { status, file, location } = await route(folder, base, new URL(`http://host${request.url}`));
      if (location) return response.writeHead(status, { Location: location, ...headers }).end();
      if (!file) throw new Error("outside the site");
      const packs = compress && /\bgzip\b/.test(String(request.headers["accept-encoding"])) && !ALREADY_COMPRESSED.test(file);
      const body = await (packs ? readGzipped(file, (await stat(file)).mtimeMs) : readFile(file));
      const type = { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream", "Content-Length": body.length };
      response.writeHead(status, { ...type, ...(packs && { "Content-Encoding": "gzip" }), Vary: "Accept-Encoding", ...headers }).end(body);
    } catch {
      response.writeHead(404, headers).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${address.port}${base}`, server });
    });
  });
}
