//! The board API.

mod jobs;

use panelsheet_board::{
    self as board, BoardOptions, BoardReview, BridgeOptions, BridgeRegisters, DEFAULT_PLL_MHZ,
    MAX_BYTES, Target,
};
use panelsheet_timing::{ClockChoice, LinkTiming, Mode, Want};
use panelsheet_worker::js::{self, Input};
use panelsheet_worker::types::{Api, Either, TextOrBytes};
use serde::Deserialize;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_board_jobs::dispatch);

#[derive(Default, Deserialize, TS)]
#[ts(rename = "BoardReviewOptions", optional_fields)]
struct ReviewOptions {
    /// Without it, each panel is identified by its compatible string.
    model: Option<String>,
    /// Compiled or source, in the order in which they apply.
    #[serde(default, with = "serde_wasm_bindgen::preserve")]
    #[ts(type = "(string | Uint8Array)[]", optional)]
    overlays: JsValue,
}

fn declare(api: &mut Api) {
    api.function("reviewBoard", "Checks what Linux will send to each LVDS panel of a device tree: source, a blob, or a tar or zip of /proc/device-tree. It also takes an i2cdump of an SN65DSI83 or 84.")
        .arg::<TextOrBytes>("file")
        .optional::<ReviewOptions>("options")
        .returns::<BoardReview>();
    api.function("exportBoard", "Writes an overlay with the panel, its regulator, its backlight and the transmitter. Throws if the transmitter cannot send the timing.")
        .arg::<String>("model")
        .arg::<Either<LinkTiming, Mode>>("timing")
        .arg::<BoardOptions>("options")
        .returns::<String>();
    api.function("solveBoardTiming", "Like `solveTiming`, within the transmitter's limits. For imx8mp-ldb, `parentClockMhz` is the video PLL.")
        .arg::<String>("model")
        .arg::<Want>("constraints")
        .arg::<Target>("transmitter")
        .returns::<LinkTiming>();
    api.function("listPllTimings", "The timings within spec that the i.MX8MP's video PLL makes at `pllMhz`, which is 1039.5 by default. Throws if there is none.")
        .arg::<String>("model")
        .optional::<f64>("pllMhz")
        .returns::<Vec<ClockChoice>>();
    api.function("computeBridgeRegisters", "The registers that Linux writes to an SN65DSI83 or 84, also as an i2cset script. `mode` needs its porches.")
        .arg::<Mode>("mode")
        .arg::<BridgeOptions>("options")
        .returns::<BridgeRegisters>();
}

fn read_file(value: &JsValue, name: &str) -> Result<Vec<u8>, JsError> {
    Ok(match js::text_or_bytes(value, name, MAX_BYTES)? {
        Input::Text(text) => text.into_bytes(),
        Input::Bytes(bytes) => bytes,
    })
}

fn read_overlays(value: &JsValue) -> Result<Vec<Vec<u8>>, JsError> {
    if value.is_null() || value.is_undefined() {
        return Ok(Vec::new());
    }
    let list = value
        .dyn_ref::<js_sys::Array>()
        .ok_or_else(|| JsError::new("options.overlays must be an array."))?;
    board::check_overlay_count(list.length() as usize)?;
    let overlays = list.iter().enumerate();
    overlays
        .map(|(index, overlay)| read_file(&overlay, &format!("options.overlays[{index}]")))
        .collect()
}

#[wasm_bindgen(js_name = reviewBoard)]
pub fn review_board(file: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let options: ReviewOptions = js::options(&options, "options", &[])?;
    let catalog = js::catalog()?;
    let panel = options
        .model
        .map(|model| catalog.find(&model).cloned())
        .transpose()?;
    let (file, overlays) = (read_file(&file, "file")?, read_overlays(&options.overlays)?);
    js::to_value(&board::review_board(&catalog, panel, &file, &overlays)?)
}

#[wasm_bindgen(js_name = exportBoard)]
pub fn export_board(model: JsValue, timing: JsValue, options: JsValue) -> Result<String, JsError> {
    let panel = js::panel(&model)?;
    let has_field = |name| !js::property(&timing, name).is_undefined();
    let mode = if has_field("pixelClockMhz") && !has_field("clockMhz") {
        js::record(&timing, "timing")?
    } else {
        js::record::<LinkTiming>(&timing, "timing")?.to_mode(&panel)
    };
    Ok(board::export_board(
        &panel,
        &mode,
        js::record(&options, "options")?,
    )?)
}

#[wasm_bindgen(js_name = solveBoardTiming)]
pub fn solve_board_timing(
    model: JsValue,
    constraints: JsValue,
    transmitter: JsValue,
) -> Result<JsValue, JsError> {
    let (panel, target) = (js::panel(&model)?, js::object(&transmitter, "transmitter")?);
    let constraints = js::options(&constraints, "constraints", &[])?;
    js::to_value(&board::solve_board_timing(&panel, &constraints, target)?)
}

#[wasm_bindgen(js_name = listPllTimings)]
pub fn list_pll_timings(model: JsValue, pll_mhz: JsValue) -> Result<JsValue, JsError> {
    let (panel, pll_mhz) = (
        js::panel(&model)?,
        js::object::<Option<f64>>(&pll_mhz, "pllMhz")?,
    );
    js::to_value(&board::list_pll_timings(
        &panel,
        pll_mhz.unwrap_or(DEFAULT_PLL_MHZ),
    )?)
}

#[wasm_bindgen(js_name = computeBridgeRegisters)]
pub fn compute_bridge_registers(mode: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let (mode, options) = (js::record(&mode, "mode")?, js::record(&options, "options")?);
    js::to_value(&board::compute_bridge_registers(&mode, options)?)
}
