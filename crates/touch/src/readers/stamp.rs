//! The time stamp that a log or a table puts before its bytes.

use super::value::{self, is_separator};
use crate::bus::Bus;
use panelsheet_base::delimited::rank_separators;
use panelsheet_base::timestamp;

const TOO_COARSE: &str = "they have only whole seconds";
const RELATIVE: &str = "they give only the time since the line before";
const UNKNOWN_UNIT: &str = "their unit is not given";
/// No I²C controller reports this slowly while a capture runs, so such times are not in seconds.
const LONGEST_USUAL_PAUSE_S: f64 = 1000.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Stamp {
    #[default]
    Absent,
    Seconds(f64),
    /// There is one, but it cannot time a report, for this reason.
    Dropped(&'static str),
}

impl Stamp {
    /// Tells the bus about a stamp that cannot be used.
    pub fn seconds(self, bus: &mut Bus) -> Option<f64> {
        match self {
            Self::Seconds(seconds) => return Some(seconds),
            Self::Dropped(reason) => bus.times_dropped = Some(reason),
            Self::Absent => {}
        }
        None
    }
}

/// Where the lines of a text have their time, if a header says so.
#[derive(Clone, Copy)]
pub struct TimeColumn {
    /// The separator, and the number of cells before the time.
    place: Option<(char, usize)>,
    per_second: Option<f64>,
}

impl TimeColumn {
    /// `head` is the start of the text, in lower case.
    pub fn find(head: &str) -> Self {
        let is_title = |cell: &str| cell.trim_matches([' ', '"']).starts_with("time");
        let header = value::split_lines(head).take(20).find(|line| {
            line.split([',', ';', '\t', ' ']).any(is_title)
                && timestamp::parse_title_unit(line).is_some()
        });
        let place = header.and_then(|header| {
            let position =
                |separator| Some((separator, header.split(separator).position(is_title)?));
            rank_separators(header.trim_end_matches([',', ';']).as_bytes(), 1)
                .into_iter()
                .map(|(separator, _)| char::from(separator))
                .filter(|&separator| separator != ' ')
                .find_map(position)
        });
        let per_second = header.and_then(timestamp::parse_title_unit);
        Self { place, per_second }
    }

    /// Gives the time of a line, and what follows it.
    pub fn take(self, line: &str) -> (Stamp, &str) {
        let in_cell = self.place.and_then(|(separator, index)| {
            let mut cells = line.splitn(index + 2, separator).skip(index);
            let time =
                timestamp::parse_cell(cells.next()?.trim_matches([' ', '"']), self.per_second?)?;
            Some((Stamp::Seconds(time), cells.next()?))
        });
        in_cell.unwrap_or_else(|| match (take(line), self.per_second) {
            ((Stamp::Seconds(count), rest), Some(per_second)) => {
                (Stamp::Seconds(count / per_second), rest)
            }
            (found, _) => found,
        })
    }

    /// Rows that were copied without their header may count in another unit than seconds.
    pub fn check(self, bus: &mut Bus) {
        let times = || bus.transfers.iter().filter_map(|transfer| transfer.time);
        let shortest = times()
            .zip(times().skip(1))
            .map(|(a, b)| b - a)
            .reduce(f64::min);
        if self.per_second.is_none()
            && !bus.counts_samples
            && shortest > Some(LONGEST_USUAL_PAUSE_S)
        {
            bus.transfers
                .iter_mut()
                .for_each(|transfer| transfer.time = None);
            bus.times_dropped = Some(UNKNOWN_UNIT);
        }
    }
}

/// Finds a stamp among the first words of a line. Gives it, and what follows it.
pub fn take(text: &str) -> (Stamp, &str) {
    if let Some((seconds, rest)) = counted_time(text) {
        return (Stamp::Seconds(seconds), rest);
    }
    let start = &text[..text.floor_char_boundary(80)];
    // In `1,25;62;01`, the comma is a decimal comma.
    let decimal_comma = start.contains([';', '\t']) && start.matches(',').count() == 1;
    let words = start
        .split(|c| is_separator(c) && !(c == ',' && decimal_comma))
        .filter(|word| !word.is_empty());
    let (mut stamp, mut rest) = (Stamp::Absent, text);
    for word in words.take(7) {
        let from = &text[word.as_ptr().addr() - text.as_ptr().addr()..];
        let (word, after) = from.split_at(word.len() + comma_fraction(word, &from[word.len()..]));
        // A kernel stamp after a syslog stamp is the finer of the two.
        let is_open = !matches!(stamp, Stamp::Seconds(_)) || after.starts_with(']');
        if let Some(seconds) = seconds(word).filter(|_| is_open) {
            (stamp, rest) = (judge(word, seconds, after, stamp), after);
        } else if word.starts_with("0000") {
            break;
        }
    }
    (stamp, rest)
}

/// A line such as `120400 62 01 …` starts with a clock's count, whose unit we cannot know.
pub fn bare_count(text: &str) -> Stamp {
    let mut words = text.split(is_separator).filter(|word| !word.is_empty());
    let is_count = words.next().zip(words.next()).is_some_and(|(first, next)| {
        (4..=16).contains(&first.len())
            && first.len() != next.len()
            && first.bytes().all(|byte| byte.is_ascii_digit())
    });
    if is_count {
        Stamp::Dropped(UNKNOWN_UNIT)
    } else {
        Stamp::Absent
    }
}

/// A count at the start of a line: ESP-IDF's `I (1204)` and Arduino's `[ 1204][I]`, which are in
/// milliseconds, or a number with its unit, such as `[1204 ms]`.
fn counted_time(text: &str) -> Option<(f64, &str)> {
    let is_level = |letter: u8| b"ewidv".contains(&letter.to_ascii_lowercase());
    let (in_milliseconds, number) = match text.as_bytes() {
        [level, b' ', b'(', ..] if is_level(*level) => (true, &text[3..]),
        [b't' | b'T', b'=', ..] => (false, &text[2..]),
        _ => (false, text.trim_start_matches(['[', '(', ' '])),
    };
    let digits = number
        .bytes()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.'))
        .count();
    let (number, rest) = number.split_at(digits);
    let (per_second, rest) = match rest.as_bytes() {
        [b')', ..] if in_milliseconds => (1e3, rest),
        [b']', b'[', level, b']', ..] if is_level(*level) && !number.contains('.') => {
            (1e3, &rest[4..])
        }
        _ => timestamp::UNITS
            .iter()
            .filter(|(_, per_second)| (1e3..=1e9).contains(per_second))
            .find_map(|(unit, per_second)| {
                let rest = value::strip_prefix(rest.trim_start(), unit)?;
                (!rest.starts_with(char::is_alphanumeric)).then_some((*per_second, rest))
            })?,
    };
    Some((timestamp::parse_seconds(number)? / per_second, rest))
}

fn seconds(word: &str) -> Option<f64> {
    let word = word.trim_end_matches([':', 's']);
    if word.contains(':') {
        timestamp::parse_time_of_day(word)
    } else if word.contains(['.', ',']) {
        timestamp::parse_seconds(word)
    } else {
        None
    }
}

/// The length of the `,250` in `13:05:09,250`, as Python's logging and `dmesg` write it.
fn comma_fraction(word: &str, after: &str) -> usize {
    let is_clock = || word.contains(':') && !word.contains('.');
    let Some(fraction) = after.strip_prefix(',').filter(|_| is_clock()) else {
        return 0;
    };
    let digits = fraction.bytes().take_while(u8::is_ascii_digit).count();
    let is_byte = fraction[digits..].starts_with(|c: char| c == ',' || c.is_ascii_hexdigit());
    if matches!(digits, 3 | 6 | 9) && !is_byte {
        digits + 1
    } else {
        0
    }
}

/// `read in 1.5 ms` is a duration and not a stamp, so it leaves the earlier finding as it was.
fn judge(word: &str, seconds: f64, after: &str, earlier: Stamp) -> Stamp {
    let next = after
        .trim_start()
        .split(|c: char| !c.is_alphabetic())
        .next();
    if matches!(next, Some("ms" | "us" | "µs")) {
        earlier
    } else if word.starts_with('+') {
        Stamp::Dropped(RELATIVE)
    } else if word.contains(['.', ',']) {
        Stamp::Seconds(seconds)
    } else {
        Stamp::Dropped(TOO_COARSE)
    }
}
