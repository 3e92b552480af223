// The reader's rules are tested in crates/datasheet and crates/pdf. These tests cover the API and the command line.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { DATASHEET_TEXT as text, generatePdf } from "../support/generated-pdf.js";
import { api, root } from "../support/index.js";

const { addPanel, readDatasheet } = await api();

const runDraft = (input, ...args) => spawnSync(process.execPath, [join(root, "cli/panelsheet.js"), "draft", "-", ...args], { input, encoding: "utf8" });

test("a PDF gives values with their positions, and a panel file", async () => {
  const { values, missingKeys, file } = await readDatasheet(generatePdf(text), { model: "ACME-PDF" });
  const { value, page, boundingBox, confidence } = values["timing.clock-mhz"];
  assert.deepEqual([value, page, boundingBox.length, confidence], [{ min: 65, typ: 71.1, max: 80 }, 1, 4, "high"]);
  assert.deepEqual(values["optical.contrast"].value, { min: 600, typ: 800 });
  assert.deepEqual(missingKeys, []);
  assert.equal(addPanel(file).model, "ACME-PDF");
});

test("text has no pages, and a missing key gives no file", async () => {
  const { values, missingKeys, file } = await readDatasheet(text.replace(/^Lane 3.*$/m, ""));
  assert.deepEqual([values.model.value, values.model.page, values.model.boundingBox], ["AB101XY-L01", null, null]);
  assert.deepEqual([missingKeys, file], [["lvds.mapping"], null]);
});

test("unusable input rejects with its cause", async () => {
  await assert.rejects(readDatasheet(Buffer.from("%PDF-1.4\n1 0 ob")), /damaged/);
  await assert.rejects(readDatasheet(7), /file must be/);
  await assert.rejects(readDatasheet(text, { model: "a b" }), /options\.model/);
  await assert.rejects(readDatasheet(text, { pasword: "x" }), /pasword/);
});

test("draft writes the same file, and nothing while a key is missing", async () => {
  const complete = runDraft(generatePdf(text));
  assert.deepEqual([complete.status, complete.stdout], [0, (await readDatasheet(generatePdf(text))).file]);
  const incomplete = runDraft(generatePdf(text.replace(/^Lane 3.*$/m, "")));
  assert.equal(incomplete.status, 3);
  assert.match(incomplete.stdout, /lvds\.mapping/);
  assert.doesNotMatch(incomplete.stdout, /format = 1/);
  assert.match(runDraft(generatePdf(text.replace(/^Lane 3.*$/m, "")), "--mapping", "jeida-24").stdout, /mapping = "jeida-24"/);
});
