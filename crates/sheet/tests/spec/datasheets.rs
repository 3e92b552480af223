//! The data against the vendor's texts, in the directory that `PANELSHEET_DATASHEETS` names.

use crate::panels::panel;
use crate::support::{printed, tables};
use panelsheet_spec::{Block, Cell, Column, Panel, Role, Row, Section, Table};
use std::io::Write;

const MODELS: [&str; 5] = [
    "M200FGE-L23",
    "M200HJJ-L20",
    "M215HGE-L31",
    "M236HJK-L5B",
    "M280HKJ-L30",
];

fn sheets() -> Option<Vec<(&'static Panel, String)>> {
    let directory = std::env::var("PANELSHEET_DATASHEETS").unwrap_or_default();
    if !std::path::Path::new(&directory).is_dir() {
        // Written past the test harness, which would hide it.
        let notice = b"SKIPPED: PANELSHEET_DATASHEETS names no directory\n";
        std::io::stderr().write_all(notice).unwrap();
        return None;
    }
    let read = |model| std::fs::read_to_string(format!("{directory}/{model}.txt")).unwrap();
    Some(MODELS.map(|model| (panel(model), read(model))).into())
}

/// The number of a heading such as `### 4.2. INTERFACE CONNECTIONS`.
fn heading(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(['#', '*', ' ']);
    let (number, title) = line.split_at(line.find(char::is_alphabetic)?);
    let is_number = number.contains('.') && number.chars().all(|c| "0123456789. ".contains(c));
    let is_title = !title.contains('\t') && title.len() > 3;
    (is_number && is_title).then(|| number.trim_end_matches(['.', ' ']))
}

/// Each line from §1 to the appendices, with the number of its section.
fn body(text: &str) -> Vec<(&str, &str)> {
    let start = text.rfind("1. GENERAL DESCRIPTION").unwrap();
    let lines = text[start..].lines();
    let mut section = "";
    let lines = lines
        .take_while(|line| !line.contains("Appendix"))
        .map(|line| {
            section = heading(line).unwrap_or(section);
            (section, line)
        });
    lines.collect()
}

/// A cell that is one number, and not the `(1)` that cites a note.
fn is_number(cell: &str) -> bool {
    let bare = cell.trim_matches(['(', ')']).replace(',', "");
    bare.parse::<f64>().is_ok() && !(cell.starts_with('(') && cell.len() == 3)
}

/// The unsigned numbers in a text, apart from citations of notes.
fn numbers(text: &str) -> Vec<String> {
    let text = (1..10).fold(text.to_owned(), |text, label| {
        text.replace(&format!("({label})"), " ")
    });
    let words = text.split(|c: char| !c.is_ascii_digit() && !".,".contains(c));
    let words = words.map(|word| word.trim_matches(['.', ',']));
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn in_order<T: PartialEq>(wanted: &[T], found: &[T]) -> bool {
    let mut found = found.iter();
    wanted.iter().all(|item| found.any(|other| other == item))
}

fn is_limit(column: &Column) -> bool {
    matches!(column.role, Role::Min | Role::Typ | Role::Max)
}

/// Min, typ and max stand side by side in the text just as in our row, blanks included.
fn columns_agree(cells: &[&str], table: &Table, row: &Row) -> bool {
    let ours = table.columns.iter().zip(&row.cells);
    let ours = ours.filter(|(column, _)| is_limit(column));
    let ours: Vec<_> = ours.map(|(_, cell)| cell).collect();
    let same = |(text, cell): (&&str, &&Cell)| match cell {
        Cell::Text(_) => true,
        Cell::Number { .. } => text.trim_end_matches('-') == printed(cell),
        Cell::Absent | Cell::Illegible => text.trim_matches('-').is_empty(),
    };
    let padded = [cells, &["", ""]].concat();
    ours.is_empty()
        || padded
            .windows(ours.len())
            .any(|run| run.iter().zip(&ours).all(same))
}

fn matches(line: &str, table: &Table, row: &Row) -> bool {
    let cells: Vec<_> = line.split('\t').map(str::trim).collect();
    let ours: Vec<_> = row.cells.iter().map(printed).collect();
    let ours = ours.join("\t");
    let cited = |label: &char| line.contains(&format!("({label})"));
    let kept =
        |label: char| row.notes.contains(&label.into()) || ours.contains(&format!("({label})"));
    in_order(&numbers(line), &numbers(&ours))
        && columns_agree(&cells, table, row)
        && ('1'..='9').filter(cited).all(kept)
}

/// The table rows of a section that hold a number, apart from two tables that we restate:
/// the colour table and the empty grey-to-grey grid.
fn printed_rows<'a>(body: &[(&str, &'a str)], section: &Section) -> Vec<&'a str> {
    let in_grid = |cell: &str| ["", "Falling time"].contains(&cell) || cell.parse::<u8>().is_ok();
    let is_restated = |line: &str| match section.topic.as_str() {
        "colours" => true,
        "optical" => line.split('\t').all(in_grid),
        _ => false,
    };
    let is_row = |line: &str| line.contains('\t') && !line.starts_with("\tBit 7");
    let lines = body.iter().filter(|(number, _)| *number == section.number);
    let lines = lines.map(|(_, line)| *line);
    lines
        .filter(|line| is_row(line) && !is_restated(line) && !numbers(line).is_empty())
        .collect()
}

/// The lines that have no row of their own in the section.
fn unmatched<'a>(lines: &[&'a str], section: &Section) -> Vec<&'a str> {
    let rows = tables(section).flat_map(|table| table.rows.iter().map(move |row| (table, row)));
    let mut unused: Vec<_> = rows.collect();
    let mut claim = |line: &str| {
        let index = unused
            .iter()
            .position(|(table, row)| matches(line, table, row))?;
        Some(unused.remove(index))
    };
    lines
        .iter()
        .copied()
        .filter(|line| claim(line).is_none())
        .collect()
}

fn before_label(panel: &Panel) -> impl Iterator<Item = &Section> {
    panel
        .sections
        .iter()
        .take_while(|section| section.topic != "label")
}

#[test]
fn every_printed_row_is_one_row_with_its_numbers_in_order() {
    let Some(sheets) = sheets() else { return };
    let (mut numeric, mut all) = (0, 0);
    for (panel, text) in &sheets {
        let body = body(text);
        for section in before_label(panel) {
            let lines = printed_rows(&body, section);
            let lost = unmatched(&lines, section);
            assert!(
                lost.is_empty(),
                "{} §{}: {lost:#?}",
                panel.model,
                section.number
            );
            all += lines.len();
            // Numeric rows have a figure in a cell of its own, which is no pin number and no bit.
            if !["touch-address", "touch-report"].contains(&section.topic.as_str()) {
                let is_numeric = |line: &&&str| line.split('\t').skip(1).any(is_number);
                numeric += lines.iter().filter(is_numeric).count();
            }
        }
    }
    println!("{all} rows with a number, {numeric} of them numeric");
    assert_eq!(numeric, 335);
}

#[test]
fn a_slip_in_any_limit_would_be_noticed() {
    for (panel, text) in sheets().unwrap_or_default() {
        let body = body(&text);
        for section in before_label(panel) {
            let lines = printed_rows(&body, section);
            for slipped in (0..).map_while(|nth| with_slip(section, nth)) {
                assert!(!unmatched(&lines, &slipped).is_empty(), "{slipped:?}");
            }
        }
    }
}

/// The section with the sign of its nth min, typ or max changed.
fn with_slip(section: &Section, nth: usize) -> Option<Section> {
    let mut section = section.clone();
    let tables = section.blocks.iter_mut().filter_map(|block| match block {
        Block::Table(table) if table.columns.iter().any(is_limit) => Some(table),
        _ => None,
    });
    let cells = tables
        .flat_map(|table| &mut table.rows)
        .flat_map(|row| &mut row.cells);
    let mut figures = cells.filter_map(|cell| match cell {
        Cell::Number { printed, .. } => Some(printed),
        _ => None,
    });
    let figure = figures.nth(nth)?;
    *figure = format!("-{figure}").replace("--", "");
    Some(section)
}

#[test]
fn the_sections_are_those_of_the_text() {
    for (panel, text) in sheets().unwrap_or_default() {
        let mut headings: Vec<_> = body(&text).into_iter().map(|(number, _)| number).collect();
        headings.dedup();
        let ours = panel.sections.iter().map(|section| section.number.as_str());
        let ours = ours.filter(|number| number.starts_with(|c: char| c.is_ascii_digit()));
        assert_eq!(ours.collect::<Vec<_>>(), headings, "{}", panel.model);
    }
}

#[test]
fn every_numbered_note_of_the_text_is_kept() {
    for (panel, text) in sheets().unwrap_or_default() {
        for (number, line) in body(&text) {
            let note = line
                .strip_prefix("Note")
                .and_then(|rest| rest.trim().strip_prefix('('));
            let Some((label, _)) = note.and_then(|rest| rest.split_once(')')) else {
                continue;
            };
            let section = panel
                .sections
                .iter()
                .find(|section| section.number == number)
                .unwrap();
            let kept = section.notes.iter().any(|note| note.label == label);
            assert!(kept, "{} §{number} note {label}", panel.model);
        }
    }
}
