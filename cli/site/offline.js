// The files that let a hosted site work offline and be installed: the web manifest and the service worker.
import { hashOf } from "./names.js";

export const WEB_MANIFEST_NAME = "manifest.webmanifest";
export const SERVICE_WORKER_NAME = "service-worker.js";

/**
 * @param {string} title
 * @param {{ src: string, type: string }} icon
 */
export function formatWebManifest(title, icon) {
  return JSON.stringify({ name: title, start_url: "./", scope: "./", display: "minimal-ui", icons: [{ ...icon, sizes: "any" }] });
}

/**
 * @param {string} script The bundle of js/service-worker.js.
 * @param {Map<string, string | Uint8Array>} siteFiles Each file's content by its path.
 * @param {string[]} entryPoints The paths of the script and the styles that every page loads.
 */
export function formatServiceWorker(script, siteFiles, entryPoints) {
  const paths = [...siteFiles.keys()].sort();
  const pages = paths.filter((path) => /(^|\/)index\.html$/.test(path));
  // A visitor who opens one page must not download every PDF.
  const isCachedAsset = (/** @type {string} */ path) => path.startsWith("assets/") && !path.endsWith(".pdf");
  const files = paths.filter((path) => isCachedAsset(path) || ["LICENCES.txt", WEB_MANIFEST_NAME].includes(path));
  const id = hashOf(...[...pages, ...files].flatMap((path) => [path, siteFiles.get(path) ?? ""]));
  /** @type {import("../../js/service-worker-types.js").SiteRelease} */
  const release = { id, pages: pages.map((path) => path.replace(/index\.html$/, "")), files, entryPoints };
  return `const SITE_RELEASE = ${JSON.stringify(release)};\n${script}`;
}
