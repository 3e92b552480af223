//! Rows without a code: titles, repeated page headers, subtotals, and rows whose code is missing.

use super::quoted;
use crate::list::columns::Columns;
use crate::list::sheet::SheetRow;
use crate::remarks::{Remark, Remarks};

/// Words that mark a sum or a page header. Those that are not ASCII may be part of a longer word.
const TOTAL_WORDS: [&str; 22] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "count",
    "pcs",
    "page",
    "continued",
    "forward",
    "summe",
    "zwischensumme",
    "gesamt",
    "seite",
    "übertrag",
    "合计",
    "合計",
    "小计",
    "小計",
    "总计",
    "總計",
    "页",
    "頁",
];
/// Bounds the memory for a sheet that has many rows above its first code.
const MAX_TITLES: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum CellKind {
    Number,
    Words,
    Mixed,
}

#[derive(Default)]
pub struct OtherRows {
    /// The rows above the first code, which a printed list repeats on each page.
    titles: Vec<SheetRow>,
    /// The cells beside the codes in the last row that had any. `None` until there is such a row.
    shape: Option<Vec<(usize, CellKind)>>,
}

impl OtherRows {
    /// Takes note of a row with codes. The first one shows what the rows above it are.
    pub fn follow_codes(
        &mut self,
        row: &SheetRow,
        row_word: &str,
        columns: &Columns,
        remarks: &mut Remarks,
    ) {
        let usual = shape(row, columns);
        if self.shape.is_none() {
            // If the row has only words beside its codes, the column titles have the same shape.
            let has_numbers = usual.iter().any(|(_, kind)| *kind != CellKind::Words);
            let is_like_row = |above: &SheetRow| {
                has_numbers && shape(above, columns) == usual && !is_total(above)
            };
            // The table starts after the last row that has another shape, such as the column titles.
            let last_title = self.titles.iter().rposition(|above| !is_like_row(above));
            for (index, above) in self.titles.iter().enumerate() {
                if Some(index) > last_title {
                    let example = format!("{row_word} {}, {}", above.number, summary(above));
                    remarks.add(Remark::MissingCode, example);
                } else {
                    remarks.add(Remark::Title, summary(above));
                }
            }
        }
        self.shape = Some(usual);
    }

    /// Gives the column and text of a bad row: one that is like its neighbours but for its code.
    pub fn judge(
        &mut self,
        row: &SheetRow,
        place: &str,
        columns: &Columns,
        remarks: &mut Remarks,
    ) -> Option<(usize, String)> {
        let Some(usual) = &self.shape else {
            if self.titles.len() < MAX_TITLES {
                self.titles.push(row.clone());
            }
            return None;
        };
        let in_code_column = row
            .cells
            .iter()
            .find(|(column, _)| columns.contains(*column));
        let is_title = |cell| self.titles.iter().any(|title| title.cells.contains(cell));
        let is_like_others = !usual.is_empty() && *usual == shape(row, columns) && !is_total(row);
        match in_code_column {
            None if is_like_others => {
                remarks.add(Remark::MissingCode, format!("{place}, {}", summary(row)))
            }
            // A plain number under the codes counts them.
            Some(cell)
                if is_like_others && !is_title(cell) && kind(&cell.1) != CellKind::Number =>
            {
                return Some(cell.clone());
            }
            _ => remarks.add(Remark::SkippedRow, summary(row)),
        }
        None
    }
}

fn is_total(row: &SheetRow) -> bool {
    row.cells.iter().any(|(_, cell)| {
        let cell = cell.to_lowercase();
        let has = |mark: &&str| match mark.is_ascii() {
            true => cell
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word == *mark),
            false => cell.contains(mark),
        };
        // A column of units holds `pcs` alone, in every row.
        cell.trim() != "pcs" && TOTAL_WORDS.iter().any(has)
    })
}

fn shape(row: &SheetRow, columns: &Columns) -> Vec<(usize, CellKind)> {
    let beside = row
        .cells
        .iter()
        .filter(|(column, _)| !columns.contains(*column));
    beside.map(|(column, cell)| (*column, kind(cell))).collect()
}

fn kind(cell: &str) -> CellKind {
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        CellKind::Words
    } else if cell
        .chars()
        .all(|c| c.is_ascii_digit() || c.is_whitespace() || matches!(c, '.' | ','))
    {
        CellKind::Number
    } else {
        CellKind::Mixed
    }
}

fn summary(row: &SheetRow) -> String {
    let cells: Vec<&str> = row.cells.iter().map(|(_, cell)| cell.trim()).collect();
    quoted(&cells.join(", "))
}
