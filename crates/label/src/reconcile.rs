//! Checks the scanned codes of a shipment against its listed codes.

use super::decode::Decoder;
use super::delivery::Delivery;
use super::kind::Kind;
use super::row::Row;
use super::shipment::Shipment;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reconciliation {
    /// One for each entry. `None` for a bad row or a code without a serial number.
    pub deliveries: Vec<Option<Delivery>>,
    /// These count panels, so a repeated code counts once.
    pub arrived_count: u32,
    pub missing_count: u32,
    pub not_listed_count: u32,
}

/// A valid code that identifies one panel.
struct PanelCode<'a> {
    index: u32,
    code: String,
    kind: Kind,
    origin: &'a str,
}

/// Returns `None` unless `shipment` has both listed and scanned panels.
pub(super) fn reconcile(shipment: &Shipment, decoder: Decoder) -> Option<Reconciliation> {
    let scans = collect_codes(shipment, false, decoder);
    if scans.is_empty() {
        return None;
    }
    let listed = collect_codes(shipment, true, decoder);
    if listed.is_empty() {
        return None;
    }
    let panels = index_panels(&listed);
    let mut listed_kinds = Vec::new();
    for code in &listed {
        if !listed_kinds.contains(&code.kind) {
            listed_kinds.push(code.kind);
        }
    }
    let mut result = Reconciliation {
        deliveries: vec![None; shipment.len()],
        ..Reconciliation::default()
    };
    let (mut scan_of_panel, mut scan_of_code) = (BTreeMap::new(), BTreeMap::new());
    for scan in &scans {
        let is_first = *scan_of_code.entry(&scan.code).or_insert(scan.index) == scan.index;
        let delivery = match panels.get(scan.code.as_str()) {
            Some(&listed_index) if is_first => {
                scan_of_panel.entry(listed_index).or_insert(scan.index);
                Delivery::Matched { listed_index }
            }
            Some(&listed_index) => Delivery::Rescanned { listed_index },
            None if listed_kinds.contains(&scan.kind) => Delivery::NotListed,
            None => Delivery::NotComparable,
        };
        result.not_listed_count += u32::from(is_first && delivery == Delivery::NotListed);
        result.deliveries[scan.index as usize] = Some(delivery);
    }
    for code in &listed {
        let panel_index = panels[code.code.as_str()];
        let (delivery, count) = match scan_of_panel.get(&panel_index) {
            Some(&scan_index) => (Delivery::Arrived { scan_index }, &mut result.arrived_count),
            None => (Delivery::Missing, &mut result.missing_count),
        };
        *count += u32::from(panel_index == code.index);
        result.deliveries[code.index as usize] = Some(delivery);
    }
    Some(result)
}

fn collect_codes<'a>(
    shipment: &'a Shipment,
    is_listed: bool,
    decoder: Decoder<'a>,
) -> Vec<PanelCode<'a>> {
    let entries = (0..)
        .zip(shipment.entries())
        .filter(|(_, entry)| entry.is_listed == is_listed);
    let codes = entries.filter_map(|(index, entry)| {
        let row = Row::new(index as usize, entry, None, decoder);
        let reading = row
            .sound()
            .filter(|reading| !matches!(reading.kind, Kind::Partial | Kind::UlFactory))?;
        Some(PanelCode {
            index,
            code: reading.code(),
            kind: reading.kind,
            origin: entry.origin,
        })
    });
    codes.collect()
}

/// Maps each listed code to the index of its panel's first entry. A line of the list that holds
/// exactly two codes of different kinds describes one panel.
fn index_panels<'a>(listed: &'a [PanelCode]) -> BTreeMap<&'a str, u32> {
    let mut panels = BTreeMap::new();
    for line in listed.chunk_by(|first, second| first.origin == second.origin) {
        if let [first, second] = line
            && first.kind != second.kind
        {
            let index = *panels.entry(first.code.as_str()).or_insert(first.index);
            panels.entry(second.code.as_str()).or_insert(index);
        }
        for code in line {
            panels.entry(code.code.as_str()).or_insert(code.index);
        }
    }
    panels
}
