//! Lanes to the zip of bitstreams.

use panelsheet_lvds::bundle::{self, Manifest};
use panelsheet_lvds_worker as values;
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Bytes};
use wasm_bindgen::prelude::*;

pub fn declare(api: &mut Api) {
    api.function(
        "zipLanes",
        "The zip of bitstreams: each lane's file and `manifest.json`.",
    )
    .arg_as("encoded", "{ lanes: Lanes; manifest: Manifest }")
    .returns::<Bytes>();
}

#[wasm_bindgen(js_name = zipLanes)]
pub fn zip_lanes(encoded: &JsValue) -> Result<Vec<u8>, JsError> {
    let lanes = values::lanes(&js::property(encoded, "lanes"))?;
    let mut manifest: Manifest = js::object(&js::property(encoded, "manifest"), "manifest")?;
    // The caller may have changed the lanes, to inject a fault.
    manifest.list_files(&lanes);
    Ok(bundle::write_zip(&manifest, &lanes)?)
}
