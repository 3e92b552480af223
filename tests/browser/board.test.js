import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertSound, closeAll, openPage } from "../support/index.js";

after(closeAll);

const waitForOutcome = (page, outcome) => page.locator(`.verdict[data-outcome=${outcome}]`).waitFor();
const readSource = (page, name) => page.getByRole("group", { name }).textContent();

test("the example fails, its fixes make it pass, and the input survives a reload", async () => {
  const page = await openPage("#/board?example=1");
  await waitForOutcome(page, "fail");
  assert.equal(await page.locator(".board-part[data-status=wrong]").getAttribute("data-role"), "Transmitter");
  const buffer = Buffer.from(await readSource(page, "fixes.dtso"));
  await page.getByLabel("Choose a tree and its overlays").setInputFiles({ name: "fixes.dtso", mimeType: "text/plain", buffer });
  await waitForOutcome(page, "pass");
  await page.reload();
  await waitForOutcome(page, "pass");
  await page.getByRole("button", { name: "Remove fixes.dtso" }).click();
  await waitForOutcome(page, "fail");
  await assertSound(page);
  await page.getByLabel("Paste a device tree").fill("no tree");
  await page.getByRole("alert").getByText("no device-tree node").waitFor();
  assert.equal(await page.locator(".verdict").count(), 0);
});

test("the export offers the PLL's timings and the bridge's registers", async () => {
  const page = await openPage("#/board?view=export&model=M215HGE-L31");
  await page.getByRole("button", { name: "148.5 MHz at 60 Hz" }).click();
  assert.equal(await page.getByLabel("Fixed video PLL").inputValue(), "1039.5");
  assert.match(await readSource(page, "panel.dtso"), /assigned-clock-rates = <0>, <1039500000>/);
  await page.getByLabel("Transmitter", { exact: true }).selectOption("sn65dsi84");
  assert.match(await readSource(page, "sn65dsi84.sh"), /0x12 0x59/);
  await assertSound(page);
});
