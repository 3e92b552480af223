//! Adapts the receiver to `decodeLanes`: a picture of the panel's size, and totals that are never unknown.

mod layout;

use super::de::{De, Words};
use super::frame::list_home_pulses;
use super::lanes::Reception;
use super::{Choices, DecodeError, Frame};
use crate::kernel::LinkBits;
use crate::{Format, Kernel, Lane, Lanes, Link, MAX_LANE_BYTES};
use layout::Layout;
use panelsheet_base::finding::{Finding, FindingCode};
use std::borrow::Cow;
use std::ops::Range;

/// Always of the panel's size, and black where the capture has no pixels.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, ts_rs::TS)]
#[serde(rename_all = "camelCase")]
pub struct Decoded {
    #[serde(with = "serde_bytes")]
    #[ts(type = "Uint8Array")]
    pub rgba: Vec<u8>,
    pub width: u32,
    pub height: u32,
    /// Measured, unless a finding says otherwise.
    pub h_total: u32,
    pub v_total: u32,
    pub findings: Vec<Finding>,
}

/// Decodes a capture that may begin at any bit. A total that cannot be measured is taken from `format`.
pub fn decode(format: &Format, lanes: &Lanes) -> Result<Decoded, DecodeError> {
    let mut findings = Vec::new();
    let lanes = select_lanes(format, lanes, &mut findings)?;
    let choices = Choices {
        mirror: format.mirror,
        de_active_low: Some(format.de_active_low),
        h_active: Some(format.h_active()),
        height: Some(format.height),
        ..Choices::default()
    };
    let Reception {
        lanes,
        alignment,
        frame,
        is_looped,
    } = Reception::new(&lanes, &choices)?;
    if alignment.is_inverted {
        let faults = alignment.findings.iter().filter(|finding| {
            matches!(
                finding.code,
                FindingCode::ClockInverted | FindingCode::ClockDead
            )
        });
        let messages: Vec<_> = faults.map(|fault| fault.message.as_str()).collect();
        return Err(DecodeError::NoClock(messages.join(" ")));
    }
    findings.extend(alignment.findings.iter().cloned().map(map_link_fault));

    let words = alignment.get_words(&lanes, &choices);
    let frame = match frame {
        Some(mut frame) if frame.de.is_in_place(format.mirror) => {
            frame.findings = frame.findings.into_iter().map(map_link_fault).collect();
            frame
        }
        misplaced => {
            let faults = misplaced.into_iter().flat_map(|frame| frame.findings);
            findings.extend(faults.filter(|fault| {
                matches!(
                    fault.code,
                    FindingCode::DeInverted | FindingCode::DeMisplaced | FindingCode::DeDead
                )
            }));
            follow_de_slot(format, &words, alignment.follows_reset())?
        }
    };
    let layout = Layout::new(format, &frame, words.clocks, is_looped, &mut findings);

    let links = list_link_bits(format, &words);
    let black_row = [0, 0, 0, 255].repeat(format.width as usize);
    let mut rgba = Vec::with_capacity(format.rgba_bytes());
    // Each row is cleared just before it is drawn, while it is in the cache.
    let extend_rows = |rgba: &mut Vec<u8>, row_count: usize| {
        while rgba.len() < row_count * black_row.len() {
            rgba.extend_from_slice(&black_row);
        }
    };
    let (clock_bytes, row_bytes) = (format.links as usize * 4, format.width as usize * 4);
    for span in &layout.spans {
        extend_rows(&mut rgba, span.row + 1);
        let start = span.row * row_bytes + span.column * clock_bytes;
        let pixels = &mut rgba[start..][..span.clocks.len() * clock_bytes];
        Kernel::Fastest.unpack(format, &links, span.clocks.start, pixels);
    }
    extend_rows(&mut rgba, format.height as usize);
    Ok(Decoded {
        rgba,
        width: format.width,
        height: format.height,
        h_total: layout.h_total,
        v_total: layout.v_total,
        findings,
    })
}

/// The RGBA in a frame that lies exactly where `format` puts it, whatever its clock and DE do.
/// A missing lane reads as 0.
pub fn decode_aligned(format: &Format, lanes: &Lanes) -> Vec<u8> {
    let links = list_link_bits(format, &Words::new(lanes, format.words()));
    let mut rgba = vec![0; format.rgba_bytes()];
    for (y, row) in rgba.chunks_exact_mut(format.width as usize * 4).enumerate() {
        Kernel::Fastest.unpack(format, &links, y * format.h_total as usize, row);
    }
    rgba
}

pub(super) fn list_link_bits<'a>(format: &Format, words: &Words<'a>) -> Vec<LinkBits<'a>> {
    let lanes = words.lanes;
    let to_bits = |&link: &Link| LinkBits {
        lanes: link.data().map(|lane| lanes.get(lane).unwrap_or_default()),
        origin: words.origins[link as usize],
    };
    format.used_links().iter().map(to_bits).collect()
}

/// `decodeLanes` documents the inversion of one link's clock or DE under a more general code.
fn map_link_fault(mut finding: Finding) -> Finding {
    finding.code = match finding.code {
        FindingCode::ClockInverted => FindingCode::ClockDead,
        FindingCode::DeInverted => FindingCode::DeMismatch,
        code => code,
    };
    finding
}

fn join_names(lanes: impl IntoIterator<Item = Lane>) -> String {
    let names: Vec<_> = lanes.into_iter().map(Lane::name).collect();
    names.join(", ")
}

/// Returns the non-empty lanes that `format` uses, and reports the missing and the unused ones.
fn select_lanes<'a>(
    format: &Format,
    lanes: &'a Lanes,
    findings: &mut Vec<Finding>,
) -> Result<Cow<'a, Lanes>, DecodeError> {
    let length = |lane| lanes.get(lane).map_or(0, <[u8]>::len);
    if let Some((lane, bytes)) = lanes.iter().find(|(_, bytes)| bytes.len() > MAX_LANE_BYTES) {
        return Err(DecodeError::TooLong(lane, bytes.len()));
    }
    let used = format.lanes();
    let (present, missing): (Vec<Lane>, Vec<Lane>) =
        used.iter().partition(|&&lane| length(lane) > 0);
    let has = |index| present.iter().any(|lane| lane.data_index() == index);
    if !has(None) || !has(Some(2)) {
        return Err(DecodeError::Missing(join_names(missing)));
    }
    for lane in missing {
        let effect = match lane.data_index() {
            None => "the other link's clock is used instead",
            Some(3) => "its bits are read as 0. For a 6-bit source, choose jeida-18",
            Some(_) => "its bits are read as 0",
        };
        findings.push(Finding::error(
            FindingCode::LaneMissing,
            format!("Lane {lane} is missing or empty, so {effect}."),
        ));
    }
    let unused = join_names(
        lanes
            .iter()
            .map(|(lane, _)| lane)
            .filter(|lane| !used.contains(lane)),
    );
    if !unused.is_empty() {
        let mapping = format.mapping.name();
        let message = format!("Ignored {unused}: this panel has no such lanes under {mapping}.");
        findings.push(Finding::note(FindingCode::LaneUnused, message));
    }

    if lanes.iter().count() == present.len() {
        return Ok(Cow::Borrowed(lanes));
    }
    let selected = lanes.iter().filter(|(lane, _)| present.contains(lane));
    Ok(Cow::Owned(
        selected
            .map(|(lane, bytes)| (lane, bytes.to_vec()))
            .collect(),
    ))
}

/// Takes the lines from DE's own slot, as a panel does, when the receiver finds no valid DE there.
fn follow_de_slot(format: &Format, words: &Words, from_reset: bool) -> Result<Frame, DecodeError> {
    let is_stuck_high = |pulses: &[Range<usize>]| {
        words.clocks > format.h_active() as usize && pulses.first() == Some(&(0..words.clocks))
    };
    let home_pulses = list_home_pulses(words, format.mirror);
    let controls = Link::ALL.into_iter().map(Link::control);
    let names = join_names(controls.filter(|&lane| words.lanes.get(lane).is_some()));
    let error = if home_pulses.iter().any(|pulses| is_stuck_high(pulses)) {
        DecodeError::DeNeverFalls(names)
    } else {
        DecodeError::DeNeverRises(names)
    };
    let links = Link::ALL.into_iter().zip(home_pulses);
    links
        .filter(|(_, pulses)| !is_stuck_high(pulses))
        .find_map(|(link, pulses)| {
            let de = De::home(link, format.mirror);
            Frame::from_pulses(words, de, pulses, from_reset, None, 0)
        })
        .ok_or(error)
}
