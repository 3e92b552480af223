import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { api } from "../support/index.js";

const { checkMode, checkTiming, clockChoices, solveTiming } = await api();
const cases = JSON.parse(readFileSync(new URL("../cases/timing-checks.json", import.meta.url), "utf8"));
const model = "M215HGE-L31";
const typical = { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 };
const cea = { pixelClockMhz: 148.5, hActive: 1920, hTotal: 2200, vActive: 1080, vTotal: 1125 };
const errors = ({ findings }) => findings.filter(({ severity }) => severity === "error").map(({ code }) => code);

test("checkTiming gives each worked case its errors", () => {
  for (const { why, model, timing, errors: expected } of cases) {
    const verdict = checkTiming(model, timing);
    assert.deepEqual(errors(verdict), expected, why);
    assert.equal(verdict.ok, expected.length === 0, why);
  }
});

test("both ways of counting give the same verdict", () => {
  const verdict = checkTiming(model, typical);
  const { skippedChecks, ...rest } = verdict;
  assert.deepEqual(rest, { outcome: "pass", ok: true, frameRateHz: 60, lineRateKhz: 67.5, findings: [] });
  assert.ok(Array.isArray(skippedChecks));
  assert.deepEqual(checkMode(model, cea), verdict);
  assert.deepEqual(errors(checkMode(model, { ...cea, interlaced: true })), ["interlaced"]);
});

test("checkMode gives the corrected mode for per-link numbers", () => {
  const verdict = checkMode(model, { ...cea, pixelClockMhz: 74.25, hActive: 960, hTotal: 1100 });
  assert.deepEqual(errors(verdict), ["per-link-numbers"]);
  assert.deepEqual(verdict.corrected, cea);
});

test("solveTiming meets a wish, or names the limits that collide", () => {
  assert.deepEqual(solveTiming(model, {}), typical);
  assert.deepEqual(solveTiming(model, { frameRateHz: 60, pixelClockMhz: 148.5 }), typical);
  assert.deepEqual(solveTiming(model, { frameRateHz: 50 }), { ...typical, clockMhz: 61.875 });
  assert.equal(solveTiming(model, { frameRateHz: 60, maxPixelClockMhz: 145, clockStepMhz: 10 }).clockMhz, 70);
  assert.throws(() => solveTiming("M280HKJ-L30", { frameRateHz: 50 }), /§4\.5.*57 to 61 Hz/);
});

test("a parent clock or a list of clocks limits what solveTiming may choose", () => {
  assert.deepEqual(solveTiming(model, { parentClockMhz: 297 }), typical);
  assert.deepEqual(solveTiming(model, { pixelClocksMhz: [74.25, 148.5] }), typical);
  const choices = clockChoices(model, { parentClockMhz: 594, frameRateHz: 60 });
  assert.deepEqual(choices, [{ pixelClockMhz: 148.5, divider: 4, frameRateHz: 60, timing: typical }]);
  assert.throws(() => solveTiming(model, { pixelClocksMhz: [] }), /1 to 1000 clocks/);
});

test("an unusable argument is named, and the next call works", () => {
  for (const [call, cause] of [
    [() => checkTiming("M999", typical), /no panel/],
    [() => checkTiming(model, null), /timing/],
    [() => checkTiming(model, { clockMhz: 74.25 }), /hTotal/],
    [() => checkTiming(model, { ...typical, clockMhz: NaN }), /clock/i],
    [() => checkTiming(model, { ...typical, clockMhz: "74.25" }), /clockMhz/],
    [() => checkTiming(model, { ...typical, hTotal: -1100 }), /hTotal/],
    [() => checkTiming(model, { ...typical, hTotal: 1100.5 }), /hTotal/],
    [() => checkTiming(model, { ...typical, vTotal: 2 ** 32 + 1125 }), /vTotal/],
    [() => checkTiming(model, { ...typical, vTotal: 1e9 }), /1,000,000/],
    [() => checkMode(model, typical), /pixelClockMhz/],
    [() => checkMode(model, { ...cea, vActive: 0 }), /active height/],
    [() => checkMode(model, { ...cea, interlace: true }), /Write interlaced/],
    [() => checkMode(model, { ...cea, porches: { hFront: "88" } }), /mode.porches.hFront must be a whole number/],
    [() => solveTiming(model, 60), /want/],
    [() => solveTiming(model, { frameRateHz: -60 }), /frame rate/],
    [() => solveTiming(model, { clockMhz: 70 }), /clockMhz.*pixelClockMhz/],
  ]) {
    assert.throws(call, (error) => error.constructor === Error && cause.test(error.message), String(call));
    assert.ok(checkTiming(model, typical).ok);
  }
  assert.ok(checkMode(model, { ...cea, interlaced: undefined, note: "the caller's own" }).ok);
});
