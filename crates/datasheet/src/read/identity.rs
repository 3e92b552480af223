//! Reads the model and the maker.

use super::document::{Document, MAX_ROW_BYTES, Position};
use super::output::{Output, find_doubt};
use super::terms::{self, Phrase};
use crate::value::Value;
use std::cmp::Reverse;
use std::collections::BTreeMap;

const MM_PER_INCH: f64 = 25.4;
/// The cover's suffix is within so many lines of the model.
const SUFFIX_SEARCH_LINES: usize = 4;

struct ModelCandidate {
    position: Position,
    label_count: usize,
    page_count: usize,
    last_page: u32,
}

/// Matches letters, then at least two digits, in capitals: the form of most panel models.
fn is_model(word: &str) -> bool {
    (6..=24).contains(&word.len())
        && word.starts_with(|c: char| c.is_ascii_uppercase())
        && !word.contains(char::is_lowercase)
        && !word.contains("--")
        && word
            .as_bytes()
            .windows(2)
            .any(|pair| pair.iter().all(u8::is_ascii_digit))
}

/// A period belongs to a name only between two digits, as in `G101EVN01.0` and `NHD-7.0-1024600AF`.
fn split_names(text: &str) -> impl Iterator<Item = &str> {
    let is_digit = move |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let is_separator = move |(index, character): &(usize, char)| match character {
        '.' => *index == 0 || !is_digit(index - 1) || !is_digit(index + 1),
        _ => !character.is_ascii_alphanumeric() && *character != '-',
    };
    let separators = text
        .char_indices()
        .filter(is_separator)
        .chain([(text.len(), ' ')]);
    let names = separators.scan(0, move |start, (index, separator)| {
        let name = &text[*start..index];
        *start = index + separator.len_utf8();
        Some(name.trim_matches('-'))
    });
    names.filter(|name| !name.is_empty())
}

/// Returns the part of `model` before its first digit, without a trailing hyphen.
fn get_prefix(model: &str) -> &str {
    let letters = model.split(|c: char| c.is_ascii_digit()).next();
    letters.unwrap_or_default().trim_end_matches('-')
}

fn has_maker_prefix(model: &str) -> bool {
    let prefix = get_prefix(model);
    prefix.len() > 1
        && terms::MAKERS
            .iter()
            .any(|(.., prefixes)| prefixes.contains(&prefix))
}

/// Whether the model's first number is the diagonal in tenths of an inch or in inches, as most makers write it.
fn encodes_diagonal(model: &str, diagonal_inch: Option<f64>) -> bool {
    let digits: String = model
        .chars()
        .skip_while(|c| !c.is_ascii_digit())
        .take_while(char::is_ascii_digit)
        .take(3)
        .collect();
    let scales: &[f64] = match digits.len() {
        3 => &[10.0],
        2 => &[1.0, 10.0],
        _ => &[1.0],
    };
    digits
        .parse::<f64>()
        .ok()
        .zip(diagonal_inch)
        .is_some_and(|(number, diagonal)| {
            scales
                .iter()
                .any(|scale| (number / scale / diagonal - 1.0).abs() < 0.04)
        })
}

/// Whether `name` follows a label such as `Spec No.` in `line_text`.
fn is_document_number(line_text: &str, name: &str) -> bool {
    line_text.len() <= MAX_ROW_BYTES
        && line_text
            .split_once(name)
            .is_some_and(|(label, _)| Phrase::new(label).ends_with(terms::DOCUMENT_NUMBER))
}

fn collect_models<'a>(document: &Document<'a>) -> BTreeMap<&'a str, ModelCandidate> {
    let mut models = BTreeMap::new();
    for (line_index, entry) in document
        .lines
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.phrase.has(terms::OTHER_PRODUCTS))
    {
        let is_labelled = |index: usize| document.lines[index].phrase.has(terms::MODEL);
        for word in entry.line.words() {
            for name in split_names(&word.text)
                .filter(|name| is_model(name) && !is_document_number(&entry.line.text, name))
            {
                let position = Position {
                    line_index,
                    area: word.area,
                };
                let model = models.entry(name).or_insert(ModelCandidate {
                    position,
                    label_count: 0,
                    page_count: 0,
                    last_page: 0,
                });
                let has_label_above = line_index > 0
                    && is_labelled(line_index - 1)
                    && document.lines[line_index - 1].line.words().count() <= 3
                    && !split_names(&document.lines[line_index - 1].line.text).any(is_model);
                model.label_count += usize::from(is_labelled(line_index) || has_label_above);
                model.page_count += usize::from(model.last_page != entry.page);
                model.last_page = entry.page;
            }
        }
    }
    models
}

fn find_suffix<'a>(document: &Document<'a>, position: Position) -> Option<&'a str> {
    let mut following = document.lines[position.line_index..]
        .iter()
        .take(SUFFIX_SEARCH_LINES);
    let entry = following.find(|entry| entry.phrase.has(terms::MODEL_SUFFIX))?;
    let suffix = split_names(&entry.line.text)
        .skip_while(|word| !word.eq_ignore_ascii_case("suffix"))
        .nth(1)?;
    (suffix.len() <= 6 && !suffix.contains(char::is_lowercase)).then_some(suffix)
}

fn get_number(output: &Output, key: &str) -> Option<f64> {
    match output.reading.values.get(key)?.best.value {
        Value::Number(number) => Some(number),
        _ => None,
    }
}

pub fn read_model(output: &mut Output) -> Option<String> {
    let document = output.document;
    let active_mm = get_number(output, "mechanical.active-width-mm")
        .zip(get_number(output, "mechanical.active-height-mm"));
    let diagonal_inch = active_mm.map(|(width, height)| width.hypot(height) / MM_PER_INCH);
    let models = collect_models(document);
    let get_score = |name: &str, model: &ModelCandidate| {
        let is_on_cover = model.position.line_index < 40;
        8 * usize::from(encodes_diagonal(name, diagonal_inch))
            + 3 * usize::from(has_maker_prefix(name) && model.page_count >= 3 && is_on_cover)
            + 5 * model.label_count.min(1)
            + model.label_count.min(3)
            + model.page_count.min(3)
            + usize::from(is_on_cover)
    };
    let mut ranked: Vec<_> = models
        .iter()
        .map(|(name, model)| (get_score(name, model), *name, model))
        .filter(|(score, ..)| *score >= 7)
        .collect();
    ranked.sort_by_key(|(score, name, model)| {
        (
            Reverse(*score),
            Reverse(name.len()),
            model.position.line_index,
        )
    });
    let &(best_score, name, model) = ranked.first()?;
    let suffix = find_suffix(document, model.position).filter(|suffix| {
        !name.ends_with(suffix) && document.count(terms::MODEL_WITHOUT_SUFFIX) == 0
    });
    let full_name = suffix.map_or(name.into(), |suffix| format!("{name}-{suffix}"));
    let doubt = find_doubt([
        (model.label_count == 0, "It is not labelled as the model."),
        (
            !encodes_diagonal(name, diagonal_inch),
            "Its number does not match the panel's diagonal, so it could name something else.",
        ),
    ]);
    output.insert(
        "model",
        Value::Text(full_name.clone()),
        model.position,
        doubt,
    );
    for (_, other, model) in ranked
        .iter()
        .filter(|(score, other, _)| score + 3 >= best_score && !full_name.starts_with(other))
    {
        output.add_alternative("model", Value::Text((*other).into()), model.position);
    }
    Some(full_name)
}

pub fn read_maker(output: &mut Output, model: Option<&str>) {
    let prefix = get_prefix(model.unwrap_or_default());
    let mentioned = terms::MAKERS
        .iter()
        .filter_map(|(name, spellings, prefixes)| {
            let has_prefix = prefixes
                .iter()
                .any(|known| prefix == *known || (known.len() > 1 && prefix.starts_with(known)));
            let count = output.document.count(spellings);
            (count > 0).then_some(((has_prefix, count), *name, *spellings))
        });
    let Some(((has_prefix, _), name, spellings)) = mentioned.max() else {
        return;
    };
    if let Some(position) = output.document.find_line(spellings).filter(|_| has_prefix) {
        output.insert("vendor", Value::Text(name.into()), position, None);
    }
}
