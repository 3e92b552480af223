//! Doubts about the values that can damage a panel.

use super::swap::Swap;
use crate::rail::Rail;
use panelsheet_base::finding::FindingCode;
use panelsheet_power::{find_row_doubts, list_steps};
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Doubt, DoubtKind, Panel, PinFunction, Source};

pub fn check_doubts(swap: &mut Swap) {
    let mut panels = vec![swap.fitted, swap.candidate];
    panels.dedup();
    for panel in panels {
        let mut reported: Vec<&Doubt> = Vec::new();
        for (name, doubt) in list_value_doubts(panel)
            .into_iter()
            .chain(list_pin_doubts(panel))
        {
            if !reported.contains(&doubt) {
                reported.push(doubt);
                let message = format!(
                    "For {}, {name} is in doubt. {}",
                    panel.model,
                    plain(&doubt.text)
                );
                swap.add_inconclusive(FindingCode::Doubted, message);
            }
        }
    }
}

/// Whether the operating value at `source` is doubted or assumed, so that it cannot count as a match.
pub fn is_doubted(panel: &Panel, source: &Source) -> bool {
    !find_row_doubts(panel, source).is_empty()
        || find_section_doubts(panel, source).next().is_some()
}

/// The doubts of the section that holds `source`, other than advice on how to read it. A section with
/// notes also holds the doubts about those notes, so only a danger counts there.
fn find_section_doubts<'a>(
    panel: &'a Panel,
    source: &Source,
) -> impl Iterator<Item = &'a Doubt> + use<'a> {
    let section = panel
        .sections
        .iter()
        .find(|section| section.number == source.section);
    let doubts = section.into_iter().flat_map(|section| &section.doubts);
    let has_notes = section.is_some_and(|section| !section.notes.is_empty());
    doubts.filter(move |doubt| doubt.danger || (doubt.kind != DoubtKind::Caution && !has_notes))
}

fn list_value_doubts(panel: &Panel) -> Vec<(String, &Doubt)> {
    let backlight = &panel.backlight;
    let mut rows = vec![
        ("the LED current".to_owned(), &backlight.current_ma.source),
        (
            "the absolute maximum LED current".to_owned(),
            &backlight.absolute_current_ma.source,
        ),
    ];
    let mut doubts = Vec::new();
    let rails = [
        ("supply", Rail::logic(panel)),
        ("backlight supply", Rail::backlight(panel)),
        ("touch supply", Rail::touch(panel)),
    ];
    for (name, rail) in rails {
        let Some(rail) = rail else { continue };
        let voltage_name = format!("the {name} voltage");
        doubts.extend(
            find_section_doubts(panel, &rail.range.source)
                .map(|doubt| (voltage_name.clone(), doubt)),
        );
        rows.push((voltage_name, &rail.range.source));
        rows.push((
            format!("the absolute maximum {name} voltage"),
            &rail.absolute.source,
        ));
    }
    rows.extend(list_steps(panel).map(|step| (step.get_name().to_owned(), &step.limits.source)));
    // An assumed value is already listed as unchecked.
    rows.retain(|(_, source)| !panel.assumed.contains_key(&source.anchor));
    for (name, source) in rows {
        doubts.extend(
            find_row_doubts(panel, source)
                .iter()
                .map(|doubt| (name.clone(), doubt)),
        );
    }
    doubts
}

/// Misprinted or illegible pins that carry power or ground.
fn list_pin_doubts(panel: &Panel) -> Vec<(String, &Doubt)> {
    let touch_connector = panel.touch.as_ref().map(|touch| &touch.connector);
    let connectors = [
        panel.connector.as_ref(),
        panel.backlight.connector.as_ref(),
        touch_connector,
    ];
    let pins = connectors
        .into_iter()
        .flatten()
        .flat_map(|connector| &connector.pins);
    let power_pins = pins.filter(|pin| {
        matches!(
            pin.function,
            PinFunction::Supply
                | PinFunction::Ground
                | PinFunction::LedAnode
                | PinFunction::LedCathode
        )
    });
    power_pins
        .flat_map(|pin| {
            let source = Source {
                anchor: pin.anchor.clone(),
                ..Source::default()
            };
            let errata = find_row_doubts(panel, &source)
                .iter()
                .filter(|doubt| doubt.kind != DoubtKind::Caution);
            errata.map(move |doubt| (format!("pin {} ({})", pin.number, plain(&pin.name)), doubt))
        })
        .collect()
}
