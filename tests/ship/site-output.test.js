// What `panelsheet site` and `./dev build` do to the files of an output directory.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { writeSite } from "../../cli/site/output.js";
import { scratch } from "../support/index.js";

const DAY_MS = 24 * 60 * 60 * 1000;
const OLD_ASSETS = { "assets/tools-000000000000.wasm": "old", "assets/data-000000000000/index.bin": "old", "api/engine-000000000000.wasm": "old" };
const OLD_SITE = { "index.html": "old\n", "A-1/index.html": "old", ...OLD_ASSETS };
const NEW_SITE = { "index.html": "new", "sitemap.xml": "new", "label/index.html": "new", "assets/tools-111111111111.wasm": "new" };

const parentDirectory = scratch();
const createDirectory = () => mkdtempSync(join(parentDirectory, "site-"));
const buildInto = (directory, files, options) => writeSite(directory, new Map(Object.entries(files)), options);

function addFiles(directory, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), content);
  }
}

function readFiles(directory) {
  const paths = readdirSync(directory, { recursive: true }).filter((path) => path !== ".panelsheet-files" && statSync(join(directory, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(directory, path), "utf8")]));
}

function createOldSite(options) {
  const directory = createDirectory();
  buildInto(directory, OLD_SITE, options);
  return directory;
}

test("the user's files outlast every build, including the first", () => {
  const directory = createDirectory();
  const userFiles = { CNAME: "example.com", ".git/HEAD": "main", "A-1/photo.jpg": "photo", "assets/font-222222222222.woff": "font" };
  addFiles(directory, userFiles);
  buildInto(directory, OLD_SITE);
  buildInto(directory, NEW_SITE);
  assert.deepEqual(readFiles(directory), { ...NEW_SITE, ...OLD_ASSETS, ...userFiles });
});

for (const path of ["sitemap.xml", "index.html", "label", "sitemap.xml/part.xml"]) {
  test(`a build that would overwrite the user's ${path} changes nothing`, () => {
    const directory = createOldSite();
    addFiles(directory, { [path]: "mine" });
    assert.throws(() => buildInto(directory, NEW_SITE), ({ message }) => message.includes(join(directory, path.split("/")[0])));
    assert.deepEqual(readFiles(directory), { ...OLD_SITE, [path]: "mine" });
  });
}

test("a symbolic link is not replaced", () => {
  const directory = createOldSite();
  symlinkSync("missing.xml", join(directory, "sitemap.xml"));
  assert.throws(() => buildInto(directory, NEW_SITE), /sitemap\.xml/);
});

test("an obsolete page that the user edited is not deleted", () => {
  const directory = createOldSite();
  addFiles(directory, { "A-1/index.html": "mine" });
  buildInto(directory, NEW_SITE);
  assert.equal(readFiles(directory)["A-1/index.html"], "mine");
});

test("CRLF line endings from a Git checkout are not an edit", () => {
  const directory = createOldSite();
  addFiles(directory, { "index.html": "old\r\n" });
  buildInto(directory, NEW_SITE);
  assert.equal(readFiles(directory)["index.html"], "new");
});

test("assets stay for 30 days after the build that replaced them", () => {
  const directory = createOldSite({ now: 0 });
  for (const day of [100, 100, 129]) {
    buildInto(directory, NEW_SITE, { now: day * DAY_MS });
    assert.deepEqual(readFiles(directory), { ...NEW_SITE, ...OLD_ASSETS }, `day ${day}`);
  }
  buildInto(directory, NEW_SITE, { now: 131 * DAY_MS });
  assert.deepEqual(readFiles(directory), NEW_SITE);
});

test("the assets of a debug build do not stay", () => {
  const directory = createOldSite({ isDebugBuild: true });
  buildInto(directory, NEW_SITE);
  assert.deepEqual(readFiles(directory), NEW_SITE);
});

test("a site whose manifest has no hashes is updated", () => {
  const directory = createDirectory();
  addFiles(directory, { ...OLD_SITE, ".panelsheet-files": `${Object.keys(OLD_SITE).join("\n")}\n` });
  buildInto(directory, NEW_SITE);
  assert.deepEqual(readFiles(directory), { ...NEW_SITE, ...OLD_ASSETS });
});
