//! Reads Code 128 and Code 39 along lines drawn across each patch of stripes.

mod runs;
mod snap;
mod start;
mod stripes;
mod symbol;

use super::{Grey, Hit, Point, distance, profile};
use std::collections::{BTreeMap, BTreeSet};
use stripes::{Patch, patches};

/// Pixels between the samples on a line, and between lines.
const SAMPLE_STEP: f32 = 0.5;
const LINE_STEP: f32 = 5.0;
/// One line can misread a symbol, so this many must agree on a text.
const MIN_AGREEING_LINES: usize = 2;
/// The number of lines across one patch.
const MIN_LINES: f32 = 6.0;
const MAX_LINES: f32 = 64.0;
/// Wide bars or glare can hide a symbol's ends from its patch. So a line reaches this share of the
/// patch's length from the middle, and some more pixels for the quiet zone.
const REACH_SHARE: f32 = 0.75;
const REACH_PIXELS: f32 = 32.0;
/// Each sample is averaged with two others this many pixels along the bar, which removes noise.
const AVERAGING_PIXELS: f32 = 1.5;
/// A blurred narrow bar may have only this share of the line's contrast.
const MIN_SWING: f32 = 0.07;
/// Each attempt at a line: the width of blur to undo, in samples, and `max_shift` for its edges.
const ATTEMPTS: [(usize, f32); 4] = [(0, 0.0), (3, 0.0), (5, 0.0), (0, 0.4)];
/// A label seen from the side is sheared, so its code does not run square to its bars.
const SHEARS_DEGREES: [f32; 6] = [3.0, -3.0, 7.0, -7.0, 12.0, -12.0];
/// A line whose slope is closer than this to zero is the square line again.
const SAME_SLOPE: f32 = 0.02;
/// A patch with this many different texts is a stack of symbols, for which `MAX_LINES` may be too few.
const MIN_STACKED_SYMBOLS: usize = 3;
/// Every patch is swept once. Retries stop after this many samples without a hit, which bounds the
/// time for a picture that is full of stripes, but not the number of symbols.
const MAX_SAMPLES: usize = 3_000_000;
/// Hits this close lie on neighbouring lines of one symbol.
const SAME_PLACE_PIXELS: f32 = 2.5 * LINE_STEP;

pub fn read(grey: &Grey) -> Vec<Hit> {
    let mut reader = Reader {
        grey,
        samples: 0,
        hits: Vec::new(),
    };
    let mut unread = patches(grey);
    unread.retain(|patch| reader.sweep(patch, 0.0) != Outcome::Read);
    // In a narrow crop of a tilted symbol, only a line along the crop crosses all the bars.
    unread.retain(|patch| {
        let slopes = [patch.own_slope(), patch.frame_slope()].into_iter();
        let sloping = slopes.filter(|slope| slope.abs() > SAME_SLOPE);
        let outcomes = sloping.map(|slope| reader.retry_sweep(patch, slope));
        outcomes.max().is_none_or(|best| best == Outcome::Unread)
    });
    for shear in SHEARS_DEGREES {
        unread
            .retain(|patch| reader.retry_sweep(patch, shear.to_radians().tan()) == Outcome::Unread);
    }
    reader.hits
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    NoBars,
    Unread,
    Read,
}

struct Reader<'a> {
    grey: &'a Grey,
    samples: usize,
    hits: Vec<Hit>,
}

impl Reader<'_> {
    fn retry_sweep(&mut self, patch: &Patch, slope: f32) -> Outcome {
        if self.samples > MAX_SAMPLES {
            return Outcome::NoBars;
        }
        self.sweep(patch, slope)
    }

    /// Reads parallel lines that climb along the bars by `slope` for each pixel across them.
    fn sweep(&mut self, patch: &Patch, slope: f32) -> Outcome {
        let hits_before = self.hits.len();
        let full_line_count = (patch.band(slope).1 / LINE_STEP).max(MIN_LINES);
        let outcome = self.read_lines(patch, slope, full_line_count.min(MAX_LINES) as usize);
        let texts: BTreeSet<_> = self.hits[hits_before..]
            .iter()
            .map(|hit| &hit.text)
            .collect();
        if full_line_count <= MAX_LINES || texts.len() < MIN_STACKED_SYMBOLS {
            return outcome;
        }
        // A line that is read twice must not confirm itself.
        self.hits.truncate(hits_before);
        self.read_lines(patch, slope, full_line_count as usize)
    }

    fn read_lines(&mut self, patch: &Patch, slope: f32, line_count: usize) -> Outcome {
        let (sin, cos) = patch.angle.sin_cos();
        let (along, up) = ([cos - slope * sin, sin + slope * cos], [-sin, cos]);
        let reach = patch.length * REACH_SHARE + REACH_PIXELS;
        let (bottom, height) = patch.band(slope);

        let (mut with_bars, hits_before) = (0, self.hits.len());
        for line in 0..line_count {
            let offset = bottom + (line as f32 + 0.5) / line_count as f32 * height;
            let start =
                [0, 1].map(|i| (patch.centre[i] + offset * up[i] - reach * along[i]).round());
            let step = along.map(|v| v * SAMPLE_STEP);
            let samples = (2.0 * reach / SAMPLE_STEP) as usize;
            with_bars += usize::from(self.read_line(start, step, up, samples));
        }
        match self.hits.len() - hits_before {
            _ if with_bars == 0 => Outcome::NoBars,
            // A patch may hold several symbols, one above another, so most lines must be read.
            read if read >= MIN_AGREEING_LINES && 2 * read > with_bars => Outcome::Read,
            _ => Outcome::Unread,
        }
    }

    /// Returns whether the line crosses anything like a symbol.
    fn read_line(&mut self, start: Point, step: Point, up: Point, samples: usize) -> bool {
        self.samples += samples;
        let point = |i: f32| [start[0] + i * step[0], start[1] + i * step[1]];
        let mut plain = vec![0.0; samples];
        for offset in [-AVERAGING_PIXELS, 0.0, AVERAGING_PIXELS] {
            let origin = [0, 1].map(|axis| start[axis] + offset * up[axis]);
            self.grey.accumulate_line(origin, step, &mut plain);
        }
        plain.iter_mut().for_each(|sum| *sum /= 3.0);
        // With light ends, the outer edges of light bars on a dark ground are found too.
        let (_, lightest) = profile::range(&plain);
        (plain[0], plain[samples - 1]) = (lightest, lightest);
        let (mut has_bars, hits_before) = (false, self.hits.len());
        for (sharpening, max_shift) in ATTEMPTS {
            let edges = match sharpening {
                0 => profile::find_edges(&plain, MIN_SWING, max_shift),
                _ => profile::find_edges(
                    &profile::sharpened(&plain, sharpening),
                    MIN_SWING,
                    max_shift,
                ),
            };
            let dark_runs = runs::between_quiet_zones(&edges);
            let light_runs = runs::between_quiet_zones(edges.get(1..).unwrap_or_default());
            has_bars |= !dark_runs.is_empty();
            let decode_dark = if max_shift > 0.0 {
                symbol::decode_snapped
            } else {
                symbol::decode
            };
            let dark = dark_runs.iter().map(|run| (run, decode_dark(run)));
            let light = light_runs
                .iter()
                .map(|run| (run, symbol::decode_snapped(run)));
            for (run, text) in dark.chain(light) {
                let Some(text) = text else { continue };
                if self.hits[hits_before..].iter().all(|hit| hit.text != text) {
                    let at = point((run[0] + run[run.len() - 1]) / 2.0);
                    self.hits.push(Hit { text, at });
                    self.samples = 0;
                }
            }
            if self.hits.len() - hits_before >= dark_runs.len() && (has_bars || sharpening > 0) {
                break;
            }
        }
        has_bars
    }
}

/// Code 39 has no check character, and Code 128 has a weak one. So a text counts only if two lines
/// agree on it, and no text that more lines agree on was read in the same place.
pub fn confirmed(hits: Vec<Hit>) -> Vec<Hit> {
    let mut places: BTreeMap<String, Vec<Point>> = BTreeMap::new();
    for hit in hits {
        places.entry(hit.text).or_default().push(hit.at);
    }
    let near = |a: &Point, b: &Point| distance(*a, *b) <= SAME_PLACE_PIXELS;
    let outvoted = |own: &Vec<Point>| {
        let mut stronger = places.values().filter(|other| other.len() > own.len());
        stronger.any(|other| own.iter().all(|a| other.iter().any(|b| near(a, b))))
    };
    let kept = places
        .iter()
        .filter(|(_, own)| own.len() >= MIN_AGREEING_LINES && !outvoted(own));
    kept.map(|(text, own)| Hit {
        text: text.clone(),
        at: own[0],
    })
    .collect()
}
