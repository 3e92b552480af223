// Barcodes drawn by zint and made into photos by ImageMagick, and lists of made-up codes.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./index.js";

export const SYMBOLOGIES = ["CODE128", "CODE39", "DATAMATRIX", "QRCODE"];
export const CUSTOMER = "CML5E31A6CTN3NP246J0127";
export const FACTORY = "71C1A0246J30127";

const folder = scratch();
let files = 0;

function zint(symbology, text, options) {
  const path = join(folder, `${files++}.png`);
  execFileSync("zint", ["-b", symbology, "-d", text, "-o", path, ...options]);
  return path;
}

/** Mid-grey with a sensor's noise: a standard deviation of about 4 levels in 255. */
function grainTile() {
  const path = join(folder, "grain.png");
  if (!existsSync(path)) execFileSync("convert", [..."-seed 5 -size 256x256 xc:gray50 -attenuate 0.2 +noise Gaussian -channel R -separate".split(" "), path]);
  return path;
}

/** A PNG just as zint draws it. */
export function barcode(symbology, text, ...options) {
  return readFileSync(zint(symbology, text, options));
}

/**
 * A JPEG of labels on an unevenly lit, grainy surface. A label's `module` is its narrowest bar in
 * pixels, `x` and `y` are its offset from the middle, and `blur` is a Gaussian's sigma in pixels.
 */
export function photo(labels, { width = 1000, height = 750 } = {}) {
  const placed = labels.flatMap(({ symbology, text, module = 3, angle = 0, shear = 0, blur = 0.8, x = 0, y = 0 }) => {
    const offset = [x, y].map((value) => (value < 0 ? `${value}` : `+${value}`)).join("");
    const drawn = zint(symbology, text, ["--scale=3", "--quietzones", ...(symbology.startsWith("CODE") ? ["--height=28"] : [])]);
    const stuck = `-colorspace Gray -bordercolor white -border 24 -resize ${(100 * module) / 6}% -background gray60`;
    const turned = `-shear 0x${shear} -rotate ${angle} +repage -blur 0x${blur}`;
    return ["(", drawn, ...`${stuck} ${turned} ) -gravity center -geometry ${offset} -compose over -composite`.split(" ")];
  });
  const size = `${width}x${height}`;
  const surface = `-seed 5 -size 64x48 plasma:gray30-gray70 -colorspace Gray -scale ${size}!`;
  const light = `( -size 64x48 gradient:white-gray60 -rotate 90 -scale ${size}! ) -geometry +0+0 -compose multiply -composite +level 15%,90%`;
  const grain = `-compose over ( -size ${size} tile:${grainTile()} ) -compose mathematics -define compose:args=0,1,1,-0.5 -composite`;
  const saved = "-type TrueColor -quality 85 jpeg:-";
  return execFileSync("convert", [...surface.split(" "), ...placed, ...`${light} ${grain} ${saved}`.split(" ")], { maxBuffer: 1 << 26 });
}

/** A blurred, grey JPEG with four pixels for each module, after ImageMagick's `steps` at twice that size. */
export function distorted(symbology, text, steps, ...options) {
  const shape = symbology.startsWith("CODE") ? ["--height=30"] : options.length ? options : ["--square"];
  const drawn = zint(symbology, text, ["--scale=4", "--quietzones", "--notext", ...(symbology === "QRCODE" ? [] : shape)]);
  const before = "-colorspace Gray -bordercolor white -border 40 -background white -virtual-pixel white";
  const after = "+repage -resize 50% -blur 0x0.7 +level 14%,72% -quality 85 jpeg:-";
  return execFileSync("convert", [drawn, ...before.split(" "), ...steps, ...after.split(" ")], { maxBuffer: 1 << 26 });
}

/** Returns the text that a file beside the picture lists. `a-1!.png` may use `a-1.txt`, or share `a.txt`. */
function readListedText(picturePath) {
  const stem = picturePath.replace(/(!\w*)?\.\w+$/, "");
  for (const base of [stem, stem.replace(/-\w+$/, "")]) {
    if (existsSync(`${base}.txt`)) return readFileSync(`${base}.txt`, "utf8");
    if (existsSync(`${base}.bin`)) return readFileSync(`${base}.bin`, "latin1");
    const text = existsSync(`${base}.toml`) && readFileSync(`${base}.toml`, "utf8").match(/^TextPlain = "([^"\\]+)"$/m)?.[1];
    if (text) return text;
  }
}

/**
 * The pictures in a folder laid out as ZXing's test sets are, each with the text that it holds.
 * That is null in the sets that hold no code. Sets of other symbologies are left out.
 */
export function publicPictures(folder) {
  const sets = readdirSync(folder).filter((set) => /^(code128|code39|datamatrix|qrcode|inverted|falsepositives|none)/.test(set));
  return sets.flatMap((set) => readdirSync(join(folder, set)).filter((name) => /\.(png|jpg|webp|gif)$/.test(name)).flatMap((name) => {
    const path = join(folder, set, name);
    if (/^(falsepositives|none)/.test(set)) return [{ path, text: null }];
    const text = readListedText(path);
    return text === undefined ? [] : [{ path, text }];
  }));
}

/** A CSV of `count` different, valid customer codes. */
export function shipmentCsv(count) {
  const models = ["K0E23", "L5E31", "N6K5B", "S0J30"];
  const rows = Array.from({ length: count }, (_, row) => {
    const lot = Math.floor(row / 10_000);
    const date = `5${"123456789ABC"[lot % 12]}${1 + (Math.floor(lot / 12) % 9)}`;
    return `${row + 1},CM${models[row % 4]}A${"6CQ"[row % 3]}CTN3NP2${date}${String(row % 10_000).padStart(4, "0")}\r\n`;
  });
  return Buffer.from(`Item,Serial\r\n${rows.join("")}`);
}
