import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertSound, closeAll, loaded, openPage } from "../support/index.js";

after(closeAll);

const field = (page, step) => page.getByRole("textbox", { name: new RegExp(`^${step},`) });
const verdict = (page, text) => page.locator(".verdict", { hasText: text }).waitFor();
const codes = (page) => page.locator(".findings .finding").evaluateAll((items) => items.map((item) => item.dataset.code));
const budgetRow = (page, card, name) =>
  page.locator(".card", { has: page.getByRole("heading", { name: card }) }).locator("tr", { hasText: name });

test("typed delays are judged, drawn, kept in the link and reset", async () => {
  const page = await openPage("#/M215HGE-L31/power");
  await verdict(page, "within spec");
  await field(page, "T3").fill("200");
  await field(page, "T2").fill("0,06 s");
  await verdict(page, "2 delays are out of spec");
  assert.deepEqual(await codes(page), ["t2", "t3"]);
  assert.match(await page.locator('[data-code="t3"]').innerText(), /at least 450 ms/);
  assert.match(await page.locator(".power-sequence svg").getAttribute("aria-label"), /T3[^;]*200 ms, too short/);
  await assertSound(page);

  await page.waitForURL(/t2=/);
  await page.reload();
  await loaded(page);
  assert.equal(await field(page, "T3").inputValue(), "200");
  await page.getByRole("button", { name: "Use the suggested delays" }).click();
  await verdict(page, "within spec");
  assert.equal(await field(page, "T3").inputValue(), "450");
});

test("the same delay passes on a panel with a looser limit", async () => {
  const page = await openPage("#/M280HKJ-L30/power?t3=200");
  await verdict(page, "The 1 delay that you gave is within spec");
  assert.match(await page.locator(".skipped-checks").innerText(), /T1, T2, T4, T5, T6 and T7: no delay is given/);
  await field(page, "T3").fill("200 V");
  await page.locator('.verdict[data-outcome="inconclusive"]').waitFor();
  assert.match(await budgetRow(page, "Logic supply", "12 V ±10").innerText(), /10\.8–13\.2 V/);
  assert.match(await budgetRow(page, "Backlight driver", "Typical power").innerText(), /16\.25 W\s+4 × 65 mA × 62\.5 V/);
  assert.equal(await page.getByRole("heading", { name: "Touch supply" }).count(), 0);
});

test("a link with unusable delays keeps them as text and gives no all-clear, on a phone too", async () => {
  const page = await openPage("#/M236HJK-L5B/power?t1=%3Cb%3E1&t2=&t7=1,000", { width: 360, dark: true });
  await verdict(page, "not all of your delays could be checked");
  assert.match(await page.locator(".skipped-checks").innerText(), /touch sensor[^]*while Vcc is off/);
  assert.equal(await field(page, "T1").inputValue(), "<b>1");
  await page.getByText("“<b>1” is not a number.").waitFor();
  await page.getByText("This comma may be a decimal comma").waitFor();
  assert.match(await budgetRow(page, "Touch supply", "One rail for logic and touch").innerText(), /4\.8–5\.2 V/);
  await assertSound(page);
});
