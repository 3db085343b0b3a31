// A service worker that lets the driver's page open with no signal. The network comes first, so a new release is picked up at once.
const PATIENCE = 5000;

/** @param {Request} request */
async function networkOrCache(request) {
  const cached = await caches.match(request, { cacheName: "driver", ignoreSearch: true });
  if (!cached) {
    return fetch(request);
  }

  const response = await fetch(request.url, { signal: AbortSignal.timeout?.(PATIENCE) }).catch(() => null);
  return response?.ok ? response : cached;
}

// TypeScript gives `self` the type of any worker.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

worker.addEventListener("fetch", event => {
  if (!new URL(event.request.url).pathname.includes("/api/driver/")) {
    event.respondWith(networkOrCache(event.request));
  }
});
