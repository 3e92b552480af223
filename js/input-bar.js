// A tool's Clear button, and the warning that its input is not stored.

/**
 * @param {HTMLElement} bar
 * @param {import("./input-store.js").InputStore} store
 * @param {() => boolean} hasSettings
 * @param {(values: Map<string, import("./types.js").InputValue>) => Map<string, import("./types.js").InputValue>} swapInput
 *   Restarts the tool with `values`, and returns the input that it had.
 * @returns {() => void} Updates the bar.
 */
export function mountInputBar(bar, store, hasSettings, swapInput) {
  /** @type {Map<string, import("./types.js").InputValue> | undefined} */
  let clearedValues;
  /** @param {string} textContent */
  const createButton = (textContent) => Object.assign(document.createElement("button"), { type: "button", className: "small", textContent });
  const clearButton = createButton("Clear input");
  const restoreButton = createButton("Restore input");
  const warning = Object.assign(document.createElement("p"), { role: "status" });
  const hasInput = () => store.values.size > 0 || hasSettings();
  const update = () => {
    const [message = ""] = store.warnings.values();
    if (warning.textContent !== message) warning.textContent = message;
    warning.hidden = !message;
    warning.className = message && "finding warning";
    restoreButton.hidden = !clearedValues || hasInput();
    bar.toggleAttribute("data-saving", store.pendingWriteCount > 0);
  };
  clearButton.onclick = () => {
    // The second click of a double click must not discard what the first one cleared.
    const isUndoable = hasInput();
    const values = swapInput(new Map());
    if (isUndoable) clearedValues = values;
    update();
  };
  restoreButton.onclick = () => {
    if (clearedValues) swapInput(clearedValues);
    clearedValues = undefined;
    update();
    clearButton.focus();
  };
  bar.replaceChildren(restoreButton, clearButton, warning);
  store.onChange = update;
  update();
  return update;
}
