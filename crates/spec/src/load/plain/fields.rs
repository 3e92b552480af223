//! Every plain value that a file may hold, and the row of the sheet that it becomes.

use crate::Figure;
use Kind::{Limits, Number, Pins, Switch, Text};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A typical value alone, or `{ min = …, typ = …, max = … }`.
    Limits,
    Number,
    Text,
    Switch,
    /// A list of pin functions. Each becomes a row, whose key is the field's key and its number.
    Pins,
}

pub struct Field {
    /// The TOML key, inside its group.
    pub name: &'static str,
    /// The key of the row.
    pub key: &'static str,
    pub title: &'static str,
    pub unit: &'static str,
    pub kind: Kind,
}

/// A TOML heading, and the section that shows its values.
pub struct Group {
    pub name: &'static str,
    pub topic: &'static str,
    pub title: &'static str,
    /// A figure, and the start of a row key without which it has nothing to show.
    pub figure: Option<(Figure, &'static str)>,
    pub fields: &'static [Field],
}

impl Group {
    /// The key as messages name it, such as `timing.clock-mhz`.
    pub fn path(&self, field: &Field) -> String {
        format!("{}.{}", self.name, field.name)
    }
}

/// The plain value that stands for a row.
pub fn for_row(key: &str) -> Option<(&'static Group, &'static Field)> {
    let mut groups = GROUPS.iter();
    groups.find_map(|group| Some((group, group.fields.iter().find(|field| field.key == key)?)))
}

const fn field(
    name: &'static str,
    key: &'static str,
    title: &'static str,
    unit: &'static str,
    kind: Kind,
) -> Field {
    Field {
        name,
        key,
        title,
        unit,
        kind,
    }
}

#[rustfmt::skip]
pub static GROUPS: [Group; 11] = [
    Group { name: "display", topic: "general", title: "General specifications", figure: None, fields: &[
        field("width", "general.width", "Width", "pixel", Number),
        field("height", "general.height", "Height", "pixel", Number),
        field("diagonal-inch", "general.diagonal", "Diagonal", "inch", Number),
        field("mode", "general.mode", "Mode", "", Text),
        field("surface", "general.surface", "Surface", "", Text),
    ] },
    Group { name: "lvds", topic: "lvds-mapping", title: "LVDS interface", figure: Some((Figure::SlotMap, "lvds.mapping")), fields: &[
        field("links", "lvds.links", "Links", "", Number),
        field("mapping", "lvds.mapping", "Data mapping", "", Text),
        field("select-low", "lvds.select-low", "Mapping with the select pin low", "", Text),
        field("select-high", "lvds.select-high", "Mapping with the select pin high", "", Text),
        field("needs-syncs", "lvds.needs-syncs", "Needs Hsync and Vsync", "", Switch),
        field("mirror", "lvds.mirror", "Mirrored slots", "", Switch),
        field("differential-mv", "lvds.differential", "Differential voltage", "mV", Limits),
        field("common-v", "lvds.common", "Common-mode voltage", "V", Limits),
    ] },
    Group { name: "timing", topic: "timing", title: "Timing, per link", figure: Some((Figure::DeTiming, "timing.clock")), fields: &[
        field("clock-mhz", "timing.clock", "Clock", "MHz", Limits),
        field("frame-rate-hz", "timing.frame-rate", "Frame rate", "Hz", Limits),
        field("line-rate-khz", "timing.line-rate", "Line rate", "kHz", Limits),
        field("h-total", "timing.h-total", "Horizontal total", "T_{c}", Limits),
        field("h-front-porch", "timing.h-front-porch", "Horizontal front porch", "T_{c}", Limits),
        field("h-sync", "timing.h-sync", "Horizontal sync", "T_{c}", Limits),
        field("h-back-porch", "timing.h-back-porch", "Horizontal back porch", "T_{c}", Limits),
        field("v-total", "timing.v-total", "Vertical total", "T_{h}", Limits),
        field("v-front-porch", "timing.v-front-porch", "Vertical front porch", "T_{h}", Limits),
        field("v-sync", "timing.v-sync", "Vertical sync", "T_{h}", Limits),
        field("v-back-porch", "timing.v-back-porch", "Vertical back porch", "T_{h}", Limits),
        field("hsync-active", "timing.hsync-active", "Hsync is active", "", Text),
        field("vsync-active", "timing.vsync-active", "Vsync is active", "", Text),
        field("de-active", "timing.de-active", "DE is active", "", Text),
    ] },
    Group { name: "mechanical", topic: "mechanical", title: "Mechanical specifications", figure: Some((Figure::Outline, "mechanical.outline-")), fields: &[
        field("outline-width-mm", "mechanical.outline-width", "Outline width", "mm", Limits),
        field("outline-height-mm", "mechanical.outline-height", "Outline height", "mm", Limits),
        field("thickness-mm", "mechanical.thickness", "Thickness", "mm", Limits),
        field("bezel-width-mm", "mechanical.bezel-width", "Bezel width", "mm", Limits),
        field("bezel-height-mm", "mechanical.bezel-height", "Bezel height", "mm", Limits),
        field("active-width-mm", "mechanical.active-width", "Active width", "mm", Limits),
        field("active-height-mm", "mechanical.active-height", "Active height", "mm", Limits),
        field("weight-g", "mechanical.weight", "Weight", "g", Limits),
    ] },
    Group { name: "supply", topic: "supply", title: "Logic supply", figure: None, fields: &[
        field("voltage-v", "supply.voltage", "Supply voltage", "V", Limits),
        field("absolute-v", "absolute.supply", "Supply voltage, absolute limits", "V", Limits),
        field("current-ma", "supply.current", "Supply current", "mA", Limits),
        field("power-w", "supply.power", "Power", "W", Limits),
        field("ripple-mv", "supply.ripple", "Ripple", "mV", Limits),
        field("rush-a", "supply.rush", "Rush current", "A", Limits),
    ] },
    Group { name: "sequence", topic: "power-sequence", title: "Power sequence", figure: Some((Figure::PowerSequence, "sequence.t")), fields: &[
        field("t1-ms", "sequence.t1", "T1", "ms", Limits),
        field("t2-ms", "sequence.t2", "T2", "ms", Limits),
        field("t3-ms", "sequence.t3", "T3", "ms", Limits),
        field("t4-ms", "sequence.t4", "T4", "ms", Limits),
        field("t5-ms", "sequence.t5", "T5", "ms", Limits),
        field("t6-ms", "sequence.t6", "T6", "ms", Limits),
        field("t7-ms", "sequence.t7", "T7", "ms", Limits),
        field("prepare-ms", "sequence.prepare", "Prepare: supply on to data on", "ms", Number),
        field("enable-ms", "sequence.enable", "Enable: data on to backlight on", "ms", Number),
        field("disable-ms", "sequence.disable", "Disable: backlight off to data off", "ms", Number),
        field("unprepare-ms", "sequence.unprepare", "Unprepare: supply off to supply on", "ms", Number),
    ] },
    Group { name: "connector", topic: "pins", title: "Interface connector", figure: Some((Figure::LvdsConnector, "pin-")), fields: &[
        field("parts", "connector.parts", "Connector", "", Text),
        field("mating", "connector.mating", "Mating connector", "", Text),
        field("pins", "pin", "Pins", "", Pins),
    ] },
    Group { name: "backlight", topic: "backlight", title: "Backlight", figure: None, fields: &[
        field("strings", "backlight.strings", "LED strings", "", Number),
        field("voltage-v", "backlight.voltage", "Voltage of one string", "V", Limits),
        field("current-ma", "backlight.current", "Current of one string", "mA", Limits),
        field("absolute-current-ma", "absolute.led-current", "Current of one string, absolute limits", "mA", Limits),
        field("supply-v", "backlight.supply", "Driver supply voltage", "V", Limits),
        field("absolute-supply-v", "absolute.backlight-supply", "Driver supply voltage, absolute limits", "V", Limits),
        field("supply-current-ma", "backlight.supply-current", "Driver supply current", "mA", Limits),
        field("enable-high-v", "backlight.enable-high", "Enable input, high level", "V", Limits),
        field("enable-low-v", "backlight.enable-low", "Enable input, low level", "V", Limits),
        field("pwm-high-v", "backlight.pwm-high", "PWM input, high level", "V", Limits),
        field("pwm-low-v", "backlight.pwm-low", "PWM input, low level", "V", Limits),
        field("pwm-hz", "backlight.pwm-rate", "PWM frequency", "Hz", Limits),
        field("pwm-duty-percent", "backlight.pwm-duty", "PWM duty", "%", Limits),
        field("power-w", "backlight.power", "Power", "W", Limits),
        field("life-h", "backlight.life", "LED life", "h", Limits),
    ] },
    Group { name: "light-bar", topic: "light-bar-pins", title: "Backlight connector", figure: Some((Figure::LightBarConnector, "led-pin-")), fields: &[
        field("parts", "light-bar.parts", "Connector", "", Text),
        field("mating", "light-bar.mating", "Mating connector", "", Text),
        field("pins", "led-pin", "Pins", "", Pins),
    ] },
    Group { name: "optical", topic: "optical", title: "Optical specifications", figure: None, fields: &[
        field("luminance-cd-m2", "optical.luminance", "Luminance", "cd/m^{2}", Limits),
        field("contrast", "optical.contrast", "Contrast ratio", "", Limits),
        field("uniformity-percent", "optical.uniformity", "White uniformity", "%", Limits),
        field("rise-ms", "optical.rise", "Rise time", "ms", Limits),
        field("fall-ms", "optical.fall", "Fall time", "ms", Limits),
        field("view-horizontal-deg", "optical.view-horizontal", "Viewing angle, left plus right", "°", Limits),
        field("view-vertical-deg", "optical.view-vertical", "Viewing angle, up plus down", "°", Limits),
        field("view-contrast", "optical.view-contrast", "Lowest contrast ratio within the viewing angles", "", Number),
    ] },
    Group { name: "climate", topic: "climate", title: "Temperature", figure: None, fields: &[
        field("operating-c", "climate.operating", "Operating temperature", "°C", Limits),
        field("storage-c", "climate.storage", "Storage temperature", "°C", Limits),
    ] },
];
