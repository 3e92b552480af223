use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::load::{Error, cell};
use crate::{Block, Code, Label, Role, Section};

pub fn resolve(entries: &Entries) -> Option<Label> {
    let text = |entry: &Entry| entry.text().map(String::from);
    let factory = |row: &Entry| {
        Some(Code {
            code: entries.accept(text(row))?,
            meaning: row.text_in(Role::Name).unwrap_or_default().into(),
        })
    };
    let [factory_pattern, customer_pattern] = ["label.factory-pattern", "label.customer-pattern"]
        .map(|key| entries.read_required(key, text));
    let supplier = entries.read_required("label.supplier", |entry| code(entry, entry.text()?));
    let [months, factory_days, customer_days] = [
        ("label.months", 12),
        ("label.factory-days", 31),
        ("label.customer-days", 31),
    ]
    .map(|(key, length)| entries.read_required(key, |entry| alphabet(entry, length)));
    let [ic_vendors, cell_sites, module_sites] =
        ["label.ic-vendors", "label.cell-sites", "label.module-sites"]
            .map(|key| entries.read_required(key, codes));
    Some(Label {
        ul_factories: entries
            .rows_of("ul-factories")
            .filter_map(factory)
            .collect(),
        model_code: entries.optional("label.model-code", text),
        misprinted_model_code: None,
        factory_pattern: factory_pattern?,
        customer_pattern: customer_pattern?,
        supplier: supplier?,
        months: months?,
        factory_days: factory_days?,
        customer_days: customer_days?,
        ic_vendors: ic_vendors?,
        cell_sites: cell_sites?,
        module_sites: module_sites?,
        source: entries.find("label.factory-pattern")?.source.clone(),
    })
}

/// Reads characters with spaces between them.
fn alphabet(entry: &Entry, length: usize) -> Result<String, Error> {
    let characters = entry.text()?.replace(' ', "");
    let unique = characters
        .chars()
        .all(|c| characters.matches(c).count() == 1);
    if !characters.is_ascii() || characters.len() != length || !unique {
        return Err(entry.error(format!("needs {length} different letters and digits")));
    }
    Ok(characters)
}

/// Reads `Tainan, Taiwan = TN; Ningbo, China = CN`.
fn codes(entry: &Entry) -> Result<Vec<Code>, Error> {
    let items = entry.text()?.split(';');
    items.map(|item| code(entry, item)).collect()
}

fn code(entry: &Entry, text: &str) -> Result<Code, Error> {
    let parts = text.split_once('=');
    let (meaning, code) =
        parts.ok_or_else(|| entry.error(format!("write {text:?} as `meaning = CODE`")))?;
    Ok(Code {
        code: code.trim().into(),
        meaning: meaning.trim().into(),
    })
}

/// The code in the label table's row for the model, if a doubt stands beside it.
pub fn misprinted_model_code(sections: &[Section]) -> Option<Code> {
    let blocks = sections.iter().flat_map(|section| &section.blocks);
    let tables = blocks.filter_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    });
    let mut rows = tables.flat_map(|table| &table.rows);
    let row = rows.find(|row| row.id == "label.customer.model")?;
    Some(Code {
        code: cell::text(row.cells.first()?)?.into(),
        meaning: row.doubts.first()?.text.clone(),
    })
}
