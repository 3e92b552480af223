//! Writes a code from the values of its fields.

use super::codebook::find;
use super::date::Date;
use super::field::revision_meaning;
use super::kind::Kind;
use super::part::{Part, describe_alphabet, describe_table};
use panelsheet_spec::{Code, Label, Panel};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ComposeError {
    #[error("The sheet of {0} does not say how to write this kind of code.")]
    NoPattern(String),
    #[error("The date must be from {} to today.", Date::FIRST)]
    Date,
    #[error("{name} takes {allowed}.")]
    Field { name: &'static str, allowed: String },
}

/// The values to pick from for a part. Empty where the part is typed, fixed or a date.
pub fn choices(part: Part, label: &Label) -> Vec<Code> {
    let each = |meaning: fn(&str) -> String| {
        let codes = part.alphabet(0, label).chars().map(String::from);
        codes
            .map(|code| Code {
                meaning: meaning(&code),
                code,
            })
            .collect()
    };
    match part {
        Part::Supplier => Vec::new(),
        Part::Revision => each(revision_meaning),
        Part::Line | Part::CellLine | Part::ModuleLine => each(|line| format!("Line {line}")),
        _ => part.table(label).unwrap_or_default().to_vec(),
    }
}

/// The panel's tables, if its sheet says how to write this kind of code.
pub fn described(panel: &Panel, kind: Kind) -> Option<&Label> {
    let label = panel.label.as_ref()?;
    (kind == Kind::Factory || kind == Kind::Customer && label.model_code.is_some()).then_some(label)
}

/// Writes a factory or customer code. A part missing from `picks` gets its first valid value.
pub fn compose(
    panel: &Panel,
    kind: Kind,
    date: Date,
    picks: &[(Part, String)],
    today: Date,
) -> Result<String, ComposeError> {
    let label =
        described(panel, kind).ok_or_else(|| ComposeError::NoPattern(panel.model.clone()))?;
    if !(Date::FIRST..=today).contains(&date) {
        return Err(ComposeError::Date);
    }
    let mut code = String::new();
    for &(part, width) in kind.layout() {
        let pick = picks.iter().find(|(picked, _)| *picked == part);
        if let Some(days) = part.days(label) {
            code.extend(char::from_digit(date.year() % 10, 10));
            code.extend(label.months.chars().nth(date.month() as usize - 1));
            code.extend(days.chars().nth(date.day() as usize - 1));
        } else if part == Part::Model {
            code.extend(label.model_code.as_deref());
        } else if let Some((_, text)) = pick {
            code.extend(checked(part, width, text, label)?);
        } else if let Some(table) = part.table(label) {
            code.extend(table.first().map(|entry| entry.code.as_str()));
        } else {
            code.extend(
                (0..width).filter_map(|offset| part.alphabet(offset, label).chars().next()),
            );
        }
    }
    Ok(code)
}

fn checked(part: Part, width: usize, text: &str, label: &Label) -> Result<Vec<char>, ComposeError> {
    let text = text.trim().to_ascii_uppercase();
    let padded = part == Part::Serial && !text.is_empty();
    let typed: Vec<char> = if padded {
        format!("{text:0>width$}")
    } else {
        text
    }
    .chars()
    .collect();
    let fits = |(offset, &c): (usize, &char)| part.alphabet(offset, label).contains(c);
    let allowed = match part.table(label) {
        Some(table) if find(table, &typed).is_some() => return Ok(typed),
        Some(table) => describe_table(table),
        None if typed.len() == width && typed.iter().enumerate().all(fits) => return Ok(typed),
        None if part == Part::Serial => format!("up to {width} digits"),
        None => {
            let places = (0..width).map(|offset| describe_alphabet(part.alphabet(offset, label)));
            places.collect::<Vec<_>>().join(", then ")
        }
    };
    Err(ComposeError::Field {
        name: part.name(),
        allowed,
    })
}
