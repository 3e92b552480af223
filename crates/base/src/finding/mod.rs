//! What every tool answers with, beside its result.

mod code;
mod location;
mod verdict;

pub use code::FindingCode;
pub use location::Location;
pub use verdict::{Outcome, Verdict, VerdictSummary};

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// The message gives the value, the limit, the section and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, TS)]
pub struct Finding {
    #[ts(type = "string")]
    pub code: FindingCode,
    pub severity: Severity,
    pub message: String,
    #[serde(default)]
    #[ts(optional)]
    pub location: Option<Location>,
    /// Set on a warning that rules out a pass: the outcome is `inconclusive` unless there is an error.
    #[serde(default)]
    #[ts(as = "Option<bool>", optional)]
    pub inconclusive: bool,
}

impl Finding {
    pub fn new(severity: Severity, code: FindingCode, message: impl Into<String>) -> Self {
        Self {
            code,
            severity,
            message: message.into(),
            location: None,
            inconclusive: false,
        }
    }

    /// The input breaks a limit or contradicts itself. The outcome is `fail`.
    pub fn error(code: FindingCode, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    /// The question cannot be answered. The outcome is at best `inconclusive`.
    pub fn inconclusive(code: FindingCode, message: impl Into<String>) -> Self {
        Self {
            inconclusive: true,
            ..Self::warning(code, message)
        }
    }

    /// Advice that is compatible with a pass. It must not report a fault.
    pub fn warning(code: FindingCode, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    pub fn note(code: FindingCode, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, message)
    }

    pub fn with_location(mut self, location: Location) -> Self {
        self.location = Some(location);
        self
    }

    /// The best outcome that a verdict with this finding can have.
    pub fn outcome(&self) -> Outcome {
        match self.severity {
            Severity::Error => Outcome::Fail,
            _ if self.inconclusive => Outcome::Inconclusive,
            _ => Outcome::Pass,
        }
    }
}

/// Omits unset fields for JavaScript and JSON. postcard is positional, so it gets every field.
impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_positional = !serializer.is_human_readable();
        let mut fields = serializer.serialize_struct("Finding", 5)?;
        fields.serialize_field("code", &self.code)?;
        fields.serialize_field("severity", &self.severity)?;
        fields.serialize_field("message", &self.message)?;
        if is_positional || self.location.is_some() {
            fields.serialize_field("location", &self.location)?;
        }
        if is_positional || self.inconclusive {
            fields.serialize_field("inconclusive", &self.inconclusive)?;
        }
        fields.end()
    }
}

pub fn has_error(findings: &[Finding]) -> bool {
    findings
        .iter()
        .any(|finding| finding.severity == Severity::Error)
}
