// Keeps on the device what the page on show needs, and says at its foot whether
// it will work with no signal. The science tools are kept only if asked for.

const scienceFiles = ["science.wasm", "workbook.wasm"];

const offline = {
  program: "",
  /** @type {string[]} */
  needs: [],
  /** One piece of work at a time. The first waits until the page has been usable for a second. @type {Promise<unknown> | undefined} */
  queue: undefined,
  turn: 0,
  askedToPersist: false,
  /** @type {Promise<ServiceWorkerRegistration> | undefined} */
  registration: undefined,

  /**
   * Is told of the program on show, and the files that its page needs.
   * @param {string} program
   * @param {string[]} files
   */
  follow(program, files) {
    const needs = [...new Set([...release.core, ...program === "science" ? ["harvest.wasm"] : [program + ".wasm", ...files]])];
    if (program === this.program && String(needs) === String(this.needs)) return;
    Object.assign(this, { program, needs });
    this.refresh();
  },

  /** @param {() => Promise<unknown>} [first] */
  refresh(first) {
    const turn = ++this.turn;
    if (!navigator.serviceWorker || !window.caches) return this.say("none", "This browser cannot keep Echino for use offline at this address.");
    this.say("saving", "Saving for use offline…");
    this.queue = (this.queue ?? new Promise((rested) => setTimeout(rested, 1000))).then(async () => {
      const problem = await (first?.() ?? Promise.resolve()).then(() => this.keep()).then(() => undefined, (error) => error);
      if (turn === this.turn) await this.report(turn, problem).catch(() => this.failed(undefined));
    });
  },

  async keep() {
    // Firefox asks the user, who may never answer.
    if (!this.askedToPersist) navigator.storage?.persist?.().then((granted) => granted && this.refresh(), () => {});
    this.askedToPersist = true;
    try {
      for (const name of this.needs) await keepFile(name);
    } finally { // a file may be missing because there is a new version to offer
      this.registration ??= installServiceWorker();
      this.registration.catch(() => { this.registration = undefined; });
    }
    const { active, installing, waiting } = await this.registration;
    if (installing || waiting || await caches.match(siteHome)) return;
    await new Promise((done) => { // the browser has thrown the page away
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = done;
      active?.postMessage({ mend: true }, [port2]);
      setTimeout(done, 30_000);
    });
  },

  /** @param {string[]} names */
  holds: async (names) => (await Promise.all(names.map(keptFile))).every(Boolean),

  /**
   * Says only what it finds in storage now.
   * @param {number} turn
   * @param {unknown} problem
   */
  async report(turn, problem) {
    const active = (await navigator.serviceWorker.getRegistration())?.active;
    const ready = active && await caches.match(siteHome) && await this.holds(this.needs);
    const science = await this.holds(scienceFiles);
    const lasting = await navigator.storage?.persisted?.().catch(() => false);
    if (turn !== this.turn) return;
    if (!ready || problem && this.program === "science" && !science) return this.failed(problem);

    const inSafari = "standalone" in navigator && navigator.standalone === false;
    const caveat = inSafari
      ? " Safari may erase it after a week unused. For the sea, use Share, then Add to Home Screen, and open that icon once while you have a signal."
      : lasting ? "" : " The browser may clear it if space runs short, so open it again before you sail.";
    const state = inSafari ? "Works offline in Safari, for now." : "Ready to use offline.";
    if (this.program !== "science") return this.say("ready", state + caveat);
    if (science) return this.say("ready", state + caveat, "Stop keeping the science tools", () => this.refresh(this.dropScience));
    this.say("partly", "The science tools need a signal, unless you keep them on this device (about 10 MB).",
      "Keep the science tools offline", () => this.refresh(this.keepScience));
  },

  /** @param {unknown} problem */
  failed(problem) {
    const full = problem instanceof DOMException && problem.name === "QuotaExceededError";
    const why = full ? "this device is short of space." : "it could not all be saved. Try again with a good signal.";
    this.say("failed", "This page will not work offline yet: " + why, "Try again", () => this.refresh());
  },

  async keepScience() {
    const draws = Object.keys(release.files).filter((name) => name.endsWith(".draws.bin"));
    for (const name of [...scienceFiles, "linked.wasm", ...draws]) await keepFile(name);
  },

  // Every version's copies go, or the next version would fetch them again.
  async dropScience() {
    for (const name of await caches.keys()) {
      if (!name.startsWith(`echino ${siteHome} `)) continue;
      const cache = await caches.open(name);
      for (const request of await cache.keys()) {
        if (/\/(science|workbook)\.[^/]*wasm$/.test(request.url)) await cache.delete(request);
      }
    }
  },

  /**
   * @param {"none" | "saving" | "ready" | "partly" | "failed"} state
   * @param {string} text
   * @param {string} [label]
   * @param {() => void} [action]
   */
  say(state, text, label, action) {
    document.documentElement.dataset.offline = state;
    const words = Object.assign(document.createElement("p"), { textContent: text });
    const button = Object.assign(document.createElement("button"), { textContent: label, onclick: action });
    document.getElementById("offline")?.replaceChildren(words, label ? button : "");
  },
};

// What was true when the page was last in view may not be now.
addEventListener("online", () => offline.program && offline.refresh());
document.addEventListener("visibilitychange", () => offline.program && !document.hidden && offline.refresh());
