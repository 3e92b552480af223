//! An index of every field name that a reader knows.

use super::Slot;
use super::table::DIALECTS;
use crate::read::words::is_word_char;
use crate::read::{connection, facts};
use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};

pub(super) const SIGNS: [char; 4] = [':', '[', '(', '{'];
const MAX_WORD_BYTES: usize = 32;

/// What one dialect means by a name.
pub(super) struct Meaning {
    pub dialect: usize,
    /// The name as the table spells it.
    pub spelling: &'static str,
    /// The sign that must follow the name, if there is one.
    pub sign: Option<char>,
    pub slots: &'static [Slot],
}

#[derive(Default)]
pub struct Name {
    pub key: String,
    pub(super) meanings: Vec<Meaning>,
    /// It says something about the panel, such as its size.
    is_fact: bool,
}

impl Name {
    fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.meanings.iter().flat_map(|meaning| meaning.slots)
    }

    /// Whether some dialect reads one of a mode's numbers from this name alone.
    pub fn is_timing(&self) -> bool {
        !self.is_fact && self.slots().any(|slot| slot.is_timing())
    }

    /// Whether its value may be a word, or may be missing as in `interlaced;`.
    pub fn has_text_use(&self) -> bool {
        let is_text = |slot: &Slot| {
            matches!(
                slot,
                Slot::DrmFlags | Slot::NamedFlags | Slot::Interlaced | Slot::DoubleScan
            )
        };
        self.is_fact || self.slots().any(is_text)
    }

    pub fn is_written_with(&self, sign: char) -> bool {
        self.meanings
            .iter()
            .any(|meaning| meaning.sign == Some(sign))
    }

    pub fn list_length(&self) -> usize {
        let lengths = self.meanings.iter().map(|meaning| meaning.slots.len());
        lengths.max().unwrap_or(1)
    }
}

pub struct Names(BTreeMap<String, Name>);

impl Names {
    pub fn new() -> Self {
        let mut names = Self(BTreeMap::new());
        for (dialect, row) in DIALECTS.iter().enumerate() {
            for (spellings, slots) in row.fields {
                for spelling in spellings.split('|') {
                    names.entry(spelling).meanings.push(Meaning {
                        dialect,
                        spelling: spelling.trim_end_matches(SIGNS),
                        sign: spelling.chars().last().filter(|last| SIGNS.contains(last)),
                        slots,
                    });
                }
            }
        }
        let fact_names = [facts::FIELD_NAMES, connection::FIELD_NAMES];
        for spelling in fact_names.into_iter().flat_map(str::split_whitespace) {
            let name = names.entry(spelling);
            name.is_fact = name.meanings.is_empty();
        }
        names
    }

    fn entry(&mut self, spelling: &str) -> &mut Name {
        self.0
            .entry(key_of(spelling))
            .or_insert_with_key(|key| Name {
                key: key.clone(),
                ..Name::default()
            })
    }

    pub fn of_struct(&self, type_name: &str) -> Option<&Name> {
        self.0
            .get(&key_of(type_name))
            .filter(|name| name.is_written_with('{'))
    }

    /// The longest name at the start of the text, with its length there. It may have several words.
    pub fn at_start_of(&self, text: &str) -> Option<(&Name, usize)> {
        let (mut rest, mut found) = (text, None);
        let mut key = String::new();
        while rest.starts_with(|c: char| {
            c.is_ascii_alphabetic() || c == '_' || c == '-' && key.is_empty()
        }) {
            let (word, after) = rest.split_at(
                rest.find(|c| !is_word_char(c) && c != '-')
                    .unwrap_or(rest.len()),
            );
            let part = key_of(word.get(..=MAX_WORD_BYTES).unwrap_or(word));
            key.push_str(&part);
            let next = self
                .0
                .range::<str, _>((Included(key.as_str()), Unbounded))
                .next();
            match next {
                Some((known, _)) if part.is_empty() || !known.starts_with(&key) => break,
                Some((known, name)) if *known == key => {
                    found = Some((name, text.len() - after.len()))
                }
                Some(_) => {}
                None => break,
            }
            rest = after.trim_start_matches(' ');
        }
        found
    }
}

/// The form in which names are compared: lower-case letters and digits. An option keeps its dash.
pub fn key_of(name: &str) -> String {
    let dash = name.starts_with('-').then_some('-');
    let letters = name.chars().filter(char::is_ascii_alphanumeric);
    dash.into_iter()
        .chain(letters.map(|c| c.to_ascii_lowercase()))
        .collect()
}
