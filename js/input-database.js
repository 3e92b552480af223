// The IndexedDB table behind js/input-store.js. One row holds one value of one scope, as one tab last wrote it.

/**
 * @typedef {object} Row
 * @property {string} scope A tool's name, with `/MODEL` if the tool shows one panel.
 * @property {string} tabId
 * @property {string} key
 * @property {import("./types.js").InputValue} value
 * @property {number} time When the row was written, in milliseconds since the epoch.
 */

const TABLE = "rows";

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function awaitRequest(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("panelsheet-input", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE, { keyPath: ["scope", "tabId", "key"] });
  const database = await awaitRequest(request);
  database.onclose = database.onversionchange = () => {
    database.close();
    connection = undefined;
  };
  return database;
}

/**
 * Returns the range of the keys that start with `prefix`. An array sorts after every string.
 * @param {string[]} prefix
 */
export const getRange = (...prefix) => IDBKeyRange.bound(prefix, [...prefix, []]);

/**
 * Rejects where the browser refuses storage.
 * @param {string[]} prefix
 * @returns {Promise<Row[]>}
 */
export async function readRows(...prefix) {
  const database = await (connection ??= openDatabase());
  return awaitRequest(database.transaction(TABLE).objectStore(TABLE).getAll(getRange(...prefix)));
}

/**
 * Runs `write` in one transaction. Rejects where storage is refused or full.
 * @param {(table: IDBObjectStore) => void} write
 * @returns {Promise<void>}
 */
export async function writeRows(write) {
  const transaction = (await (connection ??= openDatabase())).transaction(TABLE, "readwrite");
  write(transaction.objectStore(TABLE));
  // An explicit commit completes even if the page unloads next.
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
  });
}
