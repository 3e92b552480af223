import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, test } from "node:test";
import { api, assertSound, closeAll, downloadFrom, lacks, loaded, openPage, root } from "../support/index.js";

after(closeAll);

const route = "#/M236HJK-L5B/timing";
const cea = 'Modeline "1920x1080" 148.50 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync';
const interlaced = 'Modeline "1920x1080i" 74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace';
const cvt = 'Modeline "1920x1080_60.00"  173.00  1920 2048 2248 2576  1080 1083 1088 1120 -hsync +vsync';

const field = (page, label) => page.getByLabel(label, { exact: true });
const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
const paste = (page, text) => field(page, "Paste a timing").fill(text);
const verdict = (page, text) => page.locator(".verdict", { hasText: text }).waitFor();
const values = (page, ...labels) => Promise.all(labels.map((label) => field(page, label).inputValue()));
const errors = (page) => page.locator(".timing-verdict .finding.error").evaluateAll((all) => all.map((item) => item.dataset.code));

test("a Linux engineer turns a failing modeline into a device-tree node", { skip: lacks("dtc") }, async () => {
  const page = await openPage(route);
  await paste(page, cvt);
  await verdict(page, "Out of spec for M236HJK-L5B at 59.96 Hz");
  assert.deepEqual(await errors(page), ["h-total"]);
  await assertSound(page);
  await button(page, "Repair").click();
  await verdict(page, "Within spec for M236HJK-L5B at 59.96 Hz");
  const { name, bytes } = await downloadFrom(page, button(page, "Download device tree"));
  assert.equal(await page.evaluate(() => window.scrollY), 0, "the whole job is on the first screen");

  assert.match(name, /\.dts$/);
  const blob = execFileSync("dtc", ["-q", "-I", "dts", "-O", "dtb"], { input: bytes });
  const compiled = execFileSync("dtc", ["-q", "-I", "dtb", "-O", "dts"], { input: blob, encoding: "utf8" });
  assert.match(compiled, /panel-lvds[^]*dual-lvds-odd-pixels[^]*dual-lvds-even-pixels/);
  const { readTiming, checkMode } = await api();
  const [mode] = readTiming(compiled).modes;
  assert.deepEqual([mode.pixelClockMhz, mode.hTotal, mode.vTotal], [154.46, 2300, 1120]);
  assert.ok(checkMode("M236HJK-L5B", mode).ok);
});

test("each count follows the other, and the link holds the state", async () => {
  const page = await openPage(route);
  await field(page, "Pixel clock, whole panel").fill("160000 kHz");
  await field(page, "Horizontal, per link: sync").fill("");
  await field(page, "Horizontal, per link: sync").pressSequentially("42");
  await verdict(page, "Within spec for M236HJK-L5B at 63.49 Hz");
  await page.reload();
  await loaded(page);
  assert.deepEqual(
    await values(page, "Clock, per link", "Horizontal, whole panel: total", "Horizontal, whole panel: sync"),
    ["80", "2240", "84"],
  );
  assert.match(await page.locator(".readouts").innerText(), /12\.5 ns[^]*560 Mbit\/s[^]*1786 ps[^]*±250 ps[^]*77\.6 to 82\.4 MHz/);
  assert.match(await page.locator('[data-limit="h-total"]').innerText(), /30 clocks below the maximum/);
  const lvds = await page.getByRole("link", { name: "Make an LVDS bitstream" }).getAttribute("href");
  assert.match(lvds, /M236HJK-L5B\/lvds\/#\?clock=80&htotal=1120&vtotal=1125$/);
});

test("pasted text outlasts a reload, and does not undo a repair", async () => {
  const page = await openPage(route);
  await paste(page, cvt);
  await button(page, "Repair").click();
  await page.waitForURL(/htotal=1150/);
  await page.reload();
  await page.getByText("X modeline, 1 mode. Choose it to load it.").waitFor();
  assert.deepEqual(await values(page, "Paste a timing", "Horizontal, per link: total"), [cvt, "1150"]);
  await page.locator(".timing-modes button").click();
  await verdict(page, "Out of spec");
});

test("a verdict belongs to its input, across a reload and an input that cannot be read", async () => {
  const page = await openPage(route);
  const reload = async () => {
    await page.reload();
    await loaded(page);
  };
  for (const [text, code] of [['Modeline "720p" 74.25 1280 1390 1430 1650 720 725 730 750', "resolution"], [cea.replace("2052", "2300"), "sync-position"]]) {
    await paste(page, text);
    await page.locator(`.timing-verdict [data-code="${code}"]`).waitFor();
    await reload();
    await verdict(page, "Out of spec");
    assert.ok((await errors(page)).includes(code));
  }
  await paste(page, cea);
  await verdict(page, "Within spec");
  await paste(page, "no timing here");
  await verdict(page, "No verdict: the input cannot be read");
  await reload();
  await verdict(page, "No verdict: the input cannot be read");
  assert.equal(await button(page, "Download device tree").count(), 0);
  await paste(page, "");
  await verdict(page, "Within spec");

  await field(page, "Choose a file").setInputFiles(join(root, "tests/cases/verdicts/native-unreadable.dts"));
  await verdict(page, "Inconclusive");
  await reload();
  await verdict(page, "Inconclusive");
  await button(page, "Repair").click();
  await verdict(page, "Within spec");
  await field(page, "Choose a file").setInputFiles({ name: "large.txt", mimeType: "text/plain", buffer: Buffer.alloc(5 << 20, 32) });
  await verdict(page, "No verdict: the input cannot be read");
  await assertSound(page);
});

test("a bad number or setting is named and changes nothing", async () => {
  const page = await openPage(`${route}?clock=<b>fast</b>&vtotal=1000000000&htotal=1120&format=png`);
  await verdict(page, "Inconclusive");
  const warnings = await page.locator('[data-code="setting"]').allInnerTexts();
  assert.match(warnings.join("\n"), /<b>fast<\/b>[^]*1,000,000[^]*png/);
  await field(page, "Horizontal, whole panel: total").fill("");
  await field(page, "Horizontal, whole panel: total").pressSequentially("2201");
  await page.locator(".timing-fields > .field-error", { hasText: "2201 pixels" }).waitFor();
  await verdict(page, "No verdict");
  assert.deepEqual(await values(page, "Horizontal, per link: total"), ["1120"]);
  await paste(page, "no timing here");
  await page.getByRole("alert").filter({ hasText: "No timing found" }).waitFor();
  await assertSound(page);
});

test("a preset shows its verdict, and a repair can keep its clock", async () => {
  const page = await openPage(route);
  await button(page, "CVT reduced blanking Out of spec").click();
  await verdict(page, "Out of spec");
  assert.deepEqual(await errors(page), ["h-total", "v-total"]);
  await page.locator('.timing-export [data-code="illegal-timing"]').waitFor();
  await button(page, "Repair, keeping the clock").click();
  await verdict(page, "Within spec");
  assert.deepEqual(await values(page, "Pixel clock, whole panel", "Horizontal, whole panel: total"), ["138.5", "2100"]);
});

test("the solver explains a collision, then finds a timing", async () => {
  const page = await openPage(route);
  await field(page, "Wanted frame rate").fill("60");
  await field(page, "Source’s only pixel clock").fill("130");
  await page.locator(".timing-answer", { hasText: "130 MHz gives 50 to 55.51 Hz" }).waitFor();
  await field(page, "Wanted frame rate").fill("52,525");
  await button(page, "Use this timing").click();
  await verdict(page, "Within spec for M236HJK-L5B at 52.53 Hz");
  assert.deepEqual(await values(page, "Clock, per link"), ["65"]);
});

test("a file's modes are all listed, and one that cannot be loaded says so", async () => {
  const page = await openPage(route);
  const buffer = Buffer.from(`\ufeff${[interlaced, cea, cvt].join("\r\n")}`, "utf16le");
  await field(page, "Choose a file").setInputFiles({ name: "xorg.conf", mimeType: "text/plain", buffer });
  await page.getByText(/xorg\.conf: .*3 modes/).waitFor();
  assert.deepEqual(await page.locator(".timing-modes .badge").allInnerTexts(), ["Out of spec", "Within spec", "Out of spec"]);
  await verdict(page, "Within spec");
  await button(page, /interlaced/).click();
  await verdict(page, "Out of spec");
  assert.ok((await errors(page)).includes("interlaced"));
  await page.locator('.timing-export [data-code="other-timing"]').waitFor();
  await button(page, "Repair").click();
  await verdict(page, "Within spec for M236HJK-L5B at 60 Hz");
});

test("per-link numbers are corrected with their porches, and export as an EDID", { skip: lacks("edid-decode") }, async () => {
  const page = await openPage(route);
  await paste(page, 'Modeline "half" 74.25 960 1000 1020 1100 1080 1090 1095 1125');
  await verdict(page, "Out of spec");
  assert.deepEqual(await errors(page), ["per-link-numbers"]);
  await button(page, "Repair").click();
  await button(page, "EDID").click();
  const { bytes } = await downloadFrom(page, button(page, /Download .*\.bin/));
  const report = execFileSync("edid-decode", ["-c"], { input: bytes, encoding: "utf8" });
  assert.match(report, /148\.50* MHz[^]*Hfront +80 Hsync +40 Hback +160[^]*Vfront +10 Vsync +5 Vback +30/);
});

test("dragging on the sharp plot moves the point out of the region", async () => {
  const page = await openPage(route, { deviceScaleFactor: 3 });
  const canvas = page.getByRole("img", { name: /at 60 Hz the clock may be 70\.25 to 78\.38 MHz per link/ });
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  assert.equal(await canvas.evaluate((element) => element.height), height * 3);
  await page.mouse.move(x + width * 0.555, y + height * 0.48);
  await page.mouse.down();
  await verdict(page, /Within spec for M236HJK-L5B at 62/);
  await page.mouse.move(x + width * 0.555, y + height * 0.25);
  await page.mouse.up();
  await verdict(page, /Out of spec for M236HJK-L5B at 62/);
  assert.deepEqual(await errors(page), ["h-total"]);
  assert.equal((await page.locator(".timing-region canvas").boundingBox()).y, y, "the plot stays under the pointer");
});

test("the page is sound on a phone in the dark, with totals that hold no picture", async () => {
  const page = await openPage("#/M215HGE-L31/timing?clock=999999&htotal=1&vtotal=1&rate=1", { width: 360, dark: true });
  await verdict(page, "Out of spec");
  await page.locator(".timing-export .alert").waitFor();
  await assertSound(page);
  await button(page, "Use typical").click();
  await verdict(page, "Within spec");
  await assertSound(page);
});

test("a tree's native mode is loaded, and a compiled tree is read in the worker", async () => {
  const page = await openPage(route);
  const choose = (name) => field(page, "Choose a file").setInputFiles(join(root, "tests/cases/timing-files", name));
  await choose("native-mode.dts");
  await page.locator('.timing-modes [aria-pressed="true"]', { hasText: "native mode" }).waitFor();
  assert.deepEqual(await values(page, "Pixel clock, whole panel"), ["144.75"]);
  await choose("compiled-tree.dtb");
  await page.getByText(/compiled-tree\.dtb: device-tree timing, 1 mode/).waitFor();
  assert.deepEqual(await values(page, "Pixel clock, whole panel"), ["142.75"]);
  assert.ok(page.workers().length > 0);
});

test("a parent clock lists each divider with its frame rate", async () => {
  const page = await openPage(route);
  await field(page, "Parent clock, to be divided").fill("1188");
  await button(page, /132 MHz \(÷ 9\) gives/).click();
  assert.equal(await page.locator(".timing-choices li").count(), 4);
  assert.deepEqual(await values(page, "Pixel clock, whole panel"), ["132"]);
  await verdict(page, "Within spec");
  await assertSound(page);
});

test("on a phone, the verdict stays in view beside the field that changes it", async () => {
  const page = await openPage(route, { width: 360, height: 640 });
  const total = field(page, "Vertical: total");
  await total.fill("2000");
  await total.evaluate((input) => input.scrollIntoView({ block: "center" }));
  await verdict(page, "Out of spec");
  const [headline, input] = await Promise.all([page.locator(".verdict").boundingBox(), total.boundingBox()]);
  assert.ok(headline.y >= 0 && headline.y + headline.height <= input.y && input.y + input.height <= 640);
  const isOnTop = (element) => element.contains(document.elementFromPoint(180, element.getBoundingClientRect().y + 10));
  assert.ok(await page.locator(".verdict").evaluate(isOnTop));
});
