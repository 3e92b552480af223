//! Where the lines of a capture lie. A fault can move, invert or remove DE, so every slot is tried.

use super::plane::{Plane, Received};
use crate::faults::wiring::{Slot, Source, Wiring};
use crate::{Format, Link};
use std::ops::Range;

/// Each candidate costs a search, and DE is nearly always among the first.
const MOST_CANDIDATES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The clock of column 0. It is negative if the capture began inside this line.
    pub start: isize,
    /// The clocks during which DE was high.
    pub active: Range<isize>,
}

/// The ways to divide the capture into lines of the format's width, the likeliest first.
pub fn candidates(received: &Received, format: &Format) -> Vec<Vec<Line>> {
    let (width, clocks) = (format.h_active() as isize, received.clocks);
    let sound = Wiring::new(format, &[]);
    let mut found = Vec::new();
    for slot in Slot::all(format) {
        for high in [true, false] {
            let runs = received.plane(slot).runs(clocks, high);
            let Some(lines) = as_lines(runs, width, clocks) else {
                continue;
            };
            let is_de = high && matches!(sound.get(slot).source, Source::De { .. });
            // A slipped lane carries the slot at one end of a word in the neighbouring clock.
            // With a shifted clock, a mirrored DE arrives in any earlier slot of the next clock.
            let slipped = shifted(&lines, if slot.position() == 6 { 1 } else { -1 });
            let whole = lines
                .iter()
                .filter(|line| line.active.len() as isize == width);
            let whole = whole.count();
            found.push(((is_de, whole, true), lines));
            found.push(((false, whole, false), slipped));
        }
    }
    found.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    let mut distinct = Vec::new();
    // If DE is lost, the clock's word may be shifted too, and every shift must be tried.
    let is_constant = |position| {
        let plane = received.plane(Slot::new(Link::Odd, 2, position));
        plane.stays(1..clocks, false) || plane.stays(1..clocks, true)
    };
    let max_shift = if found.is_empty() && (0..7).all(is_constant) {
        6
    } else {
        0
    };
    let from_data = (0..=max_shift).flat_map(|shift| from_activity(received, format, shift));
    for lines in found.into_iter().map(|(_, lines)| lines).chain(from_data) {
        if !distinct.contains(&lines) {
            distinct.push(lines);
        }
        if distinct.len() == MOST_CANDIDATES {
            break;
        }
    }
    distinct
}

fn shifted(lines: &[Line], by: isize) -> Vec<Line> {
    let shift = |line: &Line| Line {
        start: line.start + by,
        active: line.active.start + by..line.active.end + by,
    };
    lines.iter().map(shift).collect()
}

/// `None` unless most of the runs have the width of a line.
fn as_lines(
    runs: impl Iterator<Item = Range<isize>>,
    width: isize,
    clocks: isize,
) -> Option<Vec<Line>> {
    // Noise is recognised after this many more wrong runs than right ones.
    const PATIENCE: isize = 16;
    let mut lines = Vec::new();
    let mut balance = 0;
    for active in runs {
        let length = active.len() as isize;
        let (cut_before, cut_after) = (active.start == 0, active.end == clocks);
        if length == width {
            balance += 1;
        } else if length > width || cut_before == cut_after {
            balance -= 1;
        }
        if balance < -PATIENCE {
            return None;
        }
        let start = match cut_before && length < width {
            true => active.end - width,
            false => active.start,
        };
        lines.push(Line { start, active });
    }
    // A short capture may hold only the end of one line and the start of the next. In a long one,
    // a bit that changes only once or twice is a sync, or a source that starts.
    let is_cut = |line: &Line| (line.active.start == 0) != (line.active.end == clocks);
    let only_cut_lines = clocks <= 3 * width && lines.iter().all(is_cut);
    (balance > 0 || (balance == 0 && only_cut_lines && !lines.is_empty())).then_some(lines)
}

/// Where DE is dead, a lane that idles during blanking still shows where the lines are.
/// The data's words start `shift` slots after the clock's.
fn from_activity(
    received: &Received,
    format: &Format,
    shift: usize,
) -> impl Iterator<Item = Vec<Line>> {
    let (width, clocks) = (format.h_active() as isize, received.clocks);
    let lanes = received
        .lanes()
        .take(format.used_links().len() * Link::Odd.data().len());
    let planes = lanes.flat_map(|lane| [false, true].map(|idle| (lane, idle)));
    planes.filter_map(move |(lane, idle)| {
        // Dark pixels look like blanking, so runs that fit in one line are joined.
        let mut joined: Vec<Range<isize>> = Vec::new();
        for run in Plane::activity(lane, idle, shift).runs(clocks - isize::from(shift > 0), true) {
            match joined.last_mut() {
                Some(last) if run.end - last.start <= width => last.end = run.end,
                _ => joined.push(run),
            }
        }
        let whole = joined.iter().filter(|run| run.len() as isize == width);
        let starts: Vec<_> = whole.map(|run| run.start).collect();
        let period = starts.windows(2).map(|pair| pair[1] - pair[0]).min();
        let (first, period) = (*starts.first()?, period.unwrap_or(clocks));
        let mut lines = Vec::new();
        for run in joined {
            let start = run.start - (run.start - first).rem_euclid(period);
            if run.end > start + width {
                return None;
            }
            lines.push(start.max(0)..(start + width).min(clocks));
        }
        lines.dedup();
        as_lines(lines.into_iter(), width, clocks)
    })
}

/// The lines of each frame. A frame ends where the gap to the next line could hold a whole line.
pub fn frames(lines: &[Line], width: isize) -> impl Iterator<Item = &[Line]> {
    let blanking = line_blanking(lines, width);
    lines.chunk_by(move |a, b| b.active.start - a.active.end < blanking + width)
}

/// Whether vertical blanking comes before the first line, which is then the top row.
pub fn starts_at_top(lines: &[Line], width: isize) -> bool {
    lines[0].start >= line_blanking(lines, width) + width
}

/// Whether vertical blanking follows the last line, which is then the bottom row.
pub fn ends_at_bottom(lines: &[Line], width: isize, clock_count: isize) -> bool {
    clock_count - lines[lines.len() - 1].active.end >= line_blanking(lines, width) + width
}

fn line_blanking(lines: &[Line], width: isize) -> isize {
    let gaps = lines
        .windows(2)
        .map(|pair| pair[1].active.start - pair[0].active.end);
    gaps.min().unwrap_or(width)
}
