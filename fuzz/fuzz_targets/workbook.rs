//! Workbooks: zip headers, size limits and the repeat counts of ods.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_lvds::bundle::zip_files;
use panelsheet_wire::Request;
use panelsheet_workbooks::{ReadWorkbook, is_workbook};

const ODS_CONTENT: &str = r#"<table:table table:name="A"><table:table-row table:number-rows-repeated="2">
<table:table-cell table:number-columns-repeated="3" office:value-type="float"/></table:table-row></table:table>"#;

fn write_seeds() {
    let mut seeds = panelsheet_fuzz::files("tests/fixtures/shipments");
    seeds.push(ODS_CONTENT.into());
    panelsheet_fuzz::seed("workbook", seeds);
}

fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    // A mutation inside a zip entry fails its CRC, so any other input is zipped as ods content.
    let file = if is_workbook(bytes) {
        bytes.to_vec()
    } else {
        zip_files(&[("content.xml".to_owned(), bytes)])
    };
    for sheet in ReadWorkbook(file).answer().unwrap_or_default() {
        assert!(sheet.rows.iter().all(|(number, cells)| *number > 0 && !cells.is_empty()));
    }
});
