//! The strict reader of panel files. The format is described in `docs/panels.md` and `docs/datasheets.md`.
//!
//! A file is parsed (`file`), merged with its family's and assembled into sections (`sheet`).
//! Its plain values become further rows (`plain`). The typed values are then read from the rows
//! by key (`typed`). Last, `rules` looks for contradictions, and a doubt must acknowledge each
//! one (`doubts`). Each stage records its faults and continues (`faults`).

mod assumed;
mod cell;
mod colours;
mod counting;
mod document;
mod doubts;
mod entries;
mod entry;
mod facts;
mod faults;
mod file;
mod keys;
mod linked_files;
mod pages;
mod plain;
mod revisions;
mod rules;
pub mod shape;
mod sheet;
mod syntax;
mod table;
mod typed;

pub use crate::FileError as Error;
pub use rules::rule_names;

use crate::{Catalog, FileErrors, Panel};
use faults::Faults;
use file::{File, Files, family_file_name};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Loads one panel file. `file_name` only names the file in errors, and may be empty.
/// `families` holds the text of each family file, by the family's name.
pub fn text(
    file_name: &str,
    source: &str,
    families: &BTreeMap<String, String>,
) -> Result<Panel, FileErrors> {
    let faults = Rc::new(Faults::default());
    let panel = read(file_name, source, families, &faults);
    panel.filter(|_| faults.is_empty()).ok_or_else(|| {
        faults.take_sorted(file_name, |error| {
            let mut families = families.iter();
            let family = families.find(|(name, _)| family_file_name(name) == error.file);
            error.located_in(family.map_or(source, |(_, text)| text))
        })
    })
}

/// Loads the panel files of one folder, given as text by file name. Each is named after its model.
pub fn catalog(
    files: &BTreeMap<String, String>,
    families: &BTreeMap<String, String>,
) -> Result<Catalog, FileErrors> {
    let mut catalog = Catalog::default();
    for (name, source) in files {
        let panel = text(name, source, families)?;
        let fail = |problem| Err(Error::new(name, "model", problem).located_in(source).into());
        let base_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        if base_name.rsplit_once('.').map(|(stem, _)| stem) != Some(&panel.model) {
            return fail(format!("the file must be named {}.toml", panel.model));
        }
        if let Ok(other) = catalog.find(&panel.model) {
            return fail(format!("another file already describes {}", other.model));
        }
        catalog.insert(panel);
    }
    Ok(catalog)
}

/// `None` means that a fault is recorded. A panel is valid only if none is.
fn read(
    name: &str,
    source: &str,
    families: &BTreeMap<String, String>,
    faults: &Rc<Faults>,
) -> Option<Panel> {
    let files = Files::read(File::parse(name, source, faults)?, families)?;
    let (mut sections, mut entries) = sheet::assemble(&files)?;
    plain::add(&files, &mut sections, &mut entries);
    let values = typed::resolve(&files, &mut entries);
    let violations = rules::check(&values, &entries);
    let implausible_values = doubts::attach(&files, &entries, violations, &mut sections);
    let assumed = assumed::attach(&files, &entries, &mut sections);
    let pages = pages::resolve_pages(&files.own, &entries);
    let mut panel = Panel {
        first_issued: revisions::find_first_issue_date(&sections),
        implausible_values,
        assumed,
        pages,
        ..values.into_panel(&files)?
    };
    if let Some(label) = &mut panel.label {
        label.misprinted_model_code = typed::misprinted_model_code(&sections);
    }
    panel.sections = sections;
    Some(panel)
}
