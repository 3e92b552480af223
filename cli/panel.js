// The PANEL argument: a model, or the path of a panel file.
import { dirname, join } from "node:path";
import { nameOf, readWhole, registerInputFile, statOf } from "./files.js";
import { endProgress } from "./progress.js";
import { gravestFirst, print } from "./report.js";
import { readFamilies } from "./site/panels.js";

/** The content of each panel file that was added, by its model. @type {Map<string, Buffer>} */
const added = new Map();

/**
 * Runs an API call on a file's content, and names the file if the call is refused.
 * @template T
 * @param {string} path
 * @param {() => T} call
 */
export function aboutFile(path, call) {
  try {
    return call();
  } catch (error) {
    throw error instanceof WebAssembly.RuntimeError ? error : new Error(`${nameOf(path)}: ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * @param {Awaited<ReturnType<typeof import("./library.js").loadApi>>} api
 * @param {string} argument
 * @returns {Promise<string>} The model, which the API now knows.
 */
export async function modelOf(api, argument) {
  const isPath = argument === "-" || /[\\/]|\.toml$/i.test(argument) || statOf(argument)?.isFile();
  if (!isPath) return argument;
  const file = await readWhole(argument);
  const families = readFamilies(dirname(argument));
  for (const name of Object.keys(families)) registerInputFile(join(dirname(argument), "family", `${name}.toml`));
  const { model, findings } = aboutFile(argument, () => api.addPanel(file, { families }));
  // The second file would replace the first, and the panel would be compared with itself.
  if (added.get(model.toLowerCase())?.equals(file) === false) throw new Error(`Both panel files have the model ${model}. Change the model in one of them.`);
  added.set(model.toLowerCase(), file);
  endProgress();
  print(process.stderr, gravestFirst(findings).filter(({ severity }) => severity !== "note"));
  return model;
}
