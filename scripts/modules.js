// Applies js/module-table.js to the build. It needs no npm package.
// usage: modules.js pages|workers    prints the names of those modules; `workers` includes the parts
//        modules.js glue DIRECTORY   writes the modules that import every module's glue
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PAGE_VIEWS, PARTS, TOOL_PAGES, WORKERS } from "../js/module-table.js";

/**
 * @param {string} directory
 * @param {string} path A file's path within each subdirectory.
 * @param {RegExp} pattern Its first group is a module's name.
 */
function findModuleNames(directory, path, pattern) {
  const files = readdirSync(directory).map((name) => join(directory, name, path)).filter(existsSync);
  return files.flatMap((file) => [...readFileSync(file, "utf8").matchAll(pattern)].map((match) => ({ name: match[1], file })));
}

/** Throws if a crate builds a module, or declares jobs for one, that the table lacks. */
function assertTableIsComplete() {
  const listed = [...Object.keys(PAGE_VIEWS), ...WORKERS, ...PARTS];
  const binaries = ["src", "crates/workers", "crates/parts"].flatMap((directory) => findModuleNames(directory, "Cargo.toml", /\[\[bin\]\]\s+name = "(.*)"/g));
  const jobModules = findModuleNames("crates/jobs", "src/lib.rs", /^jobs!\(\s*\w+ in "(.*)"/gm);
  const missing = [...binaries, ...jobModules].find(({ name }) => !listed.includes(name));
  if (missing) throw new Error(`${missing.file} names the module "${missing.name}", which js/module-table.js lacks.`);
}

/**
 * @param {string} tableName
 * @param {string[]} names
 */
function formatGlueTable(tableName, names) {
  const imports = names.map((name, index) => `import * as ${tableName}${index} from "./${name}.js";\n`);
  const entries = names.map((name, index) => `"${name}": ${tableName}${index}`);
  return `${imports.join("")}export const ${tableName} = { ${entries.join(", ")} };\n`;
}

/** @param {string} directory */
function writeGlueTables(directory) {
  const importers = TOOL_PAGES.map((name) => `"${name}": () => import("./${name}.js")`);
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, "worker-glue.js"), formatGlueTable("workerGlue", WORKERS) + formatGlueTable("partGlue", PARTS));
  writeFileSync(join(directory, "page-glue.js"), `const importers = { ${importers.join(", ")} };\nexport const importPageGlue = (name) => importers[name]();\n`);
}

const [command, directory] = process.argv.slice(2);
assertTableIsComplete();
if (command === "glue") writeGlueTables(directory);
else console.log((command === "pages" ? TOOL_PAGES : [...WORKERS, ...PARTS]).join(" "));
