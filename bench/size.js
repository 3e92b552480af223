// What each kind of visit downloads. A browser makes each visit, and every file that it asks for is counted.
import { statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { closeAll, dist, loaded, newPage, siteUrl } from "../tests/support/index.js";

/** Gives the gzipped size of each file of a visit, by its address. */
async function visit(address) {
  const page = await newPage();
  const urls = new Set();
  page.on("request", (request) => request.url().startsWith("http") && urls.add(request.url()));
  await page.goto((await siteUrl()) + address);
  await loaded(page);
  if (address.includes("lvds")) await page.getByRole("button", { name: "Download bitstreams" }).click({ trial: true });
  await page.waitForLoadState("networkidle");
  await page.close();
  return Promise.all([...urls].map(async (url) => [url, gzipSync(await (await fetch(url)).arrayBuffer()).length]));
}

const total = (files, pattern = /./) => files.reduce((sum, [url, size]) => sum + (pattern.test(url) ? size : 0), 0);
const sheet = await visit("M236HJK-L5B/");
const offline = statSync(join(dist, "panelsheet.html"), { throwIfNoEntry: false });
const rows = [
  ["HTML and CSS of M236HJK-L5B's sheet, gzipped", total(sheet, /\/$|\.css$/), 70],
  ["That sheet with its script and data, gzipped", total(sheet), 450],
  ["The timing calculator, gzipped", total(await visit("M215HGE-L31/timing/")), 850],
  ["The workbench with a pattern, gzipped", total(await visit("M215HGE-L31/lvds/")), 970],
  ...(offline ? [["The offline file", offline.size, 6000]] : []),
];
await closeAll();

console.log("| Download | Size | Target |\n| --- | --- | --- |");
for (const [name, bytes, limit] of rows) {
  const target = limit ? `at most ${limit} KB: ${bytes <= limit * 1000 ? "met" : "MISSED"}` : "";
  console.log(`| ${name} | ${Math.round(bytes / 1000)} KB | ${target} |`);
}
console.log();
