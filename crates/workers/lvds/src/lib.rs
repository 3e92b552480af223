//! Options and lanes crossing to and from JavaScript, for the lvds and capture workers.

use panelsheet_base::text::excerpt;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::{Fit, Format, Lane, Lanes, MAX_LANE_BYTES, Options};
use panelsheet_spec::Panel;
use panelsheet_worker::js;
use panelsheet_worker::picture::{MAX_PIXELS, Picture, Target};
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Keys that are ignored here, so that one object of options serves every step from the picture to
/// the export, and so that a manifest's timing can be spread into it.
const OTHER_OPTIONS: [&str; 5] = ["clockMhz", "firstLine", "lineCount", "hActive", "vActive"];

/// The `model` and `options` arguments that most functions share.
pub fn setup(model: &JsValue, given: &JsValue) -> Result<(Arc<Panel>, Options, Format), JsError> {
    let panel = js::panel(model)?;
    let options = js::options(given, "options", &OTHER_OPTIONS)?;
    let format = Format::new(&panel, &options)?;
    Ok((panel, options, format))
}

pub fn lanes(value: &JsValue) -> Result<Lanes, JsError> {
    let mut lanes = Lanes::default();
    for (key, bytes) in js::entries(value, "lanes")? {
        let lane = Lane::from_name(&key).ok_or_else(|| {
            JsError::new(&format!(
                "There is no lane “{}”. The lanes are O0 to O3, OC, E0 to E3 and EC.",
                excerpt(&key)
            ))
        })?;
        if bytes.is_null_or_undefined() {
            continue;
        }
        let bytes = js::bytes(&bytes, &format!("lanes.{lane}"), MAX_LANE_BYTES)?;
        if lanes.insert(lane, bytes).is_some() {
            return Err(JsError::new(&format!("Lane {lane} is given twice.")));
        }
    }
    Ok(lanes)
}

/// Draws the pattern `name` at the size of the panel `model`.
pub fn draw_pattern(model: &JsValue, name: &JsValue) -> Result<Picture, JsError> {
    let panel = js::panel(model)?;
    let pattern = Pattern::from_name(&js::string(name, "name")?)?;
    let size = &panel.display.pixels.value;
    let (width, height) = (size.width, size.height);
    if u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(JsError::new(&format!(
            "The panel is {width} × {height} pixels; the limit for a pattern is {} megapixels.",
            MAX_PIXELS / 1_000_000
        )));
    }
    Ok(pattern.picture(width, height))
}

pub fn target(format: &Format, fit: Fit) -> Target {
    Target {
        width: format.width,
        height: format.height,
        fit,
        keep_unscaled: false,
    }
}
