// The hosted site's HTML files, and what the script adds to them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { api, closeAll, dist, loaded, newPage, openPage, siteUrl } from "../support/index.js";

after(closeAll);
const panels = (await api()).panels();
const site = await siteUrl();
const SHEET = "M236HJK-L5B/";
const topOf = (page, id) => page.locator(`[id="${id}"]`).evaluate((element) => Math.round(element.getBoundingClientRect().top));
const inView = (page, id) =>
  page.waitForFunction((id) => {
    const top = document.getElementById(id)?.getBoundingClientRect().top;
    return top > 0 && top < innerHeight * 0.7;
  }, id);
const heading = (page, name) => page.getByRole("heading", { level: 1, name }).waitFor();

/** Opens a page whose script cannot start until `release` is called. */
async function openHeld(address, options) {
  const page = await newPage(options);
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/site-*.wasm", (route) => released.then(() => route.continue()));
  await page.goto(site + address, { waitUntil: "domcontentloaded" });
  return { page, release: () => (release(), loaded(page)) };
}

test("every route is a file with its own title, description, preview and product data", async () => {
  const tools = ["", "timing/", "lvds/", "power/", "touch/", "bringup/"];
  const folders = ["", "board/", "label/", "compare/", "add/", ...panels.flatMap(({ model }) => tools.map((tool) => `${model}/${tool}`))];
  const page = await newPage({ javaScriptEnabled: false });
  const [titles, descriptions] = [new Set(), new Set()];
  for (const folder of folders) {
    assert.equal((await page.goto(site + folder)).status(), 200, folder);
    const content = (selector) => page.locator(`meta[${selector}]`).getAttribute("content");
    titles.add(await page.title());
    descriptions.add(await content("name=description"));
    assert.equal(await content('property="og:title"'), await page.title());
    assert.equal(await page.locator("h1").count(), 1, folder);
    const data = JSON.parse(await page.locator('script[type="application/ld+json"]').textContent());
    const model = folder.match(/^M[^/]+/)?.[0];
    if (model) assert.deepEqual([data["@type"], data.mpn, data.brand.name], ["Product", model, "Innolux"]);
  }
  assert.deepEqual([titles.size, descriptions.size], [folders.length, folders.length]);
  assert.deepEqual(page.problems, []);
});

test("a sheet's HTML holds what the live page shows, in at most 70 KB with its styles", async () => {
  const [still, live] = [await newPage({ javaScriptEnabled: false }), await openPage(`#/${SHEET}`)];
  await still.goto(site + SHEET);
  assert.equal(await still.locator("#main").textContent(), await live.locator("#main").textContent());
  const blocks = panels.find(({ model }) => SHEET.startsWith(model)).sections.flatMap((section) => section.blocks);
  assert.equal(await still.locator("tr[id]").count(), blocks.flatMap((block) => block.table?.rows ?? []).length);
  assert.equal(await still.locator("figure").count(), blocks.filter((block) => block.figure).length);
  assert.equal(await still.locator("canvas").count(), 0);
  const styles = await still.locator("link[rel=stylesheet]").getAttribute("href");
  const sizes = ["index.html", styles].map((path) => gzipSync(readFileSync(join(dist, SHEET, path))).length);
  assert.ok(sizes[0] + sizes[1] <= 70_000, String(sizes));
});

test("with scripts off, links lead from the home page to a row, and dead controls are hidden", async () => {
  const page = await newPage({ javaScriptEnabled: false });
  await page.goto(site);
  await page.getByRole("link", { name: "M280HKJ-L30", exact: true }).click();
  await page.locator(".sheet-headlines").getByRole("link", { name: "cd/m²" }).click();
  const { y } = await page.locator('[id="optical.luminance"]').boundingBox();
  assert.ok(y > 0 && y < 900, String(y));
  assert.equal(await page.getByRole("button", { name: /Copy|Search|Imperial/ }).count(), 0);
  await page.getByRole("navigation", { name: "This panel" }).getByRole("link", { name: "Timing" }).click();
  assert.ok(await page.getByText("This tool needs JavaScript").isVisible());
});

test("the script keeps the page's elements, scroll position, focus, selection and typed text", async () => {
  const { page, release } = await openHeld(SHEET);
  const field = page.getByLabel("Colour, as hex");
  await field.fill("255, 0, 1");
  await field.evaluate((input) => input.setSelectionRange(0, 3));
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 300)));
  await page.evaluate(() => (window.before = [...document.querySelectorAll("h1, tr[id], .sheet-section, #main .finding, header a, footer a")]));
  const top = await topOf(page, "4.4.2");
  await release();
  await page.getByText("0x3f, 0x20, 0x40, 0x03").waitFor();
  assert.deepEqual(await field.evaluate((input) => [input.value, input.selectionEnd, input === document.activeElement]), ["255, 0, 1", 3, true]);
  assert.equal(await page.evaluate(() => window.before.filter((element) => !element.isConnected).length), 0);
  assert.equal(await topOf(page, "4.4.2"), top);
  assert.deepEqual(page.problems, []);
});

test("a filter and a button that were used before the script ran take effect", async () => {
  const { page, release } = await openHeld("M215HGE-L31/");
  await page.getByRole("searchbox", { name: "Filter rows" }).fill("thickness");
  await page.getByRole("button", { name: "Imperial" }).click();
  await release();
  await page.getByRole("cell", { name: "0.433" }).waitFor();
  await page.locator('[id="supply.white"]').waitFor({ state: "hidden" });
  assert.equal(page.url(), `${site}M215HGE-L31/#?filter=thickness&units=imperial`);
});

test("a hash route never shows the home page first", async () => {
  const { page, release } = await openHeld("#/M215HGE-L31?at=timing.clock");
  assert.equal(await page.getByRole("heading", { level: 1 }).count(), 0);
  await release();
  await inView(page, "timing.clock");
});

test("links to a row reach it, and find-in-page reaches the last section", async () => {
  for (const address of ["#optical.luminance", "?at=optical.luminance", "index.html#optical.luminance"]) {
    const page = await openPage(SHEET + address, { width: 360 });
    await inView(page, "optical.luminance");
    await page.locator('tr.target[id="optical.luminance"]').waitFor();
    assert.ok(await page.evaluate(() => window.find("These remarks are not part of the printed datasheet")));
    await page.close();
  }
});

test("moving between pages loads no document, and Back, Forward and reload keep the place", async () => {
  const page = await openPage(`${SHEET}#4.5`);
  await inView(page, "4.5");
  await page.evaluate(() => ((window.sameDocument = true), scrollBy(0, 150)));
  const top = await topOf(page, "4.5");
  const isBack = () => page.waitForFunction((top) => Math.abs(document.getElementById("4.5")?.getBoundingClientRect().top - top) <= 2, top);
  await page.getByRole("link", { name: "Check a timing" }).evaluate((link) => link.click());
  await heading(page, "Timing calculator");
  assert.equal(page.url(), `${site}${SHEET}timing/`);
  assert.match(await page.title(), /^Timing calculator/);
  assert.equal(await page.getByRole("link", { name: "Licences" }).evaluate((link) => link.href), `${site}LICENCES.txt`);
  await page.goBack();
  await isBack();
  await page.goForward();
  await heading(page, "Timing calculator");
  await page.goBack();
  await isBack();
  assert.ok(await page.evaluate(() => window.sameDocument));
  await page.reload();
  await loaded(page);
  await isBack();
  assert.deepEqual(page.problems, []);
});

test("a tool reads its settings from a real address, and writes them there", async () => {
  const page = await openPage("M215HGE-L31/timing/?clock=70");
  const field = page.getByRole("textbox", { name: /clock/i }).first();
  assert.equal(await field.inputValue(), "70");
  await field.fill("71");
  await page.waitForURL(/\/M215HGE-L31\/timing\/#\?(.*&)?clock=71/);
});

test("nothing jumps while a tool starts", async () => {
  for (const address of ["M215HGE-L31/lvds/", "M215HGE-L31/timing/", "M280HKJ-L30/power/", "M236HJK-L5B/touch/", "label/", "compare/"]) {
    const { page, release } = await openHeld(address, { width: 412, height: 823 });
    await page.evaluate(() => {
      window.shift = 0;
      new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => (window.shift += value))).observe({ type: "layout-shift", buffered: true });
    });
    await release();
    await page.waitForLoadState("networkidle");
    await page.waitForFunction(() => !document.querySelector(".status progress"));
    const shift = await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(window.shift)))));
    assert.ok(shift < 0.02, `${address} shifts by ${shift}`);
    await page.close();
  }
});

test("a sheet downloads only the index and its own panel, and a failed download leaves it readable", async () => {
  const page = await newPage();
  const files = [];
  page.on("request", (request) => request.url().endsWith(".bin") && files.push(request.url().split("/").pop()));
  await page.goto(site + SHEET);
  await loaded(page);
  assert.match(files.sort().join(), /^index\.bin,panel-\d\.bin$/);
  await page.route("**/panel-*.bin", (route) => route.abort());
  await page.getByRole("combobox", { name: "Panel", exact: true }).selectOption("M215HGE-L31");
  await page.getByRole("alert").filter({ hasText: "could not be downloaded" }).waitFor();
  await page.reload();
  await page.getByRole("alert").filter({ hasText: "could not be downloaded" }).waitFor();
  await heading(page, "M215HGE-L31");
});

test("the 404 page finds the site from any depth", async () => {
  for (const [address, title] of [["nowhere", "No such page"], ["M215HGE-L31/nowhere/", "No such page"], ["m215hge-l31/", "M215HGE-L31"]]) {
    const page = await newPage();
    await page.route(site + address, (route) => route.fulfill({ status: 404, path: join(dist, "404.html") }));
    await page.goto(site + address, { waitUntil: "commit" });
    await loaded(page);
    await heading(page, title);
    await page.getByRole("link", { name: "Panels", exact: true }).click();
    await heading(page, "Datasheets you can run");
    assert.equal(page.url(), site);
    await page.close();
  }
});

test("the home page sorts its rows, keeps the 12 V warning beside its panel, and fits a phone", async () => {
  const page = await openPage("", { width: 360 });
  const models = () => page.locator(".home-panels tbody th a").allTextContents();
  for (const [direction, first] of [["ascending", "M200HJJ-L20"], ["descending", "M280HKJ-L30"]]) {
    await page.getByRole("button", { name: "Diagonal" }).click();
    await page.locator(`[aria-sort=${direction}]`).waitFor();
    assert.equal((await models())[0], first);
  }
  assert.match(await page.locator("tbody", { has: page.locator(".finding") }).textContent(), /^M280HKJ-L30.*12 V/);
  assert.equal(await page.locator(".home-panels").evaluate((list) => list.scrollWidth - list.clientWidth), 0);
});

test("properties that Safari or Chrome 105 know only with a prefix have that prefix", async () => {
  const styles = readFileSync(join(dist, readFileSync(join(dist, "index.html"), "utf8").match(/assets\/site-\w+\.css/)[0]), "utf8");
  for (const property of ["user-select", "print-color-adjust"]) {
    const count = (prefix) => styles.split(new RegExp(`[{;]${prefix}${property}:`)).length - 1;
    assert.ok(count("") > 0);
    assert.equal(count("-webkit-"), count(""), property);
  }
});
