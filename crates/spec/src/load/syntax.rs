//! Turns the TOML parser's errors into messages that quote the line and suggest a fix.

use super::Error;
use super::faults::Faults;
use panelsheet_base::text::excerpt;
use toml::de::DeTable;

/// The parser may quote a value of any length.
const MAX_MESSAGE_CHARS: usize = 400;

/// Each error costs one more parse of the file, so a large file has fewer of its errors listed.
const MAX_PARSED_BYTES: usize = 1 << 20;
const MAX_SYNTAX_ERRORS: usize = 50;

/// Records the syntax errors of `source`, and returns valid TOML with the same line numbers.
/// Returns `None` after an error that is not confined to one `key = value` line, since the rest cannot be interpreted.
pub fn repair_source(file: &str, source: &str, faults: &Faults) -> Option<String> {
    let mut repaired = source.to_owned();
    let mut previous_line = None;
    for _ in 0..MAX_SYNTAX_ERRORS.min(MAX_PARSED_BYTES / source.len().max(1)) {
        let Some(cause) = DeTable::parse(&repaired).err() else {
            return Some(repaired);
        };
        let error = error(file, &repaired, &cause);
        let line = error.line;
        faults.add_syntax_error(error);
        if std::mem::replace(&mut previous_line, line) == line {
            return None;
        }
        let mut lines: Vec<&str> = repaired.split('\n').collect();
        let invalid = lines.get_mut(line? as usize - 1)?;
        let assignment = quote_value(invalid)?;
        *invalid = if cause.message().contains("duplicate") {
            ""
        } else {
            &assignment
        };
        repaired = lines.join("\n");
    }
    let problem = "Reading stopped at these syntax errors. There may be more faults";
    faults.add(Error::whole(file, problem));
    None
}

/// Rewrites a self-contained `key = value` line with its value as a string.
fn quote_value(line: &str) -> Option<String> {
    let (key, value) = line.split_once('=')?;
    let value = value.split(" #").next()?;
    let is_key = key
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || c.is_whitespace() || "-_.\"".contains(c));
    let is_closed = value.matches(['[', '{']).count() == value.matches([']', '}']).count()
        && !value.contains("'''")
        && !value.contains("\"\"\"");
    let text = value
        .trim()
        .trim_matches(['"', '“', '”', '„', '‘', '’', '«', '»'])
        .replace('\'', "");
    (is_key && is_closed).then(|| format!("{} = '{text}'", key.trim()))
}

fn error(file: &str, source: &str, cause: &toml::de::Error) -> Error {
    let message: String = cause.message().chars().take(MAX_MESSAGE_CHARS).collect();
    let Some(span) = cause.span() else {
        return Error::whole(file, message);
    };
    let breaks = source
        .bytes()
        .take(span.start)
        .filter(|byte| *byte == b'\n')
        .count();
    let line = source.lines().nth(breaks).unwrap_or_default();
    let problem = format!(
        "“{}” cannot be read: {message}.{}",
        excerpt(line),
        hint(line)
    );
    Error {
        line: Some(breaks as u32 + 1),
        ..Error::whole(file, problem)
    }
}

/// Advice on the usual slips of someone who types TOML, or who pastes it from a document.
fn hint(line: &str) -> &'static str {
    let code = line.split('#').next().unwrap_or_default();
    let value = code.split_once('=').map_or("", |(_, value)| value.trim());
    let is_number = value.starts_with(|c: char| c.is_ascii_digit());
    let has_decimal_comma = value
        .as_bytes()
        .windows(3)
        .any(|three| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit());
    if value.starts_with(['“', '”', '„', '‘', '«']) {
        " Use straight quotes (\")."
    } else if code.contains('\u{a0}') {
        " The line has a no-break space. Type an ordinary space."
    } else if has_decimal_comma && !value.starts_with(['"', '\'']) {
        " Write a number with a decimal point, and without commas."
    } else if is_number && value.ends_with(char::is_alphabetic) {
        " Write the number without its unit."
    } else if value.starts_with(char::is_alphabetic) && !matches!(value, "true" | "false") {
        " Put text in quotes."
    } else {
        ""
    }
}
