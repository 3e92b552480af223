//! Lanes as files: the manifest, the zip, and reading either back.

mod checksum;
mod manifest;
mod read;
mod write;

pub use checksum::crc32;
pub use manifest::Manifest;
pub use read::lane_of;
pub use read::{Bundle, MAX_ZIP_BYTES, ReadError, read_files};
pub use write::{WriteError, write_zip, zip_files};

const MANIFEST_NAME: &str = "manifest.json";
