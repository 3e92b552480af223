//! Finds the solid L along two sides of a Data Matrix.

use super::blobs::Blob;
use crate::scan::{Point, between, distance};
use rxing::common::BitMatrix;

/// The shortest side of a symbol has 8 modules, and a module needs more than one pixel.
const MIN_LEG_PIXELS: f32 = 10.0;
/// The cosine of 50°. Seen from the side, the corner may be this sharp, or as blunt.
const MAX_COSINE: f32 = 0.64;
/// The outline of a solid leg moves by about a pixel from one step to the next, even if it bends.
/// That of a timing pattern jumps by a module.
const MAX_STEP_PIXELS: i32 = 1;
/// The share of a leg's steps that may be larger, through damage or noise.
const MAX_ROUGHNESS: f32 = 0.12;
/// How far a leg may bend away from its chord, as a share of its length, and in pixels at least.
const MAX_BEND: f32 = 0.06;
const MIN_BEND_PIXELS: f32 = 3.0;
/// Each corner of a square may be the L's, but the two smoothest are enough.
const MAX_CORNERS: usize = 2;

/// Each is the L's corner, the end of its foot and the top of its upright, most likely first.
pub fn solid_corners(dark: &BitMatrix, blob: Blob) -> impl Iterator<Item = [Point; 3]> {
    let area = Area::fill(dark, blob);
    let quad = widest_quad(&convex_hull(&area.row_ends));
    let mut corners = Vec::new();
    // Where little is joined to the L, its outline is a triangle, and any of the four is spare.
    for (corner, before, after) in (0..4).flat_map(|i| [(i, 3, 1), (i, 2, 1), (i, 3, 2)]) {
        let [corner, foot, top] = [0, before, after].map(|step| quad[(corner + step) % 4]);
        let (width, height) = (distance(corner, foot), distance(corner, top));
        let cosine = (width * width + height * height - distance(foot, top).powi(2))
            / (2.0 * width * height);
        if width.min(height) >= MIN_LEG_PIXELS
            && cosine.abs() <= MAX_COSINE
            && let Some(first) = area.measure_roughness(foot, corner)
            && let Some(second) = area.measure_roughness(corner, top)
        {
            corners.push((first + second, [corner, foot, top]));
        }
    }
    corners.sort_by(|a, b| a.0.total_cmp(&b.0));
    corners
        .into_iter()
        .take(MAX_CORNERS)
        .map(|(_, points)| points)
}

/// The pixels of one blob, without those of others that lie in its box.
struct Area {
    blob: Blob,
    filled: Vec<bool>,
    /// The first and the last pixel of each row.
    row_ends: Vec<[Point; 2]>,
}

impl Area {
    fn fill(dark: &BitMatrix, blob: Blob) -> Self {
        let mut filled = vec![false; blob.width() * blob.height()];
        let mut ends = vec![[usize::MAX, 0]; blob.height()];
        let is_dark = |x: usize, y: usize| dark.get(x as u32, y as u32);
        // Each entry is one pixel of a horizontal run, which is filled as a whole.
        let mut pending = vec![blob.seed];
        while let Some([x, y]) = pending.pop() {
            let row = &mut filled[(y - blob.top) * blob.width()..][..blob.width()];
            if row[x - blob.left] {
                continue;
            }
            let start = (blob.left..x)
                .rfind(|&x| !is_dark(x, y))
                .map_or(blob.left, |x| x + 1);
            let end = (x..blob.right)
                .find(|&x| !is_dark(x, y))
                .unwrap_or(blob.right);
            row[start - blob.left..end - blob.left].fill(true);
            let row_ends = &mut ends[y - blob.top];
            *row_ends = [row_ends[0].min(start), row_ends[1].max(end - 1)];
            for y in [y.wrapping_sub(1), y + 1] {
                if !(blob.top..blob.bottom).contains(&y) {
                    continue;
                }
                let row = &filled[(y - blob.top) * blob.width()..][..blob.width()];
                let mut is_in_run = false;
                for x in start.saturating_sub(1).max(blob.left)..(end + 1).min(blob.right) {
                    let is_unfilled = !row[x - blob.left] && is_dark(x, y);
                    if is_unfilled && !is_in_run {
                        pending.push([x, y]);
                    }
                    is_in_run = is_unfilled;
                }
            }
        }
        let rows = (blob.top..).zip(ends);
        let row_ends = rows
            .map(|(y, ends)| ends.map(|x| [x as f32, y as f32]))
            .collect();
        Self {
            blob,
            filled,
            row_ends,
        }
    }

    fn holds(&self, [x, y]: Point) -> bool {
        let (x, y) = (
            x + 0.5 - self.blob.left as f32,
            y + 0.5 - self.blob.top as f32,
        );
        let width = self.blob.width();
        x >= 0.0
            && y >= 0.0
            && (x as usize) < width
            && self.filled.get(y as usize * width + x as usize) == Some(&true)
    }

    /// Returns the fraction of steps along a side at which the outline jumps or is missing, or `None`
    /// if it exceeds `MAX_ROUGHNESS`. The side runs clockwise.
    fn measure_roughness(&self, from: Point, to: Point) -> Option<f32> {
        let length = distance(from, to);
        let inward = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
        let reach = (length * MAX_BEND).max(MIN_BEND_PIXELS) as i32;
        let depth = |step: usize| {
            let [x, y] = between(from, to, step as f32 / length);
            (-reach..=reach)
                .find(|&by| self.holds([x + by as f32 * inward[0], y + by as f32 * inward[1]]))
        };
        let (mut rough_count, mut previous) = (0.0, depth(0));
        for current in (1..length as usize).map(depth) {
            let jump = previous.zip(current).map(|(a, b)| (a - b).abs());
            if jump.is_none_or(|jump| jump > MAX_STEP_PIXELS) {
                rough_count += 1.0;
                if rough_count / length > MAX_ROUGHNESS {
                    return None;
                }
            }
            previous = current;
        }
        Some(rough_count / length)
    }
}

/// Twice the area of a triangle. It is positive if the points run clockwise in the picture.
fn turn(a: Point, b: Point, c: Point) -> f32 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Clockwise: down the right ends of the rows, and up their left ends.
fn convex_hull(row_ends: &[[Point; 2]]) -> Vec<Point> {
    let chain = |points: &mut dyn Iterator<Item = Point>| {
        let mut hull: Vec<Point> = Vec::new();
        for point in points {
            while matches!(hull[..], [.., a, b] if turn(a, b, point) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull
    };
    let mut hull = chain(&mut row_ends.iter().map(|ends| ends[1]));
    hull.extend(chain(&mut row_ends.iter().rev().map(|ends| ends[0])));
    hull
}

/// The four points of a hull that enclose the largest area, clockwise.
fn widest_quad(hull: &[Point]) -> [Point; 4] {
    let mut best = (0.0, [hull[0]; 4]);
    for (i, &a) in hull.iter().enumerate() {
        for &c in &hull[i + 1..] {
            let (mut b, mut d) = (a, a);
            for &point in hull {
                if turn(a, point, c) > turn(a, b, c) {
                    b = point;
                } else if turn(c, point, a) > turn(c, d, a) {
                    d = point;
                }
            }
            let area = turn(a, b, c) + turn(c, d, a);
            if area > best.0 {
                best = (area, [a, b, c, d]);
            }
        }
    }
    best.1
}
