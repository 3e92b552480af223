//! Joins the segments of a recording, which pauses of the dump and clock interruptions separate.

use super::frame::MOST_LINES;
use super::sample::{MAX_CLOCKS, MAX_SEGMENTS, Sampled};
use super::{Capture, CaptureError, Choices, De, Frame};
use crate::{Link, bits};
use panelsheet_base::finding::{Finding, FindingCode, Location};

pub(super) fn report_truncation() -> Finding {
    let message = format!(
        "Part of the capture was not read. The limits are {MAX_CLOCKS} clocks, {MOST_LINES} lines, and {MAX_SEGMENTS} segments between pauses. Split the capture, and check each part."
    );
    Finding::inconclusive(FindingCode::CaptureLong, message)
}

fn report_clock_stop(frame_index: u32) -> Finding {
    let message = format!(
        "The clock stops or changes its rate in or after frame {frame_index}, while the recording continues. A panel needs a steady clock. Check the transmitter's PLL and its reset, or end the recording before the source is turned off."
    );
    Finding::error(FindingCode::ClockUneven, message).with_location(Location::Frame(frame_index))
}

/// Makes an active-low DE active high, which is the polarity that every later stage reads.
fn invert_de(segment: &mut Sampled, choices: &Choices) {
    let mirror = choices.mirror && !segment.is_in_wire_order;
    for link in Link::ALL {
        if let Some(bytes) = segment.lanes.get_mut(link.control()) {
            bits::invert_slots(bytes, De::home(link, mirror).mask());
        }
    }
}

/// Whether DE's own slot is ever high on either link.
fn contains_de(segment: &Sampled, choices: &Choices) -> bool {
    let mirror = choices.mirror && !segment.is_in_wire_order;
    let is_high = |link| !segment.words().pulses(De::home(link, mirror), 1).is_empty();
    Link::ALL.into_iter().any(is_high)
}

/// Removes up to `frame_count` frames from the start of `segment`. Returns how many it removed.
fn skip_frames(segment: &mut Sampled, choices: &Choices, frame_count: u32) -> u32 {
    let mirror = choices.mirror && !segment.is_in_wire_order;
    let Some(frame) = Frame::find(&segment.words(), mirror, false, &Choices::default(), 0) else {
        return 0;
    };
    let skipped_count = frame.extents.len().min(frame_count as usize);
    let last_pulse = frame.extents[skipped_count - 1].pulses.end - 1;
    segment.remove_start(frame.pulses[last_pulse].end);
    skipped_count as u32
}

impl Capture {
    /// The longest segment with a picture becomes the capture. It holds the others in `other_segments`.
    pub(super) fn from_segments(
        mut segments: Vec<Sampled>,
        choices: &Choices,
    ) -> Result<Self, CaptureError> {
        if choices.de_active_low == Some(true) {
            segments
                .iter_mut()
                .for_each(|segment| invert_de(segment, choices));
        }
        let mut is_truncated = segments.iter().any(|segment| segment.is_truncated);
        let mut captures: Vec<Self> = Vec::new();
        let mut findings = Vec::new();
        let (mut frame_count, mut blank_clocks, mut pause_count) = (0, 0, 0);
        let mut line_clocks = None;
        let any_has_de = segments.iter().any(|segment| contains_de(segment, choices));
        let last_index = segments.len().saturating_sub(1);
        for (index, mut segment) in segments.into_iter().enumerate() {
            if frame_count < choices.skip_frames {
                frame_count +=
                    skip_frames(&mut segment, choices, choices.skip_frames - frame_count);
            }
            let end = segment.clock_history.end;
            let is_paused = index < last_index && end.idle_periods.is_finite();
            let has_de = contains_de(&segment, choices);
            let mut capture = Self::new(segment, choices, frame_count);
            // In a segment that holds only vertical blanking, HS would be taken for DE.
            if any_has_de && !has_de {
                capture.frame = None;
            }
            match &capture.frame {
                Some(frame) if capture.height() > 0 => {
                    frame_count += frame.extents.len() as u32;
                    line_clocks =
                        Some(frame.h_total.map_or(frame.h_active, |total| total as usize));
                    is_truncated |= frame.pulses.len() == MOST_LINES;
                }
                // A clock may restart while its source starts up.
                _ if line_clocks.is_none() && !is_paused => {}
                _ if has_de => {
                    let message = format!(
                        "A segment of {} clocks between pauses of the recording has DE but no whole line, so it cannot be checked. Record whole lines.",
                        capture.clocks
                    );
                    findings.push(Finding::inconclusive(FindingCode::LineCut, message));
                }
                _ if line_clocks.is_some() => blank_clocks = blank_clocks.max(capture.clocks),
                _ => {}
            }
            if line_clocks.is_some_and(|clocks| end.is_stop(clocks)) {
                findings.push(report_clock_stop(frame_count - 1));
            }
            pause_count += u32::from(is_paused);
            captures.push(capture);
        }
        if choices.skip_frames > 0 && line_clocks.is_none() && frame_count > 0 && !is_truncated {
            return Err(CaptureError::NoFramesLeft(choices.skip_frames, frame_count));
        }
        let rank = |&index: &usize| (captures[index].height() > 0, captures[index].clocks);
        let mut capture = match (0..captures.len()).rev().max_by_key(rank) {
            Some(index) => captures.remove(index),
            None => Self::new(Sampled::default(), choices, 0),
        };
        captures.retain(|other| other.height() > 0);
        findings.extend(is_truncated.then(report_truncation));
        super::judge::append_new_codes(&mut capture.findings, findings);
        Ok(Self {
            other_segments: captures,
            blank_clocks,
            pause_count,
            skipped_frame_count: choices.skip_frames,
            ..capture
        })
    }

    /// This segment and the others, in time order.
    pub fn list_segments(&self) -> Vec<&Self> {
        let mut segments: Vec<_> = self.other_segments.iter().chain([self]).collect();
        segments.sort_by_key(|segment| segment.first_frame);
        segments
    }

    /// The whole lines in all frames of all segments.
    pub fn count_lines(&self) -> u32 {
        let frames = self
            .list_segments()
            .into_iter()
            .flat_map(|segment| &segment.frame);
        let extents = frames.flat_map(|frame| &frame.extents);
        extents.map(|extent| extent.line_count as u32).sum()
    }
}
