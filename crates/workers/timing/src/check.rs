//! Checking and solving timings.

use panelsheet_timing as timing;
use panelsheet_worker::js;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = checkTiming)]
pub fn check_timing(model: JsValue, link: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    js::to_value(&timing::check_timing(
        &panel,
        &js::record(&link, "timing")?,
    )?)
}

#[wasm_bindgen(js_name = checkMode)]
pub fn check_mode(model: JsValue, mode: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    js::to_value(&timing::check_mode(&panel, &js::record(&mode, "mode")?)?)
}

#[wasm_bindgen(js_name = solveTiming)]
pub fn solve_timing(model: JsValue, want: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    let wishes = js::options(&want, "want", &[])?;
    js::to_value(&timing::solve(&panel, &wishes)?)
}

#[wasm_bindgen(js_name = clockChoices)]
pub fn clock_choices(model: JsValue, want: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    let wishes = js::options(&want, "want", &[])?;
    js::to_value(&timing::clock_choices(&panel, &wishes)?)
}

#[wasm_bindgen(js_name = checkLinkBudget)]
pub fn check_link_budget(model: JsValue, design: JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(&model)?;
    let design = js::options(&design, "design", &[])?;
    js::to_value(&timing::link_budget::check_link_budget(&panel, &design)?)
}
