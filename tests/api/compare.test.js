import assert from "node:assert/strict";
import { test } from "node:test";
import { api } from "../support/index.js";

const { checkReplacement, checkTiming, panels } = await api();
const errors = ({ findings }) => findings.filter(({ severity }) => severity === "error").map(({ code }) => code);

test("a panel replaces itself", () => {
  assert.ok(panels().length >= 5);
  for (const { model } of panels()) {
    const result = checkReplacement(model, model);
    assert.deepEqual([result.answer, result.outcome, result.ok, errors(result)], ["yes", "pass", true, []]);
    assert.match(result.skippedChecks.join(), /Mounting holes/);
  }
});

test("the 12 V panel and a 5 V panel do not replace each other, though a timing suits both", () => {
  const pair = ["M215HGE-L31", "M280HKJ-L30"];
  for (const [fitted, candidate] of [pair, pair.toReversed()]) {
    const result = checkReplacement(fitted, candidate);
    assert.deepEqual([result.answer, result.outcome], ["no", "fail"]);
    assert.equal(errors(result)[0], "supply");
    assert.deepEqual(result.commonTiming, { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 });
    assert.ok(checkTiming(candidate, result.commonTiming).ok);
  }
});

test("another resolution leaves no common timing", () => {
  const result = checkReplacement("m200hjj-l20", "M200FGE-L23");
  assert.ok(errors(result).includes("resolution"));
  assert.equal(result.commonTiming, null);
});

test("a bad argument is refused by name, and the next call works", () => {
  for (const model of ["", "M215", "面板"]) {
    assert.throws(() => checkReplacement("M215HGE-L31", model), /There is no panel.*M280HKJ-L30/);
  }
  for (const model of [undefined, null, NaN, -1, {}]) {
    assert.throws(() => checkReplacement(model, "M215HGE-L31"), /must be a string/);
  }
  assert.equal(checkReplacement("M215HGE-L31", "M215HGE-L31").answer, "yes");
});
