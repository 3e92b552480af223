//! What a search can find: one row or one section.

use super::quantity::list_quantities;
use super::query::fold;
use crate::units::Units;
use crate::{outline, shown};
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Block, DoubtKind, Role, Row, Section, Table};
use serde::{Deserialize, Serialize};

/// Each pair holds everyday words, and the start of the row keys or section topics that they find.
const EVERYDAY: &[(&str, &str)] = &[
    ("brightness nits candela", "optical.luminance"),
    ("vcc vdd input supply", "supply.voltage"),
    ("pixel clock dclk pclk dotclock dot", "timing.clock"),
    ("refresh rate fps", "timing.frame"),
    ("htotal", "timing.h-total"),
    ("vtotal", "timing.v-total"),
    ("resolution", "general.pixels"),
    ("dot", "general.pitch"),
    ("inrush", "supply.rush"),
    ("mass heavy", "mechanical.weight"),
    ("depth thick", "mechanical.thickness"),
    ("dimensions outline", "mechanical.outline"),
    ("backlight led", "backlight"),
    ("pinout connector", "pins"),
    ("barcode serial", "label"),
    ("vesa jeida", "lvds-mapping"),
    ("delay startup power-on power-up", "sequence"),
    ("i2c", "touch-address"),
];

/// A row, or a section with its running text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SearchEntry {
    pub anchor: String,
    /// The number of its section.
    pub section: String,
    pub title: String,
    pub detail: String,
    everyday: String,
    names: String,
    body: String,
    context: String,
    /// Each number of the row with its unit.
    pub(super) quantities: String,
    /// Orders the rows that state a queried quantity: pins, then ratings, then others. A doubted row has 0.
    pub(super) quantity_rank: u8,
}

impl SearchEntry {
    pub fn all_of(section: &Section) -> Vec<Self> {
        panelsheet_spec::tables(section)
            .flat_map(|table| (table.rows.iter()).map(move |row| Self::of_row(section, table, row)))
            .chain([Self::of_section(section)])
            .collect()
    }

    /// Like [`Self::all_of`], but a row also matches its values in `units`.
    pub fn list_in_units(section: &Section, units: Units) -> Vec<Self> {
        let mut entries = Self::all_of(section);
        let rows = panelsheet_spec::tables(section)
            .flat_map(|table| table.rows.iter().map(move |row| (table, row)));
        for (entry, (table, row)) in entries
            .iter_mut()
            .zip(rows)
            .filter(|_| units != Units::Printed)
        {
            entry.body +=
                &fold(&plain(&shown::cells(table, row, units).join(" ")).replace(['[', ']'], " "));
        }
        entries
    }

    /// The texts that a query searches, each with the weight of a match in it.
    pub(super) fn texts(&self) -> [(&str, usize); 4] {
        [
            (&self.everyday, 5),
            (&self.names, 4),
            (&self.body, 2),
            (&self.context, 1),
        ]
    }

    fn of_row(section: &Section, table: &Table, row: &Row) -> Self {
        let texts = |wanted: &dyn Fn(usize, Role) -> bool| {
            let cells = table.columns.iter().zip(&row.cells).enumerate();
            let cells = cells
                .filter(|(at, (column, _))| wanted(*at, column.role))
                .map(|(_, (_, cell))| cell);
            let text = |cell| match panelsheet_spec::is_preliminary(cell) {
                true => format!("({})", shown::printed(cell)),
                false => plain(shown::printed(cell)),
            };
            cells.map(text).collect::<Vec<_>>()
        };
        let is_pin = row.id.contains("pin-");
        let title = format!(
            "{}{}",
            if is_pin { "Pin " } else { "" },
            outline::row_name(table, row)
        );
        let mut limits = texts(&|_, role| matches!(role, Role::Min | Role::Typ | Role::Max));
        if limits.iter().all(String::is_empty) {
            limits.clear();
        }
        let limits: Vec<_> = limits
            .iter()
            .map(|text| if text.is_empty() { "–" } else { text })
            .collect();
        let rest =
            texts(&|at, role| at > 0 && matches!(role, Role::Value | Role::Text | Role::Unit));
        // The list of results does not show a row's erratum, so it must say that there is one.
        let doubted = row
            .doubts
            .iter()
            .any(|doubt| doubt.kind == DoubtKind::Erratum);
        let mark = if doubted { "(erratum)" } else { "" };
        let unit = texts(&|_, role| role == Role::Unit).join(" ");
        let values = texts(&|_, role| shown::holds_values(role) || role == Role::Text);
        let with_unit =
            |value: &String| list_quantities(&fold(&format!("{value} {unit}"))).concat();
        let is_rating = table.columns.iter().any(|column| column.role == Role::Max);
        Self {
            quantities: values.iter().map(with_unit).collect(),
            quantity_rank: match (doubted, is_pin, is_rating) {
                (true, ..) => 0,
                (_, true, _) => 3,
                (_, _, true) => 2,
                _ => 1,
            },
            anchor: row.id.clone(),
            section: section.number.clone(),
            detail: format!("{} {} {mark}", limits.join(" / "), rest.join(" "))
                .trim()
                .to_owned(),
            everyday: everyday(row.key.as_deref().unwrap_or_default()),
            names: fold(&format!(
                "{title} {}",
                texts(&|_, role| role == Role::Symbol).join(" ")
            )),
            body: fold(&texts(&|_, _| true).join(" ")),
            context: fold(&outline::heading(section)),
            title,
        }
    }

    fn of_section(section: &Section) -> Self {
        let passages = section.blocks.iter().flat_map(|block| match block {
            Block::Text(text) => std::slice::from_ref(text),
            Block::List(items) => items,
            _ => &[],
        });
        let passages: Vec<_> = passages
            .chain(section.pictures.iter().map(|picture| &picture.caption))
            .chain(section.notes.iter().map(|note| &note.text))
            .map(|text| plain(text))
            .collect();
        Self {
            anchor: section.id.clone(),
            section: section.number.clone(),
            title: section.title.clone(),
            detail: String::new(),
            everyday: everyday(&section.topic),
            names: fold(&outline::heading(section)),
            body: String::new(),
            quantities: String::new(),
            quantity_rank: 0,
            context: fold(&passages.join(" ")),
        }
    }
}

fn everyday(key: &str) -> String {
    let words = EVERYDAY
        .iter()
        .filter(|(_, start)| key.starts_with(start))
        .map(|(words, _)| *words);
    fold(&words.collect::<Vec<_>>().join(" "))
}
