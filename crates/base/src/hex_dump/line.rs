//! Finds the bytes on one line, among labels, offsets and a dump's text column.

use super::dump;
use super::word::{self, Spelling};
use crate::token::{self, is_separator};

/// Among words, fewer numbers in a row than this are taken for part of the sentence.
const MIN_LIST: usize = 4;
/// An unbroken number with fewer bytes than this is taken for a pointer or a count.
const MIN_UNBROKEN: usize = 9;
/// The number after one of these describes the data, and is not part of it.
const COUNTERS: [&str; 8] = [
    "len", "length", "size", "count", "ret", "addr", "address", "reg",
];

#[derive(Default)]
pub struct HexLine<'a> {
    pub offset: Option<&'a str>,
    pub bytes: Vec<u8>,
    /// The number of digits in each group, which is 2 where bytes are printed one by one.
    pub group_digits: usize,
    /// The offset is followed by a colon.
    pub(super) has_colon: bool,
}

/// Neighbouring words that are spelt alike.
struct List {
    spelling: Spelling,
    words: usize,
    bytes: Vec<u8>,
    /// It comes straight after a label such as `rx:`.
    labelled: bool,
}

impl List {
    fn is_long(&self) -> bool {
        match self.spelling {
            Spelling::Unbroken(_) => self.words >= MIN_LIST || self.bytes.len() >= MIN_UNBROKEN,
            _ => self.bytes.len() >= MIN_LIST,
        }
    }

    /// The last group of a dump may be narrower.
    fn takes(&self, word: &str, spelling: Spelling, is_last: bool) -> bool {
        match (self.spelling, spelling) {
            (Spelling::Unbroken(width), Spelling::Unbroken(last)) => {
                last == width || is_last && last < width
            }
            (Spelling::Unbroken(_), Spelling::Bare) => is_last,
            // C arrays often write a plain 0.
            (Spelling::Marked, Spelling::Bare) => word.len() == 1,
            (own, other) => own == other,
        }
    }
}

/// Whether a word in the middle of a list of bytes is a damaged byte.
fn is_damaged_byte(word: &str, bytes_before: usize) -> bool {
    let has_digit = word.contains(|c: char| c.is_ascii_digit());
    bytes_before >= if has_digit { 2 } else { MIN_LIST } && word.len() <= 4 && !word.ends_with(':')
}

/// `None` if a list of bytes has a damaged word in it.
pub fn parse(text: &str, radix: u32, follows_data: bool, in_dump: bool) -> Option<HexLine<'_>> {
    let mut line = HexLine::default();
    let text = line.take_offset(text, in_dump).unwrap_or(text);
    if line.offset.is_some() {
        return line.take_dump(text);
    }
    if text.contains("\\x") {
        line.bytes = word::escaped(text)?;
        return Some(line);
    }
    // A declaration has numbers of its own: `uint8_t report[40] = {`.
    let text = text
        .split_once('=')
        .filter(|(_, rest)| rest.trim_start().starts_with('{'))
        .map_or(text, |(_, rest)| rest);
    let mut words = text
        .split(is_separator)
        .map(|word| word.trim_matches('\''))
        .filter(|word| !word.is_empty())
        .peekable();
    let (mut list, mut previous, mut has_words) = (None::<List>, "", false);
    let (mut bytes, mut words_before) = (Vec::new(), 0);
    while let Some(word) = words.next() {
        let is_count = words
            .peek()
            .is_some_and(|next| next.eq_ignore_ascii_case("bytes"));
        // Nearly every word of a log is one more pair of digits in a list.
        if let Some(open) = &mut list
            && open.spelling == Spelling::Bare
            && word.len() == 2
            && !is_count
            && let Some(byte) = token::digits(word, radix)
        {
            open.words += 1;
            open.bytes.push(byte);
            previous = word;
            continue;
        }
        bytes.clear();
        // `buf:62 01` has no space after its label.
        let unlabelled = word
            .rsplit_once(':')
            .filter(|(label, _)| token::digits(label, 16).is_none() && !label.contains(':'));
        let label = unlabelled.map_or(previous.trim_end_matches(':'), |(label, _)| label);
        let counts = list.is_none()
            && COUNTERS
                .iter()
                .any(|counter| label.eq_ignore_ascii_case(counter))
            || is_count;
        let spelling = word::read(unlabelled.map_or(word, |(_, rest)| rest), radix, &mut bytes)
            .filter(|_| !counts);
        match (spelling, &mut list) {
            (Some(spelling), Some(open))
                if unlabelled.is_none() && open.takes(word, spelling, words.peek().is_none()) =>
            {
                open.words += 1;
                open.bytes.extend_from_slice(&bytes);
            }
            _ => {
                let closed = list.take();
                has_words |= spelling.is_none() || closed.is_some();
                let resumes = std::mem::replace(
                    &mut words_before,
                    closed.as_ref().map_or(0, |list| list.words),
                );
                if spelling.is_some() && is_damaged_byte(previous, resumes) {
                    return None;
                }
                line.keep(closed.filter(List::is_long));
                let labelled = previous.ends_with(':') || unlabelled.is_some();
                list = spelling.map(|spelling| List {
                    spelling,
                    words: 1,
                    bytes: bytes.clone(),
                    labelled,
                });
                words_before = if list.is_some() { 0 } else { words_before };
            }
        }
        previous = word;
    }
    let odd_digits = previous.len() > 2 * MIN_UNBROKEN
        && previous.bytes().all(|digit| digit.is_ascii_hexdigit());
    if list.is_none() && odd_digits {
        return None;
    }
    let continues = |list: &List| follows_data && list.labelled && list.words > 1;
    line.keep(list.filter(|list| list.is_long() || !has_words || continues(list)));
    Some(line)
}

impl<'a> HexLine<'a> {
    /// A line whose `bytes` are printed one by one, with no offset.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            group_digits: 2,
            ..Self::default()
        }
    }

    fn keep(&mut self, list: Option<List>) {
        if let Some(list) = list {
            self.group_digits = match list.spelling {
                Spelling::Unbroken(digit_count) => digit_count,
                _ => 2,
            };
            self.bytes.extend(list.bytes);
        }
    }

    /// Takes a dump's offset, and returns what follows it.
    fn take_offset(&mut self, text: &'a str, in_dump: bool) -> Option<&'a str> {
        let text = text.trim_start_matches([']', ' ']);
        text.split_ascii_whitespace()
            .take(6)
            .enumerate()
            .find_map(|(index, word)| {
                let digits = word.trim_end_matches(':');
                let digits = token::strip_prefix(digits, "0x").unwrap_or(digits);
                if !(4..=16).contains(&digits.len())
                    || !digits.starts_with('0')
                    || !digits.bytes().all(|digit| digit.is_ascii_hexdigit())
                {
                    return None;
                }
                let rest = &text[word.as_ptr().addr() - text.as_ptr().addr() + word.len()..];
                let is_offset = match rest.split_ascii_whitespace().next() {
                    Some(group) => {
                        let is_hex = group.len() % 2 == 0
                            && group.bytes().all(|digit| digit.is_ascii_hexdigit());
                        let starts = in_dump || digits.ends_with('0');
                        is_hex
                            && starts
                            && (word.ends_with(':') || index == 0 && group.len() < digits.len())
                    }
                    None => in_dump && index == 0,
                };
                is_offset.then(|| {
                    self.offset = Some(digits);
                    self.has_colon = word.ends_with(':');
                    rest
                })
            })
    }

    /// Reads groups of digits up to the text column, which can itself look like hex.
    fn take_dump(mut self, text: &str) -> Option<Self> {
        const MAX_COLUMNS: usize = 64;
        let mut rest = text.trim_start();
        self.group_digits = rest.find(' ').unwrap_or(rest.len());
        while !rest.is_empty() && !rest.starts_with('|') {
            let (group, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            let before = self.bytes.len();
            if group.len() < 2 || word::read(group, 16, &mut self.bytes).is_none() {
                self.bytes.truncate(before);
                return (rest.chars().count() <= before + 2).then_some(self);
            }
            rest = after.trim_start();
            if after.starts_with(' ') && self.bytes.len() <= MAX_COLUMNS {
                let column: String = self.bytes.iter().copied().map(dump::shown).collect();
                if column.trim().eq_ignore_ascii_case(rest) {
                    break;
                }
            }
        }
        Some(self)
    }
}
