//! The keys of a panel file that a reading or its edits can hold, in the file's order.

use ValueKind::{Count, Limits, Mapping, Number, Pins, Text};

pub const MAPPINGS: [&str; 3] = ["vesa-24", "jeida-24", "jeida-18"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// A positive integer, as [`crate::Value::Number`].
    Count,
    Number,
    Limits,
    Text,
    /// One of [`MAPPINGS`], as [`crate::Value::Text`].
    Mapping,
    Pins,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Key {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
    pub kind: ValueKind,
}

/// A panel file needs all of these.
pub const REQUIRED_KEYS: [&str; 8] = [
    "model",
    "display.width",
    "display.height",
    "lvds.links",
    "lvds.mapping",
    "timing.clock-mhz",
    "timing.h-total",
    "timing.v-total",
];

/// An error in these can destroy a panel, so they are assumed until the user confirms them.
pub const CONFIRMATION_KEYS: [&str; 2] = ["supply.voltage-v", "connector.pins"];

/// A panel file takes all six or none.
pub const PORCH_KEYS: [&str; 6] = [
    "timing.h-front-porch",
    "timing.h-sync",
    "timing.h-back-porch",
    "timing.v-front-porch",
    "timing.v-sync",
    "timing.v-back-porch",
];

pub fn find_key(name: &str) -> Option<&'static Key> {
    KEYS.iter().find(|key| key.name == name)
}

const fn define_key(
    name: &'static str,
    label: &'static str,
    unit: &'static str,
    kind: ValueKind,
) -> Key {
    Key {
        name,
        label,
        unit,
        kind,
    }
}

/// The reader never fills the `sequence` keys, because each maker numbers the delays differently.
#[rustfmt::skip]
pub static KEYS: &[Key] = &[
    define_key("model", "Model", "", Text),
    define_key("vendor", "Maker", "", Text),
    define_key("display.width", "Width", "pixels", Count),
    define_key("display.height", "Height", "pixels", Count),
    define_key("lvds.links", "Links", "", Count),
    define_key("lvds.mapping", "Data mapping", "", Mapping),
    define_key("lvds.select-low", "Mapping with the select pin low", "", Mapping),
    define_key("lvds.select-high", "Mapping with the select pin high", "", Mapping),
    define_key("timing.clock-mhz", "Clock per link", "MHz", Limits),
    define_key("timing.h-total", "Horizontal total per link", "clocks", Limits),
    define_key("timing.v-total", "Vertical total", "lines", Limits),
    define_key("timing.frame-rate-hz", "Frame rate", "Hz", Limits),
    define_key("timing.h-front-porch", "Horizontal front porch", "clocks", Limits),
    define_key("timing.h-sync", "Horizontal sync", "clocks", Limits),
    define_key("timing.h-back-porch", "Horizontal back porch", "clocks", Limits),
    define_key("timing.v-front-porch", "Vertical front porch", "lines", Limits),
    define_key("timing.v-sync", "Vertical sync", "lines", Limits),
    define_key("timing.v-back-porch", "Vertical back porch", "lines", Limits),
    define_key("mechanical.active-width-mm", "Active width", "mm", Number),
    define_key("mechanical.active-height-mm", "Active height", "mm", Number),
    define_key("mechanical.outline-width-mm", "Outline width", "mm", Limits),
    define_key("mechanical.outline-height-mm", "Outline height", "mm", Limits),
    define_key("supply.voltage-v", "Logic supply voltage", "V", Limits),
    define_key("supply.absolute-v", "Logic supply, absolute limits", "V", Limits),
    define_key("supply.current-ma", "Logic supply current", "mA", Limits),
    define_key("sequence.t1-ms", "T1", "ms", Limits),
    define_key("sequence.t2-ms", "T2", "ms", Limits),
    define_key("sequence.t3-ms", "T3", "ms", Limits),
    define_key("sequence.t4-ms", "T4", "ms", Limits),
    define_key("sequence.t5-ms", "T5", "ms", Limits),
    define_key("sequence.t6-ms", "T6", "ms", Limits),
    define_key("sequence.t7-ms", "T7", "ms", Limits),
    define_key("connector.parts", "Connector", "", Text),
    define_key("connector.pins", "Pins", "", Pins),
    define_key("backlight.supply-v", "Backlight supply voltage", "V", Limits),
    define_key("backlight.pwm-hz", "Backlight PWM frequency", "Hz", Limits),
    define_key("optical.luminance-cd-m2", "Luminance", "cd/m²", Limits),
    define_key("optical.contrast", "Contrast ratio", "", Limits),
];
