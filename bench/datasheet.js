// Times `readDatasheet` against `pdftotext -layout` on the PDFs in PANELSHEET_PDFS.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { api, lacks } from "../tests/support/index.js";

const RUN_COUNT = 3;
const directory = process.env.PANELSHEET_PDFS;
const skipReason = directory ? lacks("pdftotext") : "PANELSHEET_PDFS is not set";

/**
 * Returns the median duration in ms.
 * @param {() => unknown} run
 */
async function measureMedian(run) {
  const durations = [];
  for (let index = 0; index < RUN_COUNT; index++) {
    const start = performance.now();
    await run();
    durations.push(performance.now() - start);
  }
  return Math.round(durations.sort((a, b) => a - b)[RUN_COUNT >> 1]);
}

/** @param {string} pdfDirectory */
async function compareReaders(pdfDirectory) {
  const { readDatasheet } = await api();
  const rows = [];
  for (const name of readdirSync(pdfDirectory).filter((file) => /\.pdf$/i.test(file))) {
    const path = join(pdfDirectory, name);
    const readerMs = await measureMedian(() => readDatasheet(readFileSync(path)));
    const baselineMs = await measureMedian(() => execFileSync("pdftotext", ["-layout", path, "-"], { stdio: "ignore" }));
    rows.push({ file: name.slice(0, 40), readerMs, baselineMs });
  }
  console.table(rows);
  const readerMs = rows.reduce((sum, row) => sum + row.readerMs, 0);
  const baselineMs = rows.reduce((sum, row) => sum + row.baselineMs, 0);
  console.log(`readDatasheet: ${readerMs} ms. pdftotext -layout: ${baselineMs} ms. Ratio: ${(readerMs / baselineMs).toFixed(2)}; the target is at most 2.`);
}

if (directory && !skipReason) await compareReaders(directory);
else console.log(`Skipped the datasheet benchmark: ${skipReason}.`);
