import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { api, root } from "../support/index.js";

const { addPanel, allPanels, checkReplacement, checkTiming, panels } = await api();
const read = (path) => readFileSync(join(root, path), "utf8");
const short = (model) => read("tests/fixtures/short-panel.toml").replace("SHORT-101", model);
const find = (list, model) => list.find((panel) => panel.model === model);

test("seven values make a panel that other functions take", () => {
  const { model, findings } = addPanel(short("SEVEN"));
  assert.deepEqual([model, findings.map(({ code }) => code)], ["SEVEN", ["incomplete"]]);
  assert.ok(checkTiming("seven", { clockMhz: 71.1, hTotal: 1440, vTotal: 823 }).ok);
  const { answer, unchecked } = checkReplacement("SEVEN", "SEVEN");
  assert.equal(answer, "maybe");
  assert.match(unchecked.join("\n"), /Power sequence/);
});

test("panels() lists only what has the whole shape of a Panel", () => {
  addPanel(short("PARTIAL"));
  addPanel(read("tests/fixtures/panels/DEMO070-S6.toml"));
  assert.equal(find(panels(), "PARTIAL"), undefined);
  assert.equal(find(panels(), "DEMO070-S6").supply.voltageV.max, 3.6);
  const { supply, timing } = find(allPanels(), "PARTIAL");
  assert.deepEqual([supply.voltageV, timing.clock.min, timing.clock.typ], [null, null, 71.1]);
});

test("adding one's own name again replaces the panel, and a faulty file changes nothing", () => {
  addPanel(short("AGAIN"));
  addPanel(short("again").replace("71.1", "72"));
  assert.throws(() => addPanel(short("again").replace("links = 1", "links = 4")), /Line 10: `lvds.links`.*four links are not supported/);
  const clocks = allPanels().filter(({ model }) => /again/i.test(model)).map(({ timing }) => timing.clock.typ);
  assert.deepEqual(clocks, [72]);
});

test("a built-in model's name is refused in any letter case", () => {
  assert.throws(() => addPanel(short("m215hge-l31")), /m215hge-l31 is the name of a built-in panel/);
  assert.equal(find(panels(), "M215HGE-L31").timing.clock.typ, 74.25);
});

test("a file with a family needs that family's text", () => {
  const file = read("panels/M236HJK-L5B.toml").replace('model = "M236HJK-L5B"', 'model = "COPY"');
  assert.throws(() => addPanel(file), /options\.families\["innolux"\]/);
  addPanel(file, { families: { innolux: read("panels/family/innolux.toml") } });
  assert.equal(checkReplacement("M236HJK-L5B", "COPY").answer, "yes");
});

test("a file reads the same however it was saved", () => {
  const text = short("SAVED").replace("format = 1", 'format = 1\nvendor = "Müller"');
  addPanel(text);
  const expected = find(allPanels(), "SAVED");
  for (const file of [
    `\uFEFF${text.replaceAll("\n", "\r\n")}`,
    text.replaceAll("\n", "\r"),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]) {
    addPanel(short("SAVED"));
    addPanel(file);
    assert.deepEqual(find(allPanels(), "SAVED"), expected);
  }
});

test("what is no panel file is refused with the cause", () => {
  assert.throws(() => addPanel(""), /format = 1/);
  assert.throws(() => addPanel(short("BIG") + "#".repeat(300_000)), /256 KB/);
  assert.throws(() => addPanel(Buffer.from(short("BIG") + "#".repeat(300_000))), /256 KB/);
  assert.throws(() => addPanel(7), /must be a string or a Uint8Array/);
  assert.throws(() => addPanel(short("OPTIONS"), { family: {} }), /families/);
});

test("addPanel lists every fault, one on each line", () => {
  const file = short("FAULTY").replace("links = 1", "links = 4").replace("clock-mhz", "clok-mhz").replace("823", "823 lines");
  assert.throws(() => addPanel(file), /^Error: The file has these faults:\nLine 10: .*\nLine 14: .*Did you mean `clock-mhz`\?\nLine 16: .*without its unit\.$/);
});

test("rows that count the whole line export the panel's own width", async () => {
  const { exportTiming } = await api();
  const file = read("tests/fixtures/printed-panel.toml");
  const exportModeline = (text, hTotal) => exportTiming(addPanel(text).model, { clockMhz: 74.25, hTotal, vTotal: 1125 }, "modeline");
  assert.match(exportModeline(file, 1100), /148\.50* +1920 \d+ \d+ 2200 +1080 \d+ \d+ 1125/);
  const doubts = [["clock", "clock-totals:typ"], ["line-rate", "line-rate:typ"], ["h-active", "active-pixels"]].map(
    ([row, rule]) => `[[doubt]]\non = "timing.${row}"\nacknowledges = ["${rule}"]\ncaution = "So printed."\n`,
  );
  assert.match(exportModeline(file.replace(/^h-\w+ = "whole-line"$/gm, "") + doubts.join(""), 2200), /148\.50* +1920 /);
});
