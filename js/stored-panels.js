// Keeps the user's own panel files in localStorage. Its twin is src/host/own_panels.rs.
//
// An entry is JSON with `model`, `file` and `families`, which later releases must still read. It also holds the
// panel as one release read it, so that the same release need not load the reader again.
import { release } from "./assets.js";
import { attachments, deleteOrphanedAttachments } from "./attachments.js";
import { assertLinkedFileSize, prepareLinkedFile } from "./linked-file-format.js";
import { readPanelFile } from "./panel-file.js";
import { panels } from "./panels.js";

const PREFIX = "panelsheet-panel:";

/** @type {Map<string, import("./types.js").OwnFile>} */
const files = new Map();

/** @param {string} model */
const keyOf = (model) => PREFIX + model.toLowerCase();
/** @param {string} text */
const bytesOf = (text) => new TextEncoder().encode(text);

/** @type {import("./types.js").StoredPanels} */
export const storedPanels = {
  attachments,
  readLinkedFile: async (model, path) => (await attachments.read(model, path))[0],
  async writeLinkedFile(model, path, file) {
    assertLinkedFileSize(path, file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    // This throws for a wrong file. The original is stored, so that an export gives it back unchanged.
    prepareLinkedFile(path, bytes);
    if (!(await attachments.write(model, [new File([bytes], path)], path))) throw new Error(`The browser's storage is full or turned off, so it cannot hold ${path}.`);
  },
  list: () => [...files.values()],
  save({ model, file, families }, panel) {
    const packed = btoa(Array.from(panel, (byte) => String.fromCharCode(byte)).join(""));
    const kept = write(model, { model, file, families, release, packed }) || write(model, { model, file, families });
    files.set(keyOf(model), { model, file, families, kept });
    panels.add(model, panel);
    return kept;
  },
  remove(model) {
    try {
      localStorage.removeItem(keyOf(model));
    } catch {
      // The browser refuses storage, so nothing was stored.
    }
    files.delete(keyOf(model));
    panels.remove(model);
  },
};

/**
 * @param {string} model
 * @param {object} entry
 * @returns {boolean} False where storage is refused or full.
 */
function write(model, entry) {
  try {
    localStorage.setItem(keyOf(model), JSON.stringify(entry));
    return true;
  } catch {
    return false;
  }
}

function storedKeys() {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

export const hasStoredPanels = () => storedKeys().length > 0;

/** Does nothing where the browser refuses storage. */
export const pruneAttachments = () => deleteOrphanedAttachments((model) => files.has(keyOf(model)) || storedKeys().includes(keyOf(model))).catch(() => {});

/**
 * An entry that cannot be read stays in storage, and the Add page lists it with the reason.
 * @param {string} key
 */
async function restore(key) {
  const stored = localStorage.getItem(key) ?? "";
  /** @type {import("./types.js").OwnFile} */
  let own = { model: key.slice(PREFIX.length), file: stored, families: {}, kept: true };
  try {
    const entry = JSON.parse(stored);
    const families = entry.families ?? {};
    if ([entry.model, entry.file, ...Object.values(families)].some((text) => typeof text !== "string")) throw new Error("Its entry is damaged.");
    own = { model: entry.model, file: entry.file, families, kept: true };
    files.set(key, own);
    if (release && entry.release === release) {
      return panels.add(own.model, Uint8Array.from(atob(entry.packed), (character) => character.charCodeAt(0)));
    }
    const familyBytes = Object.entries(own.families).map(([name, text]) => [name, bytesOf(text)]);
    const reply = await readPanelFile(bytesOf(own.file), Object.fromEntries(familyBytes));
    if ("Err" in reply) throw new Error(reply.Err.message);
    // Saving the entry again would wake the other tabs, which may run another release and save it in turn.
    if (isStarting) storedPanels.save(own, reply.Ok.panel);
    else panels.add(own.model, reply.Ok.panel);
  } catch (error) {
    files.set(key, { ...own, problem: error instanceof Error ? error.message : String(error) });
  }
}

let isStarting = true;

/** Adds the stored panels to the site, and then follows what other tabs add and remove. */
export async function restorePanels() {
  await Promise.all(storedKeys().map(restore));
  isStarting = false;
  void pruneAttachments();
  addEventListener("storage", ({ key, newValue }) => {
    if (!key?.startsWith(PREFIX)) return;
    if (newValue !== null) return void restore(key);
    files.delete(key);
    panels.remove(key.slice(PREFIX.length));
  });
}
