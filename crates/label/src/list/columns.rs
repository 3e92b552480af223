//! Which columns hold codes. In these, text that is only close to a code becomes a bad row too.

use super::header::{Header, Role, is_reference_caption};
use super::sheet::{SheetRow, Source};
use crate::find::{Found, Grade};
use crate::{Decoder, Kind, LabelError, Reading};
use panelsheet_base::finding::has_error;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The separator and the columns are first judged from this many rows that are not empty.
pub const SAMPLE_ROWS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CodeColumn {
    /// From 0.
    pub index: usize,
    pub first_code: String,
}

pub struct Columns {
    indices: BTreeSet<usize>,
    /// Columns of order or stock numbers, some of which have the form of a factory code.
    reference_indices: BTreeSet<usize>,
    /// Columns that mostly repeat the code of an earlier column in the same row.
    copy_indices: BTreeSet<usize>,
    are_guessed: bool,
}

#[derive(Default)]
struct ColumnStatistics {
    code_count: usize,
    distinct_codes: BTreeSet<String>,
    has_other_than_factory: bool,
    /// Rows in which no other column has a whole code.
    sole_row_count: usize,
    /// Texts that have the length of a factory code and several faults.
    invalid_count: usize,
    /// Codes that an earlier column has in the same row.
    copy_count: usize,
    has_reference_title: bool,
    has_serial_title: bool,
}

impl ColumnStatistics {
    /// A grid that is filled with one code has duplicates, not a second column for the same panels.
    fn is_copy(&self) -> bool {
        self.distinct_codes.len() > 1 && 2 * self.copy_count > self.code_count
    }

    /// `max_distinct_count` is the largest number of distinct codes in any column.
    fn is_reference(&self, max_distinct_count: usize) -> bool {
        let distinct_count = self.distinct_codes.len();
        let is_repetitive =
            2 * distinct_count <= self.code_count && distinct_count < max_distinct_count;
        !self.has_other_than_factory
            && !self.has_serial_title
            && 2 * self.sole_row_count < self.code_count
            && (self.has_reference_title || is_repetitive || self.invalid_count > self.code_count)
    }
}

impl Columns {
    pub fn of_whole_codes(source: &Source, decoder: Decoder) -> Self {
        let mut statistics = collect_statistics(source, decoder);
        statistics.retain(|_, column| column.code_count > 0);
        let distinct_counts = statistics
            .values()
            .map(|column| column.distinct_codes.len());
        let max_distinct_count = distinct_counts.max().unwrap_or_default();
        let (reference_indices, indices) = (statistics.keys().copied())
            .partition(|index| statistics[index].is_reference(max_distinct_count));
        let copies = (statistics.iter()).filter(|(_, column)| column.is_copy());
        Self {
            indices,
            copy_indices: copies.map(|(index, _)| *index).collect(),
            reference_indices,
            are_guessed: false,
        }
    }

    /// For a list that has no whole code.
    pub fn most_likely(source: &Source, decoder: Decoder) -> Self {
        let scores = scores(source, decoder, |text, code| {
            match decoder.decode_exactly(text) {
                // It was a whole code once, so its column counts for more than one of part numbers.
                Err(LabelError::Scientific(_)) => 3,
                // Any 15 characters read as a factory code with faults.
                Ok(reading) if reading.kind == Kind::Factory && reading.faults.len() > 1 => -1,
                Ok(reading) if code.grade == Grade::Partial || !has_error(&reading.findings) => 2,
                Err(LabelError::LostZeros(_)) if is_gtin(text) => -1,
                Ok(_) | Err(LabelError::LostZeros(_)) => 1,
                // Other long numbers speak against the column, so that one chance hit counts for nothing.
                Err(_) => -1,
            }
        });
        let best = scores.values().max();
        let equals = scores.iter().filter(|(_, score)| Some(*score) == best);
        Self {
            indices: equals.map(|(column, _)| *column).collect(),
            reference_indices: BTreeSet::new(),
            copy_indices: BTreeSet::new(),
            are_guessed: true,
        }
    }

    /// Whether they were chosen without a whole code.
    pub fn are_guessed(&self) -> bool {
        self.are_guessed
    }

    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    pub fn contains(&self, column: usize) -> bool {
        self.indices.contains(&column)
    }

    pub fn is_copy(&self, column: usize) -> bool {
        self.copy_indices.contains(&column)
    }

    pub fn holds_references(&self, column: usize) -> bool {
        self.reference_indices.contains(&column)
    }

    pub fn remove(&mut self, column: usize) {
        self.indices.remove(&column);
    }

    pub fn insert(&mut self, column: usize) {
        self.indices.insert(column);
    }
}

/// Whether `code`, in the cell of `row` at `cell_index`, has the form of a factory code but a title
/// or a caption such as `Order no.`.
pub fn is_titled_reference(
    code: &Found,
    row: &SheetRow,
    cell_index: usize,
    header: &Header,
) -> bool {
    if !is_factory_code(code) {
        return false;
    }
    let (column, cell) = &row.cells[cell_index];
    let caption = match (cell_index.checked_sub(1), header.get_role(*column)) {
        _ if code.span.start > 1 => &cell[..code.span.start],
        (_, Some(Role::Reference { is_certain: true })) => return true,
        (Some(previous), None | Some(Role::Other)) => row.cells[previous].1.as_str(),
        _ => "",
    };
    is_reference_caption(caption)
}

pub fn is_factory_code(code: &Found) -> bool {
    (code.reading.as_ref()).is_some_and(|reading| reading.kind == Kind::Factory)
}

/// Whether the digits of `text` end with a GS1 check digit, as an EAN-13 or a GTIN-14 does.
fn is_gtin(text: &str) -> bool {
    let digits = text
        .chars()
        .rev()
        .filter_map(|character| character.to_digit(10));
    let products = digits
        .zip([1, 3].into_iter().cycle())
        .map(|(digit, weight)| digit * weight);
    products.sum::<u32>().is_multiple_of(10)
}

fn collect_statistics(source: &Source, decoder: Decoder) -> BTreeMap<usize, ColumnStatistics> {
    let mut statistics = BTreeMap::<usize, ColumnStatistics>::new();
    let mut header = Header::default();
    for row in source.rows().take(SAMPLE_ROWS) {
        let mut code_columns = BTreeSet::new();
        let mut first_columns = BTreeMap::new();
        for (cell_index, (index, cell)) in row.cells.iter().enumerate() {
            for code in decoder.find(cell) {
                if is_titled_reference(&code, &row, cell_index, &header) {
                    continue;
                }
                let column = statistics.entry(*index).or_default();
                if code.grade != Grade::Whole {
                    column.invalid_count += usize::from(is_factory_code(&code));
                    continue;
                }
                let role = header.get_role(*index);
                column.code_count += 1;
                column.has_other_than_factory |= !is_factory_code(&code);
                column.has_reference_title |= matches!(role, Some(Role::Reference { .. }));
                column.has_serial_title |= role == Some(Role::Serial);
                let text = code.reading.as_ref().map(Reading::code).unwrap_or_default();
                column.copy_count +=
                    usize::from(*first_columns.entry(text.clone()).or_insert(*index) != *index);
                column.distinct_codes.insert(text);
                code_columns.insert(*index);
            }
        }
        match code_columns.first() {
            None => {
                header.update(&row);
            }
            Some(first) => {
                header.mark_data_row();
                statistics.entry(*first).or_default().sole_row_count +=
                    usize::from(code_columns.len() == 1);
            }
        }
    }
    statistics
}

/// The sum for each column, where it is above zero.
fn scores(
    source: &Source,
    decoder: Decoder,
    score: impl Fn(&str, &Found) -> i32,
) -> BTreeMap<usize, i32> {
    let mut scores = BTreeMap::new();
    for row in source.rows().take(SAMPLE_ROWS) {
        for (column, cell) in &row.cells {
            let found = decoder.find(cell);
            let sum: i32 = found
                .iter()
                .map(|code| score(&cell[code.span.clone()], code))
                .sum();
            if sum != 0 {
                *scores.entry(*column).or_default() += sum;
            }
        }
    }
    scores.retain(|_, sum| *sum > 0);
    scores
}
