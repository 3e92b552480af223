import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { strToU8, unzipSync, zipSync } from "fflate";
import { assertSound, closeAll, downloadFrom, loaded, newPage, openPage, root, siteUrl } from "../support/index.js";
import { createFile, MODELINE, SHORT_PANEL } from "../support/tool-walks.js";

after(closeAll);

const getButton = (page, name) => page.getByRole("button", { name, exact: true });
const getEditor = (page) => page.getByLabel("The panel file's text");
const getPasteBox = (page) => page.getByLabel("Paste a panel's description");
const chooseFiles = (page, ...files) => page.locator(".add-intake input[type=file]").setInputFiles(files);
const renamePanel = (model) => SHORT_PANEL.replace("SHORT-101", model);
const readPanelFile = (path) => readFileSync(join(root, "panels", path), "utf8");
const waitUntilAdded = (page, model) => page.getByText(new RegExp(`^${model} is added`)).waitFor();
const readStoredPanels = (page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("panelsheet-panel:")).sort().map((key) => JSON.parse(localStorage.getItem(key))));
const listStoredModels = async (page) => (await readStoredPanels(page)).map(({ model }) => model);

async function addPanel(page, model, text = renamePanel(model)) {
  await chooseFiles(page, createFile(`${model}.toml`, text));
  await waitUntilAdded(page, model);
}

test("a double click removes one panel, and several steps are undone after a reload", async () => {
  const page = await openPage("#/add");
  for (const model of ["A-1", "B-1", "C-1"]) await addPanel(page, model);
  await getButton(page, "Remove A-1").dblclick();
  await page.getByText("A-1 was removed").waitFor();
  assert.deepEqual(await listStoredModels(page), ["B-1", "C-1"]);
  await getButton(page, "Remove B-1").press("Enter");
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "Undo");
  await page.locator(".input-bar:not([data-saving])").waitFor({ state: "attached" });
  await page.reload();
  for (const model of ["B-1", "A-1"]) {
    await page.getByText(`${model} was removed`).waitFor();
    await getButton(page, "Undo").click();
    await getButton(page, `Remove ${model}`).waitFor();
  }
  assert.deepEqual(await listStoredModels(page), ["A-1", "B-1", "C-1"]);
  await assertSound(page);
});

test("the form asks before it replaces a panel, and shows the lines that would be lost", async () => {
  const page = await openPage("#/add");
  await addPanel(page, "A-1");
  const values = { Model: "A-1", Width: "1024", Height: "600", "Clock per link": "51.2", "Horizontal total": "1344", "Vertical total": "635" };
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByLabel("Links", { exact: true }).selectOption("1");
  await page.getByLabel("Mapping", { exact: true }).selectOption("vesa-24");
  await getButton(page, "Add from these values").click();
  const lostLines = await page.locator(".add-lost").innerText();
  assert.match(lostLines, /71\.1/);
  assert.doesNotMatch(lostLines, /links = 1/);
  assert.equal((await readStoredPanels(page))[0].file, renamePanel("A-1"));
  await getButton(page, "Replace A-1").press("Enter");
  await page.getByText("A-1 was replaced").waitFor();
  assert.equal(await page.evaluate(() => document.activeElement.matches(".add-verdict")), true);
});

test("unsaved edits outlast Edit or share, and another file", async () => {
  const page = await openPage("#/add");
  await addPanel(page, "A-1");
  const editedText = renamePanel("A-1").replace("71.1", "68");
  await getEditor(page).fill(editedText);
  await page.locator(".add-own").getByRole("link", { name: "A-1" }).click();
  await page.getByRole("link", { name: "Edit or share" }).click();
  await getButton(page, "Replace A-1").waitFor();
  assert.equal(await getEditor(page).inputValue(), editedText);
  await addPanel(page, "B-1");
  await getButton(page, "Reopen A-1").click();
  assert.equal(await getEditor(page).inputValue(), editedText);
});

test("text that is entered in parts adds nothing, and assumed values can be chosen", async () => {
  const page = await openPage("#/add");
  await getPasteBox(page).pressSequentially("Mo");
  await page.keyboard.insertText(MODELINE.slice(2));
  await page.getByText("It is not added yet").waitFor();
  assert.deepEqual(await listStoredModels(page), []);
  await page.getByLabel("Mapping of this draft").selectOption("jeida-24");
  await page.waitForFunction(() => document.querySelector(".add-editor textarea").value.includes('mapping = "jeida-24"'));
  await page.locator(".add-verdict button.primary").click();
  await waitUntilAdded(page, ".*");
  assert.doesNotMatch((await readStoredPanels(page))[0].file, /lvds\.mapping/);
  await page.getByLabel("Links of this draft").selectOption("1");
  await page.getByText("was replaced").waitFor();
  assert.match((await readStoredPanels(page))[0].file, /links = 1\nmapping = "jeida-24"/);
  await chooseFiles(page, createFile("nothing.dts", ""));
  await page.getByText("nothing.dts is empty.").waitFor();
});

test("a zip carries every panel with only its own family, and a faulty file does not stop the others", async () => {
  const sender = await openPage("#/add");
  const familyText = readPanelFile("family/innolux.toml");
  const sheetText = readPanelFile("M215HGE-L31.toml").replace('model = "M215HGE-L31"', 'model = "SHEET-1"');
  await chooseFiles(sender, createFile("innolux.toml", familyText), createFile("sheet.toml", sheetText));
  await waitUntilAdded(sender, "SHEET-1");
  await addPanel(sender, "A-1", `# Not by innolux\n${renamePanel("A-1")}`);
  const entries = unzipSync((await downloadFrom(sender, getButton(sender, "Export all"))).bytes);
  assert.deepEqual(Object.keys(entries), ["A-1.toml", "SHEET-1.toml", "family/innolux.toml"]);

  const receiver = await openPage("#/add");
  await chooseFiles(receiver, createFile("panels.zip", zipSync({ "0.toml": strToU8("model = 1"), "__MACOSX/._A-1.toml": strToU8("x"), ...entries })));
  await receiver.getByText("Imported 2 of 3 panels.").waitFor();
  await receiver.getByText("0.toml was not added").waitFor();
  const readContents = async (page) => (await readStoredPanels(page)).map(({ file, families }) => ({ file, families }));
  assert.deepEqual(await readContents(receiver), await readContents(sender));
  assert.deepEqual((await readStoredPanels(receiver)).map(({ families }) => families), [{}, { innolux: familyText }]);
  await chooseFiles(receiver, createFile("large.zip", zipSync({ "large.toml": new Uint8Array(17 << 20) }, { level: 1 })));
  await receiver.getByText("exceed the limit of 16 MB").waitFor();
});

test("without a clipboard the link is shown, and another browser gives no verdict for a missing panel", async () => {
  const model = "A-VERY-LONG-MODEL-NAME-WITH-A-SUFFIX-01".replaceAll("-", "_");
  const page = await openPage("#/add", { width: 360 });
  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await addPanel(page, model);
  await getButton(page, "Copy link").click();
  assert.match(await page.getByLabel("Text to copy").inputValue(), /#\/add\?file=\d+\./);
  await page.goto(await siteUrl());
  await page.getByRole("link", { name: model }).first().waitFor();
  await assertSound(page);
  await page.goto(`${await siteUrl()}#/compare`);
  await page.locator(".compare-result .verdict").waitFor();
  await assertSound(page);
  const link = page.url();
  await page.getByLabel("B, the candidate").press("ArrowUp");
  await page.keyboard.press("Escape");
  assert.equal(page.url(), link);
  await getButton(page, "Embed").click();
  await page.getByText(`${model} exists only in this browser`).waitFor();

  const colleague = await newPage();
  await colleague.goto(link);
  await loaded(colleague);
  await colleague.locator('[data-code="unknown-panel"]', { hasText: model }).waitFor();
  assert.equal(await colleague.locator(".compare-result .verdict").count(), 0);
});
