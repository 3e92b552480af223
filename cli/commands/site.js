import { progress } from "../progress.js";
import { count } from "../report.js";
import { buildSite } from "../site/build.js";
import { assertReplaceable, writeSite } from "../site/output.js";
import { resolveSettings } from "../site/settings.js";
import { loadKit } from "../site/stored-kit.js";

export const summary = "Builds a static site for a folder of panel files: pages, offline file, widgets and API.";
export const inputs = "FOLDER";
export const example = `panels -o public --title "Acme Displays"`;
export const options = {
  output: { short: "o", value: "OUT", required: true, help: "A new or empty folder, or one that this command made" },
  title: { value: "TEXT", help: "The name in the header and in page titles" },
  logo: { value: "FILE", help: "An SVG, PNG, JPEG or WebP file" },
  colour: { value: "HEX", help: "The colour of links, buttons and the header's edge, such as c8102e" },
  footer: { value: "TEXT", help: "The footer's text, with links as [label](URL)" },
  "embed-buttons": { help: "Offer the code that embeds each section and tool in another page" },
  url: { value: "BASE", help: "The site's public address, for canonical links and a sitemap" },
  "linux-panels": { help: "Also offer the LVDS panels of Linux's panel-simple driver" },
};

/** @type {import("../types.js").Command["run"]} */
export async function run([folder], { output, ...givenSettings }) {
  if (folder === "-" || output === "-") throw new Error("site reads a folder and writes a folder, so it cannot use -.");
  assertReplaceable(output);
  progress("Checking the panel files");
  const settings = resolveSettings({ ...givenSettings, panels: folder });
  const { files, panels } = await buildSite(await loadKit(), settings, progress);
  progress(`Writing ${output}`);
  writeSite(output, files);
  const result = { folder: output, panels: panels.count, files: [...files.keys()].sort(), findings: [] };
  return { result, lines: [`Wrote a site of ${count(panels.count, "panel")} to ${output}.`], outcome: "pass" };
}
