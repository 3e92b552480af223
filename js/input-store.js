// The one store of what a user typed, dropped or scanned. Its twin is src/host/store.rs.
//
// Each tab writes its own rows. A tab without rows starts from the most recent ones. At its first change it copies
// them if their tab is open, and otherwise moves them, so that two open tabs never overwrite each other.
import { getRange, readRows, writeRows } from "./input-database.js";
import { getOrCreateTabId, isTabOpen, listPreferredTabIds, startTab } from "./tab-identity.js";

/** @typedef {import("./types.js").InputValue} InputValue */
/** @typedef {{ scope: string, tabId: string } | undefined} Removal The removed rows; undefined stands for all. */

export const MAX_STORED_MIB = 256;
/** The key of an empty row, which keeps a cleared tool from starting with another tab's input. */
export const MARKER_KEY = "";
const CONSEQUENCE = "so it will be lost when you reload or close this page.";
const TOO_LARGE = `This input is over ${MAX_STORED_MIB} MiB, the most that is stored, ${CONSEQUENCE}`;
const REFUSED = `This input cannot be stored, because the browser's storage is full or turned off, ${CONSEQUENCE}`;

/**
 * Returns the size in bytes, counting one byte for each character.
 * @param {InputValue} value
 */
export const measureValue = (value) => (typeof value === "string" ? value.length : value.reduce((sum, file) => sum + file.size, 0));

/**
 * @param {InputValue} left
 * @param {InputValue} right
 */
function isEqual(left, right) {
  if (left.length !== right.length) return false;
  return left === right || [...left].every((item, index) => item === right[index]);
}

/** The input of one scope. Reads are synchronous, and each change is written in the background. */
export class InputStore {
  /** @type {Map<string, InputValue>} */
  values = new Map();
  /** Why each key is not in the database. @type {Map<string, string>} */
  warnings = new Map();
  pendingWriteCount = 0;
  /** Runs when any of the above changes. */
  onChange = () => {};
  /** @type {Set<string>} */
  #changedKeys = new Set();
  /** The tab whose rows `values` equals. @type {string | undefined} */
  #sourceTabId;
  #scope;

  /** @param {string} [scope] Without it, the values stay in memory. */
  constructor(scope) {
    this.#scope = scope;
  }

  /** @param {import("./input-database.js").Row[]} rows Every tab's rows of this scope. */
  load(rows) {
    const newestFirst = [...rows].sort((left, right) => right.time - left.time).map((row) => row.tabId);
    this.#sourceTabId = listPreferredTabIds().find((id) => id && newestFirst.includes(id)) ?? newestFirst[0];
    for (const { tabId, key, value } of rows) if (tabId === this.#sourceTabId && key !== MARKER_KEY) this.values.set(key, value);
    return this;
  }

  /**
   * Handles the removal of rows, after which the next change writes every value again.
   * @param {Removal} removal
   * @returns {boolean} Whether the removed rows were this store's.
   */
  detach(removal) {
    const isAffected = !removal || (removal.scope === this.#scope && removal.tabId === this.#sourceTabId);
    if (isAffected) this.#sourceTabId = undefined;
    return isAffected;
  }

  /** @param {string} key */
  get(key) {
    return this.values.get(key);
  }

  /**
   * @param {string} key
   * @param {InputValue} value An empty string or array removes the key.
   */
  set(key, value) {
    if (isEqual(this.values.get(key) ?? "", value)) return;
    if (value.length > 0) this.values.set(key, value);
    else this.values.delete(key);
    const scope = this.#scope;
    if (scope && this.#changedKeys.size === 0) {
      this.pendingWriteCount++;
      queueMicrotask(() => this.#write(scope));
    }
    this.#changedKeys.add(key);
    this.onChange();
  }

  /** @param {string} scope */
  async #write(scope) {
    const tabId = getOrCreateTabId();
    const sourceTabId = this.#sourceTabId;
    const keys = new Set([MARKER_KEY, ...this.#changedKeys, ...(sourceTabId === tabId ? [] : this.values.keys())]);
    this.#changedKeys.clear();
    this.#sourceTabId = tabId;
    /** @param {IDBObjectStore} table */
    const writeChanges = (table) => {
      if (sourceTabId && sourceTabId !== tabId && !isTabOpen(sourceTabId)) table.delete(getRange(scope, sourceTabId));
      for (const key of keys) {
        const value = this.values.get(key) ?? "";
        const isTooLarge = measureValue(value) > MAX_STORED_MIB * 2 ** 20;
        if (isTooLarge) this.warnings.set(key, TOO_LARGE);
        else this.warnings.delete(key);
        if (key === MARKER_KEY || (value.length > 0 && !isTooLarge)) table.put({ scope, tabId, key, value, time: Date.now() });
        else table.delete([scope, tabId, key]);
      }
    };
    try {
      await writeRows(writeChanges);
    } catch {
      this.#sourceTabId = sourceTabId;
      for (const key of keys) {
        if (this.values.has(key)) this.warnings.set(key, REFUSED);
        else this.warnings.delete(key);
      }
      // After a reload, an older value must not take the place of one that did not fit.
      await writeRows((table) => keys.forEach((key) => table.delete([scope, tabId, key]))).catch(() => {});
    }
    this.pendingWriteCount--;
    this.onChange();
  }
}

/** The stores that this page has opened. They also hold what the database refused. @type {Map<string, InputStore>} */
const openStores = new Map();
/** Carries each `Removal` to the other tabs. @type {BroadcastChannel | undefined} */
let removalChannel;

function getRemovalChannel() {
  removalChannel ??= new BroadcastChannel("panelsheet-input-removal");
  removalChannel.onmessage = ({ data }) => openStores.forEach((store) => store.detach(data));
  return removalChannel;
}

/** @param {string} scope */
export async function openInputStore(scope) {
  startTab();
  getRemovalChannel();
  const rows = openStores.has(scope) ? [] : await readRows(scope).catch(() => []);
  const store = openStores.get(scope) ?? new InputStore(scope).load(rows);
  openStores.set(scope, store);
  return store;
}

/**
 * Drops this tab's copy of removed rows. Another open tab keeps what it shows.
 * @param {Removal} [removal]
 */
export function forgetStores(removal) {
  for (const [scope, store] of openStores) if (store.detach(removal)) openStores.delete(scope);
  getRemovalChannel().postMessage(removal);
}
