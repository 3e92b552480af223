import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertSound, closeAll, downloadFrom, openPage } from "../support/index.js";

after(closeAll);

const ALL = "M200FGE-L23,M200HJJ-L20,M215HGE-L31,M236HJK-L5B,M280HKJ-L30";
const line = (page, key) => page.locator(`tr[data-key="${key}"]`);

test("a buyer checks whether M280HKJ-L30 can replace M215HGE-L31", async () => {
  const page = await openPage("#/");
  await page.getByRole("link", { name: "Compare", exact: true }).first().click();
  await page.getByLabel("A, fitted now").selectOption("M215HGE-L31");
  await page.getByLabel("B, the candidate").selectOption("M280HKJ-L30");
  await page.getByText("No. M280HKJ-L30 needs 12 V, and a board made for M215HGE-L31 gives 5 V.").waitFor();
  assert.match(await page.locator(".compare-result .finding").first().innerText(), /pins 28–30.*12 V destroys M215HGE-L31/);
  assert.match(await page.locator(".compare-matches").innerText(), /Resolution: 1920 × 1080/);

  await page.getByLabel("Differences only").check();
  await line(page, "general.pixels").waitFor({ state: "detached" });
  assert.deepEqual(await line(page, "supply.voltage").locator("td").allInnerTexts(), ["4.5 / 5.0 / 5.5", "10.8 / 12.0 / 13.2"]);
  const { name, bytes } = await downloadFrom(page, page.getByRole("button", { name: "Download CSV" }));
  assert.equal(name, "M215HGE-L31-vs-M280HKJ-L30.csv");
  assert.match(String(bytes), /Supply voltage,V,differs,4.5,5.0,5.5,,10.8,12.0,13.2,/);
  assert.doesNotMatch(String(bytes), /Resolution/);

  await page.waitForURL(/panels=M215HGE-L31,M280HKJ-L30&only=differences$/);
  await page.reload();
  assert.ok(await page.getByLabel("Differences only").isChecked());
  await page.getByRole("button", { name: "Swap" }).click();
  await page.getByText("The 12 V supply made for M280HKJ-L30 would destroy M215HGE-L31.").waitFor();
  assert.equal(await page.getByLabel("A, fitted now").inputValue(), "M280HKJ-L30");
  await assertSound(page);
});

test("five panels fit a phone, with unlike measurements marked", async () => {
  const page = await openPage(`#/compare?panels=${ALL}`, { width: 360, dark: true });
  const angles = line(page, "optical.view-horizontal");
  assert.match(await angles.innerText(), /not comparable[^]*CR ≥ 5[^]*160 \/ 178[^]*two sides added/);
  // Five outlines, and a gamut for each panel but M200HJJ-L20, whose primaries are not legible.
  assert.equal(await page.locator(".figures-svg .figures-series").count(), 9);
  await assertSound(page);
  await page.getByRole("checkbox", { name: "M236HJK-L5B" }).uncheck();
  await angles.getByText("not comparable").waitFor({ state: "detached" });
});

test("an unknown panel is named as text, and the page goes on", async () => {
  const page = await openPage(`#/compare?panels=${encodeURIComponent("<b>M999</b>")},m215hge-l31`);
  assert.match(await page.locator('[data-code="unknown-panel"]').innerText(), /<b>M999<\/b>.*M280HKJ-L30/);
  assert.equal(await page.locator(".verdict").count(), 0);
  await assertSound(page);
  await page.getByLabel("B, the candidate").selectOption("M200FGE-L23");
  await page.locator('[data-code="resolution"]').waitFor();
  assert.equal(await page.getByLabel("B, the candidate").inputValue(), "M200FGE-L23");
});

test("an empty list starts from nothing", async () => {
  const page = await openPage("#/compare?panels=");
  await page.getByText("Choose two panels.").waitFor();
  await page.getByLabel("A, fitted now").selectOption("M236HJK-L5B");
  await page.getByLabel("B, the candidate").selectOption("M215HGE-L31");
  await page.locator('.error[data-code="touch"]').waitFor();
  await assertSound(page);
});

test("the verdict follows the pair, and no later panel stands in for an unknown one", async () => {
  const page = await openPage("#/compare?panels=M215HGE-L31,M999,M280HKJ-L30");
  await page.getByText("Choose two panels.").waitFor();
  assert.equal(await page.locator(".verdict").count(), 0);
  await page.getByLabel("B, the candidate").selectOption("M236HJK-L5B");
  await page.locator('.verdict[data-outcome="fail"]', { hasText: "M236HJK-L5B" }).waitFor();
  assert.match(await page.locator(".skipped-checks").innerText(), /Mounting holes/);
});
