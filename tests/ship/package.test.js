// The npm package as its users get it: from a tarball, and from a git URL.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { api, dist, lacks, root, scratch } from "../support/index.js";
import { assertPlainFrame, plainPicture } from "../support/picture.js";
import { manifest, projectWith, projectWithTarball, run, sourceCopy } from "./support/package.js";

let project;
const node = (code) => run(process.execPath, ["--input-type=module", "-e", code], project).trim();
const tsc = (file) => run(join(root, "node_modules/.bin/tsc"), ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", file], project);
const examples = [...readFileSync(join(root, "docs/api.md"), "utf8").matchAll(/```js\n([\s\S]*?)```/g)].map((match) => match[1]);
const picture = plainPicture();

before(() => {
  project = projectWithTarball();
  writeFileSync(join(project, "picture.png"), picture);
});

function assertEncodes(folder) {
  writeFileSync(join(folder, "picture.png"), picture);
  run("npx", ["--no", "panelsheet", "encode", "M215HGE-L31", "picture.png", "-o", "frame.zip"], folder);
  assertPlainFrame(readFileSync(join(folder, "frame.zip")));
}

test("from the tarball, npx panelsheet encode turns a picture into bitstreams", () => assertEncodes(project));

test("from a git URL, npx panelsheet encode turns a picture into bitstreams", { skip: lacks("git") }, () => {
  const source = sourceCopy();
  const git = (...args) => run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false", ...args], source);
  git("init");
  git("add", ".");
  git("commit", "-m", "Sources");
  assertEncodes(projectWith(`git+${pathToFileURL(source)}`, "--allow-git=all"));
});

test("the package holds no ready-built site and no plain wasm but the command line's, and needs no other package", () => {
  const installed = join(project, "node_modules/panelsheet");
  const files = readdirSync(installed, { recursive: true }).filter((path) => statSync(join(installed, path)).isFile());
  assert.deepEqual(files.filter((path) => /\.(wasm|html)$|module-workers/.test(path) && !path.startsWith("lib/cli/")), ["lib/packed/module-workers.js"]);
  assert.equal(manifest.dependencies, undefined);
  assert.ok(files.includes("lib/LICENCES.txt"));
  assert.ok(files.includes("lib/panel.schema.json"));
});

test("a command reads only the wasm modules that it needs", () => {
  const copy = scratch();
  const requiredFiles = /lib(\/cli(\/(api\.js|catalog\.bin|timing-worker\.wasm))?)?$/;
  for (const name of ["cli", "package.json"]) cpSync(join(root, name), join(copy, name), { recursive: true });
  cpSync(join(root, "lib"), join(copy, "lib"), { recursive: true, filter: (path) => requiredFiles.test(path) });
  assert.match(run(process.execPath, ["cli/panelsheet.js", "timing", "M215HGE-L31"], copy), /Within spec/);
});

test("each example of the API guide prints what it says", () => {
  assert.ok(examples.length >= 2);
  for (const example of examples) {
    const promised = [...example.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    assert.deepEqual(node(example).split("\n"), promised);
  }
});

test("the widgets do nothing in Node", () => {
  const code = `const before = Object.keys(globalThis).length; await import("panelsheet/embed"); console.log(Object.keys(globalThis).length - before);`;
  assert.equal(node(code), "0");
});

test("the package has the same declarations as a hosted site", () => {
  for (const [packaged, hosted] of [["index.d.ts", "api/index.d.ts"], ["embed.d.ts", "embed.d.ts"]]) {
    assert.ok(readFileSync(join(project, "node_modules/panelsheet/lib", packaged)).equals(readFileSync(join(dist, hosted))), packaged);
  }
});

test("init takes the place of the wasm files, and names the fix for a wrong one", () => {
  const code = `import { init, panels } from "panelsheet";
    await init("nowhere").catch((error) => console.log(error.message));
    await init(${JSON.stringify(join(dist, "api"))});
    console.log(panels()[0].model);`;
  const [message, model] = node(code).split("\n");
  assert.match(message, /project\/nowhere\/[\w-]+-\w+\.wasm.*init\("/);
  assert.equal(model, "M200FGE-L23");
});

test("the types take right calls and refuse wrong ones", () => {
  assert.doesNotMatch(readFileSync(join(dist, "api/index.d.ts"), "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""), /\bany\b/);
  writeFileSync(join(project, "typed.ts"), `
    import { checkTiming, panels } from "panelsheet";
    import type { Panel } from "panelsheet";
    import "panelsheet/embed";
    const first: Panel = panels()[0];
    const ok: boolean = checkTiming(first.model, { clockMhz: 74.25, hTotal: 1100, vTotal: 1125 }).ok;
    document.createElement("panelsheet-timing").addEventListener("panelsheet-change", (event) => event.detail.clock.length);
    // @ts-expect-error
    checkTiming("M215HGE-L31", { clockMhz: "74.25" });`);
  assert.equal(tsc("typed.ts"), "");
});

test("the type of a panel describes the real data", async () => {
  const data = JSON.stringify((await api()).panels());
  writeFileSync(join(project, "data.ts"), `import type { Panel } from "panelsheet"; export const all: Panel[] = ${data};`);
  assert.equal(tsc("data.ts"), "");
});
