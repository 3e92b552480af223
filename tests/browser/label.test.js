import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { barcode, CUSTOMER, FACTORY, photo, shipmentCsv } from "../support/barcodes.js";
import { api, assertSound, closeAll, dist, downloadFrom, host, lacks, loaded, newPage, openPage } from "../support/index.js";

after(closeAll);

const OTHER = "CMS0J302QYSC1SH43A50420";
const box = (page) => page.getByLabel("Label code");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const column = (page, nth) => page.locator(`.label-table tbody td:nth-child(${nth})`).allTextContents();
const totals = (page, text) => page.locator(".label-totals", { hasText: text }).waitFor();
const counts = (page, title) => page.getByLabel(`Count by ${title}`).getByRole("listitem").allTextContents();
const open = (page, name, mimeType, buffer) => page.getByLabel("Open photos or a list").setInputFiles({ name, mimeType, buffer });

const waitForOutcome = (page, outcome) => page.locator(`.label-shipment [data-outcome="${outcome}"]`).waitFor();

async function scan(page, code) {
  await page.keyboard.type(code);
  await page.keyboard.press("Enter");
}

/** Fires a paste or a drop that carries text, or a PNG's bytes. */
function transfer(page, type, content) {
  return box(page).evaluate((input, [type, content]) => {
    const data = new DataTransfer();
    if (typeof content === "string") data.setData("text/plain", content);
    else data.items.add(new File([new Uint8Array(content)], "image.png", { type: "image/png" }));
    const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
    input.dispatchEvent(type === "paste" ? new ClipboardEvent(type, options) : new DragEvent(type, options));
  }, [type, typeof content === "string" ? content : [...content]]);
}

test("decoding follows the typing, and points at a bad character", async () => {
  const page = await openPage("#/label");
  await assertSound(page);
  await page.keyboard.type("cm-s0j30-2");
  await page.getByRole("heading", { name: "Start of a customer code of M280HKJ-L30" }).waitFor();
  await page.keyboard.type("x");
  assert.equal(await page.locator(".label-characters > .error").textContent(), "X");
  assert.match(await page.locator(".label-hints").textContent(), /Source IC: expected 1–9, A–M, Q, Y or Z/);
  await assertSound(page);
  await page.keyboard.press("Backspace");
  await page.keyboard.type(OTHER.slice(8));
  assert.match(await page.locator(".label-likely").textContent(), /5 October 2013/);

  await page.locator(".label-field", { hasText: "Gate IC" }).hover();
  assert.match(await page.locator(".label-fields .lit").textContent(), /Fiti/);
  await page.getByRole("row", { name: /Cell site/ }).hover();
  assert.equal(await page.locator(".label-field.lit .label-characters").textContent(), "SC");

  await page.waitForURL(/code=cm-s0j30-2QY.*0420/);
  await page.reload();
  await page.getByRole("heading", { name: "Customer code of M280HKJ-L30", exact: true }).waitFor();
  assert.equal(await page.getByRole("link", { name: "Open the M280HKJ-L30 sheet" }).evaluate((link) => link.pathname), "/docs/panels/M280HKJ-L30/");
});

test("a scanner needs no clicks, and its rows outlast a reload", async () => {
  const page = await openPage(`#/label?code=${OTHER}`);
  for (const code of [`]C0${CUSTOMER}`, FACTORY, "<b>x</b>"]) await scan(page, code);
  assert.equal(await box(page).inputValue(), "");
  assert.deepEqual(await column(page, 2), [CUSTOMER, FACTORY, "<b>x</b>"]);

  await button(page, "Remove row 3").click();
  await scan(page, CUSTOMER);
  assert.equal(await page.locator(".label-latest").textContent(), "Row 3: Duplicate");
  assert.equal(await page.getByRole("button", { name: /Clear/ }).count(), 1);
  await button(page, "Clear input").click();
  await button(page, "Restore input").click();
  await scan(page, OTHER);
  await page.reload();
  await loaded(page);
  await totals(page, "4 rows: 0 bad, 1 repeat");
  assert.deepEqual(await column(page, 3), ["Duplicate", "OK", "Duplicate", "OK"]);
});

test("a widget has one Clear button, with or without persist", async () => {
  const address = await host(dist);
  for (const [attribute, name] of [["", "Clear"], ["persist", "Clear input"]]) {
    const page = await newPage();
    const body = `<!doctype html><script type="module" src="embed.js"></script><panelsheet-label ${attribute}></panelsheet-label>`;
    await page.route("**/widget.html", (route) => route.fulfill({ body, contentType: "text/html" }));
    await page.goto(`${address}widget.html`);
    await box(page).click();
    await scan(page, CUSTOMER);
    await totals(page, "1 row");
    assert.deepEqual(await page.getByRole("button", { name: /Clear/ }).allTextContents(), [name]);
    await button(page, name).click();
    await page.locator("[data-outcome]").waitFor({ state: "detached" });
    await scan(page, FACTORY);
    await totals(page, "1 row");
    assert.deepEqual(await column(page, 2), [FACTORY]);
  }
});

test("photos are chosen, dropped or pasted, and one with no code gets advice", { skip: lacks("zint", "convert") }, async () => {
  const page = await openPage("#/label", { width: 360, hasTouch: true, isMobile: true });
  assert.equal(await page.getByLabel("Take a photo").getAttribute("capture"), "environment");
  assert.ok(await page.getByText("Take a photo").isVisible());
  await box(page).fill(OTHER);
  await open(page, "label.jpg", "image/jpeg", photo([{ symbology: "DATAMATRIX", text: CUSTOMER, angle: 5 }], { width: 400, height: 300 }));
  await page.getByRole("heading", { name: "Customer code of M215HGE-L31" }).waitFor();
  assert.equal(await box(page).inputValue(), "");
  await transfer(page, "drop", barcode("CODE128", FACTORY));
  await transfer(page, "paste", barcode("QRCODE", OTHER));
  await totals(page, "3 rows");
  await waitForOutcome(page, "pass");
  assert.deepEqual(await column(page, 2), [CUSTOMER, FACTORY, OTHER]);

  await open(page, "desk.jpg", "image/jpeg", photo([], { width: 400, height: 300 }));
  await page.getByText(/No barcode was found in desk.jpg. Move closer/).waitFor();
  assert.equal(await page.locator(".label-headline, .label-latest .badge").count(), 0);
  await waitForOutcome(page, "inconclusive");
  await open(page, "broken.png", "image/png", Buffer.from("not a picture"));
  await page.getByRole("alert").filter({ hasText: "broken.png" }).waitFor();
  assert.equal(await button(page, "Try again").count(), 0);
  await assertSound(page);
});

test("a list and an export can be tried again when the engine could not be had", async () => {
  const page = await openPage("#/label");
  await scan(page, FACTORY);
  await page.route("**/label-worker-*.wasm", (route) => route.abort());
  await open(page, "list.txt", "text/plain", Buffer.from(CUSTOMER));
  await button(page, "Download CSV").click();
  const list = page.getByRole("alert").filter({ hasText: "list.txt" }).getByRole("button");
  const csv = page.locator(".label-toolbar").getByRole("button", { name: "Try again" });
  await Promise.all([list.waitFor(), csv.waitFor()]);
  await page.unrouteAll();
  await list.click();
  await totals(page, "2 rows");
  assert.match((await downloadFrom(page, csv)).bytes.toString(), new RegExp(`${FACTORY}.*${CUSTOMER}`, "s"));
});

test("an inspector decodes a shipment's labels", async () => {
  const page = await openPage("#/label", { dark: true });
  const rows = ["Wareneingang März", "", "Box;Serial;Note", `1;${CUSTOMER};ok`, ";;", `1;${OTHER};"a;b"`, "2;7,1E+14;", `2;${CUSTOMER.toLowerCase()};`, "3;=1+1;"];
  await open(page, "delivery.csv", "text/csv", Buffer.from(`\ufeff${rows.join("\r\n")}`, "utf16le"));
  await totals(page, "5 rows: 2 bad, 1 repeat");
  await scan(page, "CMN6K5B1C6TN2NHA53V0001");
  await totals(page, "6 rows");
  assert.deepEqual(await counts(page, "Model"), ["M215HGE-L31 1", "M236HJK-L5B 1", "M280HKJ-L30 1"]);
  assert.deepEqual(await counts(page, "Month"), ["2013-10 1", "2015-03 1", "20?4-06 1"]);

  await button(page, "Status").click();
  assert.deepEqual(await column(page, 3), ["Bad", "Bad", "Duplicate", "Duplicate", "Not listed", "Missing"]);
  await button(page, "7,1E+14").click();
  assert.match(await page.locator(".label-picked").textContent(), /delivery.csv line 7.*A spreadsheet has turned/);
  await assertSound(page);

  const lines = (await downloadFrom(page, button(page, "Download CSV"))).bytes.toString().split("\r\n");
  assert.match(lines[0], /^\ufeffRow,Code,Status,/);
  assert.match(lines[2], /^5,'=1\+1,Bad,/);
  assert.match(lines[6], /^2,CMS0J302QYSC1SH43A50420,Missing,Customer code,M280HKJ-L30,2013-10-05,.*ILITEK,Fiti,.*'0420,delivery.csv line 6,,Missing$/);
});

test("a pasted table gives all its codes, or those of one column", async () => {
  const page = await openPage("#/label");
  await transfer(page, "paste", `${FACTORY}\t${CUSTOMER}\n71C1A0246J30128\t${OTHER}\n`);
  await totals(page, "4 rows");
  await page.getByRole("button", { name: "Read only column 1" }).click();
  await totals(page, "2 rows");
  assert.deepEqual(await column(page, 2), [FACTORY, "71C1A0246J30128"]);
});

test("a workbook is opened, and its reader loads only then", async () => {
  const page = await openPage("#/label");
  const loads = [];
  page.context().on("request", (request) => loads.push(request.url().match(/(barcodes|workbooks)-/)?.[1]));
  await open(page, "list.txt", "text/plain", Buffer.from(CUSTOMER));
  await totals(page, "1 row");
  assert.deepEqual(loads.filter(Boolean), []);
  await open(page, "delivery.xlsx", "", readFileSync(new URL("../fixtures/shipments/delivery.xlsx", import.meta.url)));
  await totals(page, "8 rows: 0 bad, 0 repeats, 2 of another model, 1 to check");
  assert.deepEqual(loads.filter(Boolean), ["workbooks"]);
  await button(page, "CMN6K5B16CTN2NH453K0384").click();
  assert.match(await page.locator(".label-picked").textContent(), /sheet “Cartons” row 7.*The list says M215HGE-L31/);
  await assertSound(page);
});

test("the verdict follows the rows through a reload, a removal and Undo", async () => {
  const page = await openPage("#/label");
  await scan(page, CUSTOMER);
  await waitForOutcome(page, "pass");
  await scan(page, CUSTOMER);
  await waitForOutcome(page, "fail");
  await button(page, "Remove row 2").click();
  await waitForOutcome(page, "pass");
  await button(page, "Clear input").click();
  await page.locator("[data-outcome]").waitFor({ state: "detached" });

  await open(page, "list.xlsx", "", readFileSync(new URL("../cases/verdicts/hidden-sheet.xlsx", import.meta.url)));
  await totals(page, "3 rows");
  await button(page, "Remove row 3").click();
  await button(page, "Undo").click();
  await page.reload();
  await loaded(page);
  await waitForOutcome(page, "inconclusive");
  assert.match(await page.locator('[data-code="hidden-sheet"]').textContent(), /Last month/);
  await assertSound(page);
});

test("a clerk checks scans against the packing list on a phone", async () => {
  const page = await openPage("#/label", { width: 390, hasTouch: true, isMobile: true });
  const formatCode = (serial) => `CMN6K5B16CTN2NH453K${serial}`;
  const waitForResult = (result) => page.locator(`.label-flash[data-result="${result}"]`).waitFor({ state: "attached" });
  await open(page, "list.csv", "text/csv", Buffer.from(`From,To,Qty\n${formatCode("0001")},${formatCode("0003")},3`));
  await totals(page, "3 rows");
  const summary = await page.locator(".label-summary").boundingBox();
  assert.ok(summary.y + summary.height < page.viewportSize().height);

  for (const [serial, result] of [["0002", "good"], ["0002", "repeated"], ["0009", "bad"]]) {
    await box(page).blur();
    await scan(page, formatCode(serial));
    await waitForResult(result);
  }
  await page.getByLabel("Open a scanner's log").setInputFiles({ name: "log.txt", mimeType: "text/plain", buffer: Buffer.from(formatCode("0003")) });
  await totals(page, "3 listed: 2 arrived, 1 missing, 1 not on the list");
  await page.reload();
  await waitForOutcome(page, "fail");
  assert.deepEqual(await column(page, 3), ["Missing", "Arrived", "Arrived", "Duplicate", "Not listed"]);
  const removeButton = await button(page, "Remove row 6").boundingBox();
  assert.ok(removeButton.x + removeButton.width <= 390 && removeButton.height >= 32);
  await button(page, "Remove the scan of row 3").click();
  await totals(page, "1 arrived, 2 missing");
  await assertSound(page);
});

test("a scan into another field becomes a row, and leaves that field as it was", async () => {
  const page = await openPage("#/label?sample=customer");
  // Real timestamps would make the result depend on the machine's load.
  await page.evaluate(() => Object.defineProperty(Event.prototype, "timeStamp", { get: () => 1000 }));
  await page.getByLabel("Serial").focus();
  await scan(page, CUSTOMER);
  await totals(page, "1 row");
  assert.deepEqual(await column(page, 2), [CUSTOMER]);
  assert.equal(await page.getByLabel("Serial").inputValue(), "0001");
});

test("a model name leads to its sheet", async () => {
  const page = await openPage("#/label");
  await page.keyboard.type("M200FGE-L23 Rev.B2");
  await page.getByRole("link", { name: "Open the M200FGE-L23 sheet" }).click();
  await page.getByRole("heading", { level: 1, name: /M200FGE-L23/ }).waitFor();
});

test("100,000 rows are counted, scrolled and sorted with few in the page", async () => {
  const page = await openPage("#/label");
  await open(page, "big.csv", "text/csv", shipmentCsv(100_000));
  await totals(page, "100,000 rows: 0 bad, 0 repeats");
  assert.equal((await counts(page, "Model"))[0], "M200FGE-L23 25,000");
  await page.getByRole("group", { name: "Rows" }).evaluate((rows) => rows.scrollTo(0, rows.scrollHeight));
  await button(page, "Remove row 100000").waitFor();
  await button(page, "Row ↑").click();
  await button(page, "Row ↓").waitFor();
  await page.waitForFunction(() => document.querySelector(".label-table td")?.textContent === "100000");
  assert.ok((await column(page, 1)).length < 20);
  assert.deepEqual(page.problems, []);
});

test("a sample's barcode scans as the fields that were picked", async () => {
  const { scanLabels } = await api();
  const page = await openPage("#/label");
  await page.getByText("Make a sample barcode").click();
  await page.getByLabel("Panel", { exact: true }).selectOption("M215HGE-L31");
  await page.getByLabel("Source IC").selectOption({ label: "Himax" });
  await page.getByLabel("Date").fill("2014-06-19");
  await page.getByLabel("Serial").fill("12345");
  await page.getByText("Serial takes up to 4 digits.").waitFor();
  await page.getByLabel("Serial").fill("127");
  for (const symbology of ["Code 128", "Code 39", "Data Matrix", "QR"]) {
    await page.getByLabel("Symbology").selectOption({ label: symbology });
    const svg = (await downloadFrom(page, button(page, "Download SVG"))).bytes.toString();
    assert.match(svg, /SAMPLE, NOT A REAL PANEL/);
    assert.deepEqual(scanLabels(await page.locator(".label-barcode svg").screenshot()), ["CML5E31161TN1TN146J0127"], symbology);
    assert.deepEqual(scanLabels((await downloadFrom(page, button(page, "Download PNG"))).bytes), ["CML5E31161TN1TN146J0127"], symbology);
  }
  await assertSound(page);
});

test("a sample's field that its panel does not allow is shown, and can be put right", async () => {
  const page = await openPage("#/label?sample=Customer&model=m215hge-l31&revision=&module-site=nh&date=2014-06-19&symbology=QR");
  const made = (code) => page.locator(".label-made code", { hasText: code }).waitFor();
  await made("CML5E31111TN1NH146J0001");
  await page.locator(".label-barcode svg").waitFor();
  await page.getByLabel("Panel", { exact: true }).selectOption("M200FGE-L23");
  await page.getByText("Module site takes TN, NP or SH.").waitFor();
  assert.equal(await page.getByLabel("Module site").inputValue(), "nh");
  await page.getByLabel("Module site").selectOption("TN");
  await made("CMK0E23111TN1TN146J0001");
});
