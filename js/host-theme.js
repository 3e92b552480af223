// Finds out whether the page around a widget is dark.

const DARK_QUERY = "(prefers-color-scheme: dark)";

/**
 * Lists `element` and its ancestors, through shadow roots.
 * @param {Element} element
 * @returns {Element[]}
 */
function listAncestors(element) {
  const parent = element.assignedSlot ?? element.parentElement ?? /** @type {ShadowRoot | null} */ (element.parentNode)?.host;
  return parent ? [element, ...listAncestors(parent)] : [element];
}

/**
 * Returns whether the nearest opaque sRGB background is dark, or `undefined` if there is none.
 * @param {Element} element
 */
function hasDarkBackground(element) {
  for (const ancestor of listAncestors(element)) {
    const channels = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(getComputedStyle(ancestor).backgroundColor);
    if (!channels) continue;
    const [red, green, blue] = channels.slice(1).map(Number);
    // The luma of BT.601.
    return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
  }
}

/**
 * Follows the `color-scheme` of `element`. Without one, follows the page's background, and then the system.
 * @param {Element} element
 */
export function isHostDark(element) {
  const inherited = getComputedStyle(element).colorScheme;
  const declared = inherited === "normal" ? document.querySelector("meta[name=color-scheme]")?.getAttribute("content") : inherited;
  const [allowsDark, allowsLight] = ["dark", "light"].map((name) => (declared ?? "").split(/\s+/).includes(name));
  if (allowsDark !== allowsLight) return allowsDark;
  return (allowsDark ? undefined : hasDarkBackground(element)) ?? matchMedia(DARK_QUERY).matches;
}

/**
 * Calls `listener` whenever the result of `isHostDark(element)` may have changed. Returns a function that unsubscribes.
 * @param {Element} element
 * @param {() => void} listener
 */
export function watchHostTheme(element, listener) {
  const controller = new AbortController();
  const options = { signal: controller.signal, capture: true };
  const query = matchMedia(DARK_QUERY);
  query.addEventListener("change", listener, options);
  const observer = new MutationObserver(listener);
  const ancestors = listAncestors(element).slice(1);
  for (const ancestor of ancestors) observer.observe(ancestor, { attributes: true });
  // Some sites switch themes by replacing a style sheet, or fade the background.
  observer.observe(document.head, { attributes: true, childList: true, subtree: true });
  document.head.addEventListener("load", listener, options);
  document.addEventListener("transitionend", (event) => event.propertyName === "background-color" && listener(), options);
  return () => {
    controller.abort();
    observer.disconnect();
    // This reference keeps `query` from being garbage-collected while it has a listener.
    query.removeEventListener("change", listener, options);
  };
}
