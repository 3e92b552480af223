// How bench/interfaces.js calls each feature through each interface that has it.
import { join } from "node:path";
import { CUSTOMER, shipmentCsv } from "../../tests/support/barcodes.js";
import { api as loadApi } from "../../tests/support/index.js";
import { MODELINE, SHORT_PANEL } from "../../tests/support/tool-walks.js";
import { concatItems, createDeviceTree, createPdf, createPhoto, writePanelDirectory } from "./inputs.js";

/**
 * @typedef {object} Feature
 * @property {string} name
 * @property {string} [usualSize] Absent if the input has no size to scale.
 * @property {string} [fileName] With it, the page is timed from choosing the file. Without it, from navigation.
 * @property {(scale: number) => string | Uint8Array} [createInput]
 * @property {(content: string | Uint8Array, scale: number) => unknown} [api]
 * @property {(path: string, scale: number, directory: string) => string[]} [cli] Returns the arguments.
 * @property {{ route: string, result: string }} [page] `result` is a selector that matches once the result is shown.
 */

const MODEL = "M215HGE-L31";
const CANDIDATE = "M200HJJ-L20";
const TOUCH_MODEL = "M236HJK-L5B";
const api = await loadApi();
const { lanes } = api.encodePixels(MODEL, api.drawPattern(MODEL, "wiring"));

/** @param {number} lineCount */
const exportVcd = (lineCount) => api.exportLanes(MODEL, lanes, "vcd", { lineCount });

/** @param {number} scale */
const createTimingLog = (scale) => `${concatItems(1000 * scale, (index) => `[${index}.41] usb 1-1: new high-speed USB device\n`)}${MODELINE}\n`;

/** @param {number} scale */
function createTouchLog(scale) {
  return concatItems(6000 * scale, (index) => {
    const contacts = index % 100 === 99 ? [] : [{ id: 0, x: 500 + (index % 100) * 9, y: 500 + (index % 3000) }];
    const bytes = Buffer.from(api.encodeTouch([{ contacts }])).toString("hex").replace(/../g, " $&");
    return `[${(index / 100).toFixed(6)}] touch:${bytes}\n`;
  });
}

/** @type {Feature[]} */
export const FEATURES = [
  {
    name: "Open a sheet",
    api: () => api.panels(),
    page: { route: `#/${TOUCH_MODEL}`, result: "#main table" },
  },
  {
    name: "Power sequence",
    page: { route: `#/${MODEL}/power`, result: ".view input" },
  },
  {
    name: "Solve a timing",
    api: () => api.solveTiming(MODEL, { frameRateHz: 50 }),
    cli: () => ["timing", MODEL, "--frame-rate", "50"],
    page: { route: `#/${MODEL}/timing`, result: ".view .verdict" },
  },
  {
    name: "Link budget",
    api: () => api.checkLinkBudget(TOUCH_MODEL, { clockMhz: 74.25 }),
    cli: () => ["budget", TOUCH_MODEL, "--transmitter-skew", "150"],
  },
  {
    name: "Compare two panels",
    api: () => api.checkReplacement(MODEL, CANDIDATE),
    cli: () => ["compare", MODEL, CANDIDATE],
    page: { route: `#/compare?panels=${MODEL},${CANDIDATE}`, result: ".compare-result .verdict" },
  },
  {
    name: "Rank replacements",
    api: () => api.rankReplacements(MODEL),
    cli: () => ["compare", MODEL],
  },
  {
    name: "Bring-up checklist",
    api: () => api.buildChecklist(MODEL),
    cli: () => ["export", MODEL, "checklist"],
    page: { route: `#/${MODEL}/bringup`, result: ".view li" },
  },
  {
    name: "Draw a pattern",
    api: () => api.exportPattern(MODEL, "wiring", "png"),
    cli: () => ["pattern", MODEL, "wiring", "-o", "pattern.png"],
    page: { route: `#/${MODEL}/lvds`, result: 'button:enabled:has-text("Download bitstreams")' },
  },
  {
    name: "Add a panel file",
    fileName: "panel.toml",
    createInput: () => SHORT_PANEL,
    api: (content) => api.addPanel(content),
    cli: (path) => ["timing", path],
    page: { route: "#/add", result: '.view :text("SHORT-101")' },
  },
  {
    name: "Decode label codes",
    usualSize: "1 code",
    api: (_, scale) => Array.from({ length: scale }, () => api.decodeLabel(CUSTOMER)),
    cli: (_, scale) => ["label", ...Array(scale).fill(CUSTOMER)],
  },
  {
    name: "Check a timing file",
    usualSize: "1,000 log lines",
    fileName: "xorg.txt",
    createInput: createTimingLog,
    api: (content) => api.readTiming(content).modes.map((mode) => api.checkMode(MODEL, mode)),
    cli: (path) => ["timing", MODEL, path],
    page: { route: `#/${MODEL}/timing`, result: '.timing :text("xorg.txt")' },
  },
  {
    name: "Identify a file",
    usualSize: "1,000 log lines",
    fileName: "xorg.txt",
    createInput: createTimingLog,
    api: (content) => api.identifyFile(content),
    page: { route: "#/", result: 'role=group[name="Check a timing"]' },
  },
  {
    name: "Review a board",
    usualSize: "1,000 nodes",
    fileName: "board.dts",
    createInput: (scale) => createDeviceTree(1000 * scale),
    api: (content) => api.reviewBoard(content),
    cli: (path) => ["board", path],
    page: { route: "#/board", result: ".view .verdict" },
  },
  {
    name: "Read a datasheet",
    usualSize: "30 pages",
    fileName: "sheet.pdf",
    createInput: (scale) => createPdf(30 * scale),
    api: (content) => api.readDatasheet(content),
    cli: (path) => ["draft", path],
    page: { route: "#/datasheet", result: '.datasheet pre:has-text("AB101XY-L01")' },
  },
  {
    name: "Decode touch reports",
    usualSize: "6,000 reports",
    fileName: "touch.log",
    createInput: createTouchLog,
    api: (content) => api.decodeTouch(content),
    cli: (path) => ["touch", path],
    page: { route: `#/${TOUCH_MODEL}/touch`, result: '.touch-summary:has-text("touch.log")' },
  },
  {
    name: "Read a shipment",
    usualSize: "10,000 rows",
    fileName: "list.csv",
    createInput: (scale) => shipmentCsv(10_000 * scale),
    api: (content) => api.readShipment(content),
    cli: (path) => ["label", path],
    page: { route: "#/label", result: '.label-tool:has-text("rows: 0 bad")' },
  },
  {
    name: "Scan a photo",
    usualSize: "2 megapixels",
    fileName: "label.jpg",
    createInput: createPhoto,
    api: (content) => api.scanLabels(content),
    cli: (path) => ["label", path],
    page: { route: "#/label", result: `.label-tool:has-text("${CUSTOMER}")` },
  },
  {
    name: "Encode a picture",
    usualSize: "2 megapixels",
    fileName: "photo.jpg",
    createInput: createPhoto,
    api: (content) => api.zipLanes(api.encodeImage(MODEL, content)),
    cli: (path) => ["encode", MODEL, path, "-o", "frame.zip"],
    page: { route: `#/${MODEL}/lvds`, result: '.view option:checked:has-text("Your picture")' },
  },
  {
    name: "Export a VCD",
    usualSize: "100 lines",
    createInput: () => api.exportPattern(MODEL, "wiring", "png"),
    api: (_, scale) => exportVcd(100 * scale),
    cli: (path, scale) => ["encode", MODEL, path, "--format", "vcd", "--lines", `${100 * scale}`, "-o", "-"],
  },
  {
    name: "Check a capture",
    usualSize: "100 lines",
    fileName: "bench.vcd",
    createInput: (scale) => exportVcd(100 * scale),
    api: (content) => api.checkCapture(MODEL, content),
    cli: (path) => ["check", MODEL, path],
    page: { route: `#/${MODEL}/lvds?view=decode`, result: ".view .verdict" },
  },
  {
    name: "Build a site",
    usualSize: "5 panels",
    cli: (_, scale, directory) => ["site", writePanelDirectory(join(directory, "panels"), scale), "-o", "site"],
  },
];
