// Every argument of every function, spoilt in turn.
import assert from "node:assert/strict";
import { test } from "node:test";
import { api } from "../support/index.js";
import { plainPicture } from "../support/picture.js";

const engine = await api();
const model = "M215HGE-L31";
const timing = { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 };
const mode = { pixelClockMhz: 148.5, hActive: 1920, hTotal: 2200, vActive: 1080, vTotal: 1125 };
const picture = plainPicture();
const rgba = engine.drawPattern(model, "white");
const frame = engine.encodePixels(model, rgba);
const oneLine = { firstLine: 0, lineCount: 1 };
const capture = engine.exportLanes(model, frame.lanes, "vcd", oneLine);

const goodCalls = {
  checkTiming: [model, timing],
  checkMode: [model, mode],
  solveTiming: [model, { frameRateHz: 60 }],
  readTiming: [engine.exportTiming(model, timing, "modeline")],
  clockChoices: [model, { parentClockMhz: 594, frameRateHz: 60 }],
  chooseMode: [model, [mode]],
  draftPanel: [engine.exportTiming(model, timing, "dts"), { model: "ACME-101", links: 2, mapping: "vesa-24" }],
  addPanel: [engine.draftPanel(engine.exportTiming(model, timing, "dts"), { model: "ACME-102" }).file, { families: {} }],
  exportTiming: [model, timing, "edid"],
  encodePixels: [model, rgba, { hTotal: 1100, vTotal: 1125, mapping: "vesa-24" }],
  encodeImage: [model, picture, { fit: "cover" }],
  decodeLanes: [model, frame.lanes, { mapping: "vesa-24" }],
  zipLanes: [frame],
  readLanes: [engine.zipLanes(frame)],
  drawPattern: [model, "white"],
  exportLanes: [model, frame.lanes, "vcd", oneLine],
  readVcd: [capture],
  decodeCapture: [capture, { mapping: "vesa-24", assigned: { O0: "lvds.O0" } }],
  checkCapture: [model, capture, { expected: picture, fit: "cover" }],
  showFault: [model, rgba, "swapped-links"],
  decodeLabel: ["CML5E31A6CTN3NP246J0127"],
  readShipment: ["Serial\nCML5E31A6CTN3NP246J0127\n"],
  scanLabels: [picture],
  identifyFile: [picture],
  isLabelPhoto: [picture, "label.png"],
  mergeVerdicts: [{ outcome: "pass", skippedChecks: ["Skew"] }, { outcome: "fail", skippedChecks: [] }],
  encodeTouch: [[{ contacts: [{ id: 0, x: 1, y: 2 }] }]],
  decodeTouch: [engine.encodeTouch([{ contacts: [{ id: 0, x: 1, y: 2 }] }])],
  checkReplacement: [model, "M280HKJ-L30"],
  rankReplacements: [model],
  exportComparison: [model, "M280HKJ-L30"],
  exportFirmwareHeader: [model, timing],
  exportWiring: [model],
  buildChecklist: [model, timing],
  checkLinkBudget: [model, { clockMhz: 74.25, transmitterSkewPs: 100, cableSkewPs: 50, spreadPercent: 1, spreadKhz: 100 }],
  exportPattern: [model, "white", "rgb565"],
  reviewBoard: ['/dts-v1/; / { panel { compatible = "innolux,g121x1-l03"; }; };', { model }],
  exportBoard: [model, timing, { transmitter: "imx6-ldb" }],
  solveBoardTiming: [model, { frameRateHz: 60 }, "imx6-ldb"],
  listPllTimings: [model, 1039.5],
  computeBridgeRegisters: [engine.readTiming(engine.exportTiming(model, timing, "modeline")).modes[0], { links: 2, mapping: "vesa-24", dsiLanes: 4 }],
};

const SPOILT = [undefined, null, "", "顯示器 <b>\ud800", NaN, Infinity, -1, 0, 0.5, 1e9, 2 ** 53, true, [], {}, new Uint8Array(0), new Float64Array(9), () => {}];

function spoilt(good) {
  if (typeof good === "string" || good instanceof Uint8Array) return [...SPOILT, good.slice(0, good.length / 2)];
  return [...SPOILT, ...Object.keys(good).slice(0, 5).flatMap((key) => SPOILT.map((value) => ({ ...good, [key]: value })))];
}

// readDatasheet rejects and does not throw, so datasheet.test.js covers it.
test("every function that takes an argument is listed here", () => {
  assert.deepEqual(Object.keys(engine).filter((name) => !(name in goodCalls)), ["allPanels", "init", "listLinuxPanels", "panels", "patterns", "readDatasheet"]);
});

for (const [name, good] of Object.entries(goodCalls)) {
  test(`${name} answers or refuses in words, and the next call works`, () => {
    const before = engine[name](...good);
    let refusals = 0;
    good.forEach((argument, at) => {
      for (const value of spoilt(argument)) {
        try {
          engine[name](...good.with(at, value));
        } catch (error) {
          refusals++;
          // A trap is a RuntimeError, and a slip in the glue is a TypeError or RangeError.
          assert.equal(error.constructor, Error, `argument ${at}: ${error.stack}`);
          assert.match(error.message, /\w+ .*\w+/);
        }
      }
    });
    assert.ok(refusals >= 10);
    assert.deepEqual(engine[name](...good), before);
  });
}
