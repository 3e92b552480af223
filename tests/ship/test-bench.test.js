import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { lacks, root, scratch } from "../support/index.js";
import { panelFile } from "../support/small-panel.js";
import { cli, panelsheet } from "./support/package.js";

const cwd = scratch();
const call = (line) => panelsheet(line.split(" "), { cwd });
const readFile = (name) => readFileSync(join(cwd, name));
writeFileSync(join(cwd, "small.toml"), panelFile("SMALL", { width: 64, height: 16, links: 1, mapping: "vesa-24", hTotal: 80, vTotal: 20 }));

test("pattern writes the same pixels as PNG, PPM and a raw framebuffer", () => {
  for (const name of ["bars.png", "bars.ppm", "bars.raw"]) assert.equal(call(`pattern small.toml bars -o ${name}`).status, 0);
  const { width, height, data } = PNG.sync.read(readFile("bars.png"));
  assert.deepEqual([width, height], [64, 16]);
  assert.deepEqual([...data.subarray(8 * 4, 9 * 4)], [255, 255, 0, 255], "the second bar is yellow");
  assert.deepEqual(readFile("bars.ppm"), Buffer.concat([Buffer.from("P6\n64 16\n255\n"), data.filter((_, index) => index % 4 < 3)]));
  assert.deepEqual([...readFile("bars.raw").subarray(8 * 4, 9 * 4)], [0, 255, 255, 255]);
  const refused = call("pattern small.toml bars -o bars.jpg");
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /gives no format/);
});

test("encode writes a simulator's files, and check takes one picture for each frame", () => {
  for (const name of ["ramps", "checker"]) call(`pattern small.toml ${name} -o ${name}.png`);
  for (const format of ["vcd", "readmemh", "verilog"]) assert.equal(call(`encode small.toml ramps.png --format ${format} -o frame.${format}`).status, 0);
  assert.equal(readFile("frame.readmemh").toString().match(/^[0-9a-f]{7}$/gm).length, 80 * 20);
  assert.match(readFile("frame.verilog").toString(), /^module lvds_player/m);
  assert.match(call("check small.toml frame.vcd --expect ramps.png --expect checker.png").stdout, /^Passed\..*Compared 1024 pixels/m);
  const { status, stdout } = call("check small.toml frame.vcd --expect checker.png --expect ramps.png");
  assert.equal(status, 1);
  assert.match(stdout, /Frame 0 shows picture 2 of 2.*\[frame-skipped\]/);
});

function runMake(...variables) {
  const directory = scratch();
  cpSync(join(root, "examples/fpga"), directory, { recursive: true });
  const { status, stdout, stderr } = spawnSync("make", [`PANELSHEET="${process.execPath}" "${cli}"`, ...variables], { cwd: directory, encoding: "utf8" });
  return { hasPassed: status === 0, output: stdout + stderr };
}

for (const [simulator, program] of [["icarus", "iverilog"], ["verilator", "verilator"]]) {
  test(`the example's Makefile passes with ${simulator}`, { skip: lacks("make") || lacks(program) }, () => {
    const { hasPassed, output } = runMake(`SIMULATOR=${simulator}`);
    assert.ok(hasPassed, output);
    assert.match(output, /^Passed\. Checked 4 lines\. Compared 7680 pixels\.$/m);
  });
}

for (const [define, fault] of [["CROSSED", "crossed-O0-O1"], ["LATE_COLOURS", "data-late-1"]]) {
  test(`the example's Makefile fails with ${fault}`, { skip: lacks("make") || lacks("iverilog") }, () => {
    const { hasPassed, output } = runMake(`DEFINES=-D${define}`);
    assert.ok(!hasPassed, output);
    assert.match(output, new RegExp(`^Failed\\. Fault: ${fault}$`, "m"));
  });
}
