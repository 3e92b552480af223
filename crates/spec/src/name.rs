//! The names that a panel may have. They appear in addresses, file names and element ids.

use panelsheet_base::text::excerpt;

const MAX_NAME_CHARS: usize = 64;
/// The site has pages and folders of these names, beside one folder for each panel.
const RESERVED: [&str; 13] = [
    "add",
    "api",
    "assets",
    "compare",
    "embed",
    "label",
    "404.html",
    "embed.d.ts",
    "embed.js",
    "index.html",
    "LICENCES.txt",
    "panelsheet.html",
    "sitemap.xml",
];

/// The error is the problem, in words.
pub fn check_model(model: &str) -> Result<(), String> {
    check_name(model)?;
    if model.len() > MAX_NAME_CHARS {
        return Err(format!("a model has at most {MAX_NAME_CHARS} characters"));
    }
    if RESERVED.iter().any(|name| name.eq_ignore_ascii_case(model)) {
        return Err(format!(
            "the site uses the name {model:?} itself: choose another"
        ));
    }
    Ok(())
}

pub(crate) fn check_name(name: &str) -> Result<(), String> {
    let safe = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    if name.starts_with(|c: char| c.is_ascii_alphanumeric()) && name.chars().all(safe) {
        return Ok(());
    }
    Err(format!(
        "{:?} is not a name: start with a letter or a digit, and use only letters, digits, `-`, `_` and `.`",
        excerpt(name)
    ))
}
