//! Runs of serial numbers, written as `…0301~0303` or as a first and a last code.

use crate::Decoder;
use crate::clean::{characters, is_dash, narrow};
use crate::find::{Found, Grade};

pub const MAX_RANGE: u32 = 1000;
/// Longer marks come before those that they start with.
#[rustfmt::skip]
const SIGNS: [&str; 12] = [
    "~", "～", "〜", "∼", "…", "...", "..", "->", "→", "至", "到", "÷",
];
const WORDS: [&str; 5] = ["to", "through", "thru", "until", "bis"];
/// These signs also occur as punctuation, so they need an end to make a range.
const PUNCTUATION: [&str; 5] = ["…", "...", "..", "->", "→"];

pub struct SerialRange {
    /// Where its text ends.
    pub end: usize,
    /// A dash may also divide two codes, so this reading is less sure.
    pub is_dashed: bool,
    /// Every code after the first, or why they cannot be listed.
    pub rest: Result<Vec<String>, String>,
}

/// The range that starts with a whole code. `next` is the code that was found after it.
pub fn after(text: &str, first: &Found, next: Option<&Found>) -> Option<SerialRange> {
    let reading = first.reading.as_ref()?;
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    let marked = text[first.span.end..].trim_start_matches(is_space);
    if marked.is_empty() {
        return None;
    }
    let after_sign = SIGNS.iter().find_map(|sign| marked.strip_prefix(sign));
    let after_word = WORDS.iter().find_map(|word| {
        let (start, rest) = marked.split_at_checked(word.len())?;
        (start.eq_ignore_ascii_case(word) && rest.starts_with(|c| is_space(c) || c == ':'))
            .then_some(rest)
    });
    let is_dashed = after_sign.or(after_word).is_none();
    let tail = after_sign
        .or(after_word)
        .or_else(|| marked.strip_prefix(is_dash))?;
    let needs_end =
        after_sign.is_some() && !PUNCTUATION.iter().any(|sign| marked.starts_with(sign));
    let tail = tail.trim_start_matches(|c| {
        is_space(c) || is_dash(c) || matches!(c, '.' | '…' | '~' | ':') || needs_end && c == '\n'
    });
    let start = text.len() - tail.len();
    let length = match next.filter(|next| next.span.start == start) {
        Some(next) => next.span.len(),
        None => tail
            .find(|c: char| !narrow(c).is_ascii_alphanumeric())
            .unwrap_or(tail.len()),
    };
    let (end, code) = (start + length, reading.code());
    let last: String = characters(&tail[..length]).collect();
    if !code.is_ascii() || !last.is_ascii() || !last.ends_with(|c: char| c.is_ascii_digit()) {
        let is_damaged = last.is_empty() || last.contains(|c: char| c.is_ascii_digit());
        let rest = Err("its end is not a serial number".to_owned());
        return (needs_end && is_damaged).then_some(SerialRange {
            end,
            is_dashed,
            rest,
        });
    }
    let serial_digits = reading.kind.layout().last()?.1;
    // `…0301 to 12 Main Street` is an address.
    let precedes_word = text[end..]
        .trim_start_matches(is_space)
        .starts_with(char::is_alphabetic);
    if after_word.is_some() && last.len() < serial_digits && precedes_word {
        return None;
    }
    // The last code may leave out what it shares with the first.
    let whole_last = format!("{}{last}", &code[..code.len().saturating_sub(last.len())]);
    let rest = between(&code, &whole_last, serial_digits);
    let in_chain = text[end..]
        .trim_start_matches(is_space)
        .starts_with(is_dash)
        || text[..first.span.start]
            .trim_end_matches(is_space)
            .strip_suffix(is_dash)
            .is_some_and(|before| {
                before
                    .trim_end_matches(is_space)
                    .ends_with(|c: char| c.is_ascii_digit())
            });
    let is_other_number = last.len() < serial_digits || in_chain;
    if is_dashed && (is_other_number || rest.is_err() && last.len() != serial_digits) {
        return None;
    }
    Some(SerialRange {
        end,
        is_dashed,
        rest,
    })
}

fn between(first: &str, last: &str, digits: usize) -> Result<Vec<String>, String> {
    let (stem, from) = first.split_at(first.len() - digits);
    let to = last.strip_prefix(stem).filter(|to| to.len() == digits);
    let (Ok(from), Some(Ok(to))) = (from.parse::<u32>(), to.map(str::parse::<u32>)) else {
        return Err("its ends differ in more than the serial number".to_owned());
    };
    match to.checked_sub(from) {
        None => Err("it runs backwards".to_owned()),
        Some(steps) if steps >= MAX_RANGE => Err(format!(
            "it has {} codes, and the limit is {MAX_RANGE}",
            steps + 1
        )),
        Some(_) => Ok((from + 1..=to)
            .map(|serial| format!("{stem}{serial:0digits$}"))
            .collect()),
    }
}

/// Whether `cell` holds only a sign or a word that stands between the ends of a range.
pub fn is_separator(cell: &str) -> bool {
    let text = cell.trim().trim_end_matches(':');
    SIGNS
        .iter()
        .chain(&WORDS)
        .any(|separator| text.eq_ignore_ascii_case(separator))
}

impl Decoder<'_> {
    /// If `text` starts with a range that cannot be expanded, returns the reason.
    pub(crate) fn find_range_error(self, text: &str) -> Option<String> {
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        let found = self.find(text);
        let first = found.first().filter(|code| code.grade == Grade::Whole)?;
        after(text, first, found.get(1))?.rest.err()
    }
}
