//! Turns the rows of a list into a shipment's entries.

mod cell;
mod formulas;
mod models;
mod other_rows;

use super::columns::{CodeColumn, Columns};
use super::header::{Header, Role};
use super::quantity::{Quantities, find_row_quantity};
use super::range_cells::join_ranges;
use super::sheet::{Sheet, SheetRow, Source};
use super::{List, ListOptions};
use crate::remarks::{Remark, Remarks};
use crate::survey::is_report_header;
use crate::{Decoder, Entry, Kind, Reading, TooManyRows};
use models::{ListedModels, ModelCell};
use other_rows::OtherRows;
use panelsheet_base::number::counted;
use panelsheet_base::text::excerpt;
use std::collections::BTreeSet;

/// The page offers to read one column alone, and has room for this many.
const MAX_OFFERED_COLUMNS: usize = 8;
/// The index of the `Code` column in this tool's own CSV.
const REPORT_CODE_COLUMN: usize = 1;

pub struct Reader<'a> {
    options: ListOptions<'a>,
    /// The start of `options.file_name`, for each entry's origin.
    file_excerpt: String,
    decoder: Decoder<'a>,
    list: List,
    remarks: Remarks,
    quantities: Quantities,
}

/// What the rows so far have shown about one sheet.
struct SheetState {
    row_word: String,
    columns: Columns,
    header: Header,
    others: OtherRows,
    models: ListedModels,
    /// The rows are those of this tool's own CSV.
    is_report: bool,
}

/// The codes in one row, and the cells that name models, in the order of their columns.
#[derive(Default)]
struct RowContent<'a> {
    codes: Vec<Code<'a>>,
    models: Vec<ModelCell>,
    has_doubtful_range: bool,
}

struct Code<'a> {
    column: usize,
    text: String,
    reading: Option<Reading<'a>>,
    /// It is part of a file name or a URL.
    is_in_path: bool,
}

impl<'a> Code<'a> {
    fn new(column: usize, text: String, reading: Option<Reading<'a>>) -> Self {
        Self {
            column,
            text,
            reading,
            is_in_path: false,
        }
    }

    fn has_kind(&self, kind: Kind) -> bool {
        self.reading
            .as_ref()
            .is_some_and(|reading| reading.kind == kind)
    }
}

impl<'a> Reader<'a> {
    pub fn new(options: ListOptions<'a>, decoder: Decoder<'a>) -> Self {
        Self {
            options,
            file_excerpt: excerpt(options.file_name),
            decoder,
            list: List::default(),
            remarks: Remarks::default(),
            quantities: Quantities::default(),
        }
    }

    pub fn read(&mut self, source: &Source, columns: Columns) -> Result<(), TooManyRows> {
        let models_in_name = match source {
            Source::Sheet(sheet) => self.decoder.codebook.model_names(&sheet.name),
            Source::Delimited(_) => Vec::new(),
        };
        let mut sheet = SheetState {
            row_word: source.row_word(),
            columns,
            header: Header::default(),
            others: OtherRows::default(),
            models: ListedModels::new(models_in_name),
            is_report: false,
        };
        self.quantities.start_sheet(&mut self.remarks);
        let entries_before = self.list.shipment.len();
        let mut location = format!("{} ", sheet.row_word);
        let prefix_length = location.len();
        for row in source.rows() {
            location.truncate(prefix_length);
            location.push_str(&row.number.to_string());
            let entry_count = self.list.shipment.len();
            self.read_row(&row, &location, &mut sheet)?;
            if source.is_row_hidden(row.number) && self.list.shipment.len() > entry_count {
                self.remarks.add(Remark::HiddenRow, location.clone());
            }
        }
        let has_codes = self.list.shipment.len() > entries_before;
        match source {
            Source::Sheet(cells) => {
                formulas::report_unsaved_formulas(cells, &sheet, &mut self.remarks);
                if !has_codes {
                    self.remarks.add(Remark::EmptySheet, quoted(&cells.name))
                }
            }
            Source::Delimited(table) => {
                if let Some(line) = table.unclosed_quote() {
                    self.remarks.add(Remark::Quote, format!("line {line}"));
                }
            }
        }
        Ok(())
    }

    /// Names `sheet` in a finding. Its `code_count` codes get no rows.
    pub fn skip_hidden_sheet(&mut self, sheet: &Sheet, code_count: usize) {
        let example = format!("{} ({})", quoted(&sheet.name), counted(code_count, "code"));
        self.remarks.add(Remark::HiddenSheet, example);
    }

    pub fn finish(mut self) -> List {
        self.quantities.finish(&mut self.remarks);
        self.list.findings = self.remarks.findings();
        self.list
    }

    fn read_row(
        &mut self,
        row: &SheetRow,
        location: &str,
        sheet: &mut SheetState,
    ) -> Result<(), TooManyRows> {
        if is_report_header(row.cells.iter().map(|(_, cell)| cell.trim())) {
            sheet.is_report = true;
            return Ok(());
        }
        if sheet.is_report {
            return self.read_report_row(row, location, sheet);
        }
        let joined = join_ranges(row, &sheet.header, self.decoder);
        let mut content = RowContent {
            has_doubtful_range: joined.as_ref().is_some_and(|joined| joined.is_doubtful),
            ..RowContent::default()
        };
        let row = joined.as_ref().map_or(row, |joined| &joined.row);
        for cell_index in 0..row.cells.len() {
            self.read_cell(row, cell_index, location, sheet, &mut content)?;
        }
        if content.codes.is_empty() {
            content
                .codes
                .extend(self.read_row_without_code(row, location, sheet));
        } else {
            sheet.header.mark_data_row();
            self.note_cells_without_code(row, &content, location, sheet);
            sheet
                .others
                .follow_codes(row, &sheet.row_word, &sheet.columns, &mut self.remarks);
            self.remove_copies(&mut content.codes, sheet);
        }
        sheet.models.update(row, &content);
        // A list of part numbers has one row for any quantity.
        if !content.codes.is_empty() && !sheet.columns.are_guessed() {
            self.count_panels(row, &content.codes, location, &sheet.header);
        }
        self.add_entries(&content, location, sheet)
    }

    /// The other columns of a report describe the code, and may quote it.
    fn read_report_row(
        &mut self,
        row: &SheetRow,
        location: &str,
        sheet: &SheetState,
    ) -> Result<(), TooManyRows> {
        let cells = row
            .cells
            .iter()
            .filter(|(column, _)| *column == REPORT_CODE_COLUMN);
        let codes = cells.map(|(column, cell)| {
            Code::new(*column, cell.trim_start_matches('\'').to_owned(), None)
        });
        let content = RowContent {
            codes: codes.collect(),
            ..RowContent::default()
        };
        self.add_entries(&content, location, sheet)
    }

    /// Returns a bad code if `row` is like its neighbours but for its code.
    fn read_row_without_code(
        &mut self,
        row: &SheetRow,
        location: &str,
        sheet: &mut SheetState,
    ) -> Option<Code<'a>> {
        formulas::report_formula_errors(row, location, &sheet.columns, &mut self.remarks);
        if let Some((column, text)) =
            sheet
                .others
                .judge(row, location, &sheet.columns, &mut self.remarks)
        {
            return Some(Code::new(column, text, None));
        }
        if !sheet.columns.are_guessed() {
            self.quantities
                .add_other_row(row, &sheet.header, location, &mut self.remarks);
        }
        if sheet.header.update(row) {
            self.quantities.start_table(&mut self.remarks);
        }
        None
    }

    /// Removes a row's second mention of a panel: in a file name, or under another column title.
    fn remove_copies(&mut self, codes: &mut Vec<Code<'a>>, sheet: &SheetState) {
        if codes.first().map(|code| code.column) == codes.last().map(|code| code.column) {
            return;
        }
        let has_plain_code = codes.iter().any(|code| !code.is_in_path);
        let mut seen = BTreeSet::new();
        codes.retain(|code| {
            let is_copy = if code.is_in_path {
                has_plain_code
            } else {
                let text = code
                    .reading
                    .as_ref()
                    .map_or_else(|| code.text.clone(), Reading::code);
                !seen.insert(text) && sheet.columns.is_copy(code.column)
            };
            if is_copy {
                self.remarks
                    .add(Remark::Copy, format!("column {}", code.column + 1));
            }
            !is_copy
        });
    }

    fn count_panels(&mut self, row: &SheetRow, codes: &[Code], location: &str, header: &Header) {
        // A panel can be listed with its factory code and its customer code.
        let factory_count = codes
            .iter()
            .filter(|code| code.has_kind(Kind::Factory))
            .count();
        let quantity = find_row_quantity(row, header);
        let panel_count = match quantity == Some(codes.len()) {
            true => codes.len(),
            false => factory_count.max(codes.len() - factory_count),
        };
        for panel in codes.iter().filter_map(|code| code.reading.as_ref()?.panel) {
            self.quantities.count_model(&panel.model);
        }
        self.quantities
            .add_code_row(quantity, panel_count, location, &mut self.remarks);
    }

    fn add_entries(
        &mut self,
        content: &RowContent,
        location: &str,
        sheet: &SheetState,
    ) -> Result<(), TooManyRows> {
        let only_column = self.options.only_column;
        let codes = || {
            (content.codes.iter()).filter(|code| only_column.is_none_or(|only| only == code.column))
        };
        let has_kind = |kind| codes().any(|code| code.has_kind(kind));
        if has_kind(Kind::Factory) && has_kind(Kind::Customer) {
            self.remarks.add(Remark::Columns, location.to_owned());
        }
        let origin = [self.file_excerpt.as_str(), " ", location].concat();
        for code in codes() {
            self.list.shipment.add(Entry {
                origin: &origin,
                text: &code.text,
                listed_model: sheet
                    .models
                    .find_contradiction(code, content, &sheet.header)
                    .unwrap_or_default(),
                is_listed: !self.options.is_scan_log,
                needs_serial: code.has_kind(Kind::Partial) && !sheet.columns.are_guessed(),
            })?;
            let columns = &mut self.list.columns;
            if columns.len() < MAX_OFFERED_COLUMNS
                && columns.iter().all(|known| known.index != code.column)
            {
                columns.push(CodeColumn {
                    index: code.column,
                    first_code: excerpt(&code.text),
                });
            }
        }
        Ok(())
    }

    /// Where a row has several columns of codes, one of them may say “torn” in place of a code.
    fn note_cells_without_code(
        &mut self,
        row: &SheetRow,
        content: &RowContent,
        place: &str,
        sheet: &SheetState,
    ) {
        for (column, cell) in &row.cells {
            // The codes are in the order of their columns.
            let codes = &content.codes;
            let has_code = codes.binary_search_by_key(column, |code| code.column);
            // A later table of the sheet can use the column for something else.
            let has_other_title = matches!(
                sheet.header.get_role(*column),
                Some(Role::Quantity | Role::Model | Role::Reference { .. })
            );
            if sheet.columns.contains(*column) && has_code.is_err() && !has_other_title {
                let example = format!("{place}, {}", quoted(cell));
                self.remarks.add(Remark::SkippedCell, example);
            }
        }
    }
}

fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text))
}
