//! The models that a list gives for each code: in its row, in a merged cell or in a heading.

use super::{Code, RowContent};
use crate::list::header::{Header, Role};
use crate::list::quantity::has_total_keyword;
use crate::list::sheet::SheetRow;

/// Bounds the work for each code.
const MAX_MODEL_CELLS: usize = 64;

#[derive(Clone)]
pub struct ModelCell {
    /// `None` for a sheet's name.
    pub column: Option<usize>,
    /// A code is consistent with the cell if it fits any of these.
    pub names: Vec<String>,
    /// The name comes from a part number such as `CML5E31A`.
    pub is_part_number: bool,
}

impl RowContent<'_> {
    pub fn add_models(&mut self, column: usize, mut names: Vec<String>, is_part_number: bool) {
        names.truncate(MAX_MODEL_CELLS);
        if !names.is_empty() && self.models.len() < MAX_MODEL_CELLS {
            self.models.push(ModelCell {
                column: Some(column),
                names,
                is_part_number,
            });
        }
    }
}

pub struct ListedModels {
    /// The cells of the last consecutive headings.
    headings: Vec<ModelCell>,
    /// The last cell of each column that named a model beside a code. It applies while its column is empty.
    merged_cells: Vec<ModelCell>,
    has_codes_since_heading: bool,
    has_codes: bool,
}

impl ListedModels {
    pub fn new(names_in_sheet_name: Vec<String>) -> Self {
        let heading = ModelCell {
            column: None,
            names: names_in_sheet_name,
            is_part_number: false,
        };
        Self {
            headings: Vec::from_iter((!heading.names.is_empty()).then_some(heading)),
            merged_cells: Vec::new(),
            has_codes_since_heading: false,
            has_codes: false,
        }
    }

    pub fn update(&mut self, row: &SheetRow, content: &RowContent) {
        if !content.codes.is_empty() {
            (self.has_codes, self.has_codes_since_heading) = (true, true);
            let is_empty = |column| row.cells.iter().all(|(filled, _)| Some(*filled) != column);
            self.merged_cells
                .retain(|cell| content.models.is_empty() && is_empty(cell.column));
            self.merged_cells.extend_from_slice(&content.models);
            if content.models.iter().any(|cell| !cell.is_part_number) {
                self.headings.clear();
            }
        } else if !content.models.is_empty() {
            self.merged_cells.clear();
            if std::mem::take(&mut self.has_codes_since_heading) {
                self.headings.clear();
            }
            // A subtotal names the model of the rows above it.
            if !(self.has_codes && has_total_keyword(row)) && self.headings.len() < MAX_MODEL_CELLS
            {
                self.headings.extend_from_slice(&content.models);
            }
        }
    }

    /// Returns a model that the list gives for `code` and that `code` contradicts.
    pub fn find_contradiction(
        &self,
        code: &Code,
        content: &RowContent,
        header: &Header,
    ) -> Option<&str> {
        let reading = code.reading.as_ref()?;
        let contradicts =
            |cell: &ModelCell| cell.names.iter().all(|name| reading.contradicts(name));
        let cells = select_block(&self.merged_cells, code, content);
        let has_agreement = cells.iter().any(|cell| !contradicts(cell));
        let is_binding =
            |cell: &ModelCell| match cell.column.and_then(|column| header.get_role(column)) {
                Some(Role::Model) => true,
                // A remark may name the model that this one replaces.
                Some(Role::Remark) => !has_agreement,
                // An unknown name beside a fitting one may be a stock number.
                _ => !has_agreement || reading.codebook.catalog().find(&cell.names[0]).is_ok(),
            };
        let in_row = cells
            .iter()
            .find(|cell| contradicts(cell) && is_binding(cell));
        let cell = in_row.or_else(|| {
            // Where models are the titles of several columns, each applies to its own column.
            let is_above = |cell: &&ModelCell| cell.column == Some(code.column);
            let has_own_title = self.headings.iter().any(|cell| is_above(&cell));
            let mut headings = self
                .headings
                .iter()
                .filter(|cell| !has_own_title || is_above(cell));
            let is_contradicted = headings.clone().all(contradicts);
            headings.next().filter(|_| is_contradicted)
        });
        Some(&cell?.names[0])
    }
}

/// Tables can stand side by side, as in `Model, Serial, Model, Serial`. Returns the cells of `code`'s table.
fn select_block<'a>(cells: &'a [ModelCell], code: &Code, content: &RowContent) -> &'a [ModelCell] {
    let (Some(first), Some(last)) = (content.codes.first(), content.codes.last()) else {
        return cells;
    };
    let count_up_to = |column: usize| cells.partition_point(|cell| cell.column <= Some(column));
    let leading_count = count_up_to(first.column);
    if leading_count == count_up_to(last.column) {
        return cells;
    }
    let index = match leading_count {
        0 => count_up_to(code.column),
        _ => count_up_to(code.column) - 1,
    };
    cells.get(index..=index).unwrap_or_default()
}
