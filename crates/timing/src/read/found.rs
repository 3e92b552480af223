//! Collects what the readers find, and turns their numbers into modes.

use super::MAX_MODES;
use super::facts::PanelFacts;
use super::flags::Flags;
use crate::{Mode, Porches};
use panelsheet_base::finding::{Finding, FindingCode, Location};

const MAX_FINDINGS: usize = 50;
const MAX_NAME_CHARS: usize = 60;
/// Where a number has no stated meaning, it is a clock only if it gives one of these frame rates.
pub const USUAL_FRAME_RATES_HZ: std::ops::RangeInclusive<f64> = 20.0..=250.0;

/// One direction of a mode: where the picture ends, the sync starts, the sync ends, and the total.
#[derive(Clone, Copy, Default)]
pub struct Axis(pub [u32; 4]);

impl Axis {
    /// The sums saturate, and a mode with such a large total is refused later.
    pub fn from_lengths(lengths: [u32; 4]) -> Self {
        let mut position = 0_u32;
        Self(lengths.map(|length| {
            position = position.saturating_add(length);
            position
        }))
    }

    /// The frame that two such fields make, with `spare` lines between them.
    pub fn of_both_fields(self, spare: u32) -> Self {
        let [active, start, end, total] = self.0.map(|lines| lines.saturating_mul(2));
        Self([active, start, end, total.saturating_add(spare)])
    }

    pub fn total(self) -> u32 {
        self.0[3]
    }

    pub fn without_porches(self) -> Self {
        let [active, .., total] = self.0;
        Self([active, active, active, total])
    }

    fn porches(self) -> Option<[u32; 3]> {
        let [active, start, end, total] = self.0;
        Some([
            start.checked_sub(active)?,
            end.checked_sub(start)?,
            total.checked_sub(end)?,
        ])
    }
}

/// A mode as its format gives it, before it is checked.
#[derive(Default)]
pub struct RawMode {
    pub name: String,
    pub clock_mhz: f64,
    pub horizontal: Axis,
    pub vertical: Axis,
    pub flags: Flags,
    pub preferred: bool,
    /// Its list marks it as the current or default mode, so the list's other modes are unused.
    pub is_list_default: bool,
    /// The findings that belong to this mode's verdict.
    pub findings: Vec<Finding>,
    pub skipped_checks: Vec<String>,
    pub facts: PanelFacts,
    /// The panels that other parts of the source build on this mode. They replace `facts`.
    pub other_descriptions: Vec<PanelFacts>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CheckedMode {
    pub mode: Mode,
    pub flags: Flags,
    /// One entry for each panel that uses this mode. It is never empty.
    pub panels: Vec<PanelFacts>,
    pub has_stray_sync: bool,
    pub is_list_default: bool,
}

impl RawMode {
    fn check(self) -> Result<CheckedMode, String> {
        let [h_active, .., h_total] = self.horizontal.0;
        let [v_active, .., v_total] = self.vertical.0;
        let printable = self.name.trim().chars().filter(|c| !c.is_control());
        let name: String = printable.take(MAX_NAME_CHARS).collect();
        let axes = self.horizontal.porches().zip(self.vertical.porches());
        let porches = axes.map(|(horizontal, vertical)| Porches::from_axes(horizontal, vertical));
        let panels = match self.other_descriptions.is_empty() {
            true => vec![self.facts],
            false => self.other_descriptions,
        };
        let de_positive = match panels.iter().any(|panel| panel.is_de_active_low) {
            true => Some(false),
            false => panels
                .iter()
                .any(|panel| panel.is_de_active_high)
                .then_some(true),
        };
        let mode = Mode {
            pixel_clock_mhz: self.clock_mhz,
            h_active,
            h_total,
            v_active,
            v_total,
            interlaced: self.flags.interlaced,
            name: (!name.is_empty()).then_some(name),
            // With no sync at all, the blanking is not split.
            porches: porches.filter(|porches| porches.h_sync > 0 || porches.v_sync > 0),
            preferred: self.preferred,
            unused: false,
            double_scan: self.flags.double_scan,
            h_sync_positive: self.flags.h_sync_positive,
            v_sync_positive: self.flags.v_sync_positive,
            de_positive,
            findings: self.findings,
            skipped_checks: self.skipped_checks,
        };
        mode.validate().map_err(|error| error.to_string())?;
        if h_total < h_active || v_total < v_active {
            return Err(format!(
                "Its total, {h_total} × {v_total}, is smaller than its picture, {h_active} × {v_active}. These numbers must be totals or positions, not porch lengths."
            ));
        }
        Ok(CheckedMode {
            mode,
            flags: self.flags,
            panels,
            is_list_default: self.is_list_default,
            has_stray_sync: porches.is_none(),
        })
    }
}

/// How the source uses a timing, whether or not it can be read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Usage {
    /// One of a list from which the user chooses.
    #[default]
    Listed,
    /// A device tree drives a display with it.
    Active,
    /// It is built only under an `#if` that the input does not decide.
    Conditional,
    Unused,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FoundMode {
    /// Counted from 0. A binary file has none.
    pub line: Option<usize>,
    pub format: &'static str,
    /// The mode, or the reason why it cannot be read.
    pub outcome: Result<CheckedMode, String>,
    pub usage: Usage,
}

#[derive(Default)]
pub struct FoundModes {
    pub entries: Vec<FoundMode>,
    pub findings: Vec<Finding>,
    /// The latest EDIDs that were read. Reports print each one twice, and it is listed once.
    pub edids: Vec<Vec<u8>>,
    /// The source is a scaler's firmware.
    pub has_scaler: bool,
    /// The first line of timing values that are not in force, with the reason.
    pub first_set_aside: Option<(usize, &'static str)>,
    faults: usize,
}

impl FoundModes {
    pub fn add(
        &mut self,
        line: Option<usize>,
        format: &'static str,
        mode: Result<RawMode, String>,
    ) {
        self.add_with_usage(line, format, mode, Usage::Listed);
    }

    pub fn add_with_usage(
        &mut self,
        line: Option<usize>,
        format: &'static str,
        mode: Result<RawMode, String>,
        usage: Usage,
    ) {
        let outcome = mode.and_then(RawMode::check);
        let has_room = match outcome {
            Ok(_) => !self.is_full(),
            Err(_) => self.faults < MAX_FINDINGS,
        };
        if has_room {
            self.faults += usize::from(outcome.is_err());
            self.entries.push(FoundMode {
                line,
                format,
                outcome,
                usage,
            });
        }
    }

    /// Whether there are more modes than a reading may list.
    pub fn is_full(&self) -> bool {
        self.entries.len().saturating_sub(self.faults) > MAX_MODES
    }

    /// Adds a finding to the reading alone. One that affects a verdict also goes on its mode.
    pub fn remark(&mut self, finding: Finding) {
        if self.findings.len() < MAX_FINDINGS && !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }

    /// `reason` completes the sentence "Line 5 holds timing values, but …".
    pub fn set_aside(&mut self, line: usize, reason: &'static str) {
        self.first_set_aside.get_or_insert((line, reason));
        let message = format!(
            "Line {} holds timing values, but {reason}. They are not read.",
            line + 1
        );
        self.remark(Finding::note(FindingCode::SetAside, message));
    }

    /// The modes so far, each with its line.
    pub fn modes(&self) -> Vec<(Option<usize>, Mode)> {
        let placed =
            |entry: &FoundMode| Some((entry.line, entry.outcome.as_ref().ok()?.mode.clone()));
        self.entries.iter().filter_map(placed).collect()
    }
}

/// Sets the location of `finding` to `line`, which counts from 0.
pub fn locate_finding(finding: Finding, line: Option<usize>) -> Finding {
    Finding {
        location: line.map(|line| Location::Line(line as u32 + 1)),
        ..finding
    }
}
