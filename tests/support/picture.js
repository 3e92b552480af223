import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { PNG } from "pngjs";

/** A PNG of one colour, C83A65, with the shape of a 1080p panel. */
export function plainPicture() {
  const png = new PNG({ width: 1920, height: 1080 });
  png.data.fill(Buffer.from("c83a65ff", "hex"));
  return PNG.sync.write(png);
}

/** That the zip is M215HGE-L31's frame of `plainPicture`, by the vesa-24 words of C83A65. */
export function assertPlainFrame(zip) {
  const files = unzipSync(zip);
  const words = { 0: "0001000", 1: "0111101", 2: "1001001", 3: "0010011", C: "1100011" };
  for (const link of "OE") {
    for (const [lane, word] of Object.entries(words)) {
      const bytes = files[`${link}${lane}.bin`];
      assert.equal(bytes.length, 1_082_813);
      const bits = Array.from(bytes.subarray(0, 840), (byte) => byte.toString(2).padStart(8, "0")).join("");
      assert.equal(bits, word.repeat(960), `${link}${lane}`);
    }
  }
}
