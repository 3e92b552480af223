//! The one rule that decides an outcome, for the pages, the widgets, the API and the exit status.

use super::Finding;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// All that was given meets the panel's stated limits.
    Pass,
    /// No fault was found, but the question cannot be answered.
    Inconclusive,
    /// Something that was given breaks a limit, or contradicts the rest.
    Fail,
}

impl Outcome {
    pub fn from_findings<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Self {
        let outcomes = findings.into_iter().map(Finding::outcome);
        outcomes.max().unwrap_or(Self::Pass)
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Inconclusive => "inconclusive",
            Self::Fail => "fail",
        }
    }
}

// The fields are private, so that the outcome always follows from the findings. A result of the API embeds this type with
// `#[serde(flatten)]`. postcard has no `flatten`, so a packed reply holds it as a plain field.
/// The outcome of a check, with its reasons.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "CheckVerdict")]
pub struct Verdict {
    outcome: Outcome,
    /// `outcome` is "pass".
    ok: bool,
    findings: Vec<Finding>,
    /// What the verdict does not cover, one sentence each. These do not change the outcome.
    skipped_checks: Vec<String>,
}

impl Verdict {
    pub fn new(findings: Vec<Finding>, skipped_checks: Vec<String>) -> Self {
        let outcome = Outcome::from_findings(&findings);
        Self {
            outcome,
            ok: outcome == Outcome::Pass,
            findings,
            skipped_checks,
        }
    }

    /// Appends `other`'s findings and skipped checks. The worse outcome holds.
    pub fn merge(mut self, other: Self) -> Self {
        self.findings.extend(other.findings);
        append_distinct(&mut self.skipped_checks, other.skipped_checks);
        Self::new(self.findings, self.skipped_checks)
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    pub fn is_pass(&self) -> bool {
        self.ok
    }

    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub fn skipped_checks(&self) -> &[String] {
        &self.skipped_checks
    }

    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }
}

/// A verdict without its findings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct VerdictSummary {
    pub outcome: Outcome,
    pub skipped_checks: Vec<String>,
}

impl VerdictSummary {
    /// Returns the worse outcome, and each skipped check once.
    pub fn merge(mut self, other: Self) -> Self {
        self.outcome = self.outcome.max(other.outcome);
        append_distinct(&mut self.skipped_checks, other.skipped_checks);
        self
    }
}

fn append_distinct(checks: &mut Vec<String>, additions: Vec<String>) {
    for check in additions {
        if !checks.contains(&check) {
            checks.push(check);
        }
    }
}

impl From<Vec<Finding>> for Verdict {
    fn from(findings: Vec<Finding>) -> Self {
        Self::new(findings, Vec::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finding::{FindingCode, Location};

    #[test]
    fn the_worst_finding_decides_the_outcome() {
        let advice = Finding::warning(FindingCode::Inrush, "");
        let unknown = Finding::inconclusive(FindingCode::LimitsUnknown, "");
        let fault = Finding::error(FindingCode::Clock, "");
        let passed = Verdict::new(vec![advice], vec!["Skew".into()]);
        assert_eq!((passed.outcome(), passed.is_pass()), (Outcome::Pass, true));
        let open = passed.merge(vec![unknown].into());
        assert_eq!(
            (open.outcome(), open.is_pass()),
            (Outcome::Inconclusive, false)
        );
        let failed = Verdict::from(vec![fault]).merge(open);
        assert_eq!((failed.outcome(), failed.is_pass()), (Outcome::Fail, false));
        assert_eq!(failed.skipped_checks(), ["Skew"]);
    }

    #[test]
    fn json_omits_unset_fields_and_both_formats_round_trip() {
        let located =
            Finding::inconclusive(FindingCode::HTotal, "b").with_location(Location::Frame(2));
        let verdict = Verdict::from(vec![Finding::note(FindingCode::Clock, "a"), located]);
        let json = serde_json::to_value(&verdict).unwrap();
        let expected = serde_json::json!({
            "outcome": "inconclusive", "ok": false, "skippedChecks": [],
            "findings": [
                { "code": "clock", "severity": "note", "message": "a" },
                { "code": "h-total", "severity": "warning", "message": "b", "location": { "frame": 2 }, "inconclusive": true },
            ],
        });
        assert_eq!(json, expected);
        assert_eq!(serde_json::from_value::<Verdict>(json).unwrap(), verdict);
        let packed = postcard::to_allocvec(&verdict).unwrap();
        assert_eq!(postcard::from_bytes::<Verdict>(&packed).unwrap(), verdict);
    }
}
