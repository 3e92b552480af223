// The command line's exit status and files when a write fails or a signal arrives.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, scratch } from "../support/index.js";
import { plainPicture } from "../support/picture.js";
import { cli } from "./support/package.js";

/** `$0 "$1"` in `script` is the command line. */
const runShell = (script, cwd) => spawnSync("sh", ["-c", script, process.execPath, cli], { cwd, encoding: "utf8" });

test("a short write to standard output gives status 2", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "picture.png"), plainPicture());
  const { status, stderr } = runShell(`ulimit -f 100; "$0" "$1" encode M215HGE-L31 picture.png -o - >frame.zip`, cwd);
  assert.deepEqual([status, stderr], [2, "panelsheet: The output could not be written (EFBIG).\n"]);
});

test("a short write of the report gives status 2", () => {
  const { status, stderr } = runShell(`ulimit -f 1; "$0" "$1" timing --help >report.txt`, scratch());
  assert.deepEqual([status, stderr], [2, "panelsheet: The output could not be written (EFBIG).\n"]);
});

test("a full standard output gives status 2 and one message", { skip: !existsSync("/dev/full") && "there is no /dev/full" }, () => {
  for (const options of ["", "--json", "--export modeline"]) {
    const { status, stderr } = runShell(`"$0" "$1" timing M215HGE-L31 ${options} >/dev/full`);
    assert.deepEqual([status, stderr], [2, "panelsheet: The output could not be written (ENOSPC).\n"]);
  }
});

test("a full standard error keeps the exit status", { skip: !existsSync("/dev/full") && "there is no /dev/full" }, () => {
  assert.equal(runShell(`"$0" "$1" timing M215HGE-L31 --export modeline 2>/dev/full`).status, 0);
  assert.equal(runShell(`"$0" "$1" timing NO-SUCH-PANEL 2>/dev/full`).status, 2);
});

test("an interrupt during a write leaves the whole file and no temporary one", () => {
  const cwd = scratch();
  const script = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    const { renameSync } = fs;
    fs.renameSync = (...paths) => (process.kill(process.pid, "SIGINT"), renameSync(...paths));
    syncBuiltinESMExports();
    const { writeWhole } = await import("${pathToFileURL(join(root, "cli/files.js"))}");
    writeWhole("out.txt", "complete");
    setTimeout(() => {}, 60_000);`;
  const { signal } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd });
  assert.deepEqual([signal, readdirSync(cwd), readFileSync(join(cwd, "out.txt"), "utf8")], ["SIGINT", ["out.txt"], "complete"]);
});
