//! Lines, bytes and times as capture tools print them.

pub use panelsheet_base::token::{digits, is_separator, strip_prefix};

pub fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// How an analyser prints a byte that has no `0x` or `0b` before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Radix {
    Hex,
    Decimal,
    /// Saleae's default: a character where there is one, and otherwise a decimal number in quotes.
    Ascii,
}

/// Only the ASCII radix prints `'199'`.
pub fn shows_ascii_radix(cell: &str) -> bool {
    quoted_decimal(cell).is_some()
}

fn quoted_decimal(cell: &str) -> Option<u8> {
    digits(cell.strip_prefix('\'')?.strip_suffix('\'')?, 10)
}

impl Radix {
    /// Decimal numbers have no letters and no leading zeros, and a list of them has some over 99.
    pub fn of_bare<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut has_list, mut has_hundreds) = (false, false);
        for cell in cells.filter(|cell| Self::marked(cell).is_none()) {
            has_list |= cell.contains(' ');
            for word in cell.trim_end_matches('*').split(' ').map(whole) {
                if word.len() == 2
                    && digits(word, 16).is_some()
                    && (word.starts_with('0') || digits(word, 10).is_none())
                {
                    return Self::Hex;
                }
                has_hundreds |= word.len() == 3;
            }
        }
        if has_list && !has_hundreds {
            Self::Hex
        } else {
            Self::Decimal
        }
    }

    /// `0x62`, `0b 0110 0010`, or Saleae's `b (0x62)`.
    fn marked(text: &str) -> Option<u8> {
        if let Some(hex) = strip_prefix(text, "0x") {
            return digits(hex, 16).filter(|_| hex.len() >= 2);
        }
        if let Some(binary) = strip_prefix(text, "0b").filter(|binary| binary.len() >= 8) {
            return digits(&binary.replace(' ', ""), 2);
        }
        digits(
            strip_prefix(text.strip_suffix(')')?.rsplit_once('(')?.1, "0x")?,
            16,
        )
    }

    pub fn byte(self, text: &str) -> Option<u8> {
        Self::marked(text).or_else(|| match (self, text) {
            (Self::Hex, _) => digits(whole(text), 16),
            (Self::Decimal, _) => digits(whole(text), 10),
            (Self::Ascii, "COMMA") => Some(b','),
            (Self::Ascii, "' '") => Some(b' '),
            (Self::Ascii, "\\t") => Some(b'\t'),
            (Self::Ascii, "\\n") => Some(b'\n'),
            (Self::Ascii, "\\r") => Some(b'\r'),
            (Self::Ascii, _) if text.len() == 1 => text.bytes().next(),
            (Self::Ascii, _) => quoted_decimal(text),
        })
    }

    /// Appends one byte, or several with spaces between them. Beagle ends a read with a star.
    pub fn list(self, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
        if let Some(byte) = self.byte(text) {
            bytes.push(byte);
            return Some(());
        }
        for word in text.split_whitespace() {
            bytes.push(self.byte(word.trim_end_matches('*'))?);
        }
        Some(())
    }
}

/// pandas writes `98.0` in a column that has empty cells.
pub fn whole(text: &str) -> &str {
    text.strip_suffix(".0").unwrap_or(text)
}

/// Linux's bus number, the vendor and the product.
pub fn ids<'a>(words: impl Iterator<Item = &'a str>, radix: u32) -> Option<[u16; 3]> {
    let mut numbers = words.map(|word| u16::from_str_radix(word, radix).ok());
    Some([numbers.next()??, numbers.next()??, numbers.next()??])
}

/// The word after a label, such as `0x10` after `addr`.
pub fn after<'a>(line: &'a str, label: &str) -> Option<&'a str> {
    line.split_once(label)?
        .1
        .trim_start()
        .split([' ', ',', ';', '\t', '"'])
        .next()
}
