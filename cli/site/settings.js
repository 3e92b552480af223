// A site's settings. An option overrides an environment variable, which overrides site.json in the directory of panels.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileError, statOf } from "../files.js";

/**
 * @typedef {object} SiteSettings
 * @property {string} panels The directory of the panel files.
 * @property {string} [title]
 * @property {string} [logo] The path of a picture.
 * @property {string} [url]
 * @property {string} [colour]
 * @property {string} [footer]
 * @property {boolean} [embedButtons]
 * @property {boolean} [linuxPanels]
 */

const SETTINGS_FILE = "site.json";
const MAX_SETTINGS_KB = 16;
/** The type of each key of site.json. @type {Record<string, string>} */
const KEY_TYPES = { title: "string", logo: "string", url: "string", colour: "string", footer: "string", "embed-buttons": "boolean", "linux-panels": "boolean" };

/**
 * @param {string} file
 * @returns {[string, unknown][]} Empty if `file` does not exist.
 */
function readSettingsFile(file) {
  const stats = statOf(file);
  if (!stats) return [];
  if (stats.size > MAX_SETTINGS_KB * 1024) throw new Error(`${file} is larger than ${MAX_SETTINGS_KB} KB, which is its limit.`);
  let settings;
  try {
    settings = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(file)));
  } catch (error) {
    const { syscall, message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw syscall ? fileError("read", file, error) : new Error(`${file} is not JSON in UTF-8: ${message}`, { cause: error });
  }
  if (settings?.constructor !== Object) throw new Error(`${file} must hold an object, such as { "title": "Acme Displays" }.`);
  const entries = Object.entries(settings);
  for (const [key, value] of entries) {
    if (!Object.hasOwn(KEY_TYPES, key)) throw new Error(`${file} has the unknown key “${key}”; expected one of ${Object.keys(KEY_TYPES).join(", ")}.`);
    if (typeof value !== KEY_TYPES[key]) throw new Error(`“${key}” in ${file} must be a ${KEY_TYPES[key]}.`);
  }
  return entries;
}

/**
 * @param {Partial<SiteSettings>} [options] The command line's.
 * @returns {SiteSettings}
 */
export function resolveSettings(options = {}) {
  const panels = options.panels ?? (process.env.PANELSHEET_PANELS || "panels");
  const stored = Object.fromEntries(readSettingsFile(join(panels, SETTINGS_FILE)));
  if (stored.logo) stored.logo = resolve(panels, String(stored.logo));
  const settings = Object.entries(KEY_TYPES).map(([key, type]) => {
    const name = /** @type {keyof SiteSettings} */ (key.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
    const variable = process.env[`PANELSHEET_${key.replace("-", "_").toUpperCase()}`] || undefined;
    return [name, options[name] ?? (variable && type === "boolean" ? variable === "1" : variable) ?? stored[key]];
  });
  return { panels, ...Object.fromEntries(settings) };
}
