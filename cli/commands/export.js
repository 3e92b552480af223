import { loadApi } from "../library.js";
import { FORCE_OPTION } from "../output-file.js";
import { modelOf } from "../panel.js";
import { gravestFirst, printable } from "../report.js";
import { selectTiming, TIMING_OPTIONS } from "./timing.js";

const KINDS = ["firmware-header", "wiring", "checklist"];

export const summary = `Prints a file for designing a board: ${KINDS.join(", ")}. FILE holds the timing, which is otherwise the typical one.`;
export const inputs = "PANEL KIND [FILE]";
export const example = "M236HJK-L5B firmware-header -o panel.h";
export const options = {
  output: { short: "o", value: "FILE", help: "Save the export, and do not print it" },
  force: FORCE_OPTION,
  ...TIMING_OPTIONS,
};

/**
 * @typedef {{ name: string, expected: string, section: string, noteNumbers: number[] }} ChecklistItem
 * @param {string} model
 * @param {{ dangers: string[], findings: import("../types.js").Finding[], groups: { title: string, items: ChecklistItem[] }[], notes: string[], unknownValues: string[] }} checklist
 */
function formatChecklist(model, { dangers, findings, groups, notes, unknownValues }) {
  const formatItem = (/** @type {ChecklistItem} */ { name, expected, section, noteNumbers }) =>
    `[ ] ${name}: ${expected} (${[`§${section}`, ...noteNumbers.map((number) => `note ${number}`)].join(", ")})  ________`;
  const paragraphs = [
    [`Bring-up checklist: ${model}`],
    dangers.map((danger) => `DANGER: ${danger}`),
    findings.map(({ message }) => `TIMING: ${message}`),
    ...groups.map(({ title, items }, index) => [`${index + 1}. ${title}`, ...items.map(formatItem)]),
    unknownValues.length > 0 ? [`Not known, and so not listed: ${unknownValues.join(", ")}.`] : [],
    notes.map((note, index) => `Note ${index + 1}. ${note}`),
  ];
  return `${paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** @type {import("../types.js").Command["run"]} */
export async function run([panel, kind, path], givenOptions) {
  const timingOptions = { ...givenOptions };
  delete timingOptions.output;
  if (!KINDS.includes(kind)) throw new Error(`KIND is “${kind}”; expected one of ${KINDS.join(", ")}.`);
  const api = await loadApi();
  const model = await modelOf(api, panel);
  if (kind === "wiring") {
    if (path !== undefined || Object.keys(timingOptions).length > 0) throw new Error("The wiring list takes no timing. Remove FILE and the timing options.");
    const file = api.exportWiring(model);
    return { result: { export: file }, lines: [], outcome: "pass", file };
  }
  const selected = await selectTiming(api, model, path, timingOptions);
  const { outcome, findings } = selected.result;
  const lines = [...selected.lines, ...gravestFirst(findings)];
  if (kind === "checklist") {
    const checklist = api.buildChecklist(model, selected.timing);
    return { result: checklist, lines, outcome, file: printable(formatChecklist(model, checklist)) };
  }
  const file = api.exportFirmwareHeader(model, selected.timing);
  return { result: { ...selected.result, export: file }, lines, outcome, file };
}
