//! Positions the receiver's lines in a picture of the panel's size, and completes the totals.

use crate::Format;
use crate::capture::frame::{Frame, FrameExtent, list_lines, report_joined_frames};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;
use std::ops::Range;

/// Consecutive clocks of the capture, and their position. A span always lies inside the picture.
pub struct Span {
    pub row: usize,
    /// In clocks.
    pub column: usize,
    pub clocks: Range<usize>,
}

pub struct Layout {
    /// In drawing order.
    pub spans: Vec<Span>,
    pub h_total: u32,
    pub v_total: u32,
}

/// A received frame, with the format that it is drawn in.
struct FrameView<'a> {
    format: &'a Format,
    frame: &'a Frame,
    clock_count: usize,
    /// Measured, or at least the format's if no line is whole.
    h_active: usize,
}

impl Layout {
    pub fn new(
        format: &Format,
        frame: &Frame,
        clock_count: usize,
        is_looped: bool,
        findings: &mut Vec<Finding>,
    ) -> Self {
        let h_active = if frame.width_seen {
            frame.h_active
        } else {
            frame.h_active.max(format.h_active() as usize)
        };
        let view = FrameView {
            format,
            frame,
            clock_count,
            h_active,
        };
        let h_total = frame.h_total.unwrap_or_else(|| {
            // The total must exceed the active clocks, even if the lines are too long.
            let assumed = format.h_total.max(h_active as u32 + 1);
            let message = format!(
                "The capture holds too few lines, so the horizontal total cannot be measured; {assumed} is assumed."
            );
            findings.push(Finding::note(FindingCode::HTotalAssumed, message));
            assumed
        });
        // `list_spans` reports a join, because it also joins lines that the capture cuts.
        let de_faults = frame
            .findings
            .iter()
            .filter(|finding| finding.code != FindingCode::FrameJoined);
        findings.extend(de_faults.cloned());
        view.check_size(findings);
        findings.extend(is_looped.then(report_joined_frames));
        let spans = view.list_spans(findings);
        let v_total = view.measure_v_total(h_total as usize).unwrap_or_else(|| {
            let message = format!(
                "The capture does not span a whole vertical blanking, so the vertical total cannot be measured; {} is assumed.",
                format.v_total
            );
            findings.push(Finding::note(FindingCode::VTotalAssumed, message));
            format.v_total
        });
        Self {
            spans,
            h_total,
            v_total,
        }
    }
}

impl FrameView<'_> {
    fn list_lines(&self, extent: &FrameExtent) -> Vec<Range<usize>> {
        list_lines(
            &self.frame.pulses[extent.pulses.clone()],
            self.h_active,
            self.clock_count,
        )
    }

    fn check_size(&self, findings: &mut Vec<Finding>) {
        let (expected, actual) = (self.format.h_active() as usize, self.h_active);
        if actual != expected {
            let message = format!(
                "DE is high for {actual} clocks a line; the panel needs {expected}. Check the panel, the number of links, lane 2's polarity and whether the slots are mirrored."
            );
            findings.push(Finding::error(FindingCode::HActive, message));
        }
        if let Some(extent) = self.frame.find_wrong_height(self.format.height) {
            let qualifier = if extent.is_whole { "" } else { "at least " };
            let message = format!(
                "A frame has {qualifier}{}; the panel needs {}. Check the source's mode.",
                counted(extent.line_count, "active line"),
                self.format.height
            );
            findings.push(Finding::error(FindingCode::VActive, message));
        }
    }

    /// Positions `lines` from `first_row` on, and crops them to the picture.
    fn position_lines(&self, lines: &[Range<usize>], first_row: usize) -> Vec<Span> {
        let width = self.format.h_active() as usize;
        let to_span = |(row, line): (usize, &Range<usize>)| {
            let may_lack_start = line.start == 0 && line.end < self.clock_count;
            let column = if may_lack_start {
                (self.h_active - line.len()).min(width)
            } else {
                0
            };
            Span {
                row,
                column,
                clocks: line.start..line.end.min(line.start + width - column),
            }
        };
        (first_row..self.format.height as usize)
            .zip(lines)
            .map(to_span)
            .collect()
    }

    /// Takes the first whole frame, or else the lines of the first two partial frames.
    fn list_spans(&self, findings: &mut Vec<Finding>) -> Vec<Span> {
        let (width, height) = (self.format.h_active() as usize, self.format.height as usize);
        let extents = &self.frame.extents;
        let whole_frame = extents.iter().find_map(|extent| {
            let lines = self.list_lines(extent);
            let is_uncut = lines.iter().all(|line| line.len() == self.h_active);
            (is_uncut && (extent.is_whole || lines.len() >= height)).then_some(lines)
        });
        if let Some(lines) = whole_frame {
            return self.position_lines(&lines, 0);
        }
        let first = &extents[0];
        let lines = self.list_lines(first);
        let (mut spans, mut first_row) = (Vec::new(), 0);
        if first.is_bottom_only && self.h_active == width {
            first_row = height.saturating_sub(lines.len());
            if let Some(next) = extents.get(1) {
                spans = self.position_lines(&self.list_lines(next), 0);
                findings.push(report_joined_frames());
            }
        }
        spans.extend(self.position_lines(&lines, first_row));
        findings.extend(self.check_coverage(&spans));
        spans
    }

    fn check_coverage(&self, spans: &[Span]) -> Option<Finding> {
        let height = self.format.height as usize;
        let mut clocks_by_row = vec![0; height];
        for span in spans {
            clocks_by_row[span.row] += span.clocks.len();
        }
        let width = self.h_active.min(self.format.h_active() as usize);
        let row_count = clocks_by_row
            .iter()
            .filter(|&&clocks| clocks >= width)
            .count();
        let frame = self.frame;
        let assumption = if frame.top_seen || frame.bottom_seen || frame.extents.len() > 1 {
            ""
        } else {
            " It has no vertical blanking, so its first line is assumed to be the top one."
        };
        let message = format!(
            "The capture holds a partial frame: {row_count} of {height} lines are whole, and what is missing is shown black.{assumption} Record the time of two frames to be sure of a whole one."
        );
        (row_count < height).then(|| Finding::warning(FindingCode::FramePartial, message))
    }

    fn measure_v_total(&self, h_total: usize) -> Option<u32> {
        let (frame, height) = (self.frame, self.format.height);
        let first = &frame.extents[0];
        let line_count = self.list_lines(first).len() as u32;
        if let Some(blank_lines) = frame.count_blank_lines(first, h_total) {
            return frame.v_total.or(Some(height.max(line_count) + blank_lines));
        }
        // A file of exactly one frame gives the total by its length, to within two clocks.
        let count_lines = |clocks: usize| {
            let lines = ((clocks + 2) / h_total) as u32;
            ((clocks + 2) % h_total <= 4 && lines > height).then_some(lines)
        };
        let lengths = [self.clock_count, self.clock_count - frame.first_pixel];
        let totals = lengths.into_iter().filter_map(count_lines);
        totals
            .min_by_key(|&lines| lines != self.format.v_total)
            .filter(|_| line_count == height)
    }
}
