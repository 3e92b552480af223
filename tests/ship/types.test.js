// TypeScript that was written against the released declarations must still compile.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { api, dist, root, scratch } from "../support/index.js";

const folder = scratch();
copyFileSync(join(root, "tests/ship/released/index.d.ts"), join(folder, "released.d.ts"));
copyFileSync(join(dist, "api/index.d.ts"), join(folder, "today.d.ts"));

const statementsOf = (name) => ts.createSourceFile(name, readFileSync(join(folder, name), "utf8"), ts.ScriptTarget.Latest).statements;
const namesOf = (name, isKind) => [...new Set(statementsOf(name).filter(isKind).map((statement) => statement.name.text))];

/** Each complaint of the compiler, after the line that caused it. */
function complaints(lines) {
  const path = join(folder, "use.ts");
  writeFileSync(path, [`import type * as released from "./released.js";`, `import type * as today from "./today.js";`, ...lines].join("\n"));
  const program = ts.createProgram([path], { strict: true, noEmit: true, types: [], lib: ["lib.es2022.d.ts", "lib.dom.d.ts"], skipDefaultLibCheck: true });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${line}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

/** Callers write values of these types, so each released value must still be one. */
const INPUTS = [
  "AddPanelOptions", "CheckCaptureOptions", "ExportOptions", "Finding", "Lanes", "LinkTiming", "Manifest", "Mapping", "Mode", "Options", "PatternName", "Porches",
  "TimingFormat", "TimingWant", "TouchContact", "TouchOptions",
];
/** No function returns these types, so they may have more values than they had. */
const NEVER_RETURNED = ["AddPanelOptions", "CheckCaptureOptions", "TimingFormat"];

test("each released function takes what it took, and gives what it gave", () => {
  const checks = namesOf("released.d.ts", ts.isFunctionDeclaration).map(
    (name) => `export const ${name} = (now: typeof today.${name}): typeof released.${name} => now;`,
  );
  assert.deepEqual(complaints(checks), []);
});

test("each released type keeps its name and its fields", () => {
  const checks = namesOf("released.d.ts", ts.isTypeAliasDeclaration).flatMap((name) => [
    NEVER_RETURNED.includes(name) ? "" : `export const read${name} = (now: today.${name}): released.${name} => now;`,
    `export const keys${name} = (key: keyof released.${name}): keyof today.${name} => key;`,
  ]);
  const written = INPUTS.map((name) => `export const write${name} = (old: released.${name}): today.${name} => old;`);
  assert.deepEqual(complaints([...checks, ...written]), []);
});

test("the declared functions are those that the module exports", async () => {
  assert.deepEqual(namesOf("today.d.ts", ts.isFunctionDeclaration).sort(), Object.keys(await api()).sort());
});
