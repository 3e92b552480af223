// `panelsheet site`, with nothing but Node on the path.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { closeAll, dist, host, lacks, listCurrentFiles, newPage, policy, root, scratch } from "../support/index.js";
import { panelsheet, shortPanel } from "./support/package.js";

const [panels, out] = [scratch(), join(scratch(), "public")];
const site = (...args) => panelsheet(["site", ...args], { env: { PATH: "" } });
const read = (path) => readFileSync(join(out, path), "utf8");
const TITLE = "Acme <b> & $& Co";

before(() => {
  cpSync(join(root, "panels/family"), join(panels, "family"), { recursive: true });
  cpSync(join(root, "panels/M215HGE-L31.toml"), join(panels, "M215HGE-L31.toml"));
  writeFileSync(join(panels, "ACME-101.toml"), shortPanel("ACME-101"));
  // As Windows PowerShell saves a file.
  writeFileSync(join(panels, "ACME-102.toml"), `\ufeff${shortPanel("ACME-102").replaceAll("\n", "\r\n")}`, "utf16le");
  const { status, stderr } = site(panels, "-o", out, "--title", TITLE, "--url", "https://example.com/panels");
  assert.equal(status, 0, stderr);
});
after(closeAll);

test("it holds every kind of file that dist/ holds, for its own panels", async () => {
  const kinds = (folder) => {
    const paths = listCurrentFiles(folder).filter((path) => !/^(M\d|ACME)|panel-\d|sitemap/.test(path));
    return paths.map((path) => path.replace(/-[0-9a-f]{12}/g, "")).sort();
  };
  // Linux's panels are included only with --linux-panels.
  assert.deepEqual(kinds(out), kinds(dist).filter((path) => !path.endsWith("/linux.bin")));
  assert.match(read("sitemap.xml"), /https:\/\/example\.com\/panels\/ACME-102\/timing\//);
  assert.match(read("ACME-101/index.html"), /1440/);
  assert.ok(!read("index.html").includes("<b> &"));
  const { init, checkTiming } = await import(pathToFileURL(join(out, "api/index.js")));
  await init();
  const timing = { clockMhz: 71.1, hTotal: 1440, vTotal: 823 };
  assert.equal(checkTiming("ACME-102", timing).ok, true);
  assert.throws(() => checkTiming("M280HKJ-L30", timing), /M280HKJ-L30/);
});

test("its pages, its offline file and its widgets show its panels", { skip: lacks("chromium") }, async () => {
  const url = await host(out, { base: "/panels/", headers: { "Content-Security-Policy": policy, "Access-Control-Allow-Origin": "*" } });
  const other = scratch();
  writeFileSync(join(other, "index.html"), `<link rel="icon" href="data:,"><script type="module" src="${url}embed.js"></script><panelsheet-timing panel="ACME-101"></panelsheet-timing>`);
  const page = await newPage();
  for (const address of [await host(other), `${url}ACME-101/timing/`, `${pathToFileURL(join(out, "panelsheet.html"))}#/ACME-101/timing`]) {
    await page.goto(address);
    // 71.1 MHz over 1440 × 823 clocks.
    await page.getByText("59.99").first().waitFor();
  }
  assert.ok((await page.title()).includes(TITLE));
  assert.deepEqual(page.problems, []);
});

test("it names every faulty file with its line, and writes nothing", () => {
  const faulty = scratch();
  writeFileSync(join(faulty, "A-1.toml"), shortPanel("A-1").replace("links = 1", "links = 3"));
  writeFileSync(join(faulty, "B-2.toml"), shortPanel("B-2"));
  writeFileSync(join(faulty, "C-3.toml"), shortPanel("C-3").replace("width = 1280", "width = = 1280"));
  const { status, stderr } = site(faulty, "-o", join(faulty, "new/site"));
  assert.equal(status, 2);
  assert.match(stderr, /A-1\.toml\D+9\b[^]*C-3\.toml\D+5\b/);
  assert.doesNotMatch(stderr, /B-2/);
  assert.ok(!existsSync(join(faulty, "new")));
});

test("it leaves alone a folder that it did not make", () => {
  const folder = scratch();
  writeFileSync(join(folder, "index.html"), "mine");
  const { status, stderr } = site(panels, "-o", folder);
  assert.deepEqual([status, readdirSync(folder)], [2, ["index.html"]]);
  assert.match(stderr, /did not make it/);
});

test("building again removes what is gone, and keeps the user's own files", () => {
  writeFileSync(join(out, "CNAME"), "example.com");
  for (const model of ["ACME-102", "M215HGE-L31"]) rmSync(join(panels, `${model}.toml`));
  assert.equal(site(panels, "-o", out).status, 0);
  assert.deepEqual(["ACME-101", "ACME-102", "sitemap.xml", "CNAME"].map((path) => existsSync(join(out, path))), [true, false, false, true]);
  // A tab that is still open loads the previous build's panel data.
  assert.equal(readdirSync(join(out, "assets")).filter((name) => name.startsWith("data-")).length, 2);
});

test("it does not overwrite the user's sitemap", () => {
  writeFileSync(join(out, "sitemap.xml"), "mine");
  const { status, stderr } = site(panels, "-o", out, "--url", "https://example.com/panels");
  assert.deepEqual([status, read("sitemap.xml")], [2, "mine"]);
  assert.match(stderr, /sitemap\.xml/);
});
