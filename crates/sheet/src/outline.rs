//! How a sheet's sections nest, and what they hold.

use super::shown;
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Block, Doubt, Panel, Role, Row, Section, Table, tables};

const HISTORY_TOPIC: &str = "revisions";
const PIN_TOPICS: [&str; 3] = ["pins", "light-bar-pins", "touch-pins"];

/// The depth is 1 for section `4`, and 3 for section `4.3.1`.
pub fn depth(section: &Section) -> usize {
    section.number.matches('.').count() + 1
}

pub fn heading(section: &Section) -> String {
    format!("{} {}", section.number, section.title)
        .trim()
        .to_owned()
}

/// A section with its subsections, by id, number or topic.
pub fn branch<'a>(panel: &'a Panel, name: &str) -> Option<&'a [Section]> {
    let name = name.trim().trim_start_matches('§');
    let is_named = |section: &Section| {
        [&section.id, &section.number, &section.topic]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name))
    };
    let start = panel.sections.iter().position(is_named)?;
    let (first, rest) = panel.sections[start..].split_first()?;
    let inner = rest
        .iter()
        .take_while(|section| depth(section) > depth(first))
        .count();
    Some(&panel.sections[start..=start + inner])
}

pub fn pin_sections(panel: &Panel) -> impl Iterator<Item = &Section> {
    panel
        .sections
        .iter()
        .filter(|section| PIN_TOPICS.contains(&section.topic.as_str()))
}

/// A row's name is made of its first cell, its group and its name.
pub fn row_name(table: &Table, row: &Row) -> String {
    let names = table.columns.iter().zip(&row.cells).enumerate();
    let names = names
        .filter(|(at, (column, _))| *at == 0 || matches!(column.role, Role::Group | Role::Name));
    let texts: Vec<_> = names
        .map(|(_, (_, cell))| plain(shown::printed(cell)))
        .filter(|text| !text.is_empty())
        .collect();
    texts.join(" · ")
}

pub struct PlacedDoubt<'a> {
    pub section: &'a Section,
    pub anchor: &'a str,
    pub doubt: &'a Doubt,
}

/// Every doubt of a sheet, once, in printed order.
pub fn doubts(panel: &Panel) -> Vec<PlacedDoubt<'_>> {
    let mut found: Vec<PlacedDoubt> = Vec::new();
    for section in &panel.sections {
        let rows = tables(section)
            .flat_map(|table| &table.rows)
            .map(|row| (&row.id, &row.doubts));
        for (anchor, doubts) in rows.chain([(&section.id, &section.doubts)]) {
            for doubt in doubts {
                if found.iter().all(|placed| placed.doubt != doubt) {
                    found.push(PlacedDoubt {
                        section,
                        anchor,
                        doubt,
                    });
                }
            }
        }
    }
    found
}

/// The printed order, except that the revision history comes last: few readers come for it.
pub fn reading_order(panel: &Panel) -> impl Iterator<Item = &Section> {
    let is_history = |section: &&Section| section.topic == HISTORY_TOPIC;
    let sections = panel.sections.iter();
    (sections.clone().filter(move |section| !is_history(section)))
        .chain(sections.filter(is_history))
}

/// Whether a section only says that our source lacks its content.
pub fn is_missing(section: &Section) -> bool {
    let only_gaps = section
        .blocks
        .iter()
        .all(|block| matches!(block, Block::Missing(_)));
    only_gaps
        && !section.blocks.is_empty()
        && section.notes.is_empty()
        && section.pictures.is_empty()
}
