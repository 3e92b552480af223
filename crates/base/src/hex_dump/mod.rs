//! Bytes written as numbers: plain hex, C arrays, logs, xxd, hexdump, od and i2cdump.
//!
//! [`parse_line`] reads one line, and [`Dump`] follows the offsets from line to line.

mod dump;
mod line;
mod word;

pub use dump::{Dump, DumpError, i2cdump_row, is_i2cdump_header, without_text_column};
pub use line::{HexLine, parse as parse_line};
