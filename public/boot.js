// Runs before a hosted page is first painted, so it must stay small.
// It is a classic script, because a page that is opened from disk cannot load modules.
{
  const html = document.documentElement;
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const root = new URL("../", script.src);
  const path = location.pathname.slice(root.pathname.length);

  const isHashRoute = /^#\/./.test(location.hash) || (/^#[^/?]/.test(location.hash) && /^(index\.html)?$/.test(path));
  const [, anchor, fragmentQuery] = /** @type {string[]} */ (/^#?([^?]*)\??(.*)/.exec(location.hash));
  const query = [fragmentQuery, location.search.slice(1)].filter(Boolean).join("&").replace(/^./, "?$&");

  if (script.hasAttribute("data-lost") && path.includes("/")) {
    // The 404 page was sent for an address in another folder, where its own links do not work.
    location.replace(`${root}#/${path}${query}`);
  } else if (location.search && !isHashRoute && location.protocol !== "file:") {
    // Settings move from the query to the fragment, so that a reload does not send them to the host.
    history.replaceState(history.state, "", `${location.href.split(/[?#]/)[0]}#${anchor}${query}`);
  }

  let theme;
  try {
    theme = localStorage.getItem("panelsheet-theme");
  } catch {
    // The browser refuses storage, so the system's theme applies.
  }
  html.dataset.theme = theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

  if (location.protocol === "file:") {
    addEventListener("DOMContentLoaded", () => {
      const link = /** @type {HTMLAnchorElement} */ (document.querySelector("#from-disk a"));
      link.hash = isHashRoute ? location.hash : `/${path.replace(/\/?index\.html$/, "")}${query}`;
      document.getElementById("from-disk")?.removeAttribute("hidden");
    });
  } else if (isHashRoute) {
    // The hash names another page, so this file's content must not show first.
    html.classList.add("rerouting");
  }

  // The site's script does not move a page that the reader is already using.
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, () => html.setAttribute("data-used", ""), { once: true, passive: true });
  }

  // js/site.js presses these buttons again once they work.
  const hold = (/** @type {Element | null} */ button) => html.classList.contains("running") || button?.setAttribute("data-held", "");
  addEventListener("click", ({ target }) => target instanceof Element && hold(target.closest("[data-action]")));
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input, select");
    if (html.classList.contains("running") || !(event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/" && !isTyping)) return;
    event.preventDefault();
    hold(document.querySelector("[data-action=search]"));
  });
}
