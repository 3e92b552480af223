// The encoder on panels that a user adds: any size, one link, six bits, odd totals, and syncs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { api } from "../support/index.js";
import { differingLanes, noise, referenceEncode } from "../support/reference-encoder.js";
import { panelFile } from "../support/small-panel.js";

const { addPanel, decodeLanes, drawPattern, encodePixels, exportLanes, exportPattern, patterns, readLanes, showFault, zipLanes } = await api();
const codes = ({ findings }) => findings.map(({ code }) => code);

test("the SIMD kernels equal the reference at every width, and decode back", () => {
  for (const links of [1, 2]) {
    for (let clocks = 16; clocks <= 49; clocks++) {
      const mapping = ["vesa-24", "jeida-24", "jeida-18"][clocks % 3];
      const format = { width: clocks * links, height: 16 + (clocks % 5), links, mapping, hTotal: clocks + 1 + (clocks % 7), vTotal: 21 + (clocks % 4) };
      const { model } = addPanel(panelFile("ANY-SIZE", format));
      const [rgba, mirror] = [noise(format.width, format.height, clocks), clocks % 2 === 0];
      const { lanes } = encodePixels(model, rgba, { mirror });
      assert.deepEqual(differingLanes(lanes, referenceEncode(rgba, { ...format, mirror })), [], JSON.stringify(format));
      const depth = mapping === "jeida-18" ? 0xfc : 0xff;
      assert.ok(decodeLanes(model, lanes, { mirror }).rgba.every((level, at) => (level & depth) === (rgba[at] & depth)), JSON.stringify(format));
    }
  }
});

test("patterns, faults and exports work on a small single-link 6-bit panel", () => {
  const { model } = addPanel(panelFile("SMALL-6", { width: 37, height: 19, links: 1, mapping: "jeida-18", hTotal: 45, vTotal: 23 }));
  for (const { name } of patterns()) assert.equal(drawPattern(model, name).length, 37 * 19 * 4);
  const flat = Buffer.alloc(37 * 19 * 4, "c83a65ff", "hex");
  assert.deepEqual([...showFault(model, flat, "red-blue-swapped").rgba.subarray(0, 3)], [0x64, 0x38, 0xc8]);
  for (const fault of ["swapped-links", "dead-O3", "stuck-high-B1"]) assert.throws(() => showFault(model, flat, fault), /has no fault/);
  const words = Buffer.from(exportLanes(model, encodePixels(model, flat).lanes, "readmemh")).toString();
  assert.equal(words.match(/^[0-9a-f]{6}$/gm).length, 45 * 23);
  assert.deepEqual(codes(encodePixels(model, flat, { hTotal: 46 })), ["limits-unknown"]);
});

test("one translucent pixel gives the alpha note at any index, and blanking does not", () => {
  for (const links of [1, 2]) {
    const format = { width: 37 * links, height: 16, links, mapping: "vesa-24", hTotal: 42, vTotal: 19 };
    const { model } = addPanel(panelFile("ALPHA", format));
    const rgba = Buffer.alloc(format.width * format.height * 4, "000000ff", "hex");
    const hasAlphaNote = () => codes(encodePixels(model, rgba)).includes("alpha-ignored");
    assert.equal(hasAlphaNote(), false);
    for (let index = 3; index < rgba.length; index += 4) {
      rgba[index] = 254;
      assert.equal(hasAlphaNote(), true, `byte ${index}`);
      rgba[index] = 255;
    }
  }
});

test("a VCD lists every edge at its rounded time, at any clock", () => {
  for (const [links, mapping] of [[1, "jeida-18"], [2, "jeida-18"], [2, "vesa-24"]]) {
    const format = { width: 37 * links, height: 16, links, mapping, hTotal: 43, vTotal: 19 };
    const { model } = addPanel(panelFile("EDGES", format));
    const { lanes } = encodePixels(model, noise(format.width, format.height));
    const [firstBit, bitCount] = [3 * 43 * 7, 15 * 43 * 7];
    for (const clockMhz of [0.001, 0.37, 74.25, 1000]) {
      const text = Buffer.from(exportLanes(model, lanes, "vcd", { clockMhz, firstLine: 3, lineCount: 15 })).toString();
      const signals = [...text.matchAll(/^\$var wire 1 (\S+) (\S+)/gm)].map(([, code, name]) => ({ code, bytes: lanes[name] }));
      assert.equal(signals.length, Object.keys(lanes).length);
      const getLevel = ({ bytes }, bit) => (bytes[(firstBit + bit) >> 3] >> (7 - ((firstBit + bit) % 8))) & 1;
      const formatTime = (bit) => `#${Math.round((bit * 1e6) / (7 * clockMhz))}\n`;
      let expected = "";
      for (let bit = 0; bit < bitCount; bit++) {
        const changed = signals.filter((signal) => bit === 0 || getLevel(signal, bit) !== getLevel(signal, bit - 1));
        if (changed.length > 0) expected += formatTime(bit) + changed.map((signal) => `${getLevel(signal, bit)}${signal.code}\n`).join("");
      }
      assert.equal(text.split("$enddefinitions $end\n")[1], expected + formatTime(bitCount));
    }
  }
});

test("a pattern of more than 128 megapixels is refused", () => {
  const file = panelFile("HUGE", { width: 24000, height: 24000, links: 2, mapping: "vesa-24", hTotal: 12100, vTotal: 24100 });
  const { model } = addPanel(file.replace(/clock-mhz = .*/, "clock-mhz = 1000"));
  const expected = /24000 × 24000 pixels; the limit for a pattern is 128 megapixels/;
  assert.throws(() => drawPattern(model, "bars"), expected);
  assert.throws(() => exportPattern(model, "bars", "png"), expected);
});

test("a panel that needs syncs gets them at its own porches and polarity", () => {
  const format = { width: 40, height: 20, links: 1, mapping: "vesa-24", hTotal: 55, vTotal: 29 };
  const timing = 'h-front-porch = 3\nh-sync = 5\nh-back-porch = 7\nv-front-porch = 2\nv-sync = 3\nv-back-porch = 4\nhsync-active = "low"\nvsync-active = "high"';
  const rgba = noise(40, 20);
  addPanel(panelFile("SYNCED", format, { lvds: "needs-syncs = true", timing }));
  const syncs = { hStart: 43, hEnd: 48, vStart: 22, vEnd: 25, hActiveLow: true };
  for (const mirror of [false, true]) {
    const encoded = encodePixels("SYNCED", rgba, { mirror });
    assert.deepEqual(differingLanes(encoded.lanes, referenceEncode(rgba, { ...format, mirror, syncs })), []);
    assert.deepEqual(readLanes(zipLanes(encoded)).manifest.syncs, syncs);
  }
  const without = encodePixels("SYNCED", rgba, { syncs: false });
  assert.deepEqual([differingLanes(without.lanes, referenceEncode(rgba, format)), codes(without)], [[], ["syncs"]]);

  addPanel(panelFile("DE-ONLY", format, { timing }));
  assert.deepEqual(differingLanes(encodePixels("DE-ONLY", rgba).lanes, referenceEncode(rgba, format)), []);
});
