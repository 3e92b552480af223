// The encoder on a 1920 × 1080 frame, as a Markdown table. docs/performance.md gives the method.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { api, closeAll, host, newPage, root, scratch, siteUrl } from "../tests/support/index.js";
import { watchMemories, watchWorkers, workerBytes } from "./lvds/memory.js";
import { measureCpuMs } from "./support/cpu-time.js";

const MODEL = "M215HGE-L31";
const RUNS = 30;
const folder = scratch();

const convert = (args) => execFileSync("convert", args.split(" "), { cwd: folder, maxBuffer: 1 << 26 });
// Smooth shapes with grain, which compress as a photo does.
convert("-seed 1 -size 480x270 plasma:fractal -resize 1920x1080! -attenuate 0.12 +noise Gaussian -depth 8 png24:photo.png");
convert("photo.png -sample 8000x6000! -quality 90 large.jpg");
convert("photo.png -resize 4000x3000! -sampling-factor 2x2 -quality 90 camera.jpg");
const photo = join(folder, "photo.png");
const rgba = convert("photo.png rgba:-");

const ms = (time) => `${time.toFixed(time < 10 ? 2 : 1)} ms`;
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function atLeast(label, time, other, target) {
  const ratio = other / time;
  const verdict = target ? `at least ${target}×: ${ratio >= target ? "met" : "**missed**"}` : "";
  row(label, ms(time), ms(other), `${ratio.toFixed(1)}× as fast`, verdict);
}

function atMost(label, time, other, target) {
  const ratio = time / other;
  row(label, ms(time), ms(other), `${ratio.toFixed(1)}× as long`, `at most ${target}×: ${ratio <= target ? "met" : "**missed**"}`);
}

function watchLongTasks() {
  window.longTasks = [];
  new PerformanceObserver((list) => window.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
}

async function kernels() {
  const [profile, target] = ["worker", "wasm32-unknown-unknown"];
  execFileSync("cargo", ["build", "--quiet", "-p", "panelsheet-kernel-bench", "--profile", profile, "--target", target], { cwd: root, stdio: ["ignore", 2, 2] });
  copyFileSync(resolve(root, process.env.CARGO_TARGET_DIR ?? "target", target, profile, "panelsheet_kernel_bench.wasm"), join(folder, "kernels.wasm"));
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
  // Only an isolated page has a timer finer than 0.1 ms.
  const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
  const page = await newPage();
  await page.goto(await host(folder, { headers }));
  const [simd, scalar, copy] = await page.evaluate(async (runs) => {
    const module = await WebAssembly.compileStreaming(fetch("kernels.wasm"));
    // A dependency links wasm-bindgen, whose imports the kernels never call.
    const imports = {};
    for (const { module: namespace, name } of WebAssembly.Module.imports(module)) (imports[namespace] ??= {})[name] = () => 0;
    const instance = await WebAssembly.instantiate(module, { ...imports, bench: { now: () => performance.now() } });
    const rounds = Array.from({ length: runs }, () => [0, 1, 2].map((work) => instance.exports.time(work, 4)));
    return [0, 1, 2].map((work) => Math.min(...rounds.map((times) => times[work])));
  }, RUNS);
  atMost("SIMD kernel, against a copy of its output", simd, copy, 6);
  atLeast("SIMD kernel, against its scalar twin", simd, scalar, 4);
  const version = page.context().browser().version();
  await page.close();
  return version;
}

/**
 * Returns the time in ms to copy `rgba` into a wasm memory, and arrays of the sizes of `lanes` out of it.
 * @param {Uint8Array[]} lanes
 */
function measureCopies(lanes) {
  const heap = new Uint8Array(new WebAssembly.Memory({ initial: 512 }).buffer).fill(1);
  return measureCpuMs(() => {
    heap.set(rgba);
    return lanes.map(({ length }, index) => heap.subarray(rgba.length + index * length).slice(0, length));
  }, RUNS);
}

async function publicApi() {
  const { decodeLanes, encodeImage, encodePixels, exportLanes } = await api();
  const png = readFileSync(photo);
  const jpegPath = join(folder, "camera.jpg");
  const { lanes, manifest } = encodeImage(MODEL, png);
  const { packbits, shifts, jpegMs } = JSON.parse(execFileSync("/usr/bin/python3", [join(root, "bench/lvds/baseline.py"), photo, jpegPath, `${RUNS / 3}`]));
  const checksums = Object.fromEntries(manifest.files.map(({ lane, crc32 }) => [lane, crc32]));
  assert.deepEqual([packbits.checksums, shifts.checksums], [checksums, checksums]);

  const pixels = measureCpuMs(() => encodePixels(MODEL, rgba), RUNS);
  const image = measureCpuMs(() => encodeImage(MODEL, png), RUNS);
  atLeast("`encodePixels`, against numpy with `packbits`", pixels, packbits.pixels, 5);
  atLeast("`encodePixels`, against numpy with 64-bit shifts", pixels, shifts.pixels);
  atLeast("`encodeImage`, against Pillow + numpy with `packbits`", image, packbits.image, 2.5);
  atLeast("`encodeImage`, against Pillow + numpy with 64-bit shifts", image, shifts.image, 6);
  atMost("`decodeLanes`, against `encodePixels`", measureCpuMs(() => decodeLanes(MODEL, lanes), RUNS), pixels, 3);

  const jpeg = readFileSync(jpegPath);
  atLeast("`encodeImage` of a 12-megapixel JPEG, against Pillow's decode and resize", measureCpuMs(() => encodeImage(MODEL, jpeg), RUNS / 3), jpegMs, 2);
  atMost("`encodePixels`, against copying its input and output", pixels, measureCopies(Object.values(lanes)), 1.4);
  const exportVcd = () => exportLanes(MODEL, lanes, "vcd", { lineCount: manifest.timing.vTotal });
  const vcd = exportVcd();
  atMost("A whole frame as VCD, against copying its output", measureCpuMs(exportVcd, 5), measureCpuMs(() => vcd.slice(), 5), 2.5);
}

async function memory() {
  const { encodeImage } = await api();
  const png = readFileSync(photo);
  const sizes = [];
  while (sizes.length < 101) {
    encodeImage(MODEL, png);
    sizes.push(globalThis.wasmBytes());
  }
  const flat = sizes[100] === sizes[0] ? "met" : "**missed**";
  row("wasm memory after 100 more encodes, against the first", megabytes(sizes[100]), megabytes(sizes[0]), "", `flat: ${flat}`);
  encodeImage(MODEL, readFileSync(join(folder, "large.jpg")));
  const peak = globalThis.wasmBytes();
  row("wasm memory for a 48-megapixel JPEG", megabytes(peak), "", "", `within 1 GB: ${peak <= 2 ** 30 ? "met" : "**missed**"}`);
}

async function inThePage() {
  const page = await newPage();
  await page.addInitScript(watchLongTasks);
  await watchWorkers(page);
  await page.goto(`${await siteUrl()}#/${MODEL}/lvds`);
  const button = page.getByRole("button", { name: "Download bitstreams" });
  const download = async () => {
    const [started] = await Promise.all([page.waitForEvent("download"), button.click()]);
    await started.path();
  };
  const settle = async () => {
    await page.waitForTimeout(500);
    await page.waitForFunction(() => !document.querySelector("progress"));
  };
  await download();
  await settle();
  await page.evaluate(() => (window.longTasks.length = 0));
  const times = [];
  while (times.length < 5) {
    const start = performance.now();
    await page.locator("input[type=file]").first().setInputFiles(photo);
    await download();
    times.push(performance.now() - start);
    await settle();
  }
  const longest = await page.evaluate(() => Math.max(0, ...window.longTasks));
  row("Upload to finished download, in the page", ms(Math.min(...times)), "", "", "");
  row("Longest main-thread task meanwhile", longest ? ms(longest) : "under 50 ms", "", "", `at most 50 ms: ${longest > 50 ? "**missed**" : "met"}`);
  row("Peak wasm memory of the page's workers", megabytes(await workerBytes(page)), "", "", "");
}

row("Measure", "panelsheet", "The other", "Ratio", "Target");
row("---", "---", "---", "---", "---");
try {
  watchMemories();
  const chromium = await kernels();
  await memory();
  await publicApi();
  await inThePage();
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
  console.log(`\n${machine}; Chromium ${chromium}; Node ${process.versions.node}. The PNG is ${megabytes(statSync(photo).size)}.`);
} finally {
  await closeAll();
}
