//! The checklist's types, and the numbering of its notes.

use crate::caveats::{format_assumption, list_value_doubts};
use panelsheet_base::finding::Finding;
use panelsheet_spec::words::{amount, span};
use panelsheet_spec::{Limits, Panel, Source};
use serde::Serialize;
use ts_rs::TS;

/// What to measure on a new board, in order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Checklist {
    /// What can damage the panel. Read these first.
    pub dangers: Vec<String>,
    /// The errors and open questions of the chosen timing.
    pub findings: Vec<Finding>,
    pub groups: Vec<ChecklistGroup>,
    /// Assumptions and doubts.
    pub notes: Vec<String>,
    /// The checks that are left out, because the panel's file does not give their limits.
    pub unknown_values: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct ChecklistGroup {
    pub title: &'static str,
    pub items: Vec<ChecklistItem>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ChecklistItem {
    pub name: String,
    pub expected: String,
    /// The datasheet's section, such as "4.5".
    pub section: String,
    /// The entries of `notes` that apply, counted from 1.
    pub note_numbers: Vec<usize>,
}

pub struct Builder<'a> {
    pub panel: &'a Panel,
    pub checklist: Checklist,
    /// The items of the group that [`Self::end_group`] has not yet added.
    items: Vec<ChecklistItem>,
}

impl<'a> Builder<'a> {
    pub fn new(panel: &'a Panel, checklist: Checklist) -> Self {
        Self {
            panel,
            checklist,
            items: Vec::new(),
        }
    }

    pub fn add_item(&mut self, name: &str, expected: String, source: &Source) {
        self.items.push(ChecklistItem {
            name: name.to_owned(),
            expected,
            section: source.section.clone(),
            note_numbers: Vec::new(),
        });
        self.cite_doubts(source);
    }

    /// Adds an item for `limits`, or lists `name` as unknown.
    pub fn add_limits(&mut self, name: &str, limits: &Limits, unit: &str) {
        if limits.is_known() {
            self.add_item(name, format_limits(limits, unit), &limits.source);
        } else {
            self.add_unknown(name);
        }
    }

    /// Appends the absolute maximum to the last item.
    pub fn add_absolute_maximum(&mut self, limits: &Limits, unit: &str) {
        let Some(item) = self.items.last_mut() else {
            return;
        };
        let maximum = limits
            .max
            .map_or("not known".into(), |max| amount(max, unit));
        item.expected += &format!("; absolute maximum {maximum}");
        if limits.max.is_some() && limits.source.section != item.section {
            item.expected += &format!(" (§{})", limits.source.section);
        }
        self.cite_doubts(&limits.source);
    }

    pub fn add_unknown(&mut self, name: &str) {
        self.checklist.unknown_values.push(name.to_owned());
    }

    /// Marks the last item, if the value of `key` is assumed.
    pub fn cite_assumption(&mut self, key: &str) {
        if let Some(reason) = self.panel.assumed.get(key) {
            self.cite_note(format_assumption(key, reason));
        }
    }

    fn cite_doubts(&mut self, source: &Source) {
        self.cite_assumption(&source.anchor);
        for doubt in list_value_doubts(self.panel, source) {
            self.cite_note(doubt);
        }
    }

    fn cite_note(&mut self, note: String) {
        let number = self.insert_note(note);
        let item = self.items.last_mut();
        if let Some(item) = item.filter(|item| !item.note_numbers.contains(&number)) {
            item.note_numbers.push(number);
        }
    }

    /// Returns the note's number. Equal notes share one.
    fn insert_note(&mut self, note: String) -> usize {
        let notes = &mut self.checklist.notes;
        let index = notes.iter().position(|other| *other == note);
        1 + index.unwrap_or_else(|| {
            notes.push(note);
            notes.len() - 1
        })
    }

    /// A group with no items is omitted.
    pub fn end_group(&mut self, title: &'static str) {
        let items = std::mem::take(&mut self.items);
        if !items.is_empty() {
            self.checklist.groups.push(ChecklistGroup { title, items });
        }
    }

    /// Appends the assumptions that no item cites, such as that of a pinout.
    pub fn finish(mut self) -> Checklist {
        let panel = self.panel;
        for (key, reason) in &panel.assumed {
            self.insert_note(format_assumption(key, reason));
        }
        if panel.preliminary {
            self.insert_note("The datasheet is preliminary, so its values may change.".into());
        }
        self.checklist
    }
}

/// `4.5 to 5.5 V, typically 5 V`
pub fn format_limits(limits: &Limits, unit: &str) -> String {
    match limits.typ.filter(|_| limits.has_limit()) {
        Some(typical) => format!(
            "{}, typically {}",
            span(limits, unit),
            amount(typical, unit)
        ),
        None => span(limits, unit),
    }
}
