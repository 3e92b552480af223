// Takes a file that is dropped or pasted on any page of the site, or that a tool's picker cannot use, and opens the
// dialog of src/home/open_file.rs for it.
import { EngineClient } from "./engine-client.js";
import { readRows } from "./input-database.js";
import { runtime } from "./runtime.js";

/** The `ToolName`s that each view's picker reads. @type {Record<string, string[] | undefined>} */
const VIEW_TOOLS = {
  add: ["panel"],
  board: ["board"],
  datasheet: ["datasheet"],
  label: ["label"],
  lvds: ["picture", "capture"],
  timing: ["timing"],
  touch: ["touch"],
};
/** Files of these MIME types go to the view without being identified. @type {Record<string, string | undefined>} */
const VIEW_MIME_PREFIXES = { datasheet: "application/pdf", label: "image/", lvds: "image/" };

/** Returns the model of the last panel page, or else of the most recently stored input. */
async function findLastModel() {
  const model = document.getElementById("app")?.dataset.lastModel;
  if (model) return model;
  const rows = (await readRows().catch(() => [])).filter(({ scope }) => scope.includes("/"));
  return rows.sort((left, right) => right.time - left.time)[0]?.scope.split("/")[1] ?? "";
}

/** @param {File[]} files */
async function openFileDialog(files) {
  const panel = await findLastModel();
  /** @type {HTMLDialogElement | null} */ (document.querySelector("dialog.file-dialog"))?.close();
  const dialog = Object.assign(document.createElement("dialog"), { className: "file-dialog" });
  dialog.setAttribute("aria-label", "Open a file");
  const [stack, container] = ["stack", "view"].map((className) => Object.assign(document.createElement("div"), { className }));
  const closeDialog = () => dialog.close();
  stack.append(container, Object.assign(document.createElement("button"), { className: "small dialog-close", textContent: "Close", onclick: closeDialog }));
  dialog.append(stack);
  document.getElementById("app")?.append(dialog);
  dialog.showModal();
  runtime.offerFiles(files);
  const view = runtime.mountView(container, { name: "open-file", panel, query: "", dark: false, linkBase: "", onQuery() {}, onResult: closeDialog });
  addEventListener("popstate", closeDialog);
  dialog.onclick = (event) => event.target === dialog && closeDialog();
  dialog.onclose = () => {
    removeEventListener("popstate", closeDialog);
    view.free();
    dialog.remove();
  };
}

/** @type {NonNullable<import("./types.js").Runtime["redirectViewFiles"]>} */
async function redirectViewFiles(view, files) {
  const [viewTools, mimePrefix] = [VIEW_TOOLS[view], VIEW_MIME_PREFIXES[view]];
  if (!viewTools || (mimePrefix && files.some((file) => file.type.startsWith(mimePrefix)))) return false;
  // A panel file can come with its pictures and its PDF, which alone would belong to other tools.
  if (view === "add" && files.some((file) => /\.toml$/i.test(file.name))) return false;
  const client = new EngineClient();
  try {
    // crates/jobs/identify declares this job.
    const request = { files: files.map((file) => [file.name, file]), catalog: await runtime.panels.load("catalog.bin") };
    const { tools } = /** @type {{ tools: string[] }} */ (await client.call("identify-worker", "IdentifyFiles", request, () => {}));
    // Where no tool reads the file, the view's own reader gives the most specific error.
    if (tools.length === 0 || tools.some((tool) => viewTools.includes(tool))) return false;
  } catch {
    return false;
  } finally {
    client.cancel();
  }
  await openFileDialog(files);
  return true;
}

/**
 * Returns the files of a drop or a paste. On the home page, text counts as a file unless a field can hold it.
 * @param {Event} event
 * @param {DataTransfer | null} data
 */
function extractFiles(event, data) {
  const text = data?.getData("text/plain") ?? "";
  const isInField = event.target instanceof Element && event.target.matches("input:not([type=file]), textarea");
  // Cells copied from a spreadsheet also arrive as a picture.
  const isTable = data?.getData("text/html").includes("<table");
  if (data?.files.length && !isTable) return [...data.files];
  const isSource = event.type === "paste" && document.querySelector(".home-drop") && text.trim() && (!isInField || text.trim().includes("\n"));
  return isSource ? [new File([text], "Pasted text", { type: "text/plain" })] : [];
}

/**
 * A tool's `FileDrop` listens on the document, so it has cancelled the events that it handles.
 * @param {Event} event
 * @param {DataTransfer | null} data
 */
function handleTransfer(event, data) {
  const files = event.defaultPrevented ? [] : extractFiles(event, data);
  if (files.length === 0) return;
  event.preventDefault();
  siteReady.then(() => openFileDialog(files));
}

/** @param {boolean} isHovering */
const highlightDropTarget = (isHovering) => document.querySelector(".home-drop")?.classList.toggle("hovering", isHovering);

/** The element that had the focus when `main` became inert. @type {Element | null} */
let suspendedFocus = null;

/**
 * Makes `main` inert: its view still holds the previous file's result, which no click or key may download.
 * @returns {() => void} Ends that, and gives back the focus unless the user has moved it.
 */
function suspendInput() {
  const main = document.querySelector("main");
  if (!main?.inert) suspendedFocus = document.activeElement;
  main?.toggleAttribute("inert", true);
  // An inert element keeps the focus, and takes keys, until the next frame.
  if (suspendedFocus instanceof HTMLElement && main?.contains(suspendedFocus)) suspendedFocus.blur();
  return () => {
    main?.removeAttribute("inert");
    if (document.activeElement === document.body && suspendedFocus instanceof HTMLElement) suspendedFocus.focus({ preventScroll: true });
  };
}

/** @type {Promise<unknown>} */
let siteReady;

/** @param {Promise<unknown>} ready Resolves once the site is mounted. Files that arrive earlier wait for it. */
export function startFileRouter(ready) {
  siteReady = ready;
  // A view must get its files in the order of their drops, however long each takes to identify.
  let previous = Promise.resolve(false);
  runtime.redirectViewFiles = (view, files) => {
    const restoreInput = suspendInput();
    const current = (previous = previous.then(() => redirectViewFiles(view, files)).catch(() => false));
    current.then(() => current === previous && restoreInput());
    return current;
  };
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlightDropTarget(true);
  });
  for (const type of ["dragleave", "drop"]) addEventListener(type, () => highlightDropTarget(false));
  addEventListener("drop", (event) => handleTransfer(event, event.dataTransfer));
  addEventListener("paste", (event) => handleTransfer(event, /** @type {ClipboardEvent} */ (event).clipboardData));
  const takeChosenFiles = () => {
    const input = /** @type {HTMLInputElement | null} */ (document.querySelector(".home-drop input"));
    const files = [...(input?.files ?? [])];
    if (!input || files.length === 0) return;
    input.value = "";
    ready.then(() => openFileDialog(files));
  };
  addEventListener("change", takeChosenFiles);
  takeChosenFiles();
}
