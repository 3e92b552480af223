//! Writes a panel file from a reading and the user's edits.

use crate::keys::{CONFIRMATION_KEYS, KEYS, PORCH_KEYS, REQUIRED_KEYS};
use crate::reading::{Candidate, Confidence, Reading};
use crate::value::{Limits, Value};
use panelsheet_base::number;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const FRAME_RATE_TOLERANCE_HZ: f64 = 0.5;
const UNCONFIRMED_REASON: &str =
    "It was read from the datasheet automatically, and nobody has confirmed it.";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    /// The user confirmed, chose, clicked or typed this value. It is not assumed.
    Set(Candidate),
    /// The file omits the key.
    Remove,
}

/// By key name.
pub type Edits = BTreeMap<String, Edit>;

/// Returns the value that the file gets for `key`, and the reason if it is assumed.
pub fn resolve_value<'a>(
    reading: &'a Reading,
    edits: &'a Edits,
    key: &str,
) -> Option<(&'a Candidate, Option<&'a str>)> {
    match edits.get(key) {
        Some(Edit::Set(candidate)) => Some((candidate, None)),
        Some(Edit::Remove) => None,
        None => reading.values.get(key).map(|read| {
            let reason = match &read.confidence {
                Confidence::Low(reason) => Some(reason.as_str()),
                Confidence::High => CONFIRMATION_KEYS
                    .contains(&key)
                    .then_some(UNCONFIRMED_REASON),
            };
            (&read.best, reason)
        }),
    }
}

/// Returns the required keys that have no value, or limits without a typical value.
pub fn list_missing_keys(reading: &Reading, edits: &Edits) -> Vec<&'static str> {
    let is_missing = |key: &&str| {
        resolve_value(reading, edits, key).is_none_or(|(candidate, _)| {
            matches!(candidate.value, Value::Limits(Limits { typ: None, .. }))
        })
    };
    REQUIRED_KEYS.into_iter().filter(is_missing).collect()
}

/// Returns `None` while a required key is missing. The porches are written only if all six have a value.
pub fn write_panel_file(reading: &Reading, edits: &Edits) -> Option<String> {
    if !list_missing_keys(reading, edits).is_empty() {
        return None;
    }
    let has_porches = PORCH_KEYS
        .iter()
        .all(|key| resolve_value(reading, edits, key).is_some());
    let mut file = String::from("format = 1\n");
    let (mut assumed, mut pages) = (String::new(), String::new());
    let mut current_group = "";
    let computed_hz = compute_frame_rate(reading, edits)?;
    for key in KEYS
        .iter()
        .filter(|key| has_porches || !PORCH_KEYS.contains(&key.name))
    {
        let Some((candidate, reason)) = resolve_value(reading, edits, key.name) else {
            continue;
        };
        let (group, name) = key.name.split_once('.').unwrap_or(("", key.name));
        if group != current_group {
            file += &format!("\n[{group}]\n");
            current_group = group;
        }
        let Some(value) = fit_value(key.name, &candidate.value, computed_hz) else {
            continue;
        };
        file += &format!("{name} = {}\n", format_value(&value));
        // The model and the maker are not rows of the sheet, so `[assumed]` cannot name them.
        if let Some(reason) = reason.filter(|_| !group.is_empty()) {
            assumed += &format!("\"{}\" = {}\n", key.name, quote_text(reason));
        }
        if let Some(page) = candidate.page {
            pages += &format!("\"{}\" = {page}\n", key.name);
        }
    }
    for (heading, table) in [("assumed", assumed), ("pages", pages)] {
        if !table.is_empty() {
            file += &format!("\n[{heading}]\n{table}");
        }
    }
    Some(file)
}

fn compute_frame_rate(reading: &Reading, edits: &Edits) -> Option<f64> {
    let get_typical = |key| match resolve_value(reading, edits, key)?.0.value {
        Value::Limits(limits) => limits.typ,
        Value::Number(number) => Some(number),
        _ => None,
    };
    Some(
        get_typical("timing.clock-mhz")? * 1e6
            / get_typical("timing.h-total")?
            / get_typical("timing.v-total")?,
    )
}

/// Adapts a printed value to the rules of a panel file. Returns `None` if nothing of it remains.
fn fit_value(key: &str, value: &Value, computed_hz: f64) -> Option<Value> {
    let Value::Limits(limits) = value else {
        return Some(value.clone());
    };
    let fitted = match key {
        // Half of an odd count is no whole number of clocks, so the limits are rounded inwards.
        "timing.h-total" => Limits {
            min: limits.min.map(f64::ceil),
            typ: limits.typ.map(f64::round),
            max: limits.max.map(f64::floor),
        },
        // The typical rate follows from the clock and the totals, and a limit must not exclude it.
        "timing.frame-rate-hz" => Limits {
            min: limits.min.filter(|min| *min <= computed_hz),
            typ: limits
                .typ
                .filter(|typ| (typ - computed_hz).abs() < FRAME_RATE_TOLERANCE_HZ),
            max: limits.max.filter(|max| *max >= computed_hz),
        },
        _ => *limits,
    };
    fitted.iter().next().map(|_| Value::Limits(fitted))
}

fn format_value(value: &Value) -> String {
    match value {
        Value::Number(value) => number::show(*value, 6),
        Value::Limits(limits) => {
            let fields = ["min", "typ", "max"].into_iter().zip(limits.to_array());
            let fields: Vec<_> = fields
                .filter_map(|(name, limit)| Some(format!("{name} = {}", number::show(limit?, 6))))
                .collect();
            format!("{{ {} }}", fields.join(", "))
        }
        Value::Text(text) => quote_text(text),
        Value::Pins(pins) => {
            let format_line =
                |(pin, number): (&String, u32)| format!("  {}, # {number}\n", quote_text(pin));
            format!(
                "[\n{}]",
                pins.iter().zip(1..).map(format_line).collect::<String>()
            )
        }
    }
}

/// Returns a TOML basic string. Control characters become spaces.
fn quote_text(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}
