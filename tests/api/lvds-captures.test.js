import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { api, root } from "../support/index.js";
import { noise } from "../support/reference-encoder.js";

const { checkCapture, decodeCapture, drawPattern, encodePixels, exportLanes, zipLanes } = await api();
const MODEL = "M215HGE-L31";
const inCases = (name) => readFileSync(join(root, "tests/cases/lvds-captures", name));
const codes = ({ findings }) => findings.map(({ code }) => code);
const png = (rgba, width, height) => PNG.sync.write({ width, height, data: Buffer.from(rgba) }, { deflateLevel: 1, filterType: 0 });
const rgba = noise(1920, 1080);
const expected = png(rgba, 1920, 1080);
const { lanes } = encodePixels(MODEL, rgba);
const dump = (lanes, firstLine = 0) => exportLanes(MODEL, lanes, "vcd", { firstLine, lineCount: 3 });

for (const { file, picture, finding, width, height, links, mapping = null, vTotal = null } of JSON.parse(inCases("expected.json"))) {
  test(`${file} decodes with no help`, () => {
    const decoded = decodeCapture(inCases(file));
    assert.deepEqual([decoded.width, decoded.height, decoded.links, decoded.mapping, decoded.vTotal], [width, height, links, mapping, vTotal]);
    const rgb = decoded.rgba.filter((_, at) => at % 4 < 3);
    assert.equal(Buffer.compare(rgb, inCases(picture).subarray(-rgb.length)), 0);
    const checked = checkCapture(MODEL, inCases(file), { expected: inCases(picture), mapping });
    // A capture that runs into its next frame has more pixels than one picture.
    assert.ok(checked.comparison.comparedPixels >= width * height);
    assert.equal(checked.comparison.wrongPixels, 0);
    assert.equal(codes(checked).includes("skew"), finding === "skew");
  });
}

test("a sound frame passes with no finding, and another mapping is named", () => {
  const sound = checkCapture(MODEL, zipLanes(encodePixels(MODEL, rgba)), { expected });
  assert.deepEqual([sound.ok, sound.faults, sound.findings], [true, [], []]);
  const jeida = zipLanes(encodePixels(MODEL, rgba, { mapping: "jeida-24" }));
  const wrong = checkCapture(MODEL, jeida, { expected });
  assert.deepEqual([wrong.ok, wrong.faults], [false, ["other-mapping"]]);
  assert.equal(checkCapture(MODEL, jeida, { expected, mapping: "jeida-24" }).ok, true);
});

test("two faults are named from lines in the middle of a frame, although DE is inverted", () => {
  const damaged = { ...lanes, O2: lanes.O2.map((byte) => ~byte), E0: lanes.E1, E1: lanes.E0 };
  const { ok, faults, comparison } = checkCapture(MODEL, dump(damaged, 500), { expected });
  assert.deepEqual([ok, faults.sort(), comparison.rows], [false, ["crossed-E0-E1", "inverted-O2"], [500, 502]]);
});

test("a difference that no fault explains gives the first wrong pixel", () => {
  const meant = Buffer.from(rgba);
  const at = (1920 + 77) * 4;
  meant[at] ^= 0x10;
  const result = checkCapture(MODEL, dump(lanes), { expected: png(meant, 1920, 1080) });
  const hex = (pixels) => Buffer.from(pixels.subarray(at, at + 3)).toString("hex").toUpperCase();
  assert.deepEqual([result.ok, result.faults], [false, []]);
  assert.deepEqual(result.comparison.firstWrong, { x: 77, y: 1, expected: hex(meant), received: hex(rgba) });
  assert.ok(codes(result).includes("fault-unknown"));
});

test("without a picture, a pattern is recognised and its fault is named", () => {
  const frame = encodePixels(MODEL, drawPattern(MODEL, "wiring"));
  const result = checkCapture(MODEL, zipLanes(encodePixels(MODEL, drawPattern(MODEL, "wiring"), { mapping: "jeida-24" })));
  assert.deepEqual([result.faults, result.comparison.pattern], [["other-mapping"], "wiring"]);
  assert.deepEqual(codes(checkCapture(MODEL, zipLanes(frame))), ["pattern-recognised"]);
});

test("a file that is read piece by piece gives the same result, however short the pieces are", () => {
  const file = dump(lanes);
  const read = (offset, length) => file.slice(offset, offset + Math.min(length, 1001));
  assert.deepEqual(decodeCapture({ size: file.length, read }), decodeCapture(file));
});

test("what cannot be used is refused by name", () => {
  const file = dump(lanes);
  const unplugged = () => {
    throw new Error("The disk is gone.");
  };
  const refusals = [
    [() => decodeCapture(new Uint8Array()), /empty/],
    [() => decodeCapture(inCases("rgb-bus.vcd").subarray(0, 600)), /No LVDS link|no whole line|DE was not found|enddefinitions/],
    [() => decodeCapture(file, { assigned: { O0: "nothing" } }), /no signal “nothing”/],
    [() => decodeCapture({ size: 2 ** 40, read: (offset, length) => file.subarray(offset, offset + length) }), /the limit is 16 GB/],
    [() => decodeCapture({ size: 9, read: unplugged }), /could not be read. The disk is gone/],
    [() => checkCapture(MODEL, file, { expect: expected }), /no field “expect”.*expected/],
    [() => checkCapture(MODEL, file, { expected: "photo.png" }), /options.expected must be a Uint8Array/],
  ];
  for (const [call, message] of refusals) assert.throws(call, message);
});

test("checkCapture names a wrong entry of a list of pictures", () => {
  const capture = inCases("rgb-bus.vcd");
  assert.throws(() => checkCapture(MODEL, capture, { expected: [] }), /options\.expected has 0 entries/);
  assert.throws(() => checkCapture(MODEL, capture, { expected: [inCases("rgb-bus.ppm"), "b.png"] }), /options\.expected\[1\]/);
});
