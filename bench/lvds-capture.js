// Reading captures of 1920 × 1080, as a Markdown table. docs/performance.md gives the method.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { closeSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { api, closeAll, newPage, scratch, siteUrl } from "../tests/support/index.js";
import { FULL_HD, noise, referenceEncode } from "../tests/support/reference-encoder.js";
import { hierarchyDump } from "./lvds/hierarchy.js";
import { watchMemories, watchWorkers, workerBytes } from "./lvds/memory.js";
import { measureCpuMs } from "./support/cpu-time.js";

const MODEL = "M215HGE-L31";
const RUNS = 3;
const MB = 2 ** 20;
const LARGE_BYTES = 4096 * MB;
const folder = scratch();

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
const met = (isMet) => (isMet ? "met" : "**missed**");
const memoryRow = (label, bytes) => row(label, `${Math.round(bytes / MB)} MB`, "", "", `under 300 MB: ${met(bytes < 300 * MB)}`);

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The CPU time of `vcd2fst` on `path`, in milliseconds. Node does not report a child's, so the shell does. */
function measureVcd2fstMs(path) {
  const script = 'TIMEFORMAT="%3U %3S"; { time vcd2fst "$0" "$1" >/dev/null 2>&1; } 2>&1';
  const output = execFileSync("bash", ["-c", script, path, join(folder, "out.fst")], { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });
  const [user, system] = output.split(" ").map(Number);
  return (user + system) * 1000;
}

/** Two lines of pins, alone and with every lane declared again in `scopeCount` scopes. */
function measureAliases(lanes, scopeCount) {
  const text = new TextDecoder().decode(exportLanes(MODEL, lanes, "vcd", { firstLine: 0, lineCount: 2 }));
  const declarations = text.match(/^\$var .*$/gm).join("\n");
  const scopes = Array.from({ length: scopeCount }, (_, index) => `$scope module unit${index} $end\n${declarations}\n$upscope $end\n`);
  const files = [text, text.replace("$upscope", () => `${scopes.join("")}$upscope`)].map((dump) => Buffer.from(dump));
  assert.deepEqual(decodeCapture(files[1]), decodeCapture(files[0]));
  const time = measureCpuMs(() => decodeCapture(files[1]), 1);
  row(`\`decodeCapture\` on lanes that are declared again in ${scopeCount} scopes`, seconds(time), "", "", "");
}

function writePieces(path, { size, read }) {
  const descriptor = openSync(path, "w");
  for (let offset = 0, piece; offset < size; offset += piece.length) writeFileSync(descriptor, (piece = read(offset, size - offset)));
  closeSync(descriptor);
}

/** Both programs read the file from disk. `rgba` is what its lines must show. */
function againstVcd2fst(label, path, rgba, target) {
  const [descriptor, { size }] = [openSync(path, "r"), statSync(path)];
  const buffer = new Uint8Array(4 * MB);
  const read = (offset, length) => buffer.subarray(0, readSync(descriptor, buffer, 0, Math.min(length, buffer.length), offset));
  const best = (measure) => Math.min(...Array.from({ length: RUNS }, measure));
  let decoded;
  const ours = measureCpuMs(() => (decoded = decodeCapture({ size, read })), RUNS);
  closeSync(descriptor);
  assert.equal(Buffer.compare(decoded.rgba, rgba.subarray(0, decoded.rgba.length)), 0);
  const theirs = best(() => measureVcd2fstMs(path));
  const ratio = theirs / ours;
  row(`\`decodeCapture\` on ${label} (${Math.round(size / MB)} MB), against \`vcd2fst\``, seconds(ours), seconds(theirs), `${ratio.toFixed(1)}× as fast`, `at least ${target}×: ${met(ratio >= target)}`);
}

/** A file of 4 GB that needs no disk: a frame of pins, with one piece of another signal's changes many times over. */
async function inThePage(path) {
  const page = await newPage();
  page.setDefaultTimeout(600_000);
  await watchWorkers(page);
  await page.goto(`${await siteUrl()}#/${MODEL}/lvds?view=decode`);
  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", '<input type="file" id="frame">'));
  await page.locator("#frame").setInputFiles(path);
  await page.getByLabel("Choose a capture").evaluate(async (input, size) => {
    const [frame] = document.querySelector("#frame").files;
    const filler = new Blob([`b${"10".repeat(16)} other\n`.repeat(100_000)]);
    const count = Math.ceil((size - frame.size) / filler.size);
    const parts = ["$var reg 32 other counter $end\n"];
    for (let index = 1, start = 0; index <= count; index++) {
      const near = Math.floor((frame.size * index) / count);
      const end = near + (await frame.slice(near, near + 100).text()).indexOf("\n") + 1;
      parts.push(frame.slice(start, end), filler);
      start = end;
    }
    const data = new DataTransfer();
    data.items.add(new File(parts, "large.vcd"));
    input.files = data.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }, LARGE_BYTES);
  const start = performance.now();
  await page.getByText("1920 × 1080", { exact: true }).waitFor();
  row("A 4 GB dump to its picture, in the page", seconds(performance.now() - start), "", "", "");
  await page.getByText("Pixels not checked").waitFor();
  memoryRow("wasm memory of all the page's workers meanwhile", await workerBytes(page));
}

watchMemories();
const { checkCapture, decodeCapture, exportLanes } = await api();
row("Measure", "panelsheet", "The other", "Ratio", "Target");
row("---", "---", "---", "---", "---");
try {
  // Memory comes first, because it never shrinks.
  const stripes = Buffer.concat(Array(1080).fill(noise(1920, 1)));
  const expected = PNG.sync.write({ width: 1920, height: 1080, data: stripes });
  const stripeLanes = referenceEncode(stripes, FULL_HD);
  let result;
  const time = timed(() => (result = checkCapture(MODEL, hierarchyDump(stripeLanes, LARGE_BYTES), { expected })));
  assert.ok(result.ok && result.comparison.comparedPixels > 2 * 1920 * 1080, JSON.stringify(result));
  row("`checkCapture` on 4 GB of a whole design, made meanwhile", seconds(time), "", "", "");
  memoryRow("wasm memory meanwhile", globalThis.wasmBytes());

  const [design, pins] = [join(folder, "design.vcd"), join(folder, "pins.vcd")];
  writePieces(design, hierarchyDump(stripeLanes, 256 * MB));
  againstVcd2fst("a whole design", design, stripes, 3);
  const rgba = noise(1920, 1080);
  writeFileSync(pins, exportLanes(MODEL, referenceEncode(rgba, FULL_HD), "vcd", { firstLine: 0, lineCount: FULL_HD.vTotal }));
  againstVcd2fst("a frame of pins", pins, rgba, 5);
  measureAliases(stripeLanes, 2700);
  await inThePage(pins);
} finally {
  await closeAll();
}
