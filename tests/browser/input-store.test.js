import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PAGE_VIEWS } from "../../js/module-table.js";
import { assertSound, closeAll, dist, host, loaded, newPage, openPage, scratch, siteUrl, which } from "../support/index.js";
import { createFile, MODELINE, SHORT_PANEL, VIEWS_WITHOUT_INPUT, WALKS } from "../support/tool-walks.js";

after(closeAll);

const offlinePath = join(dist, "panelsheet.html");
const getButton = (page, name) => page.getByRole("button", { name, exact: true });
const getPasteBox = (page) => page.getByLabel("Paste a timing");
const waitForAttached = (locator) => locator.first().waitFor({ state: "attached" });
const waitUntilSaved = (page) => waitForAttached(page.locator(".input-bar:not([data-saving])"));

/** Writes an own panel as release 465f72a does. */
function storeReleasedPanel(file) {
  localStorage.setItem("panelsheet-panel:short-101", JSON.stringify({ model: "SHORT-101", file, families: {}, release: "released", packed: "AAAA" }));
}

async function reloadPage(page) {
  await waitUntilSaved(page);
  await page.reload();
  await loaded(page);
}

async function openRoute(page, route, heading) {
  await page.evaluate((route) => (location.hash = route), route);
  if (heading) await page.getByRole("heading", { level: 1, name: heading }).waitFor();
  await loaded(page);
}

async function openTimingTab(context) {
  const page = await context.newPage();
  await page.goto((await siteUrl()) + WALKS.timing.route);
  await loaded(page);
  return page;
}

test("every tool has a walk", () => {
  assert.deepEqual([...Object.keys(WALKS), ...VIEWS_WITHOUT_INPUT].sort(), Object.values(PAGE_VIEWS).flat().sort());
});

for (const [edition, getAddress, skip] of [
  ["hosted", siteUrl, false],
  ["offline", () => pathToFileURL(offlinePath).href, !existsSync(offlinePath) && "this build has no offline file"],
]) {
  for (const [name, { route, giveInput, locateResult, giveBadInput, locateError }] of Object.entries(WALKS)) {
    test(`${edition}: ${name} keeps its input through Back, a link, a reload and an undone Clear`, { skip }, async () => {
      const page = await newPage();
      if (route.includes("SHORT-101")) await page.addInitScript(storeReleasedPanel, SHORT_PANEL);
      const waitForResult = () => waitForAttached(locateResult(page));
      const leaveTool = () => openRoute(page, "#/storage", "Stored data");
      await page.goto((await getAddress()) + route);
      await loaded(page);
      assert.equal(await locateResult(page).count(), 0);
      await giveInput(page);
      await waitForResult();

      await leaveTool();
      assert.equal(await page.locator(".storage-records li").count(), 1);
      await page.goBack();
      await waitForResult();
      await leaveTool();
      await page.reload();
      await loaded(page);
      await openRoute(page, route);
      await waitForResult();
      await reloadPage(page);
      await waitForResult();

      await getButton(page, "Clear input").dblclick();
      await locateResult(page).first().waitFor({ state: "detached" });
      await getButton(page, "Restore input").click();
      await waitForResult();

      await giveBadInput(page);
      await locateError(page).first().waitFor();
      await getButton(page, "Clear input").click();
      await leaveTool();
      await page.getByText("No input is stored.").waitFor();
      assert.deepEqual(page.problems, []);
    });
  }
}

test("panels, links and input outlast the browser's process, and two tabs keep their own input", async (t) => {
  const profileDirectory = scratch();
  const launchBrowser = async () => {
    const context = await chromium.launchPersistentContext(profileDirectory, { executablePath: which("chromium"), args: ["--disable-gpu"], serviceWorkers: "block" });
    t.after(() => context.close());
    return context;
  };
  let context = await launchBrowser();
  const firstTab = await openTimingTab(context);
  await firstTab.evaluate(storeReleasedPanel, SHORT_PANEL);
  await getPasteBox(firstTab).fill(MODELINE);
  await firstTab.getByText("1 mode.").waitFor();
  await waitUntilSaved(firstTab);
  const secondTab = await openTimingTab(context);
  assert.equal(await getPasteBox(secondTab).inputValue(), MODELINE);
  await getPasteBox(secondTab).fill("second");
  await secondTab.locator(".view .alert").waitFor();
  await reloadPage(secondTab);
  await reloadPage(firstTab);
  assert.deepEqual([await getPasteBox(firstTab).inputValue(), await getPasteBox(secondTab).inputValue()], [MODELINE, "second"]);
  await secondTab.locator("input[type=file]").setInputFiles(createFile("kept.txt", MODELINE));
  await secondTab.getByText("kept.txt").waitFor();
  await waitUntilSaved(secondTab);
  await context.close();

  context = await launchBrowser();
  const page = await openTimingTab(context);
  await page.getByText(/kept\.txt.*1 mode/).waitFor();
  await openRoute(page, "#/SHORT-101", /SHORT-101/);
  const linkedFile = Buffer.from(SHORT_PANEL.replace("SHORT-101", "LINKED-1"));
  await openRoute(page, `#/add?file=${linkedFile.length}.${linkedFile.toString("base64url")}`, /LINKED-1/);
});

test("where storage is refused, the page says so and keeps the input until a reload", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("Refused", "SecurityError");
    };
  });
  await page.goto((await siteUrl()) + WALKS.timing.route);
  await getPasteBox(page).fill(MODELINE);
  await page.getByText("will be lost when you reload").waitFor();
  await openRoute(page, "#/storage", "Stored data");
  await page.goBack();
  assert.equal(await getPasteBox(page).inputValue(), MODELINE);
  assert.deepEqual(page.problems, []);
});

test("the page of stored data removes one tool's input, or everything", async () => {
  const page = await openPage(WALKS.timing.route, { width: 390 });
  await page.evaluate(storeReleasedPanel, SHORT_PANEL);
  await WALKS.timing.giveInput(page);
  await WALKS.timing.locateResult(page).waitFor();
  await reloadPage(page);
  await openRoute(page, WALKS.power.route, /Power/);
  await WALKS.power.giveInput(page);
  await page.getByRole("link", { name: "Stored data" }).click();
  await page.locator(".storage-records").getByText("xorg.txt").waitFor();
  await page.getByText("1 panel: SHORT-101.").waitFor();
  await assertSound(page);
  await getButton(page, "Remove Timing calculator · M236HJK-L5B").click();
  await page.getByText("xorg.txt").waitFor({ state: "detached" });
  await page.getByRole("link", { name: "Open", exact: true }).click();
  await WALKS.power.locateResult(page).waitFor();
  await page.goBack();
  await getButton(page, "Clear everything").click();
  await getButton(page, "Delete everything").click();
  await page.getByText("No input is stored.").waitFor();
  await page.getByText("You have added no panel.").waitFor();
  await openRoute(page, WALKS.power.route, /Power/);
  assert.equal(await WALKS.power.locateResult(page).count(), 0);
});

test("a widget stores its input only with the persist attribute", async () => {
  const page = await newPage();
  const address = await host(dist);
  const showWidget = async (attribute) => {
    const body = `<!doctype html><script type="module" src="embed.js"></script><panelsheet-timing panel="M236HJK-L5B" ${attribute}></panelsheet-timing>`;
    await page.route("**/widget.html", (route) => route.fulfill({ body, contentType: "text/html" }));
    await page.goto(`${address}widget.html`);
  };
  await showWidget("");
  await getPasteBox(page).fill(MODELINE);
  await page.getByText("1 mode.").waitFor();
  assert.deepEqual(await page.evaluate(async () => [await indexedDB.databases(), localStorage.length, sessionStorage.length]), [[], 0, 0]);
  await showWidget("persist");
  await getPasteBox(page).fill(MODELINE);
  await page.getByText("1 mode.").waitFor();
  await waitUntilSaved(page);
  await showWidget("persist");
  assert.equal(await getPasteBox(page).inputValue(), MODELINE);
  await page.getByText("Out of spec for M236HJK-L5B at 59.96 Hz").waitFor();
});
