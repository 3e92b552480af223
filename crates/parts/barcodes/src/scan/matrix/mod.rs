//! Reads QR and Data Matrix symbols, dark on light and light on dark.

mod blobs;
mod close_up;
mod corner;
mod grid;
mod lattice;
mod likeness;
mod symbology;
mod timing_pattern;

use super::{Grey, Hit, Point, between, distance};
use blobs::{Blob, blobs};
use close_up::CloseUp;
use rxing::common::{BitMatrix, DetectorRXingResult, HybridBinarizer};
use rxing::datamatrix::detector::zxing_cpp_detector;
use rxing::qrcode::cpp_port::detector::{self as qr_detector, FinderPatternSet};
use rxing::{BinaryBitmap, Luma8Source};
use std::collections::BTreeSet;
use symbology::Symbology;

/// With a shorter side, in pixels, `rxing` switches to a threshold that can fail.
const MIN_SIDE: usize = 40;
/// The detectors need two or three pixels for each module.
const ENLARGEMENT: usize = 3;
/// Every candidate is sampled once. The slow retries stop after this many consecutive failures, which
/// bounds the time for a picture that is full of print, but not the number of symbols.
const MAX_FAILED_BLOBS: usize = 64;
const MAX_FAILED_ATYPICAL_BLOBS: usize = 3;
const MAX_FAILED_FINDER_SETS: usize = 16;
/// How far each try at a close-up sharpens it.
const SHARPENINGS: [i32; 3] = [1, 0, 3];
/// A QR symbol's side against the diagonal between its finders: 1.06 in the smallest symbol.
const QR_SIDE_PER_DIAGONAL: f32 = 1.1;

/// Adds to `hits` the symbols that it lacks. `scale` is the size of a pixel in the whole picture.
pub fn read(grey: &Grey, scale: f32, hits: &mut Vec<Hit>) {
    if grey.width.min(grey.height) < MIN_SIDE {
        return read_framed(grey, 1, scale, hits);
    }
    let mut search = Search {
        scale,
        border: 0.0,
        hits,
    };
    search.read_dark(grey);
    search.read_dark(&grey.inverted());
}

/// For a drawing that may have one pixel for each module, and no quiet zone.
pub fn read_small(grey: &Grey, hits: &mut Vec<Hit>) {
    read_framed(grey, ENLARGEMENT, 1.0, hits);
}

fn read_framed(grey: &Grey, factor: usize, scale: f32, hits: &mut Vec<Hit>) {
    let (scale, border) = (scale / factor as f32, MIN_SIDE / 2);
    let mut search = Search {
        scale,
        border: border as f32,
        hits,
    };
    for grey in [grey, &grey.inverted()] {
        search.read_dark(&grey.enlarged(factor).framed(border));
    }
}

struct Search<'a> {
    scale: f32,
    border: f32,
    hits: &'a mut Vec<Hit>,
}

impl Search<'_> {
    fn read_dark(&mut self, grey: &Grey) {
        let (width, height) = (grey.width as u32, grey.height as u32);
        let Ok(source) = Luma8Source::new_with_slice(&grey.pixels, width, height) else {
            return;
        };
        let bitmap = BinaryBitmap::new(HybridBinarizer::new(source));
        let dark = bitmap.get_black_matrix();
        let (read, unread) = qr_codes(dark);
        for hit in read {
            self.add(hit.text, hit.at);
        }
        self.retry_finder_sets(grey, &unread);
        let mut ranked: Vec<_> = blobs(dark)
            .into_iter()
            .filter_map(|blob| Some((likeness::rate_blob(grey, blob)?, blob)))
            .collect();
        ranked.sort_by_key(|(rating, _)| usize::MAX - rating.score);
        let mut failure_count = 0;
        for (rating, blob) in ranked {
            if self.is_decoded(blob) {
                continue;
            }
            let may_retry = failure_count < MAX_FAILED_BLOBS;
            let may_enlarge = rating.is_typical || failure_count < MAX_FAILED_ATYPICAL_BLOBS;
            let corners: Vec<_> = corner::solid_corners(dark, blob).collect();
            let retry = || {
                (corners.iter())
                    .find_map(|&points| timing_pattern::read_symbol(grey, points))
                    .or_else(|| may_enlarge.then(|| read_close_up(grey, blob))?)
            };
            let text = (corners.iter())
                .find_map(|&points| grid::read(grey, points, Symbology::DataMatrix))
                .or_else(|| may_retry.then(retry)?);
            failure_count += 1;
            if let Some(text) = text {
                self.add(text, blob.centre());
                failure_count = 0;
            }
        }
    }

    fn retry_finder_sets(&mut self, grey: &Grey, sets: &[FinderPatternSet]) {
        let mut failure_count = 0;
        for set in sets {
            if failure_count == MAX_FAILED_FINDER_SETS {
                return;
            }
            let corners @ [_, right, down] = finder_centres(set);
            let side = distance(right, down) * QR_SIDE_PER_DIAGONAL;
            let blob = Blob::around(between(right, down, 0.5), side);
            if self.is_decoded(blob) {
                continue;
            }
            failure_count += 1;
            let text =
                grid::read(grey, corners, Symbology::Qr).or_else(|| read_close_up(grey, blob));
            if let Some(text) = text {
                self.add(text, blob.centre());
                failure_count = 0;
            }
        }
    }

    fn is_decoded(&self, blob: Blob) -> bool {
        self.hits
            .iter()
            .any(|hit| blob.is_centred_on(hit.at.map(|v| v / self.scale + self.border)))
    }

    fn add(&mut self, text: String, at: Point) {
        let at = at.map(|v| (v - self.border) * self.scale);
        self.hits.push(Hit { text, at });
    }
}

/// For a small or blurred symbol, which falls apart under the whole picture's threshold.
fn read_close_up(grey: &Grey, blob: Blob) -> Option<String> {
    let close_up = CloseUp::of(grey, blob)?;
    SHARPENINGS.into_iter().find_map(|sharpening| {
        let dark = close_up.threshold(sharpening)?;
        // The detector must cross the L's upright. Its two centre lines can miss that on a tilted
        // oblong symbol, so the first try uses many lines.
        let many_lines = sharpening == SHARPENINGS[0];
        let symbols = zxing_cpp_detector::detect(&dark, many_lines, true).unwrap_or_default();
        symbols
            .iter()
            .find_map(|symbol| Symbology::DataMatrix.decode(symbol.getBits()))
            .or_else(|| Some(qr_codes(&dark).0.pop()?.text))
    })
}

/// The symbols that were read, and the finders of those that were found but not read.
fn qr_codes(dark: &BitMatrix) -> (Vec<Hit>, Vec<FinderPatternSet>) {
    let mut finders = qr_detector::FindFinderPatterns(dark, true, 0);
    let (mut used, mut hits, mut unread) = (BTreeSet::new(), Vec::new(), Vec::new());
    let sets = qr_detector::GenerateFinderPatternSets(&mut finders);
    let is_free = |set: &FinderPatternSet, used: &BTreeSet<[u32; 2]>| {
        finder_centres(set)
            .iter()
            .all(|centre| !used.contains(&centre.map(f32::to_bits)))
    };
    for set in sets {
        if !is_free(&set, &used) {
            continue;
        }
        let symbol = qr_detector::SampleQR(dark, &set).ok();
        match symbol.and_then(|symbol| Symbology::Qr.decode(symbol.getBits())) {
            Some(text) => {
                let centres = finder_centres(&set);
                used.extend(centres.map(|centre| centre.map(f32::to_bits)));
                let at = between(centres[1], centres[2], 0.5);
                hits.push(Hit { text, at });
            }
            None => unread.push(set),
        }
    }
    unread.retain(|set| is_free(set, &used));
    (hits, unread)
}

/// Top left, top right and bottom left. `rxing` puts a pixel's centre at a half.
fn finder_centres(set: &FinderPatternSet) -> [Point; 3] {
    [set.tl, set.tr, set.bl].map(|finder| [finder.p.x - 0.5, finder.p.y - 0.5])
}
