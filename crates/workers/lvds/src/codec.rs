//! Pictures to lanes.

use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_lvds::bundle::Manifest;
use panelsheet_lvds::{self as lvds, Format, Kernel, Lanes, Options, Receiver};
use panelsheet_lvds_jobs::JsLanes;
use panelsheet_lvds_worker as values;
use panelsheet_spec::Panel;
use panelsheet_worker::types::{Api, Bytes, Pixels};
use panelsheet_worker::{js, picture};
use serde::Serialize;
use std::cell::Cell;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

thread_local! {
    /// The previous frame of `encodePixels`. Reusing its buffers avoids zeroing new ones.
    /// `encodeImage` keeps none, because they would raise the peak memory of its next decode.
    static LANE_BUFFERS: Cell<Lanes> = Cell::default();
}

pub fn declare(api: &mut Api) {
    api.function(
        "encodePixels",
        "Encodes RGBA of the panel's own size as one frame. Alpha is ignored.",
    )
    .arg::<String>("model")
    .arg::<Pixels>("rgba")
    .optional::<Options>("options")
    .returns::<Encoded>();
    api.function(
        "encodeImage",
        "Encodes a PNG, JPEG, BMP, GIF, WebP, TIFF or PNM file: upright, over black and fitted to the panel.
        A raw XRGB8888, RGB888 or RGB565 dump of exactly the panel's size is read too.",
    )
    .arg::<String>("model")
    .arg::<Bytes>("file")
    .optional::<Options>("options")
    .returns::<Encoded>();
}

#[derive(Serialize, TS)]
struct Encoded {
    #[ts(type = "Lanes")]
    lanes: JsLanes,
    manifest: Manifest,
    #[serde(flatten)]
    verdict: Verdict,
}

#[wasm_bindgen(js_name = encodePixels)]
pub fn encode_pixels(
    model: &JsValue,
    rgba: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsError> {
    let (panel, _, format) = values::setup(model, options)?;
    let rgba = js::byte_view(rgba, "rgba")?;
    format.check_rgba(rgba.length() as usize)?;
    let mut lanes = LANE_BUFFERS.take();
    let encoded = encode(&panel, &format, &rgba.to_vec(), Vec::new(), &mut lanes);
    LANE_BUFFERS.set(lanes);
    encoded
}

#[wasm_bindgen(js_name = encodeImage)]
pub fn encode_image(
    model: &JsValue,
    file: &JsValue,
    options: &JsValue,
) -> Result<JsValue, JsError> {
    let (panel, options, format) = values::setup(model, options)?;
    let file = js::bytes(file, "The file", picture::MAX_FILE_BYTES)?;
    let fitted = picture::load(file, values::target(&format, options.fit))?;
    let rgba = &fitted.picture.rgba;
    encode(&panel, &format, rgba, fitted.notes, &mut Lanes::default())
}

fn encode(
    panel: &Panel,
    format: &Format,
    rgba: &[u8],
    mut notes: Vec<Finding>,
    lanes: &mut Lanes,
) -> Result<JsValue, JsError> {
    if !lvds::encode_into(Kernel::Fastest, format, rgba, lanes)? {
        notes.push(Finding::note(FindingCode::AlphaIgnored, "Some pixels are not opaque. Their alpha is ignored and their colours are sent as they are."));
    }
    // A mapping or mirroring among the options names the receiver, as it does for `checkCapture`.
    let receiver = Receiver {
        mapping: Some(format.mapping),
        mirror: format.mirror,
    };
    let verdict = lvds::check_frame(panel, format, None, receiver);
    js::to_value(&Encoded {
        lanes: (&*lanes).into(),
        manifest: Manifest::new(panel, format, lanes),
        verdict: verdict.merge(notes.into()),
    })
}
