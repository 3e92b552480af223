//! Identifying dropped files. js/file-router.js sends this job too.

use panelsheet_identify::Identification;
use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_spec::Catalog;
use serde::{Deserialize, Serialize};

/// Identifies the first of `files` that a tool reads, or else the first.
#[derive(Serialize, Deserialize)]
pub struct IdentifyFiles {
    /// Each file with its name.
    pub files: Vec<(String, JsBytes)>,
    pub catalog: Packed<Catalog>,
}

jobs!(dispatch in "identify-worker":
    IdentifyFiles => Identification,
);
