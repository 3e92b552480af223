// Turns Trunk's output into dist/, which is the site, and lib/, which is the built part of the npm package.
// usage: package.js STAGE DIST [--quick]
import { resolve } from "node:path";
import { endProgress, progress } from "../cli/progress.js";
import { buildSite } from "../cli/site/build.js";
import { assertReplaceable, writeSite } from "../cli/site/output.js";
import { resolveSettings } from "../cli/site/settings.js";
import { makeKit } from "./kit.js";
import { makeLibrary } from "./library.js";

const [stage, dist] = process.argv.slice(2, 4).map((path) => resolve(path));
const isOurDist = dist === resolve("dist");
const quick = process.argv.includes("--quick");

try {
  // dist/ may hold a CNAME or a .git before the first build.
  if (!isOurDist) assertReplaceable(dist);
  const kit = await makeKit(stage, { quick });
  const { files, panels } = await buildSite(kit, resolveSettings(), progress);
  writeSite(dist, files, { isDebugBuild: quick });
  // Building other panels into another folder must not change the npm package.
  if (kit.packedModules && (isOurDist || !process.env.PANELSHEET_PANELS)) {
    writeSite("lib", await makeLibrary(stage, kit, panels));
  }
  endProgress();
} catch (error) {
  endProgress();
  const { message, cause } = /** @type {Error} */ (error);
  console.error(message, cause ?? "");
  process.exitCode = 1;
}
