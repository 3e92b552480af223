//! Which row of the picture each captured line shows.

use super::lines::{self, Line};
use super::plane::{Meant, Received};
use crate::Format;
use crate::faults::wiring::{Slot, Source, Wiring};
use std::ops::Range;

/// How many lines are looked for in the picture, and how many of the best places are searched.
const SAMPLE_LINES: usize = 8;
const MOST_PLACEMENTS: usize = 3;

/// Clocks of a capture that should equal a stretch of the picture's planes.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub clocks: Range<isize>,
    pub row: isize,
    /// The clock of column 0.
    pub start: isize,
    /// The index of the line's frame in the whole capture.
    pub frame: u32,
}

impl Stretch {
    pub fn new(line: &Line, row: isize, format: &Format, clocks: isize) -> Self {
        let end = line.active.end.min(line.start + format.h_active() as isize);
        Self {
            clocks: line.active.start.max(0)..end.min(clocks),
            row,
            start: line.start,
            frame: 0,
        }
    }

    /// The place in the picture's planes that belongs to a clock.
    pub fn in_picture(&self, clock: isize, format: &Format) -> isize {
        self.row * format.h_active() as isize + clock - self.start
    }
}

pub struct Placement {
    pub stretches: Vec<Stretch>,
    /// The lines that were left out because they lie below the picture's last row.
    pub extra_lines: usize,
    /// The rows of the picture below the last line of a first frame whose top the capture cuts.
    pub missing_rows: usize,
}

/// The likeliest placements first.
pub fn candidates(
    received: &Received,
    meant: &Meant,
    format: &Format,
    lines: &[Line],
    first_frame: u32,
    is_lossy: bool,
) -> Vec<Placement> {
    let (width, height) = (format.h_active() as isize, format.height as isize);
    let frames: Vec<_> = lines::frames(lines, width).collect();
    let spare_rows = (height - frames[0].len() as isize).max(0);
    let starts_at_top = lines::starts_at_top(lines, width);
    let ends_at_bottom = frames.len() > 1 || lines::ends_at_bottom(lines, width, received.clocks);
    let mut first_rows = match frames.get(1) {
        _ if spare_rows == 0 || starts_at_top => vec![0],
        // A simulation may send frames that are shorter than the picture.
        Some(next) if frames.len() > 2 => {
            vec![(next.len() as isize - frames[0].len() as isize).max(0)]
        }
        _ if is_lossy => find_nearest_rows(received, meant, format, frames[0], spare_rows),
        _ => best_rows(received, meant, format, frames[0], spare_rows),
    };
    let must_end_at_last_row = ends_at_bottom && !starts_at_top && frames.len() <= 2;
    if must_end_at_last_row {
        first_rows.retain(|&row| row != spare_rows);
        first_rows.insert(0, spare_rows);
    }
    let place = |first_row: isize| {
        let tops = [first_row].into_iter().chain(std::iter::repeat(0));
        let mut stretches = Vec::new();
        for ((frame, lines), top) in (first_frame..).zip(&frames).zip(tops) {
            stretches.extend(lines.iter().zip(top..height).map(|(line, row)| Stretch {
                frame,
                ..Stretch::new(line, row, format, received.clocks)
            }));
        }
        Placement {
            extra_lines: lines.len() - stretches.len(),
            missing_rows: if must_end_at_last_row {
                (spare_rows - first_row) as usize
            } else {
                0
            },
            stretches,
        }
    };
    first_rows.into_iter().map(place).collect()
}

/// As [`best_rows`], for a picture whose low bits are uncertain: the rows with the fewest wrong bits.
fn find_nearest_rows(
    received: &Received,
    meant: &Meant,
    format: &Format,
    lines: &[Line],
    spare_rows: isize,
) -> Vec<isize> {
    let sound = Wiring::new(format, &[]);
    let count_wrong_bits = |stretch: &Stretch, slot: Slot| {
        let Source::Colour { bit, pixel } = sound.get(slot).source else {
            return 0;
        };
        let from = stretch.in_picture(stretch.clocks.start, format);
        let expected =
            (meant.plane(pixel as usize, bit)).pieces(from..from + stretch.clocks.len() as isize);
        let pairs = received
            .plane(slot)
            .pieces(stretch.clocks.clone())
            .zip(expected);
        pairs
            .map(|((received, _), (expected, _))| (received ^ expected).count_ones())
            .sum::<u32>()
    };
    let score_row = |top: isize| {
        let samples = (top..)
            .zip(lines)
            .step_by(lines.len().div_ceil(SAMPLE_LINES));
        let stretches = samples.map(|(row, line)| Stretch::new(line, row, format, received.clocks));
        let counts = stretches.map(|stretch| {
            Slot::all(format)
                .map(|slot| count_wrong_bits(&stretch, slot))
                .sum::<u32>()
        });
        (counts.sum::<u32>(), top)
    };
    let mut scores: Vec<_> = (0..=spare_rows).map(score_row).collect();
    scores.sort_unstable();
    scores
        .into_iter()
        .take(MOST_PLACEMENTS)
        .map(|(_, row)| row)
        .collect()
}

/// Most faults move or invert whole planes, so the right rows still share planes with the capture.
fn best_rows(
    received: &Received,
    meant: &Meant,
    format: &Format,
    lines: &[Line],
    spare_rows: isize,
) -> Vec<isize> {
    let slots: Vec<_> = Slot::all(format).collect();
    let sound = Wiring::new(format, &[]);
    let stretch = |index: usize, top| {
        Stretch::new(&lines[index], top + index as isize, format, received.clocks)
    };
    let fingerprints = |index| {
        let clocks = stretch(index, 0).clocks;
        let of = |&slot| received.plane(slot).fingerprint(clocks.clone());
        slots.iter().map(of).collect::<Vec<_>>()
    };
    // A line that differs from the one above it, and that one, say the most about the position.
    let changes = (1..lines.len()).filter(|&index| fingerprints(index) != fingerprints(index - 1));
    let samples = [0, lines.len() - 1]
        .into_iter()
        .chain(changes.flat_map(|index| [index - 1, index]));

    let mut scores = vec![0; spare_rows as usize + 1];
    for index in samples.take(SAMPLE_LINES) {
        let seen: Vec<_> = fingerprints(index).into_iter().flatten().collect();
        for (top, score) in (0..).zip(&mut scores) {
            let stretch = stretch(index, top);
            let from = stretch.in_picture(stretch.clocks.start, format);
            let range = from..from + stretch.clocks.len() as isize;
            let planes = meant.planes().iter();
            let wanted: Vec<_> = planes
                .filter_map(|plane| plane.fingerprint(range.clone()))
                .collect();
            *score += seen.iter().filter(|print| wanted.contains(print)).count();
            // Flat lines have no fingerprints, so bits that are simply right count too.
            let is_right = |&&slot: &&Slot| match sound.get(slot).source {
                Source::Colour { bit, pixel } => {
                    let plane = meant.plane(pixel as usize, bit);
                    received
                        .plane(slot)
                        .equals(stretch.clocks.clone(), plane, from, false)
                }
                _ => false,
            };
            *score += slots.iter().filter(is_right).count();
        }
    }
    let mut rows: Vec<_> = (0..=spare_rows).collect();
    rows.sort_by_key(|&row| {
        (
            std::cmp::Reverse(scores[row as usize]),
            row != 0,
            row != spare_rows,
        )
    });
    rows.truncate(MOST_PLACEMENTS);
    rows
}
