// Checks the dependency rules of docs/architecture.md on the source text. It needs no build.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

// The arrows of the diagram. A crate may also depend on every crate that its arrows lead to.
const DOMAIN_ARROWS = {
  base: [],
  spec: ["base"],
  signals: ["base"],
  devicetree: ["base"],
  linux: ["spec"],
  power: ["spec"],
  timing: ["power", "devicetree", "linux"],
  lvds: ["timing", "signals"],
  board: ["timing"],
  datasheet: ["timing"],
  pdf: ["datasheet"],
  compare: ["timing"],
  sheet: ["compare"],
  bringup: ["compare", "touch"],
  touch: ["spec", "signals"],
  label: ["spec"],
  identify: ["lvds", "touch", "label"],
};
// Lowest first. Every other directory of src/ is a page module, which no crate may depend on.
const VIEW_LAYERS = [["routes"], ["host"], ["ui"], ["figures"], ["sheet", "power", "datasheet"]];
// The reader part is the loader of `spec`, and the two LVDS workers share their JavaScript value types.
const EXTRA_DEPENDENCIES = ["crates/parts/reader -> crates/spec", "crates/workers/capture -> crates/workers/lvds"];

const readText = (path) => readFileSync(path, "utf8");
const listFiles = (directory) => readdirSync(directory, { recursive: true }).map((name) => join(directory, name));

function readCrate(manifestPath) {
  const manifest = readText(manifestPath);
  const directory = dirname(manifestPath);
  const sections = manifest.split(/^(?=\[)/m).filter((section) => /^\[(target\..*\.)?dependencies\]/.test(section));
  return {
    name: manifest.match(/^name = "(.*)"/m)[1],
    path: relative(ROOT, directory).split(sep).join("/"),
    sourceDirectory: existsSync(join(directory, "src")) ? join(directory, "src") : directory,
    dependencies: sections.join("").match(/^panelsheet[\w-]*/gm) ?? [],
  };
}

function collectReachable(graph, start, reached = new Set()) {
  for (const next of graph[start] ?? []) {
    if (!reached.has(next)) collectReachable(graph, next, reached.add(next));
  }
  return reached;
}

/** Returns whether the crate in directory `from` may depend on the crate in directory `to`. */
function isAllowedDependency(from, to) {
  const [[fromRoot, fromGroup], [toRoot, toGroup, toName]] = [from.split("/"), to.split("/")];
  const findLayer = (name) => VIEW_LAYERS.findIndex((layer) => layer.includes(name));
  if (toRoot === "src") {
    return fromRoot === "src" && findLayer(toGroup) >= 0 && (findLayer(fromGroup) < 0 || findLayer(toGroup) <= findLayer(fromGroup));
  }
  if (EXTRA_DEPENDENCIES.includes(`${from} -> ${to}`)) return true;
  if (fromRoot === "src" || fromGroup === "jobs") return !["workers", "parts"].includes(toGroup);
  if (fromGroup === "workers") return toGroup !== "workers" || toName === "common";
  if (fromGroup === "parts") return ["base", "wire", "parts"].includes(toGroup);
  if (["test-support", "kernel-bench"].includes(fromGroup)) return toGroup in DOMAIN_ARROWS;
  return collectReachable(DOMAIN_ARROWS, fromGroup).has(toGroup);
}

/** Returns the first segment of each path that starts at the crate root, in a module that is `depth` levels below it. */
function listRootImports(source, depth) {
  const code = source.replace(/^\s*\/\/.*$/gm, "").replace(/^#\[cfg\(test\)\]\nmod \w+ \{[^]*?^\}/gm, "");
  const prefix = new RegExp(`(?<![\\w:])(?:crate::|(?:super::){${depth}})(\\w+|\\{[^;]*)`, "g");
  return [...code.matchAll(prefix)].flatMap(([, path]) => listGroupHeads(path));
}

/** Returns `a` and `c` for `{a::{b}, c}`, and `a` for `a`. */
function listGroupHeads(path) {
  let flat = path.replace(/^\{/, "");
  while (/\{[^{}]*\}/.test(flat)) flat = flat.replace(/\{[^{}]*\}/g, "");
  return flat.split(",").flatMap((item) => item.match(/\w+/) ?? []);
}

/** Returns each import between top-level modules that is part of a cycle. `files` maps a relative path to its source. */
function findCyclicImports(files) {
  const isRoot = (path) => ["lib.rs", "main.rs"].includes(path);
  // An item that the crate root re-exports belongs to the module that defines it.
  const owners = new Map();
  for (const [, module, items] of (files["lib.rs"] ?? files["main.rs"] ?? "").matchAll(/^(?:pub\S* )?use (?:self::|crate::)?(\w+)::([^;]*);/gm)) {
    for (const [item] of items.matchAll(/\w+(?=\s*(?:[,}]|$))/g)) owners.set(item, module);
  }
  const modules = new Set(Object.keys(files).map((path) => path.split(/[/.]/)[0]));
  const graph = {};
  for (const [path, source] of Object.entries(files).filter(([path]) => !isRoot(path))) {
    const segments = path.replace(/(\/mod)?\.rs$/, "").split("/");
    const imported = listRootImports(source, segments.length).map((name) => (modules.has(name) ? name : owners.get(name)));
    graph[segments[0]] = new Set([...(graph[segments[0]] ?? []), ...imported.filter((name) => name && name !== segments[0])]);
  }
  return Object.entries(graph).flatMap(([from, targets]) =>
    [...targets].filter((to) => collectReachable(graph, to).has(from)).map((to) => `${from} -> ${to}`),
  );
}

const crates = ["crates", "src"]
  .flatMap((directory) => listFiles(join(ROOT, directory)))
  .filter((path) => basename(path) === "Cargo.toml")
  .map(readCrate);

test("crates depend on each other only as the diagram shows", () => {
  const paths = new Map(crates.map(({ name, path }) => [name, path]));
  const edges = crates.flatMap(({ path, dependencies }) => dependencies.map((name) => [path, paths.get(name)]));
  assert.ok(edges.some(([from, to]) => from === "crates/spec" && to === "crates/base"));
  assert.deepEqual(edges.filter(([from, to]) => !isAllowedDependency(from, to)).map((edge) => edge.join(" -> ")), []);
});

test("the top-level modules of a crate form no import cycle", () => {
  const cyclicImports = crates.flatMap(({ path, sourceDirectory }) => {
    const sources = listFiles(sourceDirectory).filter((file) => file.endsWith(".rs"));
    const files = Object.fromEntries(sources.map((file) => [relative(sourceDirectory, file).split(sep).join("/"), readText(file)]));
    const imports = findCyclicImports(files);
    return imports.length > 0 ? [`${path}: ${imports.join(", ")}`] : [];
  });
  assert.deepEqual(cyclicImports, []);
});

test("a cycle is found through each form of import", () => {
  const root = { "lib.rs": "pub use a::{First, Second};", "a.rs": "use crate::b::Item;" };
  for (const source of ["use crate::a::First;", "use crate::{c::{x, y}, a};", "use crate::Second;", "use super::super::a;"]) {
    assert.deepEqual(findCyclicImports({ ...root, "b/inner.rs": source }), ["a -> b", "b -> a"], source);
  }
  assert.deepEqual(findCyclicImports({ ...root, "b/inner.rs": "use super::a;\n// crate::a\nuse crate::{c::{x, a}};" }), []);
});

test("a dependency against the arrows is rejected", () => {
  for (const edge of ["crates/touch crates/timing", "crates/parts/pictures crates/lvds", "src/host src/ui", "src/site src/lvds", "crates/base src/ui"]) {
    assert.equal(isAllowedDependency(...edge.split(" ")), false, edge);
  }
});
