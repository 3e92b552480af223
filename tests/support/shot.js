// usage: node tests/support/shot.js ROUTE OUT.png [WIDTH] [dark]
import { closeAll, openPage } from "./index.js";

const [route, path, width = 1440, theme] = process.argv.slice(2);
const page = await openPage(route, { width: Number(width), dark: theme === "dark" });
await page.waitForTimeout(500);
await page.waitForFunction(() => !document.querySelector(".status progress"));
await page.screenshot({ path, fullPage: true });
for (const problem of page.problems) console.error(problem);
await closeAll();
