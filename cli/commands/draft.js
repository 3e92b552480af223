import { nameOf, readWhole } from "../files.js";
import { loadApi } from "../library.js";
import { aboutFile } from "../panel.js";
import { gravestFirst, hasError } from "../report.js";

export const summary = "Prints a panel file, drafted from a PDF datasheet, a device tree, a C driver, a modeline or an EDID.";
export const inputs = "FILE";
export const example = "panel.dts --model ACME-101 -o ACME-101.toml";
export const options = {
  pick: { value: "NAME", help: "A compatible string or a name, if the file holds several panels" },
  model: { value: "NAME", help: "The model of the new panel" },
  links: { value: "N", number: true, help: "1 or 2. This replaces what the file says" },
  mapping: { value: "NAME", help: "vesa-24, jeida-24 or jeida-18. This replaces what the file says" },
  password: { value: "TEXT", help: "The password of a PDF" },
  output: { short: "o", value: "FILE", help: "Save the panel file, and do not print it" },
  force: { help: "Replace the output file if it exists" },
};

/**
 * @param {Awaited<ReturnType<typeof loadApi>>} api
 * @param {string} source
 * @param {Uint8Array} bytes
 * @param {Record<string, unknown>} options
 * @returns {Promise<import("../types.js").CommandResult>}
 */
async function draftFromDatasheet(api, source, bytes, { pick, links, model, mapping, password }) {
  if (pick !== undefined || links !== undefined) throw new Error("--pick and --links do not apply to a datasheet.");
  const result = await api.readDatasheet(bytes, { model, mapping, password }).catch((/** @type {Error} */ error) => {
    throw new Error(`${nameOf(source)}: ${error.message}`);
  });
  const lines = gravestFirst(result.findings);
  const outcome = hasError(result.findings) ? "fail" : result.file === null ? "inconclusive" : "pass";
  if (result.file !== null) return { result, lines, outcome, file: result.file, isTemplate: true };
  const remedy = outcome === "inconclusive" ? " Give --model or --mapping, or complete the values on the site's datasheet page." : "";
  return { result, lines: [...lines, `No panel file was written.${remedy}`], outcome };
}

/** @type {import("../types.js").Command["run"]} */
export async function run([source], { pick, model, links, mapping, password }) {
  const api = await loadApi();
  const bytes = await readWhole(source);
  if (aboutFile(source, () => api.identifyFile(bytes)).tools[0] === "datasheet") return draftFromDatasheet(api, source, bytes, { pick, links, model, mapping, password });
  const result = aboutFile(source, () => api.draftPanel(bytes, { pick, model, links, mapping }));
  return { result, lines: gravestFirst(result.findings), outcome: hasError(result.findings) ? "fail" : "pass", file: result.file, isTemplate: true };
}
