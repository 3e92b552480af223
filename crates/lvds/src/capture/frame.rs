//! From the pulses of DE to the lines of one frame, and to the totals that can be measured.

use super::Choices;
use super::de::{self, De, Words};
use crate::Link;
use panelsheet_base::finding::{Finding, FindingCode, Location};
use std::cmp::Reverse;
use std::ops::Range;

pub(super) const MOST_LINES: usize = 1 << 17;

type Pulse = Range<usize>;

/// The frame of which the capture holds the most lines, and the extent of every other frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub de: De,
    /// The first clock of each whole line.
    pub rows: Vec<usize>,
    /// The clocks of a line.
    pub h_active: usize,
    /// Some line begins and ends inside the capture. If none does, the lines may be longer.
    pub width_seen: bool,
    /// The first row is known to be the top of the picture, and the last row to be its bottom.
    pub top_seen: bool,
    pub bottom_seen: bool,
    /// Only where measured.
    pub h_total: Option<u32>,
    pub v_total: Option<u32>,
    /// The first clock in which DE is active.
    pub first_pixel: usize,
    /// Every pulse of DE, up to [`MOST_LINES`].
    pub pulses: Vec<Pulse>,
    /// Every frame in time order, including those that the capture cuts.
    pub extents: Vec<FrameExtent>,
    /// The clocks after the last pulse of DE, unless they are a whole vertical blanking.
    pub idle_clocks: usize,
    /// What is wrong with DE.
    pub findings: Vec<Finding>,
}

/// The lines of one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameExtent {
    /// The frame's index in the whole capture.
    pub index: u32,
    /// Indexes into [`Frame::pulses`].
    pub pulses: Range<usize>,
    pub line_count: usize,
    /// The capture holds the frame's top and its bottom.
    pub is_whole: bool,
    /// The capture holds the frame's bottom but not its top.
    pub is_bottom_only: bool,
    /// The first clock of the next frame, if the capture holds it.
    pub next_start: Option<usize>,
}

/// The lines between two vertical blankings, or an end of the capture.
struct Part<'a> {
    pulses: &'a [Pulse],
    rows: Vec<usize>,
    top_seen: bool,
    bottom_seen: bool,
}

impl Frame {
    /// `from_reset` says that the source was idle before the first clock. With `choices.height`, the parts
    /// of two frames may be joined. `first_index` is the index of the first frame.
    pub fn find(
        words: &Words,
        mirrored: bool,
        from_reset: bool,
        choices: &Choices,
        first_index: u32,
    ) -> Option<Self> {
        let home_pulses = list_home_pulses(words, mirrored);
        let de = match choices.h_active.and_then(|h_active| {
            find_link_with_width(&home_pulses, h_active as usize, words.clocks)
        }) {
            Some(link) => De::home(link, mirrored),
            None => de::find(words, mirrored)?.de,
        };
        let pulses = if de.is_in_place(mirrored) {
            home_pulses[de.lane.link() as usize].clone()
        } else {
            words.pulses(de, MOST_LINES)
        };
        let findings = check_place(words, de, mirrored, &pulses, &home_pulses);
        let mut frame =
            Self::from_pulses(words, de, pulses, from_reset, choices.height, first_index)?;
        frame.findings.splice(..0, findings);
        Some(frame)
    }

    /// As [`Self::find`], for the `pulses` of a given `de`. Returns `None` if `pulses` is empty.
    pub(super) fn from_pulses(
        words: &Words,
        de: De,
        pulses: Vec<Pulse>,
        from_reset: bool,
        height: Option<u32>,
        first_index: u32,
    ) -> Option<Self> {
        let end = if pulses.len() < MOST_LINES {
            words.clocks
        } else {
            pulses.last()?.end
        };
        let (h_active, width_seen) = de::usual_length(&pulses, words.clocks);
        let gap = usual_gap(&pulses, h_active).filter(|_| width_seen);
        let h_total = gap.map(|gap| h_active + gap);

        // Vertical blanking is a gap that is longer than usual by at least half a line.
        let longest_gap = gap.map_or(2 * h_active, |gap| gap + (h_active + gap) / 2);
        let groups: Vec<_> = pulses
            .chunk_by(|a, b| b.start - a.end <= longest_gap)
            .collect();
        let mut parts: Vec<_> = (groups.iter().enumerate())
            .map(|(index, &pulses)| {
                let (first, last) = (&pulses[0], &pulses[pulses.len() - 1]);
                let rows = whole_lines(pulses, h_active, words.clocks);
                let gap = gap.unwrap_or(longest_gap);
                let follows_reset = from_reset && rows.first() == Some(&first.start);
                Part {
                    top_seen: index > 0 || first.start > gap || follows_reset,
                    bottom_seen: index + 1 < groups.len() || end - last.end > gap,
                    pulses,
                    rows,
                }
            })
            .collect();
        // A recording may also be switched on in the middle of a frame.
        if let [first, second, ..] = &mut parts[..] {
            let follows_blanking = first.pulses[0].start > longest_gap;
            first.top_seen &= follows_blanking || first.rows.len() >= second.rows.len();
        }
        let v_total = h_total.and_then(|h_total| measure_v_total(&parts, h_total));

        let mut findings = Vec::from_iter(check_evenness(
            &parts,
            h_active,
            gap,
            words.clocks,
            first_index,
        ));
        let extents = list_extents(&parts, first_index);
        if let ([bottom, top], Some(height)) = (&mut parts[..], height.map(|lines| lines as usize))
            && !(bottom.top_seen || top.bottom_seen)
            && let Some(needed @ 1..) = height.checked_sub(bottom.rows.len())
            && (needed..height).contains(&top.rows.len())
        {
            top.rows.splice(needed.., bottom.rows.drain(..));
            findings.push(report_joined_frames());
        }
        let rank = |part: &Part| Reverse((part.rows.len(), part.top_seen, part.bottom_seen));
        let part = parts.into_iter().min_by_key(rank)?;
        Some(Self {
            de,
            rows: part.rows,
            h_active,
            width_seen,
            top_seen: part.top_seen,
            bottom_seen: part.bottom_seen,
            h_total: h_total.map(|total| total as u32),
            v_total,
            first_pixel: pulses[0].start,
            idle_clocks: end - pulses[pulses.len() - 1].end,
            pulses,
            extents,
            findings,
        })
    }

    /// Returns the first frame that has more than `height` lines, or that is whole and has fewer.
    pub(super) fn find_wrong_height(&self, height: u32) -> Option<&FrameExtent> {
        self.extents.iter().find(|extent| {
            let line_count = extent.line_count as u32;
            line_count > height || line_count < height && extent.is_whole
        })
    }

    /// Returns the lines of vertical blanking after `extent`, if the capture holds all of them.
    pub(super) fn count_blank_lines(&self, extent: &FrameExtent, h_total: usize) -> Option<u32> {
        let clocks = extent.next_start? - self.pulses[extent.pulses.end - 1].end + self.h_active;
        Some((((clocks + h_total / 2) / h_total) as u32).saturating_sub(1))
    }
}

pub(super) fn report_joined_frames() -> Finding {
    Finding::note(
        FindingCode::FrameJoined,
        "The capture begins inside a frame, so the picture joins the bottom of that frame to the top of the next.",
    )
}

/// Returns the pulses in DE's own slot, indexed by [`Link`]. An absent lane has none.
pub(super) fn list_home_pulses(words: &Words, mirrored: bool) -> [Vec<Pulse>; 2] {
    Link::ALL.map(|link| match words.lanes.get(link.control()) {
        Some(_) => words.pulses(De::home(link, mirrored), MOST_LINES),
        None => Vec::new(),
    })
}

/// Returns the link with the most lines, among those whose uncut pulses all last `h_active` clocks.
/// Such a bit is DE, so the slower search of [`de::find`] is not needed.
fn find_link_with_width(
    home_pulses: &[Vec<Pulse>; 2],
    h_active: usize,
    clocks: usize,
) -> Option<Link> {
    let is_whole = |pulse: &Pulse| pulse.len() == h_active;
    let is_cut =
        |pulse: &Pulse| (pulse.start == 0 || pulse.end == clocks) && pulse.len() < h_active;
    let links = Link::ALL.into_iter().zip(home_pulses);
    let matching = links.filter(|(_, pulses)| {
        pulses.iter().any(is_whole) && pulses.iter().all(|pulse| is_whole(pulse) || is_cut(pulse))
    });
    matching
        .min_by_key(|(_, pulses)| Reverse(pulses.len()))
        .map(|(link, _)| link)
}

fn list_extents(parts: &[Part], first_index: u32) -> Vec<FrameExtent> {
    let mut pulse_count = 0;
    let to_extent = |(index, part): (usize, &Part)| {
        pulse_count += part.pulses.len();
        FrameExtent {
            index: first_index + index as u32,
            pulses: pulse_count - part.pulses.len()..pulse_count,
            line_count: part.rows.len(),
            is_whole: part.top_seen && part.bottom_seen,
            is_bottom_only: part.bottom_seen && !part.top_seen,
            next_start: parts.get(index + 1).map(|next| next.pulses[0].start),
        }
    };
    parts.iter().enumerate().map(to_extent).collect()
}

fn usual_gap(pulses: &[Pulse], h_active: usize) -> Option<usize> {
    let mut gaps: Vec<_> = pulses
        .windows(2)
        .map(|pair| pair[1].start - pair[0].end)
        .collect();
    gaps.sort_unstable();
    let median = *gaps.get(gaps.len().checked_sub(1)? / 2)?;
    // One long gap alone may be the vertical blanking.
    (gaps.len() > 1 || median <= 2 * h_active).then_some(median)
}

/// Returns the clocks of each line. A line that the capture cuts is shorter than `h_active`.
/// A glitch may split a line into several pulses. The first of them starts the line.
pub(super) fn list_lines(pulses: &[Pulse], h_active: usize, clocks: usize) -> Vec<Range<usize>> {
    let mut lines: Vec<Range<usize>> = Vec::new();
    for pulse in pulses {
        if lines.last().is_none_or(|last| pulse.start >= last.end) {
            let limit = if pulse.start == 0 { pulse.end } else { clocks };
            lines.push(pulse.start..limit.min(pulse.start + h_active));
        }
    }
    lines
}

fn whole_lines(pulses: &[Pulse], h_active: usize, clocks: usize) -> Vec<usize> {
    let lines = list_lines(pulses, h_active, clocks).into_iter();
    lines
        .filter(|line| line.len() == h_active)
        .map(|line| line.start)
        .collect()
}

/// From the top of one frame to the top of the next, or from bottom to bottom. The first frame
/// after a reset may be unusual, so later ones are preferred.
fn measure_v_total(parts: &[Part], h_total: usize) -> Option<u32> {
    let clocks = parts.windows(2).rev().find_map(|pair| {
        let (a, b) = (&pair[0], &pair[1]);
        let tops = a.top_seen.then(|| b.pulses[0].start - a.pulses[0].start);
        let bottoms =
            || Some(b.pulses.last()?.end - a.pulses.last()?.end).filter(|_| b.bottom_seen);
        tops.or_else(bottoms)
    })?;
    Some(((clocks + h_total / 2) / h_total) as u32)
}

/// A pulse of another length is an error. Another gap is a warning, because only a panel's limits can judge it.
fn check_evenness(
    parts: &[Part],
    h_active: usize,
    gap: Option<usize>,
    clocks: usize,
    first_index: u32,
) -> Option<Finding> {
    let is_cut =
        |pulse: &Pulse| (pulse.start == 0 || pulse.end == clocks) && pulse.len() < h_active;
    let frames = || (first_index..).zip(parts);
    let wrong_length = frames().find_map(|(index, part)| {
        let pulse = (part.pulses.iter()).find(|pulse| pulse.len() != h_active && !is_cut(pulse))?;
        let message = format!(
            "DE is high for {} clocks in the line at clock {} (frame {index}); the other lines have {h_active}. Check DE for glitches.",
            pulse.len(),
            pulse.start
        );
        Some(Finding::error(FindingCode::LinesUneven, message).with_location(Location::Frame(index)))
    });
    wrong_length.or_else(|| {
        let gap = gap?;
        frames().find_map(|(index, part)| {
            let pair = (part.pulses.windows(2)).find(|pair| pair[1].start - pair[0].end != gap)?;
            let message = format!(
                "The blanking before the line at clock {} (frame {index}) is {} clocks; the other lines have {gap}.",
                pair[1].start,
                pair[1].start - pair[0].end
            );
            Some(Finding::warning(FindingCode::LinesUneven, message).with_location(Location::Frame(index)))
        })
    })
}

fn check_place(
    words: &Words,
    de: De,
    mirrored: bool,
    pulses: &[Pulse],
    home_pulses: &[Vec<Pulse>; 2],
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let De { lane, slot, .. } = de;
    for link in Link::ALL {
        let home = De::home(link, mirrored);
        let control = home.lane;
        let own = &home_pulses[link as usize];
        if words.lanes.get(control).is_none() || own == pulses && de.is_in_place(mirrored) {
            continue;
        }
        let followed = format!("The lines are taken from slot {slot} of {lane} instead.");
        findings.push(if words.pulses(De { inverted: true, ..home }, MOST_LINES) == pulses {
            let message = format!("DE on {control} is inverted: it is inactive during the lines. Check the polarity of DE, and the + and − wires of {control}.");
            Finding::error(FindingCode::DeInverted, message)
        } else if own.is_empty() {
            Finding::error(FindingCode::DeDead, format!("DE never rises on {control}. {followed}"))
        } else if de.is_in_place(mirrored) {
            let message = format!("DE on {control} differs from DE on {lane}, which the lines follow. Check that both links start together.");
            Finding::error(FindingCode::DeMismatch, message)
        } else {
            let message = format!(
                "Slot {} of {control} should carry DE, but it does not repeat by line. {followed} Check the order of the lanes and of their bits, and that the data is not shifted against the clock.",
                home.slot
            );
            Finding::error(FindingCode::DeMisplaced, message)
        });
    }
    findings
}
