//! Reads the cells of every sheet in an xlsx, xls or ods workbook, as text.

mod hidden_rows;
mod limits;
mod read;
mod zip_times;

use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_wire::Request;
use serde::{Deserialize, Serialize};

/// This limits the unpacked parts of an xlsx or ods file, without its pictures. It also limits the
/// text of all cells together.
pub const MAX_UNPACKED_BYTES: u64 = 128 << 20;
pub const MAX_CELLS: u64 = 5_000_000;

/// An xlsx or ods file is a zip archive. An xls file, or an xlsx file with a password, is a compound file.
pub fn is_workbook(file: &[u8]) -> bool {
    matches!(
        detect_format(file),
        Some(FileFormat::Zip | FileFormat::CompoundFile)
    )
}

fn is_zip(file: &[u8]) -> bool {
    detect_format(file) == Some(FileFormat::Zip)
}

#[derive(Serialize, Deserialize)]
pub struct ReadWorkbook(#[serde(with = "serde_bytes")] pub Vec<u8>);

/// A row's number from 1, and its cells that are not empty, each with its column from 0.
pub type Row = (usize, Vec<(usize, String)>);

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<Row>,
    /// The numbers of those `rows` that are hidden or filtered out.
    pub hidden_rows: Vec<usize>,
    /// The row number and column of each formula that has no saved result. An xls file has none.
    pub unsaved_formulas: Vec<(usize, usize)>,
    /// The same for formulas whose saved result is 0, which some writers store for every formula.
    pub zero_formulas: Vec<(usize, usize)>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum WorkbookError {
    #[error("This workbook is over the limit of {} MB when it is unpacked. Save the sheets with the codes as CSV.", MAX_UNPACKED_BYTES >> 20)]
    TooLarge,
    #[error("This workbook is over the limit of {} million cells. Save the sheets with the codes as CSV.", MAX_CELLS / 1_000_000)]
    TooManyCells,
    #[error("This workbook has a password. Save a copy without one.")]
    Password,
    #[error(
        "This is a zip file, but not an xlsx or ods workbook. Unpack it, or save the list as xlsx or CSV."
    )]
    OtherZip,
    #[error("This is a binary workbook (xlsb), which is not read. Save it as xlsx or CSV.")]
    Xlsb,
    #[error(
        "This workbook cannot be read ({0}). Open it in a spreadsheet, and save it again as xlsx or CSV."
    )]
    Damaged(String),
}

impl Request for ReadWorkbook {
    const PART: &'static str = "workbooks";
    const NAME: &'static str = "read-workbook";
    type Reply = Result<Vec<Worksheet>, WorkbookError>;

    fn answer(mut self) -> Self::Reply {
        if is_zip(&self.0) {
            zip_times::make_equal(&mut self.0);
        }
        read::workbook(&self.0)
    }
}

fn damaged(error: impl std::fmt::Display) -> WorkbookError {
    WorkbookError::Damaged(error.to_string())
}
