//! Compares the connectors: their pins, the rails on those pins, and their part numbers.

use super::swap::Swap;
use crate::pins::{describe_pin, differ, may_differ, name_pins, pins_where};
use panelsheet_base::finding::FindingCode;
use panelsheet_spec::{Connector, Pin, PinFunction};

pub fn signal_connector(swap: &mut Swap) {
    if let Some((was, is)) = swap.both("LVDS pinout and connector", |panel| {
        panel.connector.as_ref()
    }) {
        check(
            swap,
            [FindingCode::Pinout, FindingCode::Connector],
            "LVDS",
            was,
            is,
        );
    }
}

/// Checks the pins and the plug.
pub fn check(
    swap: &mut Swap,
    [pinout_code, plug_code]: [FindingCode; 2],
    name: &str,
    was: &Connector,
    is: &Connector,
) {
    pinout(swap, pinout_code, name, was, is);
    plug(swap, plug_code, name, was, is);
}

fn pinout(swap: &mut Swap, code: FindingCode, name: &str, was: &Connector, is: &Connector) {
    let (old, new) = swap.models();
    let section = &is.source.section;
    let (differing, unsure) = (pins_where(was, is, differ), pins_where(was, is, may_differ));
    if was.pins.len() != is.pins.len() {
        let (was, is) = (was.pins.len(), is.pins.len());
        swap.error(code, format!("{name} pinout: {new} has {is} pins (§{section}), and {old} has {was}. Make a new cable."));
    } else if !differing.is_empty() {
        swap.error(
            code,
            format!(
                "{name} pinout: {new} differs on {} (§{section}). Rewire the cable.",
                name_pins(&differing)
            ),
        );
        wrong_rails(swap, name, was, is);
    } else if !unsure.is_empty() {
        swap.leave_unchecked(format!(
            "{name} pinout: the files do not say whether the signal or voltage on {} is the same.",
            name_pins(&unsure)
        ));
    } else {
        swap.matches.push(format!(
            "{name} pinout: the same functions on {} pins.",
            is.pins.len()
        ));
    }
}

/// Reports each run of pins on which the board's supply meets something else in the candidate, or
/// the board's ground meets a supply of the candidate.
fn wrong_rails(swap: &mut Swap, name: &str, was: &Connector, is: &Connector) {
    let (old, new) = swap.models();
    let is_powered =
        |pin: &Pin| matches!(pin.function, PinFunction::Supply | PinFunction::LedAnode);
    let is_live = |(was, is): &(&Pin, &Pin)| {
        let is_grounded = was.function == PinFunction::Ground && is_powered(is);
        is_grounded
            || (is_powered(was) && is.function != PinFunction::NotConnected && differ(was, is))
    };
    let pairs: Vec<_> = was.pins.iter().zip(&is.pins).filter(is_live).collect();
    let uses = |(was, is): &(&Pin, &Pin)| (purpose(was), purpose(is));
    for run in pairs.chunk_by(|a, b| uses(a) == uses(b)) {
        let pins = name_pins(&run.iter().map(|(pin, _)| pin.number).collect::<Vec<_>>());
        let (gives, takes) = uses(&run[0]);
        let mut message = format!(
            "On {pins} of the {name} connector, a board made for {old} gives {gives}, but {new} has {takes} (§{}).",
            is.source.section
        );
        let volts = run[0].0.volts.zip(run[0].1.volts);
        if volts.is_none_or(|(given, taken)| given > taken) {
            message += " This can destroy the panel.";
            swap.danger.get_or_insert(format!(
                "A board made for {old} puts {gives} on {pins}, which can destroy {new}."
            ));
        }
        swap.error(
            FindingCode::Supply,
            message + " Rewire the cable before you connect it.",
        );
    }
}

/// `the 12 V backlight supply`, `ground` or `a signal`.
fn purpose(pin: &Pin) -> String {
    match pin.function {
        PinFunction::Supply => format!("the {}", describe_pin(pin)),
        PinFunction::Ground => "ground".into(),
        PinFunction::LedAnode => "the LED anode voltage".into(),
        PinFunction::LedCathode => "an LED cathode".into(),
        _ => "a signal".into(),
    }
}

fn plug(swap: &mut Swap, code: FindingCode, name: &str, was: &Connector, is: &Connector) {
    let (old, new) = swap.models();
    let shared = |a: &[String], b: &[String]| a.iter().find(|part| b.contains(part)).cloned();
    let unnamed = [(old, was), (new, is)]
        .into_iter()
        .find(|(_, plug)| plug.parts.is_empty());
    match (
        shared(&was.mating_parts, &is.mating_parts).or_else(|| shared(&was.parts, &is.parts)),
        unnamed,
    ) {
        (Some(part), _) => swap
            .matches
            .push(format!("{name} connector: both list {part}.")),
        _ if old == new => {}
        (None, Some((model, _))) => swap.leave_unchecked(format!(
            "{name} connector: its part number is not known for {model}."
        )),
        (None, None) => {
            let section = &is.source.section;
            let (was, is) = (was.parts.join(" or "), is.parts.join(" or "));
            swap.add_inconclusive(code, format!("{name} connector: {new} lists {is} (§{section}), and {old} lists {was}. They share no part or mating part, so check that the plug fits."));
        }
    }
}
