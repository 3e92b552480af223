//! Ranks the candidates for a fitted panel by what must change in the product.

use crate::{ChangeKind, Replacement, check_replacement};
use panelsheet_base::finding::Outcome;
use panelsheet_power::classify_backlight;
use panelsheet_spec::Panel;
use serde::Serialize;
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RankedReplacement {
    pub model: String,
    /// The Linux release, if the values come from its panel-simple driver and not from a datasheet.
    pub linux_version: Option<String>,
    #[serde(flatten)]
    pub replacement: Replacement,
}

/// Fields compare in this order, and the lowest value ranks first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    has_unchecked: bool,
    /// A file that says less gives fewer errors, which must not improve its rank.
    unknown_part_count: usize,
    /// The most expensive kind comes first, in both lists.
    changes: Vec<ChangeKind>,
    error_count: usize,
    checks: Vec<ChangeKind>,
    size_difference_mm: u32,
    inconclusive_count: usize,
    unchecked_count: usize,
}

/// Ranks every panel other than `fitted`. All must have their sections, which hold the doubts.
pub fn rank_replacements<'a>(
    fitted: &Panel,
    panels: impl IntoIterator<Item = &'a Panel>,
) -> Vec<RankedReplacement> {
    let candidates = panels
        .into_iter()
        .filter(|panel| panel.model != fitted.model);
    let mut ranked: Vec<_> = candidates
        .map(|candidate| {
            let replacement = check_replacement(fitted, candidate);
            let cost = compute_cost(fitted, candidate, &replacement);
            let entry = RankedReplacement {
                model: candidate.model.clone(),
                linux_version: candidate.linux_version.clone(),
                replacement,
            };
            (cost, entry)
        })
        .collect();
    ranked.sort_by(|a, b| (&a.0, &a.1.model).cmp(&(&b.0, &b.1.model)));
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

fn compute_cost(fitted: &Panel, candidate: &Panel, replacement: &Replacement) -> Cost {
    let list_known_parts = |panel: &Panel| {
        [
            panel.supply.voltage_v.is_some(),
            panel.connector.is_some(),
            classify_backlight(panel).is_some(),
            panel.mechanical.outline_mm.is_some(),
        ]
    };
    let known_parts = list_known_parts(fitted)
        .into_iter()
        .zip(list_known_parts(candidate));
    let count_findings = |outcome| {
        let findings = replacement.verdict.findings().iter();
        findings
            .filter(|finding| finding.outcome() == outcome)
            .count()
    };
    Cost {
        has_unchecked: !replacement.unchecked.is_empty(),
        unknown_part_count: known_parts.filter(|known| *known == (true, false)).count(),
        changes: replacement.changes.iter().rev().copied().collect(),
        error_count: count_findings(Outcome::Fail),
        checks: replacement.checks.iter().rev().copied().collect(),
        size_difference_mm: compute_size_difference_mm(fitted, candidate).unwrap_or(u32::MAX),
        inconclusive_count: count_findings(Outcome::Inconclusive),
        unchecked_count: replacement.unchecked.len(),
    }
}

/// The difference of the active areas' widths, plus that of their heights.
fn compute_size_difference_mm(fitted: &Panel, candidate: &Panel) -> Option<u32> {
    let fitted = fitted.mechanical.active_mm.as_ref()?;
    let candidate = candidate.mechanical.active_mm.as_ref()?;
    let width_difference = (fitted.width.value - candidate.width.value).abs();
    let height_difference = (fitted.height.value - candidate.height.value).abs();
    Some((width_difference + height_difference).round() as u32)
}
