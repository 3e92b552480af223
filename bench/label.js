// Times a 12-megapixel photo and a long list in Chromium, from choosing the file to seeing the result.
// Then it times the API beside its baselines, and counts the public test pictures that are read.
import { CUSTOMER, photo, shipmentCsv, SYMBOLOGIES } from "../tests/support/barcodes.js";
import { closeAll, openPage } from "../tests/support/index.js";

const PHOTO = { width: 4000, height: 3000 };

/** Seconds until `text` shows, and the longest that the page went without running a timer. */
async function time(page, act, text) {
  await page.evaluate(() => {
    clearInterval(window.ticker);
    let last = performance.now();
    window.stall = 0;
    window.ticker = setInterval(() => {
      window.stall = Math.max(window.stall, performance.now() - last);
      last = performance.now();
    }, 10);
    const start = () => Object.assign(window, { started: (last = performance.now()), stall: 0 });
    for (const type of ["change", "click"]) document.addEventListener(type, start, { capture: true });
  });
  await act();
  const shown = (text) => document.querySelector(".label-tool").textContent.includes(text) && !document.querySelector(".status progress") && [performance.now() - window.started, window.stall];
  const [ms, stall] = await (await page.waitForFunction(shown, text)).jsonValue();
  return { seconds: ms / 1000, stall };
}

async function open(name, mimeType, buffer, text) {
  const page = await openPage("#/label");
  const figures = await time(page, () => page.getByLabel("Open photos or a list").setInputFiles({ name, mimeType, buffer }), text);
  return { page, ...figures };
}

function report(what, { seconds, stall }, base) {
  const ratio = base ? `${(seconds / base.seconds).toFixed(1)} × the first` : "";
  console.log(`${what.padEnd(34)} ${seconds.toFixed(2)} s, longest stall ${stall.toFixed(0).padStart(4)} ms  ${ratio}`);
}

const blank = await open("blank.jpg", "image/jpeg", photo([], PHOTO), "No barcode");
report("12 MP, no code", blank);
await blank.page.close();
for (const symbology of SYMBOLOGIES) {
  const file = photo([{ symbology, text: CUSTOMER, module: 3, blur: 1.2, angle: 4, x: 900, y: -700 }], PHOTO);
  const run = await open("label.jpg", "image/jpeg", file, CUSTOMER);
  report(`12 MP, small blurred ${symbology}`, run, blank);
  await run.page.close();
}

let first;
for (const rows of [10_000, 100_000, 1_000_000]) {
  const count = `${rows.toLocaleString("en")} rows`;
  const run = await open("list.csv", "text/csv", shipmentCsv(rows), `${count}: 0 bad`);
  report(`${count}, open`, run, first);
  first ??= run;
  report(`${count}, sort`, await time(run.page, () => run.page.getByRole("button", { name: "Model" }).click(), "Model ↑"));
  await run.page.close();
}
await closeAll();
await import("./label/ratios.js");
await import("./label/photos.js");
