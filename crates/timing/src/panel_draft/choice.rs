//! The panels that a source holds, and which of them is meant.

use super::DraftError;
use super::naming::is_generic;
use crate::Mode;
use crate::read::{CheckedMode, PanelFacts, Source};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_base::text::excerpt;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const MAX_LISTED_NAMES: usize = 12;
/// These list the modes of one display, with its native mode first.
const MODE_LISTS: [&str; 4] = ["EDID", "edid-decode report", "xrandr mode", "modetest mode"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelChoice {
    /// The value of `pick` that selects this panel and no other.
    pub pick: String,
    pub summary: String,
}

pub struct Candidate<'a> {
    pub found: &'a CheckedMode,
    pub facts: &'a PanelFacts,
    pick: String,
}

impl Candidate<'_> {
    pub fn mode(&self) -> &Mode {
        &self.found.mode
    }

    /// Every name that selects this panel, the most specific first.
    fn names(&self) -> impl Iterator<Item = &str> {
        let PanelFacts {
            compatibles,
            model,
            names,
            ..
        } = self.facts;
        let specific = compatibles.iter().filter(|name| !is_generic(name));
        let all = specific
            .chain(model)
            .chain(&self.mode().name)
            .chain(names)
            .chain(compatibles);
        all.map(|name| name.trim()).filter(|name| !name.is_empty())
    }

    pub fn choice(&self) -> PanelChoice {
        let mode = self.mode();
        let remarks = [
            (mode.interlaced, ", interlaced"),
            (mode.preferred, ", native mode"),
            (self.facts.connection.has_other_interface, ", not LVDS"),
        ];
        let remarks: String = remarks
            .iter()
            .filter_map(|(holds, text)| holds.then_some(*text))
            .collect();
        PanelChoice {
            pick: self.pick.clone(),
            summary: format!(
                "{} × {} at {} Hz, {} MHz{remarks}",
                mode.h_active,
                mode.v_active,
                show(mode.refresh_hz(), 2),
                show(mode.pixel_clock_mhz, 3)
            ),
        }
    }
}

pub fn candidates(source: &Source) -> Vec<Candidate<'_>> {
    let mut candidates = Vec::new();
    for found in &source.modes {
        candidates.extend(found.panels.iter().map(|facts| Candidate {
            found,
            facts,
            pick: String::new(),
        }));
    }
    // For each name, the first panel that has it, or nothing if several have it.
    let mut owners: BTreeMap<String, Option<usize>> = BTreeMap::new();
    for (index, candidate) in candidates.iter().enumerate() {
        for name in candidate.names() {
            let owner = owners.entry(name.to_lowercase()).or_insert(Some(index));
            *owner = owner.filter(|owner| *owner == index);
        }
    }
    for (index, candidate) in candidates.iter_mut().enumerate() {
        let unique = candidate
            .names()
            .find(|name| owners[&name.to_lowercase()].is_some());
        let numbered = || {
            format!(
                "{} #{}",
                candidate.names().next().unwrap_or("mode"),
                index + 1
            )
        };
        candidate.pick = unique.map_or_else(numbered, str::to_owned);
    }
    candidates
}

/// The panel that is meant, with a note where the source has other modes for it.
pub fn pick<'c, 'a>(
    candidates: &'c [Candidate<'a>],
    asked: Option<&str>,
    format: &str,
) -> Result<(&'c Candidate<'a>, Option<Finding>), DraftError> {
    let is_asked = |candidate: &&Candidate| {
        let mut names = candidate.names().chain([candidate.pick.as_str()]);
        asked.is_none_or(|asked| {
            names.any(|name| name.to_lowercase() == asked.trim().to_lowercase())
        })
    };
    let matching: Vec<&Candidate> = candidates.iter().filter(is_asked).collect();
    let Some(&first) = matching.first() else {
        return Err(DraftError::UnknownPick {
            asked: excerpt(asked.unwrap_or_default()),
            known: listed(&candidates.iter().collect::<Vec<_>>()),
        });
    };
    let numbers = |mode: &Mode| Mode {
        name: None,
        preferred: false,
        unused: false,
        findings: Vec::new(),
        skipped_checks: Vec::new(),
        ..mode.clone()
    };
    let is_repeat = |other: &&Candidate| {
        numbers(other.mode()) == numbers(first.mode())
            && other.facts.compatibles == first.facts.compatibles
    };
    if matching.iter().all(is_repeat) {
        return Ok((first, None));
    }
    let native: Vec<_> = matching
        .iter()
        .filter(|candidate| candidate.mode().preferred)
        .collect();
    let has_one_compatible = first.facts.compatibles.iter().any(|name| !is_generic(name))
        && matching.iter().all(|other| {
            other.facts.compatibles == first.facts.compatibles && other.mode().name.is_none()
        });
    let is_one_display = has_one_compatible
        || format
            .split(", ")
            .all(|format| MODE_LISTS.contains(&format));
    let (chosen, which) = match native[..] {
        [native] => (*native, "native"),
        [] if is_one_display => (first, "first"),
        _ => return Err(DraftError::PickNeeded(listed(&matching))),
    };
    let message = format!(
        "The source has {} modes. The file uses the {which} one: {}.",
        matching.len(),
        chosen.choice().summary
    );
    Ok((
        chosen,
        Some(Finding::note(FindingCode::SeveralModes, message)),
    ))
}

fn listed(candidates: &[&Candidate]) -> String {
    let names = candidates.iter().take(MAX_LISTED_NAMES);
    let names: Vec<String> = names
        .map(|candidate| format!("“{}”", candidate.pick))
        .collect();
    match candidates.len() - names.len() {
        0 => names.join(", "),
        more => format!("{}, and {more} more", names.join(", ")),
    }
}
