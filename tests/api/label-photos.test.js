import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { barcode, CUSTOMER, distorted, FACTORY, photo, publicPictures, SYMBOLOGIES } from "../support/barcodes.js";
import { api, corpus, lacks, noCorpus } from "../support/index.js";

const { scanLabels } = await api();
const skip = lacks("zint", "convert");
const serial = (number) => CUSTOMER.slice(0, -1) + number;

for (const symbology of SYMBOLOGIES) {
  test(`${symbology} is read as zint draws it: tiny, turned or on a clear background`, { skip }, () => {
    for (const option of ["--scale=1", "--scale=0.5", "--scale=4", "--rotate=90", "--rotate=180", "--nobackground"]) {
      assert.deepEqual(scanLabels(barcode(symbology, FACTORY, option)), [FACTORY], option);
    }
  });

  test(`${symbology} is read in a blurred photo, at an angle`, { skip }, () => {
    for (const pose of [{ angle: 6 }, { angle: -93 }, { angle: 20 }, { shear: 8 }]) {
      const file = photo([{ symbology, text: FACTORY, module: 2.5, blur: 1, ...pose }], { width: 760, height: 760 });
      assert.deepEqual(scanLabels(file), [FACTORY], JSON.stringify(pose));
    }
  });
}

test("several symbols in one photo come back from top to bottom", { skip }, () => {
  const places = [
    ["CODE128", 0, -380], ["CODE128", 0, -270], ["CODE39", 0, -140],
    ["DATAMATRIX", -300, 30], ["DATAMATRIX", -170, 80], ["QRCODE", 50, 200], ["QRCODE", 260, 300],
  ];
  const labels = places.map(([symbology, x, y], index) => ({ symbology, x, y, text: serial(index), module: 2.5, angle: 2 }));
  assert.deepEqual(scanLabels(photo(labels, { width: 1100, height: 950 })), labels.map(({ text }) => text));
});

test("a small, blurred code is found in a 12-megapixel photo", { skip }, () => {
  const labels = SYMBOLOGIES.map((symbology, index) => (
    { symbology, text: serial(index), module: 3, blur: 1.2, angle: [4, 87, -5, 12][index], x: 1300 - 900 * index, y: 700 * index - 1200 }
  ));
  assert.deepEqual(scanLabels(photo(labels, { width: 4000, height: 3000 })), labels.map(({ text }) => text));
});

test("a code that fills the photo is read", { skip }, () => {
  for (const [symbology, module] of [["CODE128", 9], ["DATAMATRIX", 30], ["QRCODE", 24]]) {
    assert.deepEqual(scanLabels(photo([{ symbology, text: FACTORY, module, blur: 3, angle: 3 }], { width: 2000, height: 900 })), [FACTORY]);
  }
});

test("a picture with no readable code gives none, never a wrong one", { skip }, () => {
  const drawn = (recipe) => execFileSync("convert", [...recipe.split(" "), "png:-"]);
  for (const recipe of ["-size 1x1 xc:black", "-size 900x2 pattern:vertical2", "-size 300x300 pattern:checkerboard", "-seed 1 -size 100x100 xc: +noise Random -scale 300%", "-seed 2 -size 300x1 xc: +noise Random -scale 600x200!"]) {
    assert.deepEqual(scanLabels(drawn(recipe)), [], recipe);
  }
  assert.deepEqual(scanLabels(photo([{ symbology: "CODE39", text: FACTORY, module: 2, blur: 2.5 }], { width: 700, height: 200 })), []);
});

const FROM_THE_SIDE = ["-distort", "Perspective", "0,0,0,0 %w,0,%w,%[fx:h*0.2] %w,%h,%w,%[fx:h*0.8] 0,%h,0,%h"];
const HARD = [
  ["light on dark", SYMBOLOGIES, ["-rotate", "8", "-negate"]],
  ["seen from the side", SYMBOLOGIES, FROM_THE_SIDE],
  ["with spread ink", ["CODE128", "CODE39"], ["-morphology", "Erode", "Rectangle:5x1"]],
  ["with thin ink", ["CODE128", "CODE39"], ["-morphology", "Dilate", "Rectangle:5x1"]],
  ["tilted in a narrow crop", ["CODE128", "CODE39"], ["-shear", "20x0", "+repage", "-gravity", "center", "-crop", "100%x70+0+0"]],
  ["on a creased label", ["DATAMATRIX", "QRCODE"], ["-wave", "8x300"]],
  ["on a bent label", ["DATAMATRIX", "QRCODE"], ["-distort", "Arc", "25"]],
];
for (const [kind, symbologies, steps] of HARD) {
  test(`a symbol is read ${kind}`, { skip }, () => {
    for (const symbology of symbologies) assert.deepEqual(scanLabels(distorted(symbology, CUSTOMER, steps)), [CUSTOMER], symbology);
  });
}

test("long Data Matrix symbols are read, up to 8 by 144 modules", { skip }, () => {
  for (const size of [32, 35, 36, 38]) {
    for (const turn of ["0", "17", "90"]) {
      assert.deepEqual(scanLabels(distorted("DATAMATRIX", CUSTOMER, ["-rotate", turn], `--vers=${size}`)), [CUSTOMER], `${size} at ${turn}°`);
    }
  }
});

test("full-ASCII Code 39 is unescaped, and a plain symbol keeps its signs", { skip }, () => {
  assert.deepEqual(scanLabels(barcode("EXCODE39", "s/n: 12ab")), ["s/n: 12ab"]);
  for (const text of ["12/34", "A+1 $5", "100 %"]) assert.deepEqual(scanLabels(barcode("CODE39", text)), [text]);
});

test("every one of ZXing's test pictures is read, and nothing else in them", { skip: noCorpus }, () => {
  const pictures = publicPictures(join(corpus, "barcodes"));
  assert.ok(pictures.length > 50);
  // Two photos also show the next barcode of the carton. These texts are what zxing-cpp 3.2.1 reads there.
  const below = { "code39-3/02.png": ["001EC947D49B"], "code39-3/08.png": ["001EC9476B0A"] };
  for (const { path, text } of pictures) {
    const name = relative(join(corpus, "barcodes"), path);
    assert.deepEqual(scanLabels(readFileSync(path)), [text, ...(below[name] ?? [])], name);
  }
});

const createCodes = (count) => Array.from({ length: count }, (_, index) => CUSTOMER.slice(0, -4) + String(index).padStart(4, "0"));

/** Runs ImageMagick on one zint symbol for each text. */
function combineSymbols(symbology, texts, zintOptions, convertArguments) {
  const input = Buffer.concat(texts.map((text) => execFileSync("convert", ["-", "pgm:-"], { input: barcode(symbology, text, "--quietzones", "--notext", ...zintOptions) })));
  return execFileSync(convertArguments[0], ["pgm:-", ...convertArguments.slice(1)], { input, maxBuffer: 1 << 26 });
}

for (const [symbology, count, columnCount, gap, zintOptions] of [
  ["DATAMATRIX", 120, 12, 12, ["--scale=2"]],
  ["QRCODE", 120, 12, 0, ["--scale=2"]],
  ["CODE128", 120, 4, 24, ["--height=40"]],
  ["CODE128", 60, 1, 3, ["--height=15"]],
]) {
  test(`all of ${count} ${symbology} symbols in ${columnCount} columns are read`, { skip: skip || lacks("montage") }, () => {
    const texts = createCodes(count);
    const file = combineSymbols(symbology, texts, zintOptions, ["montage", "-tile", `${columnCount}x`, "-geometry", `+${gap}+${gap}`, "-depth", "8", "png:-"]);
    assert.deepEqual(scanLabels(file).sort(), texts);
  });
}

test("every page of a TIFF is read, and a file that cannot be read completely is refused", { skip }, () => {
  const texts = createCodes(3);
  const createFile = (options) => combineSymbols("QRCODE", texts, ["--scale=2"], ["convert", ...options.split(" ")]);
  for (const options of ["tiff:-", "tiff64:-", "-define tiff:endian=msb tiff:-", "-type palette tiff:-", "-monochrome -compress group4 tiff:-"]) {
    assert.deepEqual(scanLabels(createFile(options)), texts, options);
  }
  assert.throws(() => scanLabels(createFile("gif:-")), /animation/);
  assert.throws(() => scanLabels(createFile("-duplicate 98 tiff:-")), /more than 100 pages/);
  assert.throws(() => scanLabels(createFile("tiff:-").subarray(0, -400)), /damaged|truncated/);
});

test("a Data Matrix whose columns narrow towards one side is read, at any quarter turn", { skip }, () => {
  // The middle column of the 288-pixel drawing moves by 36 pixels, and its sides stay.
  const controlPoints = [0, 144, 288].flatMap((y) => [0, 144, 288].map((x) => `${x === 144 ? 180 : x},${y} ${x},${y}`));
  for (const angle of ["0", "90", "180", "270"]) {
    const file = distorted("DATAMATRIX", CUSTOMER, ["-distort", "Polynomial", `2 ${controlPoints.join(" ")}`, "-rotate", angle], "--vers=9");
    assert.deepEqual(scanLabels(file), [CUSTOMER], `${angle}°`);
  }
});

test("every JPEG encoding gives the same codes, in the order of its EXIF orientation", { skip }, () => {
  const labels = [-110, 110].map((y, index) => ({ symbology: "QRCODE", text: serial(index), y }));
  const file = photo(labels, { width: 333, height: 451 });
  const convertFile = (options) => execFileSync("convert", ["-", "-fill", "orange", "-colorize", "20", ...options.split(" "), "jpeg:-"], { input: file });
  const encodings = ["1x1", "2x1", "1x2", "2x2", "4x1"].flatMap((factor) => ["none", "plane"].map((interlace) => `-sampling-factor ${factor} -interlace ${interlace}`));
  for (const options of [...encodings, "-colorspace Gray", "-colorspace CMYK"]) {
    assert.deepEqual(scanLabels(convertFile(options)), [serial(0), serial(1)], options);
  }
  // An APP1 segment whose only tag is Orientation (0x0112). The value 3 is a half turn.
  const exif = Buffer.from("ffe10022" + "457869660000" + "4d4d002a00000008" + "0001" + "011200030000000100030000" + "00000000", "hex");
  const colourFile = convertFile("-sampling-factor 2x2");
  assert.deepEqual(scanLabels(Buffer.concat([colourFile.subarray(0, 2), exif, colourFile.subarray(2)])), [serial(1), serial(0)]);
  assert.throws(() => scanLabels(colourFile.subarray(0, -2000)), /truncated/);
});
