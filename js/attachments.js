// Files that belong to one of the user's own panels, such as its datasheet. All tabs share them.
import { readRows, writeRows } from "./input-database.js";
import { MAX_STORED_MIB, measureValue } from "./input-store.js";

const ATTACHMENT_SCOPE = "attachment";
/** The key of the files that a panel was drafted from. A linked file's key is its path, which has an extension. */
const SOURCE_FILES_KEY = "files";
/** The Add page's input, which holds the editor's file and the undo history. */
const ADD_SCOPE = "add";
/** An attachment is written before its panel reaches the Add page, so a younger one is never an orphan. */
const MIN_ORPHAN_AGE_MS = 5000;

/** @type {import("./types.js").Attachments} */
export const attachments = {
  async read(model, key = SOURCE_FILES_KEY) {
    const [row] = await readRows(ATTACHMENT_SCOPE, model.toLowerCase(), key).catch(() => []);
    return Array.isArray(row?.value) ? row.value : [];
  },
  async write(model, files, key = SOURCE_FILES_KEY) {
    if (measureValue(files) > MAX_STORED_MIB * 2 ** 20) return false;
    const row = { scope: ATTACHMENT_SCOPE, tabId: model.toLowerCase(), key, value: files, time: Date.now() };
    return writeRows((table) => table.put(row)).then(() => true, () => false);
  },
};

/**
 * Deletes the attachments of each model that is not an own panel, and that no tab's Add page can restore.
 * @param {(model: string) => boolean} isOwnPanel
 */
export async function deleteOrphanedAttachments(isOwnPanel) {
  const rows = (await readRows(ATTACHMENT_SCOPE)).filter(({ time }) => Date.now() - time >= MIN_ORPHAN_AGE_MS);
  if (rows.every(({ tabId: model }) => isOwnPanel(model))) return;
  const addInput = (await readRows(ADD_SCOPE)).map(({ value }) => value).join("\n").toLowerCase();
  const orphans = rows.filter(({ tabId: model }) => !isOwnPanel(model) && !addInput.includes(model));
  await writeRows((table) => orphans.forEach(({ scope, tabId, key }) => table.delete([scope, tabId, key])));
}
