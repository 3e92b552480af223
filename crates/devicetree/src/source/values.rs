//! Parses the right-hand side of a property.

use super::cursor::{Cursor, GAP, is_identifier_char};
use super::expression::{Macros, evaluate_cell};
use crate::value::{Cell, Part, Reference, Value};

/// Leaves `cursor` directly after the last part, so a missing `;` loses nothing.
pub fn parse_value(cursor: &mut Cursor, macros: &Macros) -> Value {
    let mut parts = Vec::new();
    loop {
        parts.push(parse_part(cursor, macros));
        let mut next = *cursor;
        if !cursor.take_token(",") && next.peek_token() != Some('<') {
            return Value(parts);
        }
    }
}

fn is_terminator(c: char) -> bool {
    matches!(c, ';' | '{' | '}' | GAP)
}

fn parse_part(cursor: &mut Cursor, macros: &Macros) -> Part {
    while cursor.peek_token().is_some()
        && (cursor.take_label().is_some() || skip_line_marker(cursor))
    {}
    let start = cursor.offset;
    let part = if cursor.take_token("<") {
        parse_cells(cursor, macros)
    } else if cursor.take_token("/bits/") {
        parse_sized_cells(cursor, macros)
    } else if cursor.take_token("\"") {
        parse_string(cursor).map(Part::Bytes)
    } else if cursor.take_token("[") {
        parse_bytes(cursor).map(Part::Bytes)
    } else if cursor.peek_token() == Some('&') {
        Some(Part::Path(parse_reference(cursor)))
    } else {
        cursor.take_while(|c| !is_terminator(c) && c != '\n');
        None
    };
    part.unwrap_or_else(|| Part::Unknown(cursor.text[start..cursor.offset].trim().to_owned()))
}

fn skip_line_marker(cursor: &mut Cursor) -> bool {
    let mut next = *cursor;
    let is_marker = matches!(next.take_directive(), Some(("", _)));
    if is_marker {
        *cursor = next;
    }
    is_marker
}

fn parse_reference(cursor: &mut Cursor) -> Reference {
    Reference {
        name: cursor.take_name().to_owned(),
        target: None,
    }
}

/// Consumes cells through the closing `>`, and returns the text of each. `None` if it is unclosed.
fn split_cells<'a>(cursor: &mut Cursor<'a>) -> Option<Vec<&'a str>> {
    let mut cells = Vec::new();
    while !cursor.take_token(">") {
        let first = cursor.peek_token().filter(|&c| !is_terminator(c))?;
        let start = cursor.offset;
        if cursor.take_label().is_some() || skip_line_marker(cursor) {
            continue;
        }
        if first == '&' {
            cursor.take_name();
        } else if first == '\'' {
            cursor.take_char();
            cursor.take_while(|c| c != '\'' && c != '\n');
            cursor.take_char();
        } else {
            cursor.take_while(|c| is_identifier_char(c) || c == '.');
            if cursor.get_rest().starts_with('(') && !first.is_ascii_digit() {
                skip_parentheses(cursor)?;
            } else if cursor.offset == start {
                cursor.take_char();
            }
        }
        cells.push(&cursor.text[start..cursor.offset]);
    }
    Some(cells)
}

fn skip_parentheses(cursor: &mut Cursor) -> Option<()> {
    let mut depth = 0_usize;
    loop {
        cursor.peek_token().filter(|&c| !is_terminator(c))?;
        match cursor.take_char()? {
            '(' => depth += 1,
            ')' if depth == 1 => return Some(()),
            ')' => depth -= 1,
            _ => {}
        }
    }
}

/// Returns the value of `text` if it fits in `bit_count` bits, as an unsigned or a negative number.
fn evaluate_sized(text: &str, bit_count: u32, macros: &Macros) -> Option<u64> {
    let high_bits = u64::MAX.unbounded_shl(bit_count);
    evaluate_cell(text, macros).filter(|value| [0, high_bits].contains(&(value & high_bits)))
}

fn parse_cells(cursor: &mut Cursor, macros: &Macros) -> Option<Part> {
    let parse_cell = |text: &str| match evaluate_sized(text, 32, macros) {
        Some(number) => Cell::Number(number as u32),
        None if text.starts_with('&') => Cell::Reference(parse_reference(&mut Cursor::new(text))),
        None => Cell::Unknown(text.to_owned()),
    };
    Some(Part::Cells(
        split_cells(cursor)?.into_iter().map(parse_cell).collect(),
    ))
}

fn parse_sized_cells(cursor: &mut Cursor, macros: &Macros) -> Option<Part> {
    let bit_count: u32 = cursor.take_name().parse().ok()?;
    if !matches!(bit_count, 8 | 16 | 32 | 64) || !cursor.take_token("<") {
        return None;
    }
    if bit_count == 32 {
        return parse_cells(cursor, macros);
    }
    let mut bytes = Vec::new();
    for text in split_cells(cursor)? {
        let number = evaluate_sized(text, bit_count, macros)?;
        bytes.extend(&number.to_be_bytes()[8 - bit_count as usize / 8..]);
    }
    Some(Part::Bytes(bytes))
}

fn parse_bytes(cursor: &mut Cursor) -> Option<Vec<u8>> {
    let mut digits = Vec::new();
    while !cursor.take_token("]") {
        cursor.peek_token().filter(|&c| !is_terminator(c))?;
        if !skip_line_marker(cursor) {
            digits.push(cursor.take_char()?.to_digit(16));
        }
    }
    let parse_byte = |pair: &[Option<u32>]| Some((pair[0]? * 16 + (*pair.get(1)?)?) as u8);
    digits.chunks(2).map(parse_byte).collect()
}

fn parse_string(cursor: &mut Cursor) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        bytes.extend(
            cursor
                .take_while(|c| !matches!(c, '"' | '\\' | '\n'))
                .bytes(),
        );
        match cursor.take_char()? {
            '"' => break,
            '\\' => bytes.push(parse_escape(cursor)?),
            _ => return None,
        }
    }
    bytes.push(0);
    Some(bytes)
}

fn parse_escape(cursor: &mut Cursor) -> Option<u8> {
    let (radix, max_digits) = match cursor.get_rest().chars().next()? {
        '0'..='7' => (8, 3),
        'x' => cursor.take_char().map(|_| (16, 2))?,
        _ => {
            let escaped = cursor.take_char()?;
            // These are the codes 7 to 13, in order.
            let control_code = "abtnvfr".find(escaped).map(|index| index as u8 + 7);
            return control_code.or(u8::try_from(escaped).ok());
        }
    };
    let digits = cursor.get_rest().chars().take(max_digits);
    let digit_count = digits.take_while(|c| c.is_digit(radix)).count();
    u8::from_str_radix(cursor.take_bytes(digit_count), radix).ok()
}
