import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { api } from "../support/index.js";
import { createNumberWorkbook, ods, xlsx, zip } from "../support/workbooks.js";

const { decodeLabel, readShipment, scanLabels } = await api();
const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url));
const codes = ({ rows }) => rows.map(({ code }) => code);
const serial = (number) => `CMN6K5B16CTN2NH453K${String(number).padStart(4, "0")}`;

function check({ file, call, ...expected }) {
  const bytes = read(`cases/label-inputs/${file}`);
  if (call === "scanLabels") return assert.deepEqual(scanLabels(bytes), expected.texts);
  if (call === "readShipment") {
    const shipment = readShipment(bytes);
    const alarms = shipment.findings.filter(({ severity }) => severity !== "note").map(({ code }) => code);
    return assert.deepEqual([codes(shipment), alarms], [expected.codes, expected.finding ? [expected.finding] : []]);
  }
  let label;
  try {
    label = decodeLabel(bytes.toString());
  } catch (refusal) {
    return assert.ok(expected.says && refusal.message.includes(expected.says), refusal.message);
  }
  if (expected.says) assert.ok(label.findings.some(({ message }) => message.includes(expected.says)));
  const errors = label.findings.filter(({ severity }) => severity === "error").map(({ code }) => code);
  for (const key of ["kind", "model", "code", "errors"].filter((key) => key in expected)) {
    assert.deepEqual({ ...label, errors }[key], expected[key], key);
  }
}

for (const expected of JSON.parse(read("cases/label-inputs/expected.json"))) {
  test(`${expected.file}: ${expected.about}`, () => check(expected));
}

// See the README beside the files for what they hold.
for (const ending of ["xlsx", "xls", "ods"]) {
  test(`every sheet of an ${ending} workbook is read`, () => {
    const shipment = readShipment(read(`fixtures/shipments/delivery.${ending}`));
    assert.deepEqual(codes(shipment), [...[381, 382, 383, 384, 385].map(serial), "71C1A0246J30127", "710102461130127"]);
    assert.equal(shipment.rows[5].place, "sheet “Spares” row 2");
    assert.deepEqual(shipment.rows.map(({ findings }) => findings.some(({ code }) => code === "model-mismatch")), [false, false, false, true, true, false, false]);
    assert.equal(shipment.outcome, "fail");
    assert.match(shipment.findings.find(({ code }) => code === "sheet").message, /Cover/);
  });
}

test("a list is taken as a string too, and a cell in a far corner costs nothing", () => {
  assert.deepEqual(codes(readShipment(`S/N: ${serial(1)}~0002`)), [serial(1), serial(2)]);
  assert.deepEqual(codes(readShipment(xlsx({ A1: serial(1), XFD1048576: serial(2) }))), [serial(1), serial(2)]);
});

test("a workbook is read even if its two zip headers give different times", () => {
  const file = xlsx({ A1: serial(1) });
  // The first part's own header has its time at byte 10.
  file[10] ^= 1;
  assert.deepEqual(codes(readShipment(file)), [serial(1)]);
});

test("a workbook that cannot be used is refused with its cause, and the next call works", () => {
  const huge = { "xl/workbook.xml": Buffer.alloc(129 << 20, " ") };
  const refused = [
    [zip(huge), /128 MB/],
    [zip(huge, { statedSize: 100 }), /128 MB|cannot be read/],
    [ods(serial(1), { rows: 1_000_000, columns: 1000 }), /5 million cells/],
    [createNumberWorkbook(5001, 1000), /5 million cells/],
    [zip({ "photo.txt": "x" }), /not an xlsx or ods/],
    [xlsx({ A1: "Price", B1: "12" }), /No label code/],
    [read("fixtures/shipments/delivery.xlsx").subarray(0, 2000), /cannot be read/],
    [read("fixtures/shipments/delivery.xls").subarray(0, 2000), /cannot be read/],
    [7, /must be a string or a Uint8Array/],
  ];
  for (const [file, cause] of refused) assert.throws(() => readShipment(file), cause);
  assert.equal(readShipment(ods(serial(1), { rows: 2, columns: 3 })).rows.length, 6);
});

for (const expected of JSON.parse(read("cases/shipment-lists/expected.json"))) {
  test(`shipment-lists/${expected.file}: ${expected.about}`, () => {
    const shipment = readShipment(read(`cases/shipment-lists/${expected.file}`));
    const findingCodes = shipment.findings.map(({ code }) => code);
    const badRows = shipment.rows.filter(({ findings }) => findings.some(({ severity }) => severity === "error"));
    if (expected.codes) assert.deepEqual(codes(shipment), expected.codes);
    if ("badRows" in expected) assert.equal(badRows.length, expected.badRows);
    if (expected.finding) assert.ok(findingCodes.includes(expected.finding), findingCodes.join());
    for (const code of [expected.noFinding ?? []].flat()) assert.ok(!findingCodes.includes(code), code);
    assert.ok(!shipment.findings.some(({ code, severity }) => code === "quantity" && severity !== "note"));
  });
}

test("hidden rows are counted and named", () => {
  const { rows, outcome, findings } = readShipment(read("fixtures/shipments/hidden-rows.xlsx"));
  assert.deepEqual([rows.length, outcome], [4, "inconclusive"]);
  assert.match(findings.find(({ code }) => code === "hidden-rows").message, /row 3;.* row 4\./);
});

test("a GBK or Big5 list gives what its UTF-8 copy gives", () => {
  // The bytes of 起始, 结束 (結束), 数量 (數量), 至 and a full-width C, from Python's codecs.
  const encodings = [
    ["起始,结束,数量", "c6f0cabc2cbde1caf82ccafdc1bf", "d6c1", "a3c3"],
    ["起始,結束,數量", "b05fa96c2cb5b2a7f42cbcc6b671", "a6dc", "a2d1"],
  ];
  for (const [titles, ...hexParts] of encodings) {
    const build = (header, sign, letter) => [header, `\n${serial(1)},${serial(3)},3\n${serial(4)}`, sign, "0005,,2\n", letter, `${serial(6).slice(1)},,1\n`];
    const encoded = Buffer.concat(build(...hexParts.map((hex) => Buffer.from(hex, "hex"))).map((part) => Buffer.from(part)));
    const expected = readShipment(build(titles, "至", "Ｃ").join(""));
    assert.deepEqual(codes(expected), [1, 2, 3, 4, 5, 6].map(serial));
    assert.deepEqual(readShipment(encoded), expected, titles);
  }
});

test("an xls file with a truncated shared string is refused as damaged", () => {
  const file = read("fixtures/shipments/delivery.xls");
  // The last shared string gives its last 3 bytes to a rich string's header, which then lacks its run count.
  const offset = file.indexOf("71C1A0246J30127");
  file.writeUInt16LE(12, offset - 3);
  file.set([0, 0, 0x08], offset + 12);
  assert.throws(() => readShipment(file), /This workbook cannot be read/);
});

test("both rows of a duplicate name each other, and keep their other findings", () => {
  const { rows } = readShipment(`Model,Serial\nM215HGE-L31,${serial(1)}\nM236HJK-L5B,${serial(2)}\nM236HJK-L5B,${serial(1)}`);
  assert.deepEqual(rows.map(({ findings }) => findings.map(({ code }) => code)), [["duplicate", "model-mismatch"], [], ["duplicate"]]);
  assert.deepEqual([rows[0].findings[0].message, rows[2].findings[0].message], ["Row 3 has the same code.", "Row 1 has the same code."]);
});
