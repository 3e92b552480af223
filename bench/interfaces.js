// Times each feature through the API, the command line and the page, at its usual size and at ten times that.
// usage: node bench/interfaces.js [PATTERN], where PATTERN selects features by name
import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { closeAll, loaded, newPage, root, scratch, siteUrl } from "../tests/support/index.js";
import { FEATURES } from "./interfaces/features.js";
import { startCpuTimer } from "./support/cpu-time.js";

const CLI = join(root, "cli/panelsheet.js");
const EXIT_UNUSABLE = 2;
const PAGE_TIMEOUT_MS = 40_000;
const START_UP_RUNS = 9;
const START_UP_TARGET = 2.5;
const scratchDirectory = scratch();

/**
 * @typedef {import("./interfaces/features.js").Feature} Feature
 * @typedef {{ content: string | Uint8Array, path: string, directory: string, scale: number }} Input
 */

/** @param {string[]} cells */
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @param {number} ms */
const formatMs = (ms) => ms.toFixed(ms < 10 ? 1 : 0);

/**
 * Returns the CPU time of a Node process in ms, for all of its threads.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
function measureProcess(args, options) {
  const script = `TIMEFORMAT="%3U %3S"; time "$@" >/dev/null`;
  const { status, stderr } = spawnSync("bash", ["-c", script, "bash", process.execPath, ...args], { ...options, encoding: "utf8" });
  if (status === null || status === EXIT_UNUSABLE || status > 3) throw new Error(`Exit status ${status}: ${stderr}`);
  const [user, system] = stderr.trim().split("\n").at(-1).replaceAll(",", ".").split(" ");
  return (Number(user) + Number(system)) * 1000;
}

/**
 * Each returns a duration in ms: CPU time for the API and the command line, and elapsed time for the page.
 * @type {Record<"api" | "cli" | "page", (feature: Feature, input: Input) => Promise<number>>}
 */
const MEASURERS = {
  async api({ api }, { content, scale }) {
    // This excludes compilation, which the other two interfaces include.
    if (scale === 1) await api(content, scale);
    const getElapsedMs = startCpuTimer();
    await api(content, scale);
    return getElapsedMs();
  },
  async cli({ cli }, { path, directory, scale }) {
    return measureProcess([CLI, ...cli(path, scale, directory)], { cwd: directory });
  },
  async page({ page: { route, result }, fileName }, { path }) {
    const page = await newPage();
    try {
      page.setDefaultTimeout(PAGE_TIMEOUT_MS);
      let start = performance.now();
      await page.goto((await siteUrl()) + route);
      await loaded(page);
      if (fileName) {
        await page.waitForFunction(() => !document.querySelector(".status progress"));
        start = performance.now();
        await page.locator("#main input[type=file]").first().setInputFiles(path);
      }
      await page.locator(result).first().waitFor({ state: "attached" });
      await page.waitForFunction(() => !document.querySelector(".status progress"));
      return performance.now() - start;
    } finally {
      await page.close();
    }
  },
};

/**
 * @param {Feature} feature
 * @param {number} scale
 * @returns {Input}
 */
function writeInput({ fileName, createInput }, scale) {
  const directory = mkdtempSync(join(scratchDirectory, "input-"));
  const [content, path] = [createInput?.(scale) ?? "", join(directory, fileName ?? "input")];
  writeFileSync(path, content);
  return { content, path, directory, scale };
}

/**
 * @param {Feature} feature
 * @param {keyof typeof MEASURERS} interfaceName
 * @param {Input[]} inputs
 */
async function measureCell(feature, interfaceName, inputs) {
  if (!feature[interfaceName]) return "";
  const durations = [];
  try {
    for (const input of inputs) durations.push(await MEASURERS[interfaceName](feature, input));
  } catch (error) {
    console.error(`${feature.name}, ${interfaceName}: ${error.message}`);
    process.exitCode = 1;
    return "**failed**";
  }
  const ratio = durations.length > 1 ? ` (${(durations[1] / durations[0]).toFixed(1)}×)` : "";
  return durations.map(formatMs).join(", ") + ratio;
}

function reportStartUp() {
  // With this variable, every Node process first parses a certificate file, which would hide our share.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const calls = [["-e", ""], [CLI, "timing", "M215HGE-L31"], [CLI, "label", "CML5E31A6CTN3NP246J0127"]];
  const rounds = Array.from({ length: START_UP_RUNS }, () => calls.map((args) => measureProcess(args, { env })));
  const [emptyMs, ...commandsMs] = calls.map((_, index) => Math.min(...rounds.map((round) => round[index])));
  for (const [index, ms] of commandsMs.entries()) {
    const ratio = ms / emptyMs;
    const verdict = `at most ${START_UP_TARGET}×: ${ratio <= START_UP_TARGET ? "met" : "**missed**"}`;
    console.log(`\`panelsheet ${calls[index + 1].slice(1).join(" ")}\`: ${formatMs(ms)} ms, ${ratio.toFixed(1)}× an empty Node process; ${verdict}.\n`);
  }
}

const namePattern = new RegExp(process.argv[2] ?? "", "i");
reportStartUp();
printRow("Feature", "Usual size", "API, ms", "Command line, ms", "Page, ms");
printRow("---", "---", "---", "---", "---");
try {
  for (const feature of FEATURES.filter(({ name }) => namePattern.test(name))) {
    const inputs = (feature.usualSize ? [1, 10] : [1]).map((scale) => writeInput(feature, scale));
    const cells = [];
    for (const interfaceName of Object.keys(MEASURERS)) cells.push(await measureCell(feature, interfaceName, inputs));
    printRow(feature.name, feature.usualSize ?? "fixed", ...cells);
  }
  console.log("\nA cell holds the usual size, ten times that size, and their ratio. Page times are elapsed; the others are CPU time.");
} finally {
  await closeAll();
}
