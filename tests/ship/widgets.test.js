import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { closeAll, host, newPage, openPage, root, scratch, siteUrl } from "../support/index.js";

after(closeAll);

const guide = readFileSync(join(root, "docs/embedding.md"), "utf8");
const onTestHost = async (text) => text.replaceAll(/http:\/\/127\.0\.0\.1:8080\/|https:\/\/YOUR-HOST\/panelsheet\//g, await siteUrl());

/** Opens the HTML on an origin of its own. */
async function hostPage(html, { headers, script = true, ...options } = {}) {
  const folder = scratch();
  const head = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><title>Host</title>`;
  const loader = script ? `<script type="module" src="${await siteUrl()}embed.js"></script>` : "";
  writeFileSync(join(folder, "index.html"), head + loader + (await onTestHost(html)));
  const page = await newPage(options);
  page.modules = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && page.modules.push(request.url()));
  await page.goto(await host(folder, { headers }));
  return page;
}

test("all eight work on one page under the documented policy, with one download of each module", async () => {
  const shows = { specs: "Rush", pinout: "RXO0", timing: "67.5", lvds: "Download bitstreams", power: "T7", touch: "Checksum", label: "Himax", compare: "M280HKJ-L30" };
  const settings = { label: `code="CML5E31A6CTN3NP246J0127"`, compare: `panels="M215HGE-L31,M280HKJ-L30"` };
  const html = Object.keys(shows).map((name) => `<panelsheet-${name} ${settings[name] ?? `panel="M236HJK-L5B"`}></panelsheet-${name}>`);
  const policy = guide.match(/^Content-Security-Policy: (.*)$/m)[1].replaceAll("https://YOUR-HOST", new URL(await siteUrl()).origin);
  const page = await hostPage(html.join(""), { headers: { "Content-Security-Policy": `default-src 'none'; ${policy} data:` } });
  const address = page.url();
  for (const [name, text] of Object.entries(shows)) await page.locator(`panelsheet-${name} .widget`, { hasText: text }).waitFor();
  await page.locator(".status progress").first().waitFor({ state: "detached" });
  assert.deepEqual(page.modules.map((url) => url.match(/([\w-]+)-\w+\.wasm/)[1]).sort(), ["compare-page", "label-page", "lvds-page", "lvds-worker", "site", "timing-page", "touch-page", "touch-worker"]);
  assert.deepEqual(await page.evaluate(() => [location.href, document.title, scrollY, document.styleSheets.length]), [address, "Host", 0, 0]);
  assert.deepEqual(page.problems, []);
});

test("the host's styles stay out, the brand colour comes in, and it fits its container", async () => {
  const page = await hostPage(`
    <style>html { font-size: 62.5% } * { color: red !important; letter-spacing: 9px; text-transform: uppercase } td { display: none }</style>
    <div style="width: 340px; --panelsheet-accent: rgb(1, 2, 3)"><panelsheet-specs panel="M215HGE-L31" section="4.5" theme="light"></panelsheet-specs></div>`);
  const cell = page.getByRole("cell", { name: "97.98", exact: true });
  const style = await cell.evaluate((element) => ["color", "letterSpacing", "textTransform", "fontSize"].map((name) => getComputedStyle(element)[name]));
  assert.deepEqual(style, ["rgb(23, 34, 46)", "normal", "none", "13px"]);
  assert.equal(await page.locator(".sheet-tool").evaluate((link) => getComputedStyle(link).color), "rgb(1, 2, 3)");
  assert.equal(await page.locator("panelsheet-specs").evaluate((element) => element.scrollWidth), 340);
  assert.equal(await page.locator(".sheet-tool").getAttribute("href"), `${await siteUrl()}#/M215HGE-L31/timing`);
});

test("it follows its attributes, and names a wrong one", async () => {
  const page = await hostPage(`<panelsheet-specs panel="M215HGE-L31" section="timing"></panelsheet-specs>`, { dark: true });
  const set = (name, value) => page.locator("panelsheet-specs").evaluate((element, pair) => element.setAttribute(...pair), [name, value]);
  await page.locator(".widget[data-theme=dark]", { hasText: "97.98" }).waitFor();
  await set("panel", "M280HKJ-L30");
  await page.getByRole("cell", { name: "78.58", exact: true }).waitFor();
  await set("section", "4.6");
  await page.getByRole("cell", { name: "350" }).waitFor();
  await set("theme", "light");
  await page.locator(".widget[data-theme=light]").waitFor();
  for (const [name, advice] of [["section", "4.5"], ["panel", "M215HGE-L31"], ["theme", "light, dark or auto"]]) {
    await set(name, `<b>${name}`);
    assert.match(await page.getByRole("alert").filter({ hasText: `<b>${name}` }).textContent(), new RegExp(advice));
  }
  assert.deepEqual(page.problems, []);
});

test("a page swap ends its worker, and the next page's widget works", async () => {
  const html = `<panelsheet-lvds panel="M215HGE-L31"></panelsheet-lvds>`;
  const page = await hostPage("<main></main>");
  for (let visit = 0; visit < 2; visit++) {
    const started = page.waitForEvent("worker");
    await page.evaluate(async ([html, script]) => {
      await import(script);
      document.querySelector("main").innerHTML = html;
    }, [html, `${await siteUrl()}embed.js?visit=${visit}`]);
    const worker = await started;
    const ended = new Promise((resolve) => worker.on("close", resolve));
    await page.evaluate(() => document.querySelector("main").replaceChildren());
    await ended;
  }
  assert.deepEqual(page.problems, []);
});

test("the guide's examples run", async () => {
  const [element, events, frame] = [...guide.matchAll(/```html\n([^`]*)```/g)].map((match) => match[1]);
  const page = await hostPage(element + events + frame, { script: false });
  await page.locator("body > output", { hasText: "60.00 Hz" }).waitFor();
  await page.frameLocator("iframe").locator("#main", { hasText: "67.5" }).waitFor();
});

test("an Embed button's snippets hold the current settings", async () => {
  const site = await openPage("#/M215HGE-L31/timing?clock=61.875&onclick=alert(1)");
  await site.getByRole("button", { name: "Embed", exact: true }).click();
  await site.locator("dialog pre").first().waitFor();
  const [element, frame] = await site.locator("dialog pre").allTextContents();
  assert.doesNotMatch(element, /onclick/);
  const page = await hostPage(element + frame, { script: false });
  // 61.875 MHz over 1100 clocks is 56.25 kHz.
  await page.locator(".widget", { hasText: "56.25" }).waitFor();
  await page.frameLocator("iframe").locator("#main", { hasText: "56.25" }).waitFor();
});

test("the plain example hears its widget", async () => {
  const page = await hostPage(readFileSync(join(root, "examples/plain/index.html"), "utf8"), { script: false });
  await page.locator("p > output", { hasText: "60.00" }).waitFor();
});

test("the MkDocs example builds and works", async () => {
  const folder = scratch();
  cpSync(join(root, "examples/mkdocs"), folder, { recursive: true });
  const loader = join(folder, "docs/widgets.js");
  writeFileSync(loader, await onTestHost(readFileSync(loader, "utf8")));
  execFileSync("mkdocs", ["build", "--strict", "--quiet"], { cwd: folder });
  const page = await newPage();
  await page.goto(await host(join(folder, "site")));
  await page.locator("panelsheet-pinout tr", { hasText: "RXEC+" }).waitFor();
  await page.getByRole("link", { name: "Timing", exact: true }).first().click();
  await page.locator("panelsheet-timing .widget", { hasText: "56.25" }).waitFor();
});

test("src gives a widget a panel file of the host page, and a faulty or missing file a message", async () => {
  const folder = scratch();
  const short = readFileSync(join(root, "tests/fixtures/short-panel.toml"), "utf8");
  // The same model in two files: each widget must keep its own.
  const files = { "a.toml": short, "b.toml": short.replace("71.1", "59.256"), "faulty.toml": short.replace("links = 1", "links = 4") };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const widgets = ["a", "b", "faulty", "absent"].map((name) => `<panelsheet-timing id="${name}" src="${name}.toml"></panelsheet-timing>`);
  writeFileSync(join(folder, "index.html"), `<!doctype html><meta charset="utf-8"><script type="module" src="${await siteUrl()}embed.js"></script>${widgets.join("")}`);
  const page = await newPage();
  await page.goto(await host(folder));
  // 71.1 MHz ÷ (1440 × 823) = 59.99 Hz, and 59.256 MHz gives 50 Hz.
  await page.locator("#a").getByText(/59\.99/).first().waitFor();
  await page.locator("#b").getByText(/\b50(\.0+)? Hz/).first().waitFor();
  await page.locator("#faulty").getByText(/faulty\.toml cannot be used\. Line 10/).waitFor();
  await page.locator("#absent").getByText(/absent\.toml could not be downloaded \(HTTP 404\)/).waitFor();
  await page.locator("#absent").evaluate((widget) => widget.setAttribute("src", "a.toml"));
  await page.locator("#absent").getByText(/59\.99/).first().waitFor();
});

test("the label and touch widgets replace their result when the input becomes unreadable", async () => {
  const page = await hostPage(`
    <script>window.outcomes = {}; document.addEventListener("panelsheet-result", ({ target, detail }) => (outcomes[target.localName] = detail.outcome));</script>
    <panelsheet-label code="CML5E31A6CTN3NP246J0127"></panelsheet-label><panelsheet-touch panel="M236HJK-L5B"></panelsheet-touch>`);
  const waitForOutcome = (name, outcome) => page.waitForFunction(([name, outcome]) => window.outcomes[`panelsheet-${name}`] === outcome, [name, outcome]);
  await waitForOutcome("label", "pass");
  await page.getByLabel("Label code").fill("hello");
  await waitForOutcome("label", "inconclusive");
  // The sample capture has a gap.
  await waitForOutcome("touch", "fail");
  await page.getByLabel("Paste a capture").fill("no bytes here");
  await waitForOutcome("touch", "inconclusive");
  assert.deepEqual(page.problems, []);
});

test("the comparison withdraws its verdict when its pair becomes invalid", async () => {
  const page = await hostPage(`
    <script>addEventListener("panelsheet-result", ({ detail }) => (window.answer = detail.answer))</script>
    <panelsheet-compare panels="M215HGE-L31,M280HKJ-L30"></panelsheet-compare>`);
  await page.waitForFunction(() => window.answer === "no");
  await page.locator("panelsheet-compare").evaluate((element) => element.setAttribute("panels", "M215HGE-L31,M999"));
  await page.waitForFunction(() => window.answer === null);
  assert.deepEqual(page.problems, []);
});
