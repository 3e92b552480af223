// Lists and removes stored input, for the page of src/add/storage.rs.
import { getRange, readRows, writeRows } from "./input-database.js";
import { forgetStores, MARKER_KEY, measureValue } from "./input-store.js";
import { pruneAttachments } from "./stored-panels.js";
import { listPreferredTabIds, startTab } from "./tab-identity.js";

/** @type {import("./types.js").StoredInput} */
export const storedInput = {
  async list() {
    startTab();
    /** @type {Map<string, import("./types.js").InputRecord>} */
    const records = new Map();
    for (const { scope, tabId, key, value, time } of await readRows().catch(() => [])) {
      if (key === MARKER_KEY) continue;
      const id = `${tabId} ${scope}`;
      const record = records.get(id) ?? { scope, tabId, isThisTab: listPreferredTabIds()[0] === tabId, fileNames: [], size: 0, time };
      if (typeof value !== "string") record.fileNames.push(...value.map((file) => file.name));
      record.size += measureValue(value);
      record.time = Math.max(record.time, time);
      records.set(id, record);
    }
    return [...records.values()].sort((left, right) => right.time - left.time);
  },
  async remove(scope, tabId) {
    await writeRows((table) => table.delete(getRange(scope, tabId)));
    forgetStores({ scope, tabId });
    await pruneAttachments();
  },
  makeMostRecent: (scope, tabId) => writeRows((table) => table.put({ scope, tabId, key: MARKER_KEY, value: "", time: Date.now() })),
  async clearAll() {
    forgetStores();
    await writeRows((table) => table.clear());
    localStorage.removeItem("panelsheet-theme");
  },
};
