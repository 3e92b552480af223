//! A table as the reader sees it, and as it is copied.

use super::units::Units;
use panelsheet_base::spreadsheet::Writer;
use panelsheet_spec::markup::plain;
use panelsheet_spec::units::standardize_unit;
use panelsheet_spec::{Cell, Role, Row, Table, is_preliminary};

pub const ILLEGIBLE: &str = "not legible in our source";

pub fn holds_values(role: Role) -> bool {
    matches!(role, Role::Min | Role::Typ | Role::Max | Role::Value)
}

/// Each cell's text, with markup and without the parentheses of a preliminary value.
pub fn cells(table: &Table, row: &Row, units: Units) -> Vec<String> {
    let with_roles = || {
        table
            .columns
            .iter()
            .map(|column| column.role)
            .zip(&row.cells)
    };
    let unit = with_roles()
        .find(|(role, _)| *role == Role::Unit)
        .map(|(_, cell)| printed(cell));
    let unit = unit.filter(|unit| !unit.is_empty());
    // A row without a unit may have one in its name, as in "Pixel pitch (mm)".
    let name = with_roles()
        .find(|(role, _)| *role == Role::Name)
        .map(|(_, cell)| printed(cell));
    let named_unit = name
        .filter(|_| unit.is_none())
        .and_then(|name| name.strip_suffix(')')?.rsplit_once('('));
    // A row is converted whole or not at all, so that no number stands beside the wrong unit.
    let converted = unit
        .or(named_unit.map(|(_, unit)| unit))
        .and_then(|unit| units.conversion(standardize_unit(unit)))
        .and_then(|conversion| {
            let convert = |(role, cell): (Role, &Cell)| match role {
                Role::Name if named_unit.is_some() => {
                    named_unit.map(|(before, _)| format!("{before}({})", conversion.to))
                }
                Role::Unit if named_unit.is_some() => Some(String::new()),
                Role::Unit => Some(conversion.to.to_owned()),
                _ if holds_values(role) => conversion.cell(printed(cell)),
                _ => Some(units.annotate(printed(cell))),
            };
            with_roles().map(convert).collect()
        });
    converted.unwrap_or_else(|| {
        row.cells
            .iter()
            .map(|cell| units.annotate(printed(cell)))
            .collect()
    })
}

pub fn printed(cell: &Cell) -> &str {
    match cell {
        Cell::Absent => "",
        Cell::Illegible => ILLEGIBLE,
        Cell::Number { printed, .. } => printed,
        Cell::Text(text) => text,
    }
}

/// Excel reads `(0.83)` as −0.83, so preliminary values and doubts go in a last column, in words.
pub fn export(table: &Table, units: Units, mut writer: Writer) -> String {
    let remarks = |row: &Row| {
        let preliminary = row
            .cells
            .iter()
            .any(is_preliminary)
            .then(|| "Preliminary.".to_owned());
        preliminary
            .into_iter()
            .chain(row.doubts.iter().map(|doubt| plain(&doubt.text)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let has_remarks = table.rows.iter().any(|row| !remarks(row).is_empty());
    for title in table
        .columns
        .iter()
        .map(|column| column.title.as_str())
        .chain(has_remarks.then_some("Remarks"))
    {
        writer.text(&plain(title));
    }
    writer.end_row();
    for row in &table.rows {
        let texts = cells(table, row, units);
        for ((column, cell), text) in table.columns.iter().zip(&row.cells).zip(texts) {
            if column.role == Role::Note && !row.notes.is_empty() {
                writer.text(format!("Note {} {}", row.notes.join(", "), plain(&text)).trim_end());
            } else if matches!(cell, Cell::Number { .. }) {
                // Where the comma is decimal, `40,000` would be read as 40.
                writer.number(&text.replace(',', ""));
            } else {
                writer.number(&plain(&text));
            }
        }
        if has_remarks {
            writer.text(&remarks(row));
        }
        writer.end_row();
    }
    writer.finish()
}
