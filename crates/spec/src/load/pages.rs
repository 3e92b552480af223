//! The `[pages]` table: the page of the PDF datasheet that prints each value.

use super::assumed::read_pairs;
use super::entries::Entries;
use super::file::File;
use panelsheet_base::text::excerpt;
use std::collections::BTreeMap;

/// Returns the page numbers by row key. A key without a value is ignored, so that deleting a value needs no second edit.
pub fn resolve_pages(file: &File, entries: &Entries) -> BTreeMap<String, u32> {
    let mut pages = BTreeMap::new();
    for (key, value) in read_pairs(file, "pages", file.pages.as_ref()) {
        let page = value.as_integer().and_then(|page| u32::try_from(page).ok());
        let Some(page) = page.filter(|page| *page > 0) else {
            file.report(
                &format!("pages.{}", excerpt(&key)),
                "must be a page number of 1 or more",
            );
            continue;
        };
        if let Some(entry) = entries.find_written(&key) {
            pages.insert(entry.key.clone(), page);
        }
    }
    pages
}
