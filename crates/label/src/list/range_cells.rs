//! Joins the two ends of a range that stand in different cells.

use super::header::{Header, Role};
use super::quantity::find_row_quantity;
use super::range;
use super::sheet::SheetRow;
use crate::Decoder;
use crate::find::Grade;

/// The end of a range is at most this many filled cells after its start.
const MAX_CELL_DISTANCE: usize = 8;

pub struct JoinedRow {
    pub row: SheetRow,
    /// Neither the titles nor a quantity prove that the joined cells are a range.
    pub is_doubtful: bool,
}

/// Moves the end of each range into the cell of its start. Returns `None` if `row` has no such range.
pub fn join_ranges(row: &SheetRow, header: &Header, decoder: Decoder) -> Option<JoinedRow> {
    if row.cells.len() < 2 {
        return None;
    }
    let quantity = find_row_quantity(row, header);
    let joiner = Joiner {
        cells: &row.cells,
        header,
        decoder,
        quantity,
    };
    let mut joined: Option<JoinedRow> = None;
    for start in 0..row.cells.len() {
        if joined
            .as_ref()
            .is_some_and(|joined| joined.row.cells[start].1.is_empty())
        {
            continue;
        }
        let Some((end, is_certain)) = joiner.find_end(start) else {
            continue;
        };
        let joined = joined.get_or_insert_with(|| JoinedRow {
            row: row.clone(),
            is_doubtful: false,
        });
        joined.is_doubtful |= !is_certain;
        joined.row.cells[start].1 = joiner.format_range(start, end);
        joined.row.cells[end].1.clear();
        if end > start && range::is_separator(&row.cells[end - 1].1) {
            joined.row.cells[end - 1].1.clear();
        }
    }
    let mut joined = joined?;
    joined.row.cells.retain(|(_, cell)| !cell.is_empty());
    Some(joined)
}

struct Joiner<'a> {
    cells: &'a [(usize, String)],
    header: &'a Header,
    decoder: Decoder<'a>,
    quantity: Option<usize>,
}

impl Joiner<'_> {
    /// Returns the index of the cell that ends a range from the cell at `start`, and whether that is certain.
    fn find_end(&self, start: usize) -> Option<(usize, bool)> {
        self.find_later_end(start)
            .or_else(|| Some((self.find_earlier_end(start)?, true)))
    }

    /// Finds a To column that stands before its From column.
    fn find_earlier_end(&self, start: usize) -> Option<usize> {
        let has_start_title =
            |index| self.get_role(index) == Some(Role::RangeStart { is_certain: true });
        if !has_start_title(start) || (0..start).any(has_start_title) {
            return None;
        }
        let end = (0..start)
            .rfind(|&index| self.get_role(index) == Some(Role::RangeEnd { is_certain: true }))?;
        (self.is_code(start) && self.is_code(end)).then_some(end)
    }

    fn find_later_end(&self, start: usize) -> Option<(usize, bool)> {
        let (_, next_cell) = self.cells.get(start + 1)?;
        if range::is_separator(next_cell) {
            let (_, last_cell) = self.cells.get(start + 2)?;
            let is_end =
                self.is_code(start) && (self.is_code(start + 2) || is_abbreviated_end(last_cell));
            return is_end.then_some((start + 2, true));
        }
        let role = self.get_role(start);
        let has_range_title = matches!(role, Some(Role::RangeStart { .. } | Role::Range));
        let may_be_counted = self.quantity.is_some_and(|quantity| quantity > 2);
        if !(has_range_title || may_be_counted) || !self.is_code(start) {
            return None;
        }
        let candidates = (start + 1..self.cells.len())
            .take(MAX_CELL_DISTANCE)
            .take_while(|&end| {
                !matches!(
                    self.get_role(end),
                    Some(Role::RangeStart { is_certain: true })
                )
            });
        for end in candidates {
            let titles = (role, self.get_role(end));
            if titles
                == (
                    Some(Role::RangeStart { is_certain: true }),
                    Some(Role::RangeEnd { is_certain: true }),
                )
            {
                let has_digit = self.cells[end].1.contains(char::is_numeric);
                return has_digit.then_some((end, true));
            }
            if self.is_code(end) {
                let length = self.count_codes(start, end);
                let is_counted = length.is_some() && length == self.quantity;
                let is_titled = matches!(
                    titles,
                    (Some(Role::RangeStart { .. }), Some(Role::RangeEnd { .. }))
                        | (Some(Role::Range), None)
                );
                return (is_counted || is_titled).then_some((end, is_counted));
            }
        }
        None
    }

    fn get_role(&self, index: usize) -> Option<Role> {
        self.header.get_role(self.cells[index].0)
    }

    /// Whether the cell holds exactly one whole code.
    fn is_code(&self, index: usize) -> bool {
        let cell = &self.cells[index].1;
        matches!(&self.decoder.find(cell)[..], [code] if code.grade == Grade::Whole && range::after(cell, code, None).is_none())
    }

    fn count_codes(&self, start: usize, end: usize) -> Option<usize> {
        let text = self.format_range(start, end);
        let found = self.decoder.find(&text);
        let rest = range::after(&text, found.first()?, found.get(1))?
            .rest
            .ok()?;
        Some(rest.len() + 1)
    }

    /// Omits any text between the two ends, such as a caption or a spreadsheet's quotes.
    fn format_range(&self, start: usize, end: usize) -> String {
        let find_code_span = |cell: &str| {
            let code = self
                .decoder
                .find(cell)
                .into_iter()
                .find(|code| code.grade == Grade::Whole);
            code.map_or(0..cell.len(), |code| code.span)
        };
        let (first, last) = (&self.cells[start].1, &self.cells[end].1);
        let last = last[find_code_span(last).start..].trim_start_matches(is_padding);
        format!("{} ~ {last}", &first[..find_code_span(first).end])
    }
}

fn is_abbreviated_end(cell: &str) -> bool {
    let text = cell.trim_matches(is_padding);
    text.contains(char::is_numeric) && text.chars().all(char::is_alphanumeric)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\'' | '=' | '"')
}
