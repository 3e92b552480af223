//! Lines and words, for the formats that tools print.

use panelsheet_base::text::excerpt;

/// Undoes what web pages and word processors do to spaces, quotes and dashes.
/// A tab becomes two spaces, so that indented code can still be told from a list.
pub fn plain(text: &str) -> String {
    let plain_char = |c: char| match c {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        '“' | '”' | '„' | '″' | '«' | '»' => Some('"'),
        '‘' | '’' => Some('\''),
        '\u{2010}'..='\u{2015}' | '−' => Some('-'),
        '\n' => Some(c),
        '`' | super::in_force::GAP => Some(' '),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.replace('\t', "  ")
        .chars()
        .filter_map(plain_char)
        .collect()
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 0.
    pub number: usize,
    pub text: &'a str,
}

/// The lines that are not blank, trimmed.
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.lines().map(str::trim).enumerate();
    let filled = lines.filter(|(_, text)| !text.is_empty());
    filled.map(|(number, text)| Line { number, text }).collect()
}

/// Splits at spaces and semicolons. A comma inside a word stays: it is a decimal comma.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split([' ', ';']);
    let bare = words.map(|word| word.trim_matches([',', '\\', '"', '\'']));
    bare.filter(|word| !word.is_empty())
}

/// Where an ASCII `needle` starts, in any letter case.
pub fn find(text: &str, needle: &str) -> Option<usize> {
    let mut windows = text.as_bytes().windows(needle.len());
    windows.position(|window| window.eq_ignore_ascii_case(needle.as_bytes()))
}

pub fn has(text: &str, needle: &str) -> bool {
    find(text, needle).is_some()
}

/// The words that follow the word `key`.
pub fn after<'a>(text: &'a str, key: &str) -> Option<impl Iterator<Item = &'a str> + use<'a>> {
    let mut words = words(text);
    words.find(|word| word.eq_ignore_ascii_case(key))?;
    Some(words)
}

/// The count that follows the word `key`.
pub fn count_after(text: &str, key: &str) -> Result<u32, String> {
    let word = after(text, key).and_then(|mut words| words.next());
    count(word.ok_or_else(|| format!("It gives no {key}."))?)
}

/// The number before `unit`, with or without a space between them.
pub fn number_before(text: &str, unit: &str) -> Option<f64> {
    decimal(words(text.get(..find(text, unit)?)?).last()?)
}

/// Tools print no thousands separators, so a comma is a decimal comma.
pub fn decimal(word: &str) -> Option<f64> {
    let numeric = word
        .bytes()
        .all(|b| b.is_ascii_digit() || b == b'.' || b == b',');
    numeric.then(|| word.replace(',', ".").parse().ok())?
}

pub fn count(word: &str) -> Result<u32, String> {
    word.parse()
        .map_err(|_| format!("{} is not a whole number from 0 to 1,000,000.", cite(word)))
}

/// The next `N` words as counts.
pub fn counts<const N: usize>(words: &mut dyn Iterator<Item = &str>) -> Result<[u32; N], String> {
    let mut counts = [0; N];
    for (found, slot) in counts.iter_mut().enumerate() {
        let short = || format!("It has {found} numbers where {N} belong.");
        *slot = count(words.next().ok_or_else(short)?)?;
    }
    Ok(counts)
}

/// The text between the first two double quotes.
pub fn quoted(text: &str) -> Option<&str> {
    Some(text.split_once('"')?.1.split_once('"')?.0)
}

/// The user's text, fit for a message.
pub fn cite(text: &str) -> String {
    format!("“{}”", excerpt(text))
}

pub fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Whether the word holds a size, as `1920x1080`, `"1920x1080i":` and `1920x1080@60` do.
pub fn is_size(word: &str) -> bool {
    word.as_bytes().windows(5).any(|window| {
        matches!(
            window,
            [
                b'0'..=b'9',
                b'0'..=b'9',
                b'x' | b'X',
                b'0'..=b'9',
                b'0'..=b'9'
            ]
        )
    })
}
