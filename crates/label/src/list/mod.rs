//! Finds every code in a list, a table or a workbook, wherever it stands.

mod columns;
mod delimited;
mod header;
mod markup;
mod quantity;
mod range;
mod range_cells;
mod reader;
mod sheet;

pub use columns::CodeColumn;
pub use range::MAX_RANGE;
pub use sheet::{Sheet, SheetRow};

use super::decode::{Decoder, Reading};
use super::find::Grade;
use super::shipment::{Shipment, TooManyRows};
use columns::Columns;
use panelsheet_base::finding::{Finding, has_error};
use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::text;
use range::SerialRange;
use reader::Reader;
use sheet::Source;

pub const MAX_LIST_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ListError {
    #[error("The list is empty.")]
    Empty,
    #[error(
        "This file is not a list. Open a workbook (xlsx, xls or ods), a CSV, an HTML table or plain text."
    )]
    Binary,
    #[error(
        "No label code was found in this list. A customer code has 23 characters and starts with \
         CM, and a factory code has 15."
    )]
    NoCodes,
    #[error(
        "Only the hidden sheet “{0}” holds label codes. Unhide it, and open the workbook again."
    )]
    OnlyHiddenCodes(String),
    #[error(
        "No label code was found, but this workbook has formulas with no saved result. Open it in a \
         spreadsheet, and save it again."
    )]
    UnsavedFormulas,
    #[error(transparent)]
    TooManyRows(#[from] TooManyRows),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List {
    pub shipment: Shipment,
    /// The columns in which codes were found.
    pub columns: Vec<CodeColumn>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy, Default)]
pub struct ListOptions<'a> {
    /// Goes into each entry's origin.
    pub file_name: &'a str,
    /// Reads this column and no other.
    pub only_column: Option<usize>,
    /// The file is a scanner's log of the panels that arrived, and not a packing list.
    pub is_scan_log: bool,
}

/// Reads plain text, CSV, TSV, or the HTML and XML tables that programs save as `.xls`.
pub fn read_list(file: &[u8], options: ListOptions, decoder: Decoder) -> Result<List, ListError> {
    let text = text::decode(file);
    if text.trim().is_empty() {
        return Err(ListError::Empty);
    }
    if let Some(sheets) = markup::sheets(&text) {
        return read_sheets(&sheets, options, decoder);
    }
    let source = Source::Delimited(delimited::Table::new(&text));
    let is_binary = text.contains('\0') && Columns::of_whole_codes(&source, decoder).is_empty();
    if is_binary || detect_format(text.as_bytes()) == Some(FileFormat::Pdf) {
        return Err(ListError::Binary);
    }
    read(&[source], &[], options, decoder)
}

pub fn read_sheets(
    sheets: &[Sheet],
    options: ListOptions,
    decoder: Decoder,
) -> Result<List, ListError> {
    let has_unsaved_formulas = sheets
        .iter()
        .any(|sheet| !sheet.unsaved_formulas.is_empty());
    if !has_unsaved_formulas && sheets.iter().all(|sheet| sheet.rows.is_empty()) {
        return Err(ListError::Empty);
    }
    let (mut visible, mut hidden) = (Vec::new(), Vec::new());
    for sheet in sheets {
        let source = Source::Sheet(sheet);
        if !sheet.is_hidden {
            visible.push(source);
            continue;
        }
        let mut reader = Reader::new(ListOptions::default(), decoder);
        reader.read(&source, Columns::of_whole_codes(&source, decoder))?;
        let code_count = reader.finish().shipment.len();
        hidden.extend((code_count > 0).then_some((sheet, code_count)));
    }
    match read(&visible, &hidden, options, decoder) {
        Err(ListError::NoCodes) if has_unsaved_formulas => Err(ListError::UnsavedFormulas),
        result => result,
    }
}

/// Part numbers and damaged codes make a list of their own only where there is no whole code.
/// `hidden` has each hidden sheet that holds codes, with their count.
fn read(
    sources: &[Source],
    hidden: &[(&Sheet, usize)],
    options: ListOptions,
    decoder: Decoder,
) -> Result<List, ListError> {
    for choose in [Columns::of_whole_codes, Columns::most_likely] {
        let mut reader = Reader::new(options, decoder);
        for source in sources {
            reader.read(source, choose(source, decoder))?;
        }
        for &(sheet, code_count) in hidden {
            reader.skip_hidden_sheet(sheet, code_count);
        }
        let list = reader.finish();
        if !list.shipment.is_empty() {
            return Ok(list);
        }
    }
    Err(hidden.first().map_or(ListError::NoCodes, |(sheet, _)| {
        ListError::OnlyHiddenCodes(text::excerpt(&sheet.name))
    }))
}

impl Decoder<'_> {
    /// The rows that one scan adds. A carton's barcode may hold several codes, or a range.
    pub fn codes_in_scan(self, text: &str) -> Vec<String> {
        let mut found = self.find(text).into_iter().peekable();
        let mut codes = Vec::new();
        while let Some(code) = found.next() {
            if code.grade != Grade::Whole {
                let is_truncated = code.reading.as_ref().is_some_and(Reading::is_truncated);
                codes.extend(is_truncated.then(|| text[code.span].to_owned()));
                continue;
            }
            let Some(SerialRange { rest, end, .. }) = range::after(text, &code, found.peek())
            else {
                codes.push(text[code.span].to_owned());
                continue;
            };
            found.next_if(|last| last.span.start < end);
            match rest {
                Ok(rest) => {
                    codes.push(text[code.span].to_owned());
                    codes.extend(rest);
                }
                Err(_) => codes.push(text[code.span.start..end].to_owned()),
            }
        }
        if codes.len() > 1 {
            codes
        } else {
            vec![text.to_owned()]
        }
    }
}

/// Whether pasted text is a list, and not one code.
pub fn is_list(text: &str, decoder: Decoder) -> bool {
    /// No single code with its caption is longer, in bytes.
    const LONG: usize = 1000;
    let is_one_code = || {
        let reading = decoder.decode_exactly(text);
        reading.is_ok_and(|reading| !has_error(&reading.findings))
    };
    text.len() > LONG
        || text.trim().contains(['\n', '\r', '\t']) && !is_one_code()
        || decoder.codes_in_scan(text).len() > 1
}
