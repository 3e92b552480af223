//! The body of a dump: times, and the values that change at them.

use super::declarations::{Codes, extend_key};
use super::sinks::Sink;
use super::words::{Words, is_space};
use crate::error::quote;
use crate::{Error, Value};

/// A longer time might not fit in 64 bits.
const MOST_TIME_DIGITS: usize = 19;
/// Multiplying a byte by this repeats it eight times.
const EACH_BYTE: u64 = u64::MAX / 255;

/// Returns the last time.
pub fn read(words: &mut Words, codes: &Codes, sink: &mut impl Sink) -> Result<u64, Error> {
    let mut now = 0;
    while !sink.is_stopped() {
        let (used, at_unusual_word) = scan(words.ready(), codes, &mut now, sink);
        words.consume(used);
        if !at_unusual_word {
            if words.refill()? {
                continue;
            }
            break;
        }
        let word = words.next()?.unwrap_or_default().to_vec();
        if word.eq_ignore_ascii_case(b"$comment") || word.eq_ignore_ascii_case(b"$attrbegin") {
            words.section(0)?;
        } else if words.cut_short() {
            // A simulator that was stopped leaves half a word.
            break;
        } else if !word.starts_with(b"$") {
            now = match whole_time(&word) {
                Some(time) if time >= now => time,
                Some(_) => return Err(Error::TimeRunsBack(words.line()?)),
                None => return Err(Error::NotAChange(words.line()?, quote(&word))),
            };
            sink.advance(now);
        }
    }
    Ok(now)
}

/// Migen writes times such as `#3.5`. The fraction is less than one tick, and is dropped.
fn whole_time(word: &[u8]) -> Option<u64> {
    let point = word.iter().position(|&byte| byte == b'.');
    let (whole, fraction) = word.split_at(point.unwrap_or(word.len()));
    let (time, _) = time_at(&[whole, b" "].concat(), 0)?;
    fraction
        .iter()
        .skip(1)
        .all(u8::is_ascii_digit)
        .then_some(time)
}

/// Reads times and changes from text that ends in white space. Returns how many bytes it used,
/// and whether it stopped at a word of another kind. Nearly all of the reading time is spent here.
fn scan(text: &[u8], codes: &Codes, now: &mut u64, sink: &mut impl Sink) -> (usize, bool) {
    let (mut at, mut time) = (0, *now);
    let at_unusual_word = loop {
        // The commonest line is a level with a code of one letter.
        let short_changes = std::iter::from_fn(|| {
            let bytes = u32::from_le_bytes(*text.get(at..)?.first_chunk()?);
            // Byte 0 is `0` or `1`, and byte 2 is a control character.
            (bytes & 0x00e0_00fe == u32::from(b'0')).then(|| {
                at += 3;
                ((bytes >> 8) as u8, u64::from(bytes & 1))
            })
        });
        sink.set_levels(time, codes, short_changes);
        let Some(&first) = text.get(at) else {
            break false;
        };
        match first {
            b'0' | b'1' => {
                let (key, end) = key_at(text, at + 1);
                if let Some(channel) = codes.channel(key) {
                    sink.set(time, channel, Value::known(u64::from(first & 1)));
                }
                at = end + 1;
            }
            b'#' => match time_at(text, at) {
                Some((next, end)) if next >= time => {
                    (time, at) = (next, end + 1);
                    sink.advance(time);
                }
                _ => break true,
            },
            0..=b' ' => at += 1,
            b'b' | b'B' | b'r' | b'R' | b's' | b'S' => {
                let value_end = word_end(text, at);
                let Some(gap) = text[value_end..].iter().position(|&byte| !is_space(byte)) else {
                    // The code is in the next piece of the file.
                    break false;
                };
                let (key, end) = key_at(text, value_end + gap);
                if let Some(channel) = codes.channel(key).filter(|_| first | 0x20 == b'b') {
                    sink.set(time, channel, Value::from_letters(&text[at + 1..value_end]));
                }
                at = end + 1;
            }
            _ if b"xzuwlh-".contains(&first.to_ascii_lowercase()) => {
                let (key, end) = key_at(text, at + 1);
                if let Some(channel) = codes.channel(key) {
                    sink.set(time, channel, Value::from_letters(&[first]));
                }
                at = end + 1;
            }
            _ => break true,
        }
    };
    *now = time;
    (at, at_unusual_word)
}

/// The key of the code that starts at `at`, and where that code ends.
#[inline]
fn key_at(text: &[u8], mut at: usize) -> (u64, usize) {
    let mut key = 0;
    while let Some(&letter) = text.get(at).filter(|&&byte| !is_space(byte)) {
        key = extend_key(key, letter);
        at += 1;
    }
    (key, at)
}

/// Looks at eight bytes at a time, since a vector's value can be long.
#[inline]
fn word_end(text: &[u8], mut at: usize) -> usize {
    while let Some(&bytes) = text[at..].first_chunk() {
        let bytes = u64::from_le_bytes(bytes);
        let spaces = bytes.wrapping_sub(EACH_BYTE * 0x21) & !bytes & (EACH_BYTE * 0x80);
        if spaces != 0 {
            return at + spaces.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    key_at(text, at).1
}

/// The time in a word such as `#120` that starts at `start`, and where that word ends.
#[inline(always)]
fn time_at(text: &[u8], start: usize) -> Option<(u64, usize)> {
    let digits = text.get(start..)?.strip_prefix(b"#")?;
    let (mut time, mut count) = match digits.first_chunk().and_then(eight_digits) {
        Some(number) => (number, 8),
        None => (0, 0),
    };
    while count <= MOST_TIME_DIGITS {
        let byte = *digits.get(count)?;
        if !byte.is_ascii_digit() {
            return (count > 0 && is_space(byte)).then_some((time, start + 1 + count));
        }
        time = time.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
        count += 1;
    }
    None
}

/// Reads eight digits at once, by joining them in twos, then in fours, and then all.
#[inline]
fn eight_digits(bytes: &[u8; 8]) -> Option<u64> {
    let ones = u64::from_le_bytes(*bytes) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 0x76 sets the top bit of any byte above 9.
    if (ones | ones.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80) != 0 {
        return None;
    }
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours * 10_000 + (fours >> 32)) & 0xffff_ffff)
}
