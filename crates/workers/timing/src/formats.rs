//! Reading and exporting timings.

use js_sys::Uint8Array;
use panelsheet_timing::read::{self, Source};
use panelsheet_timing::{Mode, export, panel_draft};
use panelsheet_worker::js::{self, Input};
use wasm_bindgen::prelude::*;

fn source(value: &JsValue, name: &str) -> Result<Source, JsError> {
    Ok(match js::text_or_bytes(value, name, read::MAX_BYTES)? {
        Input::Text(text) => Source::from_text(&text)?,
        Input::Bytes(bytes) => Source::from_bytes(&bytes)?,
    })
}

#[wasm_bindgen(js_name = readTiming)]
pub fn read_timing(input: JsValue) -> Result<JsValue, JsError> {
    js::to_value(&source(&input, "input")?.reading)
}

#[wasm_bindgen(js_name = chooseMode)]
pub fn choose_mode(model: JsValue, modes: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    let modes: Vec<Mode> = js::object(&modes, "modes")?;
    let index = read::choose_mode(&panel, &modes);
    js::to_value(&index.ok_or_else(|| JsError::new("modes must hold at least one mode."))?)
}

#[wasm_bindgen(js_name = draftPanel)]
pub fn draft_panel(input: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let options = js::options(&options, "options", &[])?;
    js::to_value(&panel_draft::draft(&source(&input, "source")?, &options)?)
}

#[wasm_bindgen(js_name = exportTiming)]
pub fn export_timing(model: JsValue, timing: JsValue, format: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    let format = js::string(&format, "format")?.parse()?;
    let has = |field| !js::property(&timing, field).is_undefined();
    let file = if has("pixelClockMhz") && !has("clockMhz") {
        export::export_mode(&panel, &js::record(&timing, "timing")?, format)?
    } else {
        export::export(&panel, &js::record(&timing, "timing")?, None, format)?
    };
    Ok(if file.is_text {
        String::from_utf8(file.bytes)?.into()
    } else {
        Uint8Array::from(file.bytes.as_slice()).into()
    })
}
