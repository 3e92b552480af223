pub use crate::panels::in_project as path;
pub use panelsheet_spec::tables;
use panelsheet_spec::{Cell, FileErrors, Panel, Row, load};

pub const DEMO: &str = "tests/fixtures/panels/DEMO070-S6.toml";
pub const M215: &str = "panels/M215HGE-L31.toml";
pub const M236: &str = "panels/M236HJK-L5B.toml";
pub const PRINTED: &str = "tests/fixtures/printed-panel.toml";

/// Asserts that one mistake causes no second fault.
#[track_caller]
pub fn expect_single_error(mut errors: FileErrors) -> load::Error {
    assert_eq!(errors.0.len(), 1, "{errors}");
    errors.0.remove(0)
}

/// Loads text as if it were the content of this file. The text may have at most one fault.
pub fn read(file: &str, text: &str) -> Result<Panel, load::Error> {
    load::text(file, text, crate::panels::families()).map_err(expect_single_error)
}

/// A panel file with one space wherever it has several, so that edits need not match its padding.
pub fn source(file: &str) -> String {
    let text = std::fs::read_to_string(path(file)).unwrap();
    let words = text.split(' ').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

pub fn edited(file: &str, from: &str, to: &str) -> Result<Panel, load::Error> {
    let text = source(file);
    assert_eq!(text.matches(from).count(), 1, "{from:?} in {file}");
    read(file, &text.replace(from, to))
}

/// Asserts that the edit is refused by a message with the file, the key and the given words.
#[track_caller]
pub fn refused(file: &str, (from, to): (&str, &str), key: &str, words: &str) {
    let text = source(file);
    assert_eq!(text.matches(from).count(), 1, "{from:?} in {file}");
    let Err(errors) = load::text(file, &text.replace(from, to), crate::panels::families()) else {
        panic!("{to:?} was accepted");
    };
    let is_about_key =
        |error: &&load::Error| error.key.as_deref() == Some(key) && error.problem.contains(words);
    let message = errors
        .0
        .iter()
        .find(is_about_key)
        .map_or(errors.to_string(), ToString::to_string);
    for part in [file, &format!("`{key}`"), words] {
        assert!(message.contains(part), "no {part:?} in: {message}");
    }
}

pub fn rows(panel: &Panel) -> impl Iterator<Item = &Row> {
    let tables = panel.sections.iter().flat_map(tables);
    tables.flat_map(|table| &table.rows)
}

pub fn row<'a>(panel: &'a Panel, id: &str) -> &'a Row {
    let found = rows(panel).find(|row| row.id == id);
    found.unwrap_or_else(|| panic!("{} has no row {id}", panel.model))
}

/// A cell as the sheet prints it.
pub fn printed(cell: &Cell) -> String {
    match cell {
        Cell::Number {
            printed,
            preliminary: true,
            ..
        } => format!("({printed})"),
        Cell::Number { printed: text, .. } | Cell::Text(text) => text.clone(),
        Cell::Absent | Cell::Illegible => String::new(),
    }
}
