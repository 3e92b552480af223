//! Rules of the page where users add a panel of their own.

mod form;
pub mod link;

pub use form::{Field, Form, FormError};

/// What a pasted or dropped text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    PanelFile,
    /// Holds what several panel files share, and names no model.
    FamilyFile,
    /// Anything else, from which a panel file may be drafted.
    Other,
}

/// A faulty panel file still counts as one, so that its faults are shown at their lines.
pub fn kind_of(text: &str) -> SourceKind {
    let lines = || text.lines().map(str::trim);
    let top = || lines().take_while(|line| !line.starts_with('['));
    let top_keys = || top().filter_map(|line| line.split_once('='));
    let has_key = |key: &str| top_keys().any(|(name, _)| name.trim() == key);
    let has_table = |heading: &str| lines().any(|line| line.starts_with(heading));
    let has_values = has_table("[lvds]") || has_table("[timing]");
    let has_sections = has_table("[[section") || has_table("[section");
    let has_version = top_keys().any(|(name, value)| {
        name.trim() == "format"
            && value.trim().starts_with(|c: char| c.is_ascii_digit())
            && !value.contains(';')
    });
    match (has_key("model"), has_version) {
        (true, true) => SourceKind::PanelFile,
        (true, false) if has_values || has_sections => SourceKind::PanelFile,
        (false, true) if has_sections && !has_key("family") => SourceKind::FamilyFile,
        (false, true) if has_values || has_sections => SourceKind::PanelFile,
        _ => SourceKind::Other,
    }
}
