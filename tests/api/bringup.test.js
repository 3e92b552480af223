import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { api, lacks, root, scratch } from "../support/index.js";

const { addPanel, buildChecklist, checkLinkBudget, decodeTouch, exportComparison, exportFirmwareHeader, exportTiming, exportWiring, listLinuxPanels, rankReplacements } = await api();
const TOUCH_MODEL = "M236HJK-L5B";
const TIMING = { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 };
const STRICT_FLAGS = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wconversion", "-Wshadow"];
const COMPILERS = [["gcc", "-std=c99", "-xc"], ["g++", "-std=c++11", "-xc++"]];
const directory = scratch();

/** Reads a length byte and that many bytes for each report, and prints each result as a JSON line. */
const PARSER_PROGRAM = String.raw`
#include "panel.h"
#include "panel.h"
#include <stdio.h>
int main(void) {
  uint8_t report[255];
  struct panel_touch_contact contacts[PANEL_TOUCH_MAX_CONTACTS];
  for (int length; (length = getchar()) != EOF;) {
    int count = panel_parse_touch_report(report, fread(report, 1, (size_t)length, stdin), contacts);
    printf("[%d", count);
    for (int i = 0; i < count; i++) printf(",{\"id\":%d,\"x\":%d,\"y\":%d}", contacts[i].id, contacts[i].x, contacts[i].y);
    puts("]");
  }
  return 0;
}
`;

function compileProgram([compiler, ...flags], header, source) {
  writeFileSync(join(directory, "panel.h"), header);
  writeFileSync(join(directory, "main.c"), source);
  execFileSync(compiler, [...flags, ...STRICT_FLAGS, "main.c", "-o", "main"], { cwd: directory });
  return join(directory, "main");
}

/** Returns reports that are built from the datasheet's table. Five in eight have one fault. */
function generateReports(reportCount) {
  let state = 29;
  const nextInteger = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
  return Array.from({ length: reportCount }, (_, index) => {
    const bytes = Uint8Array.from({ length: index % 3 === 0 ? 35 : 40 }, () => nextInteger(256));
    const ids = nextInteger(1024);
    bytes.set([0x62, ids & 0xff, ((ids >> 8) << 4) | ids.toString(2).replaceAll("0", "").length]);
    const fault = index % 8;
    if (fault === 3) bytes[0] ^= 0x80;
    if (fault === 4) bytes[2] ^= 1 + nextInteger(15);
    if (fault === 5) bytes[2] |= 0x40 << nextInteger(2);
    bytes[34] = bytes.subarray(0, 34).reduce((sum, byte) => sum + byte);
    if (fault === 6) bytes[3 + nextInteger(32)] ^= 1 + nextInteger(255);
    return fault === 7 ? bytes.subarray(0, 1 + nextInteger(34)) : bytes;
  });
}

/** Returns the contacts that `decodeTouch` finds, or null if it finds the report invalid. */
function decodeContacts(report) {
  const bytes = [...report].map((byte) => `0x${byte.toString(16).padStart(2, "0")}`).join(" ");
  const { packets, findings } = decodeTouch(`read to 0x10 ack data: ${bytes}\n`, TOUCH_MODEL);
  const isValid = packets.length === 1 && packets[0].checksumOk && !findings.some(({ code }) => ["finger-count", "fixed-bits"].includes(code));
  return isValid ? packets[0].contacts : null;
}

test("the header's parser agrees with decodeTouch, as C and as C++", { skip: lacks("gcc", "g++") }, () => {
  const reports = generateReports(400);
  const expected = reports.map(decodeContacts);
  assert.equal(expected.filter(Boolean).length, 150);
  const input = Buffer.concat(reports.flatMap((report) => [Uint8Array.of(report.length), report]));
  for (const compiler of COMPILERS) {
    const program = compileProgram(compiler, exportFirmwareHeader(TOUCH_MODEL, TIMING), PARSER_PROGRAM);
    const results = execFileSync(program, { input, encoding: "utf8" }).trim().split("\n").map((line) => JSON.parse(line));
    assert.deepEqual(results.map(([count, ...contacts]) => (count < 0 ? null : contacts)), expected);
  }
});

test("text in a panel file cannot end a comment of the header", { skip: lacks("gcc", "g++") }, () => {
  const file = readFileSync(join(root, "tests/fixtures/short-panel.toml"), "utf8");
  const { model } = addPanel(`${file}\n[assumed]\n"lvds.links" = 'a */ b /* c ??/'\n`);
  for (const compiler of COMPILERS) {
    const program = compileProgram(compiler, exportFirmwareHeader(model), '#include "panel.h"\nint main(void) { return PANEL_PIXEL_CLOCK_HZ != 71100000; }\n');
    assert.equal(spawnSync(program).status, 0);
  }
});

test("the Zephyr node compiles", { skip: lacks("dtc") }, () => {
  const { status, stderr, stdout } = spawnSync("dtc", ["-I", "dts", "-O", "dts"], { input: exportTiming(TOUCH_MODEL, TIMING, "zephyr"), encoding: "utf8" });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /display-timings \{\s+compatible = "zephyr,panel-timing"/);
});

test("the link budget refuses a misspelt or missing field", () => {
  assert.throws(() => checkLinkBudget(TOUCH_MODEL, { clockMhz: 74.25, cableSkew: 500 }), /cableSkew/);
  assert.throws(() => checkLinkBudget(TOUCH_MODEL, { cableSkewPs: 5 }), /clockMhz/);
});

test("the commands print what the API returns", () => {
  const runCommand = (line) => spawnSync(process.execPath, [join(root, "cli/panelsheet.js"), ...line.split(" ")], { encoding: "utf8" });
  const slowTiming = { ...TIMING, clockMhz: 61.875 };
  assert.equal(runCommand(`export ${TOUCH_MODEL} firmware-header --frame-rate 50`).stdout, exportFirmwareHeader(TOUCH_MODEL, slowTiming));
  assert.equal(runCommand(`export ${TOUCH_MODEL} wiring`).stdout, exportWiring(TOUCH_MODEL));
  assert.ok(runCommand(`export ${TOUCH_MODEL} checklist`).stdout.includes(`DANGER: ${buildChecklist(TOUCH_MODEL).dangers[0]}`));
  assert.equal(runCommand("compare M215HGE-L31 M200HJJ-L20 -o -").stdout, exportComparison("M215HGE-L31", "M200HJJ-L20"));
  assert.deepEqual(JSON.parse(runCommand("compare M215HGE-L31 --json").stdout), rankReplacements("M215HGE-L31").filter(({ model }) => model !== "SHORT-101"));
  const budget = runCommand(`budget ${TOUCH_MODEL} --transmitter-skew 200 --cable-skew 100`);
  assert.equal(budget.status, 1);
  assert.match(budget.stdout, /skew margin is -30\.6 ps/);
  assert.equal(runCommand(`export ${TOUCH_MODEL} schematic`).status, 2);
});

test("Linux's panels rank after every checked panel, and one that cannot fit the housing is refused", () => {
  const ranking = rankReplacements("M215HGE-L31");
  const fromLinux = ranking.filter(({ linuxVersion }) => linuxVersion === "6.12");
  assert.deepEqual(fromLinux.map(({ model }) => model).sort(), listLinuxPanels().map(({ model }) => model).sort());
  assert.deepEqual(ranking.map(({ unchecked }) => unchecked.length === 0), ranking.map((_, index) => index < 4));
  // The only other 21.5-inch panel of 1920 × 1080.
  assert.equal(fromLinux[0].model, "T215HVN01");
  // A 32-inch panel, whose outline Linux does not give.
  assert.ok(fromLinux.find(({ model }) => model === "P320HVN03").changes.includes("enclosure"));
  assert.ok(rankReplacements("innolux,g121x1-l03").every(({ model }) => model !== "G121X1-L03"));
});
