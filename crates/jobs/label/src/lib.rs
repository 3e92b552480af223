//! The label decoder's jobs.

use panelsheet_base::finding::Finding;
use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_label::{CodeColumn, Order, Survey};
use panelsheet_spec::Catalog;
use serde::{Deserialize, Serialize};

/// Returns the text of each different barcode in one picture from a camera.
#[derive(Serialize, Deserialize)]
pub struct ScanFrame {
    pub width: u32,
    pub rgba: JsBytes,
}

/// Reads a photo or a list.
#[derive(Serialize, Deserialize)]
pub struct ReadFile {
    pub catalog: Packed<Catalog>,
    pub file: JsBytes,
    pub name: String,
    pub only_column: Option<usize>,
    pub is_scan_log: bool,
}

#[derive(Serialize, Deserialize)]
pub enum FileReply {
    /// The text of each different barcode.
    Photo(Vec<String>),
    List(ListReply),
}

#[derive(Serialize, Deserialize)]
pub struct ListReply {
    /// The rows, as `Shipment::as_text` gives them.
    pub entries: String,
    pub columns: Vec<CodeColumn>,
    pub findings: Vec<Finding>,
}

/// A shipment as the page shows it.
#[derive(Serialize, Deserialize)]
pub struct Table {
    pub catalog: Packed<Catalog>,
    /// The rows, as `Shipment::as_text` gives them.
    pub entries: String,
    pub has_pictures: bool,
    pub order: Order,
}

#[derive(Serialize, Deserialize)]
pub struct SurveyShipment(pub Table);

/// Gives a CSV file.
#[derive(Serialize, Deserialize)]
pub struct ExportShipment(pub Table);

/// Gives an SVG file.
#[derive(Serialize, Deserialize)]
pub struct DrawSample {
    pub code: String,
    /// The text of the `symbology` setting.
    pub symbology: String,
}

jobs!(dispatch in "label-worker":
    ScanFrame => Vec<String>,
    ReadFile => FileReply,
    SurveyShipment => Packed<Survey>,
    ExportShipment => JsBytes,
    DrawSample => String,
);
