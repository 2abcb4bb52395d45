// Values kept in IndexedDB. Each copy of the site on a host has its own database.

const storageName = "echino " + new URL(".", location.href).pathname;
const storageNews = new BroadcastChannel(storageName);
/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * Runs one request, and waits until it is safely stored.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(values: IDBObjectStore) => IDBRequest<T>} ask
 * @returns {Promise<T>}
 */
async function transact(mode, ask) {
  try {
    database ??= new Promise((opened, failed) => {
      const request = indexedDB.open(storageName, 1);
      request.onupgradeneeded = () => request.result.createObjectStore("values");
      request.onsuccess = () => opened(request.result);
      request.onerror = () => failed(request.error);
    });
    const transaction = (await database).transaction("values", mode);
    const request = ask(transaction.objectStore("values"));
    transaction.commit();
    return await new Promise((done, failed) => {
      transaction.oncomplete = () => done(request.result);
      transaction.onabort = () => failed(transaction.error);
    });
  } catch (error) {
    database = undefined;
    const full = error instanceof DOMException && error.name === "QuotaExceededError";
    throw new Error(full ? "this browser's storage is full" : "this browser's storage is blocked");
  }
}

const storage = {
  get: (/** @type {string} */ key) => transact("readonly", (values) => values.get(key)),
  list: (/** @type {string} */ prefix) => transact("readonly", (values) => values.getAllKeys(IDBKeyRange.bound(prefix, prefix + "\uffff"))),
  set: (/** @type {string} */ key, /** @type {Uint8Array} */ value) =>
    transact("readwrite", (values) => values.put(value, key)).then(() => storageNews.postMessage(key)),
  delete: (/** @type {string} */ key) => transact("readwrite", (values) => values.delete(key)).then(() => storageNews.postMessage(key)),
  watch: (/** @type {(key: string) => void} */ changed) => storageNews.addEventListener("message", (event) => changed(event.data)),
};
