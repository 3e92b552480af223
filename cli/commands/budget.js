import { loadApi } from "../library.js";
import { modelOf } from "../panel.js";
import { formatSkippedChecks, gravestFirst, OUTCOME_WORDS } from "../report.js";

export const summary = "Checks a link's skew, jitter and spread spectrum, and gives the margin. Each is a ± peak.";
export const inputs = "PANEL";
export const example = "M236HJK-L5B --transmitter-skew 150 --length-mismatch 10 --spread 1";
export const options = {
  clock: { value: "MHZ", number: true, help: "The clock of one link. The default is the typical one" },
  "transmitter-skew": { value: "PS", number: true, help: "The transmitter's clock-to-data skew" },
  "cable-skew": { value: "PS", number: true, help: "The cable's clock-to-data skew" },
  "length-mismatch": { value: "MM", number: true, help: "The length difference between the clock pair and a data pair" },
  delay: { value: "PS", number: true, help: "The delay of one millimetre of that mismatch" },
  jitter: { value: "PS", number: true, help: "The cycle-to-cycle jitter" },
  spread: { value: "PERCENT", number: true, help: "The spread spectrum" },
  "spread-rate": { value: "KHZ", number: true, help: "The modulation frequency of the spread" },
};

/** @type {import("../types.js").Command["run"]} */
export async function run([panel], { clock, transmitterSkew, cableSkew, lengthMismatch, delay, jitter, spread, spreadRate }) {
  const api = await loadApi();
  const model = await modelOf(api, panel);
  const clockMhz = clock ?? api.solveTiming(model, {}).clockMhz;
  const result = api.checkLinkBudget(model, {
    clockMhz,
    transmitterSkewPs: transmitterSkew,
    cableSkewPs: cableSkew,
    lengthMismatchMm: lengthMismatch,
    delayPsPerMm: delay,
    jitterPs: jitter,
    spreadPercent: spread,
    spreadKhz: spreadRate,
  });
  const formatMargin = (/** @type {number | null} */ marginPs) => (marginPs === null ? "not known" : `${marginPs.toFixed(1)} ps`);
  const margins = `At ${clockMhz} MHz per link, the skew margin is ${formatMargin(result.skewMarginPs)}, and the jitter margin is ${formatMargin(result.jitterMarginPs)}.`;
  const lines = [margins, ...gravestFirst(result.findings), ...formatSkippedChecks(result.skippedChecks), OUTCOME_WORDS[result.outcome]];
  return { result, lines, outcome: result.outcome };
}
