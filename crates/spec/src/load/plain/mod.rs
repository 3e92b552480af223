//! Plain values, such as `clock-mhz = 71.1` under `[timing]`.
//!
//! Each becomes a row of the sheet, so the rest of the reader treats it as any other row.

mod cells;
pub mod fields;

use super::entries::Entries;
use super::entry::Entry;
use super::file::Files;
use crate::{Block, Column, Role, Row, Section, Source, Table};
use fields::{GROUPS, Group, Kind};

/// Adds each group's rows to the section of its topic, or to a new section at the end.
pub fn add(files: &Files, sections: &mut Vec<Section>, entries: &mut Entries) {
    for group in &GROUPS {
        let existing = sections.iter().position(|s| s.topic == group.topic);
        let number =
            existing.map_or_else(|| next_number(sections), |at| sections[at].number.clone());
        let rows = rows(files, group, &number, entries);
        for twice in rows.iter().filter(|row| entries.find(&row.key).is_some()) {
            let problem = format!(
                "is given twice: a row or a fact has the key `{}`",
                twice.key
            );
            entries.accept::<()>(Err(twice.error(problem)));
        }
        if rows.is_empty() {
            continue;
        }
        let tables = tables(group, &rows);
        match existing {
            Some(at) => sections[at].blocks.extend(tables),
            None => sections.push(section(group, number, tables, &rows)),
        }
        entries.all.extend(rows);
    }
}

fn next_number(sections: &[Section]) -> String {
    let chapter = |section: &Section| section.number.split('.').next()?.parse::<u32>().ok();
    let last = sections.iter().filter_map(chapter).max().unwrap_or(0);
    (u64::from(last) + 1).to_string()
}

fn rows(files: &Files, group: &Group, section: &str, entries: &Entries) -> Vec<Entry> {
    let mut rows = Vec::new();
    for field in group.fields {
        let Some((value, file)) = files.pick(|file| file.group(group.name)?.get(field.name)) else {
            continue;
        };
        let path = group.path(field);
        let report = |problem: String| {
            file.report(&path, problem);
            entries.mark_faulty(field.key);
            entries.mark_faulty(&path);
        };
        let entry = |key: String, table: String, cells, function| Entry {
            source: Source {
                section: section.into(),
                anchor: key.clone(),
                preliminary: false,
            },
            key,
            plain_key: Some(path.clone()),
            is_scalar: !value.is_table(),
            file: file.name.clone(),
            line: file.lines.get_line(&path),
            scale: 1.0,
            table: Some(table),
            cells,
            assumed_unit: None,
            function,
        };
        if field.kind == Kind::Pins {
            let pins = cells::of_pins(value)
                .map_err(report)
                .into_iter()
                .flatten()
                .zip(1..);
            rows.extend(pins.map(|((cells, function), number)| {
                let key = format!("{}-{number}", field.key);
                Entry {
                    line: file.lines.get_line(&format!("{path}[{number}]")),
                    ..entry(key, group.topic.into(), cells, Some(function))
                }
            }));
        } else {
            let holds = if field.kind == Kind::Limits {
                "limits"
            } else {
                "values"
            };
            let cells = cells::of_value(field, value)
                .map_err(report)
                .unwrap_or_default();
            rows.push(entry(
                field.key.into(),
                format!("{}-{holds}", group.name),
                cells,
                None,
            ));
        }
    }
    rows
}

/// One table for each run of rows that have the same columns.
fn tables(group: &Group, rows: &[Entry]) -> Vec<Block> {
    let row = |entry: &Entry| Row {
        id: entry.key.clone(),
        key: Some(entry.key.clone()),
        cells: entry.cells.iter().map(|(_, cell)| cell.clone()).collect(),
        notes: Vec::new(),
        doubts: Vec::new(),
    };
    let table = |(index, run): (usize, &[Entry])| {
        let is_pins = run[0].function.is_some();
        let columns = run[0].cells.iter().map(|(role, _)| column(*role, is_pins));
        Block::Table(Table {
            id: format!("values-{}-{}", group.name, index + 1),
            caption: None,
            columns: columns.collect(),
            rows: run.iter().map(row).collect(),
        })
    };
    let runs = rows.chunk_by(|a, b| a.table == b.table);
    runs.enumerate().map(table).collect()
}

fn column(role: Role, is_pins: bool) -> Column {
    let title = match role {
        Role::Name if is_pins => "Pin".into(),
        Role::Name => "Item".into(),
        Role::Symbol => "Name".into(),
        Role::Text => "Function".into(),
        _ => format!("{role:?}"),
    };
    Column { title, role }
}

fn section(group: &Group, number: String, mut blocks: Vec<Block>, rows: &[Entry]) -> Section {
    let has_data = |(_, start): &(_, &str)| rows.iter().any(|row| row.key.starts_with(start));
    blocks.extend(
        group
            .figure
            .filter(has_data)
            .map(|(figure, _)| Block::Figure(figure)),
    );
    Section {
        id: number.clone(),
        number,
        topic: group.topic.into(),
        title: group.title.into(),
        blocks,
        pictures: Vec::new(),
        notes: Vec::new(),
        doubts: Vec::new(),
    }
}
