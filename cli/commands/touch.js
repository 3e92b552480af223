import { readWhole } from "../files.js";
import { loadApi } from "../library.js";
import { modelOf } from "../panel.js";
import { progress } from "../progress.js";
import { count, formatSkippedChecks, gravestFirst, OUTCOME_WORDS } from "../report.js";

export const summary = "Decodes the touch reports in an I²C capture, a USB HID recording or a Linux event log.";
export const inputs = "CAPTURE";
export const example = "i2c.csv";
export const options = {
  panel: { value: "PANEL", help: "The default is the first panel that has touch" },
  "sample-rate": { value: "HZ", number: true, help: "Turns the sample numbers of sigrok and PulseView into times" },
};

/** @param {{ time: number | null, contacts: { id: number, x: number, y: number }[] }} packet */
function describe({ time, contacts }) {
  const places = contacts.map(({ id, x, y }) => `#${id} (${x}, ${y})`).join("  ") || "no contact";
  return time === null ? places : `${time.toFixed(6)} s  ${places}`;
}

/** @type {import("../types.js").Command["run"]} */
export async function run([capture], { panel, sampleRate }) {
  const api = await loadApi();
  const model = panel && (await modelOf(api, panel));
  const bytes = await readWhole(capture);
  progress("Decoding");
  const result = api.decodeTouch(bytes, model, { sampleRateHz: sampleRate });
  const total = `${result.format}: ${count(result.packets.length, "report")}.`;
  const verdict = [...gravestFirst(result.findings), ...formatSkippedChecks(result.skippedChecks), OUTCOME_WORDS[result.outcome]];
  return { result, lines: [...result.packets.map(describe), total, ...verdict], outcome: result.outcome };
}
