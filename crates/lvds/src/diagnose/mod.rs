//! Compares a capture with the picture that was meant, and names the faults that explain a difference.
//!
//! Each fault is a rule for what arrives in each slot (`faults::wiring`). A set of faults explains
//! the capture only if every slot then holds exactly the predicted bits, in every active clock.

mod difference;
mod evidence;
mod expected;
mod lines;
mod placement;
mod plane;
mod report;
mod search;
mod sequence;
mod smoothness;

pub use difference::{Comparison, WrongPixel};
pub use expected::{ExpectedPicture, LOSSY_TOLERANCE};
pub use sequence::{Segment, diagnose_segments};

use super::faults::Fault;
use super::patterns::Pattern;
use super::{Format, Lanes, Picture};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::{Mapping, Panel};
use search::Search;

/// A capture's lanes as they arrived. Bit 0 of each is slot 0 of a word.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub lanes: &'a Lanes,
    pub clocks: usize,
    /// For an RGB bus, the mapping by which it was made into lanes. A bus cannot have a lane's faults.
    pub bus_mapping: Option<Mapping>,
    /// The index of the first frame of these words in the whole capture.
    pub first_frame: u32,
}

#[derive(Debug, Default)]
pub struct Diagnosis {
    /// If the picture cannot tell several causes apart, this holds all of them.
    pub faults: Vec<Fault>,
    pub findings: Vec<Finding>,
    /// `None` if there was nothing to compare.
    pub comparison: Option<Comparison>,
    /// The rows of `comparison`, with the wrong pixels marked.
    pub difference: Option<Picture>,
}

impl Diagnosis {
    /// Appends the pins of `panel`'s connector to the finding of each wiring fault.
    pub fn add_pin_numbers(&mut self, panel: &Panel) {
        let findings =
            (self.findings.iter_mut()).filter(|finding| finding.code == FindingCode::Fault);
        for (finding, fault) in findings.zip(&self.faults) {
            if let Some(pins) = fault.format_pins(panel) {
                finding.message = format!("{} {pins}", finding.message);
            }
        }
    }
}

/// Without `expected`, the test patterns are tried.
pub fn diagnose(panel: &Format, words: Words, expected: Option<&ExpectedPicture>) -> Diagnosis {
    let search = Search::new(panel, words);
    match expected {
        None => without_picture(&search, panel, words),
        Some(expected) => with_picture(&search, expected),
    }
}

/// The source may send the picture at its own size, or fitted to the panel.
fn with_picture(search: &Search, expected: &ExpectedPicture) -> Diagnosis {
    let unscaled = search.attempt(&expected.picture, 2, expected.is_lossy);
    // A black border would match lines that are wrongly black, so a capture of exactly the
    // picture's size is never taken for a part of the fitted one.
    let has_own_size = unscaled
        .as_ref()
        .is_some_and(search::Attempt::has_picture_size);
    let fitted = (expected.fitted.as_ref())
        .filter(|_| !has_own_size)
        .and_then(|(picture, _)| search.attempt(picture, 2, expected.is_lossy))
        .map(|attempt| search::Attempt {
            is_fitted: true,
            ..attempt
        });
    let Some(mut best) = unscaled
        .into_iter()
        .chain(fitted)
        .min_by_key(search::Attempt::rank)
    else {
        let mut diagnosis = search.control_faults();
        diagnosis
            .findings
            .push(report::not_compared(&expected.picture));
        return diagnosis;
    };
    if best.explanations.is_empty() {
        // A fault in DE is certain even where the colours cannot be explained.
        let control = search.control_faults();
        best.control = (!control.faults.is_empty()).then_some(control);
    }
    report::of_attempt(best, Some(expected))
}

fn without_picture(search: &Search, panel: &Format, words: Words) -> Diagnosis {
    let mut best: Option<search::Attempt> = None;
    for pattern in Pattern::ALL {
        // A plain pattern with a fault looks like many pictures that are right, so it proves nothing.
        let allowed = if pattern.is_distinctive() { 2 } else { 0 };
        let most = match best.as_ref().map(|best| best.explanations[0].len()) {
            Some(0) => break,
            Some(count) => allowed.min(count - 1),
            None => allowed,
        };
        let attempt = search.attempt(&pattern.picture(panel.width, panel.height), most, false);
        // For the same reason, the part of the pattern in the capture must not be plain.
        let is_proof = |attempt: &search::Attempt| match attempt.explanations.first() {
            Some(faults) => faults.is_empty() || attempt.has_detail,
            None => false,
        };
        if let Some(mut attempt) = attempt.filter(is_proof) {
            attempt.comparison.pattern = Some(pattern);
            best = Some(attempt);
        }
    }
    best.map(|attempt| report::of_attempt(attempt, None))
        .unwrap_or_else(|| {
            let mut diagnosis = search.control_faults();
            if words.bus_mapping.is_none() && diagnosis.faults.is_empty() {
                let hint = smoothness::mapping_hint(words.lanes, words.clocks, panel);
                diagnosis.findings.extend(hint);
            }
            diagnosis.findings.push(report::no_picture_given());
            diagnosis
        })
}
