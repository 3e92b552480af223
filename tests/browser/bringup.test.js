import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertSound, closeAll, downloadFrom, loaded, openPage, siteUrl } from "../support/index.js";

after(closeAll);

async function assertPrintsOnOnePage(page) {
  for (const format of ["A4", "Letter"]) {
    const pdf = (await page.pdf({ format })).toString("latin1");
    assert.equal(pdf.match(/\/Type \/Page\b/g).length, 1, `${page.url()} on ${format}`);
  }
}

test("a timing goes from the calculator into the header and the checklist", async () => {
  const page = await openPage("#/M236HJK-L5B/timing?clock=70", { width: 390 });
  await page.getByRole("link", { name: /firmware header/ }).click();
  const header = await downloadFrom(page, page.getByRole("button", { name: "Download m236hjk_l5b_panel.h" }));
  assert.match(String(header.bytes), /#define PANEL_PIXEL_CLOCK_HZ 140000000\n/);
  const wiring = await downloadFrom(page, page.getByRole("button", { name: "Download m236hjk_l5b_wiring.csv" }));
  assert.equal(String(wiring.bytes).trim().split("\r\n").length, 1 + 30 + 6 + 8);
  assert.match(await page.locator(".bringup-checklist").innerText(), /Danger[^]*Rails[^]*Clock, per link\s+70 MHz/);
  await assertSound(page);
  await assertPrintsOnOnePage(page);
});

test("the link budget follows its fields, and has no verdict while one is invalid", async () => {
  const page = await openPage("#/M236HJK-L5B/timing", { width: 390 });
  const summary = page.locator(".timing-budget-summary");
  await page.getByLabel("Transmitter skew").fill("150");
  await page.getByLabel("Length mismatch").fill("10");
  await summary.filter({ hasText: /Within budget.*skew margin is 49\.4 ps/ }).waitFor();
  await page.getByRole("img", { name: /Skew: ±220 ps\. Limit: ±269 ps/ }).waitFor();
  await page.getByLabel("Cable skew").fill("60");
  await page.locator('.timing-budget .error[data-code="skew"]').waitFor();
  await assertSound(page);
  await page.getByLabel("Cable skew").fill("-60");
  await summary.waitFor({ state: "detached" });
});

test("a candidate from the ranking gets a change note of one page", async () => {
  const page = await openPage("#/compare?panels=M215HGE-L31");
  assert.equal(await page.locator(".compare-ranking table").first().locator("tbody tr").count(), 4);
  await page.getByRole("button", { name: "M200HJJ-L20" }).click();
  assert.match(await page.locator(".compare-effects").innerText(), /5 ms\s+20 ms[^]*7\.2 W\s+11\.52 W/);
  const { bytes } = await downloadFrom(page, page.getByRole("button", { name: "Download CSV" }));
  assert.match(String(bytes), /\r\nVerdict,Answer,,"?No\./);
  await assertSound(page);
  await assertPrintsOnOnePage(page);
  await page.goto(`${await siteUrl()}#/compare?panels=M280HKJ-L30,M236HJK-L5B`);
  await loaded(page);
  await assertPrintsOnOnePage(page);
});

test("Linux's panels stand apart in the ranking, five at first, and each can become the candidate", async () => {
  const page = await openPage("#/compare?panels=M215HGE-L31", { width: 390 });
  const rows = page.getByRole("table", { name: /^Not fully checked/ }).locator("tbody tr");
  assert.equal(await rows.count(), 5);
  assert.match(await rows.first().innerText(), /T215HVN01[^]*From Linux 6\.12/);
  await page.getByRole("button", { name: "Show all 67" }).click();
  await page.getByRole("button", { name: "G121X1-L03" }).click();
  await page.locator(".compare-result .verdict", { hasText: "G121X1-L03" }).waitFor();
  assert.equal(await rows.count(), 67);
  assert.equal(await page.getByLabel("B, the candidate").inputValue(), "G121X1-L03");
  assert.ok(await page.getByRole("checkbox", { name: "G121X1-L03 (Linux)" }).isChecked());
  await assertSound(page);
});
