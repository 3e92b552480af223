//! Reads the text formats that stock systems save as `.xls`: HTML, web archives (MHTML) and Excel's
//! XML Spreadsheet 2003. Such files are seldom well formed, so this follows the tags and builds no tree.

use super::sheet::{Sheet, SheetRow};
use html5gum::{DefaultEmitter, Emitter, ForwardingEmitter, StartTag, State, Token, Tokenizer};
use panelsheet_base::text::decode;
use quoted_printable::ParseMode;

/// Where the first tag or the archive's header must stand, in bytes.
const OPENING: usize = 4096;
/// The most columns that a cell may span, as in the HTML standard.
const MAX_SPAN: usize = 1000;
/// Bounds the work for each cell. Real tables have a few cells that span rows.
const MAX_TALL_CELLS: usize = 32;
/// Elements whose content is not shown in a cell.
const HIDDEN: [&str; 5] = ["script", "style", "title", "xml", "comment"];
/// Elements that may stand in the middle of a code. Every other tag ends a line.
const INLINE: [&str; 13] = [
    "a", "b", "big", "code", "em", "font", "i", "mark", "small", "span", "strong", "u", "wbr",
];

/// `None` if the text is not markup.
pub fn sheets(text: &str) -> Option<Vec<Sheet>> {
    let opening = text[..text.floor_char_boundary(OPENING)]
        .trim_start()
        .to_ascii_lowercase();
    if opening.contains("mime-version:") && opening.contains("quoted-printable") {
        let body = quoted_printable::decode(&text[text.find("\n<")?..], ParseMode::Robust).ok()?;
        return Some(read(&decode(&body)));
    }
    let has_table = ["<table", "<html", "<workbook"]
        .iter()
        .any(|tag| opening.contains(tag));
    (has_table || opening.starts_with("<!doctype") || opening.starts_with("<?xml"))
        .then(|| read(text))
}

#[derive(Default)]
struct Builder {
    sheets: Vec<Sheet>,
    sheet: Sheet,
    row: SheetRow,
    cell: String,
    column: usize,
    /// How many columns the open cell covers. It is 0 between cells.
    width: usize,
    /// For each cell that spans rows: its column, and the last row that it covers.
    tall_cells: Vec<(usize, usize)>,
    /// The open cell has a formula, and no `Data` element so far.
    lacks_formula_result: bool,
}

/// Makes the tokenizer read CDATA sections as text, as XML does. In HTML they are comments.
#[derive(Default)]
struct CdataEmitter(DefaultEmitter);

impl ForwardingEmitter for CdataEmitter {
    type Token = Token;

    fn inner(&mut self) -> &mut impl Emitter<Token = Token> {
        &mut self.0
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        true
    }
}

fn read(text: &str) -> Vec<Sheet> {
    let mut tokenizer = Tokenizer::new_with_emitter(text, CdataEmitter::default());
    let mut builder = Builder::default();
    let mut hidden_element = None;
    while let Some(Ok(token)) = tokenizer.next() {
        match token {
            Token::EndTag(tag) if hidden_element.as_ref() == Some(&tag.name) => {
                hidden_element = None
            }
            _ if hidden_element.is_some() => {}
            Token::StartTag(tag)
                if HIDDEN.contains(&get_local_name(&tag.name)) && !tag.self_closing =>
            {
                if get_local_name(&tag.name) == "script" {
                    tokenizer.set_state(State::ScriptData);
                }
                hidden_element = Some(tag.name);
            }
            Token::StartTag(tag) => builder.tag(get_local_name(&tag.name), Some(&tag)),
            Token::EndTag(tag) => builder.tag(get_local_name(&tag.name), None),
            Token::String(text) => builder.cell.push_str(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    builder.end_sheet();
    builder.sheets
}

impl Builder {
    /// `start_tag` is `None` for an end tag.
    fn tag(&mut self, name: &str, start_tag: Option<&StartTag<()>>) {
        let attribute = |key| get_attribute(start_tag?, key);
        let number = |key| attribute(key)?.parse::<usize>().ok();
        match (name, start_tag.is_none()) {
            ("worksheet", false) => {
                self.end_sheet();
                self.sheet.name = attribute("name").unwrap_or_default().to_owned();
            }
            // XML Spreadsheet 2003: `<Visible>SheetHidden</Visible>` or `SheetVeryHidden`.
            ("visible", true) => {
                self.sheet.is_hidden = std::mem::take(&mut self.cell).trim().ends_with("Hidden");
            }
            ("tr" | "row", false) => {
                self.end_row();
                self.row.number = number("index").unwrap_or(self.row.number.saturating_add(1));
                self.tall_cells
                    .retain(|(_, last_row)| *last_row >= self.row.number);
                let style = attribute("style").unwrap_or_default().replace(' ', "");
                if attribute("hidden").is_some_and(|value| value != "0")
                    || style.contains("display:none")
                {
                    self.sheet.hidden_rows.push(self.row.number);
                }
            }
            ("tr" | "row" | "table", _) => self.end_row(),
            ("td" | "th" | "cell", true) => self.end_cell(),
            ("td" | "th" | "cell", false) => {
                self.end_cell();
                while self
                    .tall_cells
                    .iter()
                    .any(|(column, _)| *column == self.column)
                {
                    self.column += 1;
                }
                if let Some(index) = number("index") {
                    self.column =
                        usize::from(u16::try_from(index).unwrap_or(u16::MAX)).saturating_sub(1);
                }
                self.lacks_formula_result = attribute("formula").is_some();
                let merged = number("mergeacross").map(|more| more.saturating_add(1));
                self.width = number("colspan").or(merged).unwrap_or(1).clamp(1, MAX_SPAN);
                if let Some(height) =
                    number("rowspan").filter(|_| self.tall_cells.len() < MAX_TALL_CELLS)
                {
                    self.tall_cells.push((
                        self.column,
                        self.row.number.saturating_add(height.saturating_sub(1)),
                    ));
                }
            }
            ("data", false) if self.lacks_formula_result => self.lacks_formula_result = false,
            _ if INLINE.contains(&name) => {}
            // A line of text outside any table is a row of its own.
            _ if self.width == 0 && !self.cell.trim().is_empty() => self.end_row(),
            _ => self.cell.push('\n'),
        }
    }

    fn end_cell(&mut self) {
        let text = self.cell.trim();
        if !text.is_empty() {
            self.row.cells.push((self.column, text.to_owned()));
        }
        if std::mem::take(&mut self.lacks_formula_result) {
            self.sheet
                .unsaved_formulas
                .push((self.row.number, self.column));
        }
        self.cell.clear();
        self.column += std::mem::take(&mut self.width);
    }

    fn end_row(&mut self) {
        self.end_cell();
        self.column = 0;
        if !self.row.cells.is_empty() {
            let cells = std::mem::take(&mut self.row.cells);
            self.sheet.rows.push(SheetRow {
                number: self.row.number.max(1),
                cells,
            });
        }
    }

    fn end_sheet(&mut self) {
        self.end_row();
        self.row.number = 0;
        let sheet = std::mem::take(&mut self.sheet);
        if !sheet.rows.is_empty() {
            self.sheets.push(sheet);
        }
    }
}

/// Returns `name` without a namespace prefix such as `ss:`.
fn get_local_name(name: &[u8]) -> &str {
    let name = str::from_utf8(name).unwrap_or_default();
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

/// `key` is a local name in lower case.
fn get_attribute<'a>(tag: &'a StartTag<()>, key: &str) -> Option<&'a str> {
    let mut attributes = tag.attributes.iter();
    let (_, value) = attributes.find(|(name, _)| get_local_name(name) == key)?;
    str::from_utf8(value).ok()
}
