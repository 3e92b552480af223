import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { unzipSync } from "fflate";
import { PNG } from "pngjs";
import { assertSound, closeAll, downloadFrom, openPage, root, scratch } from "../support/index.js";
import { FULL_HD, differingLanes, noise, referenceEncode, referencePixel } from "../support/reference-encoder.js";

after(closeAll);

const ROUTE = "#/M215HGE-L31/lvds";
const file = (name, buffer) => ({ name, buffer: Buffer.from(buffer), mimeType: "application/octet-stream" });
const png = (rgba, width, height) => PNG.sync.write({ width, height, data: Buffer.from(rgba) }, { deflateLevel: 1, filterType: 0 });
const flat = (name, colour) => file(name, png(Buffer.alloc(16 * 9 * 4, `${colour}ff`, "hex"), 16, 9));
const rgba = noise(1920, 1080);
const photo = file("photo.png", png(rgba, 1920, 1080));

const button = (page, name) => page.getByRole("button", { name, exact: true });
const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const choose = (page, files) => page.locator("input[type=file]").first().setInputFiles(files);
const readout = (page, name) => page.locator(`dt:text-is("${name}") + dd`);
const reads = (page, name, value) => readout(page, name).getByText(value, { exact: true }).waitFor();
const hex = (x, y) => Buffer.from(rgba.subarray((y * 1920 + x) * 4).subarray(0, 3)).toString("hex").toUpperCase();

async function open(query = "", options = {}) {
  const page = await openPage(ROUTE + query, options);
  await readout(page, "Colour").waitFor();
  return page;
}

async function bitstreams(page) {
  const { name, bytes } = await downloadFrom(page, button(page, "Download bitstreams"));
  const { "manifest.json": manifest, ...files } = unzipSync(bytes);
  const lanes = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.replace(".bin", ""), bytes]));
  return { name, bytes, lanes, manifest: JSON.parse(Buffer.from(manifest)) };
}

/** The selected pixel, as a magnifier shows it. */
function magnified(within) {
  return within.locator(".lvds-magnifier canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(canvas.width >> 1, canvas.height >> 1, 1, 1);
    return [...data.subarray(0, 3)].map((level) => level.toString(16).padStart(2, "0")).join("").toUpperCase();
  });
}

test("a picture's zip has the bits of an independent encoder, even if asked for while encoding", async () => {
  const page = await openPage(ROUTE);
  await choose(page, flat("first.png", "ff0000"));
  await choose(page, photo);
  const { name, lanes, manifest } = await bitstreams(page);
  assert.equal(name, "M215HGE-L31-photo-bitstreams.zip");
  assert.deepEqual(differingLanes(lanes, referenceEncode(rgba, FULL_HD)), []);
  assert.equal(manifest.panel, "M215HGE-L31");
  await heading(page, "photo.png");
  await assertSound(page);
});

test("a pattern is encoded at opening, and an unreadable file keeps the last result", async () => {
  const page = await open();
  assert.deepEqual(referencePixel((await bitstreams(page)).lanes, 1100, 300, 0), [255, 255, 0]);
  await choose(page, flat("<b>good.png", "c83a65"));
  await heading(page, "<b>good.png");
  await choose(page, file("logo.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>'));
  await page.getByRole("alert").getByText(/logo\.svg: .*SVG/).waitFor();
  await heading(page, "<b>good.png");
  assert.deepEqual(referencePixel((await bitstreams(page)).lanes, 1100, 300, 0), [0xc8, 0x3a, 0x65]);
  await assertSound(page);
});

test("a picture can be dropped or pasted, and comes back after a pattern", async () => {
  const page = await open();
  for (const [kind, colour] of [["drop", "102030"], ["paste", "405060"]]) {
    await page.locator(".lvds-wave").evaluate((target, [kind, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], `${kind}.png`));
      const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      target.dispatchEvent(kind === "drop" ? new DragEvent(kind, options) : new ClipboardEvent(kind, options));
    }, [kind, [...flat("", colour).buffer]]);
    await heading(page, `${kind}.png`);
    await reads(page, "Colour", `#${colour}`);
  }
  await page.getByLabel("Pattern").selectOption("black");
  await reads(page, "Colour", "#000000");
  await page.getByLabel("Pattern").selectOption("Your picture");
  await reads(page, "Colour", "#405060");
});

test("the link's settings reach the bits, the manifest and the calculator", async () => {
  const page = await open("?clock=70&htotal=1101&vtotal=1120&mapping=jeida-18");
  await choose(page, photo);
  await heading(page, "photo.png");
  await page.getByLabel("Mirror slots").check();
  await page.getByLabel("Send HS and VS").check();
  const { lanes, manifest } = await bitstreams(page);
  const format = { ...FULL_HD, hTotal: 1101, vTotal: 1120, mapping: "jeida-18", mirror: true, syncs: manifest.syncs };
  assert.ok(manifest.syncs.hStart > 960);
  assert.deepEqual(differingLanes(lanes, referenceEncode(rgba, format)), []);
  assert.equal(manifest.timing.clockMhz, 70);
  assert.match(page.url(), /mirror=1&syncs=1/);
  assert.match(await page.getByRole("link", { name: "Calculator" }).getAttribute("href"), /timing\/#\?clock=70&htotal=1101&vtotal=1120$/);
  await page.getByLabel("H total per link").fill("1040");
  await page.getByText("Out of spec", { exact: true }).waitFor();
  assert.match(await page.locator('[data-code="h-total"]').innerText(), /1050/);
});

test("settings that cannot be used are named, and defaults stand in", async () => {
  const page = await open("?clock=NaN&htotal=-1&vtotal=1000000000&mapping=größe&x=1e99&lines=0", { width: 360 });
  assert.equal(await page.locator("[aria-invalid]").count(), 4);
  await page.getByText('mapping cannot be “größe”').waitFor();
  assert.ok(await button(page, "Download VCD").isDisabled());
  assert.equal((await bitstreams(page)).lanes.O0.length, 1_082_813);
  await assertSound(page);
});

test("pixel and waveform select each other, by field, key and pointer", async () => {
  const page = await open("?x=101&y=2");
  await choose(page, flat("vector.png", "c83a65"));
  await heading(page, "vector.png");
  const rows = await page.locator(".slots tbody tr").evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll("b")].map((bit) => bit.textContent).join("")));
  assert.deepEqual(rows, ["0001000", "0111101", "1001001", "0010011", "1100011"]);
  await reads(page, "Link", "E (even)");
  await reads(page, "Clock in frame", "2250");

  await choose(page, photo);
  await reads(page, "Colour", `#${hex(101, 2)}`);
  await page.getByLabel("x", { exact: true }).fill("1918");
  await page.getByRole("group", { name: /^Preview/ }).press("ArrowDown");
  await reads(page, "Colour", `#${hex(1918, 3)}`);
  assert.equal(await magnified(page), hex(1918, 3));
  const wave = page.getByRole("group", { name: "Waveform of the lanes" });
  await wave.getByText("x 1918, 1919").waitFor();
  await wave.press("ArrowRight");
  await reads(page, "Colour", "Blanking");

  await button(page, "Whole line").click();
  const { width } = await wave.boundingBox();
  await wave.click({ position: { x: width / 2, y: 200 } });
  await reads(page, "Link", "E (even)");
  assert.ok(Math.abs((await readout(page, "Clock in line").innerText()) - 550) <= 2);

  const preview = page.getByRole("group", { name: /^Preview/ });
  const { height } = await preview.boundingBox();
  await preview.hover({ position: { x: 5, y: height / 2 } });
  await readout(page, "Line").getByText(/^5[34]\d$/).waitFor();
  await page.mouse.move(0, 0);
  await reads(page, "Line", "3");
});

test("fingers select, pan and pinch", async () => {
  const page = await open("", { width: 360, hasTouch: true });
  await page.getByRole("group", { name: /^Preview/ }).tap({ position: { x: 57, y: 10 } });
  await reads(page, "Colour", "#FFFF00");
  const wave = page.getByRole("group", { name: "Waveform of the lanes" });
  await wave.scrollIntoViewIfNeeded();
  const { x, y } = await wave.boundingBox();
  const session = await page.context().newCDPSession(page);
  async function gesture(...steps) {
    for (const [index, points] of steps.entries()) {
      const touchPoints = points.map((across, id) => ({ x: x + across, y: y + 100, id }));
      await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  const before = await wave.getByText(/^x \d/).first().textContent();
  await gesture([260], [200], [100], [5]);
  await wave.getByText(before).waitFor({ state: "detached" });
  await gesture([20, 260], [60, 220], [120, 160]);
  await wave.getByText("DE").first().waitFor({ state: "detached" });
  await assertSound(page);
});

test("an FPGA engineer takes a picture to a simulation, and its dump back to the picture", async () => {
  const page = await open("?x=1001&y=5");
  await choose(page, photo);
  const folder = scratch();
  for (const [name, bytes] of Object.entries(unzipSync((await downloadFrom(page, button(page, "Download simulation"))).bytes))) {
    writeFileSync(join(folder, name), bytes);
  }
  execFileSync("sh", ["-c", await page.locator(".lvds-command code").innerText()], { cwd: folder });
  await choose(page, join(folder, "lvds.vcd"));
  await heading(page, "lvds.vcd");
  await reads(page, "Clock per link", "74.25 MHz");
  await reads(page, "H total per link", "1100");
  await reads(page, "V total", "Not measured");
  await page.getByText("Within spec, as far as checked").waitFor();
  await button(page, "Compare with photo.png").click();
  await page.getByText("Every compared pixel is right").waitFor();
  await assertSound(page);

  await page.getByLabel("O0", { exact: true }).selectOption("lvds_bench.O1");
  await page.getByLabel("O1", { exact: true }).selectOption("lvds_bench.O0");
  await page.getByText("Fault crossed-O0-O1").waitFor();
  await page.getByRole("img", { name: "Difference picture" }).waitFor();
  await reads(page, "Expected", `#${hex(0, 0)}`);
  await assertSound(page);
  await button(page, "Find them again").click();
  await page.getByText("Every compared pixel is right").waitFor();
});

/** Cancels from inside the page, so that a fast machine cannot finish first. */
function cancelAtFirstProgress(page) {
  return page.evaluate(() => {
    const observer = new MutationObserver(() => {
      const progress = document.querySelector("progress[value]");
      if (!progress) return;
      observer.disconnect();
      progress.closest(".status").querySelector("button").click();
      document.body.dataset.cancelled = "";
    });
    observer.observe(document.body, { subtree: true, attributes: true, childList: true });
  });
}

test("a capture of several gigabytes shows progress, can be cancelled, and the next one is read", async () => {
  const page = await open("", { width: 360 });
  await button(page, "Decode back").click();
  await cancelAtFirstProgress(page);
  await page.getByLabel("Choose a capture").evaluate((input) => {
    const piece = new Blob(["0!\n".repeat(1 << 20)]);
    const data = new DataTransfer();
    data.items.add(new File(["$var wire 1 ! idle $end $enddefinitions $end\n", ...Array(1500).fill(piece)], "huge.vcd"));
    input.files = data.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  await page.getByText("huge.vcd: Cancelled.").waitFor();
  const inCases = (name) => join(root, "tests/cases/lvds-captures", name);
  await page.getByLabel("Choose a capture").setInputFiles(inCases("vivado-ila.csv"));
  await reads(page, "Picture", "32 × 8");
  await reads(page, "Clock per link", "Not measured");
  await page.getByLabel("Choose the picture that was meant").setInputFiles(inCases("vivado-ila.ppm"));
  await page.getByText("Every compared pixel is right").waitFor();
  await assertSound(page);
});

test("a long export shows progress and can be cancelled", async () => {
  const page = await open("?lines=1125");
  const names = [];
  page.on("download", (download) => names.push(download.suggestedFilename()));
  await cancelAtFirstProgress(page);
  await button(page, "Download VCD").click();
  await page.locator("body[data-cancelled]").waitFor();
  await page.getByLabel("Lines", { exact: true }).fill("2");
  const { bytes } = await downloadFrom(page, button(page, "Download VCD"));
  assert.match(String(bytes), /lines 0 to 1 /);
  assert.equal(names.length, 1);
});

test("a zip and loose lanes decode back, and what is wrong with them is named", async () => {
  const page = await open("?htotal=1040&x=7&y=1079");
  await choose(page, photo);
  const { bytes, lanes } = await bitstreams(page);
  await button(page, "Decode back").click();
  const capture = page.getByLabel("Choose a capture");
  await capture.setInputFiles(file("frame.zip", bytes));
  await reads(page, "H total per link", "1040");
  await page.locator(".lvds-measured").getByText("Out of spec").waitFor();
  assert.equal(await magnified(page), hex(7, 1079));

  await capture.setInputFiles(Object.keys(lanes).filter((name) => name !== "E1").map((name) => file(`${name}.bin`, lanes[name])));
  await page.getByText(/Lane E1 is missing/).waitFor();
  await capture.setInputFiles(file("notes.txt", "hello"));
  await page.getByRole("alert").getByText(/notes\.txt: No signals were found/).waitFor();
  assert.equal(await page.locator(".verdict").count(), 0);
  await assertSound(page);
});

test("a capture is judged against the panel's mapping, whatever the Mapping setting is", async () => {
  const page = await open("?mapping=jeida-24");
  await page.locator('.lvds-verdict [data-outcome="fail"]').waitFor();
  const toFiles = ({ lanes }) => Object.keys(lanes).map((name) => file(`${name}.bin`, lanes[name]));
  const jeidaFiles = toFiles(await bitstreams(page));
  const vesaFiles = toFiles(await bitstreams(await open()));
  await button(page, "Decode back").click();
  await page.getByLabel("Choose a capture").setInputFiles(vesaFiles);
  await page.locator('.lvds-measured [data-outcome="pass"]').waitFor();
  await page.getByLabel("Choose a capture").setInputFiles(jeidaFiles);
  await page.locator('.lvds-measured [data-outcome="fail"]').waitFor();
  await page.getByText("Fault other-mapping").waitFor();
  await page.getByLabel("Frames to skip").fill("1");
  await page.getByRole("alert").getByText(/Skip fewer frames/).waitFor();
  assert.equal(await page.locator(".verdict").count(), 0);
});

test("the gallery shows what each fault does to the picture", async () => {
  const page = await open("", { dark: true });
  await choose(page, flat("vector.png", "c83a65"));
  await heading(page, "vector.png");
  await button(page, "Diagnose").click();
  const tile = (title) => page.locator(".lvds-tile", { has: page.getByRole("heading", { name: title }) });
  await tile("Mirrored slots").waitFor();
  await page.getByText("Not drawn yet").first().waitFor({ state: "detached" });
  assert.equal(await magnified(tile("JEIDA sent")), "328E59");
  assert.equal(await magnified(tile("6-bit source")), "320E19");
  assert.equal(await magnified(tile("Red and blue")), "653AC8");
  assert.equal(await magnified(tile("stuck high")), "C83AE5");
  await tile("+ and −").getByRole("combobox").selectOption("O2");
  await tile("+ and −").getByText("DE is lost").waitFor();
  await assertSound(page);
});

test("several pictures are compared in the order of their names", async () => {
  const page = await open();
  await button(page, "Decode back").click();
  const inCases = (name) => readFileSync(join(root, "tests/cases/lvds-captures", name));
  await page.getByLabel("Choose a capture").setInputFiles(file("ila.csv", inCases("vivado-ila.csv")));
  await reads(page, "Picture", "32 × 8");
  const pictures = [file("frame10.ppm", inCases("vivado-ila.ppm")), file("frame9.png", png(noise(32, 8), 32, 8))];
  await page.getByLabel("Choose the picture that was meant").setInputFiles(pictures);
  await page.getByText("frame9.png, frame10.ppm").waitFor();
  await page.getByText("Frame 0 shows picture 2 of 2").waitFor();
  await assertSound(page);
});
