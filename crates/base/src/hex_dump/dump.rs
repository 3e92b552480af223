//! What a hex dump has besides bytes: a text column, and offsets that say how many lines a `*`
//! stands for.

use super::line::HexLine;
use crate::token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DumpError {
    /// The offset after a `*` is lower than the end of the line before it.
    InvalidOffset,
    /// The `*` lines stand for more than `max_restored_bytes`.
    TooManyRepeats,
}

#[derive(Default)]
pub struct Dump {
    pub seen: bool,
    /// A `*` has replaced repeats of the last line.
    pub squeezed: bool,
    /// `od` counts in octal.
    octal: bool,
    next_offset: usize,
    last_line: Vec<u8>,
    restored: usize,
}

impl Dump {
    pub fn is_open(&self) -> bool {
        !self.last_line.is_empty()
    }

    /// Puts the bytes of `line` in file order, and returns the bytes that a `*` before it stands for.
    /// `max_restored_bytes` limits their total, because three lines can stand for any amount of data.
    pub fn advance(
        &mut self,
        line: &mut HexLine,
        max_restored_bytes: usize,
    ) -> Result<Vec<u8>, DumpError> {
        const PLAIN_HEXDUMP_OFFSET_DIGITS: usize = 7;
        let Some(offset) = line.offset else {
            return Ok(Vec::new());
        };
        // `hexdump` and `od -x` print little-endian words; `xxd` prints a colon, and bytes in order.
        if line.group_digits == 4 && offset.len() == PLAIN_HEXDUMP_OFFSET_DIGITS && !line.has_colon
        {
            line.bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        let parse = |radix| usize::from_str_radix(offset, radix).ok();
        self.octal |= parse(8) == Some(self.next_offset) && parse(16) != parse(8);
        let offset = parse(if self.octal { 8 } else { 16 }).unwrap_or(0);
        let restored = match std::mem::take(&mut self.squeezed) {
            true => self.restore(offset, max_restored_bytes),
            false => Ok(Vec::new()),
        };
        self.seen |= offset > 0 && offset == self.next_offset;
        self.next_offset = offset.saturating_add(line.bytes.len());
        self.last_line.clone_from(&line.bytes);
        restored
    }

    fn restore(&mut self, offset: usize, max_restored_bytes: usize) -> Result<Vec<u8>, DumpError> {
        let missing = offset.checked_sub(self.next_offset);
        let missing = missing.ok_or(DumpError::InvalidOffset)?;
        self.restored = self.restored.saturating_add(missing);
        if self.restored > max_restored_bytes {
            return Err(DumpError::TooManyRepeats);
        }
        let repeats = missing.checked_div(self.last_line.len());
        Ok(self
            .last_line
            .repeat(repeats.ok_or(DumpError::InvalidOffset)?))
    }
}

/// The line above i2cdump's rows, which numbers the columns.
pub fn is_i2cdump_header(line: &str) -> bool {
    let columns = line.split_ascii_whitespace().take(16);
    columns
        .map(|word| token::digits(word, 16).filter(|_| word.len() == 1))
        .eq((0..16).map(Some))
}

/// The bytes of a row of i2cdump, such as `20: 00 01 d3 …    .??`. Its text column shows most bytes
/// as `?`, and may look like hex. Gives `None` for another kind of line.
pub fn i2cdump_row(line: &str, after_header: bool) -> Option<Vec<u8>> {
    let [high, b'0', b':', b' ', ..] = line.as_bytes() else {
        return None;
    };
    let (cells, text_column) = line[4..].trim_start().split_once("   ").unzip();
    let is_row = high.is_ascii_hexdigit()
        && (after_header || text_column.is_some_and(|text| text.trim().len() <= 16));
    let cells = cells
        .unwrap_or(&line[4..])
        .split_ascii_whitespace()
        .take(16);
    // `XX` stands for a byte that could not be read.
    let bytes = cells.map_while(|cell| token::digits(cell, 16).filter(|_| cell.len() == 2));
    is_row.then(|| bytes.collect())
}

/// A byte in the text column.
pub fn shown(byte: u8) -> char {
    if byte.is_ascii_graphic() || byte == b' ' {
        char::from(byte)
    } else {
        '.'
    }
}

/// Cuts off the end of a line if it only repeats the bytes as text, which can look like anything.
pub fn without_text_column(line: &str) -> &str {
    const WIDEST: usize = 36;
    // Tools add spaces and bars, and the ends of the line are trimmed.
    let counts = |c: &char| !matches!(c, ' ' | '|' | '"' | ',' | ';');
    let repeats = |(before, column): &(&str, &str)| {
        let pairs = before.split_ascii_whitespace().rev();
        let bytes = pairs.map_while(|pair| token::digits(pair, 16).filter(|_| pair.len() == 2));
        let lower = |c: char| c.to_ascii_lowercase();
        let column = column.chars().rev().filter(counts).map(lower);
        bytes.map(shown).filter(counts).map(lower).eq(column)
    };
    (line.len().saturating_sub(WIDEST)..line.len())
        .filter(|&at| matches!(line.as_bytes()[at..], [b' ', b' ' | b'|', ..]))
        .map(|at| line.split_at(at))
        .find(repeats)
        .map_or(line, |(before, _)| before.trim_end())
}
