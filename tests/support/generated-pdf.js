import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./index.js";

/** An invented datasheet, with a tab between cells. */
export const DATASHEET_TEXT = readFileSync(join(root, "tests/cases/datasheets/copied-text.txt"), "utf8");

/** Returns a PDF of one page, with a column for each tab. It has no cross-reference table, so the reader rebuilds one. */
export function generatePdf(source) {
  const drawLine = (line, row) => line.split("\t").map((cell, column) => `BT /F 8 Tf ${20 + 90 * column} ${820 - 14 * row} Td (${cell}) Tj ET`);
  const content = source.split("\n").flatMap(drawLine).join("\n");
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> >>",
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
  ];
  return Buffer.from(`%PDF-1.4\n${objects.map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`).join("")}trailer\n<< /Root 1 0 R >>\n%%EOF\n`);
}
