//! Reads the date of the first issue from the revision table, which may have any columns and any order.

use super::cell;
use crate::{Row, Section, Table, tables};

pub const TABLE_NAME: &str = "revisions";

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
];

/// Returns `2014-08-05` or `2014-12`. `None` if a date that cannot be read may be the earliest.
pub fn find_first_issue_date(sections: &[Section]) -> Option<String> {
    let id = format!("table-{TABLE_NAME}");
    let table = sections
        .iter()
        .flat_map(tables)
        .find(|table| table.id == id)?;
    let dates = list_dates(table);
    let earliest = dates.iter().flatten().min()?;
    let is_earliest =
        |date: Option<&Option<String>>| date.and_then(Option::as_ref) == Some(earliest);
    let has_later = dates.iter().flatten().any(|date| date > earliest);
    let is_certain = dates.iter().all(Option::is_some)
        || is_earliest(dates.first())
        || is_earliest(dates.last()) && has_later;
    is_certain.then(|| earliest.clone())
}

/// One item for each row that prints a date. Without a date column, each row's first date is taken.
fn list_dates(table: &Table) -> Vec<Option<String>> {
    let is_date_title = |title: &str| {
        let mut words = title.split(|character: char| !character.is_alphabetic());
        words.any(|word| word.eq_ignore_ascii_case("date") || word.contains("日期"))
    };
    let column = table
        .columns
        .iter()
        .position(|column| is_date_title(&column.title));
    let read_row = |row: &Row| match column {
        Some(index) => Some(parse_date(cell::text(row.cells.get(index)?)?)),
        None => Some(row.cells.iter().filter_map(cell::text).find_map(parse_date)),
    };
    table.rows.iter().filter_map(read_row).collect()
}

fn parse_month_name(word: &str) -> Option<u32> {
    let word = word.to_ascii_lowercase();
    let index = MONTHS
        .iter()
        .position(|month| word.len() >= 3 && month.starts_with(&word))?;
    Some(index as u32 + 1)
}

fn is_version(word: &str) -> bool {
    word.len() <= 4 && word.contains('.') && word.ends_with(|c: char| c.is_ascii_digit())
}

/// Reads a date with a four-digit year, or with a month name and a year such as `'14`.
/// A date whose day and month could be exchanged, such as `05/08/2014`, is not read.
fn parse_date(text: &str) -> Option<String> {
    let text = text.replace(['\'', '’'], " 20");
    // A version may share the cell, as in `0.1 2010/02/22`.
    let text = match text.split_once(' ') {
        Some((version, date)) if is_version(version) => date,
        _ => &text,
    };
    let month_name = text
        .split(|c: char| !c.is_ascii_alphabetic())
        .find_map(parse_month_name);
    let groups = text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|group| !group.is_empty());
    let numbers: Vec<u32> = groups
        .map(|group| group.parse().ok())
        .collect::<Option<_>>()?;
    let (year, month, day) = match (month_name, numbers.as_slice()) {
        (Some(month), &[year]) => (year, month, None),
        (Some(month), &[year @ (1000..), day] | &[day, year]) => (year, month, Some(day)),
        (None, &[packed]) => (packed / 10_000, packed / 100 % 100, Some(packed % 100)),
        (None, &[year @ (1000..), month] | &[month, year]) => (year, month, None),
        (
            None,
            &[year @ (1000..), month, day]
            | &[day @ (13..), month, year]
            | &[month, day @ (13..), year],
        ) => (year, month, Some(day)),
        (None, &[month, day, year]) if month == day => (year, month, Some(day)),
        _ => return None,
    };
    let is_valid = (1970..2200).contains(&year)
        && (1..=12).contains(&month)
        && day.is_none_or(|day| (1..=31).contains(&day));
    let day = day.map_or(String::new(), |day| format!("-{day:02}"));
    is_valid.then(|| format!("{year}-{month:02}{day}"))
}
