//! The `[assumed]` table: values that no source states, each with the reason for choosing it.

use super::doubts;
use super::entries::Entries;
use super::faults::format_suggestion;
use super::file::{File, Files};
use crate::{Doubt, DoubtKind, Section};
use panelsheet_base::text::excerpt;
use std::collections::BTreeMap;
use toml::{Table, Value};

/// Puts a caution beside each assumed value, and returns the reasons by row key.
pub fn attach(
    files: &Files,
    entries: &Entries,
    sections: &mut [Section],
) -> BTreeMap<String, String> {
    let mut reasons = BTreeMap::new();
    for file in files.layers() {
        for (key, reason) in read_pairs(file, "assumed", file.assumed.as_ref()) {
            let report = |problem: String| {
                file.report_at(&format!("assumed.{key}"), &excerpt(&key), problem)
            };
            let reason = reason
                .as_str()
                .map(str::trim)
                .filter(|reason| !reason.is_empty());
            let Some(reason) = reason else {
                report("is assumed, and needs its reason as text in quotes".into());
                continue;
            };
            match entries.find_written(&key) {
                Some(entry) => drop(reasons.insert(entry.key.clone(), reason.to_owned())),
                None if file.name != files.own.name || entries.is_faulty(&key) => {}
                None => {
                    let nearest = file.faults.suggest_name(&key, entries.list_written_keys());
                    report(format!(
                        "is marked as assumed, but the file has no such value{}",
                        format_suggestion(nearest)
                    ));
                }
            }
        }
    }
    for (key, reason) in &reasons {
        if let Some(doubts) = doubts::place(key, entries, sections) {
            doubts.push(Doubt {
                kind: DoubtKind::Caution,
                danger: false,
                text: format!("Assumed. {reason}"),
            });
        }
    }
    reasons
}

/// Returns the keys and values of the table `heading`.
pub(super) fn read_pairs<'a>(
    file: &File,
    heading: &str,
    table: Option<&'a Value>,
) -> Vec<(String, &'a Value)> {
    if table.is_some_and(|table| !table.is_table()) {
        file.report(
            heading,
            format!("must be a table of keys, as under [{heading}]"),
        );
    }
    table
        .and_then(Value::as_table)
        .map(flatten)
        .unwrap_or_default()
}

/// TOML reads `lvds.links` without quotes as a table inside a table. Both forms mean the same here.
fn flatten(table: &Table) -> Vec<(String, &Value)> {
    let mut pairs = Vec::new();
    for (name, value) in table {
        match value.as_table() {
            Some(inner) => pairs.extend(
                flatten(inner)
                    .into_iter()
                    .map(|(key, value)| (format!("{name}.{key}"), value)),
            ),
            None => pairs.push((name.clone(), value)),
        }
    }
    pairs
}
