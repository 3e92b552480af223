// Reads a folder of panel files, and has the engine check and pack them.
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { fileError, statOf } from "../files.js";
import { readLinkedFiles } from "./linked-files.js";

/**
 * @param {string} source A bundled script.
 * @param {string} name Stack traces show this in place of the whole source. Each name gives an instance of its own.
 * @returns {Promise<unknown>}
 */
export function importSource(source, name) {
  return import(`data:text/javascript;base64,${Buffer.from(`${source}\n//# sourceURL=${name}`).toString("base64")}`);
}

/**
 * @param {string} folder
 * @returns {[string, Buffer][]} The name and the content of each TOML file directly inside the folder.
 */
function tomlFiles(folder) {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.toml$/i.test(name));
    return names.sort().map((name) => [name, readFileSync(join(folder, name))]);
  } catch (error) {
    throw fileError("read", /** @type {NodeJS.ErrnoException} */ (error).path ?? folder, error);
  }
}

/**
 * @param {string} folder Holds panel files, and perhaps family/.
 * @returns {Record<string, Buffer>} Each family's bytes by its name.
 */
export function readFamilies(folder) {
  const path = join(folder, "family");
  const files = statOf(path)?.isDirectory() ? tomlFiles(path) : [];
  return Object.fromEntries(files.map(([name, content]) => [parse(name).name, content]));
}

/**
 * Throws an error that lists every faulty file.
 * @param {string} folder
 * @param {string} builderScript The bundle of js/builder.js.
 * @param {import("./kit.js").Kit["modules"]} modules
 * @param {boolean} includeLinux Whether to add Linux's panels.
 */
export async function packPanelFolder(folder, builderScript, modules, includeLinux) {
  const files = tomlFiles(folder);
  if (files.length === 0) throw new Error(`${folder} holds no panel file (MODEL.toml).`);
  const builder = /** @type {typeof import("../../js/builder.js")} */ (await importSource(builderScript, "builder"));
  const packPanels = await builder.startPanelPacker(modules);
  const { errors, catalog, data, linkedFiles } = packPanels(Object.fromEntries(files), readFamilies(folder), includeLinux);
  const linked = readLinkedFiles(builder, folder, linkedFiles);
  errors.push(...linked.errors);
  if (errors.length > 0) throw new Error([`The panel files in ${folder} have faults:`, ...new Set(errors)].join("\n"));
  if (linked.assets.size > 0) data[builder.LINKED_FILE_INDEX] = new TextEncoder().encode(JSON.stringify(linked.index));
  return { catalog, data, linked, count: files.length };
}
