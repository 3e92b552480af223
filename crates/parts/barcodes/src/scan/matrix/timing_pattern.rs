//! Reads a Data Matrix whose columns or rows differ in width, as on a curved surface. The two timing
//! patterns, which lie opposite the legs of the L, give the position of each column and row.

use super::grid::decode_modules;
use super::symbology::Symbology;
use crate::scan::{Grey, Point, between, distance, profile};

/// The search for a timing pattern tries this many lines from each side of the expected one. They
/// differ in slope by `SLOPE_STEP`, which allows for 7° of perspective in all.
const SLOPE_STEP_COUNT: i32 = 10;
const SLOPE_STEP: f32 = 0.012;
/// Each slope is tried at this many distances from the end of the leg. They differ by a fraction of
/// the pattern's length, and by `MIN_INSET_STEP_PIXELS` at least.
const INSET_COUNT: i32 = 4;
const INSET_STEP_FRACTION: f32 = 0.01;
const MIN_INSET_STEP_PIXELS: f32 = 0.75;
/// Two samples for each module of the largest symbol.
const MAX_SEARCH_SAMPLES: f32 = 288.0;
/// The line that is measured starts in the quiet zone, and may be longer than the opposite leg.
const LEAD_PIXELS: f32 = 2.0;
const MAX_LENGTH_RATIO: f32 = 1.15;
const SAMPLES_PER_PIXEL: f32 = 2.0;
/// A module has at least this fraction of the line's contrast.
const MIN_SWING: f32 = 0.12;
/// An element that is this many times as wide as the previous pair of modules ends the pattern.
const MAX_WIDTH_RATIO: f32 = 1.25;
const MIN_MODULE_COUNT: usize = 8;

/// `points` are the corner of the L, and the ends of its first row and its first column.
pub fn read_symbol(grey: &Grey, points: [Point; 3]) -> Option<String> {
    let [anchor, row_end, column_end] = points;
    let columns = find_module_centres(grey, anchor, column_end, row_end)?;
    let rows = find_module_centres(grey, anchor, row_end, column_end)?;
    let size = [columns.len(), rows.len()];
    if !Symbology::DataMatrix.has_size(size) {
        return None;
    }
    // These four points are the centres of the corner modules.
    let (top, right) = (columns[0], rows[0]);
    let far = intersect_lines([top, columns[size[0] - 1]], [right, rows[size[1] - 1]]);
    let [row_inset, column_inset] = [(top, column_end, row_end), (right, row_end, column_end)].map(
        |(centre, leg_end, other_end)| {
            project(subtract(centre, leg_end), subtract(other_end, anchor))
        },
    );
    let origin = [0, 1].map(|axis| anchor[axis] + row_inset[axis] + column_inset[axis]);
    decode_modules(size, |[column, row]| {
        let u = distance(top, columns[column]) / distance(top, far);
        let v = distance(right, rows[row]) / distance(right, far);
        let [x, y] = between(between(origin, right, u), between(top, far, u), v);
        grey.sample(x, y)
    })
}

/// Returns the centre of each module of the timing pattern that starts at `start`, and runs about
/// parallel to the leg from `anchor` to `leg_end`.
fn find_module_centres(
    grey: &Grey,
    anchor: Point,
    start: Point,
    leg_end: Point,
) -> Option<Vec<Point>> {
    let [from, to] = find_line(grey, anchor, start, leg_end)?;
    let length = distance(from, to);
    let get_point = |sample: f32| {
        between(
            from,
            to,
            (sample / SAMPLES_PER_PIXEL - LEAD_PIXELS) / length,
        )
    };
    let sample_count = ((length * MAX_LENGTH_RATIO + LEAD_PIXELS) * SAMPLES_PER_PIXEL) as usize;
    let points = (0..sample_count).map(|index| get_point(index as f32));
    let mut levels: Vec<f32> = points.map(|[x, y]| grey.sample(x, y)).collect();
    *levels.first_mut()? = profile::range(&levels).1;
    let mut edges = profile::edges(&levels, MIN_SWING);
    let is_gap = |&index: &usize| {
        edges[index] - edges[index - 1] > MAX_WIDTH_RATIO * (edges[index - 2] - edges[index - 4])
    };
    let module_count = (4..edges.len()).find(is_gap).unwrap_or(edges.len()) & !1;
    if module_count < MIN_MODULE_COUNT {
        return None;
    }
    // The last module is light, so it has no edge towards the quiet zone.
    edges.truncate(module_count);
    edges.push(edges[module_count - 1] + edges[module_count - 2] - edges[module_count - 3]);
    let centres = edges
        .windows(2)
        .map(|pair| get_point((pair[0] + pair[1]) / 2.0));
    Some(centres.collect())
}

/// Returns the candidate line with the largest total variation. A timing pattern changes colour at
/// every module, and data at every second one.
fn find_line(grey: &Grey, anchor: Point, start: Point, leg_end: Point) -> Option<[Point; 2]> {
    let (leg, length) = (subtract(leg_end, anchor), distance(anchor, leg_end));
    let move_inward = |pixels: f32| between(start, anchor, pixels / distance(start, anchor));
    let inset_step = (length * INSET_STEP_FRACTION).max(MIN_INSET_STEP_PIXELS);
    let sample_count = length.min(MAX_SEARCH_SAMPLES) as usize;
    let compute_variation = |[from, to]: [Point; 2]| {
        let (mut variation, mut previous) = (0.0_f32, grey.sample(from[0], from[1]));
        for index in 1..sample_count {
            let [x, y] = between(from, to, index as f32 / sample_count as f32);
            let level = grey.sample(x, y);
            (variation, previous) = (variation + (level - previous).abs(), level);
        }
        variation
    };
    let lines = (0..INSET_COUNT).flat_map(|inset_index| {
        let inset = inset_index as f32 * inset_step;
        (-SLOPE_STEP_COUNT..=SLOPE_STEP_COUNT).map(move |slope_index| {
            let [x, y] = move_inward(inset + slope_index as f32 * SLOPE_STEP * length);
            [move_inward(inset), [x + leg[0], y + leg[1]]]
        })
    });
    let rated = lines.map(|line| (compute_variation(line), line));
    Some(rated.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
}

fn subtract(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// Returns the component of `vector` along `axis`.
fn project(vector: Point, axis: Point) -> Point {
    let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
    axis.map(|component| component * dot(vector, axis) / dot(axis, axis))
}

fn intersect_lines([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Point {
    let cross = |vector: Point| vector[0] * (d[1] - c[1]) - vector[1] * (d[0] - c[0]);
    between(a, b, cross(subtract(c, a)) / cross(subtract(b, a)))
}
