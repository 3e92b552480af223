//! The four waits that Linux's `panel-simple` driver knows.

use super::budget::{BudgetLine, amount};
use super::{list_steps, suggested_delays};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::{Fact, Limits, Panel};

/// In whole ms, rounded up. A wait that is not known is `None`, never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DriverDelays {
    pub prepare: Option<u32>,
    pub enable: Option<u32>,
    pub disable: Option<u32>,
    pub unprepare: Option<u32>,
}

/// One wait of the driver, with the step of the power sequence that it must satisfy.
struct Wait<'a> {
    name: &'static str,
    stated: &'a Option<Fact>,
    derived_ms: Option<f64>,
    symbol: &'a str,
    step: &'a Limits,
    /// The supply ramp that precedes `step` within this wait, where there is one.
    ramp: Option<&'a Limits>,
}

impl Wait<'_> {
    fn get_ramp_ms(&self) -> f64 {
        let slowest = self
            .ramp
            .and_then(|ramp| ramp.max.or(ramp.typ).or(ramp.min));
        slowest.unwrap_or(0.0)
    }

    /// The stated or derived wait, raised to the step's minimum.
    fn compute_ms(&self) -> Option<u32> {
        let minimum = self.step.min.map(|min| min + self.get_ramp_ms());
        let chosen = self
            .stated
            .as_ref()
            .map(|fact| fact.value)
            .or(self.derived_ms);
        let candidates = chosen.into_iter().chain(minimum.filter(|ms| *ms > 0.0));
        candidates.reduce(f64::max).map(|ms| ms.ceil() as u32)
    }

    fn check_limits(&self) -> Option<Finding> {
        let (name, symbol, ms) = (self.name, self.symbol, f64::from(self.compute_ms()?));
        let section = &self.step.source.section;
        if let Some(max) = self.step.max.filter(|max| ms - self.get_ramp_ms() > *max) {
            let message = format!(
                "The {name} wait is {ms} ms, but {symbol} (§{section}) allows at most {}. Correct the power sequence in the panel's file.",
                amount(max, "ms")
            );
            return Some(Finding::error(FindingCode::PowerSequence, message));
        }
        if let Some(stated) = self
            .stated
            .as_ref()
            .filter(|stated| stated.value.ceil() < ms)
        {
            let message = format!(
                "The panel's file gives {name}-ms as {}, which is too short for {symbol} (§{section}). The wait is {ms} ms instead.",
                amount(stated.value, "ms")
            );
            return Some(Finding::warning(FindingCode::DelayRaised, message));
        }
        let is_ramp_unknown = self.ramp.is_some_and(|ramp| !ramp.is_known());
        (is_ramp_unknown && self.stated.is_none()).then(|| {
            let message = format!(
                "The {name} wait of {ms} ms covers only {symbol}, because the supply's ramp time is not known. Add your board's ramp time to it."
            );
            Finding::warning(FindingCode::DelaysUnknown, message)
        })
    }
}

/// Prepare, enable, disable and unprepare.
fn list_waits(panel: &Panel) -> [Wait<'_>; 4] {
    let [rise, settle, enable, disable, _, fall, off] = &panel.sequence_ms;
    let [t1, t2, t3, t4, _, t6, t7] = suggested_delays(panel);
    let prepare = || Some(t2?.max(rise.max.or(t1)? + settle.min.unwrap_or(0.0)));
    let unprepare = || Some(fall.max.or(t6).unwrap_or(0.0) + t7?);
    let stated = &panel.driver_delays_ms;
    let names = list_steps(panel).map(|step| step.get_name());
    [
        (
            "prepare",
            &stated.prepare,
            prepare(),
            names[1],
            settle,
            Some(rise),
        ),
        ("enable", &stated.enable, t3, names[2], enable, None),
        ("disable", &stated.disable, t4, names[3], disable, None),
        (
            "unprepare",
            &stated.unprepare,
            unprepare(),
            names[6],
            off,
            Some(fall),
        ),
    ]
    .map(|(name, stated, derived_ms, symbol, step, ramp)| Wait {
        name,
        stated,
        derived_ms,
        symbol,
        step,
        ramp,
    })
}

impl DriverDelays {
    /// Each wait is the one that the panel's file states, or else comes from T1 to T7. It is never
    /// below its step's minimum. The driver counts from when it switches the supply, so it also
    /// waits for the slowest allowed ramp.
    pub fn of(panel: &Panel) -> Self {
        let [prepare, enable, disable, unprepare] = list_waits(panel).map(|wait| wait.compute_ms());
        Self {
            prepare,
            enable,
            disable,
            unprepare,
        }
    }
}

/// An error for each wait above its step's maximum, and a warning for each that was raised or lacks a ramp time.
pub fn check_driver_delays(panel: &Panel) -> Vec<Finding> {
    list_waits(panel)
        .iter()
        .filter_map(Wait::check_limits)
        .collect()
}

/// The waits that the panel's file states itself.
pub fn stated_waits(panel: &Panel) -> Vec<BudgetLine> {
    let waits = &panel.driver_delays_ms;
    let named = [
        ("Prepare", &waits.prepare, "From supply on to data on"),
        ("Enable", &waits.enable, "From data on to backlight on"),
        ("Disable", &waits.disable, "From backlight off to data off"),
        (
            "Unprepare",
            &waits.unprepare,
            "From supply off to the next supply on",
        ),
    ];
    let lines = named.into_iter().filter_map(|(name, wait, meaning)| {
        let wait = wait.as_ref()?;
        Some(BudgetLine::new(
            name,
            &wait.source,
            Some((amount(wait.value, "ms"), meaning.into())),
        ))
    });
    lines.collect()
}
