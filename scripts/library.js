// Makes lib/, the built part of the npm package. The API, the widgets and the site builder share one copy of the wasm modules,
// packed as JavaScript modules. The command line has plain files in lib/cli/, because unpacking takes longer than most commands.
import { gzipped } from "../cli/site/build.js";
import { hashedName } from "../cli/site/names.js";
import { bundleScript } from "./bundle.js";
import { apiEntry } from "./declarations.js";
import { widgetStylesSource } from "./kit.js";

/**
 * Bundlers follow an `import()` only if its path is written out.
 * @param {string[]} ids
 * @param {import("../cli/site/kit.js").Packs} packs
 */
function readPackedSource(ids, packs) {
  const imports = ids.map((id) => `"${id}": () => import("./packed/${id}.js")`);
  return `const packed = { ${imports.join(", ")} }; export const readPacked = async (id) => (await packed[id]()).default;
    export const packs = ${JSON.stringify(packs)};`;
}

/**
 * @param {string} stage Trunk's output.
 * @param {import("../cli/site/kit.js").Kit} kit
 * @param {{ catalog: Uint8Array, data: Record<string, Uint8Array> }} panels
 * @returns {Promise<Map<string, string | Uint8Array>>} Each file's content by its path in lib/.
 */
export async function makeLibrary(stage, kit, { catalog, data }) {
  const { modules, packedModules = {}, ...rest } = kit;
  const packedData = Object.entries(data).map(([name, bytes]) => [`data-${name}`, gzipped(bytes)]);
  const forWidgets = [...Object.keys(packedModules).map((pack) => `module-${pack}`), ...packedData.map(([id]) => id)];
  const fileNames = Object.fromEntries(kit.apiModules.map((name) => [name, hashedName(`${name}.wasm`, modules[name])]));
  const apiSource = `${readPackedSource(["catalog", ...new Set(kit.apiModules.map((name) => `module-${kit.packs[name].pack}`))], kit.packs)}
    export const fileNames = ${JSON.stringify(fileNames)};`;
  const embedSource = `${readPackedSource(forWidgets, kit.packs)}
    export const release = "${fileNames.reader}"; export const workerSource = ${JSON.stringify(kit.scripts.worker)}; ${await widgetStylesSource()}`;
  /** @type {Map<string, string | Uint8Array>} */
  const files = new Map([
    ["index.js", await bundleScript(stage, apiEntry(kit.apiFunctions, "packed"), { generated: apiSource, minify: false })],
    ["index.d.ts", kit.types.api],
    ["embed.js", await bundleScript(stage, `import "./embed.js";`, { assets: "packed", generated: embedSource })],
    ["embed.d.ts", kit.types.embed],
    ["unpack.js", await bundleScript(stage, `export { moduleReader } from "./unpack.js";`, {})],
    ["cli/api.js", await bundleScript(stage, apiEntry(kit.apiFunctions, "on-demand"), {})],
    ["kit.json", JSON.stringify(rest)],
    ["panel.schema.json", kit.panelSchema],
    ["LICENCES.txt", kit.licences],
  ]);
  files.set("cli/catalog.bin", catalog);
  for (const name of kit.apiModules) files.set(`cli/${name}.wasm`, modules[name]);
  const packs = Object.entries(packedModules).map(([pack, text]) => [`module-${pack}`, text]);
  for (const [id, text] of [...packs, ...packedData, ["catalog", gzipped(catalog)]]) files.set(`packed/${id}.js`, `export default "${text}";\n`);
  return files;
}
