//! The label decoder's API, and the jobs that its page gives the worker.

mod jobs;

use panelsheet_barcodes::{Grey, Scan};
use panelsheet_base::finding::VerdictSummary;
use panelsheet_label::{
    self as label, Codebook, Date, Decoder, List, ListOptions, MAX_LIST_BYTES, Sheet, SheetRow,
    ShipmentReport, Summary,
};
use panelsheet_workbooks::{ReadWorkbook, Worksheet, is_workbook};
use panelsheet_worker::types::{Api, Bytes, TextOrBytes};
use panelsheet_worker::{js, parts, picture};
use std::collections::BTreeSet;
use wasm_bindgen::prelude::*;

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_label_jobs::dispatch);

fn declare(api: &mut Api) {
    api.function(
        "decodeLabel",
        "Decodes a code as typed or scanned, with or without a caption. Throws if the text holds no code.",
    )
    .arg::<String>("text")
    .returns::<Summary>();
    api.function(
        "scanLabels",
        "The text of each different Code 128, Code 39, Data Matrix and QR symbol in a picture \
         file, from top to bottom and page by page. Throws if the file is not a picture.",
    )
    .arg::<Bytes>("file")
    .returns::<Vec<String>>();
    api.function(
        "readShipment",
        "Finds and checks every code in a list: plain text, CSV, an HTML table, or an xlsx, xls or \
         ods workbook. Throws if the file cannot be read or holds no code.",
    )
    .arg::<TextOrBytes>("file")
    .returns::<ShipmentReport>();
    api.function(
        "isLabelPhoto",
        "Whether a file is for `scanLabels` and not for `readShipment`. `name` decides only where the content does not.",
    )
    .arg::<Bytes>("file")
    .arg::<String>("name")
    .returns::<bool>();
    api.function(
        "mergeVerdicts",
        "The worse outcome of two results, and the skipped checks of both.",
    )
    .arg::<VerdictSummary>("first")
    .arg::<VerdictSummary>("second")
    .returns::<VerdictSummary>();
}

#[wasm_bindgen(js_name = decodeLabel)]
pub fn decode_label(text: JsValue) -> Result<JsValue, JsError> {
    let text = js::string(&text, "text")?;
    let decode_with = |catalog| {
        let codebook = Codebook::new(catalog);
        js::to_value(&decoder(&codebook).decode(&text)?.summary())
    };
    // Linux's panels have no label tables, and affect only the error for a model name.
    decode_with(js::get_partial_catalog()?).or_else(|_| decode_with(js::catalog()?))
}

#[wasm_bindgen(js_name = scanLabels)]
pub fn scan_labels(file: JsValue) -> Result<JsValue, JsError> {
    let file = js::bytes(&file, "file", picture::MAX_FILE_BYTES)?;
    js::to_value(&scan_photo(file)?)
}

#[wasm_bindgen(js_name = readShipment)]
pub fn read_shipment(file: JsValue) -> Result<JsValue, JsError> {
    let file = match js::text_or_bytes(&file, "file", MAX_LIST_BYTES)? {
        js::Input::Text(text) => text.into_bytes(),
        js::Input::Bytes(bytes) => bytes,
    };
    let codebook = Codebook::new(js::catalog()?);
    let list = read_list(file, ListOptions::default(), decoder(&codebook))?;
    js::to_value(&ShipmentReport::new(list, decoder(&codebook)))
}

#[wasm_bindgen(js_name = isLabelPhoto)]
pub fn is_label_photo(file: JsValue, name: JsValue) -> Result<JsValue, JsError> {
    let file = js::bytes(&file, "file", picture::MAX_FILE_BYTES)?;
    Ok(label::is_photo(&file, &js::string(&name, "name")?).into())
}

#[wasm_bindgen(js_name = mergeVerdicts)]
pub fn merge_verdicts(first: JsValue, second: JsValue) -> Result<JsValue, JsError> {
    let first: VerdictSummary = js::record(&first, "first")?;
    js::to_value(&first.merge(js::record(&second, "second")?))
}

fn read_list(file: Vec<u8>, options: ListOptions, decoder: Decoder) -> Result<List, JsError> {
    if !is_workbook(&file) {
        return Ok(label::read_list(&file, options, decoder)?);
    }
    let sheet = |sheet: Worksheet| {
        let rows = sheet.rows.into_iter();
        Sheet {
            name: sheet.name,
            is_hidden: sheet.is_hidden,
            rows: rows
                .map(|(number, cells)| SheetRow { number, cells })
                .collect(),
            hidden_rows: sheet.hidden_rows,
            unsaved_formulas: sheet.unsaved_formulas,
            zero_formulas: sheet.zero_formulas,
        }
    };
    let sheets: Vec<_> = parts::call(&ReadWorkbook(file))??
        .into_iter()
        .map(sheet)
        .collect();
    Ok(label::read_sheets(&sheets, options, decoder)?)
}

fn scan_photo(file: Vec<u8>) -> Result<Vec<String>, JsError> {
    // An empty request loads the part, so that the picture is not decoded twice.
    parts::call(&Scan::default())?;
    let (mut texts, mut page_index, mut page_count) = (Vec::new(), 0, 1);
    while page_index < page_count {
        let page = picture::decode_page(&file, page_index)?;
        (page_index, page_count) = (page_index + 1, page.page_count);
        let grey = Grey {
            width: page.image.width as usize,
            height: page.image.height as usize,
            pixels: page.image.pixels,
        };
        texts.extend(parts::call(&Scan(grey))?);
    }
    let mut seen = BTreeSet::new();
    texts.retain(|text| seen.insert(text.clone()));
    Ok(texts)
}

fn decoder(codebook: &Codebook) -> Decoder<'_> {
    Decoder::new(codebook, Date::from_unix_ms(js_sys::Date::now()))
}
