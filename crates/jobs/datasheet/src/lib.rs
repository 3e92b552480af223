//! The datasheet page's jobs. The page holds the file, so a worker that is restarted loses nothing.

use panelsheet_datasheet::{Reading, TextCell};
use panelsheet_jobs::{JsBytes, Packed, jobs};
use serde::{Deserialize, Serialize};

/// Reads a PDF or a text file, and reports progress after each page.
#[derive(Serialize, Deserialize)]
pub struct ReadDatasheet {
    pub file: JsBytes,
    pub password: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub enum ReadReply {
    Reading(Box<Reading>),
    /// The password is absent or wrong. Holds the message to show.
    PasswordRequired(String),
}

#[derive(Serialize, Deserialize)]
pub struct RenderPage {
    pub file: JsBytes,
    pub password: Option<String>,
    /// Counts from 1.
    pub page: u32,
    /// The requested width in pixels. The reply is smaller where it would exceed 16 megapixels.
    pub width: u32,
}

#[derive(Serialize, Deserialize)]
pub struct RenderedPage {
    pub width: u32,
    pub height: u32,
    /// A `Uint8Array` of opaque RGBA pixels, as `ImageData` takes them.
    pub pixels: JsBytes,
    /// In reading order. A file that is flagged against copying gives only its numbers.
    pub cells: Packed<Vec<TextCell>>,
}

jobs!(dispatch in "datasheet-worker":
    ReadDatasheet => Packed<ReadReply>,
    RenderPage => RenderedPage,
);
