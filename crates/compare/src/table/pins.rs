//! One line for each pin on which the panels differ.

use super::{ComparedLine, ComparedValue, Group, printed};
use crate::pins::describe_pin;
use panelsheet_spec::{Cell, Connector, Panel};

type GetConnector = fn(&Panel) -> Option<&Connector>;

/// The prefixes of a line's key and label, and the connector.
const CONNECTORS: [(&str, &str, GetConnector); 3] = [
    ("pin", "LVDS pin", |panel| panel.connector.as_ref()),
    ("led-pin", "Light-bar pin", |panel| {
        panel.backlight.connector.as_ref()
    }),
    ("touch-pin", "Touch pin", |panel| {
        Some(&panel.touch.as_ref()?.connector)
    }),
];

pub fn build_pin_group(panels: &[&Panel]) -> Option<Group> {
    let mut lines = Vec::new();
    for (key_prefix, label_prefix, get_connector) in CONNECTORS {
        let pin_counts = panels
            .iter()
            .filter_map(|panel| Some(get_connector(panel)?.pins.len()));
        for index in 0..pin_counts.max().unwrap_or(0) {
            let entries: Vec<_> = panels
                .iter()
                .map(|panel| Some(build_entry(panel, get_connector(panel)?, index)))
                .collect();
            let known: Vec<_> = entries.iter().flatten().collect();
            if known.windows(2).any(|pair| !pair[0].equals(pair[1])) {
                lines.push(ComparedLine {
                    key: format!("{key_prefix}-{}", index + 1),
                    label: format!("{label_prefix} {}", index + 1),
                    unit: "",
                    entries,
                    differs: true,
                    comparable: true,
                });
            }
        }
    }
    (!lines.is_empty()).then_some(Group {
        title: "Pins that differ",
        lines,
    })
}

fn build_entry(panel: &Panel, connector: &Connector, index: usize) -> ComparedValue {
    let pin = connector.pins.get(index);
    let text = pin.map_or("no such pin".to_owned(), describe_pin);
    ComparedValue {
        cells: [Cell::Absent, Cell::Text(text), Cell::Absent],
        remarks: Vec::new(),
        anchor: pin
            .map_or(&connector.source.anchor, |pin| &pin.anchor)
            .clone(),
        doubts: pin
            .map(|pin| printed::doubts(panel, &pin.anchor))
            .unwrap_or_default(),
    }
}
