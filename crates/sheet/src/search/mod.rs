//! Finding rows by name, symbol, pin, part number or everyday word.

mod entry;
mod quantity;
mod query;

pub use entry::SearchEntry;
pub use query::Query;

use panelsheet_spec::{Catalog, Panel};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub model: String,
    pub entry: SearchEntry,
}

/// The rows and sections of many panels.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchIndex {
    entries: Vec<SearchEntry>,
    /// Each model, with the positions of its entries in printed order.
    panels: Vec<(String, Vec<usize>)>,
}

impl SearchIndex {
    /// Panels of one family have many equal rows. Each such row is stored and scored once.
    pub fn new(catalog: &Catalog) -> Self {
        let mut index = Self::default();
        let mut stored = BTreeMap::new();
        for panel in catalog.panels() {
            let position = |entry| {
                *stored
                    .entry(entry)
                    .or_insert_with_key(|entry: &SearchEntry| {
                        index.entries.push(entry.clone());
                        index.entries.len() - 1
                    })
            };
            let positions = entries_of(panel).map(position).collect();
            index.panels.push((panel.model.clone(), positions));
        }
        index
    }

    pub fn add(&mut self, panel: &Panel) {
        let first = self.entries.len();
        self.entries.extend(entries_of(panel));
        let positions = (first..self.entries.len()).collect();
        self.panels.push((panel.model.clone(), positions));
    }

    /// The best hits come first. Among equal hits, those of the model being read come first.
    pub fn find(&self, query: &Query, reading: Option<&str>, limit: usize) -> Vec<Hit> {
        if query.is_empty() {
            return Vec::new();
        }
        let scores = self.entries.iter();
        let scores: Vec<_> = scores.map(|entry| query.scores(&entry.texts())).collect();
        let mut ranked = BinaryHeap::new();
        for (panel, (model, positions)) in self.panels.iter().enumerate() {
            let in_model = query.scores(&[(&query::fold(model), 1)]);
            let is_read = reading == Some(model);
            for (order, &position) in positions.iter().enumerate() {
                let words = scores[position].iter().zip(&in_model);
                let words = words.map(|(a, b)| Some(*a.max(b)).filter(|score| *score > 0));
                let Some(score) = words.sum::<Option<usize>>() else {
                    continue;
                };
                // The revision history has no number. It quotes values that no longer hold.
                let is_history = self.entries[position].section.is_empty();
                let score = if is_history { 1 } else { score };
                let rank = if is_history {
                    0
                } else {
                    query.rank_by_quantity(&self.entries[position])
                };
                ranked.push((rank, score, is_read, Reverse((panel, order, position))));
            }
        }
        std::iter::from_fn(|| ranked.pop())
            .take(limit)
            .map(|(_, _, _, Reverse((panel, _, position)))| Hit {
                model: self.panels[panel].0.clone(),
                entry: self.entries[position].clone(),
            })
            .collect()
    }
}

fn entries_of(panel: &Panel) -> impl Iterator<Item = SearchEntry> {
    panel.sections.iter().flat_map(SearchEntry::all_of)
}
