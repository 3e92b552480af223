// What holds on every screen, and when things go wrong.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertSound, closeAll, downloadFrom, loaded, newPage, openPage, siteUrl } from "../support/index.js";
import { assertPlainFrame, plainPicture } from "../support/picture.js";

after(closeAll);

const ROUTES = [
  "#/",
  "#/M236HJK-L5B",
  "#/M215HGE-L31/timing",
  "#/M215HGE-L31/lvds",
  "#/M236HJK-L5B/power",
  "#/M236HJK-L5B/bringup",
  "#/M236HJK-L5B/touch",
  "#/M215HGE-L31/touch",
  "#/label?code=CML5E31A6CTN3NP246J0127",
  "#/compare?panels=M215HGE-L31,M280HKJ-L30",
  "#/nowhere",
];
const idle = (page) => page.waitForFunction(() => !document.querySelector(".status progress"));

for (const [width, dark] of [[360, true], [768, false], [1440, true], [1440, false]]) {
  test(`every route is sound at ${width} px, ${dark ? "dark" : "light"}`, async () => {
    const titles = new Set();
    for (const route of ROUTES) {
      const page = await openPage(route, { width, dark });
      await idle(page);
      assert.equal(await page.locator("h1").count(), 1, route);
      titles.add(await page.title());
      await assertSound(page);
      await page.close();
    }
    assert.equal(titles.size, ROUTES.length);
  });
}

test("Tab crosses every route, and each stop shows that it has the focus", async () => {
  const describeFocus = () => {
    const focused = document.activeElement;
    // A file input is hidden, and its button stands for it.
    const shown = focused.matches("input[type=file]") ? focused.nextElementSibling : focused;
    const { outlineStyle } = getComputedStyle(shown);
    const marked = outlineStyle !== "none" && shown.checkVisibility();
    return { marked, last: focused.matches("footer a:last-child"), html: focused.outerHTML.slice(0, 120) };
  };
  for (const route of ROUTES) {
    const page = await openPage(route);
    await idle(page);
    await page.getByRole("button", { name: "Skip to content" }).focus();
    for (let stops = 0, stop; !stop?.last; stops++) {
      assert.ok(stops < 1000, `${route} traps the focus near ${stop?.html}`);
      await page.keyboard.press("Tab");
      stop = await page.evaluate(describeFocus);
      assert.ok(stop.marked, `${route}: ${stop.html}`);
    }
    await page.close();
  }
});

test("a wrong panel offers the right ones, and stays text", async () => {
  const page = await openPage("#/<b>M215</b>/timing");
  assert.match(await page.locator("#main p").textContent(), /<b>M215<\/b>/);
  await page.getByRole("link", { name: "M215HGE-L31 Timing" }).click();
  await page.getByRole("heading", { level: 1, name: "Timing calculator" }).waitFor();
});

test("the theme switch outlasts a reload", async () => {
  const page = await openPage("#/");
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.reload();
  await page.locator("html[data-theme=dark]").waitFor();
});

test("a browser without WebAssembly or SIMD is told so", async () => {
  for (const cripple of [() => delete window.WebAssembly, () => (WebAssembly.validate = () => false)]) {
    const page = await newPage();
    await page.addInitScript(cripple);
    await page.goto(await siteUrl());
    assert.match(await page.getByRole("alert").textContent(), /WebAssembly with SIMD.*Firefox/);
  }
});

for (const module of ["lvds-page", "lvds-worker"]) {
  test(`a failed download of the ${module} is explained, and can be tried again`, async () => {
    const page = await newPage();
    await page.route(`**/${module}-*.wasm`, (route) => route.abort());
    await page.goto(`${await siteUrl()}#/M215HGE-L31/lvds`);
    await page.getByRole("alert").filter({ hasText: "could not be downloaded" }).waitFor();
    await page.unrouteAll();
    await page.getByRole("button", { name: "Try again" }).click();
    await loaded(page);
    const { name } = await downloadFrom(page, page.getByRole("button", { name: "Download bitstreams" }));
    assert.match(name, /\.zip$/);
  });
}

test("when the worker dies, it restarts and the picture is still there", async () => {
  const page = await openPage("#/M215HGE-L31/lvds");
  await idle(page);
  await page.locator("input[type=file]").first().setInputFiles({ name: "plum.png", mimeType: "image/png", buffer: plainPicture() });
  await page.getByText("plum.png").first().waitFor();
  await idle(page);
  const [worker] = page.workers();
  const ended = new Promise((resolve) => worker.on("close", resolve));
  await worker.evaluate(() => void setTimeout(() => { throw new Error("made to die"); }, 100));
  await ended;
  assertPlainFrame((await downloadFrom(page, page.getByRole("button", { name: "Download bitstreams" }))).bytes);
});

const SETTINGS = {
  "#/": "sort filter size",
  "#/M215HGE-L31": "at filter units",
  "#/M215HGE-L31/timing": "clock htotal vtotal porches rate pixelclock maxclock step format",
  "#/M215HGE-L31/lvds": "pattern fit mapping mirror clock htotal vtotal view x y firstline lines",
  "#/M215HGE-L31/power": "t1 t7",
  "#/M236HJK-L5B/touch": "xmin xmax ymin ymax swap samplerate view",
  "#/label": "code",
  "#/compare": "panels only",
  "#/embed/specs": "panel",
};

test("no setting in a link can break a page", async () => {
  const page = await openPage("#/");
  const visit = (hash) =>
    new Promise((resolve) => {
      addEventListener("hashchange", () => setTimeout(resolve, 30), { once: true });
      location.hash = hash;
    });
  for (const [route, keys] of Object.entries(SETTINGS)) {
    for (const key of keys.split(" ")) {
      for (const value of ["", "NaN", "-1", "0", "1000000000", "1e308", "<img src=x>顯%E0%A4"]) {
        await page.evaluate(visit, `${route}?${key}=${value}`);
        await loaded(page);
        await idle(page);
        assert.deepEqual(page.problems, [], `${route} with ${key}=${value}`);
        assert.equal(await page.locator("#main img[src=x]").count(), 0);
      }
    }
  }
});
