// The hosted site's service worker. Each release has a cache of its own, which holds all its pages and assets.
// A tab keeps the release that it loaded: asset names hold their hashes, and older caches stay while other tabs are open.
/* global SITE_RELEASE */

const worker = /** @type {import("./service-worker-types.js").WorkerScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
/** Caches belong to the origin, which several sites may share. */
const CACHE_PREFIX = `panelsheet ${scope} `;
const CACHE_NAME = CACHE_PREFIX + SITE_RELEASE.id;
const MAX_PARALLEL_DOWNLOADS = 4;
const pagePaths = new Set(SITE_RELEASE.pages);
const filePaths = new Set(SITE_RELEASE.files);

/** @param {string} path Relative to the scope. */
const isHashedAsset = (path) => path.startsWith("assets/");

const listCacheNames = async () => (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));

/**
 * @param {string} path
 * @param {string[]} cacheNames
 */
async function findCached(path, cacheNames) {
  for (const cacheName of cacheNames) {
    const response = await caches.match(scope + path, { cacheName, ignoreVary: true });
    if (response) return response;
  }
}

/** @param {string} path */
const findInAnyRelease = async (path) => findCached(path, (await listCacheNames()).reverse());

/**
 * Throws if the host does not send this release's file, as happens during an upload or behind a stale proxy.
 * A page is not compared by hash, because some hosts insert markup.
 * @param {string} path
 */
async function downloadFile(path) {
  const response = await fetch(scope + path, { cache: isHashedAsset(path) ? "default" : "no-cache", priority: "low" });
  const body = await response.blob();
  const html = pagePaths.has(path) ? await body.text() : undefined;
  const isExpected = html === undefined ? !body.type.startsWith("text/html") : SITE_RELEASE.entryPoints.every((entry) => html.includes(entry));
  if (!response.ok || !isExpected) throw new Error(`${path} (HTTP ${response.status}) is not from release ${SITE_RELEASE.id}.`);
  // A new response has no redirect flag, which a navigation would reject.
  return new Response(body, { headers: response.headers });
}

/**
 * @param {Cache} cache
 * @param {string[]} paths
 */
async function addToCache(cache, paths) {
  const queue = paths.values();
  const drainQueue = async () => {
    for (const path of queue) {
      const cached = isHashedAsset(path) ? await findInAnyRelease(path) : undefined;
      await cache.put(scope + path, cached ?? (await downloadFile(path)));
    }
  };
  await Promise.all(Array.from({ length: MAX_PARALLEL_DOWNLOADS }, drainQueue));
}

/** Downloads what this release's cache lacks, unless Save-Data is on. Returns whether the cache is complete. */
async function fillCache() {
  try {
    const cache = await caches.open(CACHE_NAME);
    const cachedUrls = new Set((await cache.keys()).map(({ url }) => url));
    const [files, pages] = [filePaths, pagePaths].map((paths) => [...paths].filter((path) => !cachedUrls.has(scope + path)));
    if (navigator.connection?.saveData) return files.length + pages.length === 0;
    // Pages come last, so that a cached page never lacks an asset.
    await addToCache(cache, files);
    await addToCache(cache, pages);
    return true;
  } catch {
    // The download failed or the storage is full. The next page load resumes it.
    return false;
  }
}

async function deleteOtherReleases() {
  const names = await listCacheNames();
  const tabs = await worker.clients.matchAll({ includeUncontrolled: true });
  const { installing, waiting } = worker.registration;
  if (installing || waiting || tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  await Promise.all(names.filter((name) => name !== CACHE_NAME).map((name) => caches.delete(name)));
}

/**
 * While this release's cache is incomplete, the network comes before an older release's page.
 * @param {Request} request
 * @param {string} path
 */
async function respond(request, path) {
  const lookup = isHashedAsset(path) ? findInAnyRelease(path) : findCached(path, [CACHE_NAME]);
  const cached = await lookup.catch(() => undefined);
  return cached ?? fetch(request).catch(async () => (await findInAnyRelease(path)) ?? Response.error());
}

/** @param {import("./service-worker-types.js").StatusEvent} event */
async function reportStatus({ data: scriptUrl, source }) {
  const isComplete = await fillCache();
  const isCurrent = SITE_RELEASE.entryPoints.some((entry) => scope + entry === scriptUrl);
  if (isComplete && isCurrent) await deleteOtherReleases();
  source.postMessage({ isComplete, isCurrent });
}

// It also takes over after a failed download. Otherwise the previous release would be served without end.
worker.addEventListener("install", (event) => event.waitUntil(fillCache().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(reportStatus(event)));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  const address = url.origin + url.pathname;
  if (request.method !== "GET" || !address.startsWith(scope)) return;
  const path = address.slice(scope.length).replace(/(^|\/)index\.html$/, "$1");
  if (isHashedAsset(path) || pagePaths.has(path) || filePaths.has(path)) event.respondWith(respond(request, path));
  else if (pagePaths.has(`${path}/`)) event.respondWith(Response.redirect(`${address}/${url.search}`));
});

export {};
