//! `readDatasheet`.

use panelsheet_base::finding::Finding;
use panelsheet_datasheet::{
    self as datasheet, Candidate, Confidence, Edits, MAX_FILE_BYTES, ReadValue, Value,
};
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, TextOrBytes};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

#[derive(Default, Deserialize, TS)]
#[ts(rename = "DatasheetOptions", optional_fields)]
struct Options {
    /// Replaces the model that the datasheet prints.
    model: Option<String>,
    /// Replaces the data mapping, which many datasheets show only as a picture.
    #[ts(type = "Mapping", optional)]
    mapping: Option<String>,
    password: Option<String>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct DatasheetReading {
    /// Keyed and counted as in a panel file, such as `timing.clock-mhz`.
    #[ts(type = "Record<string, DatasheetValue>")]
    values: BTreeMap<String, DatasheetValue>,
    /// The required keys that were not found.
    missing_keys: Vec<&'static str>,
    /// The panel file, or null while a required key is missing.
    file: Option<String>,
    findings: Vec<Finding>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct DatasheetValue {
    #[ts(type = "unknown")]
    value: JsonValue,
    /// Counts from 1. Null for text input.
    page: Option<u32>,
    /// In points, from the top left corner of the page.
    #[ts(type = "[x: number, y: number, width: number, height: number] | null")]
    bounding_box: Option<[f32; 4]>,
    /// High: printed plainly, consistent with the other values, and without another reading.
    #[ts(type = "\"high\" | \"low\"")]
    confidence: &'static str,
    /// The other readings of a value of low confidence.
    #[ts(type = "unknown[]")]
    alternatives: Vec<JsonValue>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonValue {
    Number(f64),
    Text(String),
    Pins(Vec<String>),
    Limits {
        #[serde(skip_serializing_if = "Option::is_none")]
        min: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        typ: Option<f64>,
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<f64>,
    },
}

impl From<Candidate> for JsonValue {
    fn from(candidate: Candidate) -> Self {
        match candidate.value {
            Value::Number(number) => Self::Number(number),
            Value::Text(text) => Self::Text(text),
            Value::Pins(pins) => Self::Pins(pins),
            Value::Limits(datasheet::Limits { min, typ, max }) => Self::Limits { min, typ, max },
        }
    }
}

impl From<ReadValue> for DatasheetValue {
    fn from(read: ReadValue) -> Self {
        Self {
            page: read.best.page,
            bounding_box: read
                .best
                .bounding_box
                .map(|area| [area.x, area.y, area.width, area.height]),
            value: read.best.into(),
            confidence: if read.confidence == Confidence::High {
                "high"
            } else {
                "low"
            },
            alternatives: read.alternatives.into_iter().map(JsonValue::from).collect(),
        }
    }
}

pub fn declare(api: &mut Api) {
    api.export::<DatasheetValue>();
    api.export::<DatasheetReading>();
    api.function("readDatasheet", "Reads a panel's datasheet: a PDF, or text copied from one. The first call loads the PDF reader.")
        .arg::<TextOrBytes>("file")
        .optional::<Options>("options")
        .returns_as("Promise<DatasheetReading>");
}

#[wasm_bindgen(js_name = readDatasheet)]
pub fn read_datasheet(file: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let options: Options = js::options(&options, "options", &[])?;
    let mut reading = match js::text_or_bytes(&file, "file", MAX_FILE_BYTES)? {
        js::Input::Text(text) => datasheet::read_text(&text)?,
        js::Input::Bytes(bytes) => crate::read_file(bytes, options.password.as_deref())?,
    };
    for (option, key, text) in [
        ("model", "model", &options.model),
        ("mapping", "lvds.mapping", &options.mapping),
    ] {
        if let Some(text) = text {
            reading
                .override_value(key, text)
                .map_err(|message| JsError::new(&format!("options.{option}: {message}")))?;
        }
    }
    let edits = Edits::new();
    js::to_value(&DatasheetReading {
        missing_keys: datasheet::list_missing_keys(&reading, &edits),
        file: datasheet::write_panel_file(&reading, &edits),
        values: reading
            .values
            .into_iter()
            .map(|(key, read)| (key, read.into()))
            .collect(),
        findings: reading.findings,
    })
}
