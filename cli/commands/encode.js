import { readWhole } from "../files.js";
import { loadApi } from "../library.js";
import { FORCE_OPTION } from "../output-file.js";
import { modelOf } from "../panel.js";
import { progress } from "../progress.js";
import { count, formatSkippedChecks, gravestFirst } from "../report.js";

export const summary = "Turns a picture into one frame of LVDS bitstreams, as a zip with a file for each lane, or as a file for a simulator.";
export const inputs = "PANEL PICTURE";
export const example = "M215HGE-L31 picture.png -o frame.zip";
export const options = {
  output: { short: "o", value: "FILE", required: true, help: "The file to write" },
  format: { value: "NAME", help: "zip (the default), vcd, readmemh, or verilog for a module that plays the readmemh file frame.hex" },
  lines: { value: "N", number: true, help: "How many lines a VCD holds, from the top. The default is the whole frame" },
  force: FORCE_OPTION,
  fit: { value: "HOW", help: "contain (the default), cover, stretch or center" },
  mapping: { value: "NAME", help: "vesa-24, jeida-24 or jeida-18. The default is the panel's" },
  "h-total": { value: "CLOCKS", number: true, help: "Clocks in a line, per link. The default is the typical total" },
  "v-total": { value: "LINES", number: true, help: "Lines in a frame. The default is the typical total" },
  mirror: { help: "Reverse the seven slots of each data lane" },
  syncs: { help: "Send HS and VS pulses" },
};

const FORMATS = ["zip", "vcd", "readmemh", "verilog"];

/** @type {import("../types.js").Command["run"]} */
export async function run([panel, picture], { format = "zip", lines: lineCount, fit, mapping, hTotal, vTotal, mirror, syncs }) {
  if (!FORMATS.includes(format)) throw new Error(`--format is “${format}”; expected one of ${FORMATS.join(", ")}.`);
  if (lineCount !== undefined && format !== "vcd") throw new Error("--lines applies only to --format vcd.");
  const api = await loadApi();
  const model = await modelOf(api, panel);
  const bytes = await readWhole(picture);
  progress("Encoding");
  const frameOptions = { mapping, hTotal, vTotal, mirror, syncs };
  const encoded = api.encodeImage(model, bytes, { fit, ...frameOptions });
  const { manifest, outcome, ok, findings, skippedChecks } = encoded;
  const exportOptions = { ...frameOptions, lineCount: lineCount ?? manifest.timing.vTotal };
  const file = format === "zip" ? api.zipLanes(encoded) : api.exportLanes(model, encoded.lanes, format, exportOptions);
  const frame = `${manifest.panel}: ${manifest.width} × ${manifest.height}, ${manifest.mapping}, ${count(manifest.files.length, "lane")}.`;
  const lines = [frame, ...gravestFirst(findings), ...formatSkippedChecks(skippedChecks)];
  // The lanes are megabytes long, and are in the file.
  return { result: { manifest, outcome, ok, findings, skippedChecks }, lines, outcome, file };
}
