//! A replacement's verdict as rows of text, for the CSV.

use crate::Replacement;
use panelsheet_base::finding::Outcome;

/// Each row is a label and its text.
pub fn list_change_note_rows(replacement: &Replacement) -> Vec<(&'static str, String)> {
    let mut rows = vec![("Answer", replacement.summary.clone())];
    let findings = replacement.verdict.findings();
    for (label, outcome) in [
        ("Change", Outcome::Fail),
        ("Check", Outcome::Inconclusive),
        ("Note", Outcome::Pass),
    ] {
        let selected = findings
            .iter()
            .filter(|finding| finding.outcome() == outcome);
        rows.extend(selected.map(|finding| (label, finding.message.clone())));
    }
    rows.extend(replacement.effects.iter().map(|effect| {
        let text = format!(
            "{}: {} instead of {}.",
            effect.name, effect.candidate, effect.fitted
        );
        ("The user notices", text)
    }));
    let skipped_checks = replacement.verdict.skipped_checks().iter();
    rows.extend(skipped_checks.map(|check| ("Not checked", check.clone())));
    rows
}
