//! All panels as the rows of one table, for the home page.

use super::summary::{Headline, headlines};
use panelsheet_base::finding::Finding;
use panelsheet_compare::supply_hazards;
use panelsheet_spec::{Catalog, Panel};
use serde::{Deserialize, Serialize};
use std::collections::BinaryHeap;
use std::sync::Arc;

/// Each column's key in the `sort` setting, and the name of its headline.
pub const COLUMNS: [(&str, &str); 8] = [
    ("diagonal", "Diagonal"),
    ("resolution", "Resolution"),
    ("supply", "Supply"),
    ("lvds", "LVDS"),
    ("clock", "Clock per link"),
    ("luminance", "Luminance"),
    ("outline", "Outline"),
    ("touch", "Touch"),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub rows: Vec<PanelRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelRow {
    pub model: String,
    pub vendor: Option<String>,
    /// The user added this panel.
    pub own: bool,
    /// One cell for each of the [`COLUMNS`]. It is `None` where the panel's file gives no value.
    pub cells: Vec<Option<Headline>>,
    /// The anchor of the pins, if a board for another panel fits them and one of the two is destroyed.
    pub risky_pins: Option<String>,
    /// These explain the risk. They stand only beside the panels whose supply is the unusual one.
    pub hazards: Vec<Finding>,
}

impl Overview {
    pub fn new(catalog: &Catalog) -> Self {
        let rows = catalog.panels().iter().map(|panel| row(panel, false));
        let mut overview = Self {
            rows: rows.collect(),
        };
        overview.place_hazards(catalog);
        overview
    }

    /// Puts the user's own panels first. `catalog` holds them and the site's panels.
    pub fn add_own(&mut self, own: &[Arc<Panel>], catalog: &Catalog) {
        for (position, panel) in own.iter().enumerate() {
            self.rows.insert(position, row(panel, true));
        }
        self.place_hazards(catalog);
    }

    /// The positions of the rows, sorted by a column's key or by `model`. A leading `-` reverses
    /// the order. Unknown values always come last. Any other text leaves the rows as they are.
    pub fn order(&self, sort: &str) -> Vec<usize> {
        let key = sort.trim_start_matches('-');
        let column = COLUMNS.iter().position(|(own, _)| *own == key);
        let sign = if sort.starts_with('-') { -1 } else { 1 };
        let rank = |row: &PanelRow| match column {
            Some(column) => Some((row.cells[column].as_ref()?.value * 1000.0) as i64),
            None if key == "model" => Some(
                self.rows
                    .iter()
                    .filter(|other| other.model < row.model)
                    .count() as i64,
            ),
            None => None,
        };
        let ranked = self.rows.iter().enumerate();
        let ranked = ranked
            .map(|(position, row)| (rank(row).map_or(i64::MAX, |rank| sign * rank), position));
        // A heap sorts with far less code in wasm than `sort` does.
        let ranked = ranked.collect::<BinaryHeap<_>>().into_sorted_vec();
        ranked.into_iter().map(|(_, position)| position).collect()
    }

    fn place_hazards(&mut self, catalog: &Catalog) {
        let mut at_risk = Vec::new();
        for row in &mut self.rows {
            let Ok(panel) = catalog.find(&row.model) else {
                continue;
            };
            row.hazards = supply_hazards(panel, catalog);
            let pins = panel.connector.as_ref().filter(|_| !row.hazards.is_empty());
            row.risky_pins = pins.map(|pins| pins.source.anchor.clone());
            if row.risky_pins.is_some() {
                at_risk.push((row, panel.supply.voltage_v.as_ref().map(|volts| volts.typ)));
            }
        }
        // The usual supply is the one that most of these panels take, or the lower of two.
        let supplies: Vec<_> = at_risk.iter().filter_map(|(_, volts)| *volts).collect();
        let count = |volts: &f64| supplies.iter().filter(|other| *other == volts).count();
        let usual = supplies
            .iter()
            .max_by(|a, b| count(a).cmp(&count(b)).then(b.total_cmp(a)));
        // Panels of one logic supply can still differ in another rail. Then each row explains itself.
        if supplies.iter().any(|volts| Some(volts) != usual) {
            for (row, _) in at_risk
                .into_iter()
                .filter(|(_, volts)| volts.as_ref() == usual)
            {
                row.hazards.clear();
            }
        }
    }
}

impl PanelRow {
    /// Whether the row shows every word of `text`, in any letter case.
    pub fn holds(&self, text: &str) -> bool {
        let cells = self.cells.iter().flatten().map(|cell| cell.text.as_str());
        let shown: Vec<_> = cells
            .chain([self.model.as_str()])
            .chain(self.vendor.as_deref())
            .collect();
        let shown = shown.join("|").to_ascii_lowercase().replace(" × ", "x");
        let text = text.to_ascii_lowercase().replace('×', "x");
        text.split_whitespace()
            .all(|word| shown.contains(word) || shown.replace(' ', "").contains(word))
    }
}

fn row(panel: &Panel, own: bool) -> PanelRow {
    let lines = headlines(panel);
    let cell = |(_, name): &(&str, &str)| lines.iter().find(|line| line.name == *name).cloned();
    PanelRow {
        model: panel.model.clone(),
        vendor: panel.vendor.clone(),
        own,
        cells: COLUMNS.iter().map(cell).collect(),
        risky_pins: None,
        hazards: Vec::new(),
    }
}
