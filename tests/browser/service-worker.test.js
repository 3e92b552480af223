// The hosted site without a network, and its updates.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { formatServiceWorker, SERVICE_WORKER_NAME } from "../../cli/site/offline.js";
import { writeSite } from "../../cli/site/output.js";
import { PAGE_VIEWS, PARTS, WORKERS } from "../../js/module-table.js";
import { serve } from "../../scripts/server.js";
import { closeAll, dist, listCurrentFiles, loaded, newPage, policy, scratch } from "../support/index.js";

const servers = [];
after(async () => {
  await closeAll();
  for (const server of servers) server.close().closeAllConnections();
});

const paths = listCurrentFiles(dist).filter((path) => !/^api\/|^panelsheet\.html$/.test(path));
const workerScript = readFileSync(join(dist, SERVICE_WORKER_NAME), "utf8").replace(/^.*\n/, "");
const [scriptPath, stylesPath] = ["js", "css"].map((extension) => paths.find((path) => path.startsWith("assets/site-") && path.endsWith(extension)));
const dataDirectory = paths.find((path) => path.startsWith("assets/data-")).replace(/[^/]+$/, "");

/** Writes dist/ as release `number`, with a script and a data directory of its own. Only `site` of the wasm modules is kept. */
function publishRelease(directory, number) {
  const hash = String(number).repeat(12);
  const rename = (text) => text.replaceAll(scriptPath, `assets/site-${hash}.js`).replaceAll(dataDirectory, `assets/data-${hash}/`);
  const files = new Map();
  for (const path of paths.filter((path) => !path.endsWith(".wasm") || path.startsWith("assets/site-"))) {
    const bytes = readFileSync(join(dist, path));
    files.set(rename(path), /\.(html|js)$/.test(path) ? rename(bytes.toString()).replace("<body>", `<body data-release="${number}">`) : bytes);
  }
  files.set(SERVICE_WORKER_NAME, formatServiceWorker(workerScript, files, [rename(scriptPath), stylesPath]));
  // A debug build retains no replaced assets, so an old tab can get them only from the cache.
  writeSite(directory, files, { isDebugBuild: true });
}

/** Serves `directory`, and opens a tab whose context allows service workers. */
async function startSite(directory) {
  const { url, server } = await serve(directory, { base: "/docs/panels/", headers: { "Content-Security-Policy": policy } });
  servers.push(server);
  const requests = [];
  server.on("request", (request) => requests.push(request.url));
  const page = await newPage({ serviceWorkers: "allow" });
  return { url, page, requests, stopServer: () => server.close().closeAllConnections() };
}

async function visit(page, url) {
  await page.goto(url);
  await loaded(page);
}

async function openSavedRelease() {
  const directory = scratch();
  publishRelease(directory, 1);
  const site = await startSite(directory);
  await visit(site.page, `${site.url}M215HGE-L31/`);
  await waitUntilSaved(site.page);
  return { ...site, directory };
}

const waitUntilSaved = (page) => page.getByText("works offline").waitFor();
const getRelease = (page) => page.locator("body").getAttribute("data-release");
const listCaches = (page) => page.evaluate(() => caches.keys());
const checkForUpdate = (page) => page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));

test("after one visit, other panels, a tool, the manual and every module load with no network", async () => {
  const { url, page, requests, stopServer } = await startSite(dist);
  await visit(page, url);
  await waitUntilSaved(page);
  assert.equal(await page.evaluate(async () => (await navigator.serviceWorker.ready).scope), url);
  assert.deepEqual(requests.filter((path) => /panelsheet\.html|\/api\/[^/]+\./.test(path)), []);
  stopServer();
  for (const [address, text] of [["M280HKJ-L30", "13.2"], ["M215HGE-L31/lvds/index.html?x=1", "Download bitstreams"], ["manual/timing/", "Timing calculator"]]) {
    await visit(page, url + address);
    await page.locator("#main", { hasText: text }).waitFor();
  }
  const modules = paths.filter((path) => path.endsWith(".wasm"));
  assert.equal(modules.length, Object.keys(PAGE_VIEWS).length + WORKERS.length + PARTS.length);
  const statuses = await page.evaluate((urls) => Promise.all(urls.map(async (url) => (await fetch(url)).status)), modules.map((path) => url + path));
  assert.deepEqual(new Set(statuses), new Set([200]));
  const manifest = await page.evaluate(async () => (await fetch(document.querySelector("link[rel=manifest]").href)).json());
  assert.deepEqual([manifest.name, manifest.scope, paths.includes(manifest.icons[0].src)], ["panelsheet", "./", true]);
  assert.deepEqual(page.problems, []);
});

test("an update is announced, leaves an open tab on its release, and then replaces that release", async () => {
  const { url, page, directory, stopServer } = await openSavedRelease();
  await page.evaluate(() => caches.open("another site"));
  const [oldCache] = await listCaches(page);
  publishRelease(directory, 2);
  const [secondTab] = await Promise.all([page.waitForEvent("popup"), page.evaluate((url) => void open(url), url)]);
  for (const tab of [page, secondTab]) await tab.getByText("A new version of this site is ready.").waitFor();
  stopServer();

  await Promise.all([secondTab.waitForEvent("load"), secondTab.getByRole("button", { name: "Reload" }).click()]);
  await waitUntilSaved(secondTab);
  assert.deepEqual([await getRelease(page), await getRelease(secondTab)], ["1", "2"]);
  assert.equal(await secondTab.locator(".update-notice").count(), 0);
  // This panel's data exists only in the cache of release 1.
  await page.getByRole("combobox", { name: "Panel", exact: true }).selectOption("M280HKJ-L30");
  await page.getByRole("heading", { level: 1, name: "M280HKJ-L30" }).waitFor();

  await secondTab.close();
  await page.reload();
  await waitUntilSaved(page);
  assert.equal(await getRelease(page), "2");
  const names = await listCaches(page);
  assert.deepEqual([names.length, names.includes(oldCache), names.includes("another site")], [2, false, true]);
});

for (const [fault, damageSite] of [
  ["lacks an asset", (directory) => rmSync(join(directory, `assets/data-${"2".repeat(12)}/index.bin`))],
  ["has a page of another release", (directory) => writeFileSync(join(directory, "M280HKJ-L30/index.html"), '<body data-release="0">')],
]) {
  test(`an upload that ${fault} is not saved, and the previous release still works offline`, async () => {
    const { url, page, directory, stopServer } = await openSavedRelease();
    publishRelease(directory, 2);
    damageSite(directory);
    const takeover = page.evaluate(() => new Promise((resolve) => navigator.serviceWorker.addEventListener("message", ({ data }) => resolve(data))));
    await checkForUpdate(page);
    assert.deepEqual(await takeover, { isComplete: false, isCurrent: false });
    stopServer();
    await visit(page, `${url}M280HKJ-L30/`);
    assert.equal(await getRelease(page), "1");
  });
}

test("Save-Data and an embedded view register no service worker", async () => {
  const { url, page, requests } = await startSite(dist);
  await page.clock.install();
  for (const address of ["index.html#/embed/pinout?panel=M215HGE-L31", "M215HGE-L31/"]) {
    await visit(page, url + address);
    await page.clock.runFor(3000);
    assert.equal(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length), 0, address);
    await page.addInitScript(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));
  }
  assert.deepEqual(requests.filter((path) => path.includes(SERVICE_WORKER_NAME)), []);
});
