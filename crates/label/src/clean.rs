//! Reduces what people type and what scanners send to the characters of the code.

/// The code's characters in upper case. An unexpected character stays, so that it can be reported.
pub(super) fn characters(text: &str) -> impl Iterator<Item = char> {
    let text = text.trim_matches(|c| is_filler(c) || matches!(c, '*' | '"' | '\'' | '='));
    without_aim_prefix(text)
        .trim_start_matches('*')
        .chars()
        .filter(|&c| !is_filler(c))
        .map(|c| narrow(c).to_ascii_uppercase())
}

/// Whether [`characters`] would return `text` unchanged, as it does for most cells of a list.
pub(super) fn is_clean(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_digit() | byte.is_ascii_uppercase())
}

pub(super) fn count_characters(text: &str) -> usize {
    if is_clean(text) {
        text.len()
    } else {
        characters(text).count()
    }
}

/// The character that people mistake for this one.
pub(super) fn look_alike(c: char) -> Option<char> {
    match c {
        'O' => Some('0'),
        '0' => Some('O'),
        'I' => Some('1'),
        '1' => Some('I'),
        _ => None,
    }
}

/// Whether `typed` spells `code`, allowing for look-alikes.
pub(super) fn resembles(typed: &[char], code: &str) -> bool {
    let mut pairs = typed.iter().zip(code.chars());
    typed.len() == code.len() && pairs.all(|(&t, c)| t == c || look_alike(t) == Some(c))
}

/// Whether the text is a number as spreadsheets abbreviate it: `7.1E+14`, `7,1E14` or `7E+14`.
pub(super) fn is_scientific(text: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let text = text.trim();
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let Some((mantissa, exponent)) = text.split_once(['E', 'e']) else {
        return false;
    };
    let unsigned = exponent.strip_prefix('+');
    match mantissa.split_once(['.', ',']) {
        Some((whole, part)) => {
            digits(whole) && digits(part) && digits(unsigned.unwrap_or(exponent))
        }
        None => digits(mantissa) && unsigned.is_some_and(digits),
    }
}

/// ISO/IEC 15424: `]`, a letter for the symbology, and a modifier.
fn without_aim_prefix(text: &str) -> &str {
    match text.as_bytes() {
        [b']', symbology, modifier, ..]
            if symbology.is_ascii_alphabetic() && modifier.is_ascii_alphanumeric() =>
        {
            &text[3..]
        }
        _ => text,
    }
}

pub(super) fn is_dash(c: char) -> bool {
    matches!(
        c,
        '-' | '\u{ad}' | '\u{2010}'
            ..='\u{2015}'
                | '\u{2043}'
                | '\u{2212}'
                | '\u{2e3a}'
                | '\u{2e3b}'
                | '\u{30fc}'
                | '\u{fe58}'
                | '\u{fe63}'
                | '\u{ff0d}'
    )
}

/// Whether the character may stand inside a code without being part of it.
#[inline]
pub(super) fn is_filler(c: char) -> bool {
    if c.is_ascii_alphanumeric() {
        return false;
    }
    let invisible = matches!(
        c,
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}'
    );
    is_dash(c) || invisible || c.is_whitespace() || c.is_control()
}

/// Chinese and Japanese input methods type full-width letters and digits.
pub(super) fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

/// A model name in upper case, without dashes and spaces.
pub(super) fn plain(name: &str) -> String {
    characters(name)
        .filter(char::is_ascii_alphanumeric)
        .collect()
}
