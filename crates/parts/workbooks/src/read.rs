//! From calamine's cells to text.

use crate::hidden_rows::{self, HiddenRows};
use crate::limits::{self, Zipped};
use crate::{MAX_CELLS, MAX_UNPACKED_BYTES, WorkbookError, Worksheet, damaged, is_zip};
use calamine::{Data, Ods, Reader, Sheet, SheetType, SheetVisible, Xls, XlsError, Xlsx, XlsxError};
use std::fmt::Display;
use std::io::Cursor;
use std::ops::Range;

/// A spreadsheet keeps 15 digits of a number. From here on, digits of a code are lost.
const FIRST_INEXACT: f64 = 1e15;

type File<'a> = Cursor<&'a [u8]>;

pub fn workbook(file: &[u8]) -> Result<Vec<Worksheet>, WorkbookError> {
    let cursor = Cursor::new(file);
    if is_zip(file) {
        return match limits::check(file)? {
            Zipped::Xlsx => streamed(
                Xlsx::new(cursor).map_err(damaged)?,
                hidden_rows::read_xlsx(file)?,
            ),
            Zipped::Ods => loaded(
                Ods::new(cursor).map_err(|error| match error {
                    calamine::OdsError::Password => WorkbookError::Password,
                    error => damaged(error),
                })?,
                hidden_rows::read_ods(file)?,
            ),
        };
    }
    match Xls::new(cursor.clone()) {
        Ok(book) => loaded(book, hidden_rows::read_xls(file)?),
        Err(XlsError::Password) => Err(WorkbookError::Password),
        Err(_) if matches!(Xlsx::new(cursor), Err(XlsxError::Password)) => {
            Err(WorkbookError::Password)
        }
        Err(error) => Err(damaged(error)),
    }
}

/// One cell at a time, so that a stray cell in a far corner costs nothing.
fn streamed(
    mut book: Xlsx<File>,
    hidden_rows: HiddenRows,
) -> Result<Vec<Worksheet>, WorkbookError> {
    let mut cells = Collector::default();
    for (sheet, hidden_ranges) in list_worksheets(&book, hidden_rows) {
        let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
            let value = cell.value.into();
            cells.add(row, column, &value)?;
            if cell.formula.is_some() {
                cells.add_formula(row, column, &value);
            }
        }
        cells.end_sheet(sheet, &hidden_ranges);
    }
    Ok(cells.sheets)
}

fn loaded<'a, B: Reader<File<'a>, Error: Display>>(
    mut book: B,
    hidden_rows: HiddenRows,
) -> Result<Vec<Worksheet>, WorkbookError> {
    let mut cells = Collector::default();
    for (sheet, hidden_ranges) in list_worksheets(&book, hidden_rows) {
        let range = book.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            cells.add(top as usize + row, left as usize + column, value)?;
        }
        let formulas = book.worksheet_formula(&sheet.name).map_err(damaged)?;
        let (top, left) = formulas.start().unwrap_or_default();
        for (row, column, _) in formulas.used_cells() {
            let (row, column) = (top as usize + row, left as usize + column);
            let value = range.get_value((row as u32, column as u32));
            cells.add_formula(row, column, value.unwrap_or(&Data::Empty));
        }
        cells.end_sheet(sheet, &hidden_ranges);
    }
    Ok(cells.sheets)
}

/// Charts and macros have no cells to read.
fn list_worksheets<'a>(
    book: &impl Reader<File<'a>>,
    mut hidden_rows: HiddenRows,
) -> Vec<(Sheet, Vec<Range<usize>>)> {
    let sheets = book.sheets_metadata();
    hidden_rows.resize(sheets.len(), Vec::new());
    let sheets = sheets.iter().cloned().zip(hidden_rows);
    sheets
        .filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet)
        .collect()
}

#[derive(Default)]
struct Collector {
    sheets: Vec<Worksheet>,
    current: Worksheet,
    cells: u64,
    /// Many cells can share one long text, so this can exceed the size of the file.
    bytes: u64,
}

impl Collector {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<(), WorkbookError> {
        let text = text(value);
        if text.trim().is_empty() {
            return Ok(());
        }
        self.cells += 1;
        self.bytes += text.len() as u64;
        if self.cells > MAX_CELLS {
            return Err(WorkbookError::TooManyCells);
        } else if self.bytes > MAX_UNPACKED_BYTES {
            return Err(WorkbookError::TooLarge);
        }
        match self.current.rows.last_mut() {
            Some((number, cells)) if *number == row + 1 => cells.push((column, text)),
            _ => self.current.rows.push((row + 1, vec![(column, text)])),
        }
        Ok(())
    }

    fn add_formula(&mut self, row: usize, column: usize, result: &Data) {
        match result {
            Data::Empty => self.current.unsaved_formulas.push((row + 1, column)),
            Data::Float(0.0) | Data::Int(0) => self.current.zero_formulas.push((row + 1, column)),
            _ => {}
        }
    }

    /// `hidden_ranges` is in ascending order.
    fn end_sheet(&mut self, sheet: Sheet, hidden_ranges: &[Range<usize>]) {
        let cells = std::mem::take(&mut self.current);
        let is_hidden = |number: &usize| {
            let index = hidden_ranges.partition_point(|range| range.end <= *number);
            hidden_ranges
                .get(index)
                .is_some_and(|range| range.contains(number))
        };
        self.sheets.push(Worksheet {
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            hidden_rows: cells
                .rows
                .iter()
                .map(|(number, _)| *number)
                .filter(is_hidden)
                .collect(),
            ..cells
        });
    }
}

fn text(value: &Data) -> String {
    match value {
        Data::Float(number) if number.abs() >= FIRST_INEXACT => {
            format!("{number:E}").replace('E', "E+")
        }
        // The digits of a long fraction would look like a code.
        Data::Float(number) if number.fract() != 0.0 => format!("{number:.3}"),
        Data::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}
