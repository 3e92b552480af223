//! Finds where the value of a field ends, and splits a list into its cells.

use super::Bound;
use crate::read::dialect::Name;
use crate::read::words::{decimal, is_word_char};

const SPACE: [char; 3] = [' ', '\n', '\\'];
/// A time is kept with its number, so that it is refused and not read as a count.
const UNITS: [&str; 9] = ["hz", "khz", "mhz", "ghz", "ps", "ns", "us", "µs", "ms"];
const SWITCH_WORDS: [&str; 4] = ["true", "false", "high", "low"];
const BOUNDS: [(&str, Bound); 3] = [
    (".min", Bound::Min),
    (".typ", Bound::Typical),
    (".max", Bound::Max),
];

/// Takes `.min`, `.typ` or `.max` off the front.
pub fn bound(text: &str) -> (Bound, &str) {
    let found = BOUNDS.iter().find_map(|(suffix, bound)| {
        let (start, rest) = text.split_at_checked(suffix.len())?;
        start.eq_ignore_ascii_case(suffix).then_some((*bound, rest))
    });
    found.unwrap_or((Bound::Typical, text))
}

/// The separator and the value that follow a field's name.
pub fn find<'a>(text: &'a str, name: &Name, is_define: bool) -> Option<(char, &'a str)> {
    if is_define {
        return Some((' ', text.split('\n').next()?.trim())).filter(|(_, body)| !body.is_empty());
    }
    if let Some(bracket) = text
        .chars()
        .next()
        .filter(|&c| name.is_written_with(c) && c != ':')
    {
        return Some((bracket, text.get(1..bracketed_length(text)? - 1)?));
    }
    let (separator, rest) = separator(text)?;
    let starts_with_digit = rest.starts_with(|c: char| c.is_ascii_digit());
    let word = &rest[..rest.find(|c| !is_word_char(c)).unwrap_or(rest.len())];
    let length = match separator {
        ';' => return name.has_text_use().then_some((';', "true")),
        _ if rest.starts_with('"') => strings_length(rest),
        _ if rest.starts_with('<') && separator != ' ' => cells_length(rest),
        _ if rest.starts_with('{') => triplet_length(rest).filter(|_| name.is_timing())?,
        _ if starts_with_digit && name.list_length() > 1 => {
            numbers_length(rest, name.list_length())
        }
        ' ' if SWITCH_WORDS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(word)) =>
        {
            word.len()
        }
        ' ' if starts_with_digit => with_unit(rest, operand_length(rest, true)?),
        ' ' => return None,
        ':' if !starts_with_digit && !name.has_text_use() => return None,
        _ => with_unit(rest, expression_length(rest, true)),
    };
    Some((separator, rest[..length].trim_end_matches('.'))).filter(|_| length > 0)
}

fn separator(text: &str) -> Option<(char, &str)> {
    let mut rest = text
        .strip_prefix(['"', '\''])
        .unwrap_or(text)
        .trim_start_matches(' ');
    // A unit may follow the name, as in `Pixel clock (MHz): 148.5`.
    if let Some((unit, after)) = rest
        .strip_prefix('(')
        .and_then(|inner| inner.split_once(')'))
        && unit.chars().all(char::is_alphabetic)
    {
        rest = after.trim_start_matches(' ');
    }
    // The Raspberry Pi writes its port after the name, as in `hdmi_timings:1=`.
    if matches!(rest.as_bytes(), [b':', b'0'..=b'9', b'=', ..]) {
        rest = &rest[2..];
    }
    match rest.chars().next()? {
        '=' if rest.starts_with("==") => None,
        sign @ ('=' | ':' | ';') => Some((sign, rest[1..].trim_start_matches(SPACE))),
        _ => text
            .starts_with(SPACE)
            .then(|| (' ', rest.trim_start_matches(SPACE))),
    }
}

/// The cells of `<1 (2 + 3)>`, `{ 1, 2 + 3 }` or `1 5`.
pub fn cells(mut text: &str) -> Vec<&str> {
    let mut cells = Vec::new();
    loop {
        text = text.trim_start_matches([' ', '\n', '\\', ',', '<', '>', '{', '}']);
        let Some(first) = text.chars().next() else {
            return cells;
        };
        let cell;
        (cell, text) = text.split_at(expression_length(text, false).max(first.len_utf8()));
        cells.push(cell);
    }
}

/// The strings of `"first", "second"`.
pub fn strings(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').skip(1).step_by(2)
}

fn strings_length(text: &str) -> usize {
    let mut length = 0;
    while let Some(inner) = text[length..]
        .trim_start_matches([' ', '\n', ','])
        .strip_prefix('"')
    {
        let Some((_, after)) = inner.split_once('"') else {
            break;
        };
        // In JSON, this string is the name of the next field.
        if length > 0 && after.trim_start().starts_with(':') {
            break;
        }
        length = text.len() - after.len();
    }
    length
}

/// Commas join the cells of `<1>, <2>, <3>` into one value.
fn cells_length(text: &str) -> usize {
    let mut depth = 0_u32;
    let end = text.char_indices().find(|&(at, c)| {
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let goes_on = || {
            text[at + 1..]
                .trim_start_matches([' ', '\n', ','])
                .starts_with('<')
        };
        c == ';' || c == '>' && depth == 0 && !goes_on()
    });
    end.map_or(text.len(), |(at, c)| at + usize::from(c == '>'))
}

/// Absent where the braces hold a struct and not `{ 1, 2, 3 }` or `{ .typ = 2 }`.
fn triplet_length(text: &str) -> Option<usize> {
    let inner = &text[1..text.find('}')?];
    let is_bound = |item: &str| bound(item.trim_start()).1.trim_start().starts_with('=');
    let is_plain = inner
        .split(',')
        .all(|item| !item.contains('=') || is_bound(item));
    (is_plain && !inner.contains('{')).then_some(inner.len() + 2)
}

/// A run of plain numbers. It continues on the next line only while it is short of `wanted`.
fn numbers_length(text: &str, wanted: usize) -> usize {
    let (mut length, mut count) = (0, 0);
    loop {
        let rest = text[length..].trim_start_matches([' ', '\n', '\\', ',']);
        let start = text.len() - rest.len();
        let word = rest
            .split(|c| !is_word_char(c) && c != '.')
            .next()
            .unwrap_or_default();
        if decimal(word).is_none() || count >= wanted && text[length..start].contains('\n') {
            return length;
        }
        (length, count) = (start + word.len(), count + 1);
    }
}

/// Extends a value over its unit, or over more numbers on its line, so that these are judged too.
fn with_unit(text: &str, mut length: usize) -> usize {
    loop {
        let rest = text[length..].trim_start_matches(' ');
        let word = rest
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or_default();
        let is_unit = UNITS.iter().any(|unit| unit.eq_ignore_ascii_case(word));
        if length == 0 || !is_unit && word.parse::<u32>().is_err() {
            return length;
        }
        length = text.len() - rest.len() + word.len();
    }
}

/// `commas_group` says whether a comma between two digits is part of the number.
fn expression_length(text: &str, commas_group: bool) -> usize {
    let (mut at, mut length) = (0, 0);
    loop {
        at = text.len()
            - text[at..]
                .trim_start_matches([' ', '\n', '\\', '-', '&'])
                .len();
        let Some(operand) = operand_length(&text[at..], commas_group) else {
            return length;
        };
        length = at + operand;
        let rest = text[length..].trim_start_matches(SPACE);
        let is_new_line = text[length..text.len() - rest.len()].contains('\n');
        // The next item of a list may start with a dash or a star.
        let next_line = rest.split('\n').next().unwrap_or_default();
        let is_next_item = is_new_line && next_line.contains([':', '=']);
        let operator = match rest.as_bytes() {
            [b'<', b'<', ..] | [b'>', b'>', ..] => 2,
            [sign, ..] if b"+-*/|%&?~^".contains(sign) && !is_next_item => 1,
            _ => return length,
        };
        at = text.len() - rest.len() + operator;
    }
}

/// The length of a number, a name, a string, a call or a bracket.
fn operand_length(text: &str, commas_group: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        at += match byte {
            b'"' if at == 0 => return Some(text[1..].find('"')? + 2),
            b'(' | b'[' if at == 0 || !is_digit(0) => bracketed_length(&text[at..])?,
            b'-' if bytes.get(at + 1) == Some(&b'>') => 2,
            b',' if commas_group && is_digit(0) && is_digit(at + 1) => 1,
            _ if is_word_char(byte.into()) || byte == b'.' => 1,
            _ => break,
        };
    }
    (at > 0).then_some(at)
}

fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
        depth == 0
    });
    end.map(|end| end + 1)
}
