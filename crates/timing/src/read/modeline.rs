//! X modelines, as xorg.conf, cvt, gtf, xrandr and Xorg's log write them, and the kernel's own.

use super::bare::{self, Judgement};
use super::flags::Flags;
use super::found::{Axis, FoundModes, RawMode};
use super::modetest;
use super::words::{self, Line, cite, decimal, is_size, words};

const X: &str = "X modeline";
const KERNEL: &str = "kernel mode line";
pub const FORMATS: [&str; 2] = [X, KERNEL];
/// The clock, and four positions for each direction.
const NUMBERS: usize = 9;

pub fn read(lines: &[Line], found: &mut FoundModes) {
    for (index, line) in lines.iter().enumerate() {
        let (before, mut next) = at_keyword(line.text);
        if next.is_none() && !modetest::is_mode(before) {
            read_bare(lines, index, found);
        }
        while let Some(text) = next {
            let own;
            (own, next) = at_keyword(text);
            let (name, numbers) = split_name(own, true);
            let fields = fields(numbers);
            // Prose also mentions modelines, and that is not a fault.
            let numeric = fields.iter().filter(|field| decimal(field).is_some());
            if numeric.count() >= 4 || numbers_in(&fields) > 0 && own.contains('"') {
                let (format, mode) = parse(name, &fields);
                found.add(Some(line.number), format, mode);
            }
        }
    }
}

/// Reads a line that has no keyword, if its numbers are a mode.
fn read_bare(lines: &[Line], index: usize, found: &mut FoundModes) {
    let line = lines[index];
    let (name, numbers) = split_name(line.text, false);
    let fields = fields(numbers);
    if numbers_in(&fields) < NUMBERS {
        return;
    }
    let (format, Ok(mode)) = parse(name, &fields) else {
        return;
    };
    match bare::judge(lines, index, &mode, format == KERNEL) {
        Judgement::Mode => found.add(Some(line.number), format, Ok(mode)),
        Judgement::NoClock => {
            let cause = format!(
                "It gives no clock: {} looks like the refresh rate. If it is the clock in MHz, start the line with the word Modeline.",
                mode.clock_mhz
            );
            found.add(Some(line.number), "mode", Err(cause));
        }
        Judgement::OtherNumbers => {}
    }
}

/// The text before the first keyword, and the text after it.
fn at_keyword(text: &str) -> (&str, Option<&str>) {
    for (at, _) in text.match_indices(['m', 'M', 'n', 'N']) {
        let (before, rest) = text.split_at(at);
        let starts = |word: &&str| {
            rest.get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        // Whole words only: the kernel logs drm_mode_debug_printmodeline.
        if let Some(keyword) = ["modeline", "newmode"].into_iter().find(starts)
            && !before.ends_with(char::is_alphanumeric)
            && rest[keyword.len()..].starts_with([' ', '"', ':', ';', ','])
        {
            return (before, Some(&rest[keyword.len()..]));
        }
    }
    (text, None)
}

/// Takes `"name"`, `0:"name"`, `"name":`, `"name"x60.0`, `'name'` or a bare word off the front.
fn split_name(text: &str, announced: bool) -> (&str, &str) {
    for quote in ['"', '\''] {
        let mut parts = text.splitn(3, quote);
        if let (Some(before), Some(name), Some(rest)) = (parts.next(), parts.next(), parts.next())
            && numbers_in(&fields(before)) < NUMBERS
            && fields(name).len() < NUMBERS
        {
            let glued = rest.starts_with([':', 'x', 'X']);
            return (
                name,
                if glued {
                    rest.split_once(' ').map_or("", |(_, rest)| rest)
                } else {
                    rest
                },
            );
        }
    }
    let text = text.trim_start_matches([' ', ':', '=']);
    match text.split_once(' ') {
        Some((name, rest)) if decimal(name).is_none() && (announced || is_size(name)) => {
            (name, rest)
        }
        _ => ("", text),
    }
}

/// The first words of the text, without the unit "MHz".
fn fields(text: &str) -> Vec<&str> {
    let bare = words(text).map(|word| word.get(..words::find(word, "mhz").unwrap_or(word.len())));
    bare.flatten()
        .filter(|word| !word.is_empty())
        .take(32)
        .collect()
}

fn numbers_in(fields: &[&str]) -> usize {
    fields
        .iter()
        .take_while(|field| decimal(field).is_some())
        .count()
}

fn parse(name: &str, fields: &[&str]) -> (&'static str, Result<RawMode, String>) {
    let is_khz = |word: &str| word.parse::<u32>().is_ok_and(|clock| clock >= 1000);
    match (numbers_in(fields), fields) {
        // The refresh rate comes first.
        (10.., [_, clock, rest @ ..]) if is_khz(clock) => {
            let bits = kernel_flags(fields);
            let mut flags = Flags::default();
            flags.add_drm("", bits.unwrap_or(0));
            flags.interlaced |= bits.is_none() && name.ends_with('i');
            (KERNEL, raw_mode(name, clock, 1e3, rest, flags))
        }
        (NUMBERS, [clock, rest @ ..]) => {
            // Words further on are prose, such as "not interlaced".
            let is_flag = |word: &&str| {
                ["sync", "interlace", "scan"]
                    .iter()
                    .any(|flag| words::has(word, flag))
            };
            let named: Vec<&str> = rest[NUMBERS - 1..]
                .iter()
                .copied()
                .take_while(is_flag)
                .collect();
            (
                X,
                raw_mode(name, clock, 1.0, rest, Flags::named(&named.join(" "))),
            )
        }
        (found, _) => {
            let stop = fields.get(found).filter(|_| found < NUMBERS);
            let stop = stop.map_or(String::new(), |word| format!(" before {}", cite(word)));
            let cause = format!(
                "It has {found} numbers{stop}. It needs 9: the clock in MHz, then four horizontal and four vertical positions."
            );
            (X, Err(cause))
        }
    }
}

/// The kernel prints its flags after the refresh rate, the nine numbers and the type.
fn kernel_flags(fields: &[&str]) -> Option<u32> {
    u32::from_str_radix(fields.get(NUMBERS + 2)?.get(2..)?, 16).ok()
}

fn raw_mode(
    name: &str,
    clock: &str,
    per_mhz: f64,
    positions: &[&str],
    flags: Flags,
) -> Result<RawMode, String> {
    let mut positions = positions.iter().copied();
    Ok(RawMode {
        name: name.to_owned(),
        clock_mhz: decimal(clock).unwrap_or(f64::NAN) / per_mhz,
        horizontal: Axis(words::counts(&mut positions)?),
        vertical: Axis(words::counts(&mut positions)?),
        flags,
        ..RawMode::default()
    })
}
