//! Decodes a text, or says why it is not a code.

use super::clean::{characters, is_clean, is_scientific};
use super::codebook::Codebook;
use super::date::{Date, Stamp};
use super::kind::{Kind, LONGEST_PART_NUMBER, LabelError, MAX_CHARACTERS, MODEL};
use super::part::describe_table;
use panelsheet_base::finding::{Finding, Severity};
use panelsheet_spec::{Label, Panel};
use std::ops::Range;

/// Characters that are wrong or doubtful, with what may stand there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Range<usize>,
    pub severity: Severity,
    pub hint: String,
}

#[derive(Clone)]
pub struct Reading<'a> {
    pub kind: Kind,
    /// Without separators, and with look-alike characters corrected.
    pub characters: Vec<char>,
    pub panel: Option<&'a Panel>,
    /// Every date that the code can mean, oldest first.
    pub dates: Vec<Date>,
    /// The first of them that the model's revision history allows.
    pub likely: Option<Date>,
    pub faults: Vec<Fault>,
    pub findings: Vec<Finding>,
    pub(super) stamp: Option<Stamp>,
    pub(super) tables: &'a Label,
    pub(super) codebook: &'a Codebook,
}

/// Everything that reading a code depends on. Dates after `today` are left out.
#[derive(Clone, Copy)]
pub struct Decoder<'a> {
    pub codebook: &'a Codebook,
    pub today: Date,
}

impl<'a> Decoder<'a> {
    pub fn new(codebook: &'a Codebook, today: Date) -> Self {
        Self { codebook, today }
    }

    /// Reads one code. A caption or a description may stand around it.
    pub fn decode(self, text: &str) -> Result<Reading<'a>, LabelError> {
        let exact = self.decode_exactly(text);
        let is_one_word = text.bytes().all(|b| b.is_ascii_alphanumeric());
        if is_one_word
            && exact
                .as_ref()
                .is_ok_and(|reading| reading.faults.is_empty())
        {
            return exact;
        }
        self.among_words(text).unwrap_or(exact)
    }

    /// Takes every letter and digit of the text as part of the code.
    pub(super) fn decode_exactly(self, text: &str) -> Result<Reading<'a>, LabelError> {
        let (code, merged) = self.prepare(text)?;
        let kind =
            Kind::of(&code, self.codebook, merged).ok_or_else(|| unrecognised(&code, merged))?;
        let mut reading = Reading::new(kind, code, merged, self);
        reading.check_length();
        Ok(reading)
    }

    /// Like [`Self::decode`], but a code that is only too short is read as far as it goes.
    pub fn decode_unfinished(self, text: &str) -> Result<Reading<'a>, LabelError> {
        if let Some(outcome) = self.among_words(text) {
            return outcome;
        }
        let (code, merged) = self.prepare(text)?;
        let finished = self.decode_exactly(text);
        let kind = Kind::begun(&code, merged);
        let shortest = if kind == Kind::Partial {
            MODEL.end
        } else {
            kind.length()
        };
        let is_whole = |reading: &Reading| {
            reading.kind == Kind::UlFactory
                || reading.kind == Kind::Factory && reading.faults.is_empty()
        };
        if code.len() >= shortest || finished.as_ref().is_ok_and(is_whole) {
            return finished;
        }
        Ok(Reading::new(kind, code, merged, self))
    }

    fn prepare(self, text: &str) -> Result<(Vec<char>, &'a Label), LabelError> {
        let mut code = Vec::with_capacity(text.len().min(MAX_CHARACTERS + 1));
        if text.len() <= MAX_CHARACTERS && is_clean(text) {
            code.extend(text.bytes().map(char::from));
        } else {
            code.extend(characters(text).take(MAX_CHARACTERS + 1));
        }
        match code.len() {
            0 => Err(LabelError::Empty),
            length if length > MAX_CHARACTERS => Err(LabelError::TooLong),
            _ if is_scientific(text) => Err(LabelError::Scientific(text.trim().to_owned())),
            _ => Ok((code, self.codebook.merged().ok_or(LabelError::NoTables)?)),
        }
    }
}

fn unrecognised(code: &[char], merged: &Label) -> LabelError {
    match code.len() {
        4 if code.iter().all(char::is_ascii_alphabetic) => LabelError::UnknownFactory {
            typed: code.iter().collect(),
            known: describe_table(&merged.ul_factories),
        },
        length @ 13..=14 if code.iter().all(char::is_ascii_digit) => LabelError::LostZeros(length),
        length => LabelError::Length(length),
    }
}

impl Reading<'_> {
    /// Whether this is a customer code of a model whose sheet we lack. The other sheets' tables can
    /// explain such a code, but they cannot prove it wrong.
    pub(super) fn lacks_sheet(&self) -> bool {
        matches!(self.kind, Kind::Customer | Kind::Partial)
            && self.panel.is_none()
            && self.characters.len() >= MODEL.end
    }

    /// Whether this is one panel's customer code without its end, and not a part number.
    pub(super) fn is_truncated(&self) -> bool {
        self.kind == Kind::Partial && self.characters.len() > LONGEST_PART_NUMBER
    }

    pub fn code(&self) -> String {
        self.characters.iter().collect()
    }
}
