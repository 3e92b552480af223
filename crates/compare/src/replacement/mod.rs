//! Whether a candidate works in a product designed for the fitted panel.
//!
//! We assume that the product runs at the fitted panel's typical values. An error means that one
//! of those breaks a limit of the candidate. An inconclusive finding means that the fitted panel
//! allows something that the candidate does not, or that a value is unknown or in doubt.

mod backlight;
mod body;
mod changes;
mod clock_quality;
mod connector;
mod doubts;
mod effects;
mod interface;
mod sequence;
mod supply;
mod swap;
mod timing;

pub use changes::ChangeKind;
pub use effects::UserEffect;

use super::rail::Rail;
use panelsheet_base::finding::{Finding, FindingCode, Outcome, Verdict};
use panelsheet_spec::Panel;
use panelsheet_timing::LinkTiming;
use serde::Serialize;
use swap::Swap;
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
#[ts(rename = "ReplacementAnswer")]
pub enum Answer {
    Yes,
    Maybe,
    No,
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Pass => Self::Yes,
            Outcome::Inconclusive => Self::Maybe,
            Outcome::Fail => Self::No,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Replacement {
    /// "yes" for the outcome "pass", "maybe" for "inconclusive" and "no" for "fail".
    pub answer: Answer,
    /// The answer in a sentence or two.
    pub summary: String,
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The parts of the product that the errors ask to change, the cheapest first.
    pub changes: Vec<ChangeKind>,
    /// The parts of the product that the warnings ask to check, the cheapest first.
    pub checks: Vec<ChangeKind>,
    /// The unchanged product can destroy the candidate.
    pub is_destructive: bool,
    /// What the product's user will notice.
    pub effects: Vec<UserEffect>,
    /// What was checked and needs no change.
    pub matches: Vec<String>,
    /// What could not be checked, because a panel's file leaves it out or only assumes it.
    /// These rule out "yes", and are the first entries of `skippedChecks`.
    pub unchecked: Vec<String>,
    /// Within spec on both panels, and as near the fitted panel's typical timing as possible.
    pub common_timing: Option<LinkTiming>,
}

const RULES: [fn(&mut Swap); 19] = [
    supply::logic_voltage,
    interface::resolution,
    connector::signal_connector,
    interface::links,
    interface::mapping,
    interface::check_slot_order_and_de,
    interface::syncs,
    interface::levels,
    supply::load,
    timing::typical,
    clock_quality::check_clock_quality,
    sequence::check,
    backlight::check,
    body::outline,
    body::active_area,
    body::climate,
    interface::touch,
    doubts::check_doubts,
    assumptions,
];

/// These assumed values do not count as unchecked. The spread's ceiling can only add a finding, and
/// the meanings of the steps do not change their limits.
const UNUSED_KEYS: [&str; 2] = ["timing.spread-ceiling", panelsheet_power::SEQUENCE_MEANINGS];

/// What no replacement check covers.
const ALWAYS_SKIPPED: [&str; 2] = [
    "Mounting holes and connector positions: a panel file cannot state them. Check them on the parts.",
    "Bezel opening, weight, humidity, supply dips and LVDS input thresholds: compare them in the datasheets.",
];

/// Both panels must have their sections, which hold the doubts.
pub fn check_replacement(fitted: &Panel, candidate: &Panel) -> Replacement {
    let mut swap = Swap::new(fitted, candidate, timing::common(fitted, candidate));
    for rule in RULES {
        rule(&mut swap);
    }
    let effects = effects::compare_effects(&mut swap);
    if candidate.preliminary {
        let model = &candidate.model;
        swap.note(
            FindingCode::Preliminary,
            format!("The {model} sheet is preliminary: its values may change."),
        );
    }
    if !swap.unchecked.is_empty() {
        let message = format!(
            "The panel files leave out or only assume the values for {} of the checks. They are the first entries under “Not checked”.",
            swap.unchecked.len()
        );
        swap.add_inconclusive(FindingCode::Incomplete, message);
    }
    let mut skipped_checks = [swap.unchecked.clone(), swap.skipped_checks.clone()].concat();
    skipped_checks.extend(ALWAYS_SKIPPED.map(String::from));
    let verdict = Verdict::new(swap.findings.clone(), skipped_checks);
    Replacement {
        answer: verdict.outcome().into(),
        summary: format_summary(&swap, verdict.outcome()),
        changes: changes::list_change_kinds(verdict.findings(), Outcome::Fail, candidate),
        checks: changes::list_change_kinds(verdict.findings(), Outcome::Inconclusive, candidate),
        is_destructive: swap.danger.is_some(),
        effects,
        verdict,
        matches: swap.matches,
        unchecked: swap.unchecked,
        common_timing: swap.common_timing,
    }
}

fn assumptions(swap: &mut Swap) {
    for panel in [swap.fitted, swap.candidate] {
        swap.findings
            .extend(panelsheet_spec::plausibility::check_panel_plausibility(
                panel,
            ));
        let used = panel
            .assumed
            .iter()
            .filter(|(key, _)| !UNUSED_KEYS.contains(&key.as_str()));
        for (key, reason) in used {
            swap.leave_unchecked(format!(
                "The value of `{key}` is only assumed for {}. {reason}",
                panel.model
            ));
        }
    }
}

fn format_summary(swap: &Swap, outcome: Outcome) -> String {
    let (old, new) = swap.models();
    let has_finding = |code| {
        swap.findings
            .iter()
            .any(|finding: &Finding| finding.code == code)
    };
    match outcome {
        Outcome::Fail => format!("No. {}", format_failure(swap)),
        Outcome::Inconclusive if has_finding(FindingCode::Doubted) => {
            format!(
                "Maybe. A value that can damage a panel is in doubt. Confirm it before you replace {old} with {new}."
            )
        }
        Outcome::Inconclusive if has_finding(FindingCode::Incomplete) => {
            format!(
                "Maybe. We cannot tell whether {new} can replace {old}: their files lack the values for some checks."
            )
        }
        Outcome::Inconclusive => {
            format!("Maybe. {new} can replace {old} if the product passes the checks listed.")
        }
        Outcome::Pass => {
            let mut summary =
                format!("Yes. According to their datasheets, {new} can replace {old}.");
            if has_finding(FindingCode::Picture) {
                summary += " Its picture is worse.";
            }
            if has_finding(FindingCode::Preliminary) {
                summary += " Its datasheet is preliminary.";
            }
            summary
        }
    }
}

/// The most serious reason for "no".
fn format_failure(swap: &Swap) -> String {
    let (old, new) = swap.models();
    if let Some(danger) = &swap.danger {
        return danger.clone();
    }
    match (Rail::logic(swap.fitted), Rail::logic(swap.candidate)) {
        (Some(board), Some(rail)) if rail.destroys(&board) && rail.refuses(&board) => {
            format!(
                "{new} needs {}, and a board made for {old} gives {}.",
                rail.volts(),
                board.volts()
            )
        }
        _ => format!("{new} cannot replace {old} until the product is changed."),
    }
}
