//! A frame's files for simulators.

use panelsheet_base::text::excerpt;
use panelsheet_lvds::Options;
use panelsheet_lvds::export::{Export, ExportKind};
use panelsheet_lvds_worker as values;
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, Bytes};
use serde::Deserialize;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

#[derive(Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
struct ExportSettings {
    /// MHz per link. The panel's typical clock, unless given.
    clock_mhz: Option<f64>,
    /// The first line of a VCD, counted from 0. The default is 0.
    first_line: Option<u32>,
    /// How many lines a VCD holds. The default is 1.
    line_count: Option<u32>,
}

#[derive(TS)]
#[expect(dead_code, reason = "The two halves are read one by one.")]
struct ExportOptions {
    #[ts(flatten)]
    frame: Options,
    #[ts(flatten)]
    settings: ExportSettings,
}

pub fn declare(api: &mut Api) {
    api.function(
        "exportLanes",
        "One frame as a file for simulators. Pass the options that the lanes were encoded with.
        `simulation` is a zip of `readmemh`, `verilog` and `bench`. The others are ASCII text.",
    )
    .arg::<String>("model")
    .arg_as("lanes", "Lanes")
    .arg_as(
        "format",
        r#""readmemh" | "vcd" | "verilog" | "bench" | "simulation""#,
    )
    .optional::<ExportOptions>("options")
    .returns::<Bytes>();
}

#[wasm_bindgen(js_name = exportLanes)]
pub fn export_lanes(
    model: &JsValue,
    lanes: &JsValue,
    kind: &JsValue,
    options: &JsValue,
) -> Result<Vec<u8>, JsError> {
    let (panel, _, format) = values::setup(model, options)?;
    let settings = match options.is_null_or_undefined() {
        true => ExportSettings::default(),
        false => js::object(options, "options")?,
    };
    let lanes = values::lanes(lanes)?;
    let clock_mhz = settings.clock_mhz.unwrap_or(panel.timing.clock.typ);
    let export = Export::new(&panel.model, format, clock_mhz, &lanes)?;
    let kind = match js::string(kind, "format")?.as_str() {
        "readmemh" => ExportKind::Words,
        "verilog" => ExportKind::Player,
        "bench" => ExportKind::Bench,
        "simulation" => ExportKind::Simulation,
        "vcd" => ExportKind::Vcd {
            first: settings.first_line.unwrap_or(0),
            count: settings.line_count.unwrap_or(1),
        },
        other => {
            return Err(JsError::new(&format!(
                "There is no format “{}”. Choose readmemh, vcd, verilog, bench or simulation.",
                excerpt(other)
            )));
        }
    };
    Ok(export.write(kind, &mut js::progress)?)
}
