//! Every pin of every connector, as one CSV.

use crate::caveats::format_doubt;
use panelsheet_base::spreadsheet::Writer;
use panelsheet_compare::describe_pin;
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Cell, Connector, Panel, Pin, PinFunction, PinRole, Role, tables};

const COLUMNS: [&str; 9] = [
    "connector",
    "part",
    "mating part",
    "pin",
    "name",
    "function",
    "pair",
    "description",
    "notes",
];

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("The file of {0} has no pinout, so there is no wiring list. Add `pins` under [connector].")]
pub struct NoPinout(String);

/// The connectors whose pins are known, with their names.
pub fn list_connectors(panel: &Panel) -> Vec<(&'static str, &Connector)> {
    let connectors = [
        ("LVDS", panel.connector.as_ref()),
        ("Backlight", panel.backlight.connector.as_ref()),
        ("Touch", panel.touch.as_ref().map(|touch| &touch.connector)),
    ];
    connectors
        .into_iter()
        .filter_map(|(name, connector)| Some((name, connector?)))
        .collect()
}

/// One row for each pin. What applies to a whole connector is in the notes of its first pin.
pub fn export_wiring(panel: &Panel) -> Result<String, NoPinout> {
    let connectors = list_connectors(panel);
    if connectors.is_empty() {
        return Err(NoPinout(panel.model.clone()));
    }
    let mut writer = Writer::new();
    for title in COLUMNS {
        writer.text(title);
    }
    writer.end_row();
    let mut notes = list_unknown_pinouts(panel);
    for (name, connector) in connectors {
        notes.extend(list_connector_notes(panel, connector));
        for pin in &connector.pins {
            let (description, pin_notes) = read_pin_row(panel, pin);
            notes.extend(pin_notes);
            let (function, pair) = describe_function(pin);
            writer.text(name);
            writer.code(&connector.parts.join(" or "));
            writer.code(&connector.mating_parts.join(" or "));
            writer.number(&pin.number.to_string());
            for text in [&plain(&pin.name), &function, pair, &description] {
                writer.text(text);
            }
            writer.text(&std::mem::take(&mut notes).join(" "));
            writer.end_row();
        }
    }
    Ok(writer.finish())
}

/// Returns the pin's function, and its differential pair or an empty string.
fn describe_function(pin: &Pin) -> (String, &str) {
    match &pin.function {
        PinFunction::Pair { lane, positive } => {
            let signal = match lane.as_str() {
                "USB" => "USB data",
                "OC" | "EC" => "LVDS clock",
                _ => "LVDS data",
            };
            let polarity = if *positive { "positive" } else { "negative" };
            (format!("{signal} {polarity}"), lane)
        }
        _ => (plain(&describe_pin(pin)), ""),
    }
}

/// Returns the description and the doubts of the pin's row in the sheet.
fn read_pin_row(panel: &Panel, pin: &Pin) -> (String, Vec<String>) {
    let found = panel.sections.iter().flat_map(tables).find_map(|table| {
        let row = table.rows.iter().find(|row| row.id == pin.anchor)?;
        let mut cells = table.columns.iter().zip(&row.cells);
        let description = cells.find_map(|(column, cell)| match (column.role, cell) {
            (Role::Text, Cell::Text(text)) => Some(plain(text)),
            _ => None,
        });
        let doubts = row.doubts.iter().map(format_doubt).collect();
        Some((description.unwrap_or_default(), doubts))
    });
    found.unwrap_or_default()
}

/// The doubts in the connector's section that belong to no pin, and its unknown part numbers.
fn list_connector_notes(panel: &Panel, connector: &Connector) -> Vec<String> {
    let connectors = list_connectors(panel);
    let is_pin = |id: &str| {
        let mut pins = connectors.iter().flat_map(|(_, other)| &other.pins);
        pins.any(|pin| pin.anchor == id)
    };
    let mut notes = Vec::new();
    for section in &panel.sections {
        if section.number == connector.source.section {
            let rows = tables(section).flat_map(|table| &table.rows);
            let row_doubts = rows
                .filter(|row| !is_pin(&row.id))
                .flat_map(|row| &row.doubts);
            notes.extend(section.doubts.iter().chain(row_doubts).map(format_doubt));
        }
    }
    for (name, parts) in [
        ("part", &connector.parts),
        ("mating part", &connector.mating_parts),
    ] {
        if parts.is_empty() {
            notes.push(format!("The {name} is not known."));
        }
    }
    notes
}

fn list_unknown_pinouts(panel: &Panel) -> Vec<String> {
    let mut main_pins = panel.connector.iter().flat_map(|connector| &connector.pins);
    let has_backlight_pins = panel.backlight.connector.is_some()
        || main_pins.any(|pin| {
            pin.function == PinFunction::LedAnode || pin.role == Some(PinRole::BacklightSupply)
        });
    let pinouts = [
        ("LVDS", panel.connector.is_some()),
        ("backlight", has_backlight_pins),
    ];
    pinouts
        .into_iter()
        .filter(|(_, is_known)| !is_known)
        .map(|(name, _)| format!("The {name} pins are not known, and are not in this list."))
        .collect()
}
