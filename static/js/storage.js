// Values kept in IndexedDB. Each copy of the site on a host has its own database.

const storageName = "echino " + new URL(".", location.href).pathname;
const storageNews = "BroadcastChannel" in window ? new BroadcastChannel(storageName) : undefined;
/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * Runs one request, and waits until it is safely stored.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(values: IDBObjectStore) => IDBRequest<T>} ask
 * @returns {Promise<T>}
 */
async function transactOnce(mode, ask) {
  database ??= new Promise((opened, failed) => {
    const request = indexedDB.open(storageName, 1);
    request.onupgradeneeded = () => request.result.createObjectStore("values");
    request.onsuccess = () => opened(request.result);
    request.onerror = () => failed(request.error);
  });
  const transaction = (await database).transaction("values", mode);
  const request = ask(transaction.objectStore("values"));
  transaction.commit();
  return new Promise((done, failed) => {
    transaction.oncomplete = () => done(request.result);
    transaction.onabort = transaction.onerror = () => failed(transaction.error ?? request.error);
  });
}

/**
 * Tries again on a new connection, since Safari drops one that has been in the
 * background. Every request here is safe to repeat.
 * @type {typeof transactOnce}
 */
async function transact(mode, ask) {
  const pauses = [0, 250];
  for (;;) {
    try {
      return await transactOnce(mode, ask);
    } catch (error) {
      database = undefined;
      const name = error instanceof DOMException ? error.name : "";
      if (name === "QuotaExceededError") throw new Error("this browser's storage is full");
      if (name === "SecurityError" || pauses.length === 0) throw new Error("this browser's storage is blocked");
      await new Promise((rested) => setTimeout(rested, pauses.shift()));
    }
  }
}

const storage = {
  get: (/** @type {string} */ key) => transact("readonly", (values) => values.get(key)),
  list: (/** @type {string} */ prefix) => transact("readonly", (values) => values.getAllKeys(IDBKeyRange.bound(prefix, prefix + "\uffff"))),
  set: (/** @type {string} */ key, /** @type {Uint8Array} */ value) =>
    transact("readwrite", (values) => values.put(value, key)).then(() => storageNews?.postMessage(key)),
  delete: (/** @type {string} */ key) => transact("readwrite", (values) => values.delete(key)).then(() => storageNews?.postMessage(key)),
  watch: (/** @type {(key: string) => void} */ changed) => storageNews?.addEventListener("message", (event) => changed(event.data)),
};
