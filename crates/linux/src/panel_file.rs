//! Writes an entry as a panel file, which counts per link.

use crate::entry::{Entry, Range, range};
use panelsheet_spec::Level;

/// The table has no link count. A typical pixel clock above this is assumed to need two links.
const MAX_SINGLE_LINK_HZ: u32 = 85_000_000;

pub fn format_panel_file(entry: &Entry) -> String {
    let is_dual = entry.pixel_clock_hz.typ > MAX_SINGLE_LINK_HZ;
    let (links, comparison) = if is_dual { (2, "above") } else { (1, "within") };
    format!(
        r#"format = 1
model = "{model}"
vendor = "{vendor}"
compatible = {compatible:?}

[display]
width = {width}
height = {height}

[lvds]
links = {links}
mapping = "{mapping}"

[timing]
{timing}
[mechanical]
active-width-mm = {width_mm}
active-height-mm = {height_mm}

[sequence]
{delays}
[assumed]
"lvds.links" = "Linux's table gives no link count. The pixel clock of {clock_mhz} MHz is {comparison} the {limit_mhz} MHz that one link usually carries."
"#,
        model = entry.model,
        vendor = entry.vendor,
        compatible = entry.compatible,
        width = entry.horizontal.active,
        height = entry.vertical.active,
        mapping = entry.mapping.name(),
        timing = format_timing(entry, links),
        width_mm = entry.width_mm,
        height_mm = entry.height_mm,
        delays = format_delays(entry),
        clock_mhz = f64::from(entry.pixel_clock_hz.typ) / 1e6,
        limit_mhz = MAX_SINGLE_LINK_HZ / 1_000_000,
    )
}

fn format_timing(entry: &Entry, links: u32) -> String {
    let mut text = format_range("clock-mhz", entry.pixel_clock_hz, links * 1_000_000);
    for (name, axis, divisor) in [('h', entry.horizontal, links), ('v', entry.vertical, 1)] {
        // A total is a whole number of link clocks, so its limits round inwards.
        let Range { min, typ, max } = axis.compute_total();
        let total = range(min.next_multiple_of(divisor), typ, max - max % divisor);
        for (key, value) in [
            ("total", total),
            ("front-porch", axis.front_porch),
            ("sync", axis.sync),
            ("back-porch", axis.back_porch),
        ] {
            text += &format_range(&format!("{name}-{key}"), value, divisor);
        }
    }
    for (key, level) in [
        ("hsync", entry.flags.hsync),
        ("vsync", entry.flags.vsync),
        ("de", entry.flags.de.or(entry.bus_flags.de)),
    ] {
        if let Some(level) = level {
            let name = if level == Level::Low { "low" } else { "high" };
            text += &format!("{key}-active = \"{name}\"\n");
        }
    }
    text
}

/// A range of one value is how the table writes a value without limits.
fn format_range(key: &str, value: Range, divisor: u32) -> String {
    let [min, typ, max] =
        [value.min, value.typ, value.max].map(|n| f64::from(n) / f64::from(divisor));
    if value.min == value.max {
        format!("{key} = {typ}\n")
    } else {
        format!("{key} = {{ min = {min}, typ = {typ}, max = {max} }}\n")
    }
}

fn format_delays(entry: &Entry) -> String {
    let delays = entry.delays_ms;
    let delays = [
        ("prepare", delays.prepare),
        ("enable", delays.enable),
        ("disable", delays.disable),
        ("unprepare", delays.unprepare),
    ];
    let lines: Vec<_> = (delays.iter())
        .filter(|(_, delay_ms)| *delay_ms > 0)
        .map(|(key, delay_ms)| format!("{key}-ms = {delay_ms}\n"))
        .collect();
    lines.concat()
}
