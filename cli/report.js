// Prints results. Findings read as they do on the page.
import { fstatSync, writeFileSync } from "node:fs";

const SEVERITIES = {
  error: { word: "Error", colour: 31 },
  warning: { word: "Warning", colour: 33 },
  note: { word: "Note", colour: 36 },
};
const ORDER = Object.keys(SEVERITIES);

/** @type {Record<string, string>} */
export const OUTCOME_WORDS = { pass: "Passed.", inconclusive: "Inconclusive.", fail: "Failed." };

/** @param {import("./types.js").Finding[]} findings */
export const hasError = (findings) => findings.some(({ severity }) => severity === "error");

/** @param {import("./types.js").Finding[]} findings */
export const gravestFirst = (findings) => [...findings].sort((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));

/** @param {string[]} skippedChecks */
export const formatSkippedChecks = (skippedChecks) => skippedChecks.map((check) => `Not checked: ${check}`);

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} value */
export const rounded = (value) => Number(value.toFixed(3));

/**
 * Replaces control characters, so that text from a user's file cannot act as a terminal command.
 * @param {string} text
 */
export const printable = (text) => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/**
 * Await the result for standard output: it rejects if the write fails.
 * @param {NodeJS.WriteStream} stream
 * @param {import("./types.js").CommandResult["lines"]} lines
 */
export async function print(stream, lines) {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const texts = lines.map((line) => {
    if (typeof line === "string") return `${printable(line)}\n`;
    const { word, colour } = SEVERITIES[line.severity];
    return `${coloured ? `\x1b[1;${colour}m${word}\x1b[0m` : word}: ${printable(line.message)} [${line.code}]\n`;
  });
  if (stream === process.stdout) await writeOutput(texts.join(""));
  else stream.write(texts.join(""));
}

/**
 * The only function that writes to standard output.
 * @param {string | Uint8Array} content
 */
async function writeOutput(content) {
  const { stdout } = process;
  try {
    // For a file, the stream ignores a short write, as on a full disk. `writeFileSync` continues, and so gets the error.
    if (fstatSync(stdout.fd).isFile()) writeFileSync(stdout.fd, content);
    else await new Promise((resolve, reject) => stdout.on("error", reject).write(content, (error) => (error ? reject(error) : resolve(undefined))));
  } catch (error) {
    const { code } = /** @type {NodeJS.ErrnoException} */ (error);
    // A reader such as `head` may close the pipe early. That does not change the result.
    if (code !== "EPIPE") throw new Error(`The output could not be written (${code}).`, { cause: error });
  }
}

/**
 * @param {import("./types.js").CommandResult} outcome
 * @param {boolean} asJson
 */
export async function printOutcome({ result, lines, file }, asJson) {
  if (asJson) {
    await writeOutput(`${JSON.stringify(result, (_, value) => (value instanceof Uint8Array ? [...value] : value), 2)}\n`);
  } else if (file === undefined) {
    await print(process.stdout, lines);
  } else {
    if (typeof file !== "string" && process.stdout.isTTY) throw new Error("The result is binary, and this is a terminal. Save it with -o FILE.");
    await writeOutput(file);
    print(process.stderr, lines);
  }
}
