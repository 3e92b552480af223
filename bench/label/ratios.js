// Times the label functions of the API in CPU time, each beside a baseline from the same run.
// PANELSHEET_PHOTOS may list real photos, whose detail takes longer to scan than a generated surface.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CUSTOMER, photo, shipmentCsv } from "../../tests/support/barcodes.js";
import { api, dist, root, scratch } from "../../tests/support/index.js";
import { createNumberWorkbook } from "../../tests/support/workbooks.js";
import { measureCpuMs } from "../support/cpu-time.js";

const RUN_COUNT = 3;
const { readShipment, scanLabels } = await api();
const directory = scratch();

/**
 * @param {string} name
 * @param {number} cpuMs
 * @param {string} baselineName
 * @param {number} baselineMs
 * @param {number} [target] The largest acceptable ratio.
 */
function printRatio(name, cpuMs, baselineName, baselineMs, target) {
  const ratio = `${(cpuMs / baselineMs).toFixed(1)} × ${baselineName} (${baselineMs.toFixed(0)} ms)`;
  console.log(`${name.padEnd(46)} ${cpuMs.toFixed(0).padStart(5)} ms, ${ratio}${target ? `; the target is ${target} ×` : ""}`);
}

/**
 * Writes a JPEG without a code, and returns its path.
 * @param {number} width
 * @param {number} height
 */
function writePhoto(width, height) {
  const path = join(directory, `${width}.jpg`);
  writeFileSync(path, photo([], { width, height }));
  return path;
}

function measurePhoto() {
  const paths = [writePhoto(4000, 3000), ...(process.env.PANELSHEET_PHOTOS?.split(delimiter) ?? [])];
  for (const [index, path] of paths.entries()) {
    const run = spawnSync(process.env.PYTHON ?? "python3", [join(root, "bench/label/zxing_cpp.py"), "--time", path], { encoding: "utf8" });
    if (run.status !== 0) return console.log("Pillow and zxing-cpp: skipped. Install them with pip install zxing-cpp pillow.");
    const file = readFileSync(path);
    const name = `scanLabels, ${index === 0 ? "12 MP with no code, generated" : basename(path)}`;
    printRatio(name, measureCpuMs(() => scanLabels(file), RUN_COUNT), "Pillow and zxing-cpp", Number(run.stdout), 1.5);
  }
}

function measurePhotoMemory() {
  const script = `const { init, scanLabels } = await import(process.argv[1]);
    await init();
    scanLabels((await import("node:fs")).readFileSync(process.argv[2]));
    console.log(process.resourceUsage().maxRSS / 1024);`;
  const parameters = [pathToFileURL(join(dist, "api/index.js")).href, writePhoto(8000, 6000)];
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script, ...parameters], { encoding: "utf8" });
  assert.equal(run.status, 0, run.stderr);
  console.log(`${"scanLabels, 48 MP".padEnd(46)} ${Number(run.stdout).toFixed(0).padStart(5)} MB peak RSS of the process; the target is 600 MB`);
}

function measureLists() {
  for (const rowCount of [10_000, 100_000]) {
    const file = shipmentCsv(rowCount);
    const json = JSON.stringify(readShipment(file));
    const name = `readShipment, ${rowCount.toLocaleString("en")} rows`;
    printRatio(name, measureCpuMs(() => readShipment(file), RUN_COUNT), "JSON.parse", measureCpuMs(() => JSON.parse(json), RUN_COUNT), 4);
  }
}

function measureMismatches() {
  const [smallMs, largeMs] = [600, 6000].map((count) => {
    const row = Array.from({ length: count }, (_, index) => `M236HJK-L5B,${CUSTOMER.slice(0, -4)}${String(index).padStart(4, "0")}`).join(",");
    return measureCpuMs(() => readShipment(row), RUN_COUNT);
  });
  printRatio("readShipment, 6,000 model mismatches in a row", largeMs, "600 of them", smallMs);
}

function measureCellLimit() {
  const [small, oversized] = [100, 5001].map((rowCount) => createNumberWorkbook(rowCount, 1000));
  const smallMs = measureCpuMs(() => assert.throws(() => readShipment(small), /No label code/), 1);
  const refusalMs = measureCpuMs(() => assert.throws(() => readShipment(oversized), /5 million cells/), 1);
  printRatio("readShipment, refusing 5,001,000 cells", refusalMs, "reading 100,000", smallMs);
}

for (const measure of [measureLists, measureMismatches, measureCellLimit, measurePhoto, measurePhotoMemory]) measure();
