// Decides whether a command's output file may replace an existing file, and saves it.
import { readFileSync } from "node:fs";
import { fileError, isInputFile, statOf, writeWhole } from "./files.js";
import { print } from "./report.js";

/** @typedef {import("./types.js").CommandResult} CommandResult */

/** @type {import("./types.js").Option} */
export const FORCE_OPTION = { help: "Replace an existing output file even if the check did not pass" };

/**
 * Returns true if `path` is a regular file that is not empty and differs from `content`.
 * @param {string} path
 * @param {string | Uint8Array} content
 */
function wouldLoseData(path, content) {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size === 0) return false;
  return stats.size !== Buffer.byteLength(content) || !readFileSync(path).equals(Buffer.from(content));
}

/**
 * Saves `commandResult.file` at `output`, and returns what remains to be printed.
 * @param {CommandResult} commandResult
 * @param {{ output?: string, force?: boolean }} options Without `output`, or with `-`, the file is left for standard output.
 * @returns {CommandResult}
 */
export function saveOutputFile(commandResult, { output, force }) {
  const { file, ...remainder } = commandResult;
  if (file === undefined || output === undefined || output === "-") return commandResult;
  if (isInputFile(output)) throw new Error(`${output} is also an input. Name another file after -o.`);
  const { isTemplate, outcome } = commandResult;
  try {
    if (!force && (isTemplate || outcome !== "pass") && wouldLoseData(output, file)) {
      if (isTemplate) throw new Error(`${output} already exists. Name another file after -o, or add --force to replace it.`);
      // The findings and the exit status still report the check. Standard error is also visible with --json.
      print(process.stderr, [`panelsheet: ${output} was not replaced, because the check did not pass. Add --force to replace it.`]);
      return remainder;
    }
    writeWhole(output, file);
  } catch (error) {
    throw fileError("write", output, error);
  }
  return { ...remainder, lines: [...remainder.lines, `Wrote ${output}.`] };
}
