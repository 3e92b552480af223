//! The pixels, the LVDS signal and the touch sensor.

use super::swap::{Swap, allows, encloses};
use super::{connector, supply};
use crate::rail::Rail;
use panelsheet_base::finding::FindingCode;
use panelsheet_spec::words::span;
use panelsheet_spec::{
    Limits, Lvds, Mapping, Panel, PorchLimits, Range, Source, Touch, TouchReport,
};

pub fn resolution(swap: &mut Swap) {
    let (old, new) = swap.models();
    let pixels = |panel: &Panel| {
        let size = &panel.display.pixels.value;
        format!("{} × {}", size.width, size.height)
    };
    let (was, is) = (pixels(swap.fitted), pixels(swap.candidate));
    if was == is {
        swap.matches.push(format!("Resolution: {is}."));
    } else {
        let section = &swap.candidate.display.pixels.source.section;
        swap.error(FindingCode::Resolution, format!("{new} has {is} pixels (§{section}), and {old} has {was}. Change the video mode that the board sends."));
    }
}

pub fn links(swap: &mut Swap) {
    let (was, is) = (&swap.fitted.lvds, &swap.candidate.lvds);
    let (old, new) = swap.models();
    if was.links != is.links {
        let section = &is.mapping.source.section;
        let [was, is] = [was, is].map(|lvds| {
            if lvds.links == 1 {
                "single-link"
            } else {
                "dual-link"
            }
        });
        swap.error(FindingCode::Links, format!("{new} is {is} (§{section}), and {old} is {was}. Change the transmitter and the cable."));
    }
}

/// The level of the select pin that gives this mapping, if the panel has such a pin.
fn select_level(lvds: &Lvds, mapping: Mapping) -> Option<&'static str> {
    let select = lvds.mapping_select.as_ref()?;
    let levels = [("low", select.low), ("high", select.high)];
    levels
        .into_iter()
        .find(|level| level.1 == mapping)
        .map(|level| level.0)
}

pub fn mapping(swap: &mut Swap) {
    let (was, is) = (&swap.fitted.lvds, &swap.candidate.lvds);
    let (old, new) = swap.models();
    let section = &is.mapping.source.section;
    let (sent, name) = (was.mapping.value, was.mapping.value.name());
    match select_level(is, sent) {
        Some(level) if select_level(was, sent) == Some(level) => {
            swap.matches.push(format!("Data mapping: {name}, with the select pin {level}."));
        }
        Some(level) if select_level(was, sent).is_some() => {
            let message = format!("{new} takes the {name} mapping with its select pin {level} (§{section}), and {old} takes it at the other level. Hold that pin {level}.");
            swap.error(FindingCode::Mapping, message);
        }
        Some(level) => swap.add_inconclusive(FindingCode::Mapping, format!("{new} takes the {name} mapping of {old} only with its select pin {level} (§{section}). Check that the board holds that pin {level}.")),
        None if sent == is.mapping.value => swap.matches.push(format!("Data mapping: {name}.")),
        None => swap.error(FindingCode::Mapping, format!("{new} takes the {} mapping (§{section}), and {old} takes {name}. Change the transmitter's mapping.", is.mapping.value.name())),
    }
}

/// Compares `data-mirror` and the DE polarity.
pub fn check_slot_order_and_de(swap: &mut Swap) {
    let (old, new) = swap.models();
    let panels = [swap.fitted, swap.candidate];
    let [fitted, candidate] = panels.map(|panel| {
        if panel.lvds.is_mirrored() {
            "mirrored"
        } else {
            "normal"
        }
    });
    if fitted != candidate {
        let message = format!(
            "The slot order is {candidate} for {new}, and {fitted} for {old}. Change the transmitter's slot order."
        );
        swap.error(FindingCode::DataMirror, message);
    }
    let [fitted, candidate] = panels.map(|panel| {
        if panel.timing.is_de_active_low() {
            "low"
        } else {
            "high"
        }
    });
    if fitted != candidate {
        let message = format!(
            "DE is active {candidate} for {new}, and active {fitted} for {old}. Change the DE polarity that the board sends."
        );
        swap.error(FindingCode::DeInverted, message);
    }
}

/// A panel that runs on DE alone ignores the syncs and the porches.
pub fn syncs(swap: &mut Swap) {
    const CODE: FindingCode = FindingCode::Syncs;
    let (old, new) = swap.models();
    let Some(needs) = swap
        .candidate
        .lvds
        .needs_syncs
        .as_ref()
        .filter(|needs| needs.value)
    else {
        return;
    };
    let section = &needs.source.section;
    if !swap.fitted.lvds.sends_syncs() {
        swap.add_inconclusive(CODE, format!("{new} needs Hsync and Vsync (§{section}), and {old} is not known to need them. Check that the board sends them."));
    }
    let levels = |panel: &Panel| {
        let timing = &panel.timing;
        Some([
            timing.hsync_active.as_ref()?.value,
            timing.vsync_active.as_ref()?.value,
        ])
    };
    if swap
        .both("Sync polarity", levels)
        .is_some_and(|(was, is)| was != is)
    {
        swap.error(CODE, format!("{new} and {old} need syncs of different polarity. Change the video mode that the board sends."));
    }
    let Some((was, is)) = swap.both("Porches", |panel| panel.timing.porches.as_ref()) else {
        return;
    };
    for ((name, was), (_, is)) in porches(was).into_iter().zip(porches(is)) {
        if !allows(&is.limits(), was.typ.into()) {
            let section = &is.source.section;
            swap.error(CODE, format!("The {name} of {old} is outside the limits of {new} (§{section}). Change the video mode that the board sends."));
        } else if !(is.lowest()..=is.highest()).contains(&was.typ) {
            swap.leave_unchecked(format!(
                "Porches: the {name} differs, and its limits are not known for {new}."
            ));
        }
    }
}

fn porches(all: &PorchLimits) -> [(&'static str, &Range<u32>); 6] {
    [
        ("horizontal front porch", &all.h_front),
        ("horizontal sync", &all.h_sync),
        ("horizontal back porch", &all.h_back),
        ("vertical front porch", &all.v_front),
        ("vertical sync", &all.v_sync),
        ("vertical back porch", &all.v_back),
    ]
}

pub fn levels(swap: &mut Swap) {
    level(swap, "LVDS differential voltage", "mV", |panel| {
        &panel.lvds.differential_mv
    });
    level(swap, "LVDS common-mode voltage", "V", |panel| {
        &panel.lvds.common_v
    });
}

fn level(swap: &mut Swap, name: &str, unit: &str, row: fn(&Panel) -> &Limits) {
    let (old, new) = swap.models();
    let Some((was, is)) = swap.both(name, |panel| Some(row(panel)).filter(|row| row.is_known()))
    else {
        return;
    };
    // Many sheets give only the standard 1.2 V. That is enough where both give the same value.
    if !is.has_limit() && was.typ != is.typ {
        swap.both_limits(name, row);
    } else if !encloses(is, was) {
        let section = &is.source.section;
        let (was, is) = (span(was, unit), span(is, unit));
        swap.add_inconclusive(FindingCode::LvdsLevels, format!("The {name} is {is} for {new} (§{section}), and {was} for {old}. Check the transmitter's output."));
    }
}

pub fn touch(swap: &mut Swap) {
    let (old, new) = swap.models();
    match (&swap.fitted.touch, &swap.candidate.touch) {
        (None, None) => swap.matches.push("Touch: neither sheet describes a sensor.".to_owned()),
        (Some(_), None) => swap.error(
            FindingCode::Touch,
            format!("{old} has a touch sensor, and the sheet of {new} describes none. Add a separate sensor."),
        ),
        (None, Some(added)) => check_added_touch(swap, added),
        (Some(was), Some(is)) => touch_sensors(swap, was, is),
    }
}

fn check_added_touch(swap: &mut Swap, touch: &Touch) {
    let (_, new) = swap.models();
    swap.note(
        FindingCode::Touch,
        format!("{new} adds a touch sensor, which needs a cable of its own."),
    );
    let mut light_bar_parts = swap
        .candidate
        .backlight
        .connector
        .iter()
        .flat_map(|connector| &connector.parts);
    if let Some(part) = light_bar_parts.find(|part| touch.connector.parts.contains(part)) {
        let message = format!(
            "The touch and light-bar connectors of {new} are both {part}. The light-bar cable can destroy the touch sensor, so key or label both cables."
        );
        swap.add_inconclusive(FindingCode::TouchConnector, message);
    }
}

fn touch_sensors(swap: &mut Swap, was: &Touch, is: &Touch) {
    let (_, new) = swap.models();
    connector::check(
        swap,
        [FindingCode::TouchPinout, FindingCode::TouchConnector],
        "Touch",
        &was.connector,
        &is.connector,
    );
    supply::voltage(
        swap,
        FindingCode::TouchSupply,
        FindingCode::TouchSupplyRange,
        "Touch supply",
        Rail::touch,
    );
    swap.skipped_checks.push("The power sequence and the I²C timing of the touch sensor: compare them in the datasheets.".into());
    let layout = |touch: &Touch| TouchReport {
        source: Source::default(),
        ..touch.report.clone()
    };
    if was.address.value == is.address.value && layout(was) == layout(is) {
        swap.matches
            .push("Touch: the same I²C address and report.".to_owned());
    } else {
        let section = &is.report.source.section;
        swap.error(FindingCode::Touch, format!("The touch sensor of {new} has a different I²C address or report layout (§{section}). Change the driver."));
    }
}
