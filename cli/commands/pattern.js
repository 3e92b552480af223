import { extname } from "node:path";
import { loadApi } from "../library.js";
import { modelOf } from "../panel.js";

export const summary = "Writes a test pattern of the panel's size, as a PNG, a PPM or a raw framebuffer.";
export const inputs = "PANEL NAME";
export const example = "M215HGE-L31 wiring -o picture.png";
export const options = {
  output: { short: "o", value: "FILE", required: true, help: "The file to write" },
  format: { value: "NAME", help: "png, ppm, xrgb8888, rgb888 or rgb565. The default follows the file's extension; .raw, .bin and .fb are xrgb8888" },
};

/** @type {Record<string, string | undefined>} */
const FORMATS_BY_EXTENSION = {
  ".png": "png",
  ".ppm": "ppm",
  ".raw": "xrgb8888",
  ".bin": "xrgb8888",
  ".fb": "xrgb8888",
  ".xrgb8888": "xrgb8888",
  ".rgb": "rgb888",
  ".rgb888": "rgb888",
  ".rgb565": "rgb565",
};

/** @type {import("../types.js").Command["run"]} */
export async function run([panel, name], { output, format = FORMATS_BY_EXTENSION[extname(output).toLowerCase()] }) {
  if (!format) throw new Error(`The name “${output}” gives no format. End it in .png, .ppm or .raw, or add --format.`);
  const api = await loadApi();
  const model = await modelOf(api, panel);
  const file = api.exportPattern(model, name, format);
  return { result: { model, name, format }, lines: [`${model}: the pattern ${name}, as ${format}.`], outcome: "pass", file };
}
