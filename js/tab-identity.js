// Identifies this tab across reloads, and tells which other tabs are open. A tab has no ID until it stores input.

const ID_KEY = "panelsheet-tab";
const OPEN_PREFIX = "panelsheet-open-tab:";

/** @type {string | null} */
let tabId = null;
/** The ID under which to look for this tab's input. It differs from `tabId` in a duplicated tab. @type {string | null} */
let inheritedTabId = null;

/**
 * @template T
 * @param {() => T} access
 * @returns {T | null} Null where the browser refuses storage.
 */
function accessStorage(access) {
  try {
    return access();
  } catch {
    return null;
  }
}

/**
 * A tab that crashed or was discarded counts as open, so that its input is not taken over.
 * @param {string} id
 */
export const isTabOpen = (id) => accessStorage(() => localStorage.getItem(OPEN_PREFIX + id)) !== null;

const markTabOpen = () => tabId && accessStorage(() => localStorage.setItem(OPEN_PREFIX + tabId, ""));

let isStarted = false;

/** Resumes the ID that this tab had before a reload. */
export function startTab() {
  if (isStarted) return;
  isStarted = true;
  inheritedTabId = accessStorage(() => sessionStorage.getItem(ID_KEY));
  // A duplicated tab gets a copy of sessionStorage while the original is still open.
  if (inheritedTabId && !isTabOpen(inheritedTabId)) tabId = inheritedTabId;
  markTabOpen();
  addEventListener("pageshow", markTabOpen);
  addEventListener("pagehide", () => tabId && accessStorage(() => localStorage.removeItem(OPEN_PREFIX + tabId)));
}

/** Returns the IDs whose input this tab prefers to the most recent input, best first. */
export const listPreferredTabIds = () => [tabId, inheritedTabId];

export function getOrCreateTabId() {
  if (tabId) return tabId;
  const id = (tabId = crypto.getRandomValues(new Uint32Array(2)).join("-"));
  accessStorage(() => sessionStorage.setItem(ID_KEY, id));
  markTabOpen();
  return id;
}
