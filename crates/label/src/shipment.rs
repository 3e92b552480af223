//! The codes that an inspector has gathered, as entered.
//!
//! They are kept as one text, with one line for each entry, which costs little to hand to a worker or to store.

use super::clean::characters;
use panelsheet_base::finding::Finding;

pub const MAX_ROWS: usize = 1_000_000;
const MAX_ORIGIN_CHARACTERS: usize = 110;
const MAX_TEXT_CHARACTERS: usize = 120;
/// The characters of a line's last field.
const LISTED_FLAG: char = 'L';
const NEEDS_SERIAL_FLAG: char = 'S';

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("A table holds at most 1,000,000 rows. Split the list, or clear the table first.")]
pub struct TooManyRows;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    /// Where it came from: `Scan`, a photo's name, or a file's line.
    pub origin: &'a str,
    pub text: &'a str,
    /// The model that a list gives for it, if the code contradicts that. Otherwise it is empty.
    pub listed_model: &'a str,
    /// It comes from a packing list. Any other entry was scanned or typed.
    pub is_listed: bool,
    /// It stands among whole codes, so a partial code is a fault and not a part number.
    pub needs_serial: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shipment {
    text: String,
    /// Where each entry's line starts.
    starts: Vec<usize>,
    /// The findings about the source lists that rule out a pass. They are not part of `as_text`.
    pub list_findings: Vec<Finding>,
    /// Some entries come from a photo or the camera. This is not part of `as_text`.
    pub has_pictures: bool,
}

impl Shipment {
    /// Takes back what [`Self::as_text`] gave.
    pub fn from_text(text: &str) -> Result<Self, TooManyRows> {
        let mut shipment = Self::default();
        shipment.append(text)?;
        Ok(shipment)
    }

    pub fn as_text(&self) -> &str {
        &self.text
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<Entry<'_>> {
        let end = self
            .starts
            .get(index.checked_add(1)?)
            .copied()
            .unwrap_or(self.text.len());
        let line = &self.text[*self.starts.get(index)?..end - 1];
        let (origin, text) = split_field(line).unwrap_or(("", line));
        let (text, listed_model) = split_field(text).unwrap_or((text, ""));
        let (listed_model, flags) = split_field(listed_model).unwrap_or((listed_model, ""));
        Some(Entry {
            origin,
            text,
            listed_model,
            is_listed: flags.chars().any(|flag| flag == LISTED_FLAG),
            needs_serial: flags.chars().any(|flag| flag == NEEDS_SERIAL_FLAG),
        })
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// The first scanned entry with this code, however it was typed.
    pub fn position(&self, text: &str) -> Option<usize> {
        let mut alone = Self::default();
        alone.push("", text).ok()?;
        let stored = alone.get(0)?.text;
        self.entries()
            .position(|entry| !entry.is_listed && characters(entry.text).eq(characters(stored)))
    }

    pub fn push(&mut self, origin: &str, text: &str) -> Result<(), TooManyRows> {
        self.add(Entry {
            origin,
            text,
            listed_model: "",
            is_listed: false,
            needs_serial: false,
        })
    }

    pub fn add(&mut self, entry: Entry) -> Result<(), TooManyRows> {
        if self.len() == MAX_ROWS {
            return Err(TooManyRows);
        }
        self.starts.push(self.text.len());
        self.write(entry.origin, MAX_ORIGIN_CHARACTERS, '\t');
        self.write(entry.text, MAX_TEXT_CHARACTERS, '\t');
        self.write(entry.listed_model, MAX_TEXT_CHARACTERS, '\t');
        self.text.extend(entry.is_listed.then_some(LISTED_FLAG));
        self.text
            .extend(entry.needs_serial.then_some(NEEDS_SERIAL_FLAG));
        self.text.push('\n');
        Ok(())
    }

    /// Adds all the entries in another shipment's text, or none.
    pub fn append(&mut self, text: &str) -> Result<(), TooManyRows> {
        let lines = text.split_terminator('\n');
        if self.len() + lines.clone().count() > MAX_ROWS {
            return Err(TooManyRows);
        }
        self.text.reserve(text.len());
        for line in lines {
            self.starts.push(self.text.len());
            self.text.push_str(line);
            self.text.push('\n');
        }
        Ok(())
    }

    pub fn remove(&mut self, index: usize) {
        if index < self.len() {
            let start = self.starts.remove(index);
            let end = self.starts.get(index).copied().unwrap_or(self.text.len());
            self.text.drain(start..end);
            self.starts[index..]
                .iter_mut()
                .for_each(|later| *later -= end - start);
        }
        if self.is_empty() {
            *self = Self::default();
        }
    }

    fn write(&mut self, text: &str, limit: usize, end: char) {
        let text = text.trim();
        if text.len() <= limit && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.text.push_str(text);
        } else {
            let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
            self.text.extend(characters.by_ref().take(limit));
            self.text.extend(characters.next().map(|_| '…'));
        }
        self.text.push(end);
    }
}

/// Splits `line` at its first tab. On short fields, this is several times as fast as `str::split_once`.
fn split_field(line: &str) -> Option<(&str, &str)> {
    let index = line.bytes().position(|byte| byte == b'\t')?;
    Some((&line[..index], &line[index + 1..]))
}
