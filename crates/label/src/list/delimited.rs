//! Divides CSV, TSV and plain text into rows and cells.

use super::columns::SAMPLE_ROWS;
use super::sheet::SheetRow;
use panelsheet_base::delimited::detect_separator;

/// Stands for no separator.
const NONE: u8 = 0;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    text: &'a str,
    separator: u8,
    has_quoted_cells: bool,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Self {
        // A code can contain spaces, so a space does not separate columns.
        let separator = detect_separator(text.as_bytes(), SAMPLE_ROWS).filter(|&byte| byte != b' ');
        let mut table = Self {
            text,
            separator: separator.unwrap_or(NONE),
            has_quoted_cells: true,
        };
        table.has_quoted_cells = table.unclosed_quote().is_none();
        table
    }

    /// The line of a quotation mark that would make all the lines after it one cell.
    pub fn unclosed_quote(self) -> Option<usize> {
        if !self.text.contains('"') {
            return None;
        }
        let quoted = Self {
            has_quoted_cells: true,
            ..self
        };
        let start = quoted
            .create_reader()
            .into_records()
            .last()?
            .ok()?
            .position()?
            .byte() as usize;
        let last_row = self.text.get(start..)?.trim();
        let is_open = last_row.contains('\n') && last_row.matches('"').count() % 2 == 1;
        let end = self.text.trim_end().len() - last_row.len();
        is_open.then(|| self.text[..end].matches('\n').count() + 1)
    }

    /// The rows that are not empty, each with the line that it starts on.
    pub fn rows(self) -> impl Iterator<Item = SheetRow> + 'a {
        let bytes = self.text.as_bytes();
        let (mut number, mut counted) = (1, 0);
        let (mut reader, mut record) = (self.create_reader(), csv::StringRecord::new());
        let rows = std::iter::from_fn(move || {
            reader.read_record(&mut record).ok()?.then_some(())?;
            // The reader's position is before any blank lines that it skipped.
            let start = record.position()?.byte() as usize;
            let start = start
                + bytes
                    .get(start..)?
                    .iter()
                    .take_while(|&&b| b == b'\n')
                    .count();
            number += bytes
                .get(counted..start)?
                .iter()
                .filter(|&&b| b == b'\n')
                .count();
            counted = start;
            let filled = record
                .iter()
                .enumerate()
                .filter(|(_, cell)| !cell.trim().is_empty());
            let cells: Vec<_> = filled
                .map(|(column, cell)| (column, cell.to_owned()))
                .collect();
            Some(SheetRow { number, cells })
        });
        rows.filter(|row| !row.cells.is_empty())
    }

    /// Reading text from memory, with rows of any length, cannot fail.
    fn create_reader(self) -> csv::Reader<&'a [u8]> {
        csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .quoting(self.has_quoted_cells)
            .has_headers(false)
            .flexible(true)
            .from_reader(self.text.as_bytes())
    }
}
