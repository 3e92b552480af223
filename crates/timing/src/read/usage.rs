//! Decides which of the modes are in use, and marks those whose use is in doubt.

use super::found::{FoundMode, Usage, locate_finding};
use crate::Mode;
use panelsheet_base::finding::{Finding, FindingCode};
use std::collections::{BTreeMap, BTreeSet};

pub fn mark_usage(entries: &mut [FoundMode]) {
    mark_unused(entries);
    mark_substitutes(entries);
    let message = "Undecided #if branches give different timings of this size, so the one in use is unknown. Add the #define that selects your branch.";
    let finding = Finding::inconclusive(FindingCode::UndecidedBranches, message);
    mark_conflicts(entries, Usage::Conditional, &finding);
    let message = "The tree enables different timings of this size, so the one that drives this panel is unknown. Give only this panel's node.";
    let finding = Finding::inconclusive(FindingCode::SeveralModes, message);
    mark_conflicts(entries, Usage::Active, &finding);
}

fn iterate_modes(entries: &mut [FoundMode]) -> impl Iterator<Item = (Usage, &mut Mode)> {
    entries
        .iter_mut()
        .filter_map(|entry| Some((entry.usage, &mut entry.outcome.as_mut().ok()?.mode)))
}

fn mark_unused(entries: &mut [FoundMode]) {
    let is_default = |entry: &FoundMode| {
        entry
            .outcome
            .as_ref()
            .is_ok_and(|checked| checked.is_list_default)
    };
    let defaults = entries.iter().filter(|entry| is_default(entry));
    let formats_with_default: BTreeSet<_> = defaults.map(|entry| entry.format).collect();
    for entry in entries.iter_mut() {
        if formats_with_default.contains(entry.format) && !is_default(entry) {
            entry.usage = Usage::Unused;
        }
    }
    for (usage, mode) in iterate_modes(entries) {
        mode.unused = usage == Usage::Unused;
        if usage == Usage::Conditional {
            mode.skipped_checks
                .push("Whether your build selects this #if branch.".into());
        }
    }
}

/// No other mode may pass in place of an active timing that cannot be read.
fn mark_substitutes(entries: &mut [FoundMode]) {
    let mut active = entries.iter().filter(|entry| entry.usage == Usage::Active);
    let Some((line, cause)) =
        active.find_map(|entry| Some((entry.line, entry.outcome.as_ref().err()?)))
    else {
        return;
    };
    let position = line.map_or(String::new(), |line| format!(" at line {}", line + 1));
    let message = format!(
        "Linux uses a timing{position} that cannot be read, and this mode is another one. {cause}"
    );
    let finding = locate_finding(
        Finding::inconclusive(FindingCode::UnreadableMode, message),
        line,
    );
    for (_, mode) in iterate_modes(entries) {
        mode.findings.push(finding.clone());
    }
}

/// A mode is chosen by its size. That is ambiguous where modes with this `usage` share a size and differ.
fn mark_conflicts(entries: &mut [FoundMode], usage: Usage, finding: &Finding) {
    let mut modes_by_size: BTreeMap<_, Vec<&mut Mode>> = BTreeMap::new();
    for (_, mode) in iterate_modes(entries).filter(|(own, _)| *own == usage) {
        modes_by_size
            .entry((mode.h_active, mode.v_active))
            .or_default()
            .push(mode);
    }
    let get_signal = |mode: &Mode| Mode {
        name: None,
        preferred: false,
        findings: Vec::new(),
        skipped_checks: Vec::new(),
        ..*mode
    };
    for modes in modes_by_size.into_values() {
        if modes
            .windows(2)
            .any(|pair| get_signal(pair[0]) != get_signal(pair[1]))
        {
            modes
                .into_iter()
                .for_each(|mode| mode.findings.push(finding.clone()));
        }
    }
}
