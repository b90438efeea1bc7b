// A service worker, which lets the page open again with no network. It asks the network first, so a new
// build shows at once.

/** These come from the build. */
declare const FILES: string[];
declare const VERSION: string;

/** What is used here of a service worker's types, which TypeScript cannot have beside a page's. */
interface Scope {
  registration: ServiceWorkerRegistration;
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
}

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const scope = self as unknown as Scope;

/** One host may have several playgrounds. */
const PREFIX = `hindsight ${scope.registration.scope} `;

scope.addEventListener("install", (event) => {
  // The page has just loaded these, so the browser has them.
  const requests = FILES.map((it) => new Request(it, { cache: "force-cache" }));
  event.waitUntil(caches.open(PREFIX + VERSION).then((it) => it.addAll(requests)).then(() => scope.skipWaiting()));
});

scope.addEventListener("activate", (event) => {
  const isOld = (name: string): boolean => name.startsWith(PREFIX) && name !== PREFIX + VERSION;
  event.waitUntil(caches.keys().then((names) => Promise.all(names.filter(isOld).map((it) => caches.delete(it)))));
});

scope.addEventListener("fetch", (event) => {
  const name = new URL(event.request.url).pathname.slice(new URL(scope.registration.scope).pathname.length) || "index.html";
  if (FILES.includes(name)) {
    event.respondWith(fetch(event.request).catch(async () => (await caches.match(name, { cacheName: PREFIX + VERSION })) ?? Response.error()));
  }
});

export {};
