// Serves one version of the site offline. The build puts RELEASE above.

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = scope.registration.scope;
const prefix = `echino ${home} `;
const current = prefix + RELEASE.version;

/**
 * An asset's name without its hash, which is the same in every version.
 * @param {string} path
 */
const plainName = (path) => path.replace(/^.*assets\/|(\.gz)?\.[0-9a-f]{12}(?=\.\w+$)/g, "");

// The core, and whatever else was kept of an earlier version.
async function wanted() {
  const names = new Set(RELEASE.core);
  for (const name of await caches.keys()) {
    if (!name.startsWith(prefix)) continue;
    for (const { url } of await (await caches.open(name)).keys()) names.add(plainName(url));
  }
  return RELEASE.files.filter(([path]) => !path.startsWith("assets/") || names.has(plainName(path)));
}

// A version is installed whole or not at all. What the page, an interrupted
// attempt or an earlier version has fetched is not fetched again.
async function install() {
  const cache = await caches.open(current);
  for (const [path, integrity] of await wanted()) {
    const known = path.startsWith("assets/") ? await caches.match(path) : undefined;
    const response = known ?? await fetch(path, { integrity }).catch(() => fetch(path, { integrity, cache: "reload" }));
    await cache.put(path, response);
  }
  const response = await fetch(home, { cache: "reload" });
  const page = await response.text();
  if (!page.includes(RELEASE.version)) throw new Error("The page and its files are of different versions.");
  await cache.put(home, new Response(page, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
}

// Older versions stay for as long as an open tab may need their files.
async function tidy() {
  const tabs = await scope.clients.matchAll({ includeUncontrolled: true });
  const { waiting, installing } = scope.registration;
  if (waiting || installing || tabs.filter((tab) => tab.url.startsWith(home)).length > 1) return;
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== current) await caches.delete(name);
  }
}

// The old worker stays until every tab has closed, and is given this version to
// serve. With skipWaiting, Chromium changes workers at a moment of its own choosing,
// up to minutes later, and can lose the requests of a page that is loading then.
async function handOver() {
  const cache = await caches.open(current);
  const unhashed = (await cache.keys()).filter(({ url }) => !url.startsWith(home + "assets/"));
  for (const cacheName of await caches.keys()) {
    const installed = cacheName.startsWith(prefix) && await caches.match(home, { cacheName });
    if (!installed || cacheName === current) continue;
    const older = await caches.open(cacheName);
    for (const request of unhashed) {
      const response = await cache.match(request);
      if (response) await older.put(request, response);
    }
  }
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  // A name in assets/ holds a hash of its contents, so any version's copy will do.
  const where = address.startsWith(home + "assets/") ? {} : { cacheName: current };
  return await caches.match(address, { ...where, ignoreVary: true }) ?? fetch(request);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
// Pages of every earlier version send these messages, so they must not change.
scope.addEventListener("message", (event) => {
  const { compare, update, running, mend } = event.data;
  if (compare && compare !== RELEASE.version) event.source?.postMessage("newer");
  if (update) event.waitUntil(handOver().then(() => event.source?.postMessage("updated")));
  if (running === RELEASE.version) event.waitUntil(tidy());
  if (mend) event.waitUntil(install().catch(() => {}).then(() => event.ports[0].postMessage("done")));
});
scope.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(home)) event.respondWith(answer(event.request));
});
