// Widgets among a host page's shortcuts, themes, layouts and types.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import ts from "typescript";
import { closeAll, dist, host, newPage, openPage, scratch, siteUrl } from "../support/index.js";

after(closeAll);

function writeFiles(files) {
  const directory = scratch();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), text);
  }
  return directory;
}

async function openHostPage(html, options) {
  const page = await newPage(options);
  await page.goto(await host(writeFiles({ "index.html": `<!doctype html><script type="module" src="${await siteUrl()}embed.js"></script>${html}` })));
  return page;
}

const waitForTheme = (page, theme) => page.locator(`.widget[data-theme=${theme}]`).first().waitFor();

test("in MkDocs Material, keys stay in the widget, and the widget follows the palette", async (context) => {
  const directory = writeFiles({
    "mkdocs.yml": `site_name: Guide
nav: [index.md, next.md]
extra_javascript: [widgets.js]
theme:
  name: material
  font: false
  palette:
    - { scheme: default, toggle: { icon: material/weather-night, name: Use dark } }
    - { scheme: slate, toggle: { icon: material/weather-sunny, name: Use light } }
`,
    "docs/index.md": `# Timing\n\n<div><panelsheet-timing panel="M215HGE-L31" compact></panelsheet-timing></div>`,
    "docs/next.md": "# Next",
    "docs/widgets.js": `import("${await siteUrl()}embed.js");`,
  });
  const build = spawnSync("mkdocs", ["build", "--quiet"], { cwd: directory, encoding: "utf8" });
  if (!process.env.CI && (build.error || /Unrecognised theme/.test(build.stderr))) return context.skip("mkdocs-material is not installed");
  assert.equal(build.status, 0, build.stderr);
  const page = await newPage({ dark: true });
  const url = await host(join(directory, "site"));
  await page.goto(url);
  const field = page.locator("panelsheet-timing textarea");
  await field.pressSequentially("n.p,s/f");
  assert.deepEqual([await field.inputValue(), page.url()], ["n.p,s/f", url]);
  // The page is light, although the system is dark.
  await waitForTheme(page, "light");
  await page.getByTitle("Use dark").click();
  await waitForTheme(page, "dark");
  // A focused button is no text field, so MkDocs cannot tell that the key is not meant for it.
  await page.locator(".timing-presets button").first().press("s");
  assert.equal(await page.evaluate(() => document.activeElement.localName), "panelsheet-timing");
  await page.getByRole("heading", { level: 1, name: "Timing" }).click();
  await page.keyboard.press("s");
  await page.locator("input[name=query]:focus").waitFor();
});

test("theme=auto follows the color-scheme of its container", async () => {
  const page = await openHostPage(`<div id="host" style="color-scheme: dark"><panelsheet-pinout panel="M215HGE-L31"></panelsheet-pinout></div>`);
  await waitForTheme(page, "dark");
  await page.locator("#host").evaluate((element) => (element.style.colorScheme = "light dark"));
  await waitForTheme(page, "light");
  await page.emulateMedia({ colorScheme: "dark" });
  await waitForTheme(page, "dark");
});

test("a widget fills a flex or grid container without overflowing it", async () => {
  const widget = `<panelsheet-specs panel="M215HGE-L31" section="4.5"></panelsheet-specs>`;
  const layouts = ["display: flex", "display: flex; flex-direction: column; align-items: center", "display: grid; justify-items: start"];
  const page = await openHostPage(layouts.flatMap((style) => [widget, `<div>${widget}</div>`].map((item) => `<div style="width: 500px; ${style}">${item}</div>`)).join(""));
  await page.getByRole("cell", { name: "97.98", exact: true }).nth(5).waitFor();
  assert.deepEqual(await page.locator("panelsheet-specs").evaluateAll((all) => all.map((element) => element.offsetWidth)), Array(6).fill(500));
});

test("branding does not change the colours of a danger", async () => {
  const branding = "--panelsheet-text: #fff; --panelsheet-accent: #fff; --panelsheet-surface: #111; --panelsheet-background: #000";
  const page = await openHostPage(["", branding].map((style) => `<panelsheet-pinout panel="M280HKJ-L30" style="${style}"></panelsheet-pinout>`).join(""));
  const readColours = (index) =>
    page.locator("panelsheet-pinout").nth(index).locator(".finding.error").first().evaluate((element) => ["color", "backgroundColor"].map((name) => getComputedStyle(element)[name]));
  assert.deepEqual(await readColours(1), await readColours(0));
});

test("a compact timing widget or iframe shows only the input and the verdict", async () => {
  const pages = [await openHostPage(`<panelsheet-timing panel="M215HGE-L31" compact></panelsheet-timing>`, { width: 720 }), await openPage("#/embed/timing?panel=M215HGE-L31&compact", { width: 720 })];
  for (const page of pages) {
    await page.getByRole("textbox", { name: /clock/i }).first().fill("120");
    await page.locator(".verdict[data-outcome=fail]").waitFor();
    assert.deepEqual(await page.locator(".timing").getByRole("heading", { level: 2 }).allTextContents(), ["Import", "Timing", "Verdict"]);
    assert.deepEqual(page.problems.filter((problem) => !problem.includes("404")), []);
  }
});

test("TypeScript accepts the tags in JSX, and knows each result", () => {
  const directory = writeFiles({
    // As in React 19, the JSX namespace belongs to the module.
    "node_modules/react/index.d.ts": "export namespace JSX { interface Element {} interface IntrinsicElements { div: {} } }",
    "node_modules/react/jsx-runtime.d.ts": `export { JSX } from "./index.js";`,
    "use.tsx": `import "react"; import "./embed.js";
      export const tag = <panelsheet-timing panel="M215HGE-L31" clock="70" compact />;
      // @ts-expect-error
      export const wrongTheme = <panelsheet-specs theme="blue" />;
      document.addEventListener("panelsheet-result", ({ detail }) => detail.verdict?.frameRateHz.toFixed(2));
      document.querySelector("panelsheet-lvds")?.addEventListener("panelsheet-result", ({ detail }) => detail.lanes.O0.byteLength);
      // @ts-expect-error
      document.createElement("panelsheet-label").addEventListener("panelsheet-result", ({ detail }) => detail.lanes);
      document.createElement("panelsheet-label").addEventListener("click", (event) => event.clientX);`,
  });
  copyFileSync(join(dist, "embed.d.ts"), join(directory, "embed.d.ts"));
  const options = { strict: true, noEmit: true, types: [], lib: ["lib.es2022.d.ts", "lib.dom.d.ts"], skipDefaultLibCheck: true, jsx: ts.JsxEmit.ReactJSX };
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([join(directory, "use.tsx")], options));
  assert.deepEqual(diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")), []);
});
