//! Words and bytes as logs and dumps print them.

/// Unlike `from_str_radix`, this takes no sign.
pub fn digits(text: &str, radix: u32) -> Option<u8> {
    u8::from_str_radix(text, radix)
        .ok()
        .filter(|_| !text.starts_with('+'))
}

pub fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

pub fn strip_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let (rest, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(rest)
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            ',' | ';' | '{' | '}' | '[' | ']' | '(' | ')' | '"' | '=' | '|' | '<' | '>'
        )
}
