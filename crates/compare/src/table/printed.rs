//! Entries taken from a sheet's rows, with their printed precision.

use super::ComparedValue;
use panelsheet_base::number::show;
use panelsheet_spec::tables;
use panelsheet_spec::units::standardize_unit;
use panelsheet_spec::{Cell, Column, Doubt, Panel, Role, Row};

const PREFIXES: [(&str, f64); 6] = [
    ("", 1.0),
    ("M", 1e6),
    ("k", 1e3),
    ("m", 1e-3),
    ("µ", 1e-6),
    ("n", 1e-9),
];

fn find<'a>(panel: &'a Panel, id: &str) -> Option<(&'a [Column], &'a Row)> {
    panel.sections.iter().flat_map(tables).find_map(|table| {
        let row = table.rows.iter().find(|row| row.id == id)?;
        Some((&table.columns[..], row))
    })
}

pub fn has_row(panel: &Panel, id: &str) -> bool {
    find(panel, id).is_some()
}

pub fn doubts(panel: &Panel, id: &str) -> Vec<Doubt> {
    find(panel, id)
        .map(|(_, row)| row.doubts.clone())
        .unwrap_or_default()
}

/// The row with this key in `unit`, and a remark that names its own unit if it does not convert.
pub fn entry(panel: &Panel, key: &str, unit: &str) -> (Option<ComparedValue>, Option<String>) {
    let Some((columns, row)) = find(panel, key) else {
        return (None, None);
    };
    let cell = |roles: &[Role]| {
        let found = columns
            .iter()
            .zip(&row.cells)
            .find(|(column, _)| roles.contains(&column.role));
        found.map_or(Cell::Absent, |(_, cell)| cell.clone())
    };
    // Limits in words, such as "Typ + 0.03", only repeat the typical value.
    let limit = |role| match cell(&[role]) {
        Cell::Text(_) => Cell::Absent,
        other => other,
    };
    let mut entry = ComparedValue {
        cells: [
            limit(Role::Min),
            cell(&[Role::Typ, Role::Value]),
            limit(Role::Max),
        ],
        remarks: Vec::new(),
        anchor: row.id.clone(),
        doubts: row.doubts.clone(),
    };
    let own = match cell(&[Role::Unit]) {
        Cell::Text(own) if standardize_unit(&own) != unit && !unit.is_empty() => own,
        _ => return (Some(entry), None),
    };
    let Some(factor) =
        factor(standardize_unit(&own), unit).filter(|_| !matches!(entry.cells[1], Cell::Text(_)))
    else {
        return (Some(entry), Some(format!("in {own}")));
    };
    for cell in &mut entry.cells {
        if let Cell::Number { printed, value, .. } = cell {
            *value = (*value * factor * 1e9).round() / 1e9;
            *printed = show(*value, 9);
        }
    }
    entry.remarks.push(format!("converted from {own}"));
    (Some(entry), None)
}

fn factor(from: &str, to: &str) -> Option<f64> {
    PREFIXES.iter().find_map(|(prefix, scale)| {
        let base = from.strip_prefix(prefix)?;
        let (_, wanted) = PREFIXES
            .iter()
            .find(|(prefix, _)| to.strip_prefix(prefix) == Some(base))?;
        Some(scale / wanted)
    })
}
