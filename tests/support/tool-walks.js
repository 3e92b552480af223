// One entry for each tool: how to give it input, how to see that it has that input, and how to give it bad input.
// tests/browser/input-store.test.js fails for a view that has no entry.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DATASHEET_TEXT, generatePdf } from "./generated-pdf.js";
import { root } from "./index.js";
import { noise, ppm } from "./reference-encoder.js";

export const SHORT_PANEL = readFileSync(join(root, "tests/fixtures/short-panel.toml"), "utf8");
export const MODELINE = 'Modeline "1920x1080_60.00" 173.00 1920 2048 2248 2576 1080 1083 1088 1120 -hsync +vsync';

export const createFile = (name, content) => ({ name, buffer: Buffer.from(content), mimeType: "application/octet-stream" });
const readCase = (path) => readFileSync(join(root, "tests/cases", path));
const chooseFile = (page, name, content) => page.locator(".view input[type=file]").first().setInputFiles(createFile(name, content));
const getDelayField = (page) => page.getByRole("textbox", { name: /^T3,/ });

const BAD_FILE = {
  giveBadInput: (page) => chooseFile(page, "bad.bin", [0, 1, 2, 3, 255, 254, 0, 7]),
  locateError: (page) => page.locator(".view :is(.alert, .finding.error)"),
};

/** Views that take no input, and so store none. `open-file` only hands its files to a tool. */
export const VIEWS_WITHOUT_INPUT = ["specs", "pinout", "bringup", "panel-list", "open-file", "storage"];

/** `locateResult` matches only while the tool has the input of `giveInput`. */
export const WALKS = {
  timing: {
    route: "#/M236HJK-L5B/timing",
    giveInput: (page) => chooseFile(page, "xorg.txt", MODELINE),
    locateResult: (page) => page.locator(".timing", { hasText: "Out of spec for M236HJK-L5B at 59.96 Hz" }).getByText("xorg.txt"),
    ...BAD_FILE,
  },
  power: {
    route: "#/M215HGE-L31/power",
    giveInput: (page) => getDelayField(page).fill("200"),
    locateResult: (page) => page.locator('[data-code="t3"]', { hasText: "200 ms" }),
    giveBadInput: (page) => getDelayField(page).fill("soon"),
    locateError: (page) => page.locator(".view [aria-invalid]"),
  },
  lvds: {
    route: "#/SHORT-101/lvds",
    giveInput: (page) => chooseFile(page, "photo.ppm", ppm(noise(16, 9), 16, 9)),
    locateResult: (page) => page.locator(".view option:checked", { hasText: "Your picture" }),
    ...BAD_FILE,
  },
  touch: {
    route: "#/M236HJK-L5B/touch",
    giveInput: (page) => chooseFile(page, "bench.csv", readCase("touch/saleae_logic2_table.csv")),
    locateResult: (page) => page.locator(".touch-summary", { hasText: "bench.csv" }),
    ...BAD_FILE,
  },
  label: {
    route: "#/label",
    giveInput: (page) => chooseFile(page, "list.txt", "CMS0J302QYSC1SH43A50420\nCMS0J302QYSC1SH43A50421\n"),
    locateResult: (page) => page.locator(".label-table", { hasText: "50421" }),
    ...BAD_FILE,
  },
  compare: {
    route: "#/compare",
    giveInput: (page) => page.getByLabel("B, the candidate").selectOption("M280HKJ-L30"),
    locateResult: (page) => page.locator(".compare-result .verdict", { hasText: "M280HKJ-L30" }),
    giveBadInput: (page) => page.evaluate(() => (location.hash = "#/compare?panels=M215HGE-L31,M999")),
    locateError: (page) => page.locator('[data-code="unknown-panel"]'),
  },
  board: {
    route: "#/board",
    giveInput: (page) => chooseFile(page, "board.dts", '/dts-v1/;\n/ { panel { compatible = "innolux,g121x1-l03"; }; };'),
    locateResult: (page) => page.locator(".view .verdict"),
    ...BAD_FILE,
  },
  datasheet: {
    route: "#/datasheet",
    giveInput: (page) => chooseFile(page, "sheet.pdf", generatePdf(DATASHEET_TEXT)),
    locateResult: (page) => page.locator(".datasheet pre", { hasText: "AB101XY-L01" }),
    giveBadInput: (page) => chooseFile(page, "bad.pdf", "%PDF-1.4\n1 0 ob"),
    locateError: BAD_FILE.locateError,
  },
  add: {
    route: "#/add",
    giveInput: (page) => chooseFile(page, "mine.toml", SHORT_PANEL.replace("links = 1", "links = 4")),
    locateResult: (page) => page.getByRole("button", { name: "Show line 10" }),
    ...BAD_FILE,
  },
};
