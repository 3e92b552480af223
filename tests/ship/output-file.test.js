// When `-o` replaces an existing file.
import assert from "node:assert/strict";
import { closeSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "../support/index.js";
import { panelsheet, shortPanel } from "./support/package.js";

const PREVIOUS = "previous content";
const CEA = 'Modeline "cea" 148.50 1920 2008 2052 2200 1080 1084 1089 1125';
const CVT = 'Modeline "cvt" 173.00 1920 2048 2248 2576 1080 1083 1088 1120';

function createWorkspace() {
  const cwd = scratch();
  const files = { "out": PREVIOUS, "cea.txt": CEA, "cvt.txt": CVT, "acme.toml": shortPanel("ACME-101"), "pixel.ppm": "P3 1 1 255 1 2 3\n" };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return {
    cwd,
    runCommand: (line, options) => panelsheet(line.split(" "), { cwd, ...options }),
    readText: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

test("draft replaces a file only with --force", () => {
  const { runCommand, readText } = createWorkspace();
  const { status, stderr } = runCommand("draft cea.txt --model NEW-1 -o out");
  assert.deepEqual([status, readText("out")], [2, PREVIOUS]);
  assert.match(stderr, /out already exists.*--force/);
  assert.equal(runCommand("draft cea.txt --model NEW-1 -o out --force").status, 0);
  assert.match(readText("out"), /model = "NEW-1"/);
  // Identical content loses nothing.
  assert.equal(runCommand("draft cea.txt --model NEW-1 -o out").status, 0);
});

for (const [line, expectedContent] of [
  ["timing M236HJK-L5B cvt.txt --export modeline", /1920 2048 2248 2576/],
  ["encode M236HJK-L5B pixel.ppm --h-total 970", /^PK/],
]) {
  test(`${line} fails, and replaces a file only with --force`, () => {
    const { runCommand, readText } = createWorkspace();
    const { status, stdout, stderr } = runCommand(`${line} -o out --json`);
    assert.deepEqual([status, readText("out")], [1, PREVIOUS]);
    assert.ok(JSON.parse(stdout).findings.some(({ code }) => code === "h-total"));
    assert.match(stderr, /out was not replaced.*--force/);
    for (const [name, flags] of [["new", ""], ["out", " --force"]]) {
      assert.equal(runCommand(`${line} -o ${name}${flags}`).status, 1);
      assert.match(readText(name), expectedContent);
    }
  });
}

test("a check that passes replaces the previous export", () => {
  const { runCommand, readText } = createWorkspace();
  assert.equal(runCommand("timing M236HJK-L5B cea.txt --export modeline -o out").status, 0);
  assert.match(readText("out"), /1920 2008 2052 2200/);
});

test("an input is never replaced, under any name, even with --force", () => {
  const { cwd, runCommand, readText } = createWorkspace();
  mkdirSync(join(cwd, "family"));
  writeFileSync(join(cwd, "family/acme.toml"), "format = 1\n");
  symlinkSync("cea.txt", join(cwd, "link.txt"));
  const descriptor = openSync(join(cwd, "cea.txt"));
  for (const [inputs, output] of [["M236HJK-L5B cea.txt", "link.txt"], ["M236HJK-L5B -", "cea.txt"], ["acme.toml", "acme.toml"], ["acme.toml", "family/acme.toml"]]) {
    const expected = readText(output);
    const { status, stderr } = runCommand(`timing ${inputs} --export modeline --force -o ${output}`, { stdio: [descriptor, "pipe", "pipe"] });
    assert.deepEqual([status, readText(output)], [2, expected]);
    assert.match(stderr, /also an input/);
  }
  closeSync(descriptor);
});
