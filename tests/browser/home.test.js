import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertSound, closeAll, downloadFrom, loaded, newPage, openPage, root, siteUrl } from "../support/index.js";

after(closeAll);

const MODELINE = 'Modeline "1600x900" 97.75 1600 1648 1680 1760 900 903 908 926 +hsync -vsync';
const readCase = (path) => readFileSync(join(root, "tests/cases", path));
const waitForHeading = (page, name) => page.getByRole("heading", { level: 1, name }).waitFor();
const chooseFile = (page, buffer, mimeType = "application/octet-stream") => page.locator("input[type=file]").first().setInputFiles({ name: "data", mimeType, buffer });
const getDialog = (page) => page.getByRole("dialog", { name: "Open a file" });

test("the search box finds one of Linux's panels, and near matches for an unknown model", async () => {
  const page = await openPage("");
  await page.getByRole("searchbox", { name: /^Search by model/ }).pressSequentially("G");
  await page.keyboard.type("121X1-L04");
  await page.getByRole("option", { name: /G121X1-L03.*similar model/ }).waitFor();
  await page.getByRole("option", { name: /Add it from its PDF/ }).waitFor();
  await page.getByRole("combobox", { name: "Search all panels" }).fill("innolux,g121x1-l03");
  await page.getByRole("option", { name: /From Linux/ }).waitFor();
  await page.keyboard.press("Enter");
  await waitForHeading(page, "G121X1-L03");
  await page.getByText("Linux 6.12, not from the maker’s datasheet").waitFor();
  assert.equal(await page.title(), "G121X1-L03 in Linux 6.12 · panelsheet");
  await page.getByRole("navigation", { name: "This panel" }).getByRole("link", { name: "Timing" }).click();
  await page.reload();
  await loaded(page);
  await waitForHeading(page, /Timing calculator G121X1-L03/);
  assert.deepEqual(page.problems, []);
});

test("a built-in sheet downloads nothing of Linux's panels, and a compatible string is an address", async () => {
  const page = await newPage();
  const urls = [];
  page.on("request", (request) => urls.push(request.url()));
  await page.goto(`${await siteUrl()}M215HGE-L31/`);
  await loaded(page);
  assert.deepEqual(urls.filter((url) => /linux\.bin|home-page|identify-worker/.test(url)), []);
  await page.goto(`${await siteUrl()}#/kyo,tcg070wvlq`);
  await waitForHeading(page, "LB070WV8");
});

test("the filters narrow both tables, and survive a reload", async () => {
  const page = await openPage("", { width: 390 });
  const listModels = () => page.locator(".panel-table tbody:not([hidden]) th a").allTextContents();
  // On a phone, Linux's table loads once the reader has scrolled to the panels or past them.
  assert.equal((await listModels()).length, 5);
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await page.getByText("Showing 72 of 72.").waitFor();
  assert.equal((await listModels()).length, 72);
  assert.ok((await page.locator(".home-tools .card svg").count()) >= 6);
  await page.getByLabel("Resolution").selectOption("1920x1080");
  await page.getByLabel("Size").selectOption("24-");
  await page.reload();
  await page.getByText("Showing 2 of 72.").waitFor();
  assert.deepEqual(await listModels(), ["M280HKJ-L30", "P320HVN03"]);
  await assertSound(page);
});

test("a file with one use and one panel opens in its tool", async () => {
  const page = await openPage("");
  await chooseFile(page, readCase("touch/saleae_logic2_table.csv"));
  await waitForHeading(page, "Touch decoder");
  await page.locator("#main").getByText(/Saleae Logic 2/).first().waitFor();
  await page.goBack();
  await waitForHeading(page, "Datasheets you can run");
  assert.equal(await getDialog(page).count(), 0);
});

test("pasted text with two uses asks, and offers the only panel that fits", async () => {
  const page = await openPage("");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, MODELINE);
  const timing = getDialog(page).getByRole("group", { name: "Check a timing" });
  await timing.waitFor();
  assert.deepEqual(await timing.getByRole("button").allTextContents(), ["M200FGE-L23"]);
  await timing.getByRole("button").click();
  await waitForHeading(page, /Timing calculator M200FGE-L23/);
  await page.waitForURL(/clock=48\.875/);
});

test("a file dropped on a panel's page offers that panel first", async () => {
  const page = await openPage("#/M280HKJ-L30/power");
  await page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "dump"));
    document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [...readCase("lvds-captures/fst-dump.fst")]);
  const first = getDialog(page).getByRole("group", { name: "Decode an LVDS capture" }).getByRole("button").first();
  assert.equal(await first.textContent(), "M280HKJ-L30 (last used)");
  await first.click();
  await page.locator("#main option", { hasText: "tb.lvds_odd_clk_p" }).first().waitFor({ state: "attached" });
  assert.match(page.url(), /M280HKJ-L30\/lvds.*view=decode/);
});

test("a picker passes on a file for another tool, and a file for no tool is named", async () => {
  const page = await openPage("#/add");
  await chooseFile(page, readCase("label-inputs/ink-spread.jpg"), "image/jpeg");
  await getDialog(page).getByRole("button", { name: "Read labels" }).waitFor();
  assert.equal(await page.locator("#main [role=alert]").count(), 0);
  await assertSound(page);
  await page.keyboard.press("Escape");
  await page.getByRole("link", { name: "Panels", exact: true }).click();
  await waitForHeading(page, "Datasheets you can run");
  await chooseFile(page, Buffer.from("\x7fELF\x02\x01\x01\0"));
  assert.match(await getDialog(page).getByRole("alert").textContent(), /No tool reads this file \(executable program\)/);
});

test("while a new file is identified, neither a key nor a click downloads the previous result", async () => {
  const page = await openPage("#/touch");
  await chooseFile(page, readCase("touch/saleae_logic2_table.csv"));
  const exportButton = page.getByRole("button", { name: "Export events as JSON" });
  await exportButton.focus();
  await exportButton.scrollIntoViewIfNeeded();
  const box = await exportButton.boundingBox();
  await exportButton.evaluate((button) => {
    window.clickCount = 0;
    button.addEventListener("click", () => window.clickCount++);
    // Holds back the identification until the test calls `resumeWorker`.
    const { postMessage } = Worker.prototype;
    const resumed = new Promise((resolve) => (window.resumeWorker = resolve));
    Worker.prototype.postMessage = function (...args) {
      resumed.then(() => postMessage.apply(this, args));
    };
  });
  await chooseFile(page, readCase("touch-logs/getevent-times.txt"));
  await page.keyboard.press("Enter");
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  assert.equal(await page.evaluate(() => window.clickCount), 0);
  await page.evaluate(() => window.resumeWorker());
  await page.locator(".touch-summary", { hasText: "getevent" }).waitFor();
  const { bytes } = await downloadFrom(page, exportButton);
  assert.equal(JSON.parse(bytes)[0].checksum_ok, null);
});
