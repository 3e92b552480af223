//! Limits in words, for labels and messages.

use crate::Limits;
use panelsheet_base::number::show;

/// `4.5 to 5.5 V`, `at least 450 ms`, `at most 3 A`, or else the typical value.
pub fn span(limits: &Limits, unit: &str) -> String {
    match (limits.min, limits.typ, limits.max) {
        (Some(min), _, Some(max)) => format!("{} to {}", show(min, 3), amount(max, unit)),
        (Some(min), _, None) => format!("at least {}", amount(min, unit)),
        (None, _, Some(max)) => format!("at most {}", amount(max, unit)),
        (None, Some(typ), None) => format!("{} typical", amount(typ, unit)),
        (None, None, None) => "not given".to_owned(),
    }
}

pub fn amount(value: f64, unit: &str) -> String {
    format!("{} {unit}", show(value, 3))
}

/// `A`, `A and B`, or `A, B and C`.
pub fn list(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match &items[..] {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}
