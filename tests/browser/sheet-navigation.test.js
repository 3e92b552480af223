import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeAll, downloadFrom, openPage } from "../support/index.js";

after(closeAll);

const waitUntilInWindow = (page, selector) =>
  page.waitForFunction((selector) => {
    const { top } = document.querySelector(selector).getBoundingClientRect();
    return top >= 0 && top < innerHeight;
  }, selector);

test("on a phone, a link to a row ends with that row in the window", async () => {
  for (const id of ["timing.clock", "optical.luminance"]) {
    const page = await openPage(`M215HGE-L31/#${id}`, { width: 390, height: 800 });
    await waitUntilInWindow(page, `[id="${id}"]`);
  }
});

test("a link within a sheet keeps imperial units", async () => {
  const page = await openPage("#/M215HGE-L31?units=imperial");
  await page.getByRole("navigation", { name: "Main sections" }).getByRole("link", { name: "Dimensions" }).click();
  // Section 2 of this datasheet is its mechanical specification.
  await page.waitForURL(/#2\?units=imperial$/);
  assert.equal(await page.getByRole("button", { name: "Imperial" }).getAttribute("aria-pressed"), "true");
});

test("the filter brings its matches into the window, and the CSV holds only those", async () => {
  const page = await openPage("#/M215HGE-L31?at=optical.luminance");
  await waitUntilInWindow(page, '[id="optical.luminance"]');
  await page.getByLabel("Filter rows").fill("rush current");
  await page.locator(".sheet-table.filtered").first().waitFor({ state: "attached" });
  await waitUntilInWindow(page, '[id="supply.rush"]');
  const { bytes } = await downloadFrom(page, page.locator(".sheet-table", { has: page.locator('[id="supply.rush"]') }).locator("[data-action=csv]"));
  // The header, "Rush current" and "AC-off rush current".
  assert.equal(bytes.toString().trim().split("\r\n").length, 3);
});

test("Back closes the search dialog, and stays on the page", async () => {
  const page = await openPage("#/M215HGE-L31");
  const address = page.url();
  await page.keyboard.press("/");
  await page.getByRole("dialog", { name: "Search" }).waitFor();
  await page.evaluate(() => history.back());
  await page.getByRole("dialog", { name: "Search" }).waitFor({ state: "hidden" });
  assert.equal(page.url(), address);
});
