//! The words that a reader types, and how well a text matches them.

use super::SearchEntry;
use super::quantity::list_quantities;

const MAX_WORDS: usize = 12;
const MAX_QUERY_CHARS: usize = 120;

/// Words that must all be there, in any order and letter case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Query {
    /// For each word, the forms that match it and their scores, from best to worst.
    words: Vec<Vec<(String, usize)>>,
    quantities: Vec<String>,
}

impl Query {
    pub fn new(text: &str) -> Self {
        let text = fold(&text.chars().take(MAX_QUERY_CHARS).collect::<String>());
        let words: Vec<&str> = text.split_whitespace().take(MAX_WORDS).collect();
        let forms = |(at, &word): (usize, &&str)| {
            let mut forms = vec![(format!(" {word} "), 3), (format!(" {word}.0 "), 3)];
            // "7" must not find 75 or 1.7, and the V of "12 V" must not find LVDS.
            let is_unit = word.len() == 1 && at > 0 && is_number(words[at - 1]);
            let is_short_number = is_number(word) && word.len() < 3 && !word.ends_with('.');
            if !is_unit && !is_short_number {
                forms.extend([(format!(" {word}"), 2), (word.to_owned(), 1)]);
            }
            forms
        };
        Self {
            words: words.iter().enumerate().map(forms).collect(),
            // Beside other words, those decide the order.
            quantities: if words.len() == 2 {
                list_quantities(&text)
            } else {
                Vec::new()
            },
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The rank of `entry` if it states a quantity of this query, and otherwise 0.
    pub(super) fn rank_by_quantity(&self, entry: &SearchEntry) -> u8 {
        let is_stated = self
            .quantities
            .iter()
            .any(|quantity| entry.quantities.contains(quantity));
        if is_stated { entry.quantity_rank } else { 0 }
    }

    pub fn matches(&self, entry: &SearchEntry) -> bool {
        !self.scores(&entry.texts()).contains(&0)
    }

    /// Each word's best score in these weighted texts, or 0 if none of them holds the word.
    pub(super) fn scores(&self, texts: &[(&str, usize)]) -> Vec<usize> {
        let best = |forms: &Vec<(String, usize)>| {
            let in_text = |&(text, weight): &(&str, usize)| {
                let (_, score) = forms.iter().find(|(form, _)| text.contains(form))?;
                Some(score * weight)
            };
            texts.iter().filter_map(in_text).max().unwrap_or(0)
        };
        self.words.iter().map(best).collect()
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
}

/// Lower case, one spelling, and a space on both sides of every word.
pub(super) fn fold(text: &str) -> String {
    let character = |c: char| match c {
        '(' | ')' | ',' | ':' | ';' | '/' | '§' | '?' | '"' | '“' | '”' => ' ',
        '×' => 'x',
        '−' | '–' | '‑' => '-',
        'µ' | 'μ' => 'u',
        '²' => '2',
        _ => c.to_ascii_lowercase(),
    };
    let mut folded = String::new();
    for c in text.chars().map(character) {
        // The sign of `+12V` is dropped, but that of `RXO0+` is kept.
        if c.is_ascii_digit() && folded.rsplit(' ').next() == Some("+") {
            folded.pop();
        }
        // `12V`, `pin28` and `1920x1080` are several words; `0x10` and `I2C` are one.
        let word = folded.rsplit(' ').next().unwrap_or_default();
        if is_number(word) && word != "0" && c.is_alphabetic()
            || matches!(word, "x" | "pin") && c.is_ascii_digit()
        {
            folded.push(' ');
        }
        folded.push(c);
    }
    format!(
        " {} ",
        folded
            .split(' ')
            .map(|word| if matches!(word, "volt" | "volts") {
                "v"
            } else {
                word
            })
            .collect::<Vec<_>>()
            .join(" ")
            .replace("colour", "color")
            .replace("grey", "gray")
            .replace("centre", "center")
            .replace("lifetime", "life time")
            .replace("blanking", "blank")
    )
}
