// Downloads, the clipboard, the share sheet and notes that outlive a page.

/**
 * @param {string} name
 * @param {BlobPart} data
 */
function download(name, data) {
  /** @type {Record<string, string>} */
  const types = { csv: "text/csv", html: "text/html", json: "application/json", png: "image/png", svg: "image/svg+xml", zip: "application/zip" };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([data], { type: types[name.replace(/.*\./, "")] ?? "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const device = {
  download,
  release: () => release.version,
  base: () => location.href.replace(/#.*/, ""),
  canShare: () => "share" in navigator,
  fetch: async (/** @type {string} */ name) => new Uint8Array(await readFile(name)),

  /**
   * @param {string} name
   * @param {string} svg
   */
  async downloadPNG(name, svg) {
    const box = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg")?.viewBox.baseVal;
    const image = new Image(), canvas = document.createElement("canvas");
    image.src = "data:image/svg+xml," + encodeURIComponent(svg);
    await image.decode();
    const width = box?.width || image.width, height = box?.height || image.height;
    const scale = Math.min(3, 4000 / Math.max(width, height));
    canvas.width = Math.round(scale * width);
    canvas.height = Math.round(scale * height);
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    const png = await new Promise((made) => canvas.toBlob(made));
    if (!png) throw new Error("the picture could not be made: save it as SVG instead");
    download(name, png);
  },

  /** @param {string} [note] replaces the tab's note, which is then returned */
  tabNote(note) {
    try {
      if (note !== undefined) sessionStorage.setItem(storageName, note);
      return sessionStorage.getItem(storageName) ?? "";
    } catch {
      return ""; // storage is blocked
    }
  },

  /** @param {string} [fragment] replaces the address that an installed icon opens, which is then returned */
  home(fragment) {
    try {
      if (fragment !== undefined) localStorage.setItem(storageName + " home", fragment);
      return localStorage.getItem(storageName + " home") ?? "";
    } catch {
      return ""; // storage is blocked
    }
  },

  /** @param {string} text */
  async copy(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Sites on plain http have only the older way.
      const supply = (/** @type {ClipboardEvent} */ event) => {
        event.clipboardData?.setData("text/plain", text);
        event.preventDefault();
      };
      addEventListener("copy", supply);
      const copied = document.execCommand("copy");
      removeEventListener("copy", supply);
      if (!copied) throw new Error("The browser would not copy it. Select the text and copy it yourself.");
    }
  },

  /**
   * @param {string} title
   * @param {string} url
   */
  share: (title, url) => navigator.share({ title, url }).catch((error) => {
    if (error.name !== "AbortError") throw new Error("The share sheet would not open. Copy the link instead.");
  }),
};
