//! The jobs that read a timing's source.

use panelsheet_jobs::{JsBytes, jobs};
use panelsheet_timing::panel_draft::{DraftOptions, DraftedPanel, PanelChoice};
use panelsheet_timing::read::Reading;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct ReadTiming {
    pub source: JsBytes,
}

/// Lists the panels that a source holds, and drafts the one that is picked.
#[derive(Serialize, Deserialize)]
pub struct DraftPanel {
    pub source: JsBytes,
    pub options: DraftOptions,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelDrafts {
    pub choices: Vec<PanelChoice>,
    /// Absent while the user must pick. An error says why the picked panel is refused.
    pub drafted: Option<Result<DraftedPanel, String>>,
}

jobs!(dispatch in "timing-worker":
    ReadTiming => Reading,
    DraftPanel => PanelDrafts,
);
