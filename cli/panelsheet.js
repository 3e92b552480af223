#!/usr/bin/env node
// The command line: a thin layer over the API, with no rule of its own.
import { readFileSync } from "node:fs";
import { parseCall } from "./arguments.js";
import { saveOutputFile } from "./output-file.js";
import { endProgress } from "./progress.js";
import { print, printOutcome } from "./report.js";

const EXIT = { pass: 0, fail: 1, unusable: 2, inconclusive: 3 };

/** The modules of commands/, in the order of the help. */
const COMMAND_NAMES = ["pattern", "encode", "check", "timing", "board", "touch", "label", "compare", "export", "budget", "draft", "site"];

/**
 * @param {string} name An entry of `COMMAND_NAMES`.
 * @returns {Promise<import("./types.js").Command>}
 */
const importCommand = (name) => import(`./commands/${name}.js`);

/** @param {string} [name] Unless it is an entry of `COMMAND_NAMES`, the result is the overview. */
async function formatHelp(name = "") {
  const { commandHelp, overview } = await import("./help.js");
  if (COMMAND_NAMES.includes(name)) return commandHelp(name, await importCommand(name));
  const entries = await Promise.all(COMMAND_NAMES.map(async (entry) => [entry, await importCommand(entry)]));
  return overview(Object.fromEntries(entries));
}

/**
 * @param {string[]} words
 * @returns {Promise<number>} The exit status.
 */
async function main(words) {
  // `--json` may also stand before the command.
  const [name, ...rest] = words[0] === "--json" ? [...words.slice(1), "--json"] : words;
  const show = async (/** @type {string} */ text) => (await print(process.stdout, [text]), EXIT.pass);
  if (name === "--version" || name === "-v") return show(JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version);
  if (["--help", "-h", "help"].includes(name)) return show(await formatHelp(rest[0]));
  if (!COMMAND_NAMES.includes(name)) {
    const problem = name === undefined ? "Name a command." : `There is no command “${name}”.`;
    throw new Error(`${problem} The commands are ${COMMAND_NAMES.join(", ")}. See panelsheet --help.`);
  }
  const command = await importCommand(name);
  const { inputs, options: { help, json, force, ...options } } = parseCall(name, command, rest);
  if (help) return show(await formatHelp(name));
  const commandResult = await command.run(inputs, options);
  endProgress();
  await printOutcome(saveOutputFile(commandResult, { output: options.output, force }), Boolean(json));
  return EXIT[commandResult.outcome];
}

/** @param {unknown} error */
function refuse(error) {
  endProgress();
  const message = error instanceof Error ? error.message : String(error);
  const crashed = error instanceof WebAssembly.RuntimeError;
  print(process.stderr, [`panelsheet: ${crashed ? `The engine stopped (${message}). It may have run out of memory.` : message}`]);
  process.exitCode = EXIT.unusable;
}

// A closed or full standard error must not change the exit status.
process.stderr.on("error", () => {});
main(process.argv.slice(2)).then((status) => (process.exitCode = status), refuse);
