//! Finds the table rows that hold a minimum, a typical value and a maximum.

use super::document::{Document, DocumentLine, MAX_ROW_BYTES, Position};
use super::terms::Phrase;
use super::tokens::{Token, Unit, is_formula, parse_unit, tokenise_word};
use crate::layout::{Cell, Line, join_words};
use crate::reading::BoundingBox;
use crate::value::Limits;
use std::ops::Range;

const COLUMN_TITLES: [&[&str]; 3] = [
    &["min", "minimum"],
    &["typ", "typical", "type", "nom", "nominal"],
    &["max", "maximum"],
];
const MAX_ROW_WORDS: usize = 48;
/// So many lines above a table's header can be its caption.
const CAPTION_LINES: usize = 3;
const MAX_HEADING_WORDS: usize = 10;

#[derive(Clone, Debug)]
pub struct Row {
    pub position: Position,
    /// The text left of the values that belongs to this row alone.
    pub label: Phrase,
    /// The label, and the text of merged cells left of the values.
    pub full_label: Phrase,
    /// The section's heading and the table's caption.
    pub heading: Phrase,
    pub limits: Limits,
    pub unit: Option<Unit>,
    /// Whether the column of each number is certain, and the limits are in order.
    pub is_plain: bool,
}

/// The title of a column: an index of min, typ and max, and its centre.
type Column = (usize, f32);

struct PlacedToken {
    token: Token,
    cell_index: usize,
    area: BoundingBox,
}

#[derive(Default)]
struct TableState {
    columns: Vec<Column>,
    header_page: u32,
    section_heading: String,
    caption: String,
    /// In plain text, the first cell of the last row that is not indented.
    group_label: String,
}

pub fn find_rows(document: &Document) -> Vec<Row> {
    let mut state = TableState::default();
    let mut rows = Vec::new();
    for (index, entry) in document.lines.iter().enumerate() {
        let line = entry.line;
        if line.text.len() > MAX_ROW_BYTES || line.words().count() > MAX_ROW_WORDS {
            continue;
        }
        if let Some(columns) = parse_header(line) {
            let above = document.lines[index.saturating_sub(CAPTION_LINES)..index]
                .iter()
                .map(|above| above.line);
            let titles = above.filter(|above| {
                above.text.len() <= MAX_ROW_BYTES
                    && above.cells.len() <= 2
                    && above.cells[0].words.len() <= MAX_HEADING_WORDS
                    && !above.text.ends_with('.')
            });
            state.caption = join_words(titles.flat_map(Line::words));
            (state.columns, state.header_page) = (columns, entry.page);
        } else if is_heading(line) {
            state = TableState {
                section_heading: line.text.clone(),
                ..TableState::default()
            };
        } else {
            if line.area.x == 0.0 {
                state.group_label.clone_from(&line.cells[0].text);
            }
            rows.extend(parse_row(document, index, &state));
        }
    }
    rows
}

/// Matches a numbered heading, such as `4.3 Electrical characteristics`.
fn is_heading(line: &Line) -> bool {
    let number_length = line
        .text
        .find(|c: char| !c.is_ascii_digit() && c != '.' && c != '-')
        .unwrap_or(0);
    let (number, title) = line.text.split_at(number_length);
    let first_word = title.split_whitespace().next().unwrap_or_default();
    number.starts_with(|c: char| c.is_ascii_digit())
        && number.contains(['.', '-'])
        && line.cells.len() <= 3
        && line.words().count() <= MAX_HEADING_WORDS
        && first_word
            .starts_with(|c: char| c.is_uppercase() || (c.is_alphabetic() && !c.is_ascii()))
        && (parse_unit(first_word).is_none() || !first_word.is_ascii())
}

fn parse_header(line: &Line) -> Option<Vec<Column>> {
    let find_column = |word: &crate::layout::Word| {
        let title = word
            .text
            .split(|c: char| !c.is_ascii_alphabetic())
            .find(|part| !part.is_empty())?;
        let index = COLUMN_TITLES
            .iter()
            .position(|titles| titles.iter().any(|known| known.eq_ignore_ascii_case(title)))?;
        Some((index, word.area.center_x()))
    };
    let columns: Vec<_> = line.words().filter_map(find_column).collect();
    let is_header = columns.windows(2).any(|pair| pair[0].0 != pair[1].0)
        && !line.words().any(|word| {
            word.text
                .trim_start_matches('(')
                .starts_with(|c: char| c.is_ascii_digit())
                && word.text.len() > 3
        });
    is_header.then_some(columns)
}

/// A cell that mixes numbers with other words is one token, unless the line has no columns.
fn tokenise_line(line: &Line) -> Vec<PlacedToken> {
    let mut placed = Vec::new();
    for (cell_index, cell) in line.cells.iter().enumerate() {
        let place = |area| {
            move |token| PlacedToken {
                token,
                cell_index,
                area,
            }
        };
        let tokens: Vec<_> = cell
            .words
            .iter()
            .flat_map(|word| tokenise_word(&word.text).into_iter().map(place(word.area)))
            .collect();
        let follows_slot = placed
            .last()
            .is_some_and(|last: &PlacedToken| last.token.is_slot());
        let starts_with_unit = follows_slot
            && matches!(
                tokens.first(),
                Some(PlacedToken {
                    token: Token::Unit(..),
                    ..
                })
            )
            && (cell.words.len() == 1
                || !is_formula(&cell.text)
                || cell.text.starts_with(['c', 'C']));
        if line.cells.len() == 1
            || starts_with_unit
            || tokens.iter().all(|placed| placed.token != Token::Text)
        {
            placed.extend(tokens);
        } else {
            let token = if cell_index > 0 && is_formula(&cell.text) {
                Token::Blank
            } else {
                Token::Text
            };
            placed.push(place(cell.area)(token));
        }
    }
    placed
}

/// Returns the run of slots that holds the row's values: the first with a number before a unit, or else the one with most numbers.
fn find_value_run(tokens: &[PlacedToken]) -> Option<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in tokens.chunk_by(|a, b| a.token.is_slot() == b.token.is_slot()) {
        let number_count = run
            .iter()
            .filter(|slot| slot.token.get_number().is_some())
            .count();
        let end = start + run.len();
        let has_unit = matches!(
            tokens.get(end),
            Some(PlacedToken {
                token: Token::Unit(..),
                ..
            })
        );
        // A lone number that starts a longer line is a row number, and one whose unit is in its cell may be a test condition.
        let is_row_number = start == 0 && run.len() == 1 && !has_unit && tokens.len() > 1;
        let has_unit_column = has_unit && tokens[end].cell_index != tokens[end - 1].cell_index;
        if number_count > 0 && !is_row_number {
            runs.push((
                (has_unit_column, run.len().min(3), has_unit, number_count),
                start..end,
            ));
        }
        start = end;
    }
    runs.into_iter()
        .rev()
        .max_by_key(|(rank, _)| *rank)
        .map(|(_, run)| run)
}

/// Assigns each slot to the header's nearest column. Slots outside the columns are conditions or notes.
fn assign_by_position(slots: &[PlacedToken], columns: &[Column]) -> Option<(Limits, bool)> {
    let spacing = columns
        .windows(2)
        .map(|pair| pair[1].1 - pair[0].1)
        .reduce(f32::min)?;
    let mut values = [None; 3];
    let mut used_columns = Vec::new();
    let mut is_plain = true;
    for slot in slots {
        let get_distance = |column: &Column| (column.1 - slot.area.center_x()).abs();
        let column = columns
            .iter()
            .min_by(|a, b| get_distance(a).total_cmp(&get_distance(b)))?;
        if get_distance(column) > 0.6 * spacing {
            continue;
        }
        if used_columns.contains(column) {
            return None;
        }
        used_columns.push(*column);
        if let Some(number) = slot.token.get_number() {
            is_plain &= get_distance(column) < 0.45 * spacing && values[column.0].is_none();
            values[column.0].get_or_insert(number);
        }
    }
    let number_count = slots
        .iter()
        .filter(|slot| slot.token.get_number().is_some())
        .count();
    let assigned_count = values.iter().flatten().count();
    // With an empty column, a number that is left over suggests that the header belongs to another table.
    let is_complete = used_columns.len() == columns.len() || assigned_count == number_count;
    (assigned_count > 0 && is_complete).then_some((values.into(), is_plain))
}

fn assign_by_count(slots: &[PlacedToken], columns: &[Column], has_unit: bool) -> (Limits, bool) {
    let mut values: Vec<_> = slots.iter().map(|slot| slot.token.get_number()).collect();
    let column_count = if columns.len() == 2 { 2 } else { 3 };
    if !has_unit && values.len() > column_count {
        // Nothing marks the last column, so the values are taken to start at the first number.
        let first = values.iter().position(Option::is_some).unwrap_or(0);
        let get_value = |offset: usize| values.get(first + offset).copied().flatten();
        return match get_value(1) {
            Some(typ) => (
                [
                    get_value(0),
                    Some(typ),
                    get_value(2).filter(|max| *max >= typ),
                ]
                .into(),
                true,
            ),
            None => ([None, get_value(0), None].into(), false),
        };
    }
    while values.len() > column_count && values[0].is_none() {
        values.remove(0);
    }
    match values[..] {
        [first, second] if columns.len() == 2 => {
            let mut limits = [None; 3];
            (limits[columns[0].0], limits[columns[1].0]) = (first, second);
            (limits.into(), true)
        }
        [typ] => ([None, typ, None].into(), columns.is_empty()),
        [typ, None] | [None, typ] => ([None, typ, None].into(), false),
        [min, max] => ([min, None, max].into(), false),
        [min, typ, max] => ([min, typ, max].into(), true),
        [.., min, typ, max] => ([min, typ, max].into(), false),
        [] => (Limits::default(), false),
    }
}

fn assign_columns(
    slots: &[PlacedToken],
    columns: &[Column],
    has_geometry: bool,
    has_unit: bool,
) -> (Limits, bool) {
    if let Some(mark) = slots.iter().position(|slot| slot.token == Token::RangeMark) {
        let get_number = |index: Option<usize>| slots.get(index?)?.token.get_number();
        return (
            [
                get_number(mark.checked_sub(1)),
                None,
                get_number(Some(mark + 1)),
            ]
            .into(),
            slots.len() == 3,
        );
    }
    let positioned = if has_geometry {
        assign_by_position(slots, columns)
    } else {
        None
    };
    positioned.unwrap_or_else(|| assign_by_count(slots, columns, has_unit))
}

/// Returns a unit left of `values_x`, in a column of its own or in brackets. Units that are also symbols, such as `H`, are excluded.
fn find_leading_unit(entry: &DocumentLine, values_x: f32) -> Option<(Unit, f64)> {
    let cells = entry
        .line
        .cells
        .iter()
        .filter(|cell| cell.area.right() <= values_x);
    let mut words = cells.filter_map(|cell| {
        cell.words
            .last()
            .filter(|word| cell.words.len() == 1 || word.text.starts_with(['(', '[']))
    });
    words.find_map(|word| {
        parse_unit(&word.text).filter(|(unit, factor)| match unit {
            Unit::Hertz | Unit::Megahertz => true,
            Unit::Milliampere => *factor == 1.0,
            Unit::Volt => entry.phrase.has(&["voltage"]),
            _ => false,
        })
    })
}

fn parse_row(document: &Document, line_index: usize, state: &TableState) -> Option<Row> {
    let entry = &document.lines[line_index];
    let line = entry.line;
    let tokens = tokenise_line(line);
    let run = find_value_run(&tokens)?;
    let slots = &tokens[run.clone()];
    let numbers = || {
        slots
            .iter()
            .filter(|slot| slot.token.get_number().is_some())
    };
    let first_number = numbers().next()?;
    let area = numbers().map(|slot| slot.area).reduce(BoundingBox::union)?;
    // A comparison or an assignment in running text is a test condition.
    if line.cells.len() == 1
        && line.words().any(|word| {
            word.text.contains(['<', '>', '≤', '≥'])
                || (word.text.contains('=') && word.area.x < area.x)
        })
    {
        return None;
    }
    let is_misread = |slot: &PlacedToken| {
        let text = &line.cells[slot.cell_index].text;
        slot.token == Token::Blank
            && line.cells.len() > 1
            && slot.area.x > area.x
            && text.starts_with(|c: char| c.is_ascii_digit())
            && !text.contains(['+', '-', '*', '×', '/'])
    };
    let neighbours = document.list_row_neighbours(line_index, &line.cells[first_number.cell_index]);

    let own_unit = tokens.get(run.end).and_then(|next| match next.token {
        Token::Unit(unit, factor) => Some((unit, factor)),
        _ => None,
    });
    let is_unit_cell = |cell: &&Cell| cell.area.x > area.right() || cell.text.starts_with('[');
    let other_cells = line
        .cells
        .iter()
        .chain(neighbours.iter().map(|neighbour| neighbour.cell));
    let unit = own_unit.or_else(|| {
        other_cells
            .filter(is_unit_cell)
            .find_map(|cell| parse_unit(&cell.text))
            .or_else(|| find_leading_unit(entry, area.x))
    });

    let columns = if entry.page <= state.header_page + 1 {
        &state.columns[..]
    } else {
        &[]
    };
    let (limits, is_plain) =
        assign_columns(slots, columns, document.has_geometry, own_unit.is_some());
    let join_neighbours = |is_shared: bool| {
        let selected = neighbours.iter().filter(|neighbour| {
            neighbour.is_shared == is_shared && neighbour.cell.area.center_x() < area.x
        });
        let mut cells: Vec<_> = selected.map(|neighbour| neighbour.cell).collect();
        cells.extend(
            line.cells
                .iter()
                .filter(|cell| !is_shared && cell.area.right() <= area.x),
        );
        // The lines of one table cell are read in order, before the next cell.
        cells.sort_by_key(|cell| {
            (
                cell.frame.map_or(0, |frame| frame.x as i32),
                cell.area.center_y() as i32 / 4,
            )
        });
        join_words(cells.into_iter().flat_map(|cell| &cell.words))
    };
    let label = match line.cells.len() {
        1 => format!(
            "{} {}",
            join_neighbours(false),
            join_words(line.words().filter(|word| word.area.right() <= area.x))
        ),
        _ => join_neighbours(false),
    };
    let is_indented_text = !document.has_geometry && line.area.x > 0.0;
    let shared_label = if is_indented_text {
        state.group_label.clone()
    } else {
        join_neighbours(true)
    };
    Some(Row {
        position: Position { line_index, area },
        full_label: Phrase::new(&format!("{shared_label} {label}")),
        label: Phrase::new(&label),
        heading: Phrase::new(&format!("{} {}", state.section_heading, state.caption)),
        limits: limits.map(|value| value * unit.map_or(1.0, |(_, factor)| factor)),
        unit: unit.map(|(unit, _)| unit),
        is_plain: is_plain && limits.is_ordered() && !slots.iter().take(3).any(is_misread),
    })
}
