// Reads, shrinks and compresses the wasm modules.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { hashOf } from "../cli/site/names.js";

const CACHE = join(process.env.CARGO_TARGET_DIR || "target", "wasm-opt");
const FEATURES = ["bulk-memory", "nontrapping-float-to-int", "simd", "reference-types", "multivalue", "sign-ext"];
const run = promisify(execFile);

/**
 * @param {string} stage Trunk's output.
 * @param {string} name
 */
export function readModule(stage, name) {
  return readFileSync(join(stage, `js/wasm/${name}_bg.wasm`));
}

/**
 * Runs a slow step only once for each input.
 * @param {Uint8Array} input
 * @param {string} ending The cached file's ending, which differs for each kind of step.
 * @param {(from: string, to: string) => Promise<unknown>} step
 */
async function cached(input, ending, step) {
  const path = `${CACHE}/${hashOf(input)}${ending}`;
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${path}.in`, input);
    await step(`${path}.in`, `${path}.part`);
    renameSync(`${path}.part`, path);
    rmSync(`${path}.in`);
  }
  return readFileSync(path);
}

/**
 * @param {Uint8Array} wasm
 * @param {string} level
 */
export function shrinkWasm(wasm, level) {
  // Only packaging calls `describeApi`. Without the export, the code behind it is dropped.
  // Sorting by name puts the instances of a generic function side by side, within gzip's window.
  const passes = ["--remove-exports=describeApi", level, "--reorder-functions-by-name", "--strip-debug", "--strip-producers"];
  const flags = [...passes, ...FEATURES.map((feature) => `--enable-${feature}`)];
  return cached(wasm, `-${hashOf(...flags)}.wasm`, (from, to) => run(process.execPath, ["node_modules/binaryen/bin/wasm-opt", from, ...flags, "-o", to]));
}

/**
 * Gives base64 of xz, which is a quarter smaller than gzip. Our unpacker knows only the CRC32 check.
 * @param {Uint8Array} wasm
 */
export async function xz(wasm) {
  const flags = ["--check=crc32", "--lzma2=preset=9e,dict=16MiB,lc=4,pb=0", "--threads=1", "--stdout"];
  const packed = await cached(wasm, ".xz", async (from, to) => {
    writeFileSync(to, (await run("xz", [...flags, from], { encoding: "buffer", maxBuffer: 1 << 28 })).stdout);
  });
  return packed.toString("base64");
}
