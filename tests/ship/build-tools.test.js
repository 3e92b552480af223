// The build's own guards, on a copy of the sources.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { lacks, root, scratch } from "../support/index.js";

function copySources() {
  const directory = scratch();
  const paths = execFileSync("git", ["ls-files", "-z", "--", ".", ":!tests"], { cwd: root, encoding: "utf8" }).split("\0");
  for (const path of paths.filter(Boolean)) cpSync(join(root, path), join(directory, path));
  return directory;
}

const skip = lacks("git", "trunk") || (!existsSync(join(root, ".git")) && "this is not a git checkout");

test("plain trunk build stops before compiling on a fresh clone, and names the command to run", { skip }, () => {
  const cwd = copySources();
  const env = { ...process.env, CARGO_TARGET_DIR: join(cwd, "target"), NO_COLOR: undefined };
  const { status, stdout, stderr } = spawnSync("trunk", ["build", "--offline"], { cwd, env, encoding: "utf8" });
  assert.notEqual(status, 0);
  assert.match(stdout + stderr, /^dev: The build tools are not installed\. Run \.\/dev watch.*\.\/dev build.*$/m);
  assert.doesNotMatch(stdout + stderr, /Compiling/);
});

test("a module that the table lacks fails the build", { skip }, () => {
  const cwd = copySources();
  const listWorkers = () => spawnSync(process.execPath, ["scripts/modules.js", "workers"], { cwd, encoding: "utf8" });
  assert.match(listWorkers().stdout, /\btouch-worker\b/);
  const table = join(cwd, "js/module-table.js");
  writeFileSync(table, readFileSync(table, "utf8").replace('"touch-worker",', ""));
  const { status, stderr } = listWorkers();
  assert.notEqual(status, 0);
  assert.match(stderr, /names the module "touch-worker", which js\/module-table\.js lacks/);
});
