//! Finds the table borders around a piece of text.

use super::Ruling;
use crate::reading::BoundingBox;

/// Collinear segments with a smaller gap, in points, form one ruling. This joins dotted lines.
const MAX_GAP: f32 = 3.0;
/// Shorter rulings, in points, are parts of drawings.
const MIN_LENGTH: f32 = 6.0;
/// A taller frame, in points, is the border of the page or of a figure.
const MAX_FRAME_HEIGHT: f32 = 320.0;
/// Bounds each search on a page that is a dense drawing.
const MAX_SEARCH_STEPS: usize = 400;

pub struct RulingIndex {
    /// Both are sorted by position.
    horizontal: Vec<Ruling>,
    vertical: Vec<Ruling>,
}

impl RulingIndex {
    pub fn new(horizontal: Vec<Ruling>, vertical: Vec<Ruling>) -> Self {
        Self {
            horizontal: merge_segments(horizontal),
            vertical: merge_segments(vertical),
        }
    }

    /// Whether a vertical ruling passes through the gap between two areas on one line.
    pub fn separates(&self, left: BoundingBox, right: BoundingBox) -> bool {
        let start = self
            .vertical
            .partition_point(|ruling| ruling.position < left.right() - 1.0);
        let candidates = self.vertical[start..].iter().take(MAX_SEARCH_STEPS);
        candidates
            .take_while(|ruling| ruling.position <= right.x + 1.0)
            .any(|ruling| (ruling.start..=ruling.end).contains(&left.center_y()))
    }

    /// A table without side borders has frames that are as wide as its horizontal rulings.
    pub fn find_frame(&self, area: BoundingBox) -> Option<BoundingBox> {
        let (x, y) = (area.center_x(), area.center_y());
        let (top, bottom) = find_neighbours(&self.horizontal, y, x);
        let (top, bottom) = (top?, bottom?);
        let (left, right) = find_neighbours(&self.vertical, x, y);
        let left = left.map_or(top.start, |ruling| ruling.position);
        let right = right.map_or(top.end, |ruling| ruling.position);
        let height = bottom.position - top.position;
        (height <= MAX_FRAME_HEIGHT).then_some(BoundingBox {
            x: left,
            y: top.position,
            width: right - left,
            height,
        })
    }
}

/// Returns the nearest rulings before and after `position` that cover `along`.
fn find_neighbours(
    rulings: &[Ruling],
    position: f32,
    along: f32,
) -> (Option<&Ruling>, Option<&Ruling>) {
    let (before, after) =
        rulings.split_at(rulings.partition_point(|ruling| ruling.position < position));
    let covers = |ruling: &&Ruling| (ruling.start..=ruling.end).contains(&along);
    (
        before.iter().rev().take(MAX_SEARCH_STEPS).find(covers),
        after.iter().take(MAX_SEARCH_STEPS).find(covers),
    )
}

fn merge_segments(mut segments: Vec<Ruling>) -> Vec<Ruling> {
    segments.retain(|segment| segment.position.is_finite() && segment.start <= segment.end);
    for segment in &mut segments {
        // Adding zero turns -0.0 into 0.0, so that equal positions sort together.
        segment.position = segment.position.round() + 0.0;
    }
    segments.sort_unstable_by(|a, b| {
        a.position
            .total_cmp(&b.position)
            .then(a.start.total_cmp(&b.start))
    });
    segments.dedup_by(|next, merged| {
        let is_continuation =
            next.position == merged.position && next.start <= merged.end + MAX_GAP;
        if is_continuation {
            merged.end = merged.end.max(next.end);
        }
        is_continuation
    });
    segments.retain(|ruling| ruling.end - ruling.start >= MIN_LENGTH);
    segments
}
