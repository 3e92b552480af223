//! Writes a panel file from anything that the timing reader reads. What the source does not state
//! is left out of the file, or is marked as assumed where a file must have it.

mod choice;
mod file;
mod link;
mod naming;

pub use choice::PanelChoice;

use super::read::Source;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::Mapping;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[ts(optional_fields)]
pub struct DraftOptions {
    /// The new panel's name. Without it, the name comes from the source.
    pub model: Option<String>,
    /// A compatible string or a name, where the source holds several panels.
    pub pick: Option<String>,
    /// Replaces what the source says.
    #[ts(type = "1 | 2", optional)]
    pub links: Option<u32>,
    /// Replaces what the source says.
    pub mapping: Option<Mapping>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct DraftedPanel {
    /// The text of the panel file.
    pub file: String,
    pub model: String,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DraftError {
    #[error("The source holds several panels. Pick one of {0}.")]
    PickNeeded(String),
    #[error("The source has no panel “{asked}”. Pick one of {known}.")]
    UnknownPick { asked: String, known: String },
    #[error("{0}")]
    Refused(String),
}

/// Every panel of the source, in the source's order.
pub fn choices(source: &Source) -> Vec<PanelChoice> {
    choice::candidates(source)
        .iter()
        .map(choice::Candidate::choice)
        .collect()
}

pub fn draft(source: &Source, options: &DraftOptions) -> Result<DraftedPanel, DraftError> {
    let candidates = choice::candidates(source);
    let (candidate, remark) =
        choice::pick(&candidates, options.pick.as_deref(), &source.reading.format)?;
    // Notes about triplets are for the calculator, which reads only the typical values.
    let of_source = source
        .reading
        .findings
        .iter()
        .filter(|finding| finding.code != FindingCode::Triplet);
    let mut findings: Vec<Finding> = of_source.cloned().chain(remark).collect();
    let model = naming::model(candidate, options.model.as_deref()).map_err(DraftError::Refused)?;
    let link = link::Link::of(candidate, options, &mut findings).map_err(DraftError::Refused)?;
    let file = file::write(candidate, &model, &link, &mut findings).map_err(DraftError::Refused)?;
    Ok(DraftedPanel {
        file,
        model,
        findings,
    })
}
