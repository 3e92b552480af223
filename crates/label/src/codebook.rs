//! The code tables of a catalogue's panels, and looking things up in them.

use super::clean::{plain, resembles};
use panelsheet_spec::{Catalog, Code, Label, Panel};
use std::collections::BTreeMap;

/// Make it once for a catalogue, and use it for every code.
#[derive(Clone)]
pub struct Codebook {
    catalog: Catalog,
    /// The tables of all the sheets together, for a code that names none of the panels.
    merged: Option<Label>,
    /// Each panel's model, under its plain spelling.
    pub(super) models: BTreeMap<String, String>,
}

impl Codebook {
    pub fn new(catalog: Catalog) -> Self {
        let panels = catalog.panels().iter();
        let mut labels = panels.filter_map(|panel| panel.label.as_ref());
        let merged = labels.next().cloned().map(|mut merged| {
            for label in labels {
                merge(&mut merged.ic_vendors, &label.ic_vendors);
                merge(&mut merged.cell_sites, &label.cell_sites);
                merge(&mut merged.module_sites, &label.module_sites);
                merge(&mut merged.ul_factories, &label.ul_factories);
            }
            merged.model_code = None;
            merged
        });
        let models = catalog
            .panels()
            .iter()
            .map(|panel| (plain(&panel.model), panel.model.clone()))
            .collect();
        Self {
            catalog,
            merged,
            models,
        }
    }

    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// The panels whose sheets describe their label.
    pub(super) fn labelled(&self) -> impl Iterator<Item = (&Panel, &Label)> {
        let panels = self.catalog.panels().iter();
        panels.filter_map(|panel| Some((&**panel, panel.label.as_ref()?)))
    }

    pub(super) fn merged(&self) -> Option<&Label> {
        self.merged.as_ref()
    }

    /// The panel with this model code, or else with one that looks like it.
    pub(super) fn panel_of(&self, typed: &[char]) -> Option<(&Panel, &Label)> {
        let find = |same: fn(&[char], &str) -> bool| {
            self.labelled().find(|(_, label)| {
                let code = label.model_code.as_ref();
                code.is_some_and(|code| same(typed, code))
            })
        };
        find(spells).or_else(|| find(resembles))
    }
}

/// Where sheets spell a name differently, each spelling is kept.
fn merge(merged: &mut Vec<Code>, table: &[Code]) {
    for entry in table {
        match merged.iter_mut().find(|known| known.code == entry.code) {
            None => merged.push(entry.clone()),
            Some(known) if known.meaning.split(" / ").any(|name| name == entry.meaning) => {}
            Some(known) => known.meaning = format!("{} / {}", known.meaning, entry.meaning),
        }
    }
}

#[inline]
pub(super) fn spells(typed: &[char], code: &str) -> bool {
    // Most entries of a table differ in their first character.
    let differs = matches!((typed, code.as_bytes()), ([first, ..], [byte @ ..=0x7f, ..]) if *first != char::from(*byte));
    !differs && typed.iter().copied().eq(code.chars())
}

pub(super) fn find<'a>(table: &'a [Code], typed: &[char]) -> Option<&'a Code> {
    table.iter().find(|entry| spells(typed, &entry.code))
}
