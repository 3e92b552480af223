import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { api, assertSound, closeAll, downloadFrom, openPage, root } from "../support/index.js";

after(closeAll);

const { decodeTouch, encodeTouch } = await api();
const button = (page, name) => page.getByRole("button", { name, exact: true });
const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const snippet = (page, name) => page.getByRole("group", { name }).locator("pre").textContent();
const cells = (page) => page.locator(".touch-contacts tbody tr > *").allTextContents();
const readCase = (name, folder = "touch") => readFileSync(join(root, "tests/cases", folder, name));

async function openTool(query = "", options = {}) {
  const page = await openPage(`#/M236HJK-L5B/touch${query}`, options);
  await page.locator(".touch-glass").waitFor();
  return page;
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(([name, bytes]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, [name, [...bytes]]);
  await page.locator(".touch-glass").dispatchEvent("drop", { dataTransfer });
  await page.locator(".touch-summary", { hasText: name }).waitFor();
}

test("a dropped capture is named, stepped through and exported", async () => {
  const page = await openTool();
  await drop(page, "bench.csv", readCase("saleae_logic2_table.csv"));
  assert.match(await page.locator(".touch-summary").textContent(), /Saleae Logic 2 data table: 3 reports/);
  assert.equal(await page.locator(".verdict").getAttribute("data-outcome"), "pass");
  assert.deepEqual(await cells(page), ["0", "1664, 944", "780, 249", "211.8, 67.6", "3"]);

  await button(page, "Next report").click();
  await heading(page, "Report 2");
  await page.locator(".touch-finger", { hasText: "9" }).hover();
  assert.deepEqual(await page.locator(".touch-bytes .touch-lit small:first-child").allTextContents(), ["3", "31", "32", "33", "40"]);
  await page.locator(".touch-bytes button").nth(10).hover();
  assert.equal(await page.locator(".touch-finger.touch-lit").textContent(), "2");

  await page.getByRole("slider").fill("2");
  await heading(page, "Report 3");
  assert.deepEqual(await cells(page), []);
  const { bytes } = await downloadFrom(page, button(page, "Export events as JSON"));
  assert.deepEqual(JSON.parse(bytes).map(({ event, id }) => event + id), ["down0", "up0", "down2", "down9", "up2", "up9"]);
  await assertSound(page);
});

test("a firmware engineer finds swapped axes in a capture", async () => {
  // Along the top edge and down the right one, from a controller whose X runs down the glass.
  const way = [[20, 20], [20, 1700], [20, 3300], [900, 3300], [1870, 3300]];
  const capture = encodeTouch([...way.map(([x, y]) => ({ contacts: [{ id: 0, x, y }] })), { contacts: [] }]);
  const page = await openTool();
  await drop(page, "edges.bin", capture);
  await page.locator('[data-code="axes-swapped"]').waitFor();
  await button(page, "Swap X and Y").click();
  assert.match(await snippet(page, "Device tree"), /touchscreen-swapped-x-y;/);
  assert.match(await snippet(page, "libinput"), /MATRIX}="0 1 0 1 0 0"/);

  await button(page, "Take the range from the capture").click();
  await page.getByRole("slider").fill("2");
  assert.equal((await cells(page))[2], "1919, 0");
  const properties = await snippet(page, "Device tree");
  const compiled = execFileSync("dtc", ["-O", "dts"], { input: `/dts-v1/; / { touchscreen { ${properties} }; };`, encoding: "utf8" });
  assert.match(compiled, /touchscreen-size-y = <0xce5>/);

  await page.getByText("does not allow touchscreen-min-x").waitFor();
  await page.getByText("The matrix depends on the range that the driver announces").waitFor();
  await page.getByLabel("Driver's largest X").fill("3700");
  await page.getByLabel("Driver's largest Y").fill("3280");
  assert.match(await snippet(page, "libinput"), /"Elan Touchscreen".*MATRIX}="0 1 -0.006098 2 0 -0.010811"/);

  await page.reload();
  assert.equal(await snippet(page, "Device tree"), properties);
  await button(page, "Y inverted").click();
  assert.match(await snippet(page, "Device tree"), /inverted-y;\n$/);
  assert.deepEqual(page.problems, []);
});

test("an event log brings the driver's range, and shows no bytes", async () => {
  const page = await openTool();
  const log = String(readCase("evtest.txt", "touch-captures")).replace("Max     4095", "Max     8191");
  await drop(page, "evtest.txt", Buffer.from(log));
  assert.deepEqual((await cells(page)).slice(0, 3), ["0", "812, 455", "190, 120"]);
  assert.equal(await page.locator(".touch-bytes").count(), 0);
  assert.equal(await page.getByLabel("Driver's largest X").inputValue(), "8191");
  assert.match(await snippet(page, "libinput"), /ATTRS\{name}=="Made-up Touchscreen"/);
  await assertSound(page);
});

test("a waveform shows its bus timing", async () => {
  const page = await openTool();
  await drop(page, "bus.sr", readCase("waveform-sr.sr", "touch-captures"));
  const clock = page.getByRole("row", { name: /SCL clock frequency/ });
  assert.deepEqual(await clock.locator("td").allTextContents(), ["250 kHz", "at most 400 kHz", "Within spec"]);
  await assertSound(page);
});

test("the sample plays to its end, and lists its gap, on a phone in the dark", async () => {
  const page = await openTool("", { width: 360, dark: true });
  await button(page, "Play").click();
  await heading(page, "Report 124");
  await button(page, "Play").waitFor();
  await button(page, "Problems").click();
  await page.locator(".touch-row", { hasText: "after a gap" }).click();
  await heading(page, "Report 41");
  await page.getByRole("img", { name: /Median 125 Hz/ }).waitFor();
  await assertSound(page);
});

test("bad input is explained and kept", async () => {
  const page = await openTool("?xmax=99999&swap=0");
  await page.getByRole("alert").filter({ hasText: "0 to 4095" }).waitFor();
  await page.getByLabel("Paste a capture").fill("<b>no bytes here</b>");
  await page.getByRole("alert").filter({ hasText: "No touch report" }).waitFor();
  assert.equal(await page.getByLabel("Paste a capture").inputValue(), "<b>no bytes here</b>");
  assert.equal(await page.locator(".touch-summary").textContent(), "");
  assert.equal(await page.locator("[data-outcome], .touch-glass").count(), 0);
  assert.equal(await page.getByRole("button", { name: "Try again" }).count(), 0);
  await page.getByLabel("Paste a capture").fill(String(readCase("pulseview.txt")));
  await page.getByLabel("Sample rate").fill("8");
  await page.getByRole("img", { name: /Median 100 Hz/ }).waitFor();
  assert.deepEqual(page.problems, []);
});

test("clicks put down ten fingers, and give their packets", async () => {
  const page = await openTool("?view=make");
  const pad = page.locator(".touch-pad");
  const { width, height } = await pad.boundingBox();
  const click = (step) => pad.click({ position: { x: (width * (step + 1)) / 12, y: height / 2 } });
  for (let step = 0; step < 11; step++) await click(step);
  await page.getByRole("alert").filter({ hasText: "at most 10" }).waitFor();
  await click(3);
  await button(page, "C array").click();
  const { bytes } = await downloadFrom(page, button(page, "Download"));
  execFileSync("cc", ["-fsyntax-only", "-x", "c", "-"], { input: bytes });
  const { packets } = decodeTouch(bytes);
  assert.deepEqual(packets.at(-1).contacts.map(({ id }) => id), [0, 1, 2, 4, 5, 6, 7, 8, 9]);
  const middle = packets.at(-1).contacts[4];
  assert.ok(Math.abs(middle.x - 2048) < 30 && Math.abs(middle.y - 2048) < 30, JSON.stringify(middle));
  await assertSound(page);
  await button(page, "Play it back").click();
  await page.locator(".touch-summary", { hasText: "11 reports" }).waitFor();
});

test("real fingers go down, move and lift together", async () => {
  const page = await openTool("?view=make", { hasTouch: true });
  const { x, y } = await page.locator(".touch-pad").boundingBox();
  const screen = await page.context().newCDPSession(page);
  const fingers = (down) => [0, 1, 2].map((id) => ({ id, x: x + 100 + id * 100, y: y + down }));
  for (const [type, touchPoints] of [["touchStart", fingers(80)], ["touchMove", fingers(200)], ["touchEnd", []]]) {
    await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await page.getByText("9 reports.").waitFor();
  const { packets } = decodeTouch(await page.locator(".touch-output").textContent());
  assert.deepEqual(packets.map(({ contacts }) => contacts.length), [1, 2, 3, 3, 3, 3, 2, 1, 0]);
});

test("a panel without touch links to one with it", async () => {
  const page = await openPage("#/M215HGE-L31/touch");
  await page.getByRole("link", { name: "Decode touch packets of M236HJK-L5B" }).click();
  await heading(page, "Report 1");
});
