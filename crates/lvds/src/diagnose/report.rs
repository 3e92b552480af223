//! A search's result as findings.

use super::evidence::Explanation;
use super::search::Attempt;
use super::{Comparison, Diagnosis, ExpectedPicture, LOSSY_TOLERANCE};
use crate::faults::Fault;
use crate::faults::wiring::Wiring;
use crate::{Format, Picture};
use panelsheet_base::finding::{Finding, FindingCode, Location};

/// Longer lists end with the number of entries left out.
const MOST_CAUSES_LISTED: usize = 6;
const MOST_BITS_LISTED: usize = 24;

/// `expected` is `None` for a test pattern.
pub fn of_attempt(attempt: Attempt, expected: Option<&ExpectedPicture>) -> Diagnosis {
    let (format, mut comparison) = (attempt.format, attempt.comparison);
    let fitted = expected.filter(|_| attempt.is_fitted);
    let border_finding = fitted.and_then(|expected| check_border_only(&comparison, expected));
    let panel_position = fitted.and_then(|expected| move_into_picture(&mut comparison, expected));
    let is_explained = !attempt.explanations.is_empty();
    let mut diagnosis = match attempt.control {
        Some(control) => control,
        None => of_faults(&format, attempt.single_link_source, attempt.explanations),
    };
    let findings = &mut diagnosis.findings;
    if let Some(pattern) = comparison.pattern {
        let message = format!(
            "No picture was given. The capture was recognised as the pattern “{}”, and compared with it.",
            pattern.title()
        );
        findings.push(Finding::note(FindingCode::PatternRecognised, message));
    }
    if let Some((first, frame)) = comparison.first_wrong.as_ref().zip(comparison.frame) {
        let message = format!(
            "The capture differs from the picture in {} of {} pixels. The first wrong pixel is at x {}, y {}: it is #{} and should be #{} (frame {frame}).{}",
            comparison.wrong_pixels,
            comparison.compared_pixels,
            first.x,
            first.y,
            first.received,
            first.expected,
            panel_position.unwrap_or_default()
        );
        findings.push(
            Finding::error(FindingCode::PictureDiffers, message)
                .with_location(Location::Frame(frame)),
        );
    }
    if comparison.is_only_first_frame_wrong {
        let message = "Only the first frame is wrong. If the panel's backlight is still off then, skip that frame: use --skip-frames 1, skipFrames or “Frames to skip”.";
        findings.push(Finding::note(FindingCode::FirstFrameDiffers, message));
    } else if !is_explained {
        findings.push(unexplained(comparison.wrong_pixels > 0));
    }
    findings.extend(border_finding);
    findings.extend(
        attempt
            .is_approximate
            .then(|| report_tolerance(comparison.wrong_pixels > 0)),
    );
    if !attempt.traced_bits.is_empty() {
        let bits = list(attempt.traced_bits, "; ", MOST_BITS_LISTED);
        let message = format!("These wrong bits could be traced: {bits}.");
        findings.push(Finding::note(FindingCode::BitsTraced, message));
    }
    if attempt.missing_rows > 0 {
        let message = format!(
            "The first frame ends at row {}, but the picture has {} rows. Check the source's number of active lines.",
            format.height as usize - attempt.missing_rows - 1,
            format.height
        );
        findings.push(Finding::error(FindingCode::PictureSize, message));
    }
    if attempt.extra_lines > 0 {
        let message = format!(
            "The picture has {} rows, but the capture has {}. What lies beyond the picture was not compared.",
            format.height,
            panelsheet_base::number::counted(attempt.extra_lines, "more line")
        );
        findings.push(Finding::error(FindingCode::PictureSize, message));
    }
    let (top, bottom) = comparison.rows;
    if comparison.compared_pixels < format.width * format.height {
        let message = format!(
            "The capture holds only a part of the picture: {} pixels, from row {top} to row {bottom}. Only that part was compared.",
            comparison.compared_pixels
        );
        findings.push(Finding::note(FindingCode::PicturePartial, message));
    }
    diagnosis.difference = comparison
        .first_wrong
        .is_some()
        .then_some(attempt.difference);
    diagnosis.comparison = Some(comparison);
    diagnosis
}

/// Converts the positions of `comparison` from the panel's pixels to those of the user's picture.
/// Returns a sentence with the first wrong pixel's position on the panel.
fn move_into_picture(comparison: &mut Comparison, expected: &ExpectedPicture) -> Option<String> {
    let locate_row = |row| expected.locate_pixel([0, row])[1].0;
    comparison.rows = (locate_row(comparison.rows.0), locate_row(comparison.rows.1));
    let first = comparison.first_wrong.as_mut()?;
    let (panel_x, panel_y) = (first.x, first.y);
    let [(x, is_x_inside), (y, is_y_inside)] = expected.locate_pixel([panel_x, panel_y]);
    (first.x, first.y) = (x, y);
    let border = if is_x_inside && is_y_inside {
        ""
    } else {
        ", in the black border beside that pixel"
    };
    Some(format!(
        " With the picture fitted to the panel, that is the panel's column {panel_x} and line {panel_y}{border}."
    ))
}

fn check_border_only(comparison: &Comparison, expected: &ExpectedPicture) -> Option<Finding> {
    let (top, bottom) = comparison.rows;
    let is_border = |row| !expected.locate_pixel([0, row])[1].1;
    (top..=bottom).all(is_border).then(|| {
        Finding::inconclusive(
            FindingCode::PictureUnchecked,
            "The captured lines were matched only with the black border around the fitted picture, so no pixel of the picture was checked. Record more lines, or give a picture of the captured lines.",
        )
    })
}

fn report_tolerance(has_wrong_pixels: bool) -> Finding {
    let purpose = if has_wrong_pixels {
        "To have the fault named"
    } else {
        "For an exact check"
    };
    let message = format!(
        "The picture is a JPEG, and two decoders differ by a few levels. So it was compared with a tolerance of {LOSSY_TOLERANCE} levels of 255 in each colour. {purpose}, give the pixels that the source was given, as PNG or PPM."
    );
    Finding::note(FindingCode::PictureLossy, message)
}

pub fn of_faults(format: &Format, single_link_source: bool, found: Vec<Explanation>) -> Diagnosis {
    let causes = distinct(format, found);
    let mut diagnosis = Diagnosis::default();
    let link_fault = single_link_source.then_some(Fault::SingleLinkSource);
    for &fault in link_fault.iter().chain(causes.iter().flatten()) {
        if has_name(&diagnosis.faults, fault) {
            continue;
        }
        let is_certain =
            link_fault == Some(fault) || causes.iter().all(|cause| has_name(cause, fault));
        let message = format!(
            "{} {}: {} {}{}",
            if is_certain {
                "Fault"
            } else {
                "Possible fault"
            },
            fault.name(),
            fault.cause(format),
            fault.format_fix(format),
            twin(format, fault),
        );
        diagnosis.faults.push(fault);
        diagnosis
            .findings
            .push(Finding::error(FindingCode::Fault, message));
    }
    if causes.len() > 1 {
        let names = |cause: &Explanation| {
            let names: Vec<_> = cause.iter().map(|fault| fault.name()).collect();
            names.join(" with ")
        };
        let causes = list(
            causes.iter().map(names).collect(),
            ", or ",
            MOST_CAUSES_LISTED,
        );
        let message = format!(
            "This picture cannot tell these causes apart: {causes}. Send the wiring pattern, and capture a whole frame of it."
        );
        diagnosis
            .findings
            .push(Finding::warning(FindingCode::FaultAmbiguous, message));
    }
    diagnosis
}

fn has_name(faults: &[Fault], fault: Fault) -> bool {
    faults.iter().any(|other| other.name() == fault.name())
}

/// Keeps the first of the explanations that have the same names, or that no picture could tell apart.
fn distinct(format: &Format, found: Vec<Explanation>) -> Vec<Explanation> {
    let mut kept: Vec<(Explanation, Wiring)> = Vec::new();
    for faults in found {
        let wiring = Wiring::new(format, &faults);
        let is_known = kept.iter().any(|(other, other_wiring)| {
            wiring.looks_like(other_wiring, format) || faults.iter().all(|&f| has_name(other, f))
        });
        if !is_known {
            kept.push((faults, wiring));
        }
    }
    kept.into_iter().map(|(faults, _)| faults).collect()
}

/// Names another fault that gives the same bits for every picture, if there is one.
fn twin(format: &Format, fault: Fault) -> String {
    let wiring = Wiring::new(format, &[fault]);
    let is_twin = |other: &Fault| {
        let is_real = |fault: Fault| !matches!(fault, Fault::None | Fault::SingleLinkSource);
        *other != fault
            && is_real(fault)
            && Wiring::new(format, &[*other]).looks_like(&wiring, format)
            && other.name() != fault.name()
    };
    let found = Fault::all(format).into_iter().find(is_twin);
    found.map_or(String::new(), |other| {
        format!(
            " The fault {} gives exactly the same bits, so check that too.",
            other.name()
        )
    })
}

fn list(mut entries: Vec<String>, separator: &str, most: usize) -> String {
    if entries.len() > most {
        let rest = entries.split_off(most).len();
        entries.push(format!("{rest} more"));
    }
    entries.join(separator)
}

fn unexplained(colours_differ: bool) -> Finding {
    let message = if colours_differ {
        "No known fault, and no pair of known faults, explains the whole difference. Check that this is the picture that was sent, and that the source does not scale, dither or correct its colours."
    } else {
        "The colours are right, but DE does not mark the same clocks on every link, and no known fault explains that. Check that the links start together."
    };
    Finding::error(FindingCode::FaultUnknown, message)
}

pub fn not_compared(picture: &Picture) -> Finding {
    let message = format!(
        "The capture could not be compared with the picture. None of its lines has the width of the picture ({} pixels) or of the panel. Check the source's line length and DE, and capture at least one whole line.",
        picture.width
    );
    Finding::error(FindingCode::PictureNotCompared, message)
}

pub fn no_picture_given() -> Finding {
    Finding::note(
        FindingCode::PictureUnchecked,
        "The pixels were not checked, because no picture was given and the capture is not one of the test patterns. Give the picture that was meant.",
    )
}
