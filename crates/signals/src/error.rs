//! Why a file cannot be read.

use crate::MAX_SIGNALS;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Io(String),
    #[error("The file is empty.")]
    Empty,
    #[error("The file is compressed with gzip. Unpack it first.")]
    Compressed,
    #[error("The file declares more than {MAX_SIGNALS} signals. Record fewer signals.")]
    ManySignals,
    #[error("A signal's path is longer than {0} characters. Record signals from an outer scope.")]
    LongName(usize),
    #[error("This is not a VCD, or it ends early: it has no $enddefinitions.")]
    NoDefinitions,
    #[error("Time runs backwards on line {0}, so the file is damaged. Save it again.")]
    TimeRunsBack(u64),
    #[error(
        "Line {0} of the VCD has “{1}”, which is neither a time nor a value. Dump it again as plain four-state VCD."
    )]
    NotAChange(u64, String),
    #[error("The file has a line or a word of more than {0} MB, so it is not a list of signals.")]
    LongLine(usize),
    #[error(
        "The FST file is damaged or unfinished: {0}. Let the simulator close the file, or dump a VCD."
    )]
    Fst(&'static str),
    #[error(
        "A block of the FST file unpacks to more than {0} MB. Dump fewer signals, or convert the file with fst2vcd."
    )]
    LargeFstBlock(usize),
    #[error("The FST file unpacks to more than {0} GB. Dump fewer signals, or a shorter time.")]
    LargeFst(u64),
    #[error("This zip is not a sigrok session: it has no metadata file.")]
    OtherArchive,
    #[error("The sigrok session cannot be read: {0}.")]
    Sigrok(String),
    #[error(
        "No signals were found in this file. Use VCD, FST, a sigrok session (.sr), or a CSV table with a column for each signal. Convert other waveform files to VCD first."
    )]
    NoTable,
    #[error("Line {line} has “{cell}” in the column “{column}”, which should hold {expected}.")]
    BadCell {
        line: u64,
        cell: String,
        column: String,
        expected: &'static str,
    },
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        match error.downcast() {
            Ok(own) => own,
            Err(other) => Self::Io(other.to_string()),
        }
    }
}

/// The start of some of the file's text, to quote in a message.
pub fn quote(bytes: &[u8]) -> String {
    const MOST_BYTES: usize = 40;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]);
    let ellipsis = if bytes.len() > MOST_BYTES { "…" } else { "" };
    start.replace(char::is_control, " ") + ellipsis
}
