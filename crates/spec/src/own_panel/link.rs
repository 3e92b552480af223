//! A panel file as one setting of a link: its length in bytes, a dot, and its UTF-8 in base64url.
//!
//! Mail and chat programs cut long links. The length shows that, where the file might still read
//! as a panel with a wrong last number. Links are stored, so this format must not change.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use panelsheet_base::number::grouped;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// This makes a link of about 8,000 characters, which browsers and most mail programs pass on.
pub const MAX_FILE_BYTES: usize = 6000;

/// Encodes `file` without its comments, which the sheet does not show and which can be private.
pub fn write(file: &str) -> Result<String, String> {
    let file = strip_comments(file);
    check_length(file.len())?;
    Ok(format!("{}.{}", file.len(), BASE64.encode(&file)))
}

/// Removes each TOML comment with the whitespace before it, and its line if that holds nothing else.
fn strip_comments(file: &str) -> String {
    let mut stripped = String::with_capacity(file.len());
    let mut is_comment_line = false;
    for token in Source::new(file).lex() {
        match token.kind() {
            TokenKind::Comment => {
                stripped.truncate(stripped.trim_end_matches([' ', '\t']).len());
                is_comment_line = stripped.is_empty() || stripped.ends_with('\n');
            }
            TokenKind::Newline if is_comment_line => is_comment_line = false,
            _ => stripped.push_str(&file[token.span().start()..token.span().end()]),
        }
    }
    stripped
}

pub fn read(setting: &str) -> Result<String, String> {
    let damaged = || {
        "The panel in this link is cut short or damaged. Ask for the whole link, or for the panel file.".to_owned()
    };
    let (length, encoded) = setting.split_once('.').ok_or_else(damaged)?;
    let length: usize = length.parse().map_err(|_| damaged())?;
    check_length(length)?;
    let bytes = BASE64
        .decode(encoded)
        .ok()
        .filter(|bytes| bytes.len() == length);
    String::from_utf8(bytes.ok_or_else(damaged)?).map_err(|_| damaged())
}

fn check_length(length: usize) -> Result<(), String> {
    if length <= MAX_FILE_BYTES {
        return Ok(());
    }
    let (length, limit) = (grouped(length), grouped(MAX_FILE_BYTES));
    Err(format!(
        "This panel file has {length} bytes, and a link carries at most {limit}. Send the file instead."
    ))
}
