// Every wasm module. The build compiles the crate `panelsheet-NAME` for each entry, and generates the loaders from this
// table for the site, the offline file, the widgets, the API and the command line.

/** The views that each page module mounts. @type {Record<string, string[]>} */
export const PAGE_VIEWS = {
  site: ["specs", "pinout"],
  "compare-page": ["compare", "bringup"],
  "timing-page": ["timing", "power"],
  "lvds-page": ["lvds"],
  "touch-page": ["touch"],
  "label-page": ["label"],
  "home-page": ["panel-list", "open-file"],
  "board-page": ["board"],
  "add-page": ["add", "datasheet", "storage"],
};

/** Views that only the site shows. Every other view is also a widget. */
export const SITE_ONLY_VIEWS = ["panel-list", "open-file", "add", "datasheet", "storage"];

/** Views that start far down their page. Without settings, each loads only when the reader scrolls near it. */
export const DEFERRED_VIEWS = ["panel-list"];

/** The modules of crates/workers. Each holds one domain's functions of the API, and its pages' jobs. */
export const WORKERS = [
  "board-worker",
  "capture-worker",
  "compare-worker",
  "datasheet-worker",
  "identify-worker",
  "label-worker",
  "lvds-worker",
  "panels-worker",
  "timing-worker",
  "touch-worker",
];

/** The entries of `WORKERS` that `init()` does not load. Each has its own pack, and its functions of the API are asynchronous. */
export const LAZY_WORKERS = ["datasheet-worker"];

export const EAGER_WORKERS = WORKERS.filter((name) => !LAZY_WORKERS.includes(name));

/** The modules of crates/parts: heavy libraries that a worker calls, and that load on first use. */
export const PARTS = [
  "barcodes",
  "pictures",
  "reader",
  "workbooks",
];

export const TOOL_PAGES = Object.keys(PAGE_VIEWS).filter((name) => name !== "site");
