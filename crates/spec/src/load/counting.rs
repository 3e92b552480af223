//! The `[counting]` table: which timing rows of a two-link panel count the whole line, and not one link.

use super::entries::Entries;
use super::file::Files;
use crate::{Role, Timing};

pub const CHOICES: [&str; 2] = ["one-link", WHOLE_LINE];
const WHOLE_LINE: &str = "whole-line";

/// The rows whose value depends on the link count, without the `timing.` prefix.
#[rustfmt::skip]
pub const ROWS: [&str; 9] = [
    "clock", "period", "spread-ceiling", "h-total", "h-active", "h-blank", "h-front-porch", "h-sync", "h-back-porch",
];

/// Sets the scale of each whole-line row, so that every later read gives the value of one link.
pub fn apply_counting(files: &Files, entries: &mut Entries, links: u32) {
    for name in ROWS {
        let counting = files.pick(|file| file.counting.get(name));
        let key = format!("timing.{name}");
        if counting.is_some_and(|(counting, _)| counting == WHOLE_LINE)
            && let Some(entry) = entries.all.iter_mut().find(|entry| entry.key == key)
        {
            let links = f64::from(links);
            entry.scale = if name == "period" {
                links
            } else {
                links.recip()
            };
        }
    }
}

/// Returns the `[counting]` lines that the numbers of a two-link panel call for, as advice.
pub fn suggest_counting(entries: &Entries, timing: &Timing) -> Option<String> {
    let find_unscaled = |name: &str| {
        entries
            .find(&format!("timing.{name}"))
            .filter(|entry| entry.scale == 1.0)
    };
    let read_typical = |name, unit| Some(find_unscaled(name)?.limit(Role::Typ, unit).ok()??.value);
    let is_double = |value: Option<f64>, expected: f64| {
        value.is_some_and(|value| (1.8..=2.2).contains(&(value / expected)))
    };
    let halve_if = |condition: bool, value: f64| if condition { value / 2.0 } else { value };

    let active = f64::from(timing.h_active);
    let is_whole_total = read_typical("h-total", "").is_some_and(|total| total > 2.0 * active);
    let total = halve_if(is_whole_total, timing.h_total.typ.into());
    let frame_rate_hz = read_typical("frame-rate", "Hz");
    let frame_clocks = total * f64::from(timing.v_total.typ);
    let is_whole_clock = frame_rate_hz
        .is_some_and(|rate| is_double(read_typical("clock", "Hz"), rate * frame_clocks));
    let period_ns = 1e3 / halve_if(is_whole_clock, timing.clock.typ);
    let is_whole_line = |name: &&str| match *name {
        "clock" => is_whole_clock,
        "period" => is_double(
            Some(period_ns),
            read_typical("period", "ns").unwrap_or(period_ns),
        ),
        "h-active" => read_typical("h-active", "") == Some(2.0 * active),
        "h-blank" => is_double(read_typical("h-blank", ""), total - active),
        "spread-ceiling" => false,
        _ => is_whole_total && find_unscaled(name).is_some(),
    };
    let names = ROWS.into_iter().filter(is_whole_line);
    let lines: Vec<_> = names
        .map(|name| format!("`{name} = \"{WHOLE_LINE}\"`"))
        .collect();
    let clock_advice = if is_whole_total && frame_rate_hz.is_none() {
        ", and `clock` likewise if it is the whole panel's pixel clock"
    } else {
        ""
    };
    (!lines.is_empty()).then(|| {
        format!("Rows count one link unless the file says otherwise. Under [counting], add {}{clock_advice}", lines.join(", "))
    })
}
