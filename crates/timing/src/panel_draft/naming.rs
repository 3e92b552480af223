//! Chooses the drafted panel's model, vendor and compatible strings.

use super::choice::Candidate;
use panelsheet_spec::check_model;

const MAX_MODEL_CHARS: usize = 60;
const DRIVER_NAME_WORDS: [&str; 10] = [
    "panel", "simple", "virtual", "general", "lvds", "dsi", "mipi", "edp", "rgb", "dpi",
];

/// Whether a compatible string names a driver, as `panel-lvds` does, and not one maker's product.
pub fn is_generic(compatible: &str) -> bool {
    compatible.split_once(',').is_none_or(|(_, product)| {
        let mut words = product.trim().split(['-', '_']);
        words.all(|word| DRIVER_NAME_WORDS.contains(&word))
    })
}

/// The compatible strings that name the product and that a panel file accepts.
pub fn compatibles<'a>(candidate: &Candidate<'a>) -> Vec<&'a str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || ",._+-".contains(c);
    let all = candidate.facts.compatibles.iter().map(String::as_str);
    all.filter(|name| !is_generic(name) && name.len() <= 100 && name.chars().all(is_allowed))
        .collect()
}

pub fn model(candidate: &Candidate, given: Option<&str>) -> Result<String, String> {
    if let Some(given) = given.map(str::trim) {
        check_model(given).map_err(|cause| format!("The model cannot be used: {cause}."))?;
        return Ok(given.to_owned());
    }
    let product = compatibles(candidate)
        .first()
        .and_then(|name| Some(name.split_once(',')?.1.to_uppercase()));
    let stated = [product, candidate.facts.model.clone()]
        .into_iter()
        .flatten();
    let mut names = stated.map(|name| as_model(&name));
    let mode = candidate.mode();
    let by_size = || format!("PANEL-{}x{}", mode.h_active, mode.v_active);
    Ok(names
        .find(|name| check_model(name).is_ok())
        .unwrap_or_else(by_size))
}

fn as_model(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != '_');
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("-").chars().take(MAX_MODEL_CHARS).collect()
}
