// A Trunk hook. It puts the panel data and the manual where js/assets.js looks for it under plain `trunk serve`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packPanelFolder } from "../cli/site/panels.js";
import { resolveSettings } from "../cli/site/settings.js";
import { PARTS, WORKERS } from "../js/module-table.js";
import { bundleBuilder } from "./bundle.js";
import { buildManual } from "./manual.js";
import { readModule } from "./wasm.js";

const stage = /** @type {string} */ (process.env.TRUNK_STAGING_DIR);
try {
  const modules = Object.fromEntries([...WORKERS, ...PARTS].map((name) => [name, readModule(stage, name)]));
  const { panels, linuxPanels = false } = resolveSettings();
  const { data, linked } = await packPanelFolder(panels, await bundleBuilder(stage), modules, linuxPanels);
  for (const directory of ["data", "assets"]) mkdirSync(join(stage, directory), { recursive: true });
  for (const [path, bytes] of linked.assets) writeFileSync(join(stage, path), bytes);
  for (const [name, bytes] of Object.entries({ ...data, ...buildManual() })) writeFileSync(join(stage, "data", name), bytes);
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
