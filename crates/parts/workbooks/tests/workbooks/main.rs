//! Reading and rejecting workbooks.

use panelsheet_wire::Request;
use panelsheet_workbooks::{ReadWorkbook, WorkbookError, Worksheet};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const XLSX: &[u8] = include_bytes!("../../../../../tests/fixtures/shipments/delivery.xlsx");
const XLS: &[u8] = include_bytes!("../../../../../tests/fixtures/shipments/delivery.xls");
const ODS: &[u8] = include_bytes!("../../../../../tests/fixtures/shipments/delivery.ods");

fn create_zip(entry_name: &str, content: &str) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    zip.start_file(entry_name, options).unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

fn get_error(file: Vec<u8>) -> WorkbookError {
    ReadWorkbook(file).answer().unwrap_err()
}

#[test]
fn every_format_gives_the_same_cells() {
    for file in [XLSX, XLS, ODS] {
        let sheets = ReadWorkbook(file.to_vec()).answer().unwrap();
        let names: Vec<_> = sheets.iter().map(|sheet| &sheet.name).collect();
        assert_eq!(names, ["Cover", "Cartons", "Spares"]);
        let rows = sheets[2].rows.iter();
        let cells: Vec<_> = rows
            .map(|(number, cells)| (*number, cells[0].1.as_str()))
            .collect();
        assert_eq!(
            cells,
            [(1, "Code"), (2, "71C1A0246J30127"), (3, "710102461130127")]
        );
    }
}

#[test]
fn a_local_header_may_have_another_timestamp_than_the_directory() {
    // The first local header has its time at offset 10 (APPNOTE 4.3.7).
    let mut file = XLSX.to_vec();
    file[10] ^= 1;
    assert_eq!(ReadWorkbook(file).answer().unwrap().len(), 3);
}

#[test]
fn an_invalid_file_is_rejected_with_its_cause() {
    assert_eq!(
        get_error(create_zip("notes.txt", "")),
        WorkbookError::OtherZip
    );
    assert_eq!(
        get_error(create_zip("xl/workbook.bin", "")),
        WorkbookError::Xlsb
    );
    for file in [XLSX, XLS, ODS] {
        assert!(matches!(
            get_error(file[..file.len() / 2].to_vec()),
            WorkbookError::Damaged(_)
        ));
    }
}

#[test]
fn repeated_cells_count_towards_the_limit() {
    let content = r#"<table:table table:name="A"><table:table-row table:number-rows-repeated="5001">
        <table:table-cell table:number-columns-repeated="1000" office:value-type="float"/>
        </table:table-row></table:table>"#;
    assert_eq!(
        get_error(create_zip("content.xml", content)),
        WorkbookError::TooManyCells
    );
}

fn read_fixture(path: &str) -> Vec<Worksheet> {
    let file = std::fs::read(format!(
        "{}/../../../tests/{path}",
        env!("CARGO_MANIFEST_DIR")
    ));
    ReadWorkbook(file.unwrap()).answer().unwrap()
}

#[test]
fn hidden_rows_are_reported_in_every_format() {
    for extension in ["xlsx", "xls", "ods"] {
        let sheets = read_fixture(&format!("fixtures/shipments/hidden-rows.{extension}"));
        assert!(sheets[0].hidden_rows.is_empty(), "{extension}");
        assert_eq!(sheets[1].hidden_rows, [3, 4], "{extension}");
    }
}

#[test]
fn formulas_without_a_result_are_reported() {
    let sheets = read_fixture("cases/shipment-lists/unsaved-formulas.xlsx");
    assert_eq!(sheets[0].unsaved_formulas, [(4, 0), (5, 0), (6, 0)]);
}
