// The notices that must go with a release: ours, and those of the crates and npm packages inside it.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ name: string, version: string, licence: string, authors: string[], source?: string, folder?: string }} Component */

const TARGET = "wasm32-unknown-unknown";
const NOTICE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i;
const RULE = "-".repeat(80);
const APACHE_TERMS = /Apache License\s+Version 2\.0, January 2004[\s\S]*?END OF TERMS AND CONDITIONS/;
const APACHE_APPENDIX = /APPENDIX: How to apply the Apache License[\s\S]*?third-party archives\./;
const SEE_APACHE = "(The terms of the Apache License, Version 2.0, belong here. They are printed once, at the top of this file.)";

/** Code that is in the release, but in no lock file. @type {Component[]} */
const UNLISTED = [
  { name: "The Rust standard library", version: "", licence: "MIT OR Apache-2.0", authors: ["The Rust Project Contributors"], source: "https://github.com/rust-lang/rust" },
  { name: "xzwasm (in xz-decompress)", version: "", licence: "MIT", authors: ["Steve Sanderson"], source: "https://github.com/SteveSanderson/xzwasm" },
  { name: "walloc (in xz-decompress)", version: "", licence: "MIT", authors: ["2020 Igalia, S.L."], source: "https://github.com/wingo/walloc" },
];

/** @param {string[]} args */
const cargo = (...args) => execFileSync("cargo", [...args, "--quiet"], { encoding: "utf8", maxBuffer: 1 << 28 });

/** @returns {Component[]} The crates of the lock file that are compiled into wasm. */
function crates() {
  const tree = cargo("tree", "--workspace", "--target", TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none");
  const shipped = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {Record<string, any>[]} */
  const packages = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", TARGET)).packages;
  return packages
    .filter(({ name, version, source }) => source && shipped.has(`${name} v${version}`))
    .map(({ name, version, license, authors, repository, manifest_path }) => ({
      name,
      version,
      licence: license ?? "see its notice",
      authors,
      source: repository,
      folder: dirname(manifest_path),
    }));
}

/**
 * @param {string} folder
 * @returns {Component}
 */
function npmPackage(folder) {
  const { name, version, license, author, homepage } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return { name, version, licence: license, authors: [author?.name ?? author ?? []].flat(), source: homepage, folder };
}

/**
 * @param {string} folder
 * @param {RegExp} names
 * @returns {string[]}
 */
function noticeFiles(folder, names) {
  const paths = readdirSync(folder).filter((name) => names.test(name)).sort().map((name) => join(folder, name));
  return paths.flatMap((path) => (statSync(path).isDirectory() ? noticeFiles(path, /./) : readFileSync(path, "utf8")));
}

/**
 * @param {Component} component
 * @param {string} mitText Our own MIT licence, as the model for a package that ships no file.
 */
function noticesOf({ name, licence, authors, folder }, mitText) {
  // Embedded fonts and colour profiles have their notices beside them.
  const assetsDirectory = folder && join(folder, "assets");
  const assetTexts = assetsDirectory && existsSync(assetsDirectory) ? noticeFiles(assetsDirectory, /licen[cs]e/i) : [];
  const texts = folder ? [...noticeFiles(folder, NOTICE_FILE), ...assetTexts] : [];
  if (texts.length > 0) return texts.map((text) => text.replace(APACHE_TERMS, SEE_APACHE).replace(APACHE_APPENDIX, ""));
  const copyright = `Copyright (c) ${authors.map((author) => author.replace(/\s*<.*/, "")).join(", ") || `the authors of ${name}`}`;
  if (/\bMIT\b/.test(licence)) return [mitText.replace(/^Copyright.*$/m, () => copyright)];
  if (/\bApache-2\.0\b/.test(licence)) return [`${copyright}\n\n${SEE_APACHE}`];
  if (/\b(CC0-1\.0|Unlicense|0BSD)\b/.test(licence)) return [];
  throw new Error(`${name} ships no licence file, and we have no text for ${licence}. Add its notice to scripts/licences.js.`);
}

/** @param {Iterable<string>} npmFolders The packages that were bundled. */
export function licences(npmFolders) {
  const [mitText, apacheText] = ["LICENSE-MIT", "LICENSE-APACHE"].map((path) => readFileSync(path, "utf8"));
  const components = [...UNLISTED, ...[...crates(), ...[...npmFolders].map(npmPackage)].sort((a, b) => a.name.localeCompare(b.name, "en"))];
  const titleOf = (/** @type {Component} */ { name, version }) => `${name} ${version}`.trim();

  /** Notices that differ only in their spacing are printed once. @type {Map<string, { text: string, owners: Set<string> }>} */
  const notices = new Map();
  for (const component of components) {
    for (const text of noticesOf(component, mitText)) {
      const key = text.replace(/\s+/g, "");
      const notice = notices.get(key) ?? { text: text.replace(/\r/g, "").replace(/\n\s*\n/g, "\n\n").trim(), owners: new Set() };
      notices.set(key, notice);
      notice.owners.add(titleOf(component));
    }
  }
  const list = components.map((component) => `${titleOf(component)}: ${component.licence}${component.source ? `, ${component.source}` : ""}`);
  const parts = [
    "panelsheet may be used under the MIT licence or the Apache License, Version 2.0, as you choose.\nBoth licences follow. After them is a list of the third-party software in panelsheet, with its notices.",
    mitText.trim(),
    apacheText.trimEnd(),
    `panelsheet contains parts of this software:\n\n${list.join("\n")}`,
    ...[...notices.values()].map(({ text, owners }) => `The notice of ${[...owners].join(", ")}:\n\n${text}`),
  ];
  // The byte order mark tells a browser that this is UTF-8, where the host does not.
  return `\ufeff${parts.join(`\n\n${RULE}\n\n`)}\n`;
}
