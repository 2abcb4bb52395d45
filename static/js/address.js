// Writes the page's state to the address. Safari refuses more than 100 changes
// in 30 seconds, which a held key can make. A burst of 30 and then two a second
// stay within that, and the address always catches up.

const addressBar = {
  allowance: 30,
  counted: 0,
  /** The change that has yet to be made. @type {{fragment: string, push: boolean} | undefined} */
  pending: undefined,
  timer: 0,

  read: () => addressBar.pending?.fragment ?? location.hash,

  /**
   * @param {string} fragment
   * @param {boolean} push
   */
  record(fragment, push) {
    this.pending = { fragment, push: push || Boolean(this.pending?.push) };
    this.flush();
  },

  flush() {
    clearTimeout(this.timer);
    if (!this.pending || this.pending.fragment === location.hash) return this.forget();
    const now = performance.now();
    this.allowance = Math.min(30, this.allowance + (now - this.counted) / 500);
    this.counted = now;
    try {
      if (this.allowance >= 1) {
        this.allowance--;
        history[this.pending.push ? "pushState" : "replaceState"](null, "", this.pending.fragment);
        return this.forget();
      }
    } catch {
      this.allowance = -4; // the browser is stricter still
    }
    this.timer = setTimeout(() => this.flush(), 500 * (1 - this.allowance));
  },

  forget() {
    clearTimeout(this.timer);
    this.pending = undefined;
  },

  /**
   * Follows a fragment as a link would, even if the address has it already.
   * @param {string} fragment
   */
  go(fragment) {
    if (fragment === location.hash) dispatchEvent(new Event("hashchange"));
    else location.hash = fragment;
  },
};
