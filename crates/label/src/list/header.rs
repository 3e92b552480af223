//! The column titles of a table, and the role that each title gives its column.

use super::sheet::SheetRow;
use crate::clean::narrow;
use std::collections::BTreeMap;

// Each list is separated by spaces. A CJK keyword matches any part of a token.
const START: &str =
    "from first start starting begin beginning von ab desde début 起 开始 開始 从 從";
const END: &str = "to last end ending thru through until bis hasta fin 止 迄 至 到 结束 結束 終了";
const RANGE: &str = "range ranges bereich 范围 範圍 区间 區間 号段";
const SERIAL: &str = "serial serials sn barcode barcodes seriennummer seriennummern seriennr \
                      序列 序号 序號 条码 條碼 流水 シリアル";
const QUANTITY: &str = "qty quantity pcs pieces count units menge anzahl stück stückzahl quantité \
                        cantidad 数量 數量 片数 片數";
const QUANTITY_QUALIFIERS: &str = "total shipped shipping ship delivered delivery panel panels";
const MODEL: &str = "model type modell typ 型号 型號 机种 機種";
const REMARK: &str = "remark remarks note notes comment comments replaces replacement previous old \
                      alternative equivalent bemerkung 备注 備註";
const DOCUMENT: &str = "order po purchase sales invoice tracking waybill awb contract delivery \
                        shipment reference ref auftrag bestellung rechnung lieferschein";
const GOODS: &str = "stock sku part pn article material product ean gtin carton ctn box pallet lot \
                     batch artikel";
/// Titles that mean a reference number without a separate word for "number".
const COMPOUND_REFERENCES: &str = "auftragsnummer bestellnummer artikelnummer 单号 單號 订单 訂單 料号 \
                                   料號 箱号 箱號 批号 批號";
const NUMBER: &str = "no nr num number nummer id code";
const FILLERS: &str = "s n p of the customer our your supplier factory label panel lcd module";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `is_certain` is false if the title has other words, as `Ship to` has, or if a later row
    /// has unrecognised text in its column.
    RangeStart {
        is_certain: bool,
    },
    RangeEnd {
        is_certain: bool,
    },
    /// One title for both ends, which may be merged over two columns.
    Range,
    Serial,
    Quantity,
    Model,
    Remark,
    /// Order, stock or carton numbers. Only `is_certain` rules out label codes: `Order no.` does,
    /// and `Stock` does not.
    Reference {
        is_certain: bool,
    },
    Other,
}

/// The titles that apply to the current row.
#[derive(Default)]
pub struct Header {
    roles: BTreeMap<usize, Role>,
    /// Whether a row with codes has followed the titles.
    has_data: bool,
}

impl Header {
    /// Takes the titles of `row`, which has no code. Returns whether it is a row of titles.
    pub fn update(&mut self, row: &SheetRow) -> bool {
        let count_digits = |cell: &str| cell.chars().filter(char::is_ascii_digit).count();
        let cells = || row.cells.iter().map(|(_, cell)| cell.trim());
        let value_count = cells().filter(|cell| count_digits(cell) >= 3).count();
        let has_number = cells().any(|cell| count_digits(cell) == cell.len());
        if has_number || 2 * value_count >= row.cells.len() {
            return false;
        }
        let roles: Vec<_> = cells().map(classify_title).collect();
        if self.has_data {
            // A heading or a remark between the rows does not end the table.
            let starts_table =
                |role: &Role| matches!(role, Role::Serial | Role::RangeStart { is_certain: true });
            if !roles.iter().any(starts_table) {
                return false;
            }
            *self = Self::default();
        }
        // A header can have several rows, so each column keeps its last recognised title.
        for ((column, _), role) in row.cells.iter().zip(roles) {
            let current = self.roles.entry(*column).or_insert(role);
            match (current, role) {
                (Role::RangeStart { is_certain } | Role::RangeEnd { is_certain }, Role::Other) => {
                    *is_certain = false
                }
                (Role::Serial | Role::Quantity | Role::Model, Role::Other) => {}
                (current, role) => *current = role,
            }
        }
        true
    }

    pub fn mark_data_row(&mut self) {
        self.has_data = true;
    }

    pub fn get_role(&self, column: usize) -> Option<Role> {
        self.roles.get(&column).copied()
    }
}

pub fn classify_title(title: &str) -> Role {
    /// In bytes. A longer cell is a sentence.
    const MAX_TITLE_LENGTH: usize = 80;
    // `From: Example Ltd` is a field of a letterhead.
    let has_value =
        (title.split_once([':', '：'])).is_some_and(|(_, value)| !value.trim().is_empty());
    if title.len() > MAX_TITLE_LENGTH || has_value {
        return Role::Other;
    }
    let title = title
        .to_lowercase()
        .replace("s/n", " sn ")
        .replace("p/n", " part no ");
    let tokens = tokenize(&title.replace('#', " no ").replace(['\'', '’'], ""));
    let has = |keywords| tokens.iter().any(|token| is_keyword(token, keywords));
    let has_only = |lists: &[&str]| {
        let lists = || lists.iter().chain(&[NUMBER, FILLERS]);
        (tokens.iter()).all(|token| lists().any(|keywords| is_keyword(token, keywords)))
    };
    if has(QUANTITY) {
        let is_panel_count = has_only(&[QUANTITY, QUANTITY_QUALIFIERS]) && !has("箱 订 訂");
        return if is_panel_count {
            Role::Quantity
        } else {
            Role::Other
        };
    }
    let is_certain = has_only(&[START, END, RANGE, SERIAL]) && !has("箱 日");
    match (has(START), has(END)) {
        (true, true) => Role::Range,
        (true, false) => Role::RangeStart { is_certain },
        (false, true) => Role::RangeEnd { is_certain },
        _ if has(RANGE) => Role::Range,
        _ if has(SERIAL) => Role::Serial,
        _ if has(MODEL) => Role::Model,
        _ if has(COMPOUND_REFERENCES) => Role::Reference { is_certain: true },
        _ if has(NUMBER) && (has(DOCUMENT) || has(GOODS) || has("item")) => {
            match has_only(&[DOCUMENT, GOODS, "item note"]) {
                true => Role::Reference {
                    is_certain: has(DOCUMENT) || has("stock"),
                },
                false => Role::Other,
            }
        }
        _ if (has(DOCUMENT) || has(GOODS)) && has_only(&[DOCUMENT, GOODS]) => {
            Role::Reference { is_certain: false }
        }
        _ if has(REMARK) => Role::Remark,
        _ => Role::Other,
    }
}

/// Whether `caption`, the text before a number, ends with words such as `Order no.`.
pub fn is_reference_caption(caption: &str) -> bool {
    const MAX_CAPTION_LENGTH: usize = 40;
    let start = caption.floor_char_boundary(caption.len().saturating_sub(MAX_CAPTION_LENGTH));
    let tokens = tokenize(&caption[start..]);
    let is = is_keyword;
    match &tokens[..] {
        [.., noun, last] if is(last, NUMBER) || is(last, "note") => {
            is(noun, DOCUMENT) || is(noun, GOODS) || is(noun, "item note")
        }
        [.., last] => is(last, "order po invoice sku") || is(last, COMPOUND_REFERENCES),
        [] => false,
    }
}

/// Splits `text` into lower-case runs of letters, of digits and of CJK characters.
pub fn tokenize(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut previous_class = None;
    for character in text.chars().map(narrow) {
        let class =
            (character.is_alphanumeric()).then(|| (character.is_ascii_digit(), is_cjk(character)));
        if class.is_some() && class != previous_class {
            tokens.push(String::new());
        }
        if let Some(token) = tokens.last_mut().filter(|_| class.is_some()) {
            token.extend(character.to_lowercase());
        }
        previous_class = class;
    }
    tokens
}

/// `keywords` is separated by spaces.
pub fn is_keyword(token: &str, keywords: &str) -> bool {
    let is_cjk_token = token.starts_with(is_cjk);
    let mut keywords = keywords.split_ascii_whitespace();
    keywords.any(|keyword| token == keyword || is_cjk_token && token.contains(keyword))
}

fn is_cjk(character: char) -> bool {
    character >= crate::words::FIRST_CJK
}
