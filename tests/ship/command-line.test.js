import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { api, lacks, scratch } from "../support/index.js";
import { assertPlainFrame, plainPicture } from "../support/picture.js";
import { cli, manifest, panelsheet, shortPanel } from "./support/package.js";

const cwd = scratch();
const call = (line, options) => panelsheet(line.split(" ").filter(Boolean), { cwd, ...options });
const json = (line, options) => JSON.parse(call(`${line} --json`, options).stdout);
const CODE = "CML5E31A6CTN3NP246J0127";
const CVT = 'Modeline "cvt" 173.00 1920 2048 2248 2576 1080 1083 1088 1120';
const CEA = 'Modeline "cea" 148.50 1920 2008 2052 2200 1080 1084 1089 1125';

for (const [name, content] of Object.entries({
  "picture.png": plainPicture(),
  "acme.toml": shortPanel("ACME-101"),
  "other-acme.toml": shortPanel("ACME-101", { hTotal: 1450 }),
  "faulty.toml": shortPanel("ACME-101").replace("links", "lanes"),
  "two.txt": `${CEA}\n${CVT}\n`,
  "list.csv": `serial\n${CODE}\n${CODE}\n`,
})) writeFileSync(join(cwd, name), content);

test("--help has an example of each command, and --version is the package's", () => {
  const { stdout, status } = call("--help");
  assert.equal(status, 0);
  const examples = [...stdout.matchAll(/Example: panelsheet (\w+)/g)].map((match) => match[1]);
  assert.deepEqual(examples, ["pattern", "encode", "check", "timing", "board", "touch", "label", "compare", "export", "budget", "draft", "site"]);
  assert.match(call("check --help").stdout, /--expect PICTURE/);
  assert.equal(call("--version").stdout, `${manifest.version}\n`);
});

test("encode reads standard input and writes standard output", () => {
  const { stdout, status } = call("encode M215HGE-L31 - -o -", { input: plainPicture(), encoding: "buffer" });
  assert.equal(status, 0);
  assertPlainFrame(stdout);
});

test("encode takes a panel file, and check finds its frame right, also from a pipe", () => {
  const { manifest } = json("encode acme.toml picture.png --fit cover -o acme.zip");
  assert.deepEqual([manifest.panel, manifest.width], ["ACME-101", 1280]);
  const zip = readFileSync(join(cwd, "acme.zip"));
  assert.equal(unzipSync(zip)["O0.bin"].length, (1440 * 823 * 7) / 8);
  assert.equal(json("check acme.toml -", { input: zip }).ok, true);
  const otherPanel = call("check M215HGE-L31 acme.zip");
  assert.equal(otherPanel.status, 1);
  assert.match(otherPanel.stdout, /^Error: [^]*^Failed\./m);
});

test("timing fails a mode that is out of spec, in the API's words and without colour", async () => {
  const { checkMode, readTiming } = await api();
  const verdict = checkMode("M236HJK-L5B", readTiming(CVT).modes[0]);
  const { stdout, status } = call("timing M236HJK-L5B -", { input: CVT });
  assert.equal(status, 1);
  assert.ok(stdout.includes(`Error: ${verdict.findings.find(({ code }) => code === "h-total").message} [h-total]`), stdout);
  assert.ok(!stdout.includes("\x1b"));
  assert.deepEqual(json("timing M236HJK-L5B -", { input: CVT }).verdicts, [verdict]);
  assert.deepEqual([call("timing M236HJK-L5B two.txt").status, call("timing M236HJK-L5B two.txt --mode 2").status], [0, 1]);
});

test("timing exports a solved timing, or a file's mode with its porches", () => {
  // 1100 × 1125 clocks at 50 Hz, on two links.
  assert.match(call("timing M236HJK-L5B --frame-rate 50 --export dts").stdout, /clock-frequency = <123750000>/);
  assert.match(call("timing M236HJK-L5B - --export modeline", { input: CEA }).stdout, /1920 2008 2052 2200\s+1080 1084 1089 1125/);
});

test("timing does not call a mode within spec if its limits are unknown", () => {
  const { stdout, status } = call("timing acme.toml -", { input: 'Modeline "slow" 68.00 1280 1328 1360 1440 800 803 809 823' });
  assert.equal(status, 3);
  assert.match(stdout, /Hz\. Inconclusive\.$/m);
});

test("timing takes the clocks that a source can make", () => {
  // The typical clock is 74.25 MHz on each of two links.
  for (const clocks of ["--pixel-clock 20 --pixel-clock 148.5", "--parent-clock 297"]) {
    assert.equal(json(`timing M215HGE-L31 ${clocks}`).timing.clockMhz, 74.25, clocks);
  }
});

test("draft prints a panel file that the other commands take", () => {
  const drafted = call("draft - --model WXGA-1", { input: 'Modeline "wxga" 71.00 1280 1328 1360 1440 800 803 809 823' });
  assert.equal(drafted.status, 0, drafted.stderr);
  assert.deepEqual(json("timing -", { input: drafted.stdout }).timing, { clockMhz: 71, hTotal: 1440, vTotal: 823 });
});

test("touch, label and compare print what the API returns", async () => {
  const { checkReplacement, decodeLabel, encodeTouch, readShipment } = await api();
  const input = encodeTouch([{ contacts: [{ id: 3, x: 1664, y: 944 }] }]);
  assert.deepEqual(json("touch -", { input }).packets[0].contacts, [{ id: 3, x: 1664, y: 944 }]);
  assert.match(call("touch -", { input }).stdout, /#3 \(1664, 944\)/);
  assert.deepEqual(json(`label ${CODE} list.csv`), [decodeLabel(CODE), readShipment(readFileSync(join(cwd, "list.csv")))]);
  assert.deepEqual(json("compare M215HGE-L31 M280HKJ-L30"), checkReplacement("M215HGE-L31", "M280HKJ-L30"));
  assert.equal(call("compare M215HGE-L31 M280HKJ-L30").status, 1);
});

test("label reads a photo", { skip: lacks("zint") }, () => {
  spawnSync("zint", ["-b", "20", "--quietzones", "--scale=2", "-d", CODE, "-o", "photo.png"], { cwd });
  assert.match(call("label photo.png").stdout, /M215HGE-L31/);
});

for (const [line, cause] of [
  ["", /Name a command/],
  ["constructor", /no command “constructor”/],
  ["encode M215HGE-L31 picture.png", /-o FILE is missing/],
  ["encode M215HGE-L31 picture.png -o --json", /-o needs a value/],
  ["encode M215HGE-L31 picture.png -o out.zip --h-total 1k", /--h-total must be a number/],
  ["encode M215HGE-L31 picture.png -o no/out.zip", /Cannot write no\/out.zip/],
  ["encode M215HGE-L31 picture.png -o picture.png", /also an input/],
  ["encode M215HGE-L31 two.txt -o picture.png", /picture/],
  ["encode M215 picture.png -o out.zip", /M215HGE-L31/],
  ["encode - - -o out.zip", /Only one input/],
  ["check M215HGE-L31 none.vcd", /Cannot read none.vcd/],
  ["check M215HGE-L31 . --expected x", /no option --expected/],
  ["timing faulty.toml", /faulty.toml: .*lanes/],
  ["timing M215HGE-L31 .", /it is a folder/],
  ["compare acme.toml other-acme.toml", /Both panel files have the model ACME-101/],
  ["compare A B C", /“C” is one input too many/],
  ["label none.csv", /Cannot read none.csv/],
]) {
  test(`“panelsheet ${line}” gives one message and status 2, and changes no file`, () => {
    const state = () => readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name)).length]);
    const before = state();
    const { status, stdout, stderr } = call(line, { input: shortPanel("ACME-101") });
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^panelsheet: .*\n$/);
    assert.match(stderr, cause);
    assert.deepEqual(state(), before);
  });
}

test("a write that fails halfway leaves the earlier file", () => {
  const folder = scratch();
  writeFileSync(join(folder, "frame.zip"), "earlier");
  const script = `ulimit -f 100; exec "$0" "$1" encode M215HGE-L31 - -o frame.zip`;
  const { status } = spawnSync("sh", ["-c", script, process.execPath, cli], { cwd: folder, input: plainPicture() });
  assert.deepEqual([status, readdirSync(folder), readFileSync(join(folder, "frame.zip"), "utf8")], [2, ["frame.zip"], "earlier"]);
});

test("a terminal gets colour and progress", { skip: lacks("python3") }, () => {
  call("encode acme.toml picture.png -o shown.zip");
  const inTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, cli, "check", "M215HGE-L31", "shown.zip"];
  const { stdout } = spawnSync("python3", inTerminal, { cwd, encoding: "utf8", env: { ...process.env, NO_COLOR: "", TERM: "xterm" } });
  assert.match(stdout, /\d+% Reading shown\.zip/);
  assert.ok(stdout.includes("\x1b[1;31mError"), stdout);
});
