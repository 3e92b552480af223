import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readManifest } from "../../cli/site/manifest.js";
import { serve } from "../../scripts/server.js";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const dist = resolve(root, process.env.PANELSHEET_DIST ?? "dist");
/** Undefined where the public test files are absent: `test(name, { skip: noCorpus }, …)`. */
export const corpus = process.env.PANELSHEET_CORPUS;
export const noCorpus = !corpus && "PANELSHEET_CORPUS is not set";

/** The policy of docs/hosting.md. Every browser test runs under it, from a sub-path. */
export const policy = readFileSync(join(root, "docs/hosting.md"), "utf8").match(/^Content-Security-Policy: (.*)$/m)[1];

export async function api() {
  const module = await import(pathToFileURL(join(dist, "api/index.js")));
  await module.init();
  return module;
}

/** Returns the paths that the last build wrote, without the assets that it retained from earlier builds. */
export function listCurrentFiles(directory) {
  return readManifest(directory).filter(({ expiry }) => !(Date.parse(expiry) > 0)).map(({ path }) => path);
}

/** A folder that is removed when the process ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "panelsheet-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The same names as scripts/setup/optional.sh, for tests that run without `./dev`. */
const BROWSERS = {
  chromium: [process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
  firefox: [process.env.FIREFOX, "firefox-esr", "firefox"],
};

/** A command's path, or undefined. "chromium" and "firefox" stand for any of their usual names. */
export function which(command) {
  const find = (name) => name && spawnSync("sh", ["-c", 'command -v "$0"', name], { encoding: "utf8" }).stdout.trim();
  return (BROWSERS[command] ?? [command]).map(find).find(Boolean);
}

/** For `test(name, { skip: lacks("zint") }, …)`. Under CI, a missing tool fails the file instead. */
export function lacks(...commands) {
  const missing = commands.find((command) => !which(command));
  if (missing && process.env.CI) throw new Error(`${missing} is not installed`);
  return missing ? `${missing} is not installed` : false;
}

const servers = [];
let browser;
let site;

export async function host(folder, options) {
  const { url, server } = await serve(folder, options);
  servers.push(server);
  return url;
}

export function siteUrl() {
  const headers = { "Content-Security-Policy": policy, "Access-Control-Allow-Origin": "*" };
  return (site ??= host(dist, { base: "/docs/panels/", headers }));
}

/**
 * A Playwright page at no address yet. `page.problems` collects uncaught errors, panics and policy violations.
 * Service workers are blocked unless `options` allows them, because their requests bypass `page.route`.
 */
export async function newPage({ width = 1440, height = 900, dark = false, ...options } = {}) {
  browser ??= import("playwright-core").then(({ chromium }) =>
    chromium.launch({ executablePath: which("chromium"), args: ["--disable-gpu", "--disable-quic"] }),
  );
  const page = await (await browser).newPage({ viewport: { width, height }, colorScheme: dark ? "dark" : "light", serviceWorkers: "block", ...options });
  page.setDefaultTimeout(60_000);
  page.problems = [];
  page.on("pageerror", (error) => page.problems.push(String(error)));
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  return page;
}

/** Opens a route such as "#/M215HGE-L31/timing". A test file that does so calls `after(closeAll)`. */
export async function openPage(route, options) {
  const page = await newPage(options);
  await page.goto((await siteUrl()) + route);
  await loaded(page);
  return page;
}

export async function loaded(page) {
  await page.locator("html.running #main").waitFor();
  await page.waitForFunction(() => !document.querySelector(".view:empty, .loading"));
}

export async function closeAll() {
  await (await browser)?.close();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
  browser = site = undefined;
}

/** Clicks, and gives the download's name and bytes. */
export async function downloadFrom(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** No uncaught error, no sideways scroll and no WCAG 2.1 AA violation, in the page's present state. */
export async function assertSound(page) {
  assert.deepEqual(page.problems, []);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  assert.equal(overflow, 0, `${page.url()} scrolls sideways`);
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const violations = await page.evaluate(async () => {
    const options = { runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], resultTypes: ["violations"], preload: false };
    const { violations } = await window.axe.run(document, options);
    return violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 160)} ${node.any[0]?.message ?? ""}`));
  });
  assert.deepEqual(violations, [], `${page.url()}\n${violations.join("\n")}`);
}
