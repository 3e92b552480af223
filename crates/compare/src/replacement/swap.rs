//! The two panels of a replacement, and what the rules have found so far.

use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::{Limits, Panel};
use panelsheet_timing::LinkTiming;

pub struct Swap<'a> {
    pub fitted: &'a Panel,
    pub candidate: &'a Panel,
    pub common_timing: Option<LinkTiming>,
    pub findings: Vec<Finding>,
    pub matches: Vec<String>,
    pub unchecked: Vec<String>,
    /// Checks that neither panel states a limit for. They do not change the answer.
    pub skipped_checks: Vec<String>,
    /// The first thing found that would destroy the candidate, as a sentence.
    pub danger: Option<String>,
}

impl<'a> Swap<'a> {
    pub fn new(fitted: &'a Panel, candidate: &'a Panel, common_timing: Option<LinkTiming>) -> Self {
        Self {
            fitted,
            candidate,
            common_timing,
            findings: Vec::new(),
            matches: Vec::new(),
            unchecked: Vec::new(),
            skipped_checks: Vec::new(),
            danger: None,
        }
    }

    /// The fitted panel's model, then the candidate's.
    pub fn models(&self) -> (&'a str, &'a str) {
        (&self.fitted.model, &self.candidate.model)
    }

    /// A value of the fitted panel and of the candidate. If either lacks it, `topic` is unchecked.
    pub fn both<T>(&mut self, topic: &str, get: impl Fn(&'a Panel) -> Option<T>) -> Option<(T, T)> {
        let (old, new) = self.models();
        let lacking = match (get(self.fitted), get(self.candidate)) {
            (Some(was), Some(is)) => return Some((was, is)),
            (None, None) => "either panel",
            (None, _) => old,
            (_, None) => new,
        };
        self.leave_unchecked(format!("{topic}: not known for {lacking}."));
        None
    }

    /// As [`Self::both`], for a row that must give at least one limit.
    pub fn both_limits(
        &mut self,
        topic: &str,
        get: impl Fn(&'a Panel) -> &'a Limits,
    ) -> Option<(&'a Limits, &'a Limits)> {
        self.both(topic, |panel| {
            Some(get(panel)).filter(|limits| limits.has_limit())
        })
    }

    pub fn leave_unchecked(&mut self, sentence: String) {
        if !self.unchecked.contains(&sentence) {
            self.unchecked.push(sentence);
        }
    }

    pub fn error(&mut self, code: FindingCode, message: String) {
        self.add(Finding::error(code, message));
    }

    /// Reports something that the fitted panel allows and the candidate may not. The answer is at best "maybe".
    pub fn add_inconclusive(&mut self, code: FindingCode, message: String) {
        self.add(Finding::inconclusive(code, message));
    }

    pub fn note(&mut self, code: FindingCode, message: String) {
        self.add(Finding::note(code, message));
    }

    fn add(&mut self, finding: Finding) {
        let place = self
            .findings
            .partition_point(|other| other.severity <= finding.severity);
        self.findings.insert(place, finding);
    }
}

// The functions below take rows that give at least one limit. Such a row has no limit on its other side.

pub fn allows(limits: &Limits, value: f64) -> bool {
    limits.min.is_none_or(|min| value >= min) && limits.max.is_none_or(|max| value <= max)
}

/// Whether `outer` allows every value that `inner` allows.
pub fn encloses(outer: &Limits, inner: &Limits) -> bool {
    allows(outer, inner.min.unwrap_or(f64::MIN)) && allows(outer, inner.max.unwrap_or(f64::MAX))
}

/// The values that both allow, if there are any.
pub fn overlap(a: &Limits, b: &Limits) -> Option<Limits> {
    let min = a.min.into_iter().chain(b.min).reduce(f64::max);
    let max = a.max.into_iter().chain(b.max).reduce(f64::min);
    let empty = min.zip(max).is_some_and(|(min, max)| min > max);
    (!empty).then(|| Limits {
        min,
        max,
        ..Limits::default()
    })
}
