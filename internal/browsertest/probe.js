// What the tests use inside the page.
var probe = {
  /** @type {(name: string) => HTMLElement | null} */
  find(name) {
    const labelled = () => [...document.querySelectorAll("button, a, summary, label")].filter((e) => e.textContent?.trim() === name);
    const found = document.querySelector(`[data-testid="${CSS.escape(name)}"]`) ?? labelled().find((e) => e.checkVisibility());
    try {
      return /** @type {HTMLElement} */ (found ?? document.querySelector(name));
    } catch {
      return null; // not a selector either
    }
  },

  /** @param {string} name */
  text(name) {
    const element = probe.find(name);
    if (!element) throw new Error(`no element ${name}`);
    return element.matches("input, textarea") ? /** @type {HTMLInputElement} */ (element).value : element.innerText.replace(/\s+/g, " ").trim();
  },

  /** @param {string} name */
  reach(name) {
    const element = probe.find(name);
    if (!element?.checkVisibility() || element.matches(":disabled")) return null;
    element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
    const { x, y, width, height } = element.getBoundingClientRect();
    const top = document.elementFromPoint(x + width / 2, y + height / 2);
    return (element.closest("label") ?? element).contains(top) ? { x, y, width, height } : null;
  },

  /** The element that a click is meant for, and whether it has had it. */
  aim: { name: "", hit: false },

  /** Tasks of this name never reach a worker. */
  stalled: "",

  settle: () => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true))),

  /** @type {(name: string, label: string) => void} */
  choose(name, label) {
    const menu = /** @type {HTMLSelectElement} */ (probe.find(name)), options = [...menu.options];
    const option = options.find((o) => o.text === label) ?? options.find((o) => o.text.startsWith(label));
    if (!option) throw new Error(`${name} offers only ${options.map((o) => o.text).join("; ")}`);
    option.selected = true;
    for (const kind of ["input", "change"]) menu.dispatchEvent(new Event(kind, { bubbles: true }));
  },

  /** @type {(name: string, text: string) => void} */
  paste(name, text) {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    probe.find(name)?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  },

  fileInput: (/** @type {string} */ name) => probe.find(name)?.querySelector("input[type=file]") ?? probe.find(name),

  /** Lists sideways scroll, and controls too small for a finger. Links in a sentence may be small. */
  misfits() {
    const problems = [], page = document.documentElement;
    if (page.scrollWidth > page.clientWidth) problems.push(`the page is ${page.scrollWidth} px wide`);
    for (const control of document.querySelectorAll("button, a, summary, input, select, textarea")) {
      if (!control.checkVisibility() || getComputedStyle(control).display === "inline" && control.matches("a")) continue;
      const { width, height } = (control.closest("label") ?? control).getBoundingClientRect();
      if (Math.min(width, height) < 43.5) problems.push(`${Math.round(width)} × ${Math.round(height)} px: ${control.outerHTML.slice(0, 120)}`);
    }
    return problems.slice(0, 5);
  },
};

// The page can move between aiming and clicking. A click that would miss does nothing.
for (const kind of ["mousedown", "click"]) {
  addEventListener(kind, (event) => {
    if (!probe.aim.name || probe.aim.hit || !event.isTrusted) return;
    const element = probe.find(probe.aim.name);
    if (event.composedPath().some((node) => node === (element?.closest("label") ?? element))) {
      probe.aim.hit = kind === "click";
    } else {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }, true);
}

Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
  apply: (post, worker, args) => args[0].name === probe.stalled || Reflect.apply(post, worker, args),
});
