// Starts workers. The pool that shares tasks among them is in Go.

/** @type {Map<string, Promise<Program>>} */
const compiled = new Map();

/**
 * Compiles a program once, unless that fails.
 * @param {string} name
 */
function compileOnce(name) {
  const program = compiled.get(name) ?? compileGo(name, readFile).catch((error) => {
    compiled.delete(name);
    throw error;
  });
  compiled.set(name, program);
  return program;
}

/** How many workers this device can keep busy. */
function workerCount() {
  const gigabytes = "deviceMemory" in navigator ? Number(navigator.deviceMemory) : 4;
  return Math.max(1, Math.min(navigator.hardwareConcurrency || 2, Math.floor(2 * gigabytes), 8));
}

/**
 * Starts a worker that runs one task at a time.
 * @param {string} name the program
 */
function spawn(name) {
  const worker = new Worker(release.files["worker.js"]), lock = `echino worker ${Math.random()}`;
  /** @typedef {{done: (reply?: Uint8Array) => void, failed: (error: Error) => void, progress?: (share: number) => void}} Waiter */
  /** @type {Waiter | undefined} */
  let waiter;
  /** @type {Error | undefined} */
  let death;
  const stop = (/** @type {string} */ why) => {
    worker.terminate();
    death ??= new Error(why);
    waiter?.failed(death);
  };
  const ready = new Promise((done, failed) => { waiter = { done, failed }; });
  ready.catch(() => {}); // reported by run
  worker.onerror = (event) => {
    event.preventDefault();
    stop(event.message ? `a background worker stopped (${event.message})` : "a background worker could not be loaded: check your connection");
  };
  worker.onmessage = ({ data }) => {
    if (data.locked) navigator.locks.request(lock, () => stop("the browser stopped a background worker"));
    if (data.died) stop(`a background worker stopped (${data.died})`);
    if ("progress" in data) waiter?.progress?.(data.progress);
    if (data.ready || data.reply) waiter?.done(data.reply);
  };
  compileOnce(name).then((program) => worker.postMessage({ program, lock })).catch((error) => stop(error.message));
  return {
    stop,
    alive: () => !death,
    /** @type {(name: string, request: Uint8Array<ArrayBuffer>, progress: (share: number) => void) => Promise<Uint8Array | undefined>} */
    async run(name, request, progress) {
      await ready;
      return new Promise((done, failed) => {
        waiter = { done, failed, progress };
        if (death) failed(death);
        else worker.postMessage({ name, request }, [request.buffer]);
      });
    },
  };
}
