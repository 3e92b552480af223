// Live scanning, with Chromium's fake camera playing a film of two labels.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { CUSTOMER, FACTORY, photo } from "../support/barcodes.js";
import { assertSound, closeAll, lacks, loaded, scratch, siteUrl, which } from "../support/index.js";

const skip = lacks("zint", "convert");
const [WIDTH, HEIGHT] = [480, 360];
let browser;

after(async () => {
  await (await browser)?.close();
  await closeAll();
});

/** A Y4M file that shows each label for a second. */
function film() {
  const frames = [["QRCODE", CUSTOMER], ["CODE128", FACTORY]].flatMap(([symbology, text]) => {
    const input = photo([{ symbology, text, module: symbology === "QRCODE" ? 4 : 2, blur: 0.5, angle: 4 }], { width: WIDTH, height: HEIGHT });
    const luma = execFileSync("convert", ["-", "-depth", "8", "gray:-"], { input });
    return Array(5).fill(Buffer.concat([Buffer.from("FRAME\n"), luma, Buffer.alloc(luma.length / 2, 128)]));
  });
  const path = join(scratch(), "labels.y4m");
  writeFileSync(path, Buffer.concat([Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F5:1 Ip A1:1 C420jpeg\n`), ...frames]));
  return path;
}

/** The page keeps each stream that it is given in `window.streams`. */
async function open(permissions) {
  const args = () => ["--disable-gpu", "--deny-permission-prompts", "--use-fake-device-for-media-stream", `--use-file-for-fake-video-capture=${film()}`];
  browser ??= chromium.launch({ executablePath: which("chromium"), args: args() });
  const page = await (await browser).newPage({ viewport: { width: 390, height: 800 }, serviceWorkers: "block", permissions });
  page.setDefaultTimeout(60_000);
  page.problems = [];
  page.on("pageerror", (error) => page.problems.push(String(error)));
  await page.addInitScript(() => {
    const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    window.streams = [];
    navigator.mediaDevices.getUserMedia = (wanted) => ask(wanted).then((stream) => (window.streams.push(stream), stream));
  });
  await page.goto(`${await siteUrl()}#/label`);
  await loaded(page);
  await page.getByRole("button", { name: "Scan with the camera" }).click();
  return page;
}

const cameraIs = (page, states) => page.waitForFunction((states) => window.streams.map(({ active }) => active).join() === states.join(), states);

test("each new code adds one row with a sign, and the camera stops when told or left", { skip }, async () => {
  const page = await open(["camera"]);
  await page.getByRole("status").filter({ hasText: "Added row 2" }).waitFor();
  assert.equal(await page.locator(".label-flash").count(), 1);
  assert.equal(await page.getByLabel("Camera picture").evaluate((video) => getComputedStyle(video).objectFit), "contain");
  await assertSound(page);
  await page.getByRole("button", { name: "Stop the camera" }).click();
  await cameraIs(page, [false]);

  await page.getByRole("button", { name: "Scan with the camera" }).click();
  await page.getByText(/Row \d already has/).waitFor();
  assert.equal(await page.locator(".label-flash").getAttribute("data-result"), "repeated");
  assert.deepEqual((await page.locator(".label-pick").allTextContents()).sort(), [FACTORY, CUSTOMER]);
  await cameraIs(page, [false, true]);
  await page.evaluate(() => (location.hash = "#/compare"));
  await cameraIs(page, [false, false]);
  assert.deepEqual(page.problems, []);
});

test("a refused permission gets a plain message", { skip }, async () => {
  const page = await open([]);
  await page.getByRole("alert").filter({ hasText: "Permission to use the camera was refused" }).waitFor();
  assert.ok(await page.getByRole("button", { name: "Scan with the camera" }).isVisible());
  await assertSound(page);
});
