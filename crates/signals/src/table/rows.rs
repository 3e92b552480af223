//! Splits a table into rows and cells.

use super::Layout;
use crate::Error;
use crate::error::quote;
use crate::text::Text;
use csv::{ByteRecord, Reader, ReaderBuilder};
use panelsheet_base::delimited::detect_separator;
use std::cell::Cell;
use std::io::{self, Read};
use std::ops::ControlFlow;

/// The layout is found from this much of the file. No row may be longer.
const HEAD_BYTES: u64 = 1 << 20;
const HEAD_ROWS: usize = 2000;

#[derive(Clone, Default)]
pub struct Row {
    cells: ByteRecord,
    /// Its line in the file, from 1. Only [`each`] sets this.
    pub line: u64,
}

/// How a table's cells and rows are separated.
#[derive(Clone, Copy)]
pub struct Dialect {
    delimiter: u8,
    has_carriage_returns: bool,
}

impl Row {
    /// Empty if the row has no such cell.
    pub fn cell(&self, index: usize) -> &[u8] {
        let cell = self.cells.get(index).unwrap_or_default().trim_ascii();
        // A quote after a space is not a quote to the CSV reader.
        let unquoted = cell
            .strip_prefix(b"\"")
            .and_then(|rest| rest.strip_suffix(b"\""));
        unquoted.unwrap_or(cell)
    }

    pub fn text(&self, index: usize) -> String {
        String::from_utf8_lossy(self.cell(index)).trim().to_owned()
    }

    /// The cells, up to the last one that holds something.
    pub fn texts(&self) -> Vec<String> {
        (0..self.width()).map(|index| self.text(index)).collect()
    }

    pub fn width(&self) -> usize {
        let last = (0..self.cells.len()).rfind(|&index| !self.cell(index).is_empty());
        last.map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.cell(0), [b';' | b'#', ..])
    }

    pub fn bad_cell(&self, index: usize, column: &str, expected: &'static str) -> Error {
        Error::BadCell {
            line: self.line,
            cell: quote(self.cell(index)),
            column: quote(column.as_bytes()),
            expected,
        }
    }
}

fn reader<R: Read>(source: R, delimiter: u8) -> Reader<R> {
    let mut builder = ReaderBuilder::new();
    let builder = builder.has_headers(false).flexible(true);
    builder.delimiter(delimiter).from_reader(source)
}

/// The dialect, and the first rows.
pub fn head(text: &mut Text) -> Result<(Dialect, Vec<Row>), Error> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut head = Vec::new();
    if text.take(HEAD_BYTES).read_to_end(&mut head)? as u64 == HEAD_BYTES {
        head.truncate(head.iter().rposition(is_line_end).unwrap_or(0));
    }
    // Titles and comments may hold any sign, so a row of values decides.
    let lines: Vec<_> = (head.split(is_line_end))
        .filter(|line| line.iter().any(u8::is_ascii_digit))
        .collect();
    let line = lines.get(lines.len() * 3 / 4).ok_or(Error::NoTable)?;
    let delimiter = detect_separator(line, 1).unwrap_or(b',');
    let rows = reader(&head[..], delimiter).into_byte_records().flatten();
    let rows = rows.take(HEAD_ROWS).map(|cells| Row { cells, line: 0 });
    let dialect = Dialect {
        delimiter,
        has_carriage_returns: head.contains(&b'\r'),
    };
    Ok((dialect, rows.collect()))
}

/// Fails when one row grows too long, before that row fills the memory.
struct RowLimit<'a, R> {
    source: R,
    bytes_in_row: &'a Cell<u64>,
}

impl<R: Read> Read for RowLimit<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(out)?;
        self.bytes_in_row.update(|bytes| bytes + count as u64);
        if self.bytes_in_row.get() > HEAD_BYTES {
            return Err(io::Error::other(Error::LongLine(HEAD_BYTES as usize >> 20)));
        }
        Ok(count)
    }
}

/// Calls `take` for each row of values. A fault in the last row is ignored: that row may have
/// been cut short, or be a closing remark.
pub fn each(
    text: &mut Text,
    layout: &Layout,
    mut take: impl FnMut(&Row) -> Result<ControlFlow<()>, Error>,
) -> Result<(), Error> {
    text.restart()?;
    let bytes_in_row = &Cell::new(0);
    let source = RowLimit {
        source: text,
        bytes_in_row,
    };
    let mut reader = reader(source, layout.dialect.delimiter);
    let (mut row, mut outcome) = (Row::default(), Ok(()));
    for index in 0_u64.. {
        let more = reader.read_byte_record(&mut row.cells);
        if !more.map_err(|error| Error::Io(error.to_string()))? {
            break;
        }
        bytes_in_row.set(0);
        if index < layout.first_row as u64 || row.width() == 0 || row.is_comment() {
            continue;
        }
        outcome?;
        // The reader counts line feeds. After a carriage return, it has not read this row's yet.
        let line = reader.position().line() - u64::from(!layout.dialect.has_carriage_returns);
        row.line = line.max(index + 1);
        outcome = match take(&row) {
            Ok(ControlFlow::Break(())) => break,
            other => other.map(drop),
        };
    }
    Ok(())
}
