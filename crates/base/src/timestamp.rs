//! Timestamps and units of time, as logs, analysers and oscilloscopes print them.

use crate::token::{digits, strip_suffix};

const MAX_SECONDS: f64 = 1e12;

/// Each name of a unit, and how many of that unit make a second.
pub const UNITS: [(&str, f64); 16] = [
    ("ms", 1e3),
    ("us", 1e6),
    ("µs", 1e6),
    ("μs", 1e6),
    ("ns", 1e9),
    ("ps", 1e12),
    ("fs", 1e15),
    ("s", 1.0),
    ("sec", 1.0),
    ("second", 1.0),
    ("seconds", 1.0),
    ("milliseconds", 1e3),
    ("microseconds", 1e6),
    ("nanoseconds", 1e9),
    ("picoseconds", 1e12),
    ("femtoseconds", 1e15),
];

/// Returns how many of the unit `name` make a second. Letter case is ignored.
pub fn parse_unit(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    UNITS.iter().find(|unit| unit.0 == name).map(|unit| unit.1)
}

/// As [`parse_unit`], for the unit in a column title such as `Time [ms]` or `time_us`.
pub fn parse_title_unit(title: &str) -> Option<f64> {
    let bracketed = title
        .split_once(['[', '('])
        .and_then(|(_, rest)| rest.split([']', ')']).next());
    parse_unit(bracketed.or(title.rsplit(['_', ' ']).next())?)
}

fn parse_decimal(text: &str) -> Option<f64> {
    text.parse()
        .or_else(|_| text.replace(',', ".").parse())
        .ok()
}

/// Parses a number of seconds with a decimal point or comma.
pub fn parse_seconds(text: &str) -> Option<f64> {
    parse_decimal(text).filter(|seconds| seconds.abs() < MAX_SECONDS)
}

/// Returns the seconds since midnight in `13:05:09.250` or `2024-01-31T13:05:09.250+01:00`.
pub fn parse_time_of_day(text: &str) -> Option<f64> {
    parse_clock(text.rsplit(['T', 't', ' ']).next()?)
}

/// As [`parse_time_of_day`], but `text` must start with a date.
pub fn parse_date_time(text: &str) -> Option<f64> {
    let (date, clock) = text.split_once(['T', ' '])?;
    parse_clock(clock).filter(|_| date.split('-').count() == 3)
}

fn parse_clock(clock: &str) -> Option<f64> {
    let mut parts = clock.split(['+', '-', 'Z', 'z']).next()?.trim().split(':');
    let (hours, minutes) = (digits(parts.next()?, 10)?, digits(parts.next()?, 10)?);
    let seconds = parse_seconds(parts.next()?)?;
    let is_valid = parts.next().is_none() && hours < 24 && minutes < 60 && seconds < 61.0;
    is_valid.then(|| f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds)
}

/// Returns the seconds in a table cell: a time of day, Beagle's `1:02.003.004`, a number with a
/// unit, or a bare number, which is divided by `units_per_second`.
pub fn parse_cell(text: &str, units_per_second: f64) -> Option<f64> {
    if let Some(count) = parse_decimal(text) {
        return Some(count / units_per_second).filter(|seconds| seconds.abs() < MAX_SECONDS);
    }
    let parse_with_unit = |&(unit, per_second): &(&str, f64)| {
        Some(parse_seconds(strip_suffix(text, unit)?.trim_end())? / per_second)
    };
    let parse_with_minutes = || {
        let (minutes, rest) = text.split_once(':')?;
        let (whole, fraction) = rest.split_once('.')?;
        let seconds = parse_seconds(&format!("{whole}.{}", fraction.replace('.', "")))?;
        Some(parse_seconds(minutes)? * 60.0 + seconds)
    };
    parse_time_of_day(text)
        .or_else(parse_with_minutes)
        .or_else(|| UNITS.iter().find_map(parse_with_unit))
}
