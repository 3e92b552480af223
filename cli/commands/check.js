import { readWhole, withStreamed } from "../files.js";
import { loadApi } from "../library.js";
import { modelOf } from "../panel.js";
import { count, formatSkippedChecks, gravestFirst } from "../report.js";

export const summary = "Checks a simulator's dump, an analyser's capture or a zip of bitstreams against a panel.";
export const inputs = "PANEL CAPTURE";
export const example = "M215HGE-L31 bench.vcd --expect picture.png";
export const options = {
  expect: { value: "PICTURE", repeats: true, help: "The picture that the capture should hold. Repeat it to give one for each frame" },
  fit: { value: "HOW", help: "How the source fits that picture to the panel: contain (the default), cover, stretch or center" },
  mirror: { help: "Expect the seven slots of each data lane in reverse order" },
  mapping: { value: "NAME", help: "vesa-24, jeida-24 or jeida-18. The default is the panel's" },
  "skip-frames": { value: "N", number: true, help: "Leave the first N frames unchecked, as while the source starts" },
  assign: { value: "LANE=SIGNAL", repeats: true, help: "Which signal is a lane, such as O0=bench.tx[0]. Repeat it for each lane" },
};

/** @param {string} text */
function assignment(text) {
  const parts = /^([^=]+)=(.*)$/.exec(text);
  if (!parts) throw new Error(`Write --assign as LANE=SIGNAL, such as O0=bench.tx[0], not “${text}”.`);
  return parts.slice(1);
}

/** @type {import("../types.js").Command["run"]} */
export async function run([panel, capture], { expect, fit, mirror, mapping, skipFrames, assign }) {
  const assigned = assign && Object.fromEntries(assign.map(assignment));
  const api = await loadApi();
  const model = await modelOf(api, panel);
  const pictures = [];
  for (const path of expect ?? []) pictures.push(await readWhole(path));
  const expected = expect && pictures;
  const result = await withStreamed(capture, (file) => api.checkCapture(model, file, { expected, fit, mirror, mapping, skipFrames, assigned }));
  const { outcome, findings, skippedChecks, comparison, lineCount, faults } = result;
  const uncompared = expected ? "No pixels were compared." : "To check the pixels too, add --expect PICTURE.";
  const pixels = comparison ? `Compared ${count(comparison.comparedPixels, "pixel")}.` : uncompared;
  /** @type {Record<string, string>} */
  const summaries = {
    pass: `Passed. Checked ${count(lineCount, "line")}. ${pixels}`,
    inconclusive: "Inconclusive. No fault was found, but a warning above rules out a pass.",
    fail: faults.length > 0 ? `Failed. Fault: ${faults.join(", ")}` : "Failed.",
  };
  return { result, lines: [...gravestFirst(findings), ...formatSkippedChecks(skippedChecks), summaries[outcome]], outcome };
}
