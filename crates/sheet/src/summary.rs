//! The few figures by which people choose a panel.

use super::outline;
use panelsheet_base::number::show;
use panelsheet_spec::{DoubtKind, Limits, Panel, Source};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Headline {
    pub name: String,
    /// The typical value. It is in parentheses if it is preliminary, and has † if its row is doubted.
    pub text: String,
    pub anchor: String,
    /// The number to sort by.
    pub value: f64,
}

/// A figure before it gets its marks: the text, the number to sort by, and where it is printed.
type Figure<'a> = Option<(String, f64, &'a Source)>;

/// Figures that the panel's file does not give are left out.
pub fn headlines(panel: &Panel) -> Vec<Headline> {
    let doubts = outline::doubts(panel);
    let marked = |(name, figure): (&str, Figure)| {
        let (mut text, value, source) = figure?;
        if source.preliminary {
            text = format!("({text})");
        }
        let is_doubted = |placed: &outline::PlacedDoubt| {
            placed.anchor == source.anchor && placed.doubt.kind != DoubtKind::Caution
        };
        if doubts.iter().any(is_doubted) {
            text += " †";
        }
        if panel.assumed.contains_key(&source.anchor) {
            text += " (assumed)";
        }
        let (name, anchor) = (name.to_owned(), source.anchor.clone());
        Some(Headline {
            name,
            text,
            anchor,
            value,
        })
    };
    figures(panel).into_iter().filter_map(marked).collect()
}

/// One or two sentences for search engines and link previews.
pub fn description(panel: &Panel) -> String {
    let known = figures(panel).into_iter().take(4);
    let known: Vec<_> = known
        .filter_map(|(name, figure)| Some(format!("{name}: {}.", figure?.0)))
        .collect();
    let vendor = panel.vendor.as_ref().map(|vendor| format!("{vendor} "));
    let kind = if panel.linux_version.is_some() {
        "Linux's values"
    } else {
        "Datasheet"
    };
    let (vendor, model) = (vendor.unwrap_or_default(), &panel.model);
    format!(
        "{kind} of the {vendor}{model} LCD panel. {}",
        known.join(" ")
    )
}

fn figures(panel: &Panel) -> [(&'static str, Figure<'_>); 13] {
    let Panel {
        display,
        lvds,
        timing,
        optical,
        ..
    } = panel;
    let diagonal = display.diagonal_inch.as_ref();
    let supply = panel.supply.voltage_v.as_ref();
    let (mode, touch) = (display.mode.as_ref(), panel.touch.as_ref());
    let pixels = &display.pixels.value;
    let resolution = format!("{} × {}", pixels.width, pixels.height);
    let pixel_count = f64::from(pixels.width) * f64::from(pixels.height);
    let links = if lvds.links == 1 { "1 link" } else { "2 links" };
    let mark = if panel.assumed.contains_key("lvds.links") {
        " (assumed)"
    } else {
        ""
    };
    let interface = format!("{links}{mark}, {}", lvds.mapping.value.name());
    let bits_per_clock = f64::from(lvds.links * lvds.mapping.value.bits_per_colour());
    [
        (
            "Diagonal",
            diagonal.and_then(|inch| amount(inch.value, "″", &inch.source)),
        ),
        (
            "Resolution",
            Some((resolution, pixel_count, &display.pixels.source)),
        ),
        (
            "Supply",
            supply.and_then(|volts| amount(volts.typ, " V", &volts.source)),
        ),
        (
            "LVDS",
            Some((interface, bits_per_clock, &lvds.mapping.source)),
        ),
        (
            "Clock per link",
            amount(timing.clock.typ, " MHz", &timing.clock.source),
        ),
        ("Frame rate", frame_rate(panel)),
        ("Luminance", typical(&optical.luminance_cd_m2, " cd/m²")),
        ("Contrast", typical(&optical.contrast, ":1")),
        (
            "Mode",
            mode.map(|mode| (mode.value.clone(), 0.0, &mode.source)),
        ),
        ("Backlight", backlight(panel)),
        ("Outline", module_size(panel)),
        ("Weight", typical(&panel.mechanical.weight_g, " g")),
        (
            "Touch",
            touch.and_then(|touch| {
                amount(
                    touch.report.contacts.into(),
                    " points",
                    &touch.report.source,
                )
            }),
        ),
    ]
}

fn amount<'a>(value: f64, unit: &str, source: &'a Source) -> Figure<'a> {
    Some((format!("{}{unit}", show(value, 3)), value, source))
}

fn typical<'a>(limits: &'a Limits, unit: &str) -> Figure<'a> {
    let (words, value) = match (limits.typ, limits.min, limits.max) {
        (Some(typ), ..) => ("", typ),
        (_, Some(min), _) => ("at least ", min),
        (_, _, max) => ("at most ", max?),
    };
    Some((
        format!("{words}{}{unit}", show(value, 3)),
        value,
        &limits.source,
    ))
}

fn frame_rate(panel: &Panel) -> Figure<'_> {
    let rate = &panel.timing.frame_rate_hz;
    let text = match rate.min.zip(rate.max) {
        Some((min, max)) => format!("{}–{} Hz", show(min, 3), show(max, 3)),
        None => format!("{} Hz", show(rate.typ, 2)),
    };
    Some((text, rate.typ, &rate.source))
}

fn backlight(panel: &Panel) -> Figure<'_> {
    let light = &panel.backlight;
    let (mut text, current, source) = typical(&light.current_ma, " mA")?;
    if let Some(strings) = light.strings {
        text = format!("{strings} × {text}");
    }
    if let Some((voltage, ..)) = typical(&light.voltage_v, " V") {
        text = format!("{text} at {voltage}");
    }
    Some((text, current, source))
}

fn module_size(panel: &Panel) -> Figure<'_> {
    let outline = panel.mechanical.outline_mm.as_ref()?;
    let sides = [&outline.width, &outline.height].into_iter();
    let sides = sides.chain(&panel.mechanical.thickness_mm);
    let sides: Vec<_> = sides.map(|side| show(side.typ, 3)).collect();
    Some((
        format!("{} mm", sides.join(" × ")),
        outline.width.typ,
        &outline.width.source,
    ))
}
