// Makes the files of a site from the kit and a folder of panels. It needs Node alone.
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { addSettingTags, escapeHtml, formatBrandStyles } from "./branding.js";
import { readLinkedFile } from "./linked-files.js";
import { catalogName, dataFolder, hashedName, hashOf, PANELS_HASH } from "./names.js";
import { formatServiceWorker, formatWebManifest, SERVICE_WORKER_NAME, WEB_MANIFEST_NAME } from "./offline.js";
import { renderPages } from "./pages.js";
import { importSource, packPanelFolder } from "./panels.js";

/** @typedef {import("./kit.js").Kit} Kit */

const LOGO_EXTENSIONS = [".svg", ".png", ".jpg", ".jpeg", ".webp"];

/**
 * Gives base64 of gzip. Panel data is packed where the site is built, and Node has no xz.
 * @param {string | Uint8Array} content
 */
export const gzipped = (content) => gzipSync(content, { level: 9 }).toString("base64");

/** @param {string} text */
function baseUrlOf(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username) {
    throw new Error(`The site's address must look like https://example.com/panels/, not “${text}”.`);
  }
  return url.origin + url.pathname.replace(/\/?$/, "/");
}

/**
 * @param {Kit} kit
 * @param {string} [path]
 * @returns {Promise<import("../../js/linked-file-format.js").LinkedFile>}
 */
async function readLogo(kit, path) {
  if (!path) return { extension: ".svg", type: "image/svg+xml", bytes: Buffer.from(kit.logo) };
  if (!LOGO_EXTENSIONS.includes(extname(path).toLowerCase())) throw new Error(`The logo's name must end in one of ${LOGO_EXTENSIONS.join(", ")}: ${path}`);
  const builder = /** @type {import("./linked-files.js").Builder} */ (await importSource(kit.scripts.builder, "builder"));
  return readLinkedFile(builder, path);
}

/**
 * @param {string} template
 * @param {{ title: string, logo: string, head: string, tail?: string }} parts
 */
function page(template, { title, logo, head, tail = "" }) {
  return template
    .replace(/(?<=application-name" content="|<title>|<h1>)panelsheet/g, () => escapeHtml(title))
    .replace("</head>", () => `  <link rel="icon" href="${logo}" />\n${head}\n  </head>`)
    .replace("</body>", () => `${tail}</body>`);
}

/**
 * @param {Kit} kit
 * @param {{ title: string, logo: Awaited<ReturnType<typeof readLogo>>, template: string, styles: string, data: Record<string, Uint8Array> }} site
 */
function offlineFile(kit, { title, logo, template, styles, data }) {
  const pieces = [
    ["script", gzipped(kit.scripts.offline)],
    ...Object.entries(kit.packedModules ?? {}).map(([pack, base64]) => [`module-${pack}`, base64]),
    ...Object.entries({ ...data, "LICENCES.txt": kit.licences }).map(([name, content]) => [`data-${name}`, gzipped(content)]),
  ];
  const stored = pieces.map(([id, base64]) => `<script type="text/plain" id="${id}">${base64}</script>\n`);
  return page(template, {
    title,
    logo: `data:${logo.type};base64,${Buffer.from(logo.bytes).toString("base64")}`,
    head: `<style>${styles}</style>`,
    tail: `${stored.join("")}<script type="module">${kit.scripts.offlineLoader}</script>\n`,
  });
}

/**
 * @param {Kit} kit
 * @param {import("./settings.js").SiteSettings} options
 * @param {(doing: string, fraction?: number) => void} onProgress
 */
export async function buildSite(kit, options, onProgress) {
  const baseUrl = options.url ? baseUrlOf(options.url) : undefined;
  const title = options.title || "panelsheet";
  const template = addSettingTags(kit.template, options);
  const styles = kit.styles + formatBrandStyles(options.colour);
  const logo = await readLogo(kit, options.logo);
  const panels = await packPanelFolder(options.panels, kit.scripts.builder, kit.modules, options.linuxPanels ?? false);
  const { catalog, linked } = panels;
  /** @type {Record<string, Uint8Array>} */
  const data = { ...panels.data };
  for (const [name, text] of Object.entries(kit.manual)) data[name] = new TextEncoder().encode(text);
  const hash = hashOf(catalog, ...Object.entries(data).flat());
  const withPanels = (/** @type {string} */ script) => script.replaceAll(PANELS_HASH, hash);

  /** Each file's content by its path in the site. @type {Map<string, string | Uint8Array>} */
  const files = new Map(linked.assets);
  const addAsset = (/** @type {string} */ name, /** @type {string | Uint8Array} */ content) => {
    const path = `assets/${hashedName(name, content)}`;
    files.set(path, content);
    return path;
  };

  const modules = Object.fromEntries(Object.entries(kit.modules).map(([name, wasm]) => [name, addAsset(`${name}.wasm`, wasm)]));
  for (const [name, script] of Object.entries(kit.pageGlue)) addAsset(`${name}.js`, script);
  addAsset("worker.js", kit.scripts.worker);
  for (const [name, bytes] of Object.entries(data)) files.set(dataFolder(hash) + name, bytes);

  const assets = {
    styles: addAsset("site.css", styles),
    boot: addAsset("boot.js", kit.scripts.boot),
    script: addAsset("site.js", withPanels(kit.scripts.site)),
    logo: addAsset(`logo${logo.extension}`, logo.bytes),
    siteModule: modules.site,
    webManifest: WEB_MANIFEST_NAME,
  };
  const site = { modules: { site: kit.modules.site }, data, linkedFiles: linked.index, template, title, baseUrl, assets };
  onProgress("Rendering the pages");
  const pages = await renderPages(kit.scripts.prerender, site, (fraction) => onProgress("Rendering the pages", fraction));
  for (const [path, html] of Object.entries(pages)) files.set(path, html);
  if (kit.packedModules) files.set("panelsheet.html", offlineFile(kit, { title, logo, template, styles, data: { ...data, ...Object.fromEntries(linked.assets) } }));

  files.set("embed.js", withPanels(kit.scripts.embed));
  files.set("embed.d.ts", kit.types.embed);
  files.set("panel.schema.json", kit.panelSchema);

  // api/ has its own copy of the engine, so that the folder works alone.
  for (const name of kit.apiModules) files.set(modules[name].replace("assets/", "api/"), kit.modules[name]);
  files.set(`api/${catalogName(hash)}`, catalog);
  files.set("api/index.js", withPanels(kit.scripts.api));
  files.set("api/index.d.ts", kit.types.api);
  files.set("api/package.json", `{ "type": "module" }\n`);
  for (const folder of ["", "api/"]) files.set(`${folder}LICENCES.txt`, kit.licences);

  files.set(WEB_MANIFEST_NAME, formatWebManifest(title, { src: assets.logo, type: logo.type }));
  files.set(SERVICE_WORKER_NAME, formatServiceWorker(kit.scripts.serviceWorker, files, [assets.script, assets.styles]));
  return { files, panels };
}
