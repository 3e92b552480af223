//! Vcc, data and backlight through one on and off cycle, with T1 to T7 between their edges.

use super::frame::Drawing;
use super::svg::Svg;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_power::{
    Delays, SEQUENCE_MEANINGS, SheetStep, Standing, limits_text, list_steps, standing,
};
use panelsheet_spec::Panel;
use panelsheet_ui::{dom, light_together};
use std::sync::Arc;

/// Where each step starts and ends.
const SPANS: [(f64, f64); 7] = [
    (6.0, 48.0),
    (48.0, 84.0),
    (84.0, 126.0),
    (178.0, 220.0),
    (220.0, 256.0),
    (256.0, 304.0),
    (304.0, 348.0),
];
const DIMENSIONS_Y: f64 = 156.0;
/// A longer label would overlap that of the next step.
const MAX_LABEL_CHARS: usize = 6;

/// The figure with the sheet's limits.
pub fn view(panel: &Panel) -> AnyView {
    let assumption = match panel.assumed.contains_key(SEQUENCE_MEANINGS) {
        true => {
            " The edges that the steps lie between are assumed, so compare them with the datasheet's own figure."
        }
        false => "",
    };
    Drawing {
        markup: markup(panel, None),
        title: "Power sequence",
        caption: format!("The limits are in ms, and the drawing is not to scale.{assumption}"),
    }
    .view()
}

/// The figure with the user's delays below the limits.
pub fn with_delays(panel: Arc<Panel>, delays: Signal<Delays>) -> AnyView {
    let drawing = move || {
        Drawing {
        markup: markup(&panel, Some(&delays.get())),
        title: "On and off",
        caption: "The limits are in ms, with your delays below them. A cross marks a delay that is out of spec. The drawing is not to scale.".into(),
    }
    };
    let figure = move || drawing().view();
    dom::enhanced(figure.into_any(), |root| light_together(&root))
}

fn markup(panel: &Panel, delays: Option<&Delays>) -> String {
    let delay = |step: usize| delays.and_then(|delays| delays[step]);
    let steps = || panel.sequence_ms.iter().enumerate();
    let sheet_steps = list_steps(panel);
    let spoken: Vec<String> = (sheet_steps.iter().enumerate())
        .map(|(index, step)| spoken(step, delay(index)))
        .collect();
    let height = DIMENSIONS_Y + if delays.is_some() { 40.0 } else { 24.0 };
    let mut svg = Svg::new(height, &spoken.join("; "));
    for (step, limits) in steps() {
        let (from, to) = SPANS[step];
        if delay(step).is_some_and(|ms| {
            matches!(standing(limits, ms), Standing::Short(_) | Standing::Long(_))
        }) {
            svg.rect("power-broken", (from, 2.0), (to - from, height - 2.0))
                .path(
                    "power-cross",
                    &format!("M{} 90l8 8m0-8l-8 8", from.midpoint(to) - 4.0),
                );
        }
    }
    let volts = panel.supply.voltage_v.as_ref();
    let volts = volts
        .map(|volts| format!(" {} V", show(volts.typ, 1)))
        .unwrap_or_default();
    svg.path("guide", "M6 40V152M48 8V152M84 66V152M126 104V152M178 104V152M220 66V152M256 8V152M304 40V152M348 40V152")
        .path("trace", "M0 40H6L48 8H256L304 40H348l12-9")
        .text("", (152.0, 26.0), &format!("V_{{CC}}{volts}"))
        .path("glass", "M84 66l5-13H215l5 13l-5 13H89z")
        .path("trace", "M0 66H84M220 66H360")
        .text("", (152.0, 70.0), "LVDS data")
        .path("trace", "M0 128H126V104H178V128H360")
        .text("", (152.0, 98.0), "Backlight");
    for (step, limits) in steps() {
        let (from, to) = SPANS[step];
        let below = |offset: f64| (from.midpoint(to), DIMENSIONS_Y + offset);
        svg.across(
            &limits.source.anchor,
            (from, to),
            DIMENSIONS_Y,
            sheet_steps[step].symbol.unwrap_or_default(),
        )
        .text(
            "muted",
            below(17.0),
            &limits_text(limits)
                .replace(" ms", "")
                .replace("≥ ", "≥")
                .replace("unknown", "?"),
        );
        if let Some(ms) = delay(step) {
            let number = Some(show(ms, 3)).filter(|number| number.len() <= MAX_LABEL_CHARS);
            let number = number.unwrap_or_else(|| "…".into());
            svg.text("strong", below(33.0), &number);
        }
    }
    svg.finish()
}

fn spoken(step: &SheetStep, delay: Option<f64>) -> String {
    let limits = step.limits;
    let yours = delay.map(|ms| {
        let result = match standing(limits, ms) {
            Standing::Within => "within spec",
            Standing::Unknown => "not checked",
            Standing::Short(_) => "too short",
            Standing::Long(_) => "too long",
        };
        format!(", yours {} ms, {result}", show(ms, 3))
    });
    format!(
        "{}: {}{}",
        step.format_title(", "),
        limits_text(limits),
        yours.unwrap_or_default()
    )
}
