// Starts the program that the address needs, and draws what it returns.

/**
 * What a page program offers.
 * @typedef {{open: (fragment: string) => void, view: () => string, dispatch: Dispatch}} App
 */

/**
 * One program and its part of the document. Each stays alive once started, so
 * that its work goes on behind another.
 */
class ProgramScreen {
  /** @type {App | undefined} */
  app;
  /** What to do after the next redraw. @type {(() => void)[]} */
  after = [];
  /** What the user did to the first screen before the program arrived. @type {Map<HTMLElement, string | null>} */
  early = new Map();
  fragment = "";
  dirty = false;
  drawing = false;
  drawn = false;
  /** The time before which background work may not redraw again. */
  restUntil = 0;
  /** The files that its page needs offline, beyond the core. @type {string[]} */
  needs = [];

  /**
   * @param {string} name
   * @param {HTMLElement} root
   */
  constructor(name, root) {
    this.name = name;
    this.root = root;
    for (const kind of ["input", "click"]) root.addEventListener(kind, (event) => this.remember(event));
    const crashed = (/** @type {string} */ why) => {
      this.app = undefined;
      const text = `Echino has stopped: ${why}. Your saved work is safe.`;
      announce("bad", text, "Reload", () => location.reload());
      if (this.drawn) return;
      // It never started, so the next visit to its address tries again.
      root.querySelector(".loading")?.replaceChildren(text);
      document.getElementById("site-message")?.classList.add("unstarted");
      screens.delete(name);
      if (root.isConnected) offline.follow(name, []);
    };
    const bridge = {
      ...device, storage, spawn, workerCount,
      attach: (/** @type {App} */ app) => this.attach(app),
      redraw: () => this.redraw(),
      report: (/** @type {string} */ text) => announce("bad", text, "Reload", () => location.reload()),
      address: () => addressBar.read(),
      navigate: (/** @type {string} */ fragment) => addressBar.go(fragment),
      record: (/** @type {string} */ fragment, /** @type {boolean} */ push) => root.isConnected && addressBar.record(fragment, push),
      keepOffline: (/** @type {string} */ files) => this.need(files.split(" ").filter(Boolean)),
      painted: () => new Promise((done) => {
        this.after.push(() => requestAnimationFrame(() => setTimeout(done)));
        setTimeout(done, document.hidden ? 300 : 1500); // a hidden tab paints nothing
      }),
      print: () => this.after.push(() => setTimeout(print)),
      focus: (/** @type {string} */ id) => this.after.push(() => focusOn(document.getElementById(id))),
    };
    programFor(name).then(async (program) => {
      this.name = program;
      await runGo(await compileOnce(program), bridge);
    })
      .then(() => crashed("it may have run out of memory"), (error) => crashed(error.message));
  }

  /** @param {App} app */
  attach(app) {
    this.app = app;
    delegate(this.root, (...event) => {
      this.restUntil = 0;
      if (this.drawn && !this.drawing) this.app?.dispatch(...event);
    }, () => this.draw());
    queueMicrotask(() => this.root.isConnected && this.open());
  }

  open() {
    const path = (/** @type {string} */ fragment) => fragment.replace(/^#?\/?(risk)?|\?.*/g, "");
    if (this.drawn && path(this.fragment) !== path(location.hash)) {
      this.after.push(() => { scrollTo(0, 0); focusOn(this.root.querySelector("main"), true); });
    }
    this.fragment = location.hash;
    this.restUntil = 0;
    this.app?.open(location.hash);
  }

  /** @param {string[]} files */
  need(files) {
    this.needs = files;
    if (this.drawn && this.root.isConnected) offline.follow(this.name, this.needs);
  }

  // Heavy pages rest between redraws, so that progress cannot crowd out input.
  redraw() {
    const rest = this.restUntil - performance.now();
    if (this.dirty && rest > 0) return;
    this.dirty = true;
    if (rest > 0 || document.hidden) setTimeout(() => this.draw(), rest);
    else requestAnimationFrame(() => this.draw());
  }

  draw() {
    if (!this.dirty || !this.app || this.drawing) return;
    const start = performance.now(), first = !this.drawn;
    this.dirty = false;
    this.drawing = true;
    try {
      morph(this.root, this.app.view());
    } finally {
      this.drawing = false;
    }
    this.drawn = true;
    this.restUntil = performance.now() + Math.min(500, 3 * (performance.now() - start));
    this.root.dataset.ready = "true";
    if (this.root.isConnected) document.title = `${this.root.querySelector("h1")?.textContent ?? "Stock assessment"} · Echino`;
    for (const then of this.after.splice(0)) then();
    if (first) this.replay();
    this.need(this.needs);
  }

  /** @param {Event} event */
  remember({ target, type }) {
    if (this.drawn || !(target instanceof Element)) return;
    const control = type === "click" ? target.closest("button") : target;
    if (!(control instanceof HTMLElement)) return;
    this.early.delete(control);
    this.early.set(control, "value" in control && type === "input" ? String(control.value) : null);
    this.root.dataset.ready = "waiting";
  }

  replay() {
    for (const [control, value] of this.early) {
      if (value === null) {
        control.click();
        continue;
      }
      Object.assign(control, { value });
      for (const kind of ["input", "change"]) control.dispatchEvent(new Event(kind, { bubbles: true }));
    }
    this.early.clear();
  }
}

/**
 * Linked can do all that harvest does, so a device that has only that one needs no other.
 * @param {string} name
 */
async function programFor(name) {
  return name === "harvest" && !await keptFile("harvest.wasm") && await keptFile("linked.wasm") ? "linked" : name;
}

/**
 * @param {HTMLElement | null} element
 * @param {boolean} [preventScroll]
 */
function focusOn(element, preventScroll) {
  if (element && element.tabIndex < 0) element.tabIndex = -1;
  element?.focus({ preventScroll });
  // The browser does not scroll to a tall element while any of it is in view.
  if (element && !preventScroll && element.getBoundingClientRect().top < 0) element.scrollIntoView();
}

/** @type {Map<string, ProgramScreen>} */
const screens = new Map();
/** Whether the document still holds the first screen that it came with. */
let arriving = true;

function followAddress() {
  addressBar.forget();
  document.querySelector("#site-message.unstarted")?.remove();
  if (location.hash === "#/home") history.replaceState(null, "", device.home() || "#/risk");
  const front = /[?&]data(=|$)/.test(location.hash) ? "linked" : "harvest";
  const name = /^#?\/?(risk\/?)?(\?|$)/.test(location.hash) ? front : "science";
  const shown = /** @type {HTMLElement} */ (document.getElementById("app"));
  let screen = screens.get(name);
  // The first screen answers one address only. Any other must wait for its own numbers.
  const firstScreen = /^#?\/?(risk)?$/.test(location.hash);
  if (!screen) {
    const root = firstScreen && arriving ? shown : Object.assign(document.createElement("div"), { id: "app" });
    screens.set(name, screen = new ProgramScreen(name, root));
  }
  if (!screen.drawn && !(firstScreen && screen.root.hasChildNodes())) {
    screen.root.innerHTML = document.getElementById("loading")?.innerHTML ?? "";
  }
  if (screen.root !== shown) {
    shown.replaceWith(screen.root);
    scrollTo(0, 0);
  }
  arriving = false;
  document.documentElement.classList.remove("elsewhere");
  screen.open();
}

if (!document.documentElement.classList.contains("too-old")) {
  addEventListener("hashchange", followAddress);
  queueMicrotask(followAddress);
}
