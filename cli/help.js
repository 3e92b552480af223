import { COMMON_OPTIONS, usage } from "./arguments.js";

const NOTES = `A panel is named by its model, such as M215HGE-L31, or by the path of its panel file.
Write - in place of a file to use standard input or output.
The exit status is 0 for a pass, 1 for a failure, 2 if the call or the input cannot be used, and 3 if the check is inconclusive.`;

/** @param {Record<string, import("./types.js").Command>} commands */
export function overview(commands) {
  const entries = Object.entries(commands).map(
    ([name, command]) => `${usage(name, command)}\n    ${command.summary}\n    Example: panelsheet ${name} ${command.example}`,
  );
  const more = "Every command takes --json. To see a command's options, run: panelsheet COMMAND --help\nTo see the version, run: panelsheet --version";
  return ["panelsheet checks a design against an LVDS panel, and makes files for testing it.", ...entries, `${NOTES}\n${more}`].join("\n\n");
}

/**
 * @param {string} name
 * @param {import("./types.js").Command} command
 */
export function commandHelp(name, command) {
  const rows = Object.entries({ ...command.options, ...COMMON_OPTIONS }).map(([key, { short, value, help }]) => [
    `${short ? `-${short}, ` : ""}--${key}${value ? ` ${value}` : ""}`,
    help,
  ]);
  const width = Math.max(...rows.map(([spelling]) => spelling.length));
  const options = rows.map(([spelling, help]) => `  ${spelling.padEnd(width)}  ${help}`).join("\n");
  return [`Usage: ${usage(name, command)}`, command.summary, options, `Example: panelsheet ${name} ${command.example}`, NOTES].join("\n\n");
}
