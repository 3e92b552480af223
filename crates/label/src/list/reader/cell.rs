//! Decides what becomes of each thing that was found in a cell.

use super::{Code, Reader, RowContent, SheetState, quoted};
use crate::clean::{count_characters, is_clean, is_scientific};
use crate::find::{Found, Grade};
use crate::kind::LONGEST_PART_NUMBER;
use crate::list::columns::{is_factory_code, is_titled_reference};
use crate::list::header::Role;
use crate::list::range::{self, SerialRange};
use crate::list::sheet::SheetRow;
use crate::remarks::Remark;
use crate::words::words;
use crate::{Kind, MAX_ROWS, TooManyRows};

/// A damaged code is within this many characters of the length of the codes beside it.
const LENGTH_SLACK: usize = 2;
/// A factory code of digits only has at least 13 of them left after it loses its leading zeros.
const SMALLEST_CODE_NUMBER: f64 = 1e12;
/// The supplier, the model and the revision. Alone in a row, such a part number may be a heading.
const HEADING_PART_NUMBER_LENGTH: usize = 8;
const FILE_EXTENSIONS: [&str; 10] = [
    "jpg", "jpeg", "png", "heic", "tif", "tiff", "pdf", "csv", "txt", "log",
];
const SERIAL_DIGITS: usize = 4;
/// Room for two codes with dashes in them.
const MAX_QUOTED_RANGE: usize = 80;

impl<'a> Reader<'a> {
    pub(super) fn read_cell(
        &mut self,
        row: &SheetRow,
        cell_index: usize,
        place: &str,
        sheet: &mut SheetState,
        content: &mut RowContent<'a>,
    ) -> Result<(), TooManyRows> {
        let (column, cell) = (row.cells[cell_index].0, row.cells[cell_index].1.as_str());
        let SheetState {
            columns, header, ..
        } = sheet;
        let mut found = self.decoder.find(cell);
        let is_alone = matches!(&found[..], [only] if words(&cell[..only.span.start]).is_empty() && words(&cell[only.span.end..]).is_empty());
        if !is_alone {
            content.add_models(column, self.decoder.codebook.model_names(cell), false);
        }
        let has_reference_title = matches!(header.get_role(column), Some(Role::Reference { .. }));
        found.retain(|code| {
            let is_reference = is_titled_reference(code, row, cell_index, header)
                || is_factory_code(code)
                    && (columns.holds_references(column)
                        || has_reference_title
                            && code.grade != Grade::Whole
                            && !columns.contains(column));
            if is_reference {
                self.remarks
                    .add(Remark::SkippedNumber, quoted(&cell[code.span.clone()]));
            }
            !is_reference
        });
        let whole = found.iter().find(|code| code.grade == Grade::Whole);
        let whole_length = whole.map(|code| count_characters(&cell[code.span.clone()]));
        let is_in_path = whole.is_some() && is_path(cell);
        if is_in_path && row.cells.len() > 1 {
            columns.remove(column);
        } else if whole.is_some() {
            columns.insert(column);
        }
        let mut found = found.into_iter().peekable();
        while let Some(code) = found.next() {
            let text = &cell[code.span.clone()];
            let length = count_characters(text);
            let is_customer = code
                .reading
                .as_ref()
                .is_some_and(|reading| matches!(reading.kind, Kind::Customer | Kind::Partial));
            let is_row = match (code.grade, whole_length) {
                (Grade::Whole, _) => true,
                _ if is_customer && length > LONGEST_PART_NUMBER => true,
                (_, Some(whole)) => whole.abs_diff(length) <= LENGTH_SLACK,
                (_, None) => {
                    columns.contains(column)
                        && (is_alone || columns.are_guessed() || length == Kind::Factory.length())
                }
            };
            let is_heading = is_row
                && is_customer
                && length <= HEADING_PART_NUMBER_LENGTH
                && row.cells.len() == 1
                && !columns.are_guessed();
            if is_heading {
                self.remarks.add(Remark::SkippedLikelyCode, quoted(text));
            }
            if !is_row || is_heading {
                self.skip(&code, text, column, content);
                continue;
            }
            let range =
                range::after(cell, &code, found.peek()).filter(|_| code.grade == Grade::Whole);
            if let Some(range) = range {
                found.next_if(|last| last.span.start < range.end);
                self.expand(cell, code, range, column, place, content);
            } else {
                if code.grade == Grade::Whole {
                    self.note_bare_serial(cell, &code, place);
                }
                content.codes.push(Code {
                    is_in_path,
                    ..Code::new(column, text.to_owned(), code.reading)
                });
            }
            if content.codes.len() > MAX_ROWS {
                return Err(TooManyRows);
            }
        }
        Ok(())
    }

    fn skip(&mut self, code: &Found, text: &str, column: usize, content: &mut RowContent) {
        let reading = code.reading.as_ref();
        // A part number names its model, as a model column does.
        let panel = reading.and_then(|reading| reading.panel);
        content.add_models(
            column,
            Vec::from_iter(panel.map(|panel| panel.model.clone())),
            true,
        );
        let number = text.trim().replace(',', ".").parse::<f64>();
        let is_lost_code = is_scientific(text) && number.is_ok_and(|n| n >= SMALLEST_CODE_NUMBER);
        let may_be_code = code.grade == Grade::Doubtful && (reading.is_some() || is_lost_code);
        let remark = if may_be_code {
            Remark::SkippedLikelyCode
        } else {
            Remark::SkippedNumber
        };
        self.remarks.add(remark, quoted(text));
    }

    fn expand(
        &mut self,
        cell: &str,
        first: Found<'a>,
        range: SerialRange,
        column: usize,
        place: &str,
        content: &mut RowContent<'a>,
    ) {
        let text = &cell[first.span.start..range.end];
        let written = format!(
            "{place}, “{}”",
            text.chars().take(MAX_QUOTED_RANGE).collect::<String>()
        );
        match range.rest {
            Err(reason) => {
                self.remarks
                    .add(Remark::BadRange, format!("{written}, because {reason}"));
                content.codes.push(Code::new(column, text.to_owned(), None));
            }
            Ok(rest) => {
                let remark = if range.is_dashed {
                    Remark::DashedRange
                } else if content.has_doubtful_range {
                    Remark::DoubtfulRange
                } else {
                    Remark::Range
                };
                self.remarks.add(
                    remark,
                    format!(
                        "{written} ({})",
                        panelsheet_base::number::counted(rest.len() + 1, "code")
                    ),
                );
                content.codes.push(Code::new(
                    column,
                    cell[first.span].to_owned(),
                    first.reading,
                ));
                content.codes.extend(rest.into_iter().map(|text| {
                    let reading = self.decoder.decode_exactly(&text).ok();
                    Code::new(column, text, reading)
                }));
            }
        }
    }

    /// Lists sometimes give `…0381, 0382, 0383`. The same numbers could be anything else.
    fn note_bare_serial(&mut self, cell: &str, code: &Found, place: &str) {
        let serial = |text: &str| {
            text.parse::<u32>()
                .ok()
                .filter(|_| text.len() == SERIAL_DIGITS)
        };
        let after = cell[code.span.end..].trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
        let digits = after
            .split(|c: char| !c.is_ascii_alphanumeric())
            .next()
            .unwrap_or_default();
        let own = cell
            .get(code.span.end.saturating_sub(SERIAL_DIGITS)..code.span.end)
            .and_then(serial);
        if own
            .zip(serial(digits))
            .is_some_and(|(own, next)| own.abs_diff(next) < range::MAX_RANGE)
        {
            self.remarks
                .add(Remark::BareSerial, format!("{place}, {}", quoted(after)));
        }
    }
}

/// Whether `cell` is a URL or a file name.
fn is_path(cell: &str) -> bool {
    if is_clean(cell) {
        return false;
    }
    let text = cell.trim();
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    let has_extension = FILE_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known));
    (has_extension || text.contains("://")) && !text.contains(char::is_whitespace)
}
