// Registers the hosted site's service worker, and shows the state of its cache.

const POLL_INTERVAL_MS = 1000;

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 */
const createElement = (name, properties) => Object.assign(document.createElement(name), properties);

function createUpdateNotice() {
  const notice = createElement("p", { className: "update-notice", role: "status", textContent: "A new version of this site is ready." });
  notice.append(
    createElement("button", { className: "primary", textContent: "Reload", onclick: () => location.reload() }),
    createElement("button", { textContent: "Later", onclick: () => (notice.hidden = true) }),
  );
  return notice;
}

/**
 * Rejects where the browser has no service workers or refuses them.
 * @param {string} home The site's root, which becomes the worker's scope.
 */
export async function startOfflineCache(home) {
  // The page's own downloads come first.
  do await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));
  while (document.querySelector("#main .loading"));

  const { serviceWorker } = navigator;
  const updateNotice = createUpdateNotice();
  const savedNotice = createElement("span", { textContent: "This site is saved in your browser, and works offline." });
  const requestStatus = () => serviceWorker.controller?.postMessage(import.meta.url);
  serviceWorker.oncontrollerchange = requestStatus;
  serviceWorker.onmessage = ({ data }) => {
    if (data.isComplete) document.querySelector(".site-footer")?.append(savedNotice);
    if (data.isComplete && !data.isCurrent) document.body.append(updateNotice);
  };
  requestStatus();
  addEventListener("online", requestStatus);
  if (navigator.connection?.saveData) return;

  const registration = await serviceWorker.register(`${home}service-worker.js`, { scope: home });
  // The browser checks for an update only when it loads a document, which an open tab seldom does.
  document.addEventListener("visibilitychange", () => document.hidden || registration?.update().catch(() => {}));
}
