//! Rows of cells, whatever kind of file they come from.

use super::delimited::Table;
use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SheetRow {
    /// From 1.
    pub number: usize,
    /// The cells that are not empty, each with its column from 0.
    pub cells: Vec<(usize, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheet {
    /// Empty if the file gives none.
    pub name: String,
    /// The workbook does not show this sheet.
    pub is_hidden: bool,
    /// The rows that are not empty.
    pub rows: Vec<SheetRow>,
    /// The numbers of the rows that the workbook does not show, in ascending order.
    pub hidden_rows: Vec<usize>,
    /// The row number and column of each formula that has no saved result.
    pub unsaved_formulas: Vec<(usize, usize)>,
    /// The same for formulas whose saved result is 0, which some writers store for every formula.
    pub zero_formulas: Vec<(usize, usize)>,
}

/// Text is divided as it is read, since a long list would take much memory as a [`Sheet`].
pub enum Source<'a> {
    Delimited(Table<'a>),
    Sheet(&'a Sheet),
}

impl Source<'_> {
    pub fn rows(&self) -> Box<dyn Iterator<Item = Cow<'_, SheetRow>> + '_> {
        match self {
            Self::Delimited(table) => Box::new(table.rows().map(Cow::Owned)),
            Self::Sheet(sheet) => Box::new(sheet.rows.iter().map(Cow::Borrowed)),
        }
    }

    pub fn is_row_hidden(&self, number: usize) -> bool {
        matches!(self, Self::Sheet(sheet) if sheet.hidden_rows.binary_search(&number).is_ok())
    }

    /// What stands before a row's number: `line`, `row` or `sheet “June” row`.
    pub fn row_word(&self) -> String {
        match self {
            Self::Delimited(_) => "line".to_owned(),
            Self::Sheet(sheet) if sheet.name.is_empty() => "row".to_owned(),
            Self::Sheet(sheet) => format!(
                "sheet “{}” row",
                panelsheet_base::text::excerpt(&sheet.name)
            ),
        }
    }
}
