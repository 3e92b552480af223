//! Reading a user's panel file. js/panel-file.js sends this job too.

use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_sheet::site_data::Index;
use panelsheet_spec::Panel;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize)]
pub struct ReadPanelFile {
    pub file: JsBytes,
    /// Each family's file, by the family's name.
    pub families: BTreeMap<String, JsBytes>,
    /// The site's own panels, whose names are refused.
    pub index: Packed<Index>,
}

#[derive(Serialize, Deserialize)]
pub struct SoundFile {
    pub model: String,
    pub panel: Packed<Panel>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FaultLine {
    pub message: String,
    /// The line of the panel file, counted from 1. A fault in a family's file has none.
    pub line: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileFault {
    /// Every fault, one on each line.
    pub message: String,
    pub faults: Vec<FaultLine>,
    /// The name of the family whose file was not given, if that is the fault.
    pub family: Option<String>,
}

/// Decodes a text file in the worker, because the encoding tables are too large for a page module.
#[derive(Serialize, Deserialize)]
pub struct DecodeText {
    pub file: JsBytes,
    pub max_bytes: usize,
}

jobs!(dispatch in "panels-worker":
    DecodeText => String,
    ReadPanelFile => Result<SoundFile, FileFault>,
);
