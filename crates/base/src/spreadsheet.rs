//! Tables written for spreadsheets: RFC 4180, marked as UTF-8, and no cell is a formula.

pub struct Writer {
    out: String,
    separator: char,
    row_started: bool,
}

impl Default for Writer {
    fn default() -> Self {
        Self::new()
    }
}

impl Writer {
    /// CSV. Without the byte-order mark, Excel reads it in a legacy code page.
    pub fn new() -> Self {
        Self {
            out: "\u{feff}".to_owned(),
            separator: ',',
            row_started: false,
        }
    }

    /// Tab-separated, as spreadsheets paste it.
    pub fn for_clipboard() -> Self {
        Self {
            out: String::new(),
            separator: '\t',
            row_started: false,
        }
    }

    /// Text that would start a formula gets an apostrophe in front.
    pub fn text(&mut self, text: &str) {
        let has_formula_start =
            text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
        // Copied text is also pasted into documents, where the apostrophe would show.
        let is_exempt = self.separator == '\t' && is_signed_text(text);
        if has_formula_start && !is_exempt {
            self.cell(&format!("'{text}"));
        } else {
            self.cell(text);
        }
    }

    /// A code that a spreadsheet would turn into a number, such as `0127` or `71E2`, gets an
    /// apostrophe in front. `="0127"` would look better, but is a formula.
    pub fn code(&mut self, code: &str) {
        if is_number(code) {
            self.cell(&format!("'{code}"))
        } else {
            self.text(code)
        }
    }

    pub fn number(&mut self, number: &str) {
        if is_number(number) {
            self.cell(number)
        } else {
            self.text(number)
        }
    }

    pub fn end_row(&mut self) {
        self.out.push_str("\r\n");
        self.row_started = false;
    }

    pub fn finish(self) -> String {
        self.out
    }

    fn cell(&mut self, cell: &str) {
        if std::mem::replace(&mut self.row_started, true) {
            self.out.push(self.separator);
        }
        // Some locales split at semicolons, which would let a formula start in mid-cell.
        if cell.contains([self.separator, ';', '"', '\n', '\r', '\t']) {
            self.out.push('"');
            self.out.push_str(&cell.replace('"', "\"\""));
            self.out.push('"');
        } else {
            self.out.push_str(cell);
        }
    }
}

fn is_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && text.trim().parse::<f64>().is_ok()
}

/// Whether `text` is a lone dash, or a signed number and words, such as `+5.0V power supply`. No formula has that form.
fn is_signed_text(text: &str) -> bool {
    let is_inert = |c: char| c.is_alphanumeric() || " .,°%~".contains(c);
    text.strip_prefix(['+', '-']).is_some_and(|rest| {
        rest.is_empty()
            || rest.starts_with(|c: char| c.is_ascii_digit()) && rest.chars().all(is_inert)
    })
}
