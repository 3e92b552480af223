//! The assumptions and doubts that an export must carry with a value.

use panelsheet_power::find_row_doubts;
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Doubt, DoubtKind, Panel, Source};

/// Why the value at `source` is doubted or preliminary. Advice on how to read the datasheet is omitted.
pub fn list_value_doubts(panel: &Panel, source: &Source) -> Vec<String> {
    let doubts = find_row_doubts(panel, source).iter();
    let doubts = doubts.filter(|doubt| doubt.danger || doubt.kind != DoubtKind::Caution);
    let preliminary = source
        .preliminary
        .then(|| "The value is preliminary.".to_owned());
    doubts.map(format_doubt).chain(preliminary).collect()
}

pub fn format_doubt(doubt: &Doubt) -> String {
    let label = match doubt.kind {
        _ if doubt.danger => "Danger: ",
        DoubtKind::Caution => "",
        DoubtKind::Erratum | DoubtKind::Illegible => "Doubted: ",
    };
    format!("{label}{}", plain(&doubt.text))
}

pub fn format_assumption(key: &str, reason: &str) -> String {
    format!("Assumed ({key}): {}", plain(reason))
}
