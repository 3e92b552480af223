//! Diagnoses every segment of a capture, against one picture or against one for each frame.

use super::{Diagnosis, ExpectedPicture, Words, diagnose};
use crate::{Format, Lanes, bits};
use panelsheet_base::finding::{Finding, FindingCode, Location, Outcome};
use std::ops::Range;

/// The words between two pauses of a recording.
pub struct Segment<'a> {
    pub words: Words<'a>,
    /// The clocks of each frame, with the vertical blanking on both sides.
    pub frames: Vec<Range<usize>>,
}

/// One frame of a segment.
struct FrameWords<'a> {
    segment: Words<'a>,
    clocks: Range<usize>,
    index: u32,
}

impl FrameWords<'_> {
    fn diagnose(&self, panel: &Format, expected: &ExpectedPicture) -> Diagnosis {
        let (origin, clocks) = (7 * self.clocks.start as isize, self.clocks.len());
        let lanes: Lanes = (self.segment.lanes.iter())
            .map(|(lane, bytes)| (lane, bits::shifted(bytes, origin, clocks)))
            .collect();
        let words = Words {
            lanes: &lanes,
            clocks,
            bus_mapping: self.segment.bus_mapping,
            first_frame: self.index,
        };
        diagnose(panel, words, Some(expected))
    }
}

/// One of `pictures` applies to every frame. Several apply in order, from the first frame of
/// `segments` on. With none, the test patterns are tried.
pub fn diagnose_segments(
    panel: &Format,
    segments: &[Segment],
    pictures: &[ExpectedPicture],
) -> Diagnosis {
    let frames: Vec<_> = segments.iter().flat_map(list_frames).collect();
    if pictures.len() < 2 || frames.is_empty() {
        let segments = segments.iter().filter(|segment| segment.words.clocks > 0);
        return merge_diagnoses(
            segments.map(|segment| diagnose(panel, segment.words, pictures.first())),
        );
    }
    let diagnose_frame = |(position, (frame, expected)): (usize, (&FrameWords, _))| {
        (position, frame.diagnose(panel, expected))
    };
    let mut has_failed = false;
    let diagnoses = frames.iter().zip(pictures).enumerate().map(diagnose_frame);
    let mut diagnosis = merge_diagnoses(diagnoses.map(|(position, mut diagnosis)| {
        let is_wrong = Outcome::from_findings(&diagnosis.findings) == Outcome::Fail;
        if is_wrong && !std::mem::replace(&mut has_failed, true) {
            identify_frame(&mut diagnosis, panel, &frames[position], pictures, position);
        }
        diagnosis
    }));
    diagnosis
        .findings
        .extend(check_picture_count(&frames, pictures.len()));
    diagnosis
}

fn list_frames<'a>(segment: &Segment<'a>) -> Vec<FrameWords<'a>> {
    let frames = (segment.words.first_frame..).zip(&segment.frames);
    frames
        .map(|(index, clocks)| FrameWords {
            segment: segment.words,
            clocks: clocks.clone(),
            index,
        })
        .collect()
}

/// Returns the first of the worst diagnoses, with the pixel counts of all.
fn merge_diagnoses(diagnoses: impl Iterator<Item = Diagnosis>) -> Diagnosis {
    let rank = |diagnosis: &Diagnosis| {
        (
            Outcome::from_findings(&diagnosis.findings),
            diagnosis.comparison.is_none(),
            diagnosis
                .findings
                .iter()
                .any(|finding| finding.code == FindingCode::PictureLossy),
        )
    };
    let mut worst: Option<Diagnosis> = None;
    let (mut compared_pixels, mut wrong_pixels) = (0, 0);
    for diagnosis in diagnoses {
        if let Some(comparison) = &diagnosis.comparison {
            compared_pixels += comparison.compared_pixels;
            wrong_pixels += comparison.wrong_pixels;
        }
        if worst
            .as_ref()
            .is_none_or(|worst| rank(&diagnosis) > rank(worst))
        {
            worst = Some(diagnosis);
        }
    }
    let mut diagnosis = worst.unwrap_or_default();
    if let Some(comparison) = &mut diagnosis.comparison {
        (comparison.compared_pixels, comparison.wrong_pixels) = (compared_pixels, wrong_pixels);
    }
    diagnosis
}

/// If `frame` equals another picture than `pictures[position]`, that replaces the causes in `diagnosis`.
fn identify_frame(
    diagnosis: &mut Diagnosis,
    panel: &Format,
    frame: &FrameWords,
    pictures: &[ExpectedPicture],
    position: usize,
) {
    const MAX_DISTANCE: usize = 4;
    let mut neighbours = (1..=MAX_DISTANCE)
        .flat_map(|distance| [position.checked_sub(distance), Some(position + distance)])
        .flatten();
    let is_shown = |picture: &ExpectedPicture| {
        let other = frame.diagnose(panel, picture);
        other.comparison.is_some() && Outcome::from_findings(&other.findings) == Outcome::Pass
    };
    let Some(shown) = neighbours.find(|&other| pictures.get(other).is_some_and(is_shown)) else {
        return;
    };
    let observed = format!(
        "Frame {} shows picture {} of {}, and should show picture {}.",
        frame.index,
        shown + 1,
        pictures.len(),
        position + 1
    );
    let finding = if shown < position {
        let message = format!(
            "{observed} The source repeats a frame. Check that the next buffer is ready, and is swapped in, during each vertical blanking."
        );
        Finding::error(FindingCode::FrameRepeated, message)
    } else {
        let message = format!(
            "{observed} The source skips a frame. Check that the buffers are swapped, or the picture is advanced, only once in each vertical blanking."
        );
        Finding::error(FindingCode::FrameSkipped, message)
    };
    diagnosis.faults.clear();
    diagnosis
        .findings
        .retain(|finding| finding.code == FindingCode::PictureDiffers);
    diagnosis
        .findings
        .insert(0, finding.with_location(Location::Frame(frame.index)));
}

fn check_picture_count(frames: &[FrameWords], picture_count: usize) -> Option<Finding> {
    let frame_count = frames.len();
    if let Some(frame) = frames.get(picture_count) {
        let message = format!(
            "The number of frames is {frame_count}, but only {picture_count} pictures were given, so the pixels from frame {} on were not checked. Give one picture for each frame, also for a frame that the capture cuts.",
            frame.index
        );
        let finding = Finding::inconclusive(FindingCode::PictureUnchecked, message);
        return Some(finding.with_location(Location::Frame(frame.index)));
    }
    (frame_count < picture_count).then(|| {
        let message = format!(
            "The capture ends after picture {frame_count} of {picture_count}. The later pictures were not compared."
        );
        Finding::note(FindingCode::PicturePartial, message)
    })
}
