// A vendor's own sheet: pictures, the PDF, its T symbols and the site's branding.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { prepareLinkedFile } from "../../js/linked-file-format.js";
import { generatePdf } from "../support/generated-pdf.js";
import { assertSound, closeAll, downloadFrom, host, lacks, loaded, newPage, policy, root, scratch, siteUrl as getOwnSiteUrl } from "../support/index.js";
import { plainPicture } from "../support/picture.js";
import { panelsheet } from "./support/package.js";

const temporaryDirectory = scratch();
const createDirectory = () => mkdtempSync(join(temporaryDirectory, "case-"));
const [panelDirectory, outputDirectory] = [createDirectory(), createDirectory()];
const PDF = generatePdf("A datasheet");
/** A green drawing with a script that would mark its document, and a reference to another file. */
const SVG = `<?xml version="1.0"?><!-- <b> --><svg xmlns="http://www.w3.org/2000/svg" width="127mm" viewBox="0 0 200 100">
<script>document.documentElement.id = "script-ran"</script><image href="referenced.png" width="1" height="1"/>
<style>rect { fill: #008000 }</style><rect width="200" height="100"/></svg>`;
const PICTURES = `{ picture = { file = "drawings/rear view #1.svg", caption = "Rear view" } }, { picture = { file = "photo.png", caption = "Photo" } }`;
const PANEL_FILE = readFileSync(join(root, "tests/fixtures/panels/DEMO070-S6.toml"), "utf8")
  .replace('vendor = "Made up"', 'vendor = "Acme"\npdf = "sheet.pdf"')
  .replace('{ figure = "outline" }', PICTURES)
  .replace("t3 | T3", "t3 | T5")
  .replace("t5 | T5", "t5 | T3");
const FILES = { "DEMO070-S6.toml": PANEL_FILE, "drawings/rear view #1.svg": SVG, "photo.png": plainPicture(), "sheet.pdf": PDF };
const SETTINGS = { title: "Acme Industrial Display Solutions", logo: "drawings/rear view #1.svg", colour: "#ffcc00", footer: "© Acme <b>. [Imprint](https://example.com/imprint)" };

function writeFiles(directory, files) {
  mkdirSync(join(directory, "drawings"), { recursive: true });
  for (const [path, content] of Object.entries(files)) writeFileSync(join(directory, path), content);
  return directory;
}

function getBuildError(files, ...options) {
  const { status, stderr } = panelsheet(["site", writeFiles(createDirectory(), { ...FILES, ...files }), "-o", createDirectory(), ...options]);
  assert.equal(status, 2);
  return stderr;
}

/** Asserts that both pictures are decoded at their own sizes. 127 mm are 480 CSS pixels. */
async function assertPictures(page) {
  for (const [name, expected] of Object.entries({ "Rear view": [480, 240], Photo: [1920, 1080] })) {
    const image = page.locator(`img[alt="${name}"][src]`);
    assert.deepEqual(await image.evaluate((image) => image.decode().then(() => [image.naturalWidth, image.naturalHeight])), expected);
  }
}

before(() => {
  writeFiles(panelDirectory, { ...FILES, "site.json": `\ufeff${JSON.stringify(SETTINGS)}` });
  const { status, stderr } = panelsheet(["site", panelDirectory, "-o", outputDirectory]);
  assert.equal(status, 0, stderr);
});
after(closeAll);

test("the site has none of our own statements, and does not precache the PDF", () => {
  for (const path of ["index.html", "404.html", "DEMO070-S6/index.html", "DEMO070-S6/timing/index.html"]) {
    const html = readFileSync(join(outputDirectory, path), "utf8");
    assert.doesNotMatch(html, /unofficial|affiliated|not available|are assumed|>Embed<|label\/"|Acme <b>/, path);
  }
  const serviceWorker = readFileSync(join(outputDirectory, "service-worker.js"), "utf8");
  assert.match(serviceWorker, /photo-\w+\.png/);
  assert.doesNotMatch(serviceWorker, /\.pdf/);
});

test("the build names each file that is missing, too large or of another kind", () => {
  const stderr = getBuildError({ "DEMO070-S6.toml": PANEL_FILE.replace("rear view", "absent"), "photo.png": Buffer.alloc(4 * 2 ** 20 + 1), "sheet.pdf": "<html>" });
  for (const expected of [/DEMO070-S6\.toml: Cannot read .*absent #1\.svg/, /photo\.png is larger than 4 MB/, /sheet\.pdf is not a PDF/]) assert.match(stderr, expected);
});

test("wrong settings are refused", () => {
  assert.match(getBuildError({ "site.json": '{ "color": "#fff" }' }), /unknown key “color”; expected one of .*colour/);
  assert.match(getBuildError({ "site.json": '{ "colour": "#fff" }' }, "--colour", "red;}"), /must be hexadecimal/);
  assert.match(getBuildError({}, "--footer", "[Imprint](javascript:void)"), /must start with one of https:/);
});

test("an SVG keeps its size in each way that editors write it", () => {
  const getViewBox = (source, encoding) => /viewBox="0 0 (.*?)"/.exec(Buffer.from(prepareLinkedFile("a.svg", Buffer.from(source, encoding)).bytes))[1];
  const createSvg = (attributes) => `<svg\r\n xmlns='http://www.w3.org/2000/svg' ${attributes}/>`;
  assert.equal(getViewBox(createSvg('stroke-width="9" width="72pt" height="2in"')), "96 192");
  assert.equal(getViewBox(createSvg('width="100%" height="100%" viewBox="-5,-5,30,20"')), "30 20");
  assert.equal(getViewBox(`\ufeff<!DOCTYPE svg [<!ENTITY a "b">]>${createSvg('height="40" viewBox="0 0 3 2"')}`, "utf16le"), "60 40");
  assert.throws(() => getViewBox(createSvg("")), /needs a viewBox/);
  assert.throws(() => getViewBox('<svg width="1" height="1"/>'), /needs xmlns/);
  assert.throws(() => getViewBox(`<html>${createSvg('viewBox="0 0 1 1"')}</html>`), /not an SVG, PNG/);
});

describe("in a browser", { skip: lacks("chromium") }, () => {
  let siteUrl;
  before(async () => (siteUrl = await host(outputDirectory, { base: "/panels/", headers: { "Content-Security-Policy": policy, "Access-Control-Allow-Origin": "*" } })));

  test("the sheet shows its pictures, its PDF and the branding, in both themes and on a phone", async () => {
    for (const [address, options] of [["DEMO070-S6/", { width: 1280 }], ["#/DEMO070-S6", { width: 360, dark: true }]]) {
      const page = await newPage(options);
      await page.goto(siteUrl + address);
      await loaded(page);
      await assertPictures(page);
      const pdfUrl = await page.locator(".sheet-pdf[href]").evaluate((link) => link.href);
      assert.deepEqual(Buffer.from(await (await fetch(pdfUrl)).arrayBuffer()), PDF);
      assert.match(await page.locator(".site-footer p").innerText(), /^© Acme <b>\. Imprint/);
      assert.equal(await page.getByRole("link", { name: "Imprint" }).getAttribute("href"), "https://example.com/imprint");
      assert.equal(await page.locator(".site-header").evaluate((header) => getComputedStyle(header).borderTopColor), "rgb(255, 204, 0)");
      assert.equal(await page.locator(".embed-button, .site-header a[href*=label]").count(), 0);
      await assertSound(page);
      await page.close();
    }
  });

  test("the header does not wrap, with a long name or with all seven tabs", async () => {
    const page = await newPage();
    /** Returns the largest vertical distance between the centres of the matching elements. */
    const measureSpread = (selector) =>
      page.locator(selector).evaluateAll((items) => {
        const centres = items.map((item) => item.offsetTop + item.offsetHeight / 2);
        return Math.max(...centres) - Math.min(...centres);
      });
    for (const url of [siteUrl, await getOwnSiteUrl()]) {
      await page.goto(url);
      for (const width of [360, 390, 600, 768, 1024, 1280]) {
        await page.setViewportSize({ width, height: 800 });
        for (const selector of [".brand, [data-action=theme]", ".site-bar nav a"]) assert.ok((await measureSpread(selector)) <= 2, `${selector} at ${width} px on ${url}`);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      }
    }
  });

  test("the power tool uses the sheet's symbols", async () => {
    const page = await newPage();
    await page.goto(`${siteUrl}DEMO070-S6/power/#?t3=100`);
    assert.match(await page.locator("[data-code=t3]").innerText(), /T5 \(Data on to backlight on\) is 100 ms/);
    assert.equal(await page.locator('svg [data-row="sequence.t3"] text').textContent(), "T5");
    assert.equal(await page.getByLabel("T5, Data on to backlight on, in ms").inputValue(), "100");
  });

  test("an SVG that is opened by its own URL runs no script and requests nothing, without any policy", async () => {
    const page = await newPage();
    const requestedUrls = [];
    page.on("request", (request) => requestedUrls.push(request.url()));
    const isActive = async (url) => {
      requestedUrls.length = 0;
      await page.goto(url);
      return [await page.evaluate(() => document.documentElement.id === "script-ran"), requestedUrls.some((url) => url.endsWith("referenced.png"))];
    };
    assert.deepEqual(await isActive(`${await host(panelDirectory)}drawings/rear%20view%20%231.svg`), [true, true]);
    const names = readdirSync(join(outputDirectory, "assets")).filter((name) => name.endsWith(".svg"));
    assert.equal(names.length, 2);
    const url = await host(outputDirectory);
    for (const name of names) assert.deepEqual(await isActive(`${url}assets/${name}`), [false, false]);
  });

  test("the offline file holds the pictures and the PDF", async () => {
    const page = await newPage({ offline: true });
    await page.goto(`${pathToFileURL(join(outputDirectory, "panelsheet.html"))}#/DEMO070-S6`);
    await assertPictures(page);
    assert.deepEqual(await downloadFrom(page, page.getByRole("link", { name: "PDF" }).and(page.locator(".sheet-pdf"))), { name: "DEMO070-S6.pdf", bytes: PDF });
    assert.match(await page.locator(".site-footer").innerText(), /© Acme/);
    assert.deepEqual(page.problems, []);
  });

  test("a widget shows the pictures of a site's panel, and those beside its src", async () => {
    const guide = readFileSync(join(root, "docs/embedding.md"), "utf8");
    const hostPolicy = guide.match(/^Content-Security-Policy: (.*)$/m)[1].replaceAll("https://YOUR-HOST", new URL(siteUrl).origin);
    const createPage = (attribute) => `<link rel="icon" href="data:,"><script type="module" src="${siteUrl}embed.js"></script><panelsheet-specs ${attribute}></panelsheet-specs>`;
    const pages = { "site.html": createPage('panel="DEMO070-S6"'), "src.html": createPage('src="other.toml"') };
    const directory = writeFiles(createDirectory(), { ...FILES, ...pages, "other.toml": PANEL_FILE.replace("DEMO070-S6", "OTHER-1") });
    const url = await host(directory, { headers: { "Content-Security-Policy": hostPolicy } });
    const page = await newPage();
    for (const [name, pdfPrefix] of [["site.html", `${siteUrl}assets/sheet-`], ["src.html", `${url}sheet.pdf`]]) {
      await page.goto(url + name);
      await assertPictures(page);
      assert.ok((await page.locator(".sheet-pdf[href]").getAttribute("href")).startsWith(pdfPrefix));
    }
    assert.deepEqual(page.problems, []);
  });

  test("a user's panel keeps its files through a reload, an export and an import", async () => {
    const createFile = (name, mimeType, content) => ({ name, mimeType, buffer: Buffer.from(content) });
    const addFiles = async (page, ...files) => {
      await page.goto(`${siteUrl}add/`);
      await page.locator(".add-intake input[type=file]").setInputFiles(files);
    };
    const sender = await newPage();
    const ownFile = PANEL_FILE.replace("DEMO070-S6", "OWN-1");
    const droppedFiles = [["own.toml", "text/plain", ownFile], ["rear view #1.svg", "image/svg+xml", SVG], ["sheet.pdf", "application/pdf", PDF], ["other.png", "image/png", "x"]];
    await addFiles(sender, ...droppedFiles.map((file) => createFile(...file)));
    await sender.getByText("other.png was not stored. The panel file does not name it.").waitFor();
    await sender.getByRole("link", { name: "Sheet", exact: true }).click();
    await sender.getByText("photo.png is not stored in this browser.").waitFor();
    const picker = sender.locator(".linked-file-notice input");
    await picker.setInputFiles(createFile("photo.png", "image/png", "text"));
    await sender.getByText("photo.png is not an SVG, PNG, JPEG or WebP picture.").waitFor();
    await picker.setInputFiles(createFile("scan.png", "image/png", FILES["photo.png"]));
    await assertPictures(sender);
    await sender.reload();
    await assertPictures(sender);
    await sender.goto(await sender.locator('img[alt="Rear view"]').getAttribute("src"));
    assert.deepEqual(await sender.evaluate(() => [...document.documentElement.children].map(({ localName }) => localName)), ["image"]);

    await sender.goto(`${siteUrl}add/`);
    const { bytes } = await downloadFrom(sender, sender.getByRole("button", { name: "Export all" }));
    const entries = unzipSync(bytes);
    for (const path of Object.keys(FILES).slice(1)) assert.deepEqual(Buffer.from(entries[path]), Buffer.from(FILES[path]), path);
    const receiver = await newPage();
    await addFiles(receiver, createFile("panels.zip", "application/zip", bytes));
    await receiver.getByText("Imported 1 of 1 panel.").waitFor();
    await receiver.getByRole("link", { name: "OWN-1" }).click();
    await assertPictures(receiver);
    assert.deepEqual((await downloadFrom(receiver, receiver.locator(".sheet-pdf"))).bytes, PDF);
    assert.deepEqual(receiver.problems, []);
  });
});
