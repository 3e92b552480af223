//! libdrm's `modetest`: a name, the refresh rate, eight positions, the clock in kHz, then `flags:`.

use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use super::words::{Line, count, counts, decimal, find, has, is_size, words};

const POSITIONS: usize = 8;
const MAX_WORDS: usize = 32;

struct Row<'a> {
    name: &'a str,
    /// The numbers after the refresh rate.
    numbers: Vec<&'a str>,
    flags: &'a str,
}

pub fn read(lines: &[Line], found: &mut FoundModes) {
    for line in lines {
        if let Some(row) = row(line.text) {
            found.add(Some(line.number), "modetest mode", raw_mode(&row));
        }
    }
}

/// The modeline reader asks this, since it would take the refresh rate of such a row for a clock.
pub fn is_mode(text: &str) -> bool {
    row(text).is_some()
}

fn row(text: &str) -> Option<Row<'_>> {
    let flags_start = find(text, " flags:");
    let (before, flags) = text.split_at(flags_start.unwrap_or(text.len()));
    let words: Vec<&str> = words(before).take(MAX_WORDS).collect();
    let name = words.iter().rposition(|word| decimal(word).is_none())?;
    let numbers = words.get(name + 2..)?;
    // Without its flags, a row is known by its size, and by its index or the clock at its end.
    let has_index = name > 0 && words[name - 1].starts_with('#');
    let starts_with_width = numbers
        .first()
        .is_some_and(|width| words[name].starts_with(width));
    let is_row = flags_start.is_some()
        || is_size(words[name]) && starts_with_width && (has_index || numbers.len() > POSITIONS);
    (is_row && (POSITIONS..=POSITIONS + 1).contains(&numbers.len())).then(|| Row {
        name: words[name],
        numbers: numbers.to_vec(),
        flags,
    })
}

fn raw_mode(row: &Row) -> Result<RawMode, String> {
    let mut numbers = row.numbers.iter().copied();
    let (horizontal, vertical) = (Axis(counts(&mut numbers)?), Axis(counts(&mut numbers)?));
    let kilohertz = numbers.next().ok_or(
        "It gives no clock, only the refresh rate. The kernel's log and the EDID hold the clock.",
    )?;
    let mut flags = Flags::named(row.flags);
    flags.interlaced |= row.flags.is_empty() && row.name.ends_with('i');
    Ok(RawMode {
        name: row.name.to_owned(),
        clock_mhz: f64::from(count(kilohertz)?) / 1e3,
        horizontal,
        vertical,
        flags,
        is_list_default: has(row.flags, "preferred"),
        ..RawMode::default()
    })
}
