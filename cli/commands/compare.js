import { loadApi } from "../library.js";
import { FORCE_OPTION } from "../output-file.js";
import { modelOf } from "../panel.js";
import { count, formatSkippedChecks, gravestFirst } from "../report.js";

/** @typedef {{ model: string, linuxVersion: string | null, answer: string, changes: string[], checks: string[], unchecked: string[], isDestructive: boolean }} RankedReplacement */

export const summary = "Says whether panel B can replace panel A in a product. With no B, ranks the replacements for A.";
export const inputs = "A [B]";
export const example = "M215HGE-L31 M200HJJ-L20";
export const options = {
  output: { short: "o", value: "FILE", help: "Save the verdict and both panels' values as CSV" },
  force: FORCE_OPTION,
};

/** @param {RankedReplacement} entry */
function formatRankedReplacement({ model, linuxVersion, answer, changes, checks, unchecked, isDestructive }) {
  const parts = [
    changes.length > 0 && `Change: ${changes.join(", ")}.`,
    checks.length > 0 && `Check: ${checks.join(", ")}.`,
    unchecked.length > 0 && `No values for ${count(unchecked.length, "check")}.`,
    isDestructive && "Unchanged, the product can destroy it.",
  ];
  const origin = linuxVersion ? ` (from Linux ${linuxVersion})` : "";
  return [`  ${model}${origin}: ${answer}.`, ...parts.filter(Boolean)].join(" ");
}

/** @param {RankedReplacement[]} ranking */
function formatRanking(ranking) {
  const formatGroup = (/** @type {string} */ title, /** @type {boolean} */ isChecked) => {
    const entries = ranking.filter(({ unchecked }) => (unchecked.length === 0) === isChecked);
    return entries.length > 0 ? [title, ...entries.map(formatRankedReplacement)] : [];
  };
  return [...formatGroup("Fully checked, the cheapest change first:", true), ...formatGroup("Not fully checked:", false)];
}

/** @type {import("../types.js").Command["run"]} */
export async function run([fittedPanel, candidatePanel], { output }) {
  if (output && candidatePanel === undefined) throw new Error("-o saves the comparison of two panels. Name panel B.");
  const api = await loadApi();
  const fitted = await modelOf(api, fittedPanel);
  if (candidatePanel === undefined) {
    // A ranking is a list, not a check, so its exit status is 0.
    const ranking = api.rankReplacements(fitted);
    return { result: ranking, lines: formatRanking(ranking), outcome: "pass" };
  }
  const candidate = await modelOf(api, candidatePanel);
  const result = api.checkReplacement(fitted, candidate);
  /** @type {{ effects: { name: string, fitted: string, candidate: string }[], matches: string[] }} */
  const { effects, matches } = result;
  const lines = [
    result.summary,
    ...gravestFirst(result.findings),
    ...effects.map((effect) => `The user notices: ${effect.name}: ${effect.candidate} instead of ${effect.fitted}.`),
    ...formatSkippedChecks(result.skippedChecks),
    ...matches.map((match) => `Matches: ${match}`),
  ];
  return { result, lines, outcome: result.outcome, ...(output && { file: api.exportComparison(fitted, candidate) }) };
}
