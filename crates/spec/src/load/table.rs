//! Tables written as lines of `key | cell | cell`.

use super::faults::format_suggestion;
use super::file::{File, Files, lines};
use super::{Error, cell};
use crate::similar::find_nearest_name;
use crate::{Cell, Column, Role};
use panelsheet_base::text::excerpt;

const ROLES: [(&str, Role); 11] = [
    ("group", Role::Group),
    ("name", Role::Name),
    ("symbol", Role::Symbol),
    ("condition", Role::Condition),
    ("min", Role::Min),
    ("typ", Role::Typ),
    ("max", Role::Max),
    ("value", Role::Value),
    ("unit", Role::Unit),
    ("note", Role::Note),
    ("text", Role::Text),
];

/// Further titles that are a role by themselves, with or without a full stop.
#[rustfmt::skip]
const TITLES: [(&str, Role); 7] = [
    ("min", Role::Min), ("minimum", Role::Min), ("typ", Role::Typ), ("typical", Role::Typ),
    ("max", Role::Max), ("maximum", Role::Max), ("units", Role::Unit),
];

/// The column that says what a pin does. It is never shown.
const FUNCTION: &str = "(function)";

fn find_role(roles: &[(&str, Role)], name: &str) -> Option<Role> {
    let found = roles.iter().find(|role| role.0.eq_ignore_ascii_case(name));
    found.map(|role| role.1)
}

/// A table's columns; `None` is the hidden function column. A misspelt role is reported, and read as the nearest one.
pub fn columns(text: &str, mut report: impl FnMut(String)) -> Vec<Option<Column>> {
    let read_column = |text: &str| {
        let (title, role) = match text.rsplit_once(':') {
            _ if text == FUNCTION => return None,
            Some((title, name)) => (
                title,
                find_role(&ROLES, name).or_else(|| {
                    let names = ROLES.map(|role| role.0);
                    let nearest = find_nearest_name(name, names);
                    let (name, names) = (excerpt(name), names.join(", "));
                    report(format!(
                        "{name:?} is not a role; expected one of {names}{}",
                        format_suggestion(nearest)
                    ));
                    find_role(&ROLES, nearest?)
                }),
            ),
            None => (
                text,
                find_role(&ROLES, text).or(find_role(&TITLES, text.trim_end_matches('.'))),
            ),
        };
        Some(Column {
            title: title.into(),
            role: role.unwrap_or(Role::Text),
        })
    };
    text.split('|').map(str::trim).map(read_column).collect()
}

pub struct Line<'a> {
    pub key: &'a str,
    pub cells: Vec<&'a str>,
    pub file: &'a File,
    pub number: Option<u32>,
}

impl Line<'_> {
    pub fn report(&self, key: &str, problem: impl Into<String>) {
        let error = Error::new(&self.file.name, &excerpt(key), problem);
        self.file.faults.add(error.with_line(self.number));
    }

    /// Returns the index of the family's row that has this line's key.
    fn find_inherited_row(&self, rows: &[Line], table: &str) -> Option<usize> {
        let index = rows.iter().position(|row| row.key == self.key);
        if index.is_none() {
            let nearest = self
                .file
                .faults
                .suggest_name(self.key, rows.iter().map(|row| row.key));
            self.report(
                self.key,
                format!(
                    "is not a row of the family's `{table}`{}",
                    format_suggestion(nearest)
                ),
            );
        }
        index
    }
}

/// `path` is the TOML path of `text`.
fn split<'a>(
    text: Option<&'a String>,
    file: &'a File,
    path: String,
) -> impl Iterator<Item = Line<'a>> {
    lines(text.map_or("", String::as_str)).map(move |(index, line)| {
        let mut cells = line.split('|').map(str::trim);
        Line {
            key: cells.next().unwrap_or_default(),
            cells: cells.collect(),
            file,
            number: file.lines.get_content_line(&path, index),
        }
    })
}

/// The lines of a table. The panel's file may replace, change or add to the family's lines.
pub fn merged_lines<'a>(files: &'a Files, name: &str) -> Vec<Line<'a>> {
    let mut rows: Vec<Line> = Vec::new();
    for file in files.layers() {
        let Some(table) = file.table.get(name) else {
            continue;
        };
        let split_part = |text: &'a Option<String>, part: &str| {
            let lines = split(text.as_ref(), file, format!("table.{name}.{part}"));
            lines.take_while(|_| !file.faults.is_full())
        };
        if table.rows.is_some() {
            let mut inherited = std::mem::take(&mut rows);
            for line in split_part(&table.rows, "rows") {
                if !line.cells.is_empty() {
                    rows.push(line);
                } else if let Some(index) = line.find_inherited_row(&inherited, name) {
                    rows.push(inherited.remove(index));
                }
            }
        }
        for line in split_part(&table.changes, "changes") {
            if let Some(index) = line.find_inherited_row(&rows, name) {
                rows[index] = line;
            }
        }
        rows.extend(split_part(&table.more, "more"));
    }
    rows
}

#[derive(Default)]
pub struct Cells {
    pub shown: Vec<(Role, Cell)>,
    pub notes: Vec<String>,
    pub assumed_unit: Option<String>,
    pub function: Option<String>,
}

/// `labels` are those of the section's notes.
pub fn cells(
    columns: &[Option<Column>],
    texts: &[String],
    labels: &[&String],
    is_tool_row: bool,
) -> Result<Cells, String> {
    if texts.len() != columns.len() {
        let (cell_count, column_count) = (texts.len(), columns.len());
        return Err(format!(
            "has {cell_count} cells after its key; the table has {column_count} columns. A row starts with its key, or with `-`"
        ));
    }
    let mut row = Cells::default();
    for (column, text) in columns.iter().zip(texts) {
        let Some(Column { role, .. }) = column else {
            row.function = Some(text.clone());
            continue;
        };
        let cell = match role {
            Role::Min | Role::Typ | Role::Max | Role::Value => {
                cell::parse_number(text, is_tool_row)
            }
            Role::Note => cell::parse_text(take_citations(text, labels, &mut row.notes)),
            Role::Unit => cell::parse_text(take_unit(text, &mut row.assumed_unit)),
            _ => cell::parse_text(text),
        };
        row.shown.push((*role, cell));
    }
    Ok(row)
}

/// Takes `(1) (2)` from the start of a note cell. A remark in parentheses, such as `(Ta = 25 °C)`, stays.
fn take_citations<'a>(mut text: &'a str, labels: &[&String], notes: &mut Vec<String>) -> &'a str {
    let is_label = |label: &str| label.len() <= 2 || labels.iter().any(|known| *known == label);
    while let Some((label, rest)) = text.strip_prefix('(').and_then(|t| t.split_once(')'))
        && is_label(label)
    {
        notes.push(label.into());
        text = rest.trim_start();
    }
    text
}

/// `- (mm)` shows as absent and is read as millimetres.
fn take_unit<'a>(text: &'a str, assumed: &mut Option<String>) -> &'a str {
    match text.strip_suffix(')').and_then(|t| t.split_once(" (")) {
        Some((mark @ ("-" | "?"), unit)) => {
            *assumed = Some(unit.into());
            mark
        }
        _ if cell::is_dash(text) => "-",
        _ => text,
    }
}

/// Each min column starts a new run, as in a table of standard and fast mode.
pub fn check_order(cells: &[(Role, Cell)]) -> Result<(), String> {
    let mut lower: Option<(Role, f64)> = None;
    for (role, cell) in cells {
        if *role == Role::Min {
            lower = None;
        }
        if let (Role::Min | Role::Typ | Role::Max, Cell::Number { value, .. }) = (role, cell) {
            if let Some((before, bound)) = lower.filter(|(_, bound)| bound > value) {
                return Err(format!("{before:?} {bound} is above {role:?} {value}"));
            }
            lower = Some((*role, *value));
        }
    }
    Ok(())
}
