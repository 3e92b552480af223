import { readWhole } from "../files.js";
import { loadApi } from "../library.js";
import { FORCE_OPTION } from "../output-file.js";
import { aboutFile, modelOf } from "../panel.js";
import { gravestFirst, rounded } from "../report.js";

/** @typedef {Awaited<ReturnType<typeof loadApi>>} Api */

/** The options that `selectTiming` reads. */
export const TIMING_OPTIONS = {
  mode: { value: "N", number: true, help: "Which of the file's modes to check, counted from 1" },
  "frame-rate": { value: "HZ", number: true, help: "With no file: the frame rate to reach" },
  "pixel-clock": { value: "MHZ", number: true, repeats: true, help: "With no file: a pixel clock that the source can make. Repeat it for each clock" },
  "parent-clock": { value: "MHZ", number: true, help: "With no file: the clock that the source divides by a whole number" },
  "clock-step": { value: "MHZ", number: true, help: "With no file: the source makes only multiples of this clock" },
  "max-pixel-clock": { value: "MHZ", number: true, help: "With no file: the highest pixel clock that the source can make" },
};

export const summary = "Checks the timing in a modeline, device tree, log or EDID. With no file, finds a timing that is within spec.";
export const inputs = "PANEL [FILE]";
export const example = "M215HGE-L31 --frame-rate 50 --export dts";
export const options = {
  export: { value: "FORMAT", help: "Print the timing as dts, drm, modeline, fb_videomode, fbset, zephyr, edid, verilog or json" },
  board: { value: "TRANSMITTER", help: "Print an overlay for imx6-ldb, imx8mp-ldb, sn65dsi84 or lvds-encoder. For imx8mp-ldb, --parent-clock is the video PLL" },
  output: { short: "o", value: "FILE", help: "Save the export in a file" },
  force: FORCE_OPTION,
  ...TIMING_OPTIONS,
};

const OUTCOME_TEXTS = { pass: "Within spec", inconclusive: "Inconclusive", fail: "Out of spec" };

/** @param {{ outcome: keyof typeof OUTCOME_TEXTS, frameRateHz: number }} verdict */
function verdictText({ outcome, frameRateHz }) {
  return `${rounded(frameRateHz)} Hz. ${OUTCOME_TEXTS[outcome]}.`;
}

/**
 * @param {Api} api
 * @param {string} model
 * @param {import("../types.js").Options} wishes
 * @param {string} [transmitter]
 */
function solved(api, model, { frameRate, pixelClock = [], parentClock, clockStep, maxPixelClock }, transmitter) {
  const constraints = {
    frameRateHz: frameRate,
    ...(pixelClock.length > 1 ? { pixelClocksMhz: pixelClock } : { pixelClockMhz: pixelClock[0] }),
    parentClockMhz: parentClock,
    clockStepMhz: clockStep,
    maxPixelClockMhz: maxPixelClock,
  };
  const timing = transmitter ? api.solveBoardTiming(model, constraints, transmitter) : api.solveTiming(model, constraints);
  const verdict = api.checkTiming(model, timing);
  const line = `${rounded(timing.clockMhz)} MHz per link, ${timing.hTotal} clocks × ${timing.vTotal} lines, ${verdictText(verdict)}`;
  return { timing, result: { ...verdict, timing }, lines: [line] };
}

/**
 * @param {Api} api
 * @param {string} model
 * @param {string} path
 * @param {number} [wanted] Counted from 1.
 */
async function imported(api, model, path, wanted) {
  const bytes = await readWhole(path);
  const reading = aboutFile(path, () => api.readTiming(bytes));
  /** @type {Record<string, number>[]} */
  const modes = reading.modes;
  const chosen = wanted === undefined ? api.chooseMode(model, modes) : wanted - 1;
  if (!modes[chosen]) throw new Error(`--mode must be a whole number from 1 to ${modes.length}, not ${wanted}.`);
  const verdicts = modes.map((mode) => api.checkMode(model, mode));
  const described = modes.map(({ hActive, vActive, pixelClockMhz, hTotal, vTotal, unused }, index) => {
    const text = `${hActive} × ${vActive}, ${rounded(pixelClockMhz)} MHz, totals ${hTotal} × ${vTotal}, ${verdictText(verdicts[index])}${unused ? " Not in use." : ""}`;
    return modes.length === 1 ? text : `${index === chosen ? ">" : " "} ${index + 1}. ${text}`;
  });
  const choice = modes.length === 1 ? [] : [`The result is for mode ${chosen + 1}. Choose another with --mode N.`];
  // The reader's errors and doubts about the chosen mode are in its verdict. Those about other modes are in theirs.
  const modeFindingCodes = new Set(verdicts.flatMap(({ findings }) => findings).map(({ code }) => code));
  /** @type {import("../types.js").Finding[]} */
  const inputFindings = reading.findings;
  const findings = [...verdicts[chosen].findings, ...inputFindings.filter(({ code }) => !modeFindingCodes.has(code))];
  return {
    timing: modes[chosen],
    result: { ...reading, ...verdicts[chosen], findings, mode: modes[chosen], verdicts },
    lines: [`Read as: ${reading.format}`, ...described, ...choice],
  };
}

/**
 * Returns the checked mode of the file at `path`, or else the solved timing.
 * @param {Api} api
 * @param {string} model
 * @param {string | undefined} path
 * @param {import("../types.js").Options} timingOptions
 */
export async function selectTiming(api, model, path, { mode, board, ...wishes }) {
  if (path === undefined && mode !== undefined) throw new Error("--mode chooses among the modes of a file. Name the file.");
  if (path !== undefined && Object.keys(wishes).length > 0) {
    throw new Error("--frame-rate and the clock options find a new timing, so they cannot be used with a file.");
  }
  return path === undefined ? solved(api, model, wishes, board) : imported(api, model, path, mode);
}

/** @type {import("../types.js").Command["run"]} */
export async function run([panel, path], { export: format, output, ...timingOptions }) {
  const { board: transmitter, parentClock } = timingOptions;
  if (format && transmitter) throw new Error("--export and --board each print a file. Use one of them.");
  if (output && !format && !transmitter) throw new Error("-o saves an export. Add --export FORMAT or --board TRANSMITTER.");
  const api = await loadApi();
  const model = await modelOf(api, panel);
  const found = await selectTiming(api, model, path, timingOptions);
  /** @type {string[]} */
  const skippedChecks = found.result.skippedChecks;
  const lines = [...found.lines, ...gravestFirst(found.result.findings), ...skippedChecks.map((check) => `Not checked: ${check}`)];
  const outcome = { result: found.result, lines, outcome: found.result.outcome };
  if (!format && !transmitter) return outcome;
  const pllMhz = transmitter === "imx8mp-ldb" ? parentClock : undefined;
  const exported = format ? api.exportTiming(model, found.timing, format) : api.exportBoard(model, found.timing, { transmitter, pllMhz });
  return { ...outcome, result: { ...found.result, export: exported }, file: exported, isTemplate: Boolean(transmitter) };
}
