import { nameOf, readWhole, statOf } from "../files.js";
import { loadApi } from "../library.js";
import { aboutFile } from "../panel.js";
import { progress } from "../progress.js";
import { count, formatSkippedChecks, gravestFirst, OUTCOME_WORDS } from "../report.js";

/** @typedef {Awaited<ReturnType<typeof loadApi>>} Api */
/** @typedef {import("../types.js").Finding} Finding */
/** @typedef {import("../types.js").CommandResult["outcome"]} Outcome */
/** @typedef {{ outcome: Outcome, skippedChecks: string[] }} Verdict */
/** @typedef {{ result: Verdict, lines: (string | Finding)[] }} Reading */

export const summary = "Decodes label codes, the barcodes in photos, and shipment lists.";
export const inputs = "CODE|FILE…";
export const example = "CML5E31A6CTN3NP246J0127 photo.jpg shipment.csv";
/** @type {import("../types.js").Command["options"]} */
export const options = {};

const FILE_NAME = /^\.*\/|\.[a-z]{3,4}$/i;

const PHOTO_SKIPPED_CHECKS = [
  "Symbols that are too small or too blurred to read. Compare the number of barcodes with the number of labels.",
  "Duplicates in a photo, because symbols with the same text count once.",
];

/**
 * Returns the worst outcome of `verdicts`, and all their skipped checks.
 * @param {Api} api
 * @param {Verdict[]} verdicts
 * @param {string[]} skippedChecks Those that apply to `verdicts` as a whole.
 * @returns {Verdict}
 */
function mergeVerdicts(api, verdicts, skippedChecks) {
  /** @type {Verdict} */
  const initial = { outcome: "pass", skippedChecks };
  return verdicts.reduce((merged, verdict) => api.mergeVerdicts(merged, verdict), initial);
}

/**
 * @param {Api} api
 * @param {string} code
 * @returns {Reading}
 */
function readCode(api, code) {
  const label = api.decodeLabel(code);
  /** @type {{ name: string, text: string, meaning: string }[]} */
  const fields = label.fields;
  const rows = fields.map(({ name, text, meaning }) => `  ${name}: ${text}${meaning && meaning !== text ? ` (${meaning})` : ""}`);
  const date = label.dateReason ? [`  Likely date: ${label.likelyDate ?? "none"}. ${label.dateReason}`] : [];
  return { result: label, lines: [[label.code, label.model].filter(Boolean).join("  "), ...rows, ...date, ...gravestFirst(label.findings)] };
}

/**
 * @param {Api} api
 * @param {string} path
 * @param {string[]} texts The barcodes of a photo.
 * @returns {Reading}
 */
function readPhoto(api, path, texts) {
  if (texts.length === 0) throw new Error(`No barcode was found in ${nameOf(path)}. Take a sharper photo, or type the code.`);
  const readings = texts.map((text) => {
    try {
      return readCode(api, text);
    } catch (error) {
      // A label also carries barcodes of other kinds.
      return { result: null, lines: [`${text}: ${/** @type {Error} */ (error).message}`] };
    }
  });
  const lines = readings.flatMap((reading) => reading.lines);
  const labels = readings.map(({ result }) => result);
  if (!labels.some(Boolean)) throw new Error([`No barcode in ${nameOf(path)} is a label code.`, ...lines].join("\n"));
  const decoded = labels.flatMap((label) => label ?? []);
  const otherSymbols = decoded.length < texts.length ? [`${count(texts.length - decoded.length, "barcode")} with no label code.`] : [];
  const result = { texts, labels, ...mergeVerdicts(api, decoded, [...PHOTO_SKIPPED_CHECKS, ...otherSymbols]) };
  return { result, lines: [`${nameOf(path)}: ${count(texts.length, "barcode")}.`, ...lines] };
}

/**
 * @param {Api} api
 * @param {string} path
 * @returns {Promise<Reading>}
 */
async function readFile(api, path) {
  const bytes = await readWhole(path);
  if (aboutFile(path, () => api.isLabelPhoto(bytes, path))) return readPhoto(api, path, aboutFile(path, () => api.scanLabels(bytes)));
  /** @type {{ rows: { code: string, findings: Finding[] }[], findings: Finding[] } & Verdict} */
  const shipment = aboutFile(path, () => api.readShipment(bytes));
  const rows = shipment.rows.flatMap(({ code, findings }) => [code, ...gravestFirst(findings)]);
  return { result: shipment, lines: [...rows, `${nameOf(path)}: ${count(shipment.rows.length, "row")}.`, ...gravestFirst(shipment.findings)] };
}

/** @type {import("../types.js").Command["run"]} */
export async function run(items) {
  const api = await loadApi();
  const readings = [];
  for (const [index, item] of items.entries()) {
    progress(`Reading ${nameOf(item)}`, index / items.length);
    const isFile = item === "-" || FILE_NAME.test(item) || statOf(item);
    readings.push(isFile ? await readFile(api, item) : readCode(api, item));
  }
  const lines = readings.flatMap((reading, index) => (index === 0 ? reading.lines : ["", ...reading.lines]));
  const results = readings.map(({ result }) => result);
  const { outcome, skippedChecks } = mergeVerdicts(api, results, items.length > 1 ? ["Duplicates between different arguments."] : []);
  return { result: results.length === 1 ? results[0] : results, lines: [...lines, ...formatSkippedChecks(skippedChecks), OUTCOME_WORDS[outcome]], outcome };
}
