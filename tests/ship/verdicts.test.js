// Runs the command line on each input of tests/cases/verdicts. The expected values are model-labelled.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, scratch } from "../support/index.js";
import { panelsheet } from "./support/package.js";

const casesDirectory = join(root, "tests/cases/verdicts");
const cases = JSON.parse(readFileSync(join(casesDirectory, "expected.json"), "utf8"));

for (const { about, command, statuses, unchanged, codeCount, outputLacks } of cases) {
  test(`${command[0]}: ${about}`, () => {
    const cwd = scratch();
    cpSync(casesDirectory, cwd, { recursive: true });
    const { status, stdout, stderr } = panelsheet(command, { cwd });
    assert.ok(statuses.includes(status), `status is ${status}; expected ${statuses.join(" or ")}\n${stdout}${stderr}`);
    if (unchanged) assert.deepEqual(readFileSync(join(cwd, unchanged)), readFileSync(join(casesDirectory, unchanged)));
    if (outputLacks) assert.ok(!(stdout + stderr).includes(outputLacks), stdout);
    if (codeCount) {
      const { rows, texts } = JSON.parse(stdout);
      assert.equal((rows ?? texts).length, codeCount);
    }
  });
}
