//! Turns what the readers found into the reading that the user gets.

use super::found::{CheckedMode, FoundMode, FoundModes, Usage, locate_finding};
use super::in_force::Build;
use super::usage::mark_usage;
use super::{MAX_MODES, ReadError, Reading, Source};
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use panelsheet_base::number::show;
use panelsheet_base::text::excerpt;
use std::collections::BTreeMap;

/// Outside this range, a wrong unit is more likely than a real clock.
const LIKELY_CLOCK_MHZ: std::ops::Range<f64> = 1.0..10_000.0;

/// A mode, with the builds that hold it.
struct Merged<'a> {
    entry: FoundMode,
    builds: Vec<&'a Build>,
}

/// Lists each mode of the builds once. Modes that share a name get their `#if` added to it.
pub fn merge<'a>(builds: impl ExactSizeIterator<Item = (&'a Build, FoundModes)>) -> FoundModes {
    let build_count = builds.len();
    let mut all = FoundModes::default();
    let mut lines: BTreeMap<Option<usize>, Vec<Merged>> = BTreeMap::new();
    for (build, found) in builds {
        if build_count == 1 {
            return found;
        }
        found
            .findings
            .into_iter()
            .for_each(|finding| all.remark(finding));
        all.first_set_aside = all.first_set_aside.or(found.first_set_aside);
        for entry in found.entries {
            let same_line = lines.entry(entry.line).or_default();
            let mode = |entry: &FoundMode| {
                entry
                    .outcome
                    .as_ref()
                    .ok()
                    .map(|checked| checked.mode.clone())
            };
            let wanted = mode(&entry);
            match same_line
                .iter()
                .position(|known| mode(&known.entry) == wanted)
            {
                Some(known) => same_line[known].builds.push(build),
                None if same_line.len() <= MAX_MODES => same_line.push(Merged {
                    entry,
                    builds: vec![build],
                }),
                None => {}
            }
        }
    }
    for same_line in lines
        .values_mut()
        .filter(|entries| entries.iter().any(|merged| merged.entry.outcome.is_ok()))
    {
        same_line.retain(|merged| merged.entry.outcome.is_ok());
    }
    let mut merged: Vec<Merged> = lines.into_values().flatten().collect();
    let mut name_counts = BTreeMap::new();
    for checked in merged
        .iter()
        .filter_map(|merged| merged.entry.outcome.as_ref().ok())
    {
        *name_counts.entry(checked.mode.name.clone()).or_insert(0) += 1;
    }
    let mut first_term = None;
    for Merged { entry, builds } in merged
        .iter_mut()
        .filter(|merged| merged.builds.len() < build_count)
    {
        let assumed = builds
            .iter()
            .map(|build| &build.assumed)
            .min_by_key(|assumed| assumed.len());
        let (Ok(checked), Some(assumed)) = (&mut entry.outcome, assumed) else {
            continue;
        };
        if entry.usage != Usage::Unused {
            entry.usage = Usage::Conditional;
        }
        let term = excerpt(&assumed.join(" and "));
        if name_counts[&checked.mode.name] > 1 {
            let branch = if term.is_empty() {
                "by default".to_owned()
            } else {
                format!("if {term}")
            };
            let name = checked.mode.name.take().unwrap_or_default();
            checked.mode.name = Some(format!("{name} {branch}").trim().to_owned());
        }
        first_term = first_term.or(Some(term).filter(|term| !term.is_empty()));
    }
    if let Some(term) = first_term {
        let message = format!(
            "The input does not decide its #if conditions, such as “{term}”. Each branch is listed as a mode of its own."
        );
        all.remark(Finding::note(FindingCode::UndecidedBranches, message));
    }
    all.entries = merged.into_iter().map(|merged| merged.entry).collect();
    all
}

/// `refusal` explains an input in which nothing was found.
pub fn finish(
    mut found: FoundModes,
    refusal: impl FnOnce() -> ReadError,
) -> Result<Source, ReadError> {
    let mut entries = std::mem::take(&mut found.entries);
    entries.sort_by_key(|entry| entry.line);
    mark_usage(&mut entries);
    let (mut modes, mut formats) = (Vec::new(), Vec::new());
    let mut first_fault = None;
    for FoundMode {
        line,
        format,
        outcome,
        ..
    } in entries
    {
        let place = match line {
            Some(line) => format!("The {format} at line {}", line + 1),
            None => format!("The {format}"),
        };
        match outcome {
            Ok(_) if modes.len() == MAX_MODES => {
                let message = format!(
                    "Only the first {MAX_MODES} modes are listed. Split the input to see the others."
                );
                found
                    .findings
                    .push(Finding::inconclusive(FindingCode::TooManyModes, message));
                break;
            }
            Ok(mut checked) => {
                for doubt in doubts(&place, &checked) {
                    let doubt = locate_finding(doubt, line);
                    if doubt.outcome() != Outcome::Pass {
                        checked.mode.findings.push(doubt.clone());
                    }
                    found.remark(doubt);
                }
                modes.push(checked);
                if !formats.contains(&format) {
                    formats.push(format);
                }
            }
            Err(cause) => {
                let message = format!("{place} cannot be read. {cause}");
                found.remark(locate_finding(
                    Finding::warning(FindingCode::UnreadableMode, &message),
                    line,
                ));
                first_fault.get_or_insert(message);
            }
        }
    }
    if modes.is_empty() {
        let set_aside = found.first_set_aside.map(|(line, reason)| {
            format!(
                "No timing is in force. Line {} holds timing values, but {reason}.",
                line + 1
            )
        });
        return Err(first_fault
            .or(set_aside)
            .map_or_else(refusal, ReadError::Unreadable));
    }
    // The mode in use may be in the part that was not read.
    if let Some(truncation) = found
        .findings
        .iter()
        .find(|finding| finding.code == FindingCode::TooManyModes)
    {
        modes
            .iter_mut()
            .for_each(|checked| checked.mode.findings.push(truncation.clone()));
    }
    Ok(Source {
        reading: Reading {
            modes: modes.iter().map(|checked| checked.mode.clone()).collect(),
            findings: found.findings,
            format: formats.join(", "),
        },
        modes,
    })
}

fn doubts(place: &str, checked: &CheckedMode) -> Vec<Finding> {
    let mut doubts = Vec::new();
    let clock_mhz = checked.mode.pixel_clock_mhz;
    if !LIKELY_CLOCK_MHZ.contains(&clock_mhz) {
        let message = format!(
            "{place} gives a clock of {} MHz. Check its unit: modelines count in MHz, drm_display_mode in kHz, device trees and display_timing in Hz.",
            show(clock_mhz, 6)
        );
        doubts.push(Finding::inconclusive(FindingCode::ClockUnit, message));
    }
    if checked.has_stray_sync {
        let message = format!(
            "{place} has a sync that does not lie within its blanking. On each axis, the active size, sync start, sync end and total must rise in that order."
        );
        doubts.push(Finding::error(FindingCode::SyncPosition, message));
    }
    if checked.flags.double_scan {
        let message =
            "A double-scan mode sends each line twice. Its vertical numbers are listed as printed.";
        doubts.push(Finding::warning(FindingCode::DoubleScan, message));
    }
    doubts
}
