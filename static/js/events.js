// Hands events to the Go closures that a view names in data-on-… attributes.

/**
 * @typedef {{name: string, data?: Uint8Array, tooLarge?: boolean}} PickedFile
 * @typedef {(handler: number, value: string, checked: boolean, files?: (limit: number) => Promise<PickedFile[]>) => void} Dispatch
 */

/**
 * @param {HTMLElement} root
 * @param {Dispatch} dispatch
 * @param {() => void} settle draws any change now, not at the next frame
 */
function delegate(root, dispatch, settle) {
  const find = (/** @type {Event} */ event, /** @type {string} */ kind) =>
    event.target instanceof Element ? event.target.closest(`[data-on-${kind}]`) : null;
  /** @type {(element: Element, kind: string, value?: string, checked?: boolean, files?: Parameters<Dispatch>[3]) => void} */
  const send = (element, kind, value = "", checked = false, files) => {
    dispatch(Number(element.getAttribute("data-on-" + kind)), value, checked, files);
    if (kind !== "input") settle();
  };

  root.addEventListener("click", (event) => {
    const element = find(event, "click");
    if (!element) return;
    if (element.matches("a")) event.preventDefault();
    send(element, "click");
  });
  for (const kind of ["input", "change"]) {
    root.addEventListener(kind, (event) => {
      const control = /** @type {HTMLInputElement} */ (event.target);
      const element = find(event, control.type === "file" ? "files" : kind);
      if (element && control.type !== "file") send(element, kind, control.value, Boolean(control.checked));
      if (element && kind === "change" && control.files?.length) {
        const files = [...control.files];
        send(element, "files", "", false, (limit) => readFiles(files, limit));
        control.value = ""; // so that the same file can be picked again
      }
    });
  }
  root.addEventListener("toggle", ({ target }) => {
    if (target instanceof HTMLDetailsElement && target.hasAttribute("data-on-toggle")) send(target, "toggle", "", target.open);
  }, true);

  document.addEventListener("keydown", (event) => {
    if (!root.isConnected || event.isComposing || !event.key) return;
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.altKey ? "Alt+" : "") + (event.shiftKey ? "Shift+" : "")
      + (event.key.length === 1 ? event.key.toLowerCase() : event.key);
    const selector = `[data-on-key][data-keys~="${CSS.escape(key)}"]`;
    const target = /** @type {Element} */ (event.target);
    const element = target.matches("body, main") ? root.querySelector(selector) : target.closest(selector);
    if (!element) return;
    event.preventDefault();
    send(element, "key", key);
  });

  root.addEventListener("paste", (event) => {
    const element = find(event, "paste"), text = event.clipboardData?.getData("text/plain") ?? "";
    if (!element || !text || event.target instanceof HTMLInputElement && !/[\t\r\n]/.test(text.trimEnd())) return;
    event.preventDefault();
    send(element, "paste", text);
  });

  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    root.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault(); // a near miss must not replace the page with the file
      const element = find(event, "files");
      element?.toggleAttribute("data-dragging", kind === "dragover");
      if (!element || kind !== "drop") return;
      const dropped = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
      send(element, "files", "", false, async (limit) => readFiles(await filesIn(dropped), limit));
    });
  }
}

/**
 * Lists dropped files, and those at the top of dropped folders.
 * @param {(FileSystemEntry | File | null)[]} entries
 * @returns {Promise<File[]>}
 */
async function filesIn(entries, depth = 0) {
  const files = [];
  for (const entry of entries) {
    if (!entry || entry.name.startsWith(".")) continue;
    if (entry instanceof File) {
      files.push(entry);
    } else if (entry.isFile) {
      files.push(await new Promise((got, failed) => /** @type {FileSystemFileEntry} */ (entry).file(got, failed)));
    } else if (depth === 0) {
      const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
      for (let some; (some = await new Promise((got, failed) => reader.readEntries(got, failed))).length;) {
        files.push(...await filesIn(some, 1));
      }
    }
  }
  return files;
}

/**
 * Reads files until they add up to limit bytes.
 * @param {File[]} files
 * @param {number} limit
 * @returns {Promise<PickedFile[]>}
 */
function readFiles(files, limit) {
  return Promise.all(files.map(async (file) => {
    if (file.size > limit) return { name: file.name, tooLarge: true };
    limit -= file.size;
    return { name: file.name, data: await file.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => undefined) };
  }));
}
