//! What a panel is: the sheet as printed, and the typed values that tools read.
//!
//! The typed values are resolved from the sheet's rows when a panel file is loaded,
//! so each figure is written once.

pub mod additions;
mod catalog;
mod error;
pub mod gamut;
mod label;
mod linked_files;
#[cfg(feature = "load")]
pub mod load;
pub mod markup;
mod name;
pub mod own_panel;
mod panel;
pub mod plausibility;
mod sheet;
mod similar;
pub mod units;
mod value;
pub mod viewing;
pub mod words;

pub use catalog::*;
pub use error::*;
pub use label::*;
pub use linked_files::{list_linked_files, parse_url_host};
pub use name::check_model;
pub use panel::*;
pub use sheet::*;
pub use similar::find_similar_models;
pub use value::*;

/// The largest panel file or family file that is read.
pub const MAX_FILE_BYTES: usize = 256 * 1024;
