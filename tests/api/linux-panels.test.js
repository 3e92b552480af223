import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { api, root } from "../support/index.js";

const { addPanel, allPanels, checkMode, checkReplacement, identifyFile, listLinuxPanels } = await api();

// The typical values of innolux_g121x1_l03_timings in panel-simple.c.
const MODE = { pixelClockMhz: 64.9, hActive: 1024, hTotal: 1344, vActive: 768, vTotal: 806 };

test("Linux's panels are listed apart, and every function takes their names", () => {
  const panels = listLinuxPanels();
  assert.deepEqual([panels.length, panels.flatMap(({ compatible }) => compatible).length, allPanels().length], [67, 69, 5]);
  const expected = { model: "G121X1-L03", compatible: ["innolux,g121x1-l03"], vendor: "Innolux", width: 1024, height: 768 };
  assert.deepEqual(panels.find(({ model }) => model === expected.model), expected);
  assert.equal(checkMode("innolux,g121x1-l03", MODE).outcome, "pass");
  assert.equal(checkMode("G121X1-L03", { ...MODE, pixelClockMhz: 75 }).outcome, "fail");
  assert.notEqual(checkReplacement("G121X1-L03", "G121XCE-L01").outcome, "pass");
});

test("an added panel takes the place of Linux's panel of the same model", () => {
  const file = readFileSync(join(root, "tests/fixtures/short-panel.toml"), "utf8").replace("SHORT-101", "G121X1-L03");
  assert.deepEqual(identifyFile(file), { format: "panel file", tools: ["panel"] });
  addPanel(file);
  assert.equal(checkMode("innolux,g121x1-l03", MODE).outcome, "fail");
});
