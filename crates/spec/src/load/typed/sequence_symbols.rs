//! The symbols that a sheet prints for the steps of its power sequence, whose rows are keyed by meaning.

use crate::Role;
use crate::load::cell;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::markup::plain;

/// A longer text in a symbol column is a description.
const MAX_SYMBOL_CHARS: usize = 12;

/// A step without a printed symbol is `T1` to `T7` after its key, unless the sheet numbers its steps differently.
pub fn resolve_symbols(entries: &Entries) -> [Option<String>; 7] {
    let rows: [_; 7] =
        std::array::from_fn(|index| entries.find(&format!("sequence.t{}", index + 1)));
    let printed = rows.map(|row| row.and_then(find_symbol));
    let format_default = |index: usize| format!("T{}", index + 1);
    let has_default_numbering = printed.iter().enumerate().all(|(index, symbol)| {
        (symbol.as_ref()).is_none_or(|symbol| symbol.eq_ignore_ascii_case(&format_default(index)))
    });
    let is_in_sequence_table =
        |entry: &&Entry| rows.iter().flatten().any(|row| row.table == entry.table);
    let table_rows = entries.all.iter().filter(is_in_sequence_table);
    let used_symbols: Vec<_> = table_rows.filter_map(find_symbol).collect();
    std::array::from_fn(|index| {
        let default = format_default(index);
        let is_unused = !(used_symbols.iter()).any(|used| used.eq_ignore_ascii_case(&default));
        (printed[index].clone()).or((has_default_numbering && is_unused).then_some(default))
    })
}

/// Returns the symbol column's text, or else the only word like `T2` or `tp2` in a cell of the row.
fn find_symbol(row: &Entry) -> Option<String> {
    let symbol = row.text_in(Role::Symbol).map(plain);
    let symbol = symbol.filter(|text| (1..=MAX_SYMBOL_CHARS).contains(&text.chars().count()));
    symbol.or_else(|| {
        let mut labels = (row.cells.iter())
            .filter(|(role, _)| matches!(role, Role::Group | Role::Name | Role::Text));
        labels.find_map(|(_, label)| {
            let text = cell::text(label)?;
            let is_subscripted_t =
                text.starts_with(['T', 't']) && text[1..].starts_with("_{") && !text.contains(' ');
            let text = plain(text);
            let words = text.split(|c: char| !c.is_alphanumeric());
            match words
                .filter(|word| is_numbered_symbol(word))
                .collect::<Vec<_>>()[..]
            {
                [word] => Some(word.to_owned()),
                _ => (is_subscripted_t && text.len() <= MAX_SYMBOL_CHARS).then(|| text.clone()),
            }
        })
    })
}

fn is_numbered_symbol(word: &str) -> bool {
    word.starts_with(['T', 't']) && word.len() <= 4 && word.contains(|c: char| c.is_ascii_digit())
}
