//! Tells a blob that may be a chequered symbol from print and texture.

use super::blobs::Blob;
use crate::scan::{Grey, profile};
use std::ops::RangeInclusive;

/// A blob's longer side in pixels. The largest Data Matrix has 144 modules, here of 5 pixels each.
const SIDES: RangeInclusive<usize> = 24..=720;
/// The longest Data Matrix is 8 by 144 modules (ISO/IEC 21471).
const MAX_ELONGATION: usize = 20;
/// Where lines are drawn across a blob and down it, in per cent. They avoid halves, thirds and
/// quarters, where a large Data Matrix has solid bars.
const PLACES: [usize; 5] = [19, 37, 54, 70, 87];
const LINES: usize = PLACES.len();
/// In grey levels.
const MIN_CONTRAST: f32 = 30.0;
/// A swing of this share of the contrast outlasts blur, and a sensor's grain does not reach it.
const MIN_SWING: f32 = 0.2;
/// Changes between light and dark on one line across and one line down. Most letters have fewer
/// than the least. More than the most is typical of texture, and adds nothing to the score.
const CHANGES: RangeInclusive<usize> = 6..=20;
/// Stripes change in one direction only, so the quieter direction limits the count.
const MAX_CHANGES_PER_QUIETER: usize = 5;

/// The smallest symbol has 10 modules on a side, which give about this many changes.
const TYPICAL_CHANGES: usize = 9;
/// The quiet zone is sampled at this many points on each side, about one module outside the blob.
const BORDER_SAMPLES: i32 = 32;
const TYPICAL_MODULE_COUNT: usize = 24;
const MIN_BORDER_PIXELS: usize = 2;
/// In per cent of those points. A blob that covers only part of its symbol has some dark ones.
const MAX_DARK_BORDER_PERCENT: usize = 25;

pub struct Rating {
    /// Higher is more like a symbol.
    pub score: usize,
    /// The blob has a symbol's number of changes and a quiet zone. Most print and texture lack one of them.
    pub is_typical: bool,
}

/// Returns `None` if `blob` cannot be a symbol.
pub fn rate_blob(grey: &Grey, blob: Blob) -> Option<Rating> {
    let (width, height) = (blob.width(), blob.height());
    let (long, short) = (width.max(height), width.min(height));
    if !SIDES.contains(&long) || long > MAX_ELONGATION * short {
        return None;
    }
    let pixel = |x: usize, y: usize| f32::from(grey.row(blob.top + y)[blob.left + x]);
    let (mut across, mut down, mut contrast, mut threshold) = (0, 0, 0.0, 0.0);
    for place in PLACES {
        let [x, y] = [width, height].map(|side| side * place / 100);
        let row: Vec<f32> = (0..width).map(|x| pixel(x, y)).collect();
        let column: Vec<f32> = (0..height).map(|y| pixel(x, y)).collect();
        let (low, high) = profile::range(&row);
        contrast += (high - low) / LINES as f32;
        threshold += (high + low) / 2.0 / LINES as f32;
        let swing = ((high - low) * MIN_SWING).max(MIN_CONTRAST / 2.0);
        across += profile::turns(&row, swing).len() - 1;
        down += profile::turns(&column, swing).len() - 1;
    }
    let changes = (across + down)
        .min(MAX_CHANGES_PER_QUIETER * across.min(down))
        .min(CHANGES.end() * LINES);
    (contrast >= MIN_CONTRAST && changes >= CHANGES.start() * LINES).then(|| Rating {
        score: changes * changes * contrast as usize,
        is_typical: changes >= TYPICAL_CHANGES * LINES && has_quiet_zone(grey, blob, threshold),
    })
}

/// Whether few points around `blob` are darker than `threshold`.
fn has_quiet_zone(grey: &Grey, blob: Blob, threshold: f32) -> bool {
    let margin =
        (blob.width().max(blob.height()) / TYPICAL_MODULE_COUNT).max(MIN_BORDER_PIXELS) as i32;
    let (left, right) = (blob.left as i32 - 1 - margin, blob.right as i32 + margin);
    let (top, bottom) = (blob.top as i32 - 1 - margin, blob.bottom as i32 + margin);
    let points = (0..BORDER_SAMPLES).flat_map(|index| {
        let x = left + (right - left) * index / BORDER_SAMPLES;
        let y = top + (bottom - top) * index / BORDER_SAMPLES;
        [(x, top), (x, bottom), (left, y), (right, y)]
    });
    let dark_count = points
        .filter(|&(x, y)| f32::from(grey.at(x, y)) < threshold)
        .count();
    100 * dark_count <= MAX_DARK_BORDER_PERCENT * 4 * BORDER_SAMPLES as usize
}
