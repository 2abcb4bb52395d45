// The site's files, from the device if it has them. Each is fetched once at most,
// whatever the host says of caching.

/** @type {{version: string, files: Record<string, string>, core: string[]}} */
const release = JSON.parse(document.getElementById("release")?.textContent ?? "");
const siteHome = new URL(".", location.href).href;
/** The service worker has the same name for it. */
const cacheName = `echino ${siteHome} ${release.version}`;

/** What has been fetched and is not in the cache. @type {Map<string, Promise<Blob>>} */
const fetched = new Map();

/**
 * Returns the device's copy of a file, if storage is allowed and holds one.
 * @param {string} name
 */
async function keptFile(name) {
  try {
    return await caches.match(release.files[name], { ignoreVary: true });
  } catch {
    return undefined;
  }
}

/** @param {string} name */
async function fetchFile(name) {
  const response = await fetch(release.files[name] ?? name).catch(() => undefined);
  const body = response?.ok ? await response.blob().catch(() => undefined) : undefined;
  if (body) return body;
  throw new Error(response?.ok === false
    ? `part of Echino (${name}) is missing from the site, which may have been updated: reload the page`
    : `part of Echino (${name}) is not on this device and could not be fetched: check your connection`);
}

/**
 * Returns a file as the host has it, by its name without the hash.
 * @param {string} name
 */
async function siteFile(name) {
  const kept = fetched.has(name) ? undefined : await keptFile(name);
  if (kept) return kept.blob();
  const file = fetched.get(name) ?? fetchFile(name).catch((error) => {
    fetched.delete(name);
    throw error;
  });
  fetched.set(name, file);
  return file;
}

/**
 * Returns a file's contents. The build compresses the large ones, and packs programs before that.
 * @param {string} name
 */
async function readFile(name) {
  const file = await siteFile(name);
  if (!release.files[name]?.includes(".gz.")) return file.arrayBuffer();
  const bytes = await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer().catch(() => {
    fetched.delete(name);
    throw new Error(`part of Echino (${name}) arrived damaged: reload the page`);
  });
  return name.endsWith(".wasm") ? unpackProgram(bytes) : bytes;
}

/**
 * Stores a file for use offline, once it matches the hash in its name.
 * @param {string} name
 */
async function keepFile(name) {
  const cache = await caches.open(cacheName), path = release.files[name];
  if (await cache.match(path, { ignoreVary: true })) return;
  const file = await siteFile(name), bytes = await file.arrayBuffer();
  const sum = await crypto.subtle.digest("SHA-256", await crypto.subtle.digest("SHA-256", bytes));
  const hash = [...new Uint8Array(sum, 0, 6)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const whole = path.includes(`.${hash}.`);
  if (whole) await cache.put(path, new Response(bytes, { headers: { "Content-Type": file.type } }));
  fetched.delete(name);
  if (!whole) throw new Error(`${name} arrived damaged`);
}
