// User data stays in the fragment, which a browser does not send to the host.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { shortPanel } from "../ship/support/package.js";
import { closeAll, dist, loaded, newPage, siteUrl } from "../support/index.js";

after(closeAll);
const site = await siteUrl();
const CODE = "CML5E31A6CTN3NP246J0127";

/** `listRequests(pattern)` returns the URL and the Referer header of each request that matches. */
async function openRecordedPage(address, options) {
  const page = await newPage(options);
  const requests = [];
  page.context().on("request", (request) => requests.push(request));
  await page.goto(site + address);
  await loaded(page);
  const describeRequest = (request) => `${request.url().split("#")[0]} ${request.headers().referer}`;
  return { page, listRequests: (pattern) => requests.map(describeRequest).filter((text) => pattern.test(text)) };
}

async function reloadPage(page) {
  await page.reload();
  await loaded(page);
}

test("a typed label code survives a reload, and is in no request", async () => {
  const { page, listRequests } = await openRecordedPage("label/");
  await page.getByRole("textbox").first().fill(CODE);
  await page.waitForURL(`${site}label/#?code=${CODE}`);
  await reloadPage(page);
  assert.equal(await page.getByRole("textbox").first().inputValue(), CODE);
  await page.getByRole("link", { name: "Open the M215HGE-L31 sheet" }).click();
  await page.getByRole("heading", { level: 1, name: /M215HGE-L31/ }).waitFor();
  await page.goBack();
  await page.waitForURL(`${site}label/#?code=${CODE}`);
  assert.deepEqual(listRequests(/CML5|\?/), []);
  assert.deepEqual(page.problems, []);
});

test("a link with a query opens, and no later request repeats the query", async () => {
  const { page, listRequests } = await openRecordedPage(`label/?code=${CODE}`);
  assert.equal(page.url(), `${site}label/#?code=${CODE}`);
  await reloadPage(page);
  assert.equal(await page.getByRole("textbox").first().inputValue(), CODE);
  assert.deepEqual(listRequests(/CML5/), [`${site}label/?code=${CODE} undefined`]);
});

test("a sheet's link keeps both its anchor and its settings", async () => {
  for (const address of ["?units=imperial#optical.luminance", "#optical.luminance?units=imperial"]) {
    const { page } = await openRecordedPage(`M215HGE-L31/${address}`);
    await page.locator('tr.target[id="optical.luminance"]').waitFor();
    await page.getByRole("button", { name: "Imperial", pressed: true }).waitFor();
    assert.equal(page.url(), `${site}M215HGE-L31/#optical.luminance?units=imperial`);
    await page.close();
  }
});

test("the 404 page passes the settings on", async () => {
  const page = await newPage();
  await page.route(`${site}m215hge-l31/timing/`, (route) => route.fulfill({ status: 404, path: join(dist, "404.html") }));
  await page.goto(`${site}m215hge-l31/timing/#?clock=70`, { waitUntil: "commit" });
  await page.waitForURL(/#\/m215hge-l31/);
  await loaded(page);
  assert.equal(await page.getByRole("textbox", { name: /clock/i }).first().inputValue(), "70");
});

test("an own panel's model is in no request, and its comments are not in its link", async () => {
  const { page, listRequests } = await openRecordedPage("add/", { permissions: ["clipboard-read", "clipboard-write"] });
  const file = shortPanel("SECRET-1");
  await page.locator("input[type=file]").first().setInputFiles({ name: "a.toml", mimeType: "text/plain", buffer: Buffer.from(`# Price: 12 USD\n${file}`) });
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(Buffer.from(link.split(".").pop(), "base64url").toString(), file);
  await page.getByRole("link", { name: "SECRET-1", exact: true }).first().click();
  await page.getByRole("link", { name: "Edit or share" }).click();
  await page.getByRole("heading", { level: 1, name: /Add your panel/ }).waitFor();
  await page.goto(`${site}compare/#?panels=M215HGE-L31,SECRET-1`);
  await reloadPage(page);
  await page.getByRole("columnheader", { name: /SECRET-1/ }).first().waitFor();
  assert.deepEqual(listRequests(/secret|\?/i), []);
});
