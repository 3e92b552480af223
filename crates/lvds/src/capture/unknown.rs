//! Finds the bits that are x or z where a panel reads them.

use super::de::De;
use super::sample::Sampled;
use crate::{Lane, bits};
use panelsheet_base::finding::{Finding, FindingCode};
use std::ops::Range;

/// An unknown DE or colour bit in or after the first of `lines` is an error. Other unknown bits give a warning.
pub fn check_unknown_bits(
    sampled: &Sampled,
    de: De,
    lines: &[Range<usize>],
    uses_fourth_lane: bool,
) -> Option<Finding> {
    let since_first_line = lines.first().map_or(0, |line| line.start)..sampled.clocks;
    let (mut in_picture, mut in_blanking) = (Vec::new(), Vec::new());
    for (lane, unknown) in sampled.unknown.iter() {
        let has_unknown = |clocks: &Range<usize>, mask: u8| {
            bits::run_length(unknown, 7 * clocks.start as isize, clocks.len(), 0, mask)
                < clocks.len()
        };
        let (de_mask, colour_mask) = match lane.data_index() {
            index if index == de.lane.data_index() => (de.mask(), 0x7f & !de.sync_mask()),
            // Lane 3 has its unused bit in DE's slot.
            Some(3) if uses_fourth_lane => (0, 0x7f & !de.mask()),
            Some(3) => (0, 0),
            _ => (0, 0x7f),
        };
        if has_unknown(&since_first_line, de_mask)
            || lines.iter().any(|line| has_unknown(line, colour_mask))
        {
            in_picture.push(lane);
        } else if has_unknown(&since_first_line, 0x7f) {
            in_blanking.push(lane);
        }
    }
    let format_lanes = |lanes: &[Lane]| match sampled.bus_mapping {
        Some(_) => "the bus".to_owned(),
        None => lanes
            .iter()
            .map(|lane| lane.name())
            .collect::<Vec<_>>()
            .join(", "),
    };
    if !in_picture.is_empty() {
        let message = format!(
            "DE or colour bits of {} are x or z in the picture. They are read as 0. Check that the source drives them.",
            format_lanes(&in_picture)
        );
        return Some(Finding::error(FindingCode::UnknownBits, message));
    }
    (!in_blanking.is_empty()).then(|| {
        let message = format!(
            "Some bits of {} are x or z, but none of them is DE or the colour of a pixel. They are read as 0.",
            format_lanes(&in_blanking)
        );
        Finding::warning(FindingCode::UnknownBits, message)
    })
}
