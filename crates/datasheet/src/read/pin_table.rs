//! Finds pin tables: sequences of numbers from 1 that run down one or more columns, across pages.

use super::document::{Document, MAX_ROW_BYTES, Position};
use super::terms::Phrase;
use crate::layout::{Cell, Word, join_words};
use std::ops::RangeInclusive;

const MAX_PIN_COUNT: usize = 120;
const MIN_PIN_COUNT: usize = 8;
const MAX_TABLE_COUNT: usize = 100;
/// The most lines between two pins on one page.
const MAX_ROW_LINES: usize = 14;
/// The most lines between two pins across a page break, with its footer, notes and header.
const MAX_BREAK_LINES: usize = 30;
/// In points, or in characters for plain text.
const COLUMN_TOLERANCE: f32 = 14.0;
const MAX_CELL_COUNT: usize = 14;

pub struct PinRow {
    pub name: String,
    /// The name and the description.
    pub text: String,
    pub phrase: Phrase,
    pub position: Position,
}

/// A cell that starts with a pin number or a range of them.
#[derive(Clone)]
struct NumberCell {
    numbers: RangeInclusive<usize>,
    line_index: usize,
    cell_index: usize,
    /// The words of the cell that the numbers take.
    word_count: usize,
    x: f32,
}

/// Parses `7`, `1~3`, `1-3` or `1, 2`.
fn parse_numbers(cell: &Cell) -> Option<(RangeInclusive<usize>, usize)> {
    let is_numeric = |word: &&Word| {
        word.text
            .chars()
            .all(|c| c.is_ascii_digit() || matches!(c, '~' | '-' | ','))
    };
    let word_count = cell.words.iter().take_while(is_numeric).count();
    let parse = |word_count: usize| {
        let text = join_words(&cell.words[..word_count]);
        let numbers: Vec<usize> = text
            .split(['~', '-', ','])
            .map(|part| part.trim().parse().ok())
            .collect::<Option<_>>()?;
        let (first, last) = (*numbers.first()?, *numbers.last()?);
        let is_contiguous = numbers.is_sorted()
            && first <= last
            && if text.contains(',') {
                last - first + 1 == numbers.len()
            } else {
                numbers.len() <= 2
            };
        (is_contiguous && first > 0 && last <= MAX_PIN_COUNT && last - first < 16)
            .then_some((first..=last, word_count))
    };
    parse(word_count).or_else(|| parse(word_count.min(1)))
}

/// Returns the cells that start with each number, indexed by that number and in line order.
fn index_number_cells(document: &Document) -> Vec<Vec<NumberCell>> {
    let mut by_number = vec![Vec::new(); MAX_PIN_COUNT + 2];
    for (line_index, entry) in document.lines.iter().enumerate().filter(|(_, entry)| {
        entry.line.cells.len() <= MAX_CELL_COUNT && entry.line.text.len() <= MAX_ROW_BYTES
    }) {
        for (cell_index, cell) in entry.line.cells.iter().enumerate() {
            let Some((numbers, word_count)) = parse_numbers(cell) else {
                continue;
            };
            let x = cell.words[0]
                .area
                .union(cell.words[word_count - 1].area)
                .center_x();
            by_number[*numbers.start()].push(NumberCell {
                numbers,
                line_index,
                cell_index,
                word_count,
                x,
            });
        }
    }
    by_number
}

fn find_next<'a>(
    document: &Document,
    chain: &[NumberCell],
    candidates: &'a [NumberCell],
) -> Option<&'a NumberCell> {
    let last = chain.last()?;
    let first_line = chain[0].line_index;
    let get_cost = |next: &NumberCell| {
        let is_in_column = |cell: &NumberCell| {
            (cell.x - next.x).abs() < COLUMN_TOLERANCE
                && (document.has_geometry || cell.cell_index == next.cell_index)
        };
        let is_same_page = document.has_geometry
            && document.lines[next.line_index].page == document.lines[last.line_index].page;
        let is_beside_chain = chain.iter().any(|cell| {
            cell.line_index.abs_diff(next.line_index) <= 1 && cell.x + COLUMN_TOLERANCE < next.x
        });
        match next.line_index.checked_sub(last.line_index) {
            Some(distance @ 1..=MAX_ROW_LINES) if is_in_column(last) => Some(distance),
            _ if is_beside_chain && !is_in_column(last) => {
                Some(MAX_ROW_LINES + next.line_index.abs_diff(first_line).min(MAX_ROW_LINES))
            }
            Some(distance @ 1..=MAX_ROW_LINES) if is_in_column(&chain[0]) => {
                Some(2 * MAX_ROW_LINES + distance)
            }
            Some(distance @ 1..=MAX_BREAK_LINES) if !is_same_page && next.cell_index == 0 => {
                Some(3 * MAX_ROW_LINES + distance)
            }
            _ => None,
        }
    };
    let start = candidates.partition_point(|next| next.line_index + 1 < first_line);
    let nearby = candidates[start..]
        .iter()
        .take_while(|next| next.line_index <= last.line_index + MAX_BREAK_LINES)
        .take(MAX_PIN_COUNT);
    nearby
        .filter_map(|next| Some((get_cost(next)?, next)))
        .min_by_key(|(cost, _)| *cost)
        .map(|(_, next)| next)
}

/// Returns the words of a cell that form a pin's name, such as `RIN 0-`, without the description that may follow.
fn extract_name(words: &[Word]) -> String {
    let is_signed = |word: &Word| word.text.ends_with(['+', '-']) && word.text.len() <= 6;
    let is_prefix =
        |word: &Word| word.text.len() <= 5 && word.text.chars().all(char::is_alphabetic);
    let length = match words {
        [first, second]
            if is_prefix(first)
                && first.text != second.text
                && second.text.starts_with(char::is_alphanumeric)
                && !second.text.contains(|c: char| c.is_lowercase() || c == '.') =>
        {
            2
        }
        [first, second, third, ..]
            if !is_signed(first)
                && second.text.len() <= 3
                && third.text.len() == 1
                && is_signed(third) =>
        {
            3
        }
        [first, second, ..] if !first.text.ends_with(['+', '-']) && is_signed(second) => 2,
        _ => words.len().min(1),
    };
    words[..length]
        .iter()
        .map(|word| word.text.as_str())
        .collect()
}

fn build_row(document: &Document, chain: &[NumberCell], number: &NumberCell) -> PinRow {
    let entry = &document.lines[number.line_index];
    let anchor = &entry.line.cells[number.cell_index];
    let is_next_column = |other: &&NumberCell| {
        document.lines[other.line_index].page == entry.page
            && other.x > number.x + 3.0 * COLUMN_TOLERANCE
    };
    let right_edge = chain
        .iter()
        .filter(is_next_column)
        .map(|other| other.x - COLUMN_TOLERANCE)
        .fold(f32::INFINITY, f32::min);
    let is_inside = |cell: &Cell| cell.area.x > anchor.area.x && cell.area.x < right_edge;
    let mut parts: Vec<&[Word]> = vec![&anchor.words[number.word_count..]];
    parts.extend(
        entry
            .line
            .cells
            .iter()
            .filter(|cell| is_inside(cell))
            .map(|cell| &cell.words[..]),
    );
    parts.retain(|words| !words.is_empty());
    let own_count = parts.len();
    // A cell that spans several rows is a remark on the whole table, unless the row has no description of its own.
    let has_description = parts
        .iter()
        .skip(1)
        .any(|words| words.len() > 1 || words[0].text.len() > 3);
    let neighbours = document.list_row_neighbours(number.line_index, anchor);
    parts.extend(
        neighbours
            .iter()
            .filter(|neighbour| {
                is_inside(neighbour.cell) && !(neighbour.is_shared && has_description)
            })
            .map(|neighbour| &neighbour.cell.words[..]),
    );
    let is_group_label = |words: &[Word]| {
        matches!(
            words[0].text.to_ascii_lowercase().as_str(),
            "lvds" | "signal" | "clock"
        ) && !words
            .iter()
            .any(|word| word.text.contains(|c: char| c.is_ascii_digit() || c == '_'))
    };
    let name_part = parts
        .iter()
        .filter(|words| !is_group_label(words))
        .min_by_key(|words| {
            (words[0].area.x / (2.0 * COLUMN_TOLERANCE)) as i32
                * i32::from(document.has_geometry && own_count < 2)
        });
    let text = join_words(parts.iter().copied().flatten());
    PinRow {
        name: name_part
            .map(|words| extract_name(words))
            .unwrap_or_default(),
        phrase: Phrase::new(&text),
        text,
        position: Position {
            line_index: number.line_index,
            area: parts[..own_count]
                .iter()
                .copied()
                .flatten()
                .fold(anchor.area, |area, word| area.union(word.area)),
        },
    }
}

/// Returns each numbered list that could be a pin table, with one row for each pin.
pub fn find_pin_tables(document: &Document) -> Vec<Vec<PinRow>> {
    let by_number = index_number_cells(document);
    let chains = by_number[1].iter().filter_map(|first| {
        let mut chain = vec![first.clone()];
        while let Some(next) = find_next(
            document,
            &chain,
            &by_number[chain[chain.len() - 1].numbers.end() + 1],
        ) {
            chain.push(next.clone());
        }
        (chain.len() >= MIN_PIN_COUNT).then_some(chain)
    });
    let build_table = |chain: Vec<NumberCell>| {
        chain
            .iter()
            .flat_map(|number| {
                number
                    .numbers
                    .clone()
                    .map(|_| build_row(document, &chain, number))
            })
            .collect()
    };
    chains.take(MAX_TABLE_COUNT).map(build_table).collect()
}
