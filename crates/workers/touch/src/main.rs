//! `decodeTouch`, `encodeTouch`, and the touch page's jobs.

mod decode;
mod encode;
mod page;

use panelsheet_touch::{self as touch, Capture, Input, Sensor};
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Bytes, TextOrBytes};
use wasm_bindgen::prelude::*;

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_touch_jobs::dispatch);

fn declare(api: &mut Api) {
    api.export::<touch::Kind>();
    api.function(
        "decodeTouch",
        "Reads a capture of touch traffic. The default model is the first panel that has touch.",
    )
    .arg::<TextOrBytes>("input")
    .optional::<String>("model")
    .optional::<decode::Options>("options")
    .returns::<decode::Decoded<'static>>();
    api.function(
        "encodeTouch",
        "Writes the reports, one after another. By default, sizes are 0 and the length is 40.",
    )
    .arg::<Vec<encode::Packet>>("packets")
    .optional::<String>("model")
    .returns::<Bytes>();
}

/// Without a model, the first panel that has touch.
fn sensor(model: &JsValue) -> Result<Sensor, JsError> {
    if model.is_null_or_undefined() {
        return Ok(Sensor::first(&js::catalog()?)?);
    }
    Ok(Sensor::of(&*js::panel(model)?)?)
}

fn capture(
    sensor: &Sensor,
    input: &JsValue,
    sample_rate_hz: Option<f64>,
) -> Result<Capture, JsError> {
    let owned = js::text_or_bytes(input, "input", touch::MAX_INPUT_BYTES)?;
    let input = match &owned {
        js::Input::Text(text) => Input::Text(text),
        js::Input::Bytes(bytes) => Input::Bytes(bytes),
    };
    Ok(touch::decode(
        sensor,
        input,
        sample_rate_hz,
        &mut js::progress,
    )?)
}
