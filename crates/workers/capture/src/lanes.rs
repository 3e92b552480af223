//! Lane files to lanes, and lanes to a picture of the panel's size.

use panelsheet_base::finding::Finding;
use panelsheet_base::text::excerpt;
use panelsheet_lvds::bundle::{self, MAX_ZIP_BYTES, Manifest};
use panelsheet_lvds::{self as lvds, Decoded, Options};
use panelsheet_lvds_jobs::JsLanes;
use panelsheet_lvds_worker as values;
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Bytes, Either};
use serde::Serialize;
use std::collections::BTreeMap;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

pub fn declare(api: &mut Api) {
    api.function(
        "decodeLanes",
        "Recovers the picture and the totals from lanes that may begin at any bit.",
    )
    .arg::<String>("model")
    .arg_as("lanes", "Lanes")
    .optional::<Options>("options")
    .returns::<Decoded>();
    api.function(
        "readLanes",
        "Reads a zip of bitstreams, or loose files by their names. Pass `options` on to `decodeLanes`.",
    )
    .arg::<Either<Bytes, BTreeMap<String, Bytes>>>("input")
    .returns::<LaneFiles>();
}

#[derive(Serialize, TS)]
struct LaneFiles {
    #[ts(type = "Lanes")]
    lanes: JsLanes,
    options: Options,
    manifest: Option<Manifest>,
    findings: Vec<Finding>,
}

#[wasm_bindgen(js_name = decodeLanes)]
pub fn decode_lanes(
    model: &JsValue,
    lanes: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsError> {
    let (panel, _, format) = values::setup(model, options)?;
    let mut decoded = lvds::decode(&format, &values::lanes(lanes)?)?;
    decoded
        .findings
        .extend(lvds::check_totals(&panel, decoded.h_total, decoded.v_total));
    js::to_value(&decoded)
}

#[wasm_bindgen(js_name = readLanes)]
pub fn read_lanes(input: &JsValue) -> Result<JsValue, JsError> {
    let given = match js::byte_view(input, "input") {
        Ok(_) => vec![("bitstreams.zip".to_owned(), input.clone())],
        Err(_) => js::entries(input, "input, unless it is a zip in a Uint8Array,")?,
    };
    // The size limit is for all the files together.
    let mut room = MAX_ZIP_BYTES;
    let mut files = Vec::new();
    for (name, bytes) in &given {
        let bytes = js::bytes(bytes, &excerpt(name), room)?;
        room -= bytes.len();
        files.push((name.as_str(), bytes));
    }
    let read = bundle::read_files(files.iter().map(|(name, bytes)| (*name, &bytes[..])))?;
    js::to_value(&LaneFiles {
        lanes: (&read.lanes).into(),
        options: read
            .manifest
            .as_ref()
            .map(Manifest::options)
            .unwrap_or_default(),
        manifest: read.manifest,
        findings: read.findings,
    })
}
