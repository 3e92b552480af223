//! Checks HS and VS, for a panel that needs them.

use super::frame::FrameExtent;
use super::{Capture, Frame};
use crate::bits;
use crate::mapping::{HS, VS};
use panelsheet_base::finding::{Finding, FindingCode, Location};
use panelsheet_spec::{Fact, Level, Panel};
use std::ops::Range;

/// HS must pulse in every line and VS in every vertical blanking, with the polarity that the panel states.
pub fn check_sync_pulses(panel: &Panel, capture: &Capture, frame: &Frame) -> Vec<Finding> {
    let needed = panel
        .lvds
        .needs_syncs
        .as_ref()
        .filter(|needed| needed.value);
    // An RGB bus is read without its syncs, and a misplaced DE has its own error.
    let is_readable = capture.mapping.is_some() && frame.de.is_in_place(capture.mirror);
    let Some(needed) = needed.filter(|_| is_readable) else {
        return Vec::new();
    };
    let control = capture.lanes.get(frame.de.lane).unwrap_or_default();
    let format = capture.format();
    let is_constant = |clocks: Range<usize>, mask: u8| {
        let first_word = bits::word(control, clocks.start);
        bits::run_length(
            control,
            7 * clocks.start as isize,
            clocks.len(),
            first_word,
            mask,
        ) == clocks.len()
    };
    let (hs_mask, vs_mask) = (format.on_wire(HS), format.on_wire(VS));
    let without_hs = frame.extents.iter().find(|extent| {
        let mut pairs = frame.pulses[extent.pulses.clone()].windows(2);
        pairs.any(|pair| is_constant(pair[0].end - 1..pair[1].start + 1, hs_mask))
    });
    let without_vs = frame.extents.iter().find(|extent| {
        let last_pixel = frame.pulses[extent.pulses.end - 1].end - 1;
        (extent.next_start).is_some_and(|next_start| is_constant(last_pixel..next_start, vs_mask))
    });
    let syncs = [
        ("HS", hs_mask, without_hs, &panel.timing.hsync_active),
        ("VS", vs_mask, without_vs, &panel.timing.vsync_active),
    ];
    let check_sync = |(name, mask, missing_in, polarity): (
        _,
        u8,
        Option<&FrameExtent>,
        &Option<Fact<Level>>,
    )| {
        if let Some(extent) = missing_in {
            let message = format!(
                "A pulse of {name} is missing in frame {}; §{} says that the panel needs HS and VS. Turn the source's syncs on.",
                extent.index, needed.source.section
            );
            return Some(
                Finding::error(FindingCode::Syncs, message)
                    .with_location(Location::Frame(extent.index)),
            );
        }
        let polarity = polarity.as_ref()?;
        let is_active_high = polarity.value != Level::Low;
        // A sync is inactive in the middle of an active line.
        let is_active = |line: &Range<usize>| {
            (bits::word(control, line.start.midpoint(line.end)) & mask != 0) == is_active_high
        };
        let extent = (frame.extents.iter())
            .find(|extent| frame.pulses[extent.pulses.clone()].iter().any(is_active))?;
        let level = if is_active_high { "high" } else { "low" };
        let message = format!(
            "{name} is {level} during the active lines of frame {}; §{} needs it active {level}. Invert {name} in the source.",
            extent.index, polarity.source.section
        );
        Some(
            Finding::error(FindingCode::SyncPolarity, message)
                .with_location(Location::Frame(extent.index)),
        )
    };
    syncs.into_iter().filter_map(check_sync).collect()
}
