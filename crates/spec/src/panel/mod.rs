//! The typed values that tools read. A field's name carries its unit.
//!
//! A value that the panel's file does not give is `None`, or a `Limits` with nothing in it.

mod interface;
mod optical;
mod power;
mod timing;
mod touch;

pub use interface::*;
pub use optical::*;
pub use power::*;
pub use timing::*;
pub use touch::*;

use crate::{Fact, Label, Limits, Range, Section, Size};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use ts_rs::TS;

/// Any panel. Only its resolution, links, mapping, clock and totals are sure to be known.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PartialPanel")]
pub struct Panel {
    pub model: String,
    pub vendor: Option<String>,
    /// Its `compatible` strings in a device tree, the most specific first.
    #[ts(as = "Option<_>", optional)]
    pub compatible: Vec<String>,
    /// The three letters that stand for its maker in an EDID.
    #[ts(optional = nullable)]
    pub edid_maker: Option<String>,
    /// The Linux release, if the values come from its panel-simple table and not from a datasheet.
    #[ts(optional = nullable)]
    pub linux_version: Option<String>,
    /// The PDF datasheet: an http(s) URL, or a path relative to the panel file.
    #[ts(optional = nullable)]
    pub pdf: Option<String>,
    /// A remark on the whole sheet, such as what its source lacks.
    #[ts(optional = nullable)]
    pub notice: Option<String>,
    /// The whole sheet is preliminary.
    pub preliminary: bool,
    /// The first entry of the revision history, as `2014-12` or `2014-08-05`.
    pub first_issued: Option<String>,
    pub display: Display,
    pub mechanical: Mechanical,
    pub climate: Climate,
    pub lvds: Lvds,
    pub connector: Option<Connector>,
    pub supply: Supply,
    pub backlight: Backlight,
    pub timing: Timing,
    /// T1 to T7, in ms.
    #[ts(as = "Vec<Limits>")]
    pub sequence_ms: [Limits; 7],
    /// The sheet's own symbol for each step of `sequenceMs`, or null where it has none.
    #[ts(as = "Option<Vec<Option<String>>>", optional)]
    pub sequence_symbols: [Option<String>; 7],
    #[ts(as = "Option<_>", optional)]
    pub driver_delays_ms: DriverWaits,
    pub optical: Optical,
    pub touch: Option<Touch>,
    pub label: Option<Label>,
    /// The reason for each value that is assumed, by the key of its row, such as `lvds.links`.
    #[ts(as = "Option<_>", optional)]
    pub assumed: BTreeMap<String, String>,
    /// The page of the PDF datasheet that prints each value, by the key of its row. Pages count from 1.
    #[ts(as = "Option<_>", optional)]
    pub pages: BTreeMap<String, u32>,
    /// Values that cannot be right, and that no doubt acknowledges. With any, no check passes.
    #[ts(as = "Option<_>", optional)]
    pub implausible_values: Vec<ImplausibleValue>,
    pub sections: Vec<Section>,
}

/// A failed plausibility rule. The file still loads, so that a stored panel can be corrected.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct ImplausibleValue {
    /// The rule's name, such as `whole-panel-numbers`.
    pub rule: String,
    /// The key as the file writes it, such as `timing.h-total`.
    pub key: String,
    /// The value, the expected range and the remedy. It continues a sentence that starts with `key`.
    pub problem: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelDisplay")]
pub struct Display {
    pub pixels: Fact<Size<u32>>,
    pub diagonal_inch: Option<Fact>,
    pub pitch_mm: Option<Fact<Size<f64>>>,
    /// "Normally white" or "Normally black".
    pub mode: Option<Fact<String>>,
    pub ntsc_percent: Option<Fact>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelMechanical")]
pub struct Mechanical {
    pub outline_mm: Option<Size<Range>>,
    pub thickness_mm: Option<Range>,
    pub bezel_mm: Option<Size<Range>>,
    pub active_mm: Option<Size<Fact>>,
    pub weight_g: Limits,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelClimate")]
pub struct Climate {
    pub storage_c: Limits,
    pub operating_c: Limits,
    pub max_humidity_percent: Option<Fact>,
    pub max_wet_bulb_c: Option<Fact>,
}
