import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeAll, loaded, openPage } from "../support/index.js";
import { MODELINE, WALKS } from "../support/tool-walks.js";

after(closeAll);

const PHONE = { width: 390, height: 740, hasTouch: true, isMobile: true };
const getScrollY = (page) => page.evaluate(() => scrollY);

/** Moves a finger up by `distance` pixels. It rests before it lifts, so that the page does not fling. */
async function swipeUp(page, x, y, distance) {
  const session = await page.context().newCDPSession(page);
  const sendTouch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await sendTouch("touchStart", { x, y });
  for (let step = 1; step <= 4; step++) await sendTouch("touchMove", { x: x + step, y: y - (distance * step) / 4 });
  await page.waitForTimeout(150);
  await sendTouch("touchEnd");
}

test("swipes reach Copy across the timing plot and change nothing, and a tap moves the point", async () => {
  const page = await openPage(WALKS.timing.route, { ...PHONE, permissions: ["clipboard-read", "clipboard-write"] });
  const plot = page.locator(".timing-region canvas");
  const copyButton = page.locator(".timing-export").getByRole("button", { name: "Copy", exact: true });
  const readState = async () => [await page.locator(".timing-results > .verdict").innerText(), await page.locator(".timing-export pre").innerText()];
  const initialState = await readState();
  let plotSwipeCount = 0;
  while ((await copyButton.boundingBox()).y > PHONE.height - 60) {
    const [{ y: plotTop, height }, initialScrollY] = [await plot.boundingBox(), await getScrollY(page)];
    const plotY = Math.min(plotTop + height - 60, 700);
    const startsOnPlot = plotY > Math.max(plotTop, 250);
    await swipeUp(page, 200, startsOnPlot ? plotY : 700, startsOnPlot ? 200 : 400);
    plotSwipeCount += Number(startsOnPlot);
    assert.ok((await getScrollY(page)) > initialScrollY, `a swipe at scrollY ${initialScrollY} did not scroll`);
  }
  assert.ok(plotSwipeCount > 0);
  assert.deepEqual(await readState(), initialState);
  await copyButton.tap();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal((await page.evaluate(() => navigator.clipboard.readText())).trim(), initialState[1].trim());
  await plot.tap({ position: { x: 150, y: 200 } });
  await page.waitForURL(/clock=/);
});

test("Repair and its reason follow the paste box", async () => {
  const page = await openPage(WALKS.timing.route, PHONE);
  await page.getByLabel("Paste a timing").fill(MODELINE);
  const reason = page.locator(".timing-verdict .finding.error");
  await reason.waitFor();
  const [pasteBox, reasonBox] = [await page.getByLabel("Paste a timing").boundingBox(), await reason.boundingBox()];
  assert.ok(reasonBox.y + reasonBox.height - pasteBox.y < PHONE.height - 100);
});

test("every tool has touch targets of 32 px and fields of 16 px", async () => {
  const page = await openPage("#/storage", PHONE);
  for (const { route } of Object.values(WALKS)) {
    await page.evaluate((route) => (location.hash = route), route.replace("SHORT-101", "M215HGE-L31"));
    await page.getByRole("button", { name: "Clear input" }).waitFor();
    await loaded(page);
    const smallControls = await page.locator(":is(button, .button, select, summary, textarea, input[type=text]):visible").evaluateAll((controls) =>
      controls
        .filter((control) => {
          const { width, height } = control.getBoundingClientRect();
          const hasSmallText = control.matches("input, select, textarea") && parseFloat(getComputedStyle(control).fontSize) < 16;
          return hasSmallText || Math.min(width, height) < 31.9;
        })
        .map((control) => control.outerHTML.slice(0, 120)),
    );
    assert.deepEqual(smallControls, [], route);
    await page.goBack();
    await page.getByRole("heading", { level: 1, name: "Stored data" }).waitFor();
  }
});
