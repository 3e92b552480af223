//! The one way to read a setting from a link or a widget's attribute. Letter case does not matter.

use crate::text::excerpt;

/// An attribute with no value, such as `<panelsheet-touch swap>`, arrives empty and means on.
const ON: [&str; 5] = ["", "1", "true", "on", "yes"];
const OFF: [&str; 4] = ["0", "false", "off", "no"];

pub fn switch(key: &str, text: &str) -> Result<bool, String> {
    let is_one_of = |words: &[&str]| words.iter().any(|word| is_word(text, word));
    match (is_one_of(&ON), is_one_of(&OFF)) {
        (false, false) => Err(refusal(key, text, "on or off")),
        (on, _) => Ok(on),
    }
}

pub fn choice<T: Clone>(key: &str, text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    if let Some((_, value)) = choices.iter().find(|(name, _)| is_word(text, name)) {
        return Ok(value.clone());
    }
    let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
    Err(refusal(key, text, &format!("one of {}", names.join(", "))))
}

fn is_word(text: &str, word: &str) -> bool {
    text.trim().eq_ignore_ascii_case(word)
}

fn refusal(key: &str, text: &str, wanted: &str) -> String {
    format!(
        "The setting {key} cannot be “{}”. Use {wanted}.",
        excerpt(text)
    )
}
