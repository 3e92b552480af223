//! Reads a panel's values from its datasheet, and writes them as a panel file.

mod cell_edit;
pub mod keys;
pub mod layout;
mod panel_file;
mod read;
mod reading;
mod value;

pub use cell_edit::merge_cell_text;
pub use panel_file::{Edit, Edits, list_missing_keys, resolve_value, write_panel_file};
pub use read::{MAX_TEXT_BYTES, TextError, read_pages, read_text};
pub use reading::{BoundingBox, Candidate, Confidence, PageSize, ReadValue, Reading, TextCell};
pub use value::{Limits, Value, parse_value};

pub const MAX_FILE_BYTES: usize = 100 << 20;
