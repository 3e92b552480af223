//! A connector's pins in order. It is a list and not an SVG, so that it can wrap on a phone.

use super::frame::Drawing;
use panelsheet_base::text::escape;
use panelsheet_spec::words::amount;
use panelsheet_spec::{Connector, Pin, PinFunction};

pub fn draw(title: &'static str, connector: &Connector) -> Drawing {
    let mut markup = format!(
        r#"<div class="figures-pins" role="img" aria-label="{title}: {} pins, in the order of the table">"#,
        connector.pins.len()
    );
    for run in connector
        .pins
        .chunk_by(|a, b| kind(a) == kind(b) && (a.role, a.volts) == (b.role, b.volts))
    {
        let (class, label) = kind(&run[0]);
        let label = run[0]
            .volts
            .map_or(escape(label), |volts| amount(volts, "V"));
        markup += &format!(r#"<div class="figures-run figures-{class}"><div>"#);
        for pin in run {
            let (anchor, name) = (escape(&pin.anchor), escape(short_name(pin)));
            markup += &format!(
                r#"<span data-row="{anchor}"><b>{}</b><i></i><span>{name}</span></span>"#,
                pin.number
            );
        }
        markup += &format!("</div><small>{label}</small></div>");
    }
    Drawing {
        markup: markup + "</div>",
        title,
        caption: "The pins are shown in order, on as many lines as they need. We do not know which end is pin 1, so find the mark on the part before you apply power.".to_owned(),
    }
}

/// The class that colours a pin, and the label under its run.
fn kind(pin: &Pin) -> (&'static str, &str) {
    match &pin.function {
        PinFunction::Pair { lane, .. } => {
            let class = match lane.chars().last() {
                Some('1') => "pair1",
                Some('2') => "pair2",
                Some('3') => "pair3",
                Some('C') => "clock",
                _ => "pair0",
            };
            (class, lane)
        }
        PinFunction::Ground => ("ground", ""),
        PinFunction::Supply => ("supply", ""),
        PinFunction::NotConnected => ("open", ""),
        PinFunction::LedAnode => ("supply", "+"),
        PinFunction::LedCathode => ("pair0", "−"),
        PinFunction::Signal => ("signal", ""),
    }
}

/// Datasheets describe a light bar's cathode with a sentence, which is too long for the figure.
fn short_name(pin: &Pin) -> &str {
    if pin.function == PinFunction::LedCathode {
        "Cathode"
    } else {
        &pin.name
    }
}
