import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { api, root } from "../support/index.js";

const { computeBridgeRegisters, exportBoard, listPllTimings, reviewBoard, solveBoardTiming } = await api();
const MODEL = "M215HGE-L31";
const soc = readFileSync(join(root, "tests/cases/boards/soc.dts"));

test("an exported overlay passes the review, and a wrong mapping fails it", () => {
  const timing = solveBoardTiming(MODEL, { parentClockMhz: 1039.5 }, "imx8mp-ldb");
  assert.deepEqual(listPllTimings(MODEL).map(({ pixelClockMhz, divider }) => [pixelClockMhz, divider]), [[148.5, 7]]);
  const overlay = exportBoard(MODEL, timing, { transmitter: "imx8mp-ldb" });
  const { ok, displays: [display] } = reviewBoard(soc, { overlays: [Buffer.from(overlay)] });
  assert.deepEqual([ok, display.model, display.links, display.mapping, display.supplyV, display.mode.pixelClockMhz], [true, MODEL, 2, "vesa-24", 5, 148.5]);
  const { outcome, findings } = reviewBoard(soc.toString(), { model: MODEL, overlays: [overlay.replace("vesa-24", "jeida-24")] });
  assert.deepEqual([outcome, findings[0].code, findings[0].location], ["fail", "mapping", { node: "/lvds-panel-0" }]);
  const { registers } = computeBridgeRegisters(display.mode, { links: 2, mapping: "vesa-24", dsiLanes: 4 });
  assert.equal(registers.find(({ address }) => address === 0x12).value, 89);
});

test("invalid arguments are named", () => {
  assert.equal(reviewBoard(soc, { model: undefined }).outcome, "inconclusive");
  assert.throws(() => reviewBoard("no tree"), /no device-tree node/);
  assert.throws(() => reviewBoard(soc, { overlays: soc }), /overlays must be an array/);
  assert.throws(() => reviewBoard(soc, { overlays: ["&absent { };"] }), /Overlay 1.*&absent/);
  assert.throws(() => exportBoard(MODEL, { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 }, { transmitter: "other" }), /transmitter/);
});
