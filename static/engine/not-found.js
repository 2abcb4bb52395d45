// The site may be under any path, so its front page is the nearest folder above that has its manifest.
(async () => {
  const folders = location.pathname.split("/");
  while (folders.pop() !== undefined && folders.length > 0) {
    const folder = location.origin + folders.join("/") + "/";
    const app = await fetch(folder + "manifest.webmanifest").then((response) => response.json()).catch(() => undefined);
    if (app?.name !== "Echino") continue;
    document.getElementById("home")?.setAttribute("href", folder);
    return;
  }
})();
