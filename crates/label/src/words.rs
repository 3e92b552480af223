//! Divides text into the words that a code or a model name can be made of.

use super::clean::{is_clean, is_dash, is_filler, narrow};
use std::ops::Range;

/// Chinese, Japanese and Korean start here. They put no space between a caption and a code.
pub(super) const FIRST_CJK: char = '\u{2e80}';

/// What stands between a word and the word before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Dash,
    Space,
    /// Punctuation, a tab or a line end, which no code spans.
    Break,
}

pub(super) struct Word {
    pub span: Range<usize>,
    pub gap: Gap,
    /// In characters.
    pub length: usize,
    pub digits: usize,
}

impl Word {
    /// Whether it is ordinary language. No field of a code has three letters and no digit.
    pub fn is_prose(&self) -> bool {
        self.length >= 3 && self.digits == 0
    }
}

pub(super) fn words(text: &str) -> Vec<Word> {
    if !text.is_empty() && is_clean(text) {
        return vec![Word {
            span: 0..text.len(),
            gap: Gap::Break,
            length: text.len(),
            digits: text.bytes().filter(u8::is_ascii_digit).count(),
        }];
    }
    let mut words: Vec<Word> = Vec::new();
    let mut gap = Some(Gap::Break);
    for (at, typed) in text.char_indices() {
        let c = narrow(typed);
        if c.is_alphanumeric() && c < FIRST_CJK {
            if let Some(gap) = gap.take() {
                words.push(Word {
                    span: at..at,
                    gap,
                    length: 0,
                    digits: 0,
                });
            }
            if let Some(word) = words.last_mut() {
                word.span.end = at + typed.len_utf8();
                word.length += 1;
                word.digits += usize::from(c.is_ascii_digit());
            }
        } else if c.is_control() || !is_filler(c) {
            gap = Some(Gap::Break);
        } else if c.is_whitespace() {
            gap = gap.max(Some(Gap::Space));
        } else if is_dash(c) {
            gap = gap.max(Some(Gap::Dash));
        }
    }
    words
}

/// The first word, and those after it that are joined to it by nothing wider than `widest`.
pub(super) fn joined(words: &[Word], widest: Gap) -> impl Iterator<Item = &Word> {
    let rest = words
        .iter()
        .skip(1)
        .take_while(move |word| word.gap <= widest);
    words.first().into_iter().chain(rest)
}

/// The text from the first word to the last.
pub(super) fn span(words: &[Word]) -> Range<usize> {
    match words {
        [first, .., last] => first.span.start..last.span.end,
        [only] => only.span.clone(),
        [] => 0..0,
    }
}
