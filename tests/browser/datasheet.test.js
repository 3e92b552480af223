import assert from "node:assert/strict";
import { after, test } from "node:test";
import { DATASHEET_TEXT, generatePdf } from "../support/generated-pdf.js";
import { assertSound, closeAll, loaded, openPage } from "../support/index.js";

after(closeAll);

const choosePdf = (page, text) => page.getByLabel("Choose a PDF").setInputFiles({ name: "sheet.pdf", mimeType: "application/pdf", buffer: generatePdf(text) });
const getButton = (page, name) => page.getByRole("button", { name, exact: true });
const readFile = (page) => page.locator(".datasheet pre").textContent();

for (const width of [1280, 390]) {
  test(`at ${width} pixels, a PDF becomes a panel whose sheet links back to its page`, async () => {
    const page = await openPage("#/datasheet", { width });
    await choosePdf(page, DATASHEET_TEXT);
    await getButton(page, "Show Logic supply voltage on page 1").click();
    await page.locator(".datasheet-highlight").waitFor();
    await page.waitForFunction(() => document.querySelector(".datasheet canvas").width > 1000);
    assert.match(await readFile(page), /\[assumed\][^]*"supply\.voltage-v" = "/);
    await getButton(page, "Confirm Logic supply voltage").click();
    await getButton(page, "Confirmed Logic supply voltage").waitFor();
    assert.doesNotMatch(await readFile(page), /"supply\.voltage-v" = "/);

    await getButton(page, "Take from the page: Clock per link").click();
    await page.getByLabel("Take it as").selectOption("Maximum");
    await getButton(page, "160").click();
    await getButton(page, "Done").click();
    assert.match(await readFile(page), /clock-mhz = \{ min = 65, typ = 71\.1, max = 160 \}/);
    await page.getByRole("textbox", { name: /^Clock per link/ }).fill("65 / 71.1 / 80");
    await assertSound(page);

    await getButton(page, "Add this panel").click();
    await page.getByText("AB101XY-L01 is added").waitFor();
    await page.evaluate(() => (location.hash = "#/AB101XY-L01"));
    await loaded(page);
    await page.getByRole("link", { name: "PDF page 1" }).first().click();
    await page.getByText("Page 1 of 1").waitFor();
  });
}

test("a missing mapping gives no file until the user chooses one", async () => {
  const page = await openPage("#/datasheet");
  await choosePdf(page, DATASHEET_TEXT.replace(/^Lane 3.*$/m, ""));
  await page.getByText(/still missing.*Data mapping/).waitFor();
  assert.equal(await getButton(page, "Add this panel").count(), 0);
  await page.getByLabel("Data mapping", { exact: true }).selectOption("jeida-24");
  await getButton(page, "Add this panel").waitFor();
  assert.match(await readFile(page), /mapping = "jeida-24"/);
});

test("a removed panel's PDF stays in storage only while the removal can be undone", async () => {
  const page = await openPage("#/datasheet");
  await choosePdf(page, DATASHEET_TEXT);
  await getButton(page, "Add this panel").click();
  await page.getByText("AB101XY-L01 is added").waitFor();
  await page.clock.setSystemTime(Date.now() + 60_000);
  // The storage page is opened after a reload, which is when orphaned attachments are deleted.
  const countAttachments = async () => {
    await page.locator(".input-bar:not([data-saving])").waitFor({ state: "attached" });
    await page.reload();
    await loaded(page);
    await page.evaluate(() => (location.hash = "#/storage"));
    await page.getByText("sheet.pdf").first().waitFor();
    const count = await page.getByText("Files of AB101XY-L01").count();
    await page.goBack();
    await page.getByLabel("Model", { exact: true }).waitFor({ state: "attached" });
    return count;
  };
  await getButton(page, "Clear input").click();
  assert.equal(await countAttachments(), 1);
  await getButton(page, "Remove AB101XY-L01").click();
  await page.getByText("AB101XY-L01 was removed").waitFor();
  assert.equal(await countAttachments(), 1);
  await getButton(page, "Clear input").click();
  assert.equal(await countAttachments(), 0);
});
