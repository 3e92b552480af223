//! The LVDS input: its links, its mapping and its levels.

use crate::load::Error;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::load::faults::join_sentences;
use crate::{Connector, Fact, Lvds, Mapping, MappingSelect, PinFunction};

const SELECT_KEYS: [&str; 2] = ["lvds.select-low", "lvds.select-high"];

/// Without `lvds.links`, the pins give the count. `None` means that a fault is recorded.
pub fn read_links(entries: &Entries) -> Option<u32> {
    let has_pins = entries.rows_of("pins").next().is_some();
    if entries.find("lvds.links").is_none() && (has_pins || entries.is_faulty("connector.pins")) {
        let mut functions = entries
            .rows_of("pins")
            .filter_map(|pin| pin.function.as_deref());
        let has_even_link =
            functions.any(|function| function.starts_with('E') && function.ends_with(['+', '-']));
        return has_pins.then_some(1 + u32::from(has_even_link));
    }
    entries.read_required("lvds.links", links)
}

pub fn resolve(
    entries: &Entries,
    connector: Option<&Connector>,
    links: Option<u32>,
) -> Option<Lvds> {
    let mapping = mapping(entries);
    let mapping_select = mapping_select(entries, mapping.as_ref().map(|mapping| mapping.value));
    let has_faulty_select = SELECT_KEYS.iter().any(|key| entries.is_faulty(key));
    if let (Some(connector), Some(links), Some(mapping), false) =
        (connector, links, &mapping, has_faulty_select)
    {
        let mut offered = mapping_select
            .iter()
            .flat_map(|select| [select.low, select.high]);
        let widest = offered.find(|other| *other != Mapping::Jeida18);
        entries.accept(check_wires(
            entries,
            &wires(connector),
            links,
            widest.unwrap_or(mapping.value),
        ));
    }
    let threshold = |entry: &Entry| {
        let limits = entry.limits("mV")?;
        let value = limits.max.or(limits.min).map(|value| entry.fact(value));
        value.ok_or_else(|| entry.error("needs a min or a max"))
    };
    let yes_or_no = |entry: &Entry| entry.choice(&[("yes", true), ("no", false)]);
    // The required values come last, so that the others are checked even if they have a fault.
    Some(Lvds {
        mapping_select,
        needs_syncs: entries.optional("lvds.needs-syncs", yes_or_no),
        mirror: entries.optional("lvds.mirror", yes_or_no),
        differential_mv: entries.limits("lvds.differential", "mV"),
        common_v: entries.limits("lvds.common", "V"),
        high_threshold_mv: entries.optional("lvds.high-threshold", threshold),
        low_threshold_mv: entries.optional("lvds.low-threshold", threshold),
        links: links?,
        mapping: mapping?,
    })
}

pub fn mapping(entries: &Entries) -> Option<Fact<Mapping>> {
    entries.read_required("lvds.mapping", read_mapping)
}

fn read_mapping(entry: &Entry) -> Result<Fact<Mapping>, Error> {
    let names = Mapping::ALL.map(|mapping| (mapping.name(), mapping));
    entry.choice(&names).map_err(|mut error| {
        let limit =
            "Panels with 10 bits for each colour (30 bits, five data pairs) are not supported";
        error.problem = join_sentences(&error.problem, limit);
        error
    })
}

fn links(entry: &Entry) -> Result<u32, Error> {
    let links = entry.value("")?.value;
    if links != 1.0 && links != 2.0 {
        return Err(entry.error(format!(
            "is {links}; it must be 1 or 2. Panels with four links are not supported"
        )));
    }
    Ok(links as u32)
}

fn mapping_select(entries: &Entries, in_use: Option<Mapping>) -> Option<MappingSelect> {
    if SELECT_KEYS.iter().all(|key| entries.find(key).is_none()) {
        return None;
    }
    let [low, high] = SELECT_KEYS.map(|key| entries.read_required(key, read_mapping));
    let (low, high) = (low?, high?.value);
    if in_use.is_some_and(|in_use| in_use != low.value && in_use != high) {
        let problem = format!(
            "must be one that the select pin gives: {} or {}",
            low.value.name(),
            high.name()
        );
        entries.report(entries.find("lvds.mapping")?.error(problem));
    }
    Some(MappingSelect {
        low: low.value,
        high,
        source: low.source,
    })
}

/// The lane of each LVDS wire, and whether the wire is positive. They are sorted.
fn wires(connector: &Connector) -> Vec<(String, bool)> {
    let wires = connector.pins.iter().filter_map(|pin| match &pin.function {
        PinFunction::Pair { lane, positive } if lane != "USB" => Some((lane.clone(), *positive)),
        _ => None,
    });
    let mut wires: Vec<_> = wires.collect();
    wires.sort();
    wires
}

fn check_wires(
    entries: &Entries,
    wires: &[(String, bool)],
    links: u32,
    mapping: Mapping,
) -> Result<(), Error> {
    let links = if links == 2 { "EO" } else { "O" };
    let lanes = if mapping == Mapping::Jeida18 {
        "012C"
    } else {
        "0123C"
    };
    let needed = links
        .chars()
        .flat_map(|link| lanes.chars().map(move |n| format!("{link}{n}")));
    let needed: Vec<_> = needed.collect();
    let pairs = needed
        .iter()
        .flat_map(|lane| [(lane.clone(), false), (lane.clone(), true)]);
    if pairs.eq(wires.iter().cloned()) {
        return Ok(());
    }
    let (name, lanes) = (mapping.name(), needed.join(" "));
    let problem = format!("{name} needs one + and one - pin for each of {lanes}, and no more");
    let plain_key = entries
        .rows_of("pins")
        .find_map(|pin| pin.plain_key.as_deref());
    Err(Error::new(
        &entries.file,
        plain_key.unwrap_or("table.pins"),
        problem,
    ))
}
