// Generates the inputs of bench/interfaces.js.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CUSTOMER, photo } from "../../tests/support/barcodes.js";
import { DATASHEET_TEXT, generatePdf } from "../../tests/support/generated-pdf.js";
import { root } from "../../tests/support/index.js";

/**
 * @param {number} count
 * @param {(index: number) => string} formatItem
 */
export const concatItems = (count, formatItem) => Array.from({ length: count }, (_, index) => formatItem(index)).join("");

/** @type {Map<number, Buffer>} */
const photosByScale = new Map();

/**
 * Returns a JPEG with one label, of 2 megapixels times `scale`.
 * @param {number} scale
 */
export function createPhoto(scale) {
  const [width, height] = [1632, 1224].map((side) => Math.round(side * Math.sqrt(scale)));
  if (!photosByScale.has(scale)) photosByScale.set(scale, photo([{ symbology: "CODE128", text: CUSTOMER, angle: 4 }], { width, height }));
  return photosByScale.get(scale);
}

/** @param {number} nodeCount */
export function createDeviceTree(nodeCount) {
  const nodes = concatItems(nodeCount, (index) => `device${index}: device-${index} { compatible = "acme,uart"; clocks = <&device0 ${index}>; };\n`);
  return `/dts-v1/;\n/ {\n${nodes}panel { compatible = "innolux,g121x1-l03"; };\n};\n`;
}

/** @param {number} pageCount */
export function createPdf(pageCount) {
  const source = generatePdf(DATASHEET_TEXT).toString("latin1");
  const [pageDictionary] = /<< \/Type \/Page .*/.exec(source);
  const pageObjects = concatItems(pageCount, (index) => `${100 + index} 0 obj\n${pageDictionary}\nendobj\n`);
  const pageTree = `/Kids [${concatItems(pageCount, (index) => `${100 + index} 0 R `)}] /Count ${pageCount}`;
  return Buffer.from(source.replace(/\/Kids \[.*\] \/Count \d+/, pageTree).replace("trailer", `${pageObjects}trailer`), "latin1");
}

/**
 * Writes `copyCount` renamed copies of each built-in panel into `directory`, and returns `directory`.
 * @param {string} directory
 * @param {number} copyCount
 */
export function writePanelDirectory(directory, copyCount) {
  cpSync(join(root, "panels/family"), join(directory, "family"), { recursive: true });
  for (const name of readdirSync(join(root, "panels")).filter((entry) => entry.endsWith(".toml"))) {
    const source = readFileSync(join(root, "panels", name), "utf8");
    for (let index = 0; index < copyCount; index++) {
      const model = `${name.replace(".toml", "")}-${index}`;
      writeFileSync(join(directory, `${model}.toml`), source.replace(/^model = .*/m, `model = "${model}"`));
    }
  }
  return directory;
}
