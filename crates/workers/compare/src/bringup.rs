//! The API functions that export what a board's designer needs.

use panelsheet_bringup as bringup;
use panelsheet_compare::supply_hazards;
use panelsheet_spec::Panel;
use panelsheet_timing::{LinkTiming, Mode};
use panelsheet_worker::js;
use wasm_bindgen::prelude::*;

/// Takes a `Mode` or a `LinkTiming`. Without either, it returns the panel's typical timing.
fn read_mode(panel: &Panel, timing: &JsValue) -> Result<Mode, JsError> {
    if timing.is_null_or_undefined() {
        return Ok(LinkTiming::typical(panel).to_mode(panel));
    }
    let has_field = |field| !js::property(timing, field).is_undefined();
    if has_field("pixelClockMhz") && !has_field("clockMhz") {
        return js::record(timing, "timing");
    }
    let timing: LinkTiming = js::record(timing, "timing")?;
    timing.validate()?;
    Ok(timing.to_mode(panel))
}

#[wasm_bindgen(js_name = exportFirmwareHeader)]
pub fn export_firmware_header(model: &JsValue, timing: &JsValue) -> Result<String, JsError> {
    let panel = js::panel(model)?;
    let mode = read_mode(&panel, timing)?;
    Ok(bringup::export_firmware_header(&panel, &mode)?)
}

#[wasm_bindgen(js_name = exportWiring)]
pub fn export_wiring(model: &JsValue) -> Result<String, JsError> {
    Ok(bringup::export_wiring(&*js::panel(model)?)?)
}

#[wasm_bindgen(js_name = buildChecklist)]
pub fn build_checklist(model: &JsValue, timing: &JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(model)?;
    let mode = read_mode(&panel, timing)?;
    let hazards = supply_hazards(&panel, &js::catalog()?);
    js::to_value(&bringup::build_checklist(&panel, &mode, &hazards)?)
}
