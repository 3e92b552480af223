// The smallest workbooks that can be read, for shapes that no spreadsheet program writes.
import { deflateRawSync } from "node:zlib";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => [...Array(8)].reduce((crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0), byte));

function crc32(bytes) {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** `statedSize` replaces each file's true size in the headers. */
export function zip(files, { statedSize } = {}) {
  const [entries, directory] = [[], []];
  for (const [name, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    const packed = deflateRawSync(bytes, { level: 1 });
    const shared = Buffer.concat([u16(20, 0, 8, 0, 33), u32(crc32(bytes), packed.length, statedSize ?? bytes.length), u16(name.length, 0)]);
    directory.push(u32(0x02014b50), u16(20), shared, u16(0, 0, 0), u32(0, Buffer.concat(entries).length), Buffer.from(name));
    entries.push(u32(0x04034b50), shared, Buffer.from(name), packed);
  }
  const [body, listing, count] = [Buffer.concat(entries), Buffer.concat(directory), Object.keys(files).length];
  return Buffer.concat([body, listing, u32(0x06054b50), u16(0, 0, count, count), u32(listing.length, body.length), u16(0)]);
}

/** One sheet, from texts by their cell's name. */
export function xlsx(cells) {
  const rows = Object.entries(cells).map(([name, text]) => `<row><c r="${name}" t="inlineStr"><is><t>${text}</t></is></c></row>`);
  return packSheetData(rows.join(""));
}

/** An xlsx file with one sheet in which every cell holds the number 1. */
export function createNumberWorkbook(rowCount, columnCount) {
  return packSheetData(`<row>${"<c><v>1</v></c>".repeat(columnCount)}</row>`.repeat(rowCount));
}

function packSheetData(sheetData) {
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const relation = (kind, target) => `<Relationships><Relationship Id="rId1" Type="${relations}/${kind}" Target="${target}"/></Relationships>`;
  return zip({
    "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets><sheet name="List" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${sheetData}</sheetData></worksheet>`,
  });
}

/** One text, repeated over a block of cells. */
export function ods(text, { rows, columns }) {
  const cell = `<table:table-cell table:number-columns-repeated="${columns}" office:value-type="string"><text:p>${text}</text:p></table:table-cell>`;
  const table = `<table:table table:name="List"><table:table-row table:number-rows-repeated="${rows}">${cell}</table:table-row></table:table>`;
  return zip({
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": "<manifest:manifest/>",
    "content.xml": `<office:document-content>${table}</office:document-content>`,
  });
}
