// Turns the worker modules' descriptions of themselves into the API's entry module and index.d.ts.
import { readFileSync } from "node:fs";
import { LAZY_WORKERS } from "../js/module-table.js";

/**
 * Throws if two modules give one name to different types.
 * @param {Record<string, import("../js/wasm/worker-glue.js").WorkerDescription>} descriptions By the module's name.
 */
export function mergeDescriptions(descriptions) {
  /** @type {Map<string, string>} */
  const types = new Map();
  for (const [worker, description] of Object.entries(descriptions)) {
    for (const [name, text] of Object.entries(description.types)) {
      if ((types.get(name) ?? text) !== text) throw new Error(`${worker} and another module both declare the type ${name}. Give one #[ts(rename)].`);
      types.set(name, text);
    }
  }
  const signatures = Object.values(descriptions).flatMap((description) => description.signatures);
  const functions = Object.entries(descriptions).flatMap(([worker, description]) => description.functions.map((name) => [name, worker]));
  const typeAliases = [...types.keys()].sort().map((name) => types.get(name)).join("\n\n");
  return {
    declarations: [...signatures, typeAliases].join("\n\n"),
    typeAliases,
    functions: /** @type {Record<string, string>} */ (Object.fromEntries(functions)),
  };
}

/**
 * @param {Record<string, string>} functions The worker module of each public function.
 * @param {"hosted" | "packed" | "on-demand"} form
 */
export function apiEntry(functions, form) {
  const exports = Object.entries(functions).map(([name, worker]) => {
    const dispatcher = LAZY_WORKERS.includes(worker) ? "callLazyWorker" : "call";
    return `export function ${name}(...args) { return ${dispatcher}("${worker}", "${name}", args); }`;
  });
  return `import { call, callLazyWorker } from "./api.js"; export { init } from "./api-${form}.js"; ${exports.join("\n")}`;
}

/**
 * Adds `init`, which is written in JavaScript, and gives each field a line of its own.
 * @param {string} declarations
 */
export async function formatDeclarations(declarations) {
  const { default: ts } = await import("typescript");
  const text = `${readFileSync("js/init-types.d.ts", "utf8")}\n${declarations}`;
  const printed = ts.createPrinter().printFile(ts.createSourceFile("index.d.ts", text, ts.ScriptTarget.Latest));
  return printed.replace(/;\n(?=export|\/\*\*)/g, ";\n\n");
}
