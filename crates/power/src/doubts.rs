//! The doubts that a panel's file attaches to a value.

use panelsheet_spec::tables;
use panelsheet_spec::{Doubt, Panel, Source};

/// The doubts of the row that `source` refers to. An assumed value has one too.
pub fn find_row_doubts<'a>(panel: &'a Panel, source: &Source) -> &'a [Doubt] {
    let tables = panel.sections.iter().flat_map(tables);
    let mut rows = tables.flat_map(|table| &table.rows);
    let row = rows.find(|row| row.id == source.anchor);
    row.map_or(&[], |row| &row.doubts)
}
