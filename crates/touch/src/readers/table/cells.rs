//! The cells of one row, and the words that they can hold.
//!
//! A CSV library cannot split these rows: in ASCII radix, Saleae prints a quote as a bare cell.

use crate::readers::value;

pub const MAX_COLUMNS: usize = 16;

pub struct Cells<'a> {
    cells: [&'a str; MAX_COLUMNS],
    pub len: usize,
}

impl<'a> Cells<'a> {
    /// Several spaces in a row count as one separator.
    pub fn split(line: &'a str, separator: u8) -> Self {
        let mut row = Self {
            cells: [""; MAX_COLUMNS],
            len: 0,
        };
        let (bytes, mut start) = (line.as_bytes(), 0);
        while start <= bytes.len() && row.len < MAX_COLUMNS {
            let rest = &bytes[start..];
            let plain = || rest.iter().position(|byte| *byte == separator);
            let len = quoted_len(rest, separator)
                .or_else(plain)
                .unwrap_or(rest.len());
            if len > 0 || separator != b' ' {
                row.cells[row.len] = tidy(&line[start..start + len]);
                row.len += 1;
            }
            start += len + 1;
        }
        // A spreadsheet may take a whole line for one cell, and put quotes around it.
        let is_one_cell =
            line.starts_with('"') && row.cells[1..].iter().all(|cell| cell.is_empty());
        match row.cells[0] {
            inner
                if is_one_cell
                    && inner.as_bytes().contains(&separator)
                    && !inner.starts_with('"') =>
            {
                Self::split(inner, separator)
            }
            _ => row,
        }
    }

    /// An absent cell is empty.
    pub fn get(&self, column: Option<usize>) -> &'a str {
        column
            .and_then(|at| self.cells.get(at).copied())
            .unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a str> {
        self.cells.into_iter().take(self.len)
    }

    pub fn is_blank(&self) -> bool {
        self.iter()
            .all(|cell| cell.trim_matches([',', ';']).is_empty())
    }

    pub fn is_header(&self) -> bool {
        let starts = |word| {
            self.iter()
                .any(|cell| value::strip_prefix(cell, word).is_some())
        };
        starts("addr")
            && starts("data")
            && !self
                .iter()
                .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    }
}

/// The length of a cell in quotes. `None` unless the quote is closed at the end of a cell.
fn quoted_len(rest: &[u8], separator: u8) -> Option<usize> {
    let mut at = (rest.first() == Some(&b'"')).then_some(1)?;
    loop {
        at += rest[at..].iter().position(|byte| *byte == b'"')? + 1;
        match rest.get(at) {
            Some(b'"') => at += 1,
            Some(next) if *next != separator => return None,
            _ => return Some(at),
        }
    }
}

/// A single character stays, because in ASCII radix it is a byte.
fn tidy(cell: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
        return cell;
    }
    match cell.trim() {
        single if single.len() == 1 => single,
        cell => cell.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '"' | ';' | '#' | '\0' | '\x1A' | '\u{FEFF}')
        }),
    }
}

fn among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn either(cell: &str, yes: &[&str], no: &[&str]) -> Option<bool> {
    let is_yes = among(cell, yes);
    (is_yes || among(cell, no)).then_some(is_yes)
}

pub fn is_write(cell: &str) -> Option<bool> {
    either(
        cell,
        &["write", "w", "wr", "write transaction"],
        &["read", "r", "rd", "read transaction"],
    )
}

pub fn is_ack(cell: &str) -> Option<bool> {
    either(cell, &["ack"], &["nak", "nack", "missing ack/nak"])
}

/// A spreadsheet writes these in its own language.
pub fn truth(cell: &str) -> Option<bool> {
    let yes = [
        "true",
        "1",
        "yes",
        "wahr",
        "vrai",
        "verdadero",
        "vero",
        "waar",
    ];
    either(
        cell,
        &yes,
        &["false", "0", "no", "falsch", "faux", "falso", "onwaar"],
    )
}

#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    /// A START or a STOP.
    Condition,
    Address,
    Data,
}

pub fn row_kind(cell: &str) -> Option<RowKind> {
    match either(cell, &["data"], &["address"]) {
        Some(is_data) => Some(if is_data {
            RowKind::Data
        } else {
            RowKind::Address
        }),
        None => among(cell, &["start", "stop"]).then_some(RowKind::Condition),
    }
}
