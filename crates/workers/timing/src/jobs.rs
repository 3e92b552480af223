//! The worker's side of the timing jobs.

use crate::Worker;
use panelsheet_jobs::JsBytes;
use panelsheet_jobs::Run;
use panelsheet_timing::panel_draft::{self, DraftError};
use panelsheet_timing::read::{MAX_BYTES, Reading, Source};
use panelsheet_timing_jobs::{DraftPanel, PanelDrafts, ReadTiming};
use wasm_bindgen::JsError;

fn read(source: &JsBytes) -> Result<Source, JsError> {
    Ok(Source::from_bytes(&source.read("The input", MAX_BYTES)?)?)
}

impl Run<ReadTiming> for Worker {
    fn run(job: ReadTiming) -> Result<Reading, JsError> {
        Ok(read(&job.source)?.reading)
    }
}

impl Run<DraftPanel> for Worker {
    fn run(job: DraftPanel) -> Result<PanelDrafts, JsError> {
        let source = read(&job.source)?;
        let drafted = match panel_draft::draft(&source, &job.options) {
            Err(DraftError::PickNeeded(_)) => None,
            drafted => Some(drafted.map_err(|error| error.to_string())),
        };
        Ok(PanelDrafts {
            choices: panel_draft::choices(&source),
            drafted,
        })
    }
}
