// The part of a service worker's scope that js/service-worker.js uses. TypeScript's "webworker" library conflicts with "dom".

/** cli/site/offline.js prepends this to the worker's script. Paths are relative to the site's root. */
export interface SiteRelease {
  id: string;
  /** The directory of each HTML page. */
  pages: string[];
  /** Every other file to cache. */
  files: string[];
  /** The script and the styles that each page of this release loads. */
  entryPoints: string[];
}

interface ExtendableEvent {
  waitUntil(promise: Promise<unknown>): void;
}

/** A page sends the URL of its script, and gets the state of the worker's release. */
export interface StatusEvent extends ExtendableEvent {
  data: string;
  source: { postMessage(status: { isComplete: boolean; isCurrent: boolean }): void };
}

interface WorkerEvents {
  install: ExtendableEvent;
  activate: ExtendableEvent;
  message: StatusEvent;
  fetch: { request: Request; respondWith(response: Response | Promise<Response>): void };
}

export interface WorkerScope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: { includeUncontrolled: boolean }): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof WorkerEvents>(type: Type, listener: (event: WorkerEvents[Type]) => void): void;
}

declare global {
  const SITE_RELEASE: SiteRelease;

  interface Navigator {
    connection?: { saveData?: boolean };
  }
}
