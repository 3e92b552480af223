// Starts the site. A hosted page is already readable as HTML, and this only adds to it.
import { startOfflineCache } from "./offline-cache.js";
import { startFileRouter } from "./file-router.js";
import { loadSite, preloadView, runtime, showFailure } from "./runtime.js";
import { storedInput } from "./stored-input.js";
import { hasStoredPanels, restorePanels, storedPanels } from "./stored-panels.js";
import { mountSite } from "./wasm/site.js";

const html = document.documentElement;
const app = /** @type {HTMLElement} */ (document.getElementById("app"));
const { page, tool, dataFile } = html.classList.contains("rerouting") ? /** @type {DOMStringMap} */ ({}) : app.dataset;

/** Waits until the HTML is painted and the browser is idle, or until the reader uses the page. */
function whenNeeded() {
  return new Promise((resolve) => {
    for (const type of ["pointerdown", "keydown", "dragover"]) addEventListener(type, resolve, { once: true });
    // Safari has no requestIdleCallback.
    const whenIdle = () => (typeof requestIdleCallback === "function" ? requestIdleCallback(resolve, { timeout: 1000 }) : setTimeout(resolve, 100));
    const afterPaint = () => requestAnimationFrame(() => requestAnimationFrame(whenIdle));
    if (document.readyState === "complete") afterPaint();
    else addEventListener("load", afterPaint);
  });
}

async function start() {
  try {
    if (tool) preloadView(tool);
    await Promise.all([loadSite(), dataFile && runtime.panels.load(dataFile), restorePanels()]);
  } catch (error) {
    app.querySelector(".loading")?.remove();
    html.classList.add("failed");
    showFailure(/** @type {HTMLElement} */ (document.getElementById("failure")), error, () => location.reload());
    return;
  }
  // These outlast a move to a page in another folder, where a relative address would be wrong.
  for (const link of document.querySelectorAll("link[rel=icon], link[rel=manifest], .site-header a, .site-footer a")) {
    link.setAttribute("href", /** @type {HTMLAnchorElement} */ (link).href);
  }
  document.getElementById("from-disk")?.remove();
  runtime.storedPanels = storedPanels;
  runtime.storedInput = storedInput;
  await new Promise((resolve) => mountSite(app, runtime, resolve));
  html.classList.remove("rerouting");
  html.classList.add("running");
  setTimeout(pressHeldButtons);
  const isWidget = window !== top || /^#\/embed\//i.test(location.hash);
  // Without a service worker, the site still works online.
  if (runtime.hasPageFiles && !isWidget) startOfflineCache(runtime.home).catch(() => {});
}

/** public/boot.js marks the buttons that were pressed before they worked. */
function pressHeldButtons() {
  for (const button of document.querySelectorAll("[data-held]")) {
    button.removeAttribute("data-held");
    /** @type {HTMLElement} */ (button).click();
  }
}

const isComplete = page !== undefined && !tool && !location.hash.includes("?") && !html.hasAttribute("data-used") && !hasStoredPanels();
const started = isComplete ? whenNeeded().then(start) : start();
// An embedded view must not lead its iframe to another page.
if (!location.hash.startsWith("#/embed/")) startFileRouter(started);
await started;
