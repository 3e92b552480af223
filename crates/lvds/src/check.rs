//! Whether the panel accepts a frame.

use super::{Format, FormatError, Options};
use panelsheet_base::finding::{Finding, FindingCode, Severity, Verdict};
use panelsheet_spec::plausibility::check_panel_plausibility;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::{LinkTiming, check_timing};

/// The receiver that the lanes are meant for, where the user says that it differs from the panel's file.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Receiver {
    pub mapping: Option<Mapping>,
    pub mirror: bool,
}

impl Receiver {
    /// The panel itself. `mapping` applies only if the panel's select pin offers it.
    pub fn from_setting(panel: &Panel, mapping: Option<Mapping>) -> Self {
        Self {
            mapping: mapping.filter(|&mapping| is_selectable(panel, mapping)),
            mirror: panel.lvds.is_mirrored(),
        }
    }

    pub fn format(self, panel: &Panel) -> Result<Format, FormatError> {
        let options = Options {
            mapping: self.mapping,
            mirror: Some(self.mirror),
            syncs: Some(false),
            ..Options::default()
        };
        Format::new(panel, &options)
    }

    /// Turns the errors of [`check_mapping`] that this receiver accepts into warnings, and returns the
    /// checks that this skips. `mapping` and `is_mirrored` describe the lanes.
    pub(super) fn accept_format(
        self,
        mapping: Option<Mapping>,
        is_mirrored: bool,
        findings: &mut [Finding],
    ) -> Vec<String> {
        let mut skipped_checks = Vec::new();
        for finding in findings {
            let skipped_check = match finding.code {
                FindingCode::Mapping if self.mapping == mapping => {
                    "The mapping in the panel's file, because another one was chosen."
                }
                FindingCode::Mirror if self.mirror == is_mirrored => {
                    "The panel's slot order, because the other one was chosen."
                }
                _ => continue,
            };
            finding.severity = Severity::Warning;
            skipped_checks.push(skipped_check.to_owned());
        }
        skipped_checks
    }
}

fn is_selectable(panel: &Panel, mapping: Mapping) -> bool {
    let select = panel.lvds.mapping_select.as_ref();
    select.is_some_and(|select| [select.low, select.high].contains(&mapping))
}

/// The verdict on a frame that is encoded for `receiver`. Without `clock_mhz`, no rate is checked.
pub fn check_frame(
    panel: &Panel,
    format: &Format,
    clock_mhz: Option<f64>,
    receiver: Receiver,
) -> Verdict {
    let (h_total, v_total) = (format.h_total, format.v_total);
    let mut findings = match clock_mhz {
        Some(clock_mhz) => check_link_timing(
            panel,
            &LinkTiming {
                clock_mhz,
                h_total,
                v_total,
            },
        ),
        None => [
            check_totals(panel, h_total, v_total),
            Vec::from_iter(check_panel_plausibility(panel)),
        ]
        .concat(),
    };
    findings.extend(check_mapping(panel, format));
    findings.extend(check_syncs(panel, format));
    let mut skipped_checks =
        receiver.accept_format(Some(format.mapping), format.mirror, &mut findings);
    if clock_mhz.is_none() {
        skipped_checks
            .push("The clock and the frame rate, because lanes carry no frequency.".to_owned());
    }
    Verdict::new(findings, skipped_checks)
}

pub(super) fn check_link_timing(panel: &Panel, timing: &LinkTiming) -> Vec<Finding> {
    match check_timing(panel, timing) {
        Ok(result) => result.verdict.into_findings(),
        Err(error) => vec![Finding::error(FindingCode::Timing, error.to_string())],
    }
}

/// Checks a frame's totals against the sheet. Lanes carry no frequency, so that is all there is to check.
pub fn check_totals(panel: &Panel, h_total: u32, v_total: u32) -> Vec<Finding> {
    let timing = &panel.timing;
    let totals = [
        (
            FindingCode::HTotal,
            "Horizontal",
            "clocks per link",
            h_total,
            &timing.h_total,
        ),
        (
            FindingCode::VTotal,
            "Vertical",
            "lines",
            v_total,
            &timing.v_total,
        ),
    ];
    let mut findings = Vec::new();
    for (code, axis, unit, total, range) in totals {
        let (section, typical) = (&range.source.section, range.typ);
        let is = format!("{axis} total is {total} {unit}");
        let (side, rule, limit) = match total < typical {
            true => ("minimum", "needs at least", range.min),
            false => ("maximum", "allows at most", range.max),
        };
        match limit {
            _ if (range.lowest()..=range.highest()).contains(&total) => {}
            Some(limit) => {
                let (lowest, highest) = (range.lowest(), range.highest());
                let message = match lowest == highest {
                    true => format!("{is}; §{section} {rule} {limit}. Use {limit}."),
                    false => format!("{is}; §{section} {rule} {limit}. Use {lowest} to {highest}."),
                };
                findings.push(Finding::error(code, message));
            }
            None => {
                let message = format!(
                    "{is}, and the typical value is {typical}. §{section} gives no {side}, so the panel may not accept it."
                );
                findings.push(Finding::inconclusive(FindingCode::LimitsUnknown, message));
            }
        }
    }
    findings
}

/// Reports a frame that the panel would show in false colours, or not at all.
pub(super) fn check_mapping(panel: &Panel, format: &Format) -> Vec<Finding> {
    let own = &panel.lvds.mapping;
    let section = &own.source.section;
    let mut findings = Vec::new();
    // An 18-bit panel simply has no use for JEIDA's fourth lane.
    let compatible = (format.mapping, own.value) == (Mapping::Jeida24, Mapping::Jeida18);
    if format.mapping != own.value && !compatible {
        let (sent, own) = (format.mapping.name(), own.value.name());
        let message = match &panel.lvds.mapping_select {
            Some(select) if is_selectable(panel, format.mapping) => {
                let level = if select.low == format.mapping {
                    "low"
                } else {
                    "high"
                };
                format!(
                    "The mapping is {sent}, and the panel's file has {own}. The panel reads {sent} only with its select pin {level} (§{}).",
                    select.source.section
                )
            }
            _ => format!(
                "The mapping is {sent}; §{section} needs {own}. Choose {own}, unless these lanes are for another receiver."
            ),
        };
        findings.push(Finding::error(FindingCode::Mapping, message));
    }
    if !format.mirror && panel.lvds.is_mirrored() {
        let message = "The slots are not mirrored, but the panel's file needs them mirrored. Turn mirroring on.";
        findings.push(Finding::error(FindingCode::Mirror, message));
    } else if format.mirror && !panel.lvds.is_mirrored() {
        let message = format!(
            "The slots are mirrored, against the order of §{section}, so this panel would not find DE. Turn mirroring off, unless these lanes are for another receiver."
        );
        findings.push(Finding::error(FindingCode::Mirror, message));
    }
    findings
}

/// Reports a frame without syncs, for a panel that needs them.
fn check_syncs(panel: &Panel, format: &Format) -> Option<Finding> {
    let needed = panel
        .lvds
        .needs_syncs
        .as_ref()
        .filter(|needed| needed.value)?;
    format.syncs.is_none().then(|| {
        let message = format!(
            "HS and VS are not sent, but §{} says that the panel needs them. Turn the syncs on.",
            needed.source.section
        );
        Finding::error(FindingCode::Syncs, message)
    })
}
