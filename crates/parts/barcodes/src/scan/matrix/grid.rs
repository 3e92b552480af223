//! Reads a symbol of which only three corners are known, and those only roughly.

use super::lattice::Lattice;
use super::symbology::{Size, Symbology};
use crate::scan::{Grey, Point, between, distance, profile};
use rxing::common::{PerspectiveTransform, Quadrilateral};
use std::f32::consts::TAU;
use std::ops::RangeInclusive;

/// The lines along which modules are counted, in each direction, and their samples for each pixel.
const COUNTING_LINES: usize = 12;
const COUNTING_SAMPLES: f32 = 2.0;
/// Random modules change colour at every second step. These are the counts that are tried against
/// that estimate, in per cent.
const COUNT_TRIALS: RangeInclusive<usize> = 60..=160;
const COUNT_TRIAL_STEP: usize = 2;
/// A module has at least this share of a line's contrast.
const MIN_SWING: f32 = 0.2;
/// How much regularity a count loses for each factor of e by which it differs from the estimate.
const DOUBT: f32 = 0.5;
/// No symbol has fewer or more modules on a side, with room for a rough count.
const COUNTS: RangeInclusive<f32> = 6.0..=190.0;
/// How well the distances between edges must fit whole modules: 1 is perfect, and print gives 0.
const MIN_REGULARITY: f32 = 0.1;
/// How far the true size may lie from the count: a share of it, and some modules.
const SLACK_SHARE: f32 = 0.12;
const SLACK_MODULES: f32 = 3.0;
/// The share of the fixed modules that must be right.
const MIN_MATCH: f32 = 0.75;
/// A symbol of up to 16 by 16 modules has at most 12 check bytes, so noise can pass for one. More
/// of its fixed modules must be right.
const SMALL_SYMBOL_MODULES: usize = 16 * 16;
const MIN_MATCH_IF_SMALL: f32 = 0.94;
/// Each round starts from the corners that the round before it found.
const ROUNDS: usize = 3;
/// A module's threshold is the mean of the modules within this reach.
const THRESHOLD_REACH: usize = 4;
/// How far each try pushes a module away from its four neighbours, which undoes blur.
const SHARPENINGS: [f32; 3] = [0.3, 0.0, 1.0];

/// `points` are the anchor and the ends of the symbol's first row and first column.
pub fn read(grey: &Grey, points: [Point; 3], symbology: Symbology) -> Option<String> {
    let [anchor, row_end, column_end] = points;
    let far = [0, 1].map(|i| row_end[i] + column_end[i] - anchor[i]);
    let mut corners = [anchor, row_end, far, column_end];
    let mut counts = [
        count_modules(grey, [anchor, row_end], [column_end, far])?,
        count_modules(grey, [anchor, column_end], [row_end, far])?,
    ];
    let inset = symbology.inset();
    for _ in 0..ROUNDS {
        let rough = counts.map(|count| count + 2.0 * inset);
        let slack = rough.map(|count| (count * SLACK_SHARE + SLACK_MODULES).ceil());
        let first = slack.map(|slack| slack + inset);
        let to_pixels = projection(rectangle(first, counts), corners)?;
        let brightness = |point| {
            let [x, y] = to_pixels(point);
            grey.sample(x, y)
        };
        let cells = [0, 1].map(|i| (rough[i] + 2.0 * slack[i]) as usize);
        let lattice = Lattice::find(cells, first, brightness);
        let modules = Modules::sample(cells, |point| brightness(lattice.place(point)));
        let (origin, size, share) = modules.locate(symbology, rough, slack)?;
        let text = modules.decode(symbology, origin, size, share);
        if text.is_some() {
            return text;
        }
        counts = size.map(|count| count as f32 - 2.0 * inset);
        let found = rectangle(origin.map(|v| v as f32 + inset), counts);
        corners = found.map(|point| to_pixels(lattice.place(point)));
    }
    None
}

/// Decodes a Data Matrix of `size`. `get_brightness` takes a module's column and row, from the anchor.
pub fn decode_modules(size: Size, get_brightness: impl Fn(Size) -> f32) -> Option<String> {
    let modules = Modules::sample(size, |point| get_brightness(point.map(|v| v as usize)));
    let fixed = Symbology::DataMatrix.fixed_modules(size);
    let share = modules.compute_match(&fixed, [0, 0]);
    modules.decode(Symbology::DataMatrix, [0, 0], size, share)
}

fn rectangle([x, y]: Point, [width, height]: [f32; 2]) -> [Point; 4] {
    [
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
    ]
}

fn projection(from: [Point; 4], to: [Point; 4]) -> Option<impl Fn(Point) -> Point> {
    let quad = |points: [Point; 4]| Quadrilateral(points.map(|[x, y]| rxing::Point::new(x, y)));
    let transform =
        PerspectiveTransform::quadrilateralToQuadrilateral(quad(from), quad(to)).ok()?;
    Some(move |[x, y]: Point| {
        let point = transform.transform_point(rxing::Point::new(x, y));
        [point.x, point.y]
    })
}

/// About how many modules lie along two opposite sides, from lines drawn between them.
fn count_modules(grey: &Grey, near: [Point; 2], far: [Point; 2]) -> Option<f32> {
    let samples = distance(near[0], near[1]) * COUNTING_SAMPLES;
    // From each edge to the next of its kind, which spread ink does not change.
    let (mut spans, mut changes) = (Vec::new(), 0);
    for line in 0..COUNTING_LINES {
        let share = (line as f32 + 0.5) / COUNTING_LINES as f32;
        let [from, to] = [0, 1].map(|end| between(near[end], far[end], share));
        let points = (0..samples as usize).map(|i| between(from, to, i as f32 / samples));
        let edges = profile::edges(
            &points.map(|[x, y]| grey.sample(x, y)).collect::<Vec<_>>(),
            MIN_SWING,
        );
        changes += edges.len() + 1;
        spans.extend(
            edges
                .windows(3)
                .map(|three| (three[2] - three[0]) / samples),
        );
    }
    let estimate = 2.0 * changes as f32 / COUNTING_LINES as f32;
    let regularity = |count: f32| {
        let fits = spans.iter().map(|span| (TAU * span * count).cos() / span);
        // Short spans count more, since a curved symbol's modules differ in size.
        let fit = fits.sum::<f32>() / spans.iter().map(|span| 1.0 / span).sum::<f32>();
        fit - DOUBT * (count / estimate).ln().abs()
    };
    let counts = COUNT_TRIALS
        .step_by(COUNT_TRIAL_STEP)
        .map(|per_cent| estimate * per_cent as f32 / 100.0);
    let rated = counts
        .filter(|count| COUNTS.contains(count))
        .map(|count| (regularity(count), count));
    let (regularity, count) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (regularity >= MIN_REGULARITY).then_some(count)
}

/// The modules of a symbol and of some room around it.
struct Modules {
    size: Size,
    /// Each module's brightness above its threshold, and above the mean of its four neighbours.
    levels: Vec<[f32; 2]>,
}

impl Modules {
    fn sample(size: Size, brightness: impl Fn(Point) -> f32) -> Self {
        let [columns, rows] = size;
        let cells = || (0..columns * rows).map(|i| (i % columns, i / columns));
        let plain: Vec<f32> = cells()
            .map(|(x, y)| brightness([x as f32 + 0.5, y as f32 + 0.5]))
            .collect();
        let at = |x: usize, y: usize| plain[y.min(rows - 1) * columns + x.min(columns - 1)];
        // The midpoints between neighbours, weighted by their difference. Blank areas add nothing.
        let midpoints: Vec<[f32; 2]> = cells()
            .map(|(x, y)| {
                [at(x + 1, y), at(x, y + 1)]
                    .iter()
                    .fold([0.0; 2], |[sum, weights], other| {
                        let weight = (other - at(x, y)).abs();
                        [sum + weight * (other + at(x, y)) / 2.0, weights + weight]
                    })
            })
            .collect();
        let level = |(x, y): (usize, usize)| {
            let around = |v: usize, end: usize| {
                v.saturating_sub(THRESHOLD_REACH)..(v + THRESHOLD_REACH).min(end)
            };
            let (mut sum, mut weights) = (0.0, f32::EPSILON);
            for row in around(y, rows) {
                for [part, weight] in &midpoints[row * columns..][around(x, columns)] {
                    (sum, weights) = (sum + part, weights + weight);
                }
            }
            let neighbours = at(x.saturating_sub(1), y)
                + at(x + 1, y)
                + at(x, y.saturating_sub(1))
                + at(x, y + 1);
            [at(x, y) - sum / weights, at(x, y) - neighbours / 4.0]
        };
        Self {
            size,
            levels: cells().map(level).collect(),
        }
    }

    fn is_dark(&self, [x, y]: Size, sharpening: f32) -> bool {
        let [level, peak] = self.levels[y * self.size[0] + x];
        level + sharpening * peak < 0.0
    }

    /// Returns the fraction of the `fixed` modules that have their colour, in a symbol at `[left, top]`.
    fn compute_match(&self, fixed: &[(Size, bool)], [left, top]: Size) -> f32 {
        let is_match = |([x, y], dark): &&(Size, bool)| {
            self.is_dark([left + x, top + y], SHARPENINGS[0]) == *dark
        };
        fixed.iter().filter(is_match).count() as f32 / fixed.len() as f32
    }

    /// `match_fraction` is the result of [`Self::compute_match`] for this `origin` and `size`.
    fn decode(
        &self,
        symbology: Symbology,
        origin: Size,
        size: Size,
        match_fraction: f32,
    ) -> Option<String> {
        let is_small = size[0] * size[1] <= SMALL_SYMBOL_MODULES;
        if match_fraction
            < if is_small {
                MIN_MATCH_IF_SMALL
            } else {
                MIN_MATCH
            }
        {
            return None;
        }
        SHARPENINGS.into_iter().find_map(|sharpening| {
            let is_dark = |[x, y]: Size| self.is_dark([origin[0] + x, origin[1] + y], sharpening);
            symbology.decode(&symbology.upright(size, is_dark)?)
        })
    }

    /// The origin and the size at which the most fixed modules are right, and their share.
    fn locate(
        &self,
        symbology: Symbology,
        rough: [f32; 2],
        slack: [f32; 2],
    ) -> Option<(Size, Size, f32)> {
        let counts = |i: usize| (rough[i] - slack[i]) as usize..(rough[i] + slack[i]) as usize;
        let origins = |i: usize| slack[i] as usize - 1..=slack[i] as usize + 1;
        let sizes = counts(0).flat_map(|columns| counts(1).map(move |rows| [columns, rows]));
        let mut best = (MIN_MATCH, None);
        for size in sizes.filter(|&size| symbology.has_size(size)) {
            let fixed = symbology.fixed_modules(size);
            for [left, top] in origins(0).flat_map(|x| origins(1).map(move |y| [x, y])) {
                if left + size[0] > self.size[0] || top + size[1] > self.size[1] {
                    continue;
                }
                let share = self.compute_match(&fixed, [left, top]);
                if share > best.0 {
                    best = (share, Some(([left, top], size, share)));
                }
            }
        }
        best.1
    }
}
