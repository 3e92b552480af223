import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { api } from "../support/index.js";

const { addPanel, checkMode, chooseMode, draftPanel, exportTiming, readTiming } = await api();
const cases = JSON.parse(readFileSync(new URL("../cases/timing-imports.json", import.meta.url)));
const MODEL = "M215HGE-L31";
const CEA = { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 };
const counts = ({ hActive, hTotal, vActive, vTotal }) => [hActive, hTotal, vActive, vTotal];

test("readTiming reads every case, as a string and as UTF-16 bytes", () => {
  for (const { why, text, mode, clockWithinMhz = 0 } of cases) {
    const { modes } = readTiming(text);
    assert.deepEqual(modes.map(counts), [counts(mode)], why);
    assert.ok(Math.abs(modes[0].pixelClockMhz - mode.pixelClockMhz) <= clockWithinMhz, why);
    assert.deepEqual(readTiming(Buffer.from(`\ufeff${text}`, "utf16le")).modes, modes, why);
  }
});

test("an export reads back as a mode that checkMode accepts", () => {
  for (const format of ["edid", "dts", "modeline", "drm", "json", "fb_videomode", "fbset"]) {
    const file = exportTiming(MODEL, CEA, format);
    assert.ok(format === "edid" ? file instanceof Uint8Array : typeof file === "string", format);
    const { modes, findings } = readTiming(file);
    assert.deepEqual([modes.map(counts), modes[0].pixelClockMhz, findings], [[[1920, 2200, 1080, 1125]], 148.5, []], format);
    assert.equal(checkMode(MODEL, modes[0]).ok, true, format);
  }
  assert.match(exportTiming(MODEL, CEA, "verilog"), /H_TOTAL = 1100;/);
});

test("the native mode is marked, chosen and exported with its own porches", () => {
  const { modes } = readTiming(readFileSync(new URL("../cases/timing-files/native-mode.dts", import.meta.url)));
  assert.deepEqual([modes.map(({ preferred }) => preferred), chooseMode(MODEL, modes)], [[undefined, true], 1]);
  const [again] = readTiming(exportTiming(MODEL, modes[1], "modeline")).modes;
  assert.deepEqual([again.pixelClockMhz, again.porches], [144.75, modes[1].porches]);
});

test("a drafted panel loads, passes its own mode, and warns where it has no limits", () => {
  const source = 'Modeline "wxga" 71.1 1280 1328 1360 1440 800 803 809 823 -hsync -vsync';
  const { file, model, findings } = draftPanel(source, { model: "DRAFT-1", mapping: "jeida-18" });
  assert.deepEqual([model, addPanel(file).model, findings.map(({ code }) => code)], ["DRAFT-1", "DRAFT-1", ["assumed"]]);
  const [mode] = readTiming(source).modes;
  const codes = (pixelClockMhz) => checkMode(model, { ...mode, pixelClockMhz }).findings.map(({ code }) => code);
  assert.deepEqual([codes(71.1), codes(70)], [[], ["limits-unknown"]]);
  assert.match(exportTiming(model, mode, "dts"), /"jeida-18"[^]*hsync-active = <0>/);
});

test("bad arguments are refused by name, and the next call works", () => {
  const refusals = [
    [() => readTiming(""), /empty/],
    [() => readTiming(new Uint8Array()), /empty/],
    [() => readTiming(42), /string or a Uint8Array/],
    [() => readTiming("こんにちは"), /No timing found/],
    [() => readTiming(new Uint8Array(9 << 20)), /limit is 4/],
    [() => readTiming(exportTiming(MODEL, CEA, "edid").subarray(0, 100)), /stops after 100 bytes/],
    [() => draftPanel(cases[0].text, { links: 4 }), /4 links is not supported/],
    [() => draftPanel(cases[0].text, { pick: "acme,none" }), /no panel “acme,none”/],
    [() => draftPanel(cases[0].text, { name: "A" }), /no field “name”/],
    [() => chooseMode(MODEL, []), /at least one mode/],
    [() => exportTiming("M000", CEA, "dts"), /M215HGE-L31/],
    [() => exportTiming(MODEL, CEA, "pdf"), /edid/],
    [() => exportTiming(MODEL, CEA), /format must be a string/],
    [() => exportTiming(MODEL, null, "dts"), /timing/],
    [() => exportTiming(MODEL, { ...CEA, clockMhz: NaN }, "dts"), /clock/],
    [() => exportTiming(MODEL, { ...CEA, hTotal: -1 }, "dts"), /whole number/],
    [() => exportTiming(MODEL, { ...CEA, vTotal: 1e9 }, "verilog"), /1,000,000/],
    [() => exportTiming(MODEL, { ...CEA, clockMhz: 400 }, "edid"), /655350/],
  ];
  for (const [call, cause] of refusals) {
    assert.throws(call, (error) => !(error instanceof WebAssembly.RuntimeError) && cause.test(error.message), String(call));
  }
  assert.equal(readTiming(cases[0].text).modes.length, 1);
});

test("checkMode includes what readTiming found, also after a trip through JSON", () => {
  const { modes } = JSON.parse(JSON.stringify(readTiming(readFileSync(new URL("../cases/verdicts/native-unreadable.dts", import.meta.url)))));
  const { outcome, ok, findings, skippedChecks } = checkMode(MODEL, modes[chooseMode(MODEL, modes)]);
  assert.deepEqual([outcome, ok], ["inconclusive", false]);
  assert.deepEqual(findings.find(({ code }) => code === "unreadable-mode").location, { line: 8 });
  assert.match(skippedChecks[0], /Only the timing was checked/);
});
