//! Reads the list of panels in an address or an attribute.

use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::{Catalog, Panel};
use std::sync::Arc;

pub const MAX_PANELS: usize = 5;
/// Only this many names are read, since each unknown one gets a message.
const MAX_NAMES: usize = 20;

/// The known panels of a list such as `A,B`, each once, and findings about what was left out.
pub fn select(catalog: &Catalog, list: &str) -> (Vec<Arc<Panel>>, Vec<Finding>) {
    let mut chosen: Vec<Arc<Panel>> = Vec::new();
    let mut findings = Vec::new();
    let mut names = split_names(list);
    for name in names.by_ref().take(MAX_NAMES) {
        match catalog.find(name) {
            Ok(found) if chosen.iter().any(|other| other.model == found.model) => {}
            Ok(found) => chosen.push(found.clone()),
            Err(unknown) => findings.push(Finding::error(
                FindingCode::UnknownPanel,
                unknown.to_string(),
            )),
        }
    }
    if chosen.len() > MAX_PANELS || names.next().is_some() {
        chosen.truncate(MAX_PANELS);
        let message = format!(
            "At most {MAX_PANELS} panels can be compared at once. The rest of the list is left out."
        );
        findings.push(Finding::warning(FindingCode::TooManyPanels, message));
    }
    (chosen, findings)
}

/// Whether the fitted panel or the candidate in `list` is unknown. A later panel must not stand in for it.
pub fn has_unknown_pair(catalog: &Catalog, list: &str) -> bool {
    split_names(list)
        .take(2)
        .any(|name| catalog.find(name).is_err())
}

fn split_names(list: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c == ',' || c == ';' || c.is_whitespace();
    list.split(is_separator).filter(|name| !name.is_empty())
}
