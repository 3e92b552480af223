// Gives a URL to each picture and PDF link that src/sheet/linked_files.rs renders.
import { fetchData, home } from "./assets.js";
import { download } from "./download.js";
import { assertLinkedFileSize, isPdfPath, LINKED_FILE_INDEX, PDF_TYPE, prepareLinkedFile } from "./linked-file-format.js";
import { panels } from "./panels.js";

/**
 * Where one panel's linked files come from.
 * @typedef {object} FileSource
 * @property {(path: string) => Promise<string | Blob | undefined>} load Gives a URL, the checked content, or nothing for an absent file.
 * @property {(path: string, file: File) => Promise<void>} [store] Only the user's own panel has it.
 */

/**
 * @param {string} path
 * @param {Uint8Array<ArrayBuffer>} content
 */
function createSafeBlob(path, content) {
  const { bytes, type } = prepareLinkedFile(path, content);
  return new Blob([bytes], { type });
}

/** The files that the site builder has prepared. @type {FileSource} */
export const siteSource = {
  async load(path) {
    /** @type {import("./linked-file-format.js").LinkedFileIndex} */
    const index = JSON.parse(new TextDecoder().decode(await panels.load(LINKED_FILE_INDEX)));
    const { asset, type } = index[path];
    return home ? home + asset : new Blob([await fetchData(asset)], { type });
  },
};

/**
 * @param {string} src The address of a widget's panel file.
 * @returns {FileSource}
 */
export function createUrlSource(src) {
  return {
    async load(path) {
      const url = new URL(path.split("/").map(encodeURIComponent).join("/"), new URL(src, document.baseURI));
      if (isPdfPath(path)) return url.href;
      return createSafeBlob(path, await download(url, (byteCount) => assertLinkedFileSize(path, byteCount)));
    },
  };
}

/**
 * @param {import("./types.js").StoredPanels} storedPanels
 * @param {string} model
 * @returns {FileSource}
 */
export function createStoredSource(storedPanels, model) {
  return {
    async load(path) {
      // An empty path stands for the PDF that the panel was drafted from.
      const file = path ? await storedPanels.readLinkedFile(model, path) : (await storedPanels.attachments.read(model))[0];
      if (!file) return undefined;
      return !path || isPdfPath(path) ? new Blob([file], { type: PDF_TYPE }) : createSafeBlob(path, new Uint8Array(await file.arrayBuffer()));
    },
    store: (path, file) => storedPanels.writeLinkedFile(model, path, file),
  };
}

/**
 * Shows `message` in place of `link`, with a file picker if there is an `onFile`.
 * @param {HTMLAnchorElement} link
 * @param {string} message
 * @param {(file: File) => void} [onFile]
 */
function showNotice(link, message, onFile) {
  removeNotice(link);
  link.hidden = true;
  const notice = Object.assign(document.createElement("p"), { className: "finding note linked-file-notice", role: "status", textContent: message });
  link.after(notice);
  if (!onFile) return;
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  input.onchange = () => input.files?.[0] && onFile(input.files[0]);
  const button = Object.assign(document.createElement("button"), { className: "small", textContent: "Choose the file", onclick: () => input.click() });
  notice.append(" ", button, input);
}

/** @param {HTMLAnchorElement} link */
function removeNotice(link) {
  if (link.nextElementSibling?.matches(".linked-file-notice")) link.nextElementSibling.remove();
  link.hidden = false;
}

/**
 * @param {HTMLAnchorElement} link
 * @param {{ source: FileSource, model: string, getUrl: (content: string | Blob) => string }} context
 * @param {File} [chosenFile] It is stored first.
 */
async function fillLink(link, context, chosenFile) {
  const { source, model, getUrl } = context;
  const path = link.dataset.linkedFile ?? "";
  const onFile = source.store && ((/** @type {File} */ file) => fillLink(link, context, file));
  try {
    if (chosenFile) await source.store?.(path, chosenFile);
    const content = await source.load(path);
    if (!content) return void (path && showNotice(link, `${path} is not stored in this browser.`, onFile));
    removeNotice(link);
    link.href = getUrl(content);
    const image = link.querySelector("img");
    if (image) {
      image.onerror = () => showNotice(link, `${path} cannot be shown. It is damaged, or its download failed.`, onFile);
      image.src = link.href;
    } else if (typeof content !== "string") {
      // A blob inherits the page's content security policy, which can block the PDF viewer.
      link.download = `${model}.pdf`;
    }
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    showNotice(link, message.includes(path) ? message : `${path} could not be loaded (${message}).`, onFile);
  }
}

/**
 * Fills the links below `root` that were not prerendered. Returns a function that revokes their blob URLs.
 * @param {Element} root
 * @param {string} model
 * @param {FileSource} source
 */
export function showLinkedFiles(root, model, source) {
  /** @type {string[]} */
  const blobUrls = [];
  let isReleased = false;
  /** @param {string | Blob} content */
  const getUrl = (content) => {
    if (typeof content === "string") return content;
    if (isReleased) throw new Error("the view was removed");
    const url = URL.createObjectURL(content);
    blobUrls.push(url);
    return url;
  };
  const links = /** @type {NodeListOf<HTMLAnchorElement>} */ (root.querySelectorAll("a[data-linked-file]:not([href])"));
  for (const link of links) fillLink(link, { source, model, getUrl });
  return () => {
    isReleased = true;
    for (const url of blobUrls) URL.revokeObjectURL(url);
  };
}
