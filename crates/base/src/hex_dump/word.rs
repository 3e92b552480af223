//! One word of a line, read as bytes if it can be.

use crate::{timestamp, token};

/// How a word spells its bytes. The words of one list are all spelt alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `62`, `1`
    Bare,
    /// `0x62`, `62h`, `$62`, `0b01100010`
    Marked,
    /// `62-01-01-63`, `62:01:01:63`, `0x620x01`
    Joined,
    /// `6201`, with this many digits.
    Unbroken(usize),
}

/// Appends the word's bytes. If the word is not bytes, it may still append some.
pub fn read(word: &str, radix: u32, bytes: &mut Vec<u8>) -> Option<Spelling> {
    let widest = match radix {
        16 => 2,
        10 => 3,
        _ => 8,
    };
    if word.len() <= widest
        && let Some(byte) = token::digits(word, radix)
    {
        bytes.push(byte);
        return Some(Spelling::Bare);
    }
    if let Some(byte) = marked(word) {
        bytes.push(byte);
        return Some(Spelling::Marked);
    }
    let digits = token::strip_prefix(word, "0x").unwrap_or(word);
    if radix != 16 || !digits.starts_with(|c: char| c.is_ascii_hexdigit()) {
        return None;
    }
    if let Some(separator) = ["-", ":", "0x", "_", "."]
        .into_iter()
        .find(|separator| digits.contains(separator))
    {
        let start = bytes.len();
        for pair in digits.trim_end_matches('-').split(separator) {
            bytes.push(token::digits(pair, 16).filter(|_| pair.len() <= 2)?);
        }
        // Fewer parts are a date, a time or a version.
        let parts = bytes.len() - start;
        return (parts >= 4
            || parts == 3 && timestamp::parse_time_of_day(word).is_none() && separator != ".")
            .then_some(Spelling::Joined);
    }
    for at in (0..digits.len()).step_by(2) {
        bytes.push(token::digits(digits.get(at..at + 2)?, 16)?);
    }
    Some(Spelling::Unbroken(digits.len()))
}

fn marked(word: &str) -> Option<u8> {
    if let Some(binary) = token::strip_prefix(word, "0b").filter(|binary| binary.len() == 8) {
        return token::digits(binary, 2);
    }
    let prefixed = ["0x", "$", "8'h", "&h"]
        .into_iter()
        .find_map(|prefix| token::strip_prefix(word, prefix));
    let digits = match prefixed {
        Some(digits) => {
            Some(digits.trim_end_matches(['u', 'U'])).filter(|digits| digits.len() <= 2)
        }
        None => word
            .strip_suffix(['h', 'H'])
            .filter(|digits| digits.len() <= 3 && digits.len() > 1),
    };
    token::digits(digits?, 16)
}

/// The bytes of a C or Python string, such as `b'b\x01\x01c'` or `\x62\x01`.
pub fn escaped(line: &str) -> Option<Vec<u8>> {
    let first_escape = line.find("\\x")?;
    let opening = line[..first_escape].find(['\'', '"']);
    let quote = opening.map(|at| line.as_bytes()[at]);
    let mut rest = &line.as_bytes()[opening.map_or(first_escape, |at| at + 1)..];
    let mut bytes = Vec::new();
    loop {
        let (byte, used) = match *rest {
            [b'\\', b'x', high, low, ..] => {
                (token::digits(str::from_utf8(&[high, low]).ok()?, 16)?, 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', other @ (b'\\' | b'\'' | b'"'), ..] => (other, 2),
            [b'\\', ..] => return None,
            [b' ', ..] if quote.is_none() => {
                rest = &rest[1..];
                continue;
            }
            [byte, ..] if quote.is_some_and(|quote| quote != byte) => (byte, 1),
            _ => return Some(bytes),
        };
        bytes.push(byte);
        rest = &rest[used..];
    }
}
