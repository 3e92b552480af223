//! A connector: its part numbers, and the function and rail of each pin.

use crate::load::Error;
use crate::load::cell::Printed;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::load::faults::{format_suggestion, join_sentences};
use crate::similar::find_nearest_name;
use crate::{Connector, Pin, PinFunction, PinRole, Role};
use panelsheet_base::text::excerpt;

const PAIRS: [&str; 11] = [
    "O0", "O1", "O2", "O3", "OC", "E0", "E1", "E2", "E3", "EC", "USB",
];

#[rustfmt::skip]
const FUNCTIONS: [(&str, PinFunction, Option<PinRole>); 11] = [
    ("ground", PinFunction::Ground, None),
    ("supply", PinFunction::Supply, None),
    ("logic-supply", PinFunction::Supply, Some(PinRole::LogicSupply)),
    ("backlight-supply", PinFunction::Supply, Some(PinRole::BacklightSupply)),
    ("nc", PinFunction::NotConnected, None),
    ("anode", PinFunction::LedAnode, None),
    ("cathode", PinFunction::LedCathode, None),
    ("backlight-enable", PinFunction::Signal, Some(PinRole::BacklightEnable)),
    ("backlight-pwm", PinFunction::Signal, Some(PinRole::BacklightPwm)),
    ("mapping-select", PinFunction::Signal, Some(PinRole::MappingSelect)),
    ("signal", PinFunction::Signal, None),
];

/// The pins are the rows of `table`, and the part numbers have keys that start with `prefix`.
/// `own_rail` is the rail that a plain `supply` pin of this connector is on.
pub fn resolve(
    entries: &Entries,
    table: &str,
    prefix: &str,
    own_rail: PinRole,
) -> Option<Connector> {
    let first = entries.rows_of(table).next()?;
    let numbered = || entries.rows_of(table).zip(1..);
    // One missing row shifts every later pin, so only the first mismatch is reported.
    let is_misnumbered = |(row, number): &(&Entry, u32)| {
        !entries.is_faulty(&row.key) && row.text_in(Role::Name) != Some(&number.to_string())
    };
    let misnumbered = numbered().find(is_misnumbered);
    if let Some((row, number)) = misnumbered {
        entries.report(row.error(format!("must be pin {number}: pins count up from 1")));
    }
    let pins = numbered().map(|(row, number)| {
        pin(entries, row, number, own_rail)
            .map_err(|error| entries.report(error))
            .ok()
    });
    let pins: Vec<_> = pins.collect();
    let parts = |name: &str| {
        let found = entries.optional(&format!("{prefix}.{name}"), part_numbers);
        found.unwrap_or_default()
    };
    Some(Connector {
        parts: parts("parts"),
        mating_parts: [parts("mating"), parts("mating-ffc")].concat(),
        pins: pins
            .into_iter()
            .collect::<Option<_>>()
            .filter(|_| misnumbered.is_none())?,
        source: first.source.clone(),
    })
}

/// Reads `187098-30091 (P-TWO) or WF13-422-3033 (FCN)`.
fn part_numbers(entry: &Entry) -> Result<Vec<String>, Error> {
    let number = |part: &str| part.split_once(" (").map_or(part, |part| part.0).into();
    Ok(entry.text()?.split(" or ").map(number).collect())
}

fn pin(entries: &Entries, row: &Entry, number: u32, own_rail: PinRole) -> Result<Pin, Error> {
    let written = row.function.as_deref().unwrap_or_default();
    let (function, mut role) = function(written).ok_or_else(|| {
        let names = FUNCTIONS.map(|known| known.0);
        let suggestion = format_suggestion(find_nearest_name(written, names));
        let problem = format!(
            "{:?} on pin {number} is not a pin function{suggestion}",
            excerpt(written)
        );
        let advice = format!(
            "Use {}, a further rail such as `supply 1.8 V`, or + or - after one of {}. \
             Four links and a fifth data pair (10 bits) are not supported",
            names.join(", "),
            PAIRS.join(" ")
        );
        row.error(if suggestion.is_empty() {
            join_sentences(&problem, &advice)
        } else {
            problem
        })
    })?;
    let name = row.text_in(Role::Symbol).map_or_else(|| row.text(), Ok)?;
    if function == PinFunction::Supply && role.is_none() {
        role = Some(rail_by_name(name).unwrap_or(own_rail));
    }
    let typical = |key| entries.limits(key, "V").typ;
    let volts = match role {
        Some(PinRole::LogicSupply) => typical("supply.voltage"),
        Some(PinRole::BacklightSupply) => typical("backlight.supply"),
        Some(PinRole::TouchSupply) => typical("touch.supply"),
        _ => stated_volts(written),
    };
    Ok(Pin {
        number,
        name: name.into(),
        function,
        role,
        volts,
        anchor: row.key.clone(),
    })
}

/// The rail that a maker's name for a pin points to. A VLED or VGH pin must never pass for the
/// logic supply, even where its file calls it just `supply`.
fn rail_by_name(name: &str) -> Option<PinRole> {
    let name = name.to_ascii_uppercase();
    let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
    words.find_map(|word| match word {
        "VBLU" | "BACKLIGHT" => Some(PinRole::BacklightSupply),
        _ if word.contains("LED") || word.starts_with("BL") || word.ends_with("BL") => {
            Some(PinRole::BacklightSupply)
        }
        // The bias voltages of a panel that has no converter of its own.
        "AVDD" | "AVEE" | "VGH" | "VGL" | "VCOM" | "VON" | "VOFF" | "VSP" | "VSN" => {
            Some(PinRole::OtherSupply)
        }
        _ => None,
    })
}

/// Reads the voltage of `supply 1.8 V`.
fn stated_volts(function: &str) -> Option<f64> {
    let number = function.strip_prefix("supply ")?.strip_suffix('V')?;
    Some(Printed::parse(number.trim())?.value)
}

fn function(text: &str) -> Option<(PinFunction, Option<PinRole>)> {
    let mut known = FUNCTIONS.into_iter();
    if let Some((_, function, role)) = known.find(|known| known.0.eq_ignore_ascii_case(text)) {
        return Some((function, role));
    }
    if stated_volts(text).is_some() {
        return Some((PinFunction::Supply, Some(PinRole::OtherSupply)));
    }
    let lane = text
        .strip_suffix(['+', '-'])
        .filter(|lane| PAIRS.contains(lane))?;
    let (lane, positive) = (lane.into(), text.ends_with('+'));
    Some((PinFunction::Pair { lane, positive }, None))
}
