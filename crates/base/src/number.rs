//! Numbers as people type and read them.

use crate::text::excerpt;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NumberError {
    #[error("Type a number.")]
    Empty,
    #[error("“{0}” is not a number.")]
    NotANumber(String),
    #[error("“{0}” is not a whole number from 0 to 4,294,967,295.")]
    NotACount(String),
    #[error("“{0}” is not a unit of frequency. Use Hz, kHz, MHz or GHz.")]
    UnknownUnit(String),
    #[error("“{whole},{fraction}” has two readings. Type {whole}.{fraction} or {whole}{fraction}.")]
    Ambiguous { whole: String, fraction: String },
}

/// What a lone separator before exactly three digits means: `148,500` or `1.125`.
#[derive(Clone, Copy, PartialEq)]
enum Lone {
    Decimal,
    /// A comma groups, and a point is decimal.
    CommaGroups,
    Groups,
}

/// Takes a decimal point or comma, and thousands separators. A lone separator is decimal.
pub fn parse(text: &str) -> Result<f64, NumberError> {
    parse_with(text, Lone::Decimal)
}

/// A count has no fraction, so `1,125` and `1.125` are both 1125.
pub fn parse_count(text: &str) -> Result<u32, NumberError> {
    let value = parse_with(text, Lone::Groups)?;
    if value.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&value) {
        return Err(NumberError::NotACount(excerpt(text)));
    }
    Ok(value as u32)
}

/// Answers in the unit of `unit_hz`, which is also the unit of a bare number.
///
/// `148,500 kHz` is 148.5 MHz: in a smaller unit than the field's, a comma groups thousands.
pub fn parse_frequency(text: &str, unit_hz: f64) -> Result<f64, NumberError> {
    let text = text.trim();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[digits.len()..];
    let typed_hz = match unit.to_ascii_lowercase().as_str() {
        _ if digits.is_empty() => return parse(text),
        "" => unit_hz,
        "hz" | "fps" => 1.0,
        "khz" | "k" => 1e3,
        "mhz" | "m" => 1e6,
        "ghz" | "g" => 1e9,
        _ => return Err(NumberError::UnknownUnit(excerpt(unit))),
    };
    if typed_hz == unit_hz {
        check_unambiguous(digits.trim())?;
        return parse(digits);
    }
    let lone = if typed_hz < unit_hz {
        Lone::CommaGroups
    } else {
        Lone::Decimal
    };
    Some(parse_with(digits, lone)? * typed_hz / unit_hz)
        .filter(|value| value.is_finite())
        .ok_or_else(|| NumberError::NotANumber(excerpt(text)))
}

/// Refuses `1,000` to `9,999`, where both readings are possible frequencies. `74,250` can only be 74.25.
fn check_unambiguous(digits: &str) -> Result<(), NumberError> {
    match digits.as_bytes() {
        [b'1'..=b'9', b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => Err(NumberError::Ambiguous {
            whole: digits[..1].to_owned(),
            fraction: digits[2..].to_owned(),
        }),
        _ => Ok(()),
    }
}

/// Rounds to at most `max_decimals`, with no trailing zeros.
pub fn show(value: f64, max_decimals: usize) -> String {
    let rounded = format!("{value:.max_decimals$}");
    let short = if rounded.contains('.') {
        rounded.trim_end_matches('0').trim_end_matches('.')
    } else {
        &rounded
    };
    if short == "-0" { "0" } else { short }.to_owned()
}

/// A file's size, in units of 1024.
pub fn show_bytes(bytes: f64) -> String {
    let units =
        [("GB", 30), ("MB", 20), ("KB", 10)].map(|(name, power)| (name, f64::from(1 << power)));
    match units.into_iter().find(|(_, size)| bytes >= *size) {
        Some((name, size)) => format!("{} {name}", show(bytes / size, 1)),
        None => format!("{bytes} bytes"),
    }
}

/// `1.2 MB; the limit is 256 KB`. A `size` that rounds to `limit` is given with its excess: `256 KB and 1 byte`.
pub fn format_size_and_limit(size: f64, limit: f64) -> String {
    let (size_text, limit_text) = (show_bytes(size), show_bytes(limit));
    if size_text != limit_text {
        return format!("{size_text}; the limit is {limit_text}");
    }
    let excess = match size - limit {
        1.0 => "1 byte".to_owned(),
        bytes => show_bytes(bytes),
    };
    format!("{size_text} and {excess}; the limit is {limit_text}")
}

/// `100,000`
pub fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// `1 row`, `100,000 rows`
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count))
}

fn parse_with(text: &str, lone: Lone) -> Result<f64, NumberError> {
    let text = text.trim();
    if text.is_empty() {
        return Err(NumberError::Empty);
    }
    let (sign, digits) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    plain(digits, lone)
        .and_then(|plain| plain.parse::<f64>().ok())
        .filter(|value| value.is_finite())
        .map(|value| sign * value)
        .ok_or_else(|| NumberError::NotANumber(excerpt(text)))
}

/// The number as Rust reads it, if its separators stand where separators can.
fn plain(text: &str, lone: Lone) -> Option<String> {
    let (text, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = match decimal_mark(text, lone) {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, ""),
    };
    let groups: Vec<&str> = whole
        .split(|c: char| c.is_whitespace() || matches!(c, ',' | '.' | '\'' | '’' | '_'))
        .collect();
    let (first, rest) = groups.split_first()?;
    let grouped_well = rest.is_empty()
        || ((1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3));
    let whole = groups.concat();
    let all_digits = whole
        .bytes()
        .chain(fraction.bytes())
        .all(|byte| byte.is_ascii_digit());
    (grouped_well && all_digits).then(|| format!("{whole}.{fraction}{exponent}"))
}

fn decimal_mark(text: &str, lone: Lone) -> Option<usize> {
    let at = text.rfind([',', '.'])?;
    let (before, mark, after) = (&text[..at], &text[at..=at], &text[at + 1..]);
    let could_group =
        after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    let groups = lone == Lone::Groups || (lone == Lone::CommaGroups && mark == ",");
    let is_separator = before.contains(mark) || (could_group && groups);
    (!is_separator).then_some(at)
}
