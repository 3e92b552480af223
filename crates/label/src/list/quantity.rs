//! Compares the quantities that a list states with the number of its codes.

use super::header::{Header, Role, classify_title, is_keyword, tokenize};
use super::sheet::SheetRow;
use crate::clean::narrow;
use crate::remarks::{Remark, Remarks};
use panelsheet_base::number::{counted, grouped};
use std::collections::{BTreeMap, BTreeSet};

const UNITS: &str = "pc pcs piece pieces unit units panels ea stück stk 片 台 个 個";
const TOTALS: &str =
    "total totals subtotal sum summe zwischensumme gesamt 合计 合計 小计 小計 总计 總計";
const TOTAL_QUALIFIERS: &str = "grand sub page";

/// A quantity in a title, a heading or a total. It can refer to the rows above it or below it.
struct Statement {
    quantity: usize,
    location: String,
    /// The number of panels above it, in all sheets.
    position: usize,
    sheet_index: usize,
    is_total: bool,
}

/// A quantity in a row of the table. It also covers the next rows that have none, as a merged cell does.
struct Group {
    quantity: usize,
    location: String,
    panel_count: usize,
    row_count: usize,
}

#[derive(Default)]
pub struct Quantities {
    panel_count: usize,
    counts_by_model: BTreeMap<String, usize>,
    /// `panel_count` at the start of each sheet.
    sheet_starts: Vec<usize>,
    statements: Vec<Statement>,
    group: Option<Group>,
    /// The summed quantity of rows without codes, such as cables. A total may include it.
    other_quantity: usize,
    has_row_quantity: bool,
}

impl Quantities {
    pub fn start_sheet(&mut self, remarks: &mut Remarks) {
        self.close_group(remarks);
        self.sheet_starts.push(self.panel_count);
    }

    pub fn count_model(&mut self, model: &str) {
        match self.counts_by_model.get_mut(model) {
            Some(count) => *count += 1,
            None => {
                self.counts_by_model.insert(model.to_owned(), 1);
            }
        }
    }

    /// Adds a row that lists `panel_count` panels and states `quantity`.
    pub fn add_code_row(
        &mut self,
        quantity: Option<usize>,
        panel_count: usize,
        location: &str,
        remarks: &mut Remarks,
    ) {
        self.panel_count += panel_count;
        if let Some(quantity) = quantity {
            // Some lists repeat a carton's quantity in the row of each of its panels.
            let is_repeated = self.group.as_ref().is_some_and(|group| {
                group.quantity == quantity
                    && panel_count == 1
                    && group.panel_count == group.row_count
                    && group.panel_count < quantity
            });
            if !is_repeated {
                self.open_group(quantity, location, remarks);
            }
        }
        if let Some(group) = &mut self.group {
            group.panel_count += panel_count;
            group.row_count += 1;
        }
    }

    /// Adds a row that has no code and no column titles.
    pub fn add_other_row(
        &mut self,
        row: &SheetRow,
        header: &Header,
        location: &str,
        remarks: &mut Remarks,
    ) {
        let is_total = has_total_keyword(row);
        let in_column = find_column_quantity(row, header);
        if let Some(quantity) = in_column.filter(|_| !is_total) {
            // An item whose codes follow in the next rows, other goods, or a total without a caption.
            self.open_group(quantity, location, remarks);
            if row.cells.len() > 1 {
                return;
            }
            self.group = None;
        }
        let quantity = in_column.or_else(|| find_stated_quantity(row, header));
        if is_total || quantity.is_some() {
            self.close_group(remarks);
        }
        if let Some(quantity) = quantity {
            self.statements.push(Statement {
                quantity,
                location: location.to_owned(),
                position: self.panel_count,
                sheet_index: self.sheet_starts.len().saturating_sub(1),
                is_total,
            });
        }
    }

    /// Discards the quantity of a row without codes, because another table starts below it.
    pub fn start_table(&mut self, remarks: &mut Remarks) {
        if self
            .group
            .as_ref()
            .is_some_and(|group| group.panel_count == 0)
        {
            self.close_group(remarks);
        }
    }

    pub fn finish(mut self, remarks: &mut Remarks) {
        self.start_sheet(remarks);
        let positions = self.statements.iter().map(|statement| statement.position);
        let boundaries: BTreeSet<_> = positions.chain(self.sheet_starts.iter().copied()).collect();
        let other_quantity = self.other_quantity;
        for statement in &self.statements {
            let Statement {
                quantity,
                position,
                sheet_index,
                ..
            } = *statement;
            let sheet_count = self.sheet_starts[sheet_index + 1] - self.sheet_starts[sheet_index];
            let section_ends = [
                position.checked_sub(quantity),
                position.checked_add(quantity),
            ];
            let list_counts = [
                sheet_count,
                self.panel_count,
                other_quantity.saturating_add(self.panel_count),
            ];
            let is_above_codes = position == self.sheet_starts[sheet_index] || sheet_count == 0;
            let is_consistent = section_ends
                .iter()
                .flatten()
                .any(|end| boundaries.contains(end))
                || list_counts.contains(&quantity)
                || (is_above_codes || !statement.is_total)
                    && self
                        .counts_by_model
                        .values()
                        .any(|count| *count == quantity);
            if !is_consistent {
                let remark = if statement.is_total {
                    Remark::WrongQuantity
                } else {
                    Remark::DoubtfulQuantity
                };
                let example = format!(
                    "{} says {}, and the whole list has {}",
                    statement.location,
                    grouped(quantity),
                    counted(self.panel_count, "panel")
                );
                remarks.add(remark, example);
            }
        }
        let has_quantity = self.has_row_quantity || !self.statements.is_empty();
        if has_quantity
            && !remarks.contains(Remark::WrongQuantity)
            && !remarks.contains(Remark::DoubtfulQuantity)
        {
            remarks.add(Remark::Quantity, counted(self.panel_count, "panel"));
        }
    }

    fn open_group(&mut self, quantity: usize, location: &str, remarks: &mut Remarks) {
        self.close_group(remarks);
        self.group = Some(Group {
            quantity,
            location: location.to_owned(),
            panel_count: 0,
            row_count: 0,
        });
    }

    fn close_group(&mut self, remarks: &mut Remarks) {
        let Some(Group {
            quantity,
            location,
            panel_count,
            ..
        }) = self.group.take()
        else {
            return;
        };
        if panel_count == 0 {
            self.other_quantity = self.other_quantity.saturating_add(quantity);
            return;
        }
        self.has_row_quantity = true;
        if panel_count != quantity {
            let example = format!(
                "{location} says {} for {}",
                grouped(quantity),
                counted(panel_count, "code")
            );
            remarks.add(Remark::WrongQuantity, example);
        }
    }
}

pub fn has_total_keyword(row: &SheetRow) -> bool {
    let mut tokens = row.cells.iter().flat_map(|(_, cell)| tokenize(cell));
    tokens.any(|token| is_keyword(&token, TOTALS))
}

/// The quantity of a row with codes: in a quantity column, or at the end of a cell, as in `… (4 pcs)`.
pub fn find_row_quantity(row: &SheetRow, header: &Header) -> Option<usize> {
    find_column_quantity(row, header).or_else(|| {
        row.cells.iter().find_map(|(column, cell)| {
            let text = cell.trim_end().trim_end_matches([')', '）', '.']);
            let is_candidate = text.ends_with(char::is_alphabetic)
                && header.get_role(*column) != Some(Role::Remark);
            let (quantity, rest) = is_candidate.then(|| find_quantity_with_unit(text))??;
            rest.is_empty().then_some(quantity)
        })
    })
}

fn find_column_quantity(row: &SheetRow, header: &Header) -> Option<usize> {
    // With `Qty` and `Total qty`, the last one counts the row's panels.
    let mut cells = row.cells.iter().rev();
    let (_, cell) = cells.find(|(column, _)| header.get_role(*column) == Some(Role::Quantity))?;
    parse_quantity(cell).or_else(|| Some(find_quantity_with_unit(cell)?.0))
}

/// Reads `4 pcs`, `Quantity: 4` and `Total 4`, in one cell or in two.
fn find_stated_quantity(row: &SheetRow, header: &Header) -> Option<usize> {
    let is_caption = |text: &str| {
        let tokens = tokenize(text);
        let is_total = tokens.iter().any(|token| is_keyword(token, TOTALS))
            && (tokens.iter())
                .all(|token| is_keyword(token, TOTALS) || is_keyword(token, TOTAL_QUALIFIERS));
        is_total || classify_title(text) == Role::Quantity
    };
    let in_one_cell = row.cells.iter().find_map(|(_, cell)| {
        if let Some((quantity, rest)) = find_quantity_with_unit(cell) {
            let rest = rest.trim_start_matches(['.', ' ']).to_lowercase();
            let is_rate = ["/", "per ", "each", "a ", "pro ", "je ", "x ", "×"]
                .iter()
                .any(|word| rest.starts_with(word));
            return (!is_rate && !cell.contains('每')).then_some(quantity);
        }
        let (caption, value) = cell.trim().rsplit_once([':', '：', ' '])?;
        parse_quantity(value)
            .filter(|_| is_caption(caption.rsplit([',', ';', '(']).next().unwrap_or(caption)))
    });
    in_one_cell.or_else(|| {
        row.cells.windows(2).find_map(|pair| {
            let ((_, caption), (column, value)) = (&pair[0], &pair[1]);
            // A total under another title adds up weights, prices or cartons.
            let counts_codes = classify_title(caption) == Role::Quantity
                || matches!(header.get_role(*column), Some(Role::Serial))
                || header.get_role(*column).is_none() && row.cells.len() == 2;
            parse_quantity(value).filter(|_| counts_codes && is_caption(caption))
        })
    })
}

/// Returns the first number in `text` that has a unit such as `pcs`, and the text after that unit.
fn find_quantity_with_unit(text: &str) -> Option<(usize, &str)> {
    let is_numeric =
        |character: char| narrow(character).is_ascii_digit() || matches!(character, ',' | '.');
    let mut offset = 0;
    while let Some(index) = text[offset..].find(|character| narrow(character).is_ascii_digit()) {
        let start = offset + index;
        offset = text[start..]
            .find(|character| !is_numeric(character))
            .map_or(text.len(), |length| start + length);
        let after = text[offset..].trim_start();
        let unit_length = after
            .find(|character: char| !character.is_alphabetic())
            .unwrap_or(after.len());
        let (unit, rest) = after.split_at(unit_length);
        let is_inside_word =
            text[..start].ends_with(|character: char| character.is_ascii_alphabetic());
        let unit = unit.to_lowercase();
        let is_unit =
            UNITS.split(' ').any(|known| known == unit) && !rest.starts_with(char::is_numeric);
        if let Some(quantity) =
            parse_quantity(&text[start..offset]).filter(|_| is_unit && !is_inside_word)
        {
            return Some((quantity, rest));
        }
    }
    None
}

/// Accepts `1200`, `1,200`, `1.200`, `1 200` and `12.00`. A count has no fraction, so none is ambiguous.
fn parse_quantity(text: &str) -> Option<usize> {
    let text: String = text.trim().chars().map(narrow).collect();
    let decimals = [".0", ".00", ",0", ",00"];
    let integer = (decimals.iter().find_map(|zeros| text.strip_suffix(zeros))).unwrap_or(&text);
    let groups: Vec<_> = integer
        .split([',', '.', '\'', ' ', '\u{a0}', '\u{202f}'])
        .collect();
    let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
    let quantity = groups.concat().parse::<u32>().ok()?;
    (is_grouped && !integer.starts_with(['0', '+'])).then_some(quantity as usize)
}
