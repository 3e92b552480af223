//! Formulas that give no value, where a code may have been meant.

use super::{SheetState, quoted};
use crate::list::columns::Columns;
use crate::list::header::Role;
use crate::list::quantity::has_total_keyword;
use crate::list::sheet::{Sheet, SheetRow};
use crate::remarks::{Remark, Remarks};

const ERROR_VALUES: [&str; 7] = [
    "#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#SPILL!",
];

pub fn report_unsaved_formulas(sheet: &Sheet, state: &SheetState, remarks: &mut Remarks) {
    let holds_codes = |column: usize| {
        let role = state.header.get_role(column);
        state.columns.contains(column)
            || matches!(
                role,
                Some(Role::Serial | Role::RangeEnd { is_certain: true })
            )
    };
    let may_hold_codes = |column: usize| {
        let role = state.header.get_role(column);
        holds_codes(column) || !matches!(role, Some(Role::Remark | Role::Reference { .. }))
    };
    let unsaved = (sheet.unsaved_formulas.iter()).filter(|(_, column)| may_hold_codes(*column));
    let zero = (sheet.zero_formulas.iter()).filter(|(_, column)| holds_codes(*column));
    let mut previous_number = None;
    for &(number, _) in unsaved.chain(zero) {
        if previous_number.replace(number) == Some(number) {
            continue;
        }
        let index = sheet.rows.binary_search_by_key(&number, |row| row.number);
        let is_total = index.is_ok_and(|index| has_total_keyword(&sheet.rows[index]));
        let remark = if is_total {
            Remark::TotalFormula
        } else {
            Remark::Formula
        };
        remarks.add(remark, format!("{} {number}", state.row_word));
    }
}

/// Reports an error value, or a formula saved as text, in a column of codes. `row` has no code.
pub fn report_formula_errors(
    row: &SheetRow,
    location: &str,
    columns: &Columns,
    remarks: &mut Remarks,
) {
    for (column, cell) in &row.cells {
        let text = cell.trim();
        let is_formula =
            ERROR_VALUES.contains(&text) || text.starts_with('=') && text.contains(['(', '&']);
        if is_formula && columns.contains(*column) && !has_total_keyword(row) {
            remarks.add(Remark::Formula, format!("{location}, {}", quoted(text)));
        }
    }
}
