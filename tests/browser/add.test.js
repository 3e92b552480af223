import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { assertSound, closeAll, dist, downloadFrom, loaded, newPage, openPage, root, siteUrl } from "../support/index.js";
import { differingLanes, noise, ppm, referenceEncode } from "../support/reference-encoder.js";

after(closeAll);

const SHORT = readFileSync(join(root, "tests/fixtures/short-panel.toml"), "utf8");
const node = (name, width) => `
  ${name} {
    compatible = "acme,${name}", "panel-lvds";
    data-mapping = "jeida-18";
    panel-timing {
      clock-frequency = <33260000>;
      hactive = <${width}>; hfront-porch = <40>; hsync-len = <128>; hback-porch = <88>;
      vactive = <480>; vfront-porch = <10>; vsync-len = <2>; vback-porch = <33>;
    };
  };`;

const file = (name, content) => ({ name, buffer: Buffer.from(content), mimeType: "application/octet-stream" });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const paste = (page, text) => page.getByLabel("Paste a panel's description").fill(text);
const drop = (page, ...files) => page.locator("input[type=file]").first().setInputFiles(files);
const editor = (page) => page.getByLabel("The panel file's text");
const added = (page, model) => page.getByText(new RegExp(`^${model} is added`, "i")).waitFor();
const stored = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("panelsheet-panel:")));

const offline = join(dist, "panelsheet.html");
for (const [where, address, skip] of [
  ["hosted", siteUrl, false],
  ["offline", () => pathToFileURL(offline).href, !existsSync(offline) && "this build has no offline file"],
]) {
  test(`${where}: a pasted node becomes a panel that outlasts a reload, and its bitstreams equal an independent encoder's`, { skip }, async () => {
    const page = await newPage();
    await page.goto(`${await address()}#/add`);
    await paste(page, node("wvga-7", 800));
    await added(page, ".*wvga-7");
    await page.locator(".add-verdict").getByRole("link", { name: "LVDS workbench" }).click();
    await button(page, "Download bitstreams").waitFor();
    await page.reload();
    await button(page, "Download bitstreams").waitFor();
    const rgba = noise(800, 480);
    await drop(page, file("noise.ppm", ppm(rgba, 800, 480)));
    const { "manifest.json": manifest, ...files } = unzipSync((await downloadFrom(page, button(page, "Download bitstreams"))).bytes);
    const lanes = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.replace(".bin", ""), bytes]));
    const format = { width: 800, height: 480, hTotal: 1056, vTotal: 525, links: 1, mapping: "jeida-18" };
    assert.deepEqual(differingLanes(lanes, referenceEncode(rgba, format)), []);
    assert.match(JSON.parse(Buffer.from(manifest)).panel, /wvga-7/i);
    assert.deepEqual(page.problems, []);
  });
}

test("a source with two panels offers both, and adds only the one that is picked", async () => {
  const page = await openPage("#/add");
  await paste(page, `/ {${node("narrow", 640)}${node("wide", 800)}};`);
  await page.getByText("holds 2 panels").waitFor();
  assert.deepEqual(await stored(page), []);
  await page.getByRole("button", { name: /narrow/ }).click();
  await added(page, ".*narrow");
  assert.match(await editor(page).inputValue(), /width = 640\b/);
  assert.equal((await stored(page)).length, 1);
});

test("seven values make a file that can be downloaded, on a phone too", async () => {
  const page = await openPage("#/add", { width: 360, height: 740 });
  await button(page, "Add from these values").click();
  assert.equal(await page.getByText("This value is needed.").count(), 8);
  const values = { Model: "TYPED-1", Width: "1024", Height: "600", "Clock per link": "51.2", "Horizontal total": "1344", "Vertical total": "635" };
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByLabel("Links", { exact: true }).selectOption("1");
  await page.getByLabel("Mapping", { exact: true }).selectOption("vesa-24");
  await button(page, "Add from these values").click();
  await added(page, "TYPED-1");
  const { name, bytes } = await downloadFrom(page, button(page, "Download"));
  assert.equal(name, "TYPED-1.toml");
  assert.match(String(bytes), /clock-mhz = 51\.2\nh-total = 1344\nv-total = 635\n/);
  await page.getByText("Timing limits").waitFor();
  await assertSound(page);
});

test("a fault is shown at its line, a built-in name is refused, and the mended file is added", async () => {
  const page = await openPage("#/add");
  await drop(page, file("mine.toml", SHORT.replace("links = 1", "links = 4")));
  await button(page, "Show line 10").click();
  assert.equal(await editor(page).evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), "links = 4");
  await assertSound(page);
  await editor(page).fill(SHORT.replace("SHORT-101", "m215hge-l31"));
  await page.getByText("name of a built-in panel").waitFor();
  assert.deepEqual(await stored(page), []);
  await editor(page).fill(SHORT);
  await button(page, "Add SHORT-101").click();
  await added(page, "SHORT-101");
});

test("every fault is listed and marked at once", async () => {
  const page = await openPage("#/add");
  await drop(page, file("mine.toml", SHORT.replace("links = 1", "links = 4").replace("clock-mhz", "clok-mhz").replace("823", "823 lines")));
  await page.getByText("The file has 3 faults").waitFor();
  await page.getByText("Did you mean clock-mhz?").waitFor();
  assert.deepEqual(await page.locator(".add-editor mark").allTextContents(), ["10\n", "14\n", "16\n"]);
  await button(page, "Show line 14").click();
  assert.equal(await editor(page).evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), "clok-mhz = 71.1");
  await assertSound(page);
});

test("the same name replaces a panel, and replacing and removing can be undone", async () => {
  const page = await openPage("#/add");
  await drop(page, file("a.toml", Buffer.from(`\ufeff${SHORT.replaceAll("\n", "\r\n")}`, "utf16le")));
  await added(page, "SHORT-101");
  await drop(page, file("b.toml", SHORT.replace("71.1", "68")));
  await page.getByText("SHORT-101 was replaced").waitFor();
  await button(page, "Undo").click();
  await page.waitForFunction(() => localStorage.getItem("panelsheet-panel:short-101").includes("71.1"));
  await button(page, "Remove SHORT-101").click();
  await page.getByText("SHORT-101 was removed").waitFor();
  assert.deepEqual(await stored(page), []);
});

test("an added panel is in the home list, search and compare, and its text stays text", async () => {
  const page = await openPage("#/add");
  await drop(page, file("a.toml", SHORT.replace("[display]", 'vendor = "<img src=x onerror=alert(1)>"\n[display]')));
  await added(page, "SHORT-101");
  const modules = [];
  page.on("request", (request) => modules.push(request.url()));
  await page.goto(await siteUrl());
  await page.getByRole("link", { name: "SHORT-101" }).first().click();
  await page.getByRole("heading", { level: 1, name: /SHORT-101/ }).waitFor();
  await page.getByText("<img src=x").first().waitFor();
  assert.deepEqual(modules.filter((url) => /\/(reader|panels-worker)-/.test(url)), []);
  await page.keyboard.press("/");
  await page.keyboard.type("71.1");
  await page.getByRole("dialog").getByText("SHORT-101").first().waitFor();
  await page.goto(`${await siteUrl()}#/compare?panels=M215HGE-L31,SHORT-101`);
  await page.getByRole("columnheader", { name: /SHORT-101/ }).first().waitFor();
  assert.deepEqual(page.problems, []);
});

test("a link carries the panel to another browser, and never replaces that browser's own", async () => {
  const sender = await openPage("#/add", { permissions: ["clipboard-read", "clipboard-write"] });
  await paste(sender, SHORT);
  await button(sender, "Copy link").click();
  await button(sender, "Copied").waitFor();
  const link = await sender.evaluate(() => navigator.clipboard.readText());
  const colleague = await newPage();
  await colleague.goto(link.slice(0, -4));
  await colleague.getByText("cut short or damaged").waitFor();
  await colleague.goto(link);
  await colleague.getByRole("heading", { level: 1, name: /SHORT-101/ }).waitFor();

  await paste(sender, SHORT.replace("71.1", "68"));
  await sender.getByText("was replaced").waitFor();
  await sender.goto(link);
  await button(sender, "Replace SHORT-101").waitFor();
  assert.match(await sender.evaluate(() => localStorage.getItem("panelsheet-panel:short-101")), /clock-mhz = 68/);
});

test("a panel that another release stored is read again, and a damaged entry is kept and named", async () => {
  const page = await openPage("#/add");
  await page.evaluate((file) => {
    localStorage.setItem("panelsheet-panel:short-101", JSON.stringify({ model: "SHORT-101", file, families: {}, release: "another", packed: "AAAA" }));
    localStorage.setItem("panelsheet-panel:broken", "{");
  }, SHORT);
  await page.reload();
  await page.locator(".add-own").getByRole("link", { name: "SHORT-101" }).waitFor();
  await page.getByText("This panel could not be opened").waitFor();
  assert.equal((await stored(page)).length, 2);
});

test("where storage is full, the page says so and the panel still works", async () => {
  const page = await openPage("#/add");
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await paste(page, SHORT);
  await page.getByText("storage is full or turned off").first().waitFor();
  await page.locator(".add-verdict").getByRole("link", { name: "Timing calculator" }).click();
  await loaded(page);
  await page.getByText("Within spec").first().waitFor();
});

test("a whole datasheet's file is added together with its family's file", async () => {
  const read = (path) => readFileSync(join(root, "panels", path), "utf8");
  const page = await openPage("#/add");
  await drop(page, file("mine.toml", read("M215HGE-L31.toml").replace('model = "M215HGE-L31"', 'model = "M215HGE-X"')));
  await page.getByText("Drop the file innolux.toml").waitFor();
  await drop(page, file("innolux.toml", read("family/innolux.toml")));
  await added(page, "M215HGE-X");
});

test("a file whose numbers cannot be right is added only on request, and still opens after a reload", async () => {
  const page = await openPage("#/add");
  await drop(page, file("a.toml", SHORT.replace("71.1", "7.11")));
  await page.getByText("which gives 6.0 Hz").waitFor();
  assert.deepEqual(await stored(page), []);
  await button(page, "Add SHORT-101 anyway").click();
  await page.getByText("no check against it passes").waitFor();
  await page.evaluate(() => {
    const { model, file, families } = JSON.parse(localStorage.getItem("panelsheet-panel:short-101"));
    localStorage.setItem("panelsheet-panel:short-101", JSON.stringify({ model, file, families }));
  });
  await page.goto(`${await siteUrl()}#/SHORT-101/timing`);
  await page.reload();
  await page.getByText("cannot be right").first().waitFor();
  assert.equal(await page.locator(".verdict.ok").count(), 0);
});

test("a refused input removes the earlier verdict, and keeps unsaved edits", async () => {
  const page = await openPage("#/add");
  await drop(page, file("a.toml", SHORT));
  await added(page, "SHORT-101");
  await paste(page, "no timing here");
  await page.locator(".add-intake .alert").waitFor();
  assert.equal(await page.locator(".verdict.ok").count(), 0);
  await button(page, "Edit SHORT-101").click();
  await editor(page).fill(SHORT.replace("71.1", "68"));
  await button(page, "Replace SHORT-101").waitFor();
  await drop(page, file("huge.dts", Buffer.alloc(5 << 20)));
  await page.getByText("the limit is 4 MB").waitFor();
  await button(page, "Check this file").click();
  await button(page, "Replace SHORT-101").waitFor();
  assert.match(await editor(page).inputValue(), /clock-mhz = 68/);
});
