import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { parseHTML } from "linkedom";
import { assertSound, closeAll, dist, listCurrentFiles, loaded, newPage, openPage, root, siteUrl } from "../support/index.js";

after(closeAll);

const readDocument = (path) => parseHTML(readFileSync(join(dist, path), "utf8")).document;
const waitForTitle = (page, name) => page.getByRole("heading", { level: 1, name, exact: true }).waitFor();
const waitUntilAtTop = (page, id) => page.waitForFunction((id) => Math.abs(document.getElementById(id)?.getBoundingClientRect().top) < 100, id);

test("manual/ has each users' page of docs/, and its contents page links to each", () => {
  const names = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md") && !/^(architecture|development|pages)\.md$/.test(name));
  const expected = names.map((name) => `manual/${name.replace(".md", "")}/`).sort();
  const built = listCurrentFiles(dist).filter((path) => /^manual\/.+\//.test(path));
  assert.deepEqual(built.map((path) => path.replace("index.html", "")).sort(), expected);
  const linked = [...readDocument("manual/index.html").querySelectorAll(".manual a")].map((link) => link.getAttribute("href").replace(/^\.\.\/|#.*/g, ""));
  assert.deepEqual([...new Set(linked)].sort(), expected);
});

test("each link in the manual, and each tool's link to it, leads to a page and a heading", () => {
  const pages = listCurrentFiles(dist).filter((path) => /^(manual\/.*|[a-z]+\/|M236HJK-L5B\/.+\/)index\.html$/.test(path));
  const documents = new Map(pages.map((path) => [path, readDocument(path)]));
  const brokenLinks = [...documents].flatMap(([path, document]) => {
    const targets = [...document.querySelectorAll(".manual a, .page-purpose a")].map((link) => link.getAttribute("href"));
    if (!path.startsWith("manual/")) assert.equal(targets.length, 1, path);
    const isBroken = (target) => {
      const { protocol, pathname, hash } = new URL(target, `file:///${path.replace("index.html", "")}`);
      const linked = documents.get(`${pathname.slice(1)}index.html`);
      return protocol === "file:" && !(hash ? linked?.getElementById(decodeURIComponent(hash.slice(1))) : linked);
    };
    return targets.filter(isBroken).map((target) => `${path}: ${target}`);
  });
  assert.deepEqual(brokenLinks, []);
});

for (const form of ["hosted site", "offline file"]) {
  test(`the ${form} opens the manual from a tool and from the search`, async () => {
    const page = await newPage({ width: 390 });
    await page.goto(`${form === "hosted site" ? await siteUrl() : pathToFileURL(join(dist, "panelsheet.html"))}#/M215HGE-L31/power`);
    await loaded(page);
    await page.getByRole("link", { name: "How to use it" }).click();
    await waitForTitle(page, "Power");
    assert.equal(await page.title(), "Power · Manual · panelsheet");
    await page.keyboard.press("/");
    await page.getByRole("combobox", { name: "Search all panels" }).fill("embedding branding");
    await page.getByRole("option", { name: /^Branding.*Manual: Embedding/ }).click();
    await waitUntilAtTop(page, "branding");
    await assertSound(page);
    await page.reload();
    await waitUntilAtTop(page, "branding");
    await page.goBack();
    await waitForTitle(page, "Power");
  });
}

test("an unknown page is named above the contents", async () => {
  const page = await openPage("#/manual/<b>nothing");
  assert.equal(await page.getByRole("alert").textContent(), "The manual has no page “<b>nothing”.");
  await waitForTitle(page, "Manual");
});
