//! A number with its unit, such as `12 V`, in one spelling for queries and for rows.

use panelsheet_base::number::show;

const UNITS: [&str; 12] = [
    "v", "mv", "a", "ma", "w", "hz", "khz", "mhz", "ms", "us", "mm", "g",
];

/// Lists the quantities of `folded` text, each as ` 12v `.
pub fn list_quantities(folded: &str) -> Vec<String> {
    let words = || folded.split_whitespace();
    let pairs = words()
        .zip(words().skip(1))
        .filter(|(_, unit)| UNITS.contains(unit));
    pairs
        .filter_map(|(number, unit)| {
            Some(format!(
                " {}{unit} ",
                show(panelsheet_base::number::parse(number).ok()?, 6)
            ))
        })
        .collect()
}
