//! The part of a product that each finding asks to change.

use panelsheet_base::finding::{Finding, FindingCode as Code, Outcome};
use panelsheet_spec::Panel;
use serde::Serialize;
use ts_rs::TS;

/// Ordered from the cheapest to the most expensive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum ChangeKind {
    Software,
    Cable,
    Supply,
    Enclosure,
}

impl ChangeKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Software => "software",
            Self::Cable => "cable",
            Self::Supply => "supply",
            Self::Enclosure => "enclosure",
        }
    }
}

/// The kinds of the findings that have `outcome`, each once and the cheapest first.
pub fn list_change_kinds(
    findings: &[Finding],
    outcome: Outcome,
    candidate: &Panel,
) -> Vec<ChangeKind> {
    let selected = findings
        .iter()
        .filter(|finding| finding.outcome() == outcome);
    let mut kinds: Vec<_> = selected
        .filter_map(|finding| classify_change(finding.code, candidate))
        .collect();
    kinds.sort();
    kinds.dedup();
    kinds
}

/// Returns `None` for a finding about the panel's file, and not about the product.
fn classify_change(code: Code, candidate: &Panel) -> Option<ChangeKind> {
    Some(match code {
        // A separate sensor must be mounted.
        Code::Touch if candidate.touch.is_none() => ChangeKind::Enclosure,
        Code::Resolution
        | Code::Timing
        | Code::TimingRange
        | Code::Mapping
        | Code::DataMirror
        | Code::DeInverted
        | Code::Syncs
        | Code::SpreadSpectrum
        | Code::Jitter
        | Code::PowerSequence
        | Code::Touch => ChangeKind::Software,
        Code::Links
        | Code::LvdsLevels
        | Code::Skew
        | Code::Pinout
        | Code::Connector
        | Code::BacklightPinout
        | Code::BacklightConnector
        | Code::TouchPinout
        | Code::TouchConnector => ChangeKind::Cable,
        Code::Supply
        | Code::SupplyRange
        | Code::SupplyRipple
        | Code::SupplyRush
        | Code::SupplyCurrent
        | Code::SupplyPower
        | Code::BacklightSupply
        | Code::BacklightSupplyRange
        | Code::BacklightDriver
        | Code::BacklightControl
        | Code::BacklightStrings
        | Code::BacklightCurrent
        | Code::BacklightVoltage
        | Code::TouchSupply
        | Code::TouchSupplyRange => ChangeKind::Supply,
        Code::Outline | Code::ActiveArea | Code::Temperature => ChangeKind::Enclosure,
        _ => return None,
    })
}
