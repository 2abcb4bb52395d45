// Installs the service worker, and offers a new version when one is ready.

/**
 * Shows a message over the page, with one thing to do about it.
 * @param {"info" | "bad"} level
 * @param {string} text
 * @param {string} label
 * @param {() => void} action
 */
function announce(level, text, label, action) {
  document.getElementById("site-message")?.remove();
  const box = Object.assign(document.createElement("div"), { id: "site-message", className: "notice", role: "alert" });
  const buttons = Object.assign(document.createElement("div"), { className: "row" });
  const button = (/** @type {string} */ textContent, /** @type {() => void} */ onclick) =>
    Object.assign(document.createElement("button"), { textContent, onclick });
  box.dataset.level = level;
  buttons.append(button(label, action), button("Not now", () => box.remove()));
  box.append(Object.assign(document.createElement("p"), { textContent: text }), buttons);
  document.body.append(box);
}

// A new version never takes over an open page unless the user asks it to.
async function installServiceWorker() {
  const workers = navigator.serviceWorker;
  const registration = await workers.register("service-worker.js");
  const update = () => registration.waiting ? registration.waiting.postMessage({ update: true }) : location.reload();
  workers.onmessage = ({ data }) => {
    if (data === "newer") announce("info", "A new version of Echino is ready. Your scenario and saved work carry over.", "Update", update);
    if (data === "updated") location.reload();
  };
  const offer = () => registration.active && registration.waiting?.postMessage({ compare: release.version });
  const follow = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", follow);
  follow();
  offer();
  // An installed app may stay open for weeks.
  document.addEventListener("visibilitychange", () => document.hidden || registration.update().catch(() => {}));
  await new Promise((active, failed) => {
    const worker = registration.installing;
    worker?.addEventListener("statechange", () => worker.state === "redundant" && failed(new Error("it could not be installed")));
    if (registration.active) active(true);
    workers.ready.then(active);
  });
  registration.active?.postMessage({ running: release.version });
  return registration;
}
