//! Reads a panel's values from the lines of its datasheet.

mod document;
mod electrical;
mod geometry;
mod identity;
mod lanes;
mod mapping;
mod markup;
mod optical;
mod output;
mod pin_table;
mod pins;
mod rows;
mod terms;
mod timing;
mod tokens;

use crate::keys::{REQUIRED_KEYS, find_key};
use crate::layout::Page;
use crate::reading::Reading;
use crate::value::Value;
use document::Document;
use geometry::Resolution;
use output::Output;
use panelsheet_base::finding::{Finding, FindingCode, Location};
use panelsheet_base::number::format_size_and_limit;
use pin_table::PinRow;
use pins::Connector;
use rows::Row;
use std::cmp::Reverse;

pub const MAX_TEXT_BYTES: usize = 2 << 20;
/// A PDF with fewer words on an average page is a scan.
const MIN_WORDS_PER_PAGE: usize = 25;
const MAX_LISTED_PAGES: usize = 4;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum TextError {
    #[error("The datasheet's text is {}.", format_size_and_limit(*.0 as f64, MAX_TEXT_BYTES as f64))]
    TooLarge(usize),
    #[error("The file is empty.")]
    Empty,
    #[error("The file is neither a PDF nor text. Use the datasheet's PDF, or text copied from it.")]
    Binary,
}

/// Reads text that was copied or converted from a datasheet.
pub fn read_text(text: &str) -> Result<Reading, TextError> {
    match text {
        _ if text.contains('\0') => Err(TextError::Binary),
        _ if text.len() > MAX_TEXT_BYTES => Err(TextError::TooLarge(text.len())),
        _ if text.trim().is_empty() => Err(TextError::Empty),
        _ => Ok(read_pages(
            &[Page::from_text(&markup::strip_markup(
                &panelsheet_base::text::normalise(text),
            ))],
            false,
        )),
    }
}

/// With `is_copy_restricted`, the reading holds no text of the datasheet except the model.
pub fn read_pages(pages: &[Page], is_copy_restricted: bool) -> Reading {
    let document = Document::new(pages);
    let reading = Reading {
        page_sizes: pages.iter().filter_map(|page| page.size).collect(),
        ..Reading::default()
    };
    let mut output = Output {
        document: &document,
        reading,
    };
    match find_connector(&document, pages.len()) {
        Ok(connector) => read_values(&mut output, connector.as_ref(), is_copy_restricted),
        Err(finding) => output.reading.findings.push(finding),
    }
    if is_copy_restricted {
        let message = "The PDF is flagged against copying, so only its numbers were taken: no pin names, connector part or maker.";
        output
            .reading
            .findings
            .push(Finding::note(FindingCode::Ignored, message));
    }
    output.reading
}

/// Returns the LVDS connector if its table is readable. The error says why the document has no LVDS panel to read.
fn find_connector(document: &Document, page_count: usize) -> Result<Option<Connector>, Finding> {
    let is_panel = terms::PANEL_TOPICS
        .iter()
        .filter(|topic| document.find_line(topic).is_some())
        .count()
        >= 2;
    let word_count: usize = document
        .lines
        .iter()
        .map(|entry| entry.phrase.words().filter(|word| word.len() > 2).count())
        .sum();
    if !is_panel && document.has_geometry && word_count < MIN_WORDS_PER_PAGE * page_count {
        let message = "The PDF has no readable text: it is a scan, or its fonts have no character map. Type the values, or run text recognition (OCR) on it first.";
        return Err(Finding::error(FindingCode::Unreadable, message));
    }
    let mut connectors = Vec::new();
    let mut other_interface = None;
    let tables = pin_table::find_pin_tables(document).into_iter();
    for table in tables.filter(|table| !lanes::is_transmitter_table(table)) {
        let location = Location::Page(document.get_page(table[0].position));
        match (
            lanes::identify_other_interface(&table),
            lanes::find_lanes(&table),
        ) {
            (Some(name), _) => {
                other_interface = other_interface.or(Some((
                    name,
                    Some(location).filter(|_| document.has_geometry),
                )))
            }
            (None, Some(lanes)) => connectors.push(Connector::new(table, lanes)),
            (None, None) => {}
        }
    }
    let lvds_count = document.count(terms::LVDS);
    let most_named = terms::OTHER_INTERFACES
        .iter()
        .map(|(name, label)| (document.count(label), *name))
        .max();
    let named_interface = most_named
        .filter(|(count, _)| *count > 2 * lvds_count)
        .map(|(_, name)| (name, None));
    // A numbered list above the table can run into it, so the most compact of the longest sequences wins.
    let count_lines = |pins: &[PinRow]| {
        pins[0]
            .position
            .line_index
            .abs_diff(pins[pins.len() - 1].position.line_index)
    };
    let connector = connectors
        .into_iter()
        .min_by_key(|connector| (Reverse(connector.pins.len()), count_lines(&connector.pins)));
    if !is_panel {
        return Err(Finding::error(
            FindingCode::NotLvds,
            "This is not the datasheet of a display panel: it specifies no active area and no optical values.",
        ));
    }
    match (connector, other_interface.or(named_interface)) {
        (Some(connector), other) if lvds_count > 0 || other.is_none() => Ok(Some(connector)),
        (_, Some((name, location))) => Err(Finding {
            location,
            ..Finding::error(
                FindingCode::NotLvds,
                format!("The panel's interface is {name}. Only LVDS panels are supported."),
            )
        }),
        (None, None) if lvds_count == 0 => Err(Finding::error(
            FindingCode::NotLvds,
            "The datasheet does not mention LVDS, and has no LVDS pin table. Only LVDS panels are supported.",
        )),
        (connector, None) => Ok(connector),
    }
}

fn read_values(output: &mut Output, connector: Option<&Connector>, is_copy_restricted: bool) {
    let document = output.document;
    let rows = rows::find_rows(document);
    let sizes = geometry::find_sizes(document, &rows);
    let resolution = geometry::read_resolution(output, &sizes, &rows);
    geometry::read_dimensions(output, &sizes, resolution);
    let model = identity::read_model(output);
    let (link_count, link_doubt) = read_links(output, &rows, connector, resolution);
    if let Some(resolution) = resolution {
        timing::read_timing(output, &rows, resolution, link_count, link_doubt);
    }
    let mapping_pages = mapping::read_mapping(output, connector);
    let backlight_volts = electrical::read_backlight(output, &rows, connector);
    electrical::read_logic_supply(output, &rows, connector);
    optical::read_optics(output, &rows);
    if let Some(connector) = connector.filter(|connector| check_supported(output, connector)) {
        pins::read_pins(
            output,
            connector,
            &rows,
            backlight_volts,
            is_copy_restricted,
        );
        if !is_copy_restricted {
            pins::read_connector_part(output, connector);
        }
    }
    if !is_copy_restricted {
        identity::read_maker(output, model.as_deref());
    }
    if document.has_geometry {
        output.reading.mapping_pages = list_pages(document, mapping_pages, terms::MAPPING_TOPICS);
        output.reading.power_sequence_pages =
            list_pages(document, Vec::new(), terms::POWER_SEQUENCE);
    }
    report_missing_keys(&mut output.reading);
}

/// Returns the link count for the timing, and why it is in doubt. The pin table overrides the prose.
fn read_links(
    output: &mut Output,
    rows: &[Row],
    connector: Option<&Connector>,
    resolution: Option<Resolution>,
) -> (f64, Option<&'static str>) {
    let half_line =
        resolution.and_then(|resolution| timing::find_half_line_count(rows, resolution));
    let (link_count, position, doubt) = match (
        connector,
        half_line.or_else(|| output.document.find_line(terms::DUAL_LINK)),
    ) {
        (Some(connector), _) => {
            let is_contradicted = connector.lanes.link_count == 1 && half_line.is_some();
            let doubt = is_contradicted
                .then_some("The pin table has one link, but the timing table counts half a line.")
                .or(connector.find_lane_doubt());
            (
                connector.lanes.link_count as f64,
                Some(connector.get_position(output)),
                doubt,
            )
        }
        (None, Some(position)) => (
            2.0,
            Some(position),
            Some("No pin table confirms the number of links."),
        ),
        (None, None) => (
            1.0,
            output.document.find_line(terms::LVDS),
            Some("No pin table confirms the number of links."),
        ),
    };
    if let Some(position) = position.filter(|_| link_count <= 2.0) {
        output.insert("lvds.links", Value::Number(link_count), position, doubt);
    }
    (link_count, doubt)
}

fn check_supported(output: &mut Output, connector: &Connector) -> bool {
    let (code, message) = match (connector.lanes.link_count, connector.lanes.data_lane_count) {
        (..=2, ..=4) => return true,
        (..=2, _) => (FindingCode::Mapping, "The pin table has five data pairs on a link. Panels with 10 bits for each colour are not supported.".into()),
        (link_count, _) => (FindingCode::Links, format!("The pin table has {link_count} links; at most 2 are supported.")),
    };
    output.reading.findings.push(Finding::error(code, message));
    false
}

/// Appends the pages whose short lines name `topic`. A line that ends in a page number is from the table of contents.
fn list_pages(document: &Document, mut pages: Vec<u32>, topic: terms::Terms) -> Vec<u32> {
    let is_contents_entry = |text: &str| {
        text.trim_end_matches([')', ' '])
            .ends_with(|c: char| c.is_ascii_digit())
            || text.contains("....")
    };
    let mut lines: Vec<_> = document
        .lines
        .iter()
        .filter(|entry| entry.phrase.has(topic) && !is_contents_entry(&entry.line.text))
        .collect();
    lines.sort_by_key(|entry| (entry.page <= 3, entry.phrase.words().count() > 8));
    pages.extend(lines.iter().map(|entry| entry.page));
    let mut distinct = Vec::new();
    for page in pages {
        if distinct.len() < MAX_LISTED_PAGES && !distinct.contains(&page) {
            distinct.push(page);
        }
    }
    distinct
}

fn report_missing_keys(reading: &mut Reading) {
    for key in REQUIRED_KEYS
        .into_iter()
        .filter_map(find_key)
        .filter(|key| !reading.values.contains_key(key.name))
    {
        let page = reading
            .mapping_pages
            .first()
            .filter(|_| key.name == "lvds.mapping");
        let hint = page.map_or(String::new(), |page| {
            format!(" Page {page} may show it as a picture.")
        });
        let finding = Finding::warning(
            FindingCode::Incomplete,
            format!(
                "{} (`{}`) was not found in the datasheet's text.{hint}",
                key.label, key.name
            ),
        );
        reading.findings.push(Finding {
            location: page.map(|page| Location::Page(*page)),
            ..finding
        });
    }
}
