import { render } from "../vendor/lit-html.js";
import { locale } from "../words.js";
import { forgetOldLinks, storageFor } from "./storage.js";
import { startSync } from "./sync.js";
import { page } from "./page.js";

const token = location.hash.slice(1);
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const storage = storageFor(token);
const sync = startSync(token, storage, draw);

function draw() {
  const saved = storage.read();
  render(page(saved, sync, draw), main);
  main.ariaBusy = String(!saved.day && !sync.status.failure);
  document.title = saved.day?.truck ?? "CwPipeline";
}

/** Saves the files that this page has loaded, for the service worker to serve. Browsers allow that only under HTTPS. */
async function keepForOffline() {
  const loaded = performance.getEntriesByType("resource").map(file => file.name);
  const files = [location.pathname, "zh.json", ...loaded].map(file => new URL(file, location.href).href).filter(file => !file.includes("/api/"));
  await (await caches.open("driver")).addAll([...new Set(files)]);
  await navigator.serviceWorker.register("driver-worker.js", { scope: location.pathname });
}

document.documentElement.lang = locale;
addEventListener("hashchange", () => location.reload());
addEventListener("storage", draw);
forgetOldLinks(token);
draw();

// Without this the page still works, but needs a signal to be opened again.
keepForOffline().catch(() => {});
