//! What every domain shares. It knows nothing of panels.

pub mod delimited;
pub mod finding;
pub mod hex_dump;
pub mod number;
pub mod picture;
pub mod setting;
pub mod signature;
pub mod spreadsheet;
pub mod text;
pub mod timestamp;
pub mod token;
