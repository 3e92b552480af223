import { readWhole } from "../files.js";
import { loadApi } from "../library.js";
import { FORCE_OPTION } from "../output-file.js";
import { aboutFile, modelOf } from "../panel.js";
import { formatSkippedChecks, gravestFirst, OUTCOME_WORDS } from "../report.js";

export const summary = "Checks what Linux will send to each LVDS panel of a device tree. Also reads an i2cdump of an SN65DSI83 or 84.";
export const inputs = "TREE";
export const example = "board.dtb --panel M215HGE-L31";
export const options = {
  panel: { value: "PANEL", help: "The panel to check against. Without it, each panel is identified by its compatible string" },
  overlay: { value: "FILE", repeats: true, help: "An overlay to apply first. Repeat it for each overlay" },
  output: { short: "o", value: "FILE", help: "Save the fixes as one overlay" },
  force: FORCE_OPTION,
};

/** @param {{ node: string, chain: { role: string, summary: string, status: string }[] }} display */
function formatDisplay({ node, chain }) {
  return [`Display ${node}`, ...chain.map(({ role, summary, status }) => `  ${role.padEnd(12)} ${status.padEnd(10)} ${summary}`)];
}

/** @type {import("../types.js").Command["run"]} */
export async function run([path], { panel, overlay: overlayPaths = [], output }) {
  const api = await loadApi();
  const model = panel === undefined ? undefined : await modelOf(api, panel);
  const tree = await readWhole(path);
  /** @type {Uint8Array[]} */
  const overlays = [];
  for (const overlayPath of overlayPaths) overlays.push(await readWhole(overlayPath));
  const result = aboutFile(path, () => api.reviewBoard(tree, { model, overlays }));
  const lines = [...result.displays.flatMap(formatDisplay), ...gravestFirst(result.findings), ...formatSkippedChecks(result.skippedChecks)];
  if (result.fixOverlay && !output) lines.push("Save the fixes as one overlay with -o FILE.");
  if (!result.fixOverlay && output) lines.push("There are no fixes, so no overlay was saved.");
  lines.push(OUTCOME_WORDS[result.outcome]);
  const file = output ? (result.fixOverlay ?? undefined) : undefined;
  return { result, lines, outcome: result.outcome, file, isTemplate: true };
}
