//! T1 to T7, the steps of switching a panel on and off.

use super::{find_row_doubts, parse_delay};
use panelsheet_base::finding::{Finding, FindingCode, Outcome, Verdict};
use panelsheet_base::number::show;
use panelsheet_spec::markup::plain;
use panelsheet_spec::words::list;
use panelsheet_spec::{Limits, Panel};
use serde::Serialize;

/// T1 to T7 in ms. One that is absent is not checked.
pub type Delays = [Option<f64>; 7];

/// The key under which a panel's file says that the meanings of its T1 to T7 are assumed.
pub const SEQUENCE_MEANINGS: &str = "sequence.meanings";

pub struct Step {
    pub code: FindingCode,
    pub symbol: &'static str,
    pub meaning: &'static str,
}

const fn step(code: FindingCode, symbol: &'static str, meaning: &'static str) -> Step {
    Step {
        code,
        symbol,
        meaning,
    }
}

pub const STEPS: [Step; 7] = [
    step(FindingCode::T1, "T1", "Vcc rise"),
    step(FindingCode::T2, "T2", "Vcc up to data on"),
    step(FindingCode::T3, "T3", "Data on to backlight on"),
    step(FindingCode::T4, "T4", "Backlight off to data off"),
    step(FindingCode::T5, "T5", "Data off to Vcc down"),
    step(FindingCode::T6, "T6", "Vcc fall"),
    step(FindingCode::T7, "T7", "Vcc off time"),
];

/// A step as one panel's sheet names it. Makers number the steps differently.
pub struct SheetStep<'a> {
    pub code: FindingCode,
    /// `None` where the sheet has its own numbering, and no row for this step.
    pub symbol: Option<&'a str>,
    pub meaning: &'static str,
    pub limits: &'a Limits,
}

impl<'a> SheetStep<'a> {
    /// The symbol, or else the meaning.
    pub fn get_name(&self) -> &'a str {
        self.symbol.unwrap_or(self.meaning)
    }

    /// The symbol, `separator` and the meaning: `T1: Vcc rise`.
    pub fn format_title(&self, separator: &str) -> String {
        match self.symbol {
            Some(symbol) => format!("{symbol}{separator}{}", self.meaning),
            None => self.meaning.to_owned(),
        }
    }

    /// The symbol with the meaning in parentheses: `T1 (Vcc rise)`.
    pub fn format_reference(&self) -> String {
        match self.symbol {
            Some(symbol) => format!("{symbol} ({})", self.meaning),
            None => self.meaning.to_owned(),
        }
    }
}

/// Returns the steps of `panel` in the order of [`STEPS`].
pub fn list_steps(panel: &Panel) -> [SheetStep<'_>; 7] {
    std::array::from_fn(|index| SheetStep {
        code: STEPS[index].code,
        symbol: panel.sequence_symbols[index].as_deref(),
        meaning: STEPS[index].meaning,
        limits: &panel.sequence_ms[index],
    })
}

/// How a delay compares with its limits. `Short` and `Long` hold the limit that it breaks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Within,
    Short(f64),
    Long(f64),
    /// The sheet gives no limit for this step.
    Unknown,
}

pub fn standing(limits: &Limits, ms: f64) -> Standing {
    // With no minimum, the events must still come in order.
    let min = limits.min.unwrap_or(0.0);
    match limits.max {
        _ if ms < min || ms.is_nan() => Standing::Short(min),
        Some(max) if ms > max => Standing::Long(max),
        _ if limits.has_limit() || limits.typ == Some(ms) => Standing::Within,
        _ => Standing::Unknown,
    }
}

/// For each step, its typical value, or else the middle of its range, or else its only limit.
pub fn suggested_delays(panel: &Panel) -> Delays {
    let suggest = |limits: &Limits| match (limits.min, limits.max) {
        (Some(min), Some(max)) => Some(min.midpoint(max).floor().max(min)),
        (min, max) => min.or(max),
    };
    panel
        .sequence_ms
        .each_ref()
        .map(|limits| limits.typ.or(suggest(limits)))
}

/// `0.5–10 ms`, `≥ 450 ms`.
pub fn limits_text(limits: &Limits) -> String {
    match (limits.min, limits.max) {
        (Some(min), Some(max)) => format!("{}–{}", show(min, 3), ms(max)),
        (Some(min), None) => format!("≥ {}", ms(min)),
        (None, Some(max)) => format!("≤ {}", ms(max)),
        (None, None) => "unknown".into(),
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SequenceCheck {
    /// Covers only the delays that were given.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The verdict in one sentence.
    pub summary: String,
    pub delays_ms: Delays,
}

pub fn check_sequence(panel: &Panel, delays: &Delays) -> SequenceCheck {
    build_check(panel, delays, Vec::new())
}

/// Checks T1 to T7 as typed. A blank text is not given, and one that is not a delay rules out a pass.
pub fn check_sequence_text(panel: &Panel, texts: &[String; 7]) -> SequenceCheck {
    let mut delays: Delays = [None; 7];
    let mut parse_findings = Vec::new();
    for ((step, text), delay) in list_steps(panel).iter().zip(texts).zip(&mut delays) {
        match parse_delay(text) {
            Ok(ms) => *delay = Some(ms),
            Err(_) if text.trim().is_empty() => {}
            Err(_) => {
                let message = format!(
                    "{} is not a valid delay, so it was not checked. Correct its field.",
                    step.get_name()
                );
                parse_findings.push(Finding::inconclusive(FindingCode::Unreadable, message));
            }
        }
    }
    build_check(panel, &delays, parse_findings)
}

fn build_check(panel: &Panel, delays: &Delays, parse_findings: Vec<Finding>) -> SequenceCheck {
    let steps = list_steps(panel);
    let given: Vec<_> = (steps.iter().zip(delays))
        .filter_map(|(step, delay)| Some((step, step.limits, (*delay)?)))
        .collect();
    let faults = given
        .iter()
        .filter_map(|(step, limits, ms)| fault(step, limits, *ms));
    let mut findings: Vec<_> = faults.collect();
    let fault_count = findings.len();
    let given_count = given.len() + parse_findings.len();
    findings.extend(parse_findings);
    let unknown: Vec<_> = given
        .iter()
        .filter(|(_, limits, ms)| standing(limits, *ms) == Standing::Unknown)
        .map(|(step, ..)| step.get_name())
        .collect();
    if !unknown.is_empty() {
        let message = format!(
            "The panel's file gives no limits for {}, so nothing was checked there. Add the limits under [sequence].",
            list(&unknown)
        );
        findings.push(Finding::inconclusive(FindingCode::LimitsUnknown, message));
    }
    for (step, limits, _) in &given {
        findings.extend(find_row_doubts(panel, &limits.source).iter().map(|doubt| {
            let message = format!(
                "The limits of {} are in doubt. {}",
                step.get_name(),
                plain(&doubt.text)
            );
            Finding::inconclusive(FindingCode::Doubted, message)
        }));
    }
    if given_count == 0 {
        findings.push(Finding::inconclusive(
            FindingCode::Incomplete,
            "No delay is given. Type the delays of your board.",
        ));
    }
    findings.extend(delays[0].and_then(|rise| fast_rise(panel, rise)));
    let verdict = Verdict::new(findings, list_skipped_checks(panel, delays));
    SequenceCheck {
        summary: format_summary(verdict.outcome(), given_count, fault_count),
        verdict,
        delays_ms: *delays,
    }
}

fn format_summary(outcome: Outcome, given_count: usize, fault_count: usize) -> String {
    match (outcome, given_count) {
        (Outcome::Fail, _) if fault_count == 1 => "1 delay is out of spec".into(),
        (Outcome::Fail, _) => format!("{fault_count} delays are out of spec"),
        (Outcome::Inconclusive, 0) => "No delay is checked".into(),
        (Outcome::Inconclusive, _) => {
            "Inconclusive: not all of your delays could be checked".into()
        }
        (Outcome::Pass, 1) => "The 1 delay that you gave is within spec".into(),
        (Outcome::Pass, 7) => "All seven delays are within spec".into(),
        (Outcome::Pass, _) => format!("The {given_count} delays that you gave are within spec"),
    }
}

fn list_skipped_checks(panel: &Panel, delays: &Delays) -> Vec<String> {
    let absent = list_steps(panel)
        .into_iter()
        .zip(delays)
        .filter(|(_, delay)| delay.is_none());
    let absent: Vec<_> = absent.map(|(step, _)| step.get_name()).collect();
    let mut skipped = Vec::new();
    if !absent.is_empty() {
        skipped.push(format!("{}: no delay is given.", list(&absent)));
    }
    if panel.touch.is_some() {
        skipped.push("The power sequence of the touch sensor: its limits are not known.".into());
    }
    skipped.extend(panel.supply.inputs_while_off.as_ref().map(|rule| {
        format!(
            "Input levels: while Vcc is off, §{} requires the inputs to be {}.",
            rule.source.section,
            plain(&rule.value)
        )
    }));
    skipped
}

fn fault(step: &SheetStep, limits: &Limits, delay: f64) -> Option<Finding> {
    let (needs, limit, remedy) = match standing(limits, delay) {
        Standing::Within | Standing::Unknown => return None,
        Standing::Short(min) => ("needs at least", min, "Lengthen"),
        Standing::Long(max) => ("allows at most", max, "Shorten"),
    };
    let source = if limits.has_limit() {
        format!("§{}", limits.source.section)
    } else {
        "the order of the events".to_owned()
    };
    let message = format!(
        "{} is {}, but {source} {needs} {}. {remedy} it by {}.",
        step.format_reference(),
        ms(delay),
        ms(limit),
        ms((limit - delay).abs())
    );
    Some(Finding::error(step.code, message))
}

/// A rise within its limits may still be faster than the one at which the rush current is stated.
fn fast_rise(panel: &Panel, rise_ms: f64) -> Option<Finding> {
    let measured = panel.supply.rush_rise_us.as_ref()?;
    let rush = panel.supply.rush_a.max?;
    let is_within = standing(&panel.sequence_ms[0], rise_ms) == Standing::Within;
    (is_within && rise_ms < measured.value / 1e3).then(|| {
        let message = format!(
            "{} is {}. §{} states its {} A rush current for a rise of {} µs. A faster rise may draw more current.",
            list_steps(panel)[0].get_name(),
            ms(rise_ms),
            measured.source.section,
            show(rush, 3),
            show(measured.value, 0)
        );
        Finding::warning(FindingCode::Inrush, message)
    })
}

fn ms(value: f64) -> String {
    format!("{} ms", show(value, 6))
}
