//! Assembles one table, and indexes its rows.

use super::{MAX_ROWS, Origin, Sheet};
use crate::load::entry::Entry;
use crate::load::faults::format_suggestion;
use crate::load::table::{self, Line};
use crate::load::{keys, revisions};
use crate::name::check_name;
use crate::{Column, Row, Source, Table, is_preliminary};

impl Sheet<'_> {
    pub(super) fn check_table_exists(&mut self, name: &str, origin: &Origin) -> bool {
        let files = self.files;
        let exists = files.pick(|file| file.table.get(name)).is_some();
        let mut meant = Some(name);
        if !exists {
            let names = files.layers().rev().flat_map(|file| file.table.keys());
            meant = files
                .own
                .faults
                .suggest_name(name, names.map(String::as_str));
            origin.report(format!(
                "shows the table {name:?}, but there is no [table.{name}]{}",
                format_suggestion(meant)
            ));
        }
        self.referenced
            .extend(meant.map(|name| format!("table.{name}")));
        exists
    }

    /// `labels` are those of the section's notes, or `None` for a table that no section shows.
    pub(super) fn table(
        &mut self,
        name: &str,
        section: &str,
        labels: Option<&[&String]>,
    ) -> Option<Table> {
        let files = self.files;
        let key = format!("table.{name}");
        let holder = files
            .pick(|file| file.table.get(name))
            .map_or(&files.own, |(_, file)| file);
        if holder.faults.is_full() {
            return None;
        }
        holder.faults.accept(holder.check_name(&key, name));
        let columns = match files.pick(|file| file.table.get(name)?.columns.as_ref()) {
            Some((text, file)) => table::columns(text, |problem| {
                file.report_at(&format!("{key}.columns"), &key, problem)
            }),
            None => {
                holder.report(&key, "needs `columns`");
                Vec::new()
            }
        };
        let mut lines = table::merged_lines(files, name);
        if lines.is_empty() {
            holder.report(&key, "needs `rows`");
        }
        // A revision table may be typed without the key column.
        if name == revisions::TABLE_NAME
            && lines
                .iter()
                .all(|line| line.cells.len() + 1 == columns.len())
        {
            for line in &mut lines {
                line.cells.insert(0, std::mem::replace(&mut line.key, "-"));
            }
        }
        let mut context = TableContext {
            name,
            section,
            columns: &columns,
            labels,
            above: Vec::new(),
        };
        let rows = lines
            .iter()
            .enumerate()
            .map(|(index, line)| self.read_row(line, index, &mut context));
        let rows = rows.collect::<Option<_>>()?;
        let caption = files.pick(|file| file.table.get(name)?.caption.clone());
        Some(Table {
            id: format!("table-{name}"),
            caption: caption.map(|(caption, _)| caption),
            columns: columns.into_iter().flatten().collect(),
            rows,
        })
    }

    /// Fills the placeholders and ditto marks of a row. `above` holds the texts of the row above.
    fn fill_cells(
        &mut self,
        line: &Line,
        origin: &Origin,
        above: &[String],
        source: &Source,
    ) -> Option<Vec<String>> {
        let texts =
            line.cells
                .iter()
                .enumerate()
                .map(|(column, text)| match (*text, above.get(column)) {
                    ("\"", Some(same)) => {
                        self.count_bytes(same.len(), origin).map(|()| same.clone())
                    }
                    ("\"", None) => {
                        origin
                            .report("has a ditto mark (\"), but there is no cell above it".into());
                        self.entries.mark_faulty(origin.key);
                        Some(String::new())
                    }
                    _ => self.fill(text, origin, source),
                });
        texts.collect()
    }

    fn read_row(&mut self, line: &Line, index: usize, table: &mut TableContext) -> Option<Row> {
        let row_key = (line.key != "-").then(|| line.key.to_owned());
        let id = row_key
            .clone()
            .unwrap_or(format!("{}-{}", table.name, index + 1));
        if self.entries.all.len() >= MAX_ROWS {
            line.report(&id, format!("is one row too many: the limit is {MAX_ROWS}"));
            return None;
        }
        if let Err(problem) = check_name(&id) {
            line.report(&format!("table.{}", table.name), problem);
        }
        let origin = Origin {
            file: line.file,
            key: &id,
            line: line.number,
        };
        let mut source = Source {
            section: table.section.into(),
            anchor: id.clone(),
            preliminary: false,
        };
        let texts = self.fill_cells(line, &origin, &table.above, &source)?;
        let cells = table.parse_cells(&texts, &origin).unwrap_or_else(|| {
            self.entries.mark_faulty(&id);
            table::Cells::default()
        });
        if texts.len() == table.columns.len() || table.above.is_empty() {
            table.above = texts;
        }
        if self.entries.find(&id).is_some() {
            line.report(&id, "is used twice");
        }
        let shown: Vec<_> = cells.shown.iter().map(|(_, cell)| cell.clone()).collect();
        source.preliminary = shown.iter().any(is_preliminary);
        self.entries.all.push(Entry {
            key: id.clone(),
            plain_key: None,
            is_scalar: false,
            file: line.file.name.clone(),
            line: line.number,
            scale: 1.0,
            source,
            table: Some(table.name.into()),
            cells: cells.shown,
            assumed_unit: cells.assumed_unit,
            function: cells.function,
        });
        Some(Row {
            id,
            key: row_key,
            cells: shown,
            notes: cells.notes,
            doubts: Vec::new(),
        })
    }
}

struct TableContext<'a> {
    name: &'a str,
    section: &'a str,
    columns: &'a [Option<Column>],
    labels: Option<&'a [&'a String]>,
    /// The texts of the row above, for ditto marks.
    above: Vec<String>,
}

impl TableContext<'_> {
    /// `None` means that a fault is recorded, and that the row's values cannot be used.
    fn parse_cells(&self, texts: &[String], origin: &Origin) -> Option<table::Cells> {
        if self.columns.is_empty() {
            return None;
        }
        let is_tool_row = keys::has_tool_prefix(origin.key);
        let cells = table::cells(
            self.columns,
            texts,
            self.labels.unwrap_or_default(),
            is_tool_row,
        );
        let cells = cells.map_err(|problem| origin.report(problem)).ok()?;
        let is_missing =
            |label: &&String| self.labels.is_some_and(|labels| !labels.contains(label));
        for label in cells.notes.iter().filter(is_missing) {
            origin.report(format!(
                "cites note ({label}), but its section has no such note"
            ));
        }
        if is_tool_row {
            table::check_order(&cells.shown)
                .map_err(|problem| origin.report(problem))
                .ok()?;
        }
        Some(cells)
    }
}
