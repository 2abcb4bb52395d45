// Runs before anything is drawn, in syntax that the oldest browser can read.
(function () {
  var root = document.documentElement;
  // color-mix marks the oldest Chrome that is supported.
  var able = typeof WebAssembly === "object" && "DecompressionStream" in window && "BroadcastChannel" in window && "Worker" in window &&
    "CSS" in window && CSS.supports("selector(:has(a))") && CSS.supports("color", "color-mix(in srgb, red, blue)");

  var manifest = document.querySelector("link[rel=manifest]");
  if (manifest && "standalone" in navigator) manifest.setAttribute("href", manifest.getAttribute("data-apple") || "");

  // An icon opens the last scenario. So does the site's bare address, for a stock that came by link.
  var hash = location.hash === "#/home" ? "" : location.hash;
  if (able) {
    try {
      var name = "echino " + new URL(".", location.href).pathname;
      var home = localStorage.getItem(name + " home") || "";
      var installed = "standalone" in navigator && navigator.standalone === true || matchMedia("(display-mode: standalone)").matches;
      var launched = location.hash === "#/home" || installed && hash === "";
      if (installed && "standalone" in navigator && !sessionStorage.getItem(name + " launched")) {
        // Apple's icon always opens the address that it was made at.
        sessionStorage.setItem(name + " launched", "yes");
        if (localStorage.getItem(name + " icon") === null) localStorage.setItem(name + " icon", hash);
        launched = launched || localStorage.getItem(name + " icon") === hash;
      }
      if (home && (launched || hash === "" && /[?&](data|advice)=/.test(home))) hash = home;
    } catch (blocked) {
      // With no storage there is nothing to come back to.
    }
  }
  if (hash !== location.hash) history.replaceState(null, "", hash || location.pathname + location.search);

  // The front page's answer must not show, even for a moment, at an address that asks another question.
  root.className = (/^#?\/?(risk)?$/.test(hash) ? "" : "elsewhere") + (able ? "" : " too-old");
})();
