// Makes the kit from Trunk's output: every part of a site that does not depend on its panels.
import { readFileSync } from "node:fs";
import { catalogName, dataFolder, hashedName, PANELS_HASH } from "../cli/site/names.js";
import { importSource } from "../cli/site/panels.js";
import { EAGER_WORKERS, LAZY_WORKERS, PAGE_VIEWS, PARTS, TOOL_PAGES, WORKERS } from "../js/module-table.js";
import { bundleBuilder, bundledPackages, bundleScript, bundleStyles } from "./bundle.js";
import { apiEntry, formatDeclarations, mergeDescriptions } from "./declarations.js";
import { licences } from "./licences.js";
import { buildManual } from "./manual.js";
import { readModule, shrinkWasm, xz } from "./wasm.js";

/** Modules that share code are packed together. `site` is alone, so that the offline file opens after unpacking only that. */
const PACK_MEMBERS = { site: ["site"], pages: TOOL_PAGES, workers: [...EAGER_WORKERS, ...PARTS], ...Object.fromEntries(LAZY_WORKERS.map((name) => [name, [name]])) };

/**
 * Bundlers find a script's files by exactly this form of `new URL`.
 * @param {Record<string, string>} files
 * @param {string} folder
 */
function urlsSource(files, folder) {
  const entries = Object.entries(files).map(([name, file]) => `"${name}": new URL("${folder}${file}", import.meta.url)`);
  return `export const urls = { ${entries.join(", ")} };`;
}

/**
 * @template T
 * @param {string[]} names
 * @param {(name: string) => T | Promise<T>} make
 * @returns {Promise<Record<string, T>>}
 */
async function byName(names, make) {
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await make(name)])));
}

/**
 * @param {Record<string, string[]>} packMembers Each pack's modules, in their order.
 * @param {Record<string, Uint8Array>} modules
 */
function placesIn(packMembers, modules) {
  /** @type {import("../cli/site/kit.js").Packs} */
  const packs = {};
  for (const [pack, members] of Object.entries(packMembers)) {
    let end = 0;
    for (const name of members) packs[name] = { pack, start: end, end: (end += modules[name].length) };
  }
  return packs;
}

/**
 * @param {string} stage Trunk's output.
 * @param {{ quick: boolean }} options A quick kit has no shrunk modules and no offline file.
 * @returns {Promise<import("../cli/site/kit.js").Kit>}
 */
export async function makeKit(stage, { quick }) {
  const builderScript = await bundleBuilder(stage);
  const builder = /** @type {typeof import("../js/builder.js")} */ (await importSource(builderScript, "declarations"));
  const apiModules = [...WORKERS, ...PARTS];
  const names = Object.values(PACK_MEMBERS).flat();
  const compiled = await byName(names, (name) => readModule(stage, name));
  const { declarations, typeAliases, functions } = mergeDescriptions(await byName(WORKERS, (name) => builder.describeWorker(name, compiled)));

  const modules = quick
    ? compiled
    : await byName(names, (name) => shrinkWasm(compiled[name], name in PAGE_VIEWS ? "-Oz" : "-O2"));
  const packs = placesIn(PACK_MEMBERS, modules);
  const worker = await bundleScript(stage, `import "./worker.js";`, { format: "iife" });
  const fileNames = await byName(names, (name) => hashedName(`${name}.wasm`, modules[name]));
  fileNames.worker = hashedName("worker.js", worker);
  const pageGlue = await byName(TOOL_PAGES, (name) => bundleScript(stage, `export { default, mount } from "./wasm/${name}.js";`, {}));
  for (const name of TOOL_PAGES) fileNames[`${name}.js`] = hashedName(`${name}.js`, pageGlue[name]);

  const releaseSource = `export const release = "${fileNames.reader}";`;
  const hosted = (/** @type {string} */ toRoot) => {
    // Named through a variable, because a bundler cannot copy a folder.
    const folders = `const here = import.meta.url; export const homeUrl = new URL("${toRoot}", here), dataUrl = new URL("${toRoot}${dataFolder(PANELS_HASH)}", here);`;
    return urlsSource(fileNames, `${toRoot}assets/`) + folders + releaseSource;
  };
  const apiFiles = { ...(await byName(apiModules, (name) => fileNames[name])), catalog: catalogName(PANELS_HASH) };
  const apiSource = `${urlsSource(apiFiles, "./")} export const fileNames = ${JSON.stringify(apiFiles)};`;
  const offlineSource = `${releaseSource} export const packs = ${JSON.stringify(packs)};
    export const workerSource = ${JSON.stringify(worker)};
    export const readPacked = async (id) => document.getElementById(id).textContent;`;
  const scripts = {
    site: await bundleScript(stage, `import "./site.js";`, { assets: "hosted", generated: hosted("../") }),
    embed: await bundleScript(stage, `import "./embed.js";`, { assets: "hosted", generated: hosted("./") + (await widgetStylesSource()) }),
    api: await bundleScript(stage, apiEntry(functions, "hosted"), { generated: apiSource, minify: false }),
    offline: await bundleScript(stage, `import "./site.js";`, { assets: "packed", generated: offlineSource }),
    offlineLoader: await bundleScript(stage, `import "./offline-loader.js";`, {}),
    prerender: await bundleScript(stage, `export { prerender } from "./prerender.js";`, { assets: "prerender" }),
    serviceWorker: await bundleScript(stage, `import "./service-worker.js";`, { format: "iife" }),
    worker,
    boot: readFileSync("public/boot.js", "utf8"),
    builder: builderScript,
  };

  const pack = (/** @type {string} */ name) => xz(Buffer.concat(names.filter((member) => packs[member].pack === name).map((member) => modules[member])));

  return {
    modules,
    packs,
    packedModules: quick ? undefined : await byName(Object.keys(PACK_MEMBERS), pack),
    apiModules,
    apiFunctions: functions,
    pageGlue,
    scripts,
    styles: await bundleStyles("style/main.css"),
    template: readFileSync("index.html", "utf8").replace(/^\s*<(link|script) .*\n/gm, ""),
    logo: readFileSync("public/logo.svg", "utf8"),
    types: { api: await formatDeclarations(declarations), embed: `${readFileSync("js/widget-types.d.ts", "utf8")}\n${typeAliases}\n` },
    panelSchema: readFileSync("public/panel.schema.json", "utf8"),
    manual: buildManual(),
    licences: licences(bundledPackages),
  };
}

export async function widgetStylesSource() {
  // rem follows the host page's font size, which documentation themes change.
  const styles = (await bundleStyles("style/widget.css")).replace(/([\d.]+)rem\b/g, (_, size) => `${size * 16}px`);
  return `export const styles = ${JSON.stringify(styles)};`;
}
