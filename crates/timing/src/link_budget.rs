//! Checks a design's skew, jitter and spread spectrum against the panel's limits.

use super::limits::{SLACK, measure};
use super::model::usable_frequency;
use super::{Limit, LinkTiming, Signal, Standing, TimingError};
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_base::number::show;
use panelsheet_spec::plausibility::check_panel_plausibility;
use panelsheet_spec::words::amount;
use panelsheet_spec::{Fact, Panel};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The delay of a stripline in FR-4. Cables are faster, so this does not understate their skew.
pub const DEFAULT_DELAY_PS_PER_MM: f64 = 7.0;
pub const MAX_BUDGET_VALUE: f64 = 1e6;
pub const MAX_SPREAD_PERCENT: f64 = 50.0;
const CEILING_KEY: &str = "timing.spread-ceiling";

/// Skew, jitter and spread are each a ± peak. A value that is absent is not checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub struct LinkDesign {
    /// The clock of one link.
    pub clock_mhz: f64,
    pub transmitter_skew_ps: Option<f64>,
    pub cable_skew_ps: Option<f64>,
    /// The length difference between the clock pair and a data pair. Its delay adds to `cableSkewPs`.
    pub length_mismatch_mm: Option<f64>,
    /// The delay for `lengthMismatchMm`. The default is 7.
    pub delay_ps_per_mm: Option<f64>,
    /// From one cycle to the next.
    pub jitter_ps: Option<f64>,
    pub spread_percent: Option<f64>,
    /// The modulation frequency of the spread.
    pub spread_khz: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LinkBudget {
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The width of one bit.
    pub unit_interval_ps: f64,
    /// The sum of the transmitter's and the cable's skew.
    pub skew_ps: f64,
    /// Null, as is each margin, where the panel's file gives no limit.
    pub skew_limit_ps: Option<f64>,
    /// The limit minus `skewPs`. It is negative for a design that is out of spec.
    pub skew_margin_ps: Option<f64>,
    pub jitter_margin_ps: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LinkBudgetError {
    #[error(transparent)]
    Clock(#[from] TimingError),
    #[error("`{name}` is {value}; expected 0 to {max}.")]
    Range {
        name: &'static str,
        value: f64,
        max: f64,
    },
}

impl LinkDesign {
    fn validate(&self) -> Result<(), LinkBudgetError> {
        usable_frequency("`clockMhz`", self.clock_mhz, "MHz")?;
        for (name, value, max) in [
            (
                "transmitterSkewPs",
                self.transmitter_skew_ps,
                MAX_BUDGET_VALUE,
            ),
            ("cableSkewPs", self.cable_skew_ps, MAX_BUDGET_VALUE),
            (
                "lengthMismatchMm",
                self.length_mismatch_mm,
                MAX_BUDGET_VALUE,
            ),
            ("delayPsPerMm", self.delay_ps_per_mm, MAX_BUDGET_VALUE),
            ("jitterPs", self.jitter_ps, MAX_BUDGET_VALUE),
            ("spreadPercent", self.spread_percent, MAX_SPREAD_PERCENT),
            ("spreadKhz", self.spread_khz, MAX_BUDGET_VALUE),
        ] {
            if let Some(value) = value.filter(|value| !(0.0..=max).contains(value)) {
                return Err(LinkBudgetError::Range { name, value, max });
            }
        }
        Ok(())
    }

    fn compute_skew_ps(&self) -> f64 {
        let delay_ps_per_mm = self.delay_ps_per_mm.unwrap_or(DEFAULT_DELAY_PS_PER_MM);
        self.transmitter_skew_ps.unwrap_or(0.0)
            + self.cable_skew_ps.unwrap_or(0.0)
            + self.length_mismatch_mm.unwrap_or(0.0) * delay_ps_per_mm
    }

    fn list_skipped_checks(&self) -> Vec<String> {
        let has_no_spread = self.spread_percent == Some(0.0);
        let inputs = [
            ("The transmitter's skew", self.transmitter_skew_ps.is_some()),
            (
                "The cable's skew",
                self.cable_skew_ps.or(self.length_mismatch_mm).is_some(),
            ),
            ("Jitter", self.jitter_ps.is_some()),
            ("Spread spectrum", self.spread_percent.is_some()),
            (
                "The spread's modulation frequency",
                self.spread_khz.is_some() || has_no_spread,
            ),
        ];
        let absent = inputs.into_iter().filter(|(_, is_given)| !is_given);
        absent
            .map(|(name, _)| format!("{name}: no value is given."))
            .collect()
    }
}

/// One value of a design, with the panel's upper limit for it in the same unit.
struct Impairment<'a> {
    code: FindingCode,
    name: &'static str,
    value: Option<f64>,
    limit: Option<(f64, &'a Fact)>,
    format_value: fn(f64) -> String,
    remedy: &'static str,
}

impl Impairment<'_> {
    fn check(&self) -> Option<Finding> {
        let value = self.value.filter(|value| *value > 0.0)?;
        let subject = format!("{} is {}", self.name, (self.format_value)(value));
        let Some((limit, fact)) = self.limit else {
            let message = format!(
                "{subject}, and the panel's file gives no limit for it. Ask the panel's maker."
            );
            return Some(Finding::inconclusive(self.code, message));
        };
        (value > limit * (1.0 + 1e-9)).then(|| {
            let (limit, section) = ((self.format_value)(limit), &fact.source.section);
            let message = format!("{subject}, but §{section} allows {limit}. {}", self.remedy);
            Finding::error(self.code, message)
        })
    }
}

fn format_peak_ps(value: f64) -> String {
    format!("±{} ps", show(value, 1))
}

pub fn check_link_budget(
    panel: &Panel,
    design: &LinkDesign,
) -> Result<LinkBudget, LinkBudgetError> {
    design.validate()?;
    let timing = LinkTiming {
        clock_mhz: design.clock_mhz,
        ..LinkTiming::typical(panel)
    };
    let signal = Signal::of(panel, &timing);
    let skew_ps = design.compute_skew_ps();
    let impairments = list_impairments(panel, design, &signal);
    let mut findings = Vec::from_iter(check_clock(
        panel,
        FindingCode::Clock,
        "The clock is",
        design.clock_mhz,
    ));
    findings.extend(impairments.iter().filter_map(Impairment::check));
    if let Some(percent) = design.spread_percent.filter(|percent| *percent > 0.0) {
        findings.extend(check_spread_clock(panel, design.clock_mhz, percent));
        findings.extend(check_peak_clock_skew(skew_ps, signal.skew_ps, percent));
    }
    if design.length_mismatch_mm.is_some() && design.delay_ps_per_mm.is_none() {
        let message = format!(
            "The length mismatch is counted at {DEFAULT_DELAY_PS_PER_MM} ps/mm, as for a stripline in FR-4. Give your cable's delay if you know it."
        );
        findings.push(Finding::note(FindingCode::Assumed, message));
    }
    findings.extend(check_panel_plausibility(panel));
    let jitter_ps = design.jitter_ps.unwrap_or(0.0);
    Ok(LinkBudget {
        verdict: Verdict::new(findings, design.list_skipped_checks()),
        unit_interval_ps: signal.unit_interval_ps,
        skew_ps,
        skew_limit_ps: signal.skew_ps,
        skew_margin_ps: signal.skew_ps.map(|limit| limit - skew_ps),
        jitter_margin_ps: signal.jitter_ps.map(|limit| limit - jitter_ps),
    })
}

fn list_impairments<'a>(
    panel: &'a Panel,
    design: &LinkDesign,
    signal: &Signal,
) -> [Impairment<'a>; 4] {
    let limits = &panel.timing;
    [
        Impairment {
            code: FindingCode::Skew,
            name: "The clock-to-data skew",
            value: Some(design.compute_skew_ps()),
            limit: signal.skew_ps.zip(limits.skew.as_ref()),
            format_value: format_peak_ps,
            remedy: "Match the lengths of the pairs more closely, or lower the clock.",
        },
        Impairment {
            code: FindingCode::Jitter,
            name: "The cycle-to-cycle jitter",
            value: design.jitter_ps,
            limit: signal.jitter_ps.zip(limits.jitter.as_ref()),
            format_value: format_peak_ps,
            remedy: "Use a clock source with less jitter, or lower the clock.",
        },
        Impairment {
            code: FindingCode::Spread,
            name: "The spread",
            value: design.spread_percent,
            limit: limits
                .spread
                .as_ref()
                .map(|fact| (fact.value * 100.0, fact)),
            format_value: |percent| format!("±{}", amount(percent, "%")),
            remedy: "Reduce the spread.",
        },
        Impairment {
            code: FindingCode::Spread,
            name: "The spread's modulation frequency",
            value: design
                .spread_khz
                .filter(|_| design.spread_percent != Some(0.0)),
            limit: limits
                .spread_max_khz
                .as_ref()
                .map(|fact| (fact.value, fact)),
            format_value: |khz| amount(khz, "kHz"),
            remedy: "Lower that frequency.",
        },
    ]
}

/// Checks one value of the link clock. `subject` starts the message, and is followed by that value.
fn check_clock(panel: &Panel, code: FindingCode, subject: &str, clock_mhz: f64) -> Option<Finding> {
    let typical = LinkTiming::typical(panel);
    let gauges = measure(
        panel,
        clock_mhz,
        typical.h_total.into(),
        typical.v_total.into(),
    );
    let gauge = gauges.iter().find(|gauge| gauge.limit == Limit::Clock)?;
    let subject = format!("{subject} {} per link", amount(clock_mhz, "MHz"));
    let (relation, limit_mhz) = match gauge.standing() {
        Standing::Within => return None,
        Standing::Below => ("below the minimum", gauge.min?),
        Standing::Above => ("above the maximum", gauge.max?),
        Standing::Unknown => {
            let typical = amount(gauge.typ, "MHz");
            let message = format!(
                "{subject}. The typical clock is {typical}, and the panel's file gives no limit on that side."
            );
            return Some(Finding::inconclusive(code, message));
        }
    };
    let remedy = match code {
        FindingCode::Spread => "Reduce the spread, or change the clock.",
        _ => "Change the clock.",
    };
    let (limit, section) = (amount(limit_mhz, "MHz"), &gauge.source.section);
    let message = format!("{subject}, {relation} of {limit} in §{section}. {remedy}");
    Some(Finding::error(code, message))
}

fn check_spread_clock(panel: &Panel, clock_mhz: f64, percent: f64) -> Vec<Finding> {
    let extremes_mhz = [-percent, percent].map(|offset| clock_mhz * (1.0 + offset / 100.0));
    let subject = "The spread takes the clock to";
    let check_extreme = |mhz: &f64| check_clock(panel, FindingCode::Spread, subject, *mhz);
    let mut findings: Vec<_> = extremes_mhz.iter().filter_map(check_extreme).collect();
    let ceiling = panel.timing.spread_ceiling_mhz.as_ref();
    if let Some(ceiling) = ceiling.filter(|limit| extremes_mhz[1] > limit.value * (1.0 + SLACK)) {
        let message = format!(
            "{subject} {} per link, above the ceiling of {} in §{}. Reduce the spread.",
            amount(extremes_mhz[1], "MHz"),
            amount(ceiling.value, "MHz"),
            ceiling.source.section
        );
        findings.push(match panel.assumed.get(CEILING_KEY) {
            Some(reason) => Finding::inconclusive(
                FindingCode::Spread,
                format!("{message} The ceiling is assumed. {reason}"),
            ),
            None => Finding::error(FindingCode::Spread, message),
        });
    }
    findings
}

/// The skew limit is a fraction of the period, which the spread shortens.
fn check_peak_clock_skew(
    skew_ps: f64,
    limit_ps: Option<f64>,
    spread_percent: f64,
) -> Option<Finding> {
    let limit_ps = limit_ps.filter(|limit_ps| skew_ps <= *limit_ps)?;
    let peak_limit_ps = limit_ps / (1.0 + spread_percent / 100.0);
    (skew_ps > peak_limit_ps).then(|| {
        let [skew, limit] = [skew_ps, peak_limit_ps].map(format_peak_ps);
        let message = format!(
            "The skew is {skew}, and its limit falls to {limit} at the peak of the spread clock. The datasheet does not say which period counts. Reduce the skew."
        );
        Finding::inconclusive(FindingCode::Skew, message)
    })
}
