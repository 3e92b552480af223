//! Classifies the words of a table row.

use super::terms::Phrase;

const MAX_NUMBER_BYTES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Volt,
    Milliampere,
    Hertz,
    Megahertz,
    Millisecond,
    Millimetre,
    Clocks,
    Lines,
    Candela,
    /// A unit of a quantity that the reader does not use.
    Other,
}

/// Lower-case spellings without punctuation, and the factor that converts to the unit.
#[rustfmt::skip]
const UNITS: [(&[&str], Unit, f64); 12] = [
    (&["v", "volt", "volts", "vdc"], Unit::Volt, 1.0),
    (&["ma", "marms"], Unit::Milliampere, 1.0),
    (&["a"], Unit::Milliampere, 1e3),
    (&["hz"], Unit::Hertz, 1.0),
    (&["khz"], Unit::Hertz, 1e3),
    (&["mhz"], Unit::Megahertz, 1.0),
    (&["ms", "msec"], Unit::Millisecond, 1.0),
    (&["mm"], Unit::Millimetre, 1.0),
    (&["clock", "clocks", "clk", "clks", "tc", "tclk", "tclock", "dclk", "dclks", "tdclk", "pclk", "tcph", "pixel", "pixels", "dck", "tclkp", "clkin", "tclkin", "tpclk", "pclks", "tck", "dotclk", "dot", "dots"], Unit::Clocks, 1.0),
    (&["line", "lines", "h", "th", "thp", "tline", "hs", "hsync", "hsd"], Unit::Lines, 1.0),
    (&["cdm2", "cdm", "cd", "nit", "nits"], Unit::Candela, 1.0),
    (&["mv", "mvpp", "ua", "us", "usec", "ns", "nsec", "ps", "s", "sec", "w", "watt", "mw", "g", "hr", "hrs", "hour", "hours", "ohm", "deg", "degree", "ui", "mbps", "c"], Unit::Other, 1.0),
];

pub fn parse_unit(text: &str) -> Option<(Unit, f64)> {
    let text = text.trim_matches(['[', ']', '(', ')', ',', '.']);
    if text.starts_with(['%', '℃', '°', 'Ω', '\u{2126}']) {
        return Some((Unit::Other, 1.0));
    }
    if text.len() > 12 || !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let letters: String = text
        .chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect();
    UNITS
        .iter()
        .find(|(names, ..)| names.contains(&letters.as_str()))
        .map(|(_, unit, factor)| (*unit, *factor))
}

/// Parses the number at the start of `text`, and returns the rest. A comma before exactly three digits groups them.
pub fn split_number(text: &str) -> Option<(f64, &str)> {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || matches!(byte, b'.' | b',');
    let end = text
        .bytes()
        .take(MAX_NUMBER_BYTES + 2)
        .take_while(is_numeric)
        .count();
    let digits = text[..end].trim_end_matches(['.', ',']);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) || digits.len() > MAX_NUMBER_BYTES {
        return None;
    }
    let is_grouped = !digits.starts_with('0')
        && digits.split(',').skip(1).all(|group| {
            group
                .split('.')
                .next()
                .is_some_and(|group| group.len() == 3)
        });
    let value = digits
        .replace(',', if is_grouped { "" } else { "." })
        .parse()
        .ok()?;
    Some((value, &text[digits.len()..]))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// A dash, a formula or "TBD": it fills a column, and gives no value.
    Blank,
    /// The `~` or `to` of a range.
    RangeMark,
    Unit(Unit, f64),
    Text,
}

impl Token {
    pub fn is_slot(self) -> bool {
        matches!(self, Self::Number(_) | Self::Blank | Self::RangeMark)
    }

    pub fn get_number(self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(value),
            _ => None,
        }
    }
}

/// A word can hold several tokens, as `-0.3~4.0V` does.
pub fn tokenise_word(word: &str) -> Vec<Token> {
    if word == "to" {
        return vec![Token::RangeMark];
    }
    let parts = word.split('~').enumerate();
    let tokens = parts.flat_map(|(index, part)| {
        (index > 0)
            .then_some(Token::RangeMark)
            .into_iter()
            .chain(tokenise_part(part))
    });
    tokens.collect()
}

fn tokenise_part(part: &str) -> Vec<Token> {
    let bare = part.trim_matches(['(', ')', '[', ']', '*']);
    if part.is_empty() {
        return Vec::new();
    }
    if (!bare.is_empty() && bare.chars().all(|c| c == '-' || c == '_'))
        || bare.replace('.', "").eq_ignore_ascii_case("tbd")
    {
        return vec![Token::Blank];
    }
    let sign = if bare.starts_with('-') { -1.0 } else { 1.0 };
    let Some((value, rest)) = split_number(bare.strip_prefix(['+', '-']).unwrap_or(bare)) else {
        return vec![
            parse_unit(part).map_or(Token::Text, |(unit, factor)| Token::Unit(unit, factor)),
        ];
    };
    match (rest.trim_start_matches(')'), parse_unit(rest)) {
        ("" | ":1", _) => vec![Token::Number(sign * value)],
        ("k" | "K", _) => vec![Token::Number(1e3 * value)],
        ("x2" | "×2" | "*2", _) => vec![Token::Number(2.0 * value)],
        (_, Some((unit, factor))) if unit != Unit::Clocks && unit != Unit::Lines => {
            vec![Token::Number(sign * value), Token::Unit(unit, factor)]
        }
        _ => vec![Token::Text],
    }
}

/// Whether a cell is an expression such as `VDD+0.3`, `0.97*Fc` or `Tv-Tvd`.
pub fn is_formula(text: &str) -> bool {
    let has_operator = text
        .trim_matches(['(', ')', '[', ']', '*'])
        .contains(['+', '-', '*', '×', '/'])
        || text.starts_with(|c: char| c.is_ascii_digit());
    has_operator
        && text.len() <= 16
        && !text.contains(['=', ','])
        && Phrase::new(text).words().all(|word| word.len() <= 6)
}

/// Returns each number in `text` that does not continue a name, with the text up to the next one.
pub fn scan_numbers(text: &str) -> Vec<(f64, &str)> {
    let mut spans: Vec<(f64, usize, usize)> = Vec::new();
    let mut is_in_name = false;
    for (index, character) in text.char_indices() {
        if spans.last().is_some_and(|(.., end)| index < *end) {
            continue;
        }
        match split_number(&text[index..]).filter(|_| !is_in_name) {
            Some((value, rest)) => spans.push((value, index, text.len() - rest.len())),
            None if character.is_ascii_digit() || character == '.' => {
                is_in_name |= character != '.'
            }
            None => is_in_name = character.is_ascii_alphabetic() && !matches!(character, 'x' | 'X'),
        }
    }
    let next_starts = spans
        .iter()
        .skip(1)
        .map(|(_, start, _)| *start)
        .chain([text.len()]);
    spans
        .iter()
        .zip(next_starts)
        .map(|((value, _, end), next)| (*value, &text[*end..next]))
        .collect()
}
