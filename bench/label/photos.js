// Counts the public test pictures that we read, beside zxing-cpp. docs/evidence.md says where to get them.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { publicPictures } from "../../tests/support/barcodes.js";
import { api, corpus, root } from "../../tests/support/index.js";

const folders = process.env.PANELSHEET_BARCODES?.split(delimiter) ?? (corpus ? [join(corpus, "barcodes")] : []);
const pictures = folders.flatMap((folder) => publicPictures(folder));

/**
 * Prints and returns how many pictures gave their text.
 * @param {string} reader
 * @param {string[][]} results The texts that were read in each picture.
 */
function report(reader, results) {
  const right = pictures.filter(({ text }, index) => results[index].includes(text)).length;
  const withCode = pictures.filter(({ text }) => text !== null).length;
  const falseCodes = pictures.filter(({ text }, index) => text === null && results[index].length > 0).length;
  console.log(`${reader.padEnd(18)} read ${right} of ${withCode}, and found a code in ${falseCodes} of ${pictures.length - withCode} pictures that have none`);
  for (const [index, { path, text }] of pictures.entries()) {
    // This may be a wrong reading, or a second symbol in the picture.
    const other = results[index].find((read) => read !== text);
    if (other !== undefined) console.log(`  ${path} gave ${JSON.stringify(other.slice(0, 40))}, which is not its listed text`);
  }
  return right;
}

if (pictures.length === 0) {
  console.log("Public barcode pictures: skipped, since neither PANELSHEET_BARCODES nor PANELSHEET_CORPUS is set.");
} else {
  const { scanLabels } = await api();
  const ours = report("panelsheet", pictures.map(({ path }) => scanLabels(readFileSync(path))));
  const input = JSON.stringify(pictures.map(({ path }) => path));
  const run = spawnSync(process.env.PYTHON ?? "python3", [join(root, "bench/label/zxing_cpp.py")], { input, encoding: "utf8" });
  if (run.status === 0) {
    const { version, texts } = JSON.parse(run.stdout);
    console.log(`We read ${((100 * ours) / report(`zxing-cpp ${version}`, texts)).toFixed(1)} % as many. The target is 98 %.`);
  } else {
    console.log(`zxing-cpp: skipped. Install it with pip install zxing-cpp pillow. (${run.error?.message ?? run.stderr.trim().split("\n").at(-1)})`);
  }
}
