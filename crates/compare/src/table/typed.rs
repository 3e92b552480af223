//! Entries for what the sheets print in different forms, or outside their tables.

use super::{ComparedValue, printed};
use crate::pins::name_pins;
use panelsheet_base::number::show;
use panelsheet_spec::viewing::totals;
use panelsheet_spec::words::amount;
use panelsheet_spec::{
    Cell, Connector, DoubtKind, Fact, Panel, Pin, PinFunction, Source, ViewingAngles,
};

pub fn entry(panel: &Panel, key: &str) -> Option<ComparedValue> {
    let (timing, light_bar) = (&panel.timing, panel.backlight.connector.as_ref());
    let connector = panel.connector.as_ref();
    let lone = |cell, source: &Source| ComparedValue {
        cells: [Cell::Absent, cell, Cell::Absent],
        remarks: Vec::new(),
        anchor: source.anchor.clone(),
        doubts: printed::doubts(panel, &source.anchor),
    };
    let text = |text: String, source: &Source| lone(Cell::Text(text), source);
    let fact = |fact: &Fact| lone(number(Some(fact.value), &fact.source), &fact.source);
    // A count has no row of its own. The doubts of the row that it links to are about something else.
    let count = |count: u32, source: &Source| ComparedValue {
        doubts: Vec::new(),
        ..lone(number(Some(count.into()), source), source)
    };
    let share = |fact: &Fact, of: &str| {
        text(
            format!("±{} % of the {of}", show(fact.value * 100.0, 3)),
            &fact.source,
        )
    };
    let parts = |parts: &[String], of: &Connector| {
        let section = panel
            .sections
            .iter()
            .filter(|section| section.number == of.source.section);
        let errors = section
            .flat_map(|section| &section.doubts)
            .filter(|doubt| doubt.kind != DoubtKind::Caution);
        let doubts = printed::doubts(panel, key)
            .into_iter()
            .chain(errors.cloned())
            .collect();
        (!parts.is_empty()).then(|| ComparedValue {
            doubts,
            ..text(parts.join(", "), &of.source)
        })
    };
    Some(match key {
        "general.diagonal" => fact(panel.display.diagonal_inch.as_ref()?),
        "general.pixels" => {
            let Fact { value, source } = &panel.display.pixels;
            text(format!("{} × {}", value.width, value.height), source)
        }
        "supply.dip" => {
            let dip = panel.supply.dip.as_ref()?;
            let (low, high, longest) = (
                show(dip.low_v, 3),
                amount(dip.high_v, "V"),
                amount(dip.max_ms, "ms"),
            );
            text(format!("{low} to {high} for ≤ {longest}"), &dip.source)
        }
        "lvds.links" if !printed::has_row(panel, key) => {
            count(panel.lvds.links, &panel.lvds.mapping.source)
        }
        "lvds.select" => {
            let select = panel.lvds.mapping_select.as_ref()?;
            let (low, high) = (select.low.name(), select.high.name());
            text(format!("low: {low}; high: {high}"), &select.source)
        }
        "timing.frame-rate" if !printed::has_row(panel, key) => {
            let rate = &timing.frame_rate_hz;
            let rounded = (rate.typ * 100.0).round() / 100.0;
            ComparedValue {
                remarks: vec!["from the clock and totals".to_owned()],
                doubts: Vec::new(),
                ..lone(number(Some(rounded), &rate.source), &rate.source)
            }
        }
        "lvds.mapping" => text(
            panel.lvds.mapping.value.name().to_owned(),
            &panel.lvds.mapping.source,
        ),
        "connector.supply" => {
            let connector = connector?;
            let first = connector.pins.iter().find(|pin| is_supply(pin))?;
            let source = Source {
                anchor: first.anchor.clone(),
                ..connector.source.clone()
            };
            text(supply_pins(connector), &source)
        }
        "connector.parts" => parts(&connector?.parts, connector?)?,
        "connector.mating" => parts(&connector?.mating_parts, connector?)?,
        "light-bar.parts" => parts(&light_bar?.parts, light_bar?)?,
        "light-bar.mating" => parts(&light_bar?.mating_parts, light_bar?)?,
        "backlight.strings" if !printed::has_row(panel, key) => {
            let source = light_bar.map_or(&panel.backlight.current_ma.source, |plug| &plug.source);
            count(panel.backlight.strings?, source)
        }
        "timing.clock"
        | "timing.h-total"
        | "timing.h-front-porch"
        | "timing.h-sync"
        | "timing.h-back-porch" => convert_whole_line_row(panel, key)?,
        "timing.jitter" => share(timing.jitter.as_ref()?, "period"),
        "timing.skew" => share(timing.skew.as_ref()?, "period"),
        "timing.spread" => share(timing.spread.as_ref()?, "clock"),
        "climate.humidity" => fact(panel.climate.max_humidity_percent.as_ref()?),
        "climate.wet-bulb" => fact(panel.climate.max_wet_bulb_c.as_ref()?),
        "optical.view-horizontal" => summed_angle(panel, 0)?,
        "optical.view-vertical" => summed_angle(panel, 1)?,
        _ => return None,
    })
}

/// Returns the values of one link if the row `key` is printed for the whole line.
fn convert_whole_line_row(panel: &Panel, key: &str) -> Option<ComparedValue> {
    let (timing, porches) = (&panel.timing, panel.timing.porches.as_ref());
    let links = f64::from(panel.lvds.links);
    let (limits, divisor, unit) = match key {
        "timing.clock" => (timing.clock.limits(), 1.0, "MHz"),
        "timing.h-total" => (timing.h_total.limits(), 1.0, ""),
        "timing.h-front-porch" => (porches?.h_front.limits(), links, ""),
        "timing.h-sync" => (porches?.h_sync.limits(), links, ""),
        _ => (porches?.h_back.limits(), links, ""),
    };
    let per_link = [limits.min, limits.typ, limits.max].map(|value| Some(value? / divisor));
    let printed = printed::entry(panel, key, unit).0?;
    let is_whole_line = printed.cells.iter().zip(per_link).any(|pair| {
        matches!(pair, (Cell::Number { value, .. }, Some(link_value)) if *value > 1.5 * link_value)
    });
    is_whole_line.then(|| ComparedValue {
        cells: per_link.map(|value| number(value, &limits.source)),
        remarks: vec!["per link; printed for the whole line".to_owned()],
        doubts: printed
            .doubts
            .into_iter()
            .filter(|doubt| doubt.kind != DoubtKind::Caution || doubt.danger)
            .collect(),
        anchor: printed.anchor,
    })
}

fn is_supply(pin: &Pin) -> bool {
    pin.function == PinFunction::Supply
}

/// `3.3 V on pins 1–2, 12 V on pin 20 of 20`
fn supply_pins(connector: &Connector) -> String {
    let mut rails: Vec<(&Pin, Vec<u32>)> = Vec::new();
    for pin in connector.pins.iter().filter(|pin| is_supply(pin)) {
        let same_rail = rails
            .iter_mut()
            .find(|(first, _)| (first.role, first.volts) == (pin.role, pin.volts));
        match same_rail {
            Some((_, numbers)) => numbers.push(pin.number),
            None => rails.push((pin, vec![pin.number])),
        }
    }
    let rails = rails.iter().map(|(first, numbers)| {
        let volts = first
            .volts
            .map_or(first.name.clone(), |volts| amount(volts, "V"));
        format!("{volts} on {}", name_pins(numbers))
    });
    format!(
        "{} of {}",
        rails.collect::<Vec<_>>().join(", "),
        connector.pins.len()
    )
}

fn summed_angle(panel: &Panel, axis: usize) -> Option<ComparedValue> {
    let viewing = panel.optical.viewing.as_ref()?;
    let total = &totals(viewing)[axis];
    matches!(viewing.degrees, ViewingAngles::PerSide { .. }).then(|| ComparedValue {
        cells: [total.min, total.typ, total.max].map(|angle| number(angle, &total.source)),
        remarks: vec!["the two sides added".to_owned()],
        anchor: total.source.anchor.clone(),
        doubts: Vec::new(),
    })
}

fn number(value: Option<f64>, source: &Source) -> Cell {
    value.map_or(Cell::Absent, |value| Cell::Number {
        printed: show(value, 3),
        value,
        preliminary: source.preliminary,
    })
}

/// How a value was measured. Values can be compared only where this is the same.
pub fn condition(panel: &Panel, key: &str) -> Option<String> {
    let rate = || Some(amount(panel.supply.current_at_hz.as_ref()?.value, "Hz"));
    Some(match key {
        "supply.current" | "supply.white" | "supply.black" | "supply.stripes" => {
            format!(
                "at {}{}",
                amount(panel.supply.voltage_v.as_ref()?.typ, "V"),
                rate()
                    .map(|rate| format!(" and {rate}"))
                    .unwrap_or_default()
            )
        }
        "supply.power" => format!("at {}", rate()?),
        "supply.rush" => format!(
            "for a rise of {}",
            amount(panel.supply.rush_rise_us.as_ref()?.value, "µs")
        ),
        "optical.view-horizontal" | "optical.view-vertical" => {
            format!(
                "at CR ≥ {}",
                show(panel.optical.viewing.as_ref()?.min_contrast, 1)
            )
        }
        "optical.uniformity" => format!(
            "over {} points",
            panel.optical.uniformity_points.as_ref()?.value
        ),
        _ => return None,
    })
}
