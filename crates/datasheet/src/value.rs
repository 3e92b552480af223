//! A value of a panel file, and its form in a text field.

use crate::keys::{Key, MAPPINGS, ValueKind};
use panelsheet_base::number;
use panelsheet_base::text::excerpt;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub min: Option<f64>,
    pub typ: Option<f64>,
    pub max: Option<f64>,
}

impl From<[Option<f64>; 3]> for Limits {
    fn from([min, typ, max]: [Option<f64>; 3]) -> Self {
        Self { min, typ, max }
    }
}

impl Limits {
    pub fn from_typical(typ: f64) -> Self {
        [None, Some(typ), None].into()
    }

    pub fn to_array(self) -> [Option<f64>; 3] {
        [self.min, self.typ, self.max]
    }

    pub fn iter(self) -> impl Iterator<Item = f64> {
        self.to_array().into_iter().flatten()
    }

    /// Rounds each result to six decimals, which removes floating-point noise.
    pub fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        let round = |value| (convert(value) * 1e6).round() / 1e6;
        self.to_array().map(|limit| limit.map(round)).into()
    }

    pub fn is_ordered(self) -> bool {
        self.iter().is_sorted()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Number(f64),
    Limits(Limits),
    Text(String),
    /// From pin 1, each as `FUNCTION` or `NAME: FUNCTION`.
    Pins(Vec<String>),
}

/// The form that [`parse_value`] reads: limits as `min / typ / max` with `-` for an absent one, and one pin on each line.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let format_limit =
            |limit: Option<f64>| limit.map_or("-".into(), |value| number::show(value, 6));
        formatter.write_str(&match self {
            Self::Number(value)
            | Self::Limits(Limits {
                min: None,
                typ: Some(value),
                max: None,
            }) => number::show(*value, 6),
            Self::Limits(limits) => limits.to_array().map(format_limit).join(" / "),
            Self::Text(text) => text.clone(),
            Self::Pins(pins) => pins.join("\n"),
        })
    }
}

/// Parses typed text, or the text of a cell, as the value of `key`. The error names the key's label.
pub fn parse_value(key: &Key, text: &str) -> Result<Value, String> {
    let text = text.trim();
    let format_error =
        |expected: &str| format!("{} is “{}”; expected {expected}.", key.label, excerpt(text));
    if text.is_empty() {
        return Err(format!("{} is empty.", key.label));
    }
    match key.kind {
        ValueKind::Count => number::parse_count(strip_unit(text))
            .ok()
            .filter(|count| *count > 0)
            .map(|count| Value::Number(count.into()))
            .ok_or_else(|| format_error("a whole number above 0")),
        ValueKind::Number => parse_number(key, text)
            .map(Value::Number)
            .ok_or_else(|| format_error("a number")),
        ValueKind::Limits => match parse_limits(key, text) {
            Some(limits) if limits.is_ordered() => Ok(Value::Limits(limits)),
            Some(_) => Err(format_error("min ≤ typ ≤ max")),
            None => Err(format_error(
                "one number, or min / typ / max with - for an unknown limit",
            )),
        },
        ValueKind::Mapping if MAPPINGS.contains(&text) => Ok(Value::Text(text.into())),
        ValueKind::Mapping => Err(format_error("vesa-24, jeida-24 or jeida-18")),
        ValueKind::Text if key.name == "model" => panelsheet_spec::check_model(text)
            .map(|()| Value::Text(text.into()))
            .map_err(|problem| format!("Model: {problem}.")),
        ValueKind::Text => Ok(Value::Text(text.into())),
        ValueKind::Pins => {
            let pins = text.lines().map(str::trim).filter(|pin| !pin.is_empty());
            Ok(Value::Pins(pins.map(String::from).collect()))
        }
    }
}

/// Removes the brackets of a preliminary value, and trailing letters.
fn strip_unit(text: &str) -> &str {
    text.trim_start_matches(['(', '[', ' '])
        .trim_end_matches(|c: char| c.is_alphabetic() || matches!(c, '(' | ')' | ']' | ' '))
}

/// Accepts no unit other than the key's, so that `0.5 s` is not read as 0.5 ms.
fn parse_number(key: &Key, text: &str) -> Option<f64> {
    let text = text.trim().trim_start_matches('(').trim_end_matches(')');
    let digits = text
        .strip_suffix(key.unit)
        .unwrap_or(text)
        .trim_end_matches([')', ' ']);
    match key.unit {
        "clocks" | "lines" => number::parse_count(digits)
            .map(f64::from)
            .or_else(|_| number::parse(digits))
            .ok(),
        _ => number::parse(digits).ok(),
    }
}

fn parse_limits(key: &Key, text: &str) -> Option<Limits> {
    if let Some(typ) = parse_number(key, text) {
        return Some(Limits::from_typical(typ));
    }
    let parse_limit = |field: &str| match field.trim() {
        "" | "-" => Some(None),
        field => parse_number(key, field).map(Some),
    };
    let fields: Vec<_> = text.split('/').map(parse_limit).collect::<Option<_>>()?;
    let limits = Limits::from(<[Option<f64>; 3]>::try_from(fields).ok()?);
    limits.iter().next().map(|_| limits)
}
