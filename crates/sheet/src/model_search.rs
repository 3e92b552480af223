//! Finds panels by model, compatible string or vendor prefix.

use panelsheet_spec::Panel;

const MIN_PREFIX_LENGTH: usize = 3;
const MIN_MODEL_LENGTH: usize = 6;

fn normalize_model(text: &str) -> String {
    let characters = text.chars().filter(char::is_ascii_alphanumeric);
    characters
        .map(|character| character.to_ascii_lowercase())
        .collect()
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether `query` is the start of `model`, in any letter case and with any separators.
pub fn is_model_prefix(query: &str, model: &str) -> bool {
    let query = normalize_model(query);
    query.len() >= MIN_PREFIX_LENGTH
        && has_digit(&query)
        && normalize_model(model).starts_with(&query)
}

/// Linux's panels are not in the index of rows, so further words, such as a revision, are ignored.
pub fn matches_linux_panel(query: &str, panel: &Panel) -> bool {
    let normalized_query = normalize_model(query);
    let matches_compatible = |compatible: &String| {
        let (vendor, part) = compatible.split_once(',').unwrap_or(("", compatible));
        let (vendor, part) = (normalize_model(vendor), normalize_model(part));
        let has_part = part.len() >= MIN_MODEL_LENGTH && normalized_query.contains(&part);
        let starts_with_vendor = normalized_query.len() >= vendor.len()
            && (vendor + &part).starts_with(&normalized_query);
        has_part || starts_with_vendor || is_model_prefix(query, &part)
    };
    panel.compatible.iter().any(matches_compatible)
}

/// Whether `query` has the form of a model or a compatible string.
pub fn is_model_like(query: &str) -> bool {
    let query = query.trim();
    let is_one_word = query.starts_with(|character: char| character.is_ascii_alphabetic())
        && !query.contains(' ');
    is_one_word && has_digit(query) && query.len() >= MIN_MODEL_LENGTH
}
