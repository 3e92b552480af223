// The published JSON Schema, checked by Python's jsonschema, must agree with the reader.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { api, dist, root } from "../support/index.js";

const { addPanel } = await api();
const schemaPath = join(dist, "panel.schema.json");
const readText = (path) => readFileSync(join(root, path), "utf8");
const SHORT = readText("tests/fixtures/short-panel.toml");
const DEMO = readText("tests/fixtures/panels/DEMO070-S6.toml");
const PRINTED = readText("tests/fixtures/printed-panel.toml");
const skip = spawnSync("python3", ["-c", "import jsonschema, tomllib"]).status !== 0 && "python3 lacks jsonschema or tomllib";

const VALIDATOR = `
import json, sys, tomllib
from jsonschema import Draft7Validator
schema = json.load(open(sys.argv[1], encoding="utf-8"))
Draft7Validator.check_schema(schema)
validator = Draft7Validator(schema)
print(json.dumps([[error.message for error in validator.iter_errors(tomllib.loads(text))] for text in json.load(sys.stdin.buffer)]))`;

/** Returns the validator's messages for each TOML text. */
const validateFiles = (texts) => JSON.parse(execFileSync("python3", ["-c", VALIDATOR, schemaPath], { input: JSON.stringify(texts) }));

function getReaderError(text) {
  try {
    addPanel(text);
    return "";
  } catch (error) {
    return error.message;
  }
}

test("the schema accepts every valid file of the project", { skip }, () => {
  const listFiles = (directory) => readdirSync(join(root, directory)).filter((name) => name.endsWith(".toml")).map((name) => join(directory, name));
  const paths = ["panels", "panels/family", "tests/fixtures", "tests/fixtures/panels", "tests/cases/verdicts"].flatMap(listFiles);
  const examples = [...readText("docs/panels.md").matchAll(/```toml\n(format[\s\S]*?)```/g)].map((match) => match[1]);
  const variants = [SHORT.replace("vesa-24", "VESA-24"), `${SHORT}[mechanical]\nweight-g = "TBD"\n[assumed]\nlvds.links = "A guess."\n[pages]\n"lvds.links" = 3`];
  assert.deepEqual(variants.map(getReaderError), ["", ""]);
  assert.ok(paths.length > 10 && examples.length === 2);
  assert.deepEqual(validateFiles([...paths.map(readText), ...examples, ...variants]).flat(), []);
});

test("the schema and the reader both refuse a broken file", { skip }, () => {
  const broken = [
    SHORT.replace("format = 1", "format = 2"),
    SHORT.replace("format = 1", ""),
    SHORT.replace(/model = .*/, ""),
    SHORT.replace("height = 800", ""),
    SHORT.replace("800", "800.5"),
    SHORT.replace("links = 1", "links = 4"),
    SHORT.replace("vesa-24", "spwg"),
    SHORT.replace("71.1", '"71.1 MHz"'),
    SHORT.replace("71.1", "{ typ = 71.1, maximum = 80 }"),
    `${SHORT}clock = 71.1`,
    `${SHORT}[pages]\n"lvds.links" = 0`,
    `${SHORT}[[doubt]]\nerratum = "It names no row."`,
    DEMO.replace('"de-timing"', '"waves"'),
    DEMO.replace('{ figure = "outline" }', '{ figure = "outline", text = "Two kinds" }'),
    DEMO.replace('{ figure = "outline" }', '{ picture = { file = "a.svg" } }'),
    DEMO.replace('title = "Display timing"', 'titel = "Display timing"'),
    PRINTED.replace('"whole-line"', '"both"'),
  ];
  validateFiles(broken).forEach((messages, index) => {
    assert.ok(messages.length > 0, `the schema accepts file ${index}`);
    assert.notEqual(getReaderError(broken[index]), "", `the reader accepts file ${index}`);
  });
});

test("the reader knows every key of the schema, and refuses a value of the wrong type", () => {
  const { properties } = JSON.parse(readFileSync(schemaPath, "utf8"));
  const listKeys = (schema, prefix) => Object.keys(schema.properties).map((name) => `${prefix}${name}`);
  const keys = [
    ...Object.entries(properties).flatMap(([name, schema]) => (schema.properties ? listKeys(schema, `${name}.`) : [name])),
    ...listKeys(properties.section.additionalProperties, "section.a."),
    ...listKeys(properties.table.additionalProperties, "table.a."),
  ].filter((key) => !["format", "model"].includes(key));
  assert.ok(keys.length > 100);
  for (const key of keys) {
    const message = getReaderError(`format = 1\nmodel = "A"\n${key} = [[1]]`);
    assert.match(message, /^Line 3: /m, key);
    assert.doesNotMatch(message, /known key|unknown field/, key);
  }
  for (const figure of properties.section.additionalProperties.properties.blocks.items.properties.figure.enum) {
    assert.equal(getReaderError(DEMO.replace('"de-timing"', `"${figure}"`)), "");
  }
});
