//! Numbers as they are printed.

use crate::Cell;

/// A number, and how far rounding to its printed precision may have moved it.
#[derive(Clone, Copy, Debug)]
pub struct Printed {
    pub value: f64,
    pub slack: f64,
}

impl Printed {
    /// Reads `5.0`, `-0.3`, `+100` or `40,000`, and nothing else.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.is_empty() || number_length(unsigned) != unsigned.len() {
            return None;
        }
        let decimals = text.split_once('.').map_or(0, |(_, tail)| tail.len());
        let value: f64 = text.replace(',', "").parse().ok()?;
        value.is_finite().then_some(Self {
            value,
            slack: 0.5 / 10f64.powi(i32::try_from(decimals).ok()?),
        })
    }

    /// Also reads `−0.3`, `2K`, the ratio `1000:1`, and `VSS-0.3`, in which the ground is 0 V.
    pub fn parse_notation(text: &str) -> Option<Self> {
        let text = text.replace(['−', '–', '－'], "-");
        let mut grounds = ["VSS", "Vss", "V_{SS}", "GND"].into_iter();
        let offset = grounds
            .find_map(|ground| text.strip_prefix(ground))
            .map(str::trim_start);
        let text = offset
            .filter(|offset| offset.starts_with(['-', '+']))
            .unwrap_or(&text);
        let text = match text.split_once(':') {
            Some((ratio, one)) if one.trim() == "1" => ratio.trim_end(),
            _ => text,
        };
        let text = text
            .strip_prefix("- ")
            .map_or(text.to_owned(), |digits| format!("-{digits}"));
        match text.strip_suffix(['k', 'K']) {
            Some(thousands) => Self::parse(thousands.trim_end()).map(Self::multiply_by_thousand),
            None => Self::parse(&text),
        }
    }

    fn multiply_by_thousand(self) -> Self {
        Self {
            // Shifting the decimal text keeps 1.1K exactly 1100, which multiplying does not.
            value: format!("{}e3", self.value)
                .parse()
                .unwrap_or(self.value * 1e3),
            slack: self.slack * 1e3,
        }
    }
}

fn list_words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '.');
    words.filter(|word| !word.is_empty())
}

fn is_tbd_word(word: &str) -> bool {
    let word = word.replace('.', "");
    ["TBD", "TBA", "TBC"]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(&word))
}

/// Whether `text` is `TBD` or a variant, such as `(T.B.D.)` or `TBD (Typ.)`.
pub fn is_tbd(text: &str) -> bool {
    list_words(text).next().is_some_and(is_tbd_word)
}

pub fn contains_tbd(text: &str) -> bool {
    list_words(text).any(is_tbd_word)
}

pub fn is_not_applicable(text: &str) -> bool {
    ["N/A", "NA", "N.A."]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(text))
}

pub fn is_dash(text: &str) -> bool {
    text.chars().all(|c| "-−–—―－".contains(c))
}

/// Whether `text` has only the characters of a number, as `3,3` has, and is none.
pub fn is_malformed_number(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_ascii_digit() || "()+-−.,".contains(c))
        && Printed::parse_notation(text.trim_matches(['(', ')'])).is_none()
}

/// The length of the unsigned number that starts the text.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    if end == 0 {
        return 0;
    }
    // `0,470` is a decimal comma, not 470.
    let may_group = end <= 3 && !text.starts_with('0');
    while may_group && text[end..].starts_with(',') && digits(end + 1) == 3 {
        end += 4;
    }
    if text[end..].starts_with('.') && digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    end
}

/// The numbers in a text, outside sub- and superscripts, and what follows the last of them.
pub fn scan(text: &str) -> (Vec<Printed>, &str) {
    let (mut numbers, mut tail, mut rest) = (Vec::new(), text, text);
    let mut previous = ' ';
    while let Some(first) = rest.chars().next() {
        let is_sign = matches!(first, '-' | '−') && matches!(previous, ' ' | '(');
        let sign = if is_sign { first.len_utf8() } else { 0 };
        let length = number_length(&rest[sign..]);
        if length > 0 {
            let after_k = rest[sign + length..].strip_prefix(['k', 'K']);
            let end = sign + length + usize::from(after_k.is_some_and(is_thousands_suffix_end));
            numbers.extend(Printed::parse_notation(&rest[..end]));
            rest = &rest[end..];
            tail = rest;
        } else if first == '{' {
            rest = rest.split_once('}').map_or("", |(_, after)| after);
        } else {
            rest = &rest[first.len_utf8()..];
        }
        previous = first;
    }
    (numbers, tail.trim_matches([')', ' ']))
}

/// The `K` of `2K` is a factor, and that of `2KHz` is part of the unit.
fn is_thousands_suffix_end(after: &str) -> bool {
    !after.starts_with(char::is_alphabetic)
}

/// Reads a cell as text.
pub fn parse_text(text: &str) -> Cell {
    match text {
        "" | "-" => Cell::Absent,
        "?" => Cell::Illegible,
        _ => Cell::Text(text.into()),
    }
}

/// Reads a cell of a min, typ, max or value column. Outside a tool's row, `6500K` may be a temperature, so it stays text.
pub fn parse_number(text: &str, is_tool_row: bool) -> Cell {
    let inner = text.strip_prefix('(').and_then(|t| t.strip_suffix(')'));
    let printed = inner.unwrap_or(text);
    let parse = if is_tool_row {
        Printed::parse_notation
    } else {
        Printed::parse
    };
    match parse(printed) {
        Some(Printed { value, .. }) => Cell::Number {
            printed: printed.into(),
            value,
            preliminary: inner.is_some(),
        },
        None if is_dash(text) => Cell::Absent,
        None => parse_text(text),
    }
}

pub fn text(cell: &Cell) -> Option<&str> {
    match cell {
        Cell::Number { printed: text, .. } | Cell::Text(text) => Some(text),
        Cell::Absent | Cell::Illegible => None,
    }
}
