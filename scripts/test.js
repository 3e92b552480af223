// Runs the Rust and the Node tests, and ends with one count in which a skipped test is not a pass.
// usage: test.js CARGO'S PACKAGE SELECTION…
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createInterface } from "node:readline";

const total = { passed: 0, failed: 0, skipped: 0 };
/** Each skipped test with its reason. @type {string[]} */
const skips = [];

/**
 * @param {string} command
 * @param {string[]} args
 * @param {(line: string) => string | undefined} follow Gives the line to show, if any.
 */
async function run(command, args, follow) {
  const failedBefore = total.failed;
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, FORCE_COLOR: undefined } });
  createInterface(child.stdout).on("line", (line) => {
    const shown = follow(line);
    if (shown !== undefined) console.log(shown);
  });
  const [status] = await once(child, "close");
  // A compile error or a crash is not reported as a failed test, so it is counted here.
  if (status !== 0 && total.failed === failedBefore) total.failed++;
}

/** Rust's runner calls a test "ok" even if it printed SKIPPED and returned (see crates/test-support). */
function followRust() {
  /** @type {Map<string, string>} */
  const reasons = new Map();
  return (/** @type {string} */ line) => {
    const skip = line.match(/^SKIPPED (\S+): (.*)/);
    if (skip) reasons.set(skip[1], skip[2]);
    if (skip || !line) return undefined;
    const name = line.match(/^test (\S+) \.\.\. ok$/)?.[1];
    if (name && reasons.has(name)) return `test ${name} ... skipped: ${reasons.get(name)}`;
    return line.replace(/(?<=^test result: \w+\. )(\d+) passed; (\d+) failed; (\d+) ignored/, (_, ok, failed, ignored) => {
      const [passed, skipped] = [ok - reasons.size, Number(ignored) + reasons.size];
      for (const [test, reason] of reasons) skips.push(`${test}: ${reason}`);
      reasons.clear();
      total.passed += passed;
      total.failed += Number(failed);
      total.skipped += skipped;
      return `${passed} passed; ${failed} failed; ${skipped} ignored`;
    });
  };
}

/** @param {string} line */
function followNode(line) {
  const [, kind, count] = line.match(/^ℹ (pass|fail|cancelled|skipped) (\d+)$/) ?? [];
  if (kind) total[kind === "pass" ? "passed" : kind === "skipped" ? "skipped" : "failed"] += Number(count);
  const skip = line.match(/^\s*﹣ (.*?)(?: \([\d.]+ms\))? # (.*)/);
  if (skip) skips.push(`${skip[1]}: ${skip[2]}`);
  return line;
}

await run("cargo", ["test", ...process.argv.slice(2), "--no-fail-fast", "--", "--test-threads=2"], followRust());

const everyFile = readdirSync("tests", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".test.js"));
// `./dev` sets CHROMIUM to the browser that it found, and leaves it empty if there is none.
const unrunnable = everyFile.filter((path) => path.startsWith("browser/") && process.env.CHROMIUM === "");
skips.push(...unrunnable.map((path) => `tests/${path}: chromium is not installed`));
total.skipped += unrunnable.length;
const files = everyFile.filter((path) => !unrunnable.includes(path)).map((path) => `tests/${path}`);
await run(process.execPath, ["--test", "--test-reporter=spec", "--test-concurrency=2", ...files.sort()], followNode);

for (const skip of skips) console.log(`Skipped ${skip}`);
console.log(`Total: ${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 ? 1 : 0;
