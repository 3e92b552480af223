//! The picture that is sent, and what a panel shows of it with a fault.

use panelsheet_lvds::faults::{Fault, Shown};
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds_worker as values;
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Bytes};
use serde::Serialize;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

pub fn declare(api: &mut Api) {
    api.function("patterns", "The test patterns that `drawPattern` draws.")
        .returns::<Vec<PatternEntry>>();
    api.function(
        "drawPattern",
        "RGBA of the panel's size, for `encodePixels`.",
    )
    .arg::<String>("model")
    .arg::<Pattern>("name")
    .returns::<Bytes>();
    api.function(
        "showFault",
        "What the panel would show. `fault` is `none`, `other-mapping`, `six-bit-source`,
        `rgb565-source`, `red-blue-swapped`, `single-link-source`, `swapped-links` or `mirrored`.
        Other names hold their place: `dead-link-E`, `dead-O1`, `inverted-O1`, `crossed-O0-O1`,
        `slipped-O1`, `stuck-high-B3`, `stuck-low-B3` and `late-B3`. The faults of logic are
        `data-late-1`, `data-early-1`, `link-late-E`, `clock-shifted` and `crossed-O3-OC`.",
    )
    .arg::<String>("model")
    .arg::<Bytes>("rgba")
    .arg::<String>("fault")
    .returns::<Shown>();
}

#[derive(Serialize, TS)]
struct PatternEntry {
    name: Pattern,
    title: &'static str,
    purpose: &'static str,
}

#[wasm_bindgen]
pub fn patterns() -> Result<JsValue, JsError> {
    let entry = |pattern: Pattern| PatternEntry {
        name: pattern,
        title: pattern.title(),
        purpose: pattern.purpose(),
    };
    js::to_value(&Pattern::ALL.map(entry)[..])
}

#[wasm_bindgen(js_name = drawPattern)]
pub fn draw_pattern(model: &JsValue, name: &JsValue) -> Result<Vec<u8>, JsError> {
    Ok(values::draw_pattern(model, name)?.rgba)
}

#[wasm_bindgen(js_name = showFault)]
pub fn show_fault(model: &JsValue, rgba: &JsValue, fault: &JsValue) -> Result<JsValue, JsError> {
    let (_, _, format) = values::setup(model, &JsValue::UNDEFINED)?;
    let fault = Fault::from_name(&format, &js::string(fault, "fault")?)?;
    js::to_value(&fault.show(&format, &js::bytes(rgba, "rgba", format.rgba_bytes())?)?)
}
