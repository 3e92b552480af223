//! The whole check of a capture: its own faults, the panel's limits, and its pixels.

use super::frame::FrameExtent;
use super::judge::{append_new_codes, judge};
use super::{Capture, Choices};
use crate::diagnose::{
    Comparison, ExpectedPicture, LOSSY_TOLERANCE, Segment, Words, diagnose_segments,
};
use crate::faults::Fault;
use crate::{FormatError, Receiver};
use panelsheet_base::finding::{Finding, FindingCode, Outcome, Verdict};
use panelsheet_spec::Panel;
use panelsheet_spec::plausibility::check_panel_plausibility;
use std::ops::Range;

#[derive(Debug)]
pub struct CaptureCheck {
    pub verdict: Verdict,
    pub faults: Vec<Fault>,
    /// `None` if no pixels were compared.
    pub comparison: Option<Comparison>,
}

/// Completes the verdict of [`Capture::check_format`] with the findings of a diagnosis.
pub fn add_pixel_check(
    format_verdict: &Verdict,
    has_comparison: bool,
    pixel_findings: &[Finding],
) -> Verdict {
    let mut findings = [format_verdict.findings(), pixel_findings].concat();
    let mut skipped_checks = format_verdict.skipped_checks().to_vec();
    if pixel_findings
        .iter()
        .any(|finding| finding.code == FindingCode::PictureLossy)
    {
        skipped_checks.push(format!(
            "Errors of up to {LOSSY_TOLERANCE} levels in a colour, because the picture is a JPEG."
        ));
    }
    if !has_comparison {
        skipped_checks
            .push("The pixels, because they were not compared with a picture.".to_owned());
        // Only a comparison could clear these doubts about the bits.
        for finding in &mut findings {
            finding.inconclusive |= matches!(
                finding.code,
                FindingCode::Checksum | FindingCode::Undersampled
            );
        }
    }
    Verdict::new(findings, skipped_checks)
}

impl Choices {
    /// For a capture that is meant for this panel.
    pub fn for_panel(panel: &Panel, receiver: Receiver, assigned: Vec<(String, String)>) -> Self {
        Self {
            mapping: receiver.mapping,
            usual_mapping: Some(panel.lvds.mapping.value),
            mirror: receiver.mirror,
            de_active_low: Some(panel.timing.is_de_active_low()),
            assigned,
            h_active: Some(panel.display.pixels.value.width / panel.lvds.links),
            width: Some(panel.display.pixels.value.width),
            height: Some(panel.display.pixels.value.height),
            skip_frames: 0,
        }
    }
}

impl Capture {
    pub fn words(&self) -> Words<'_> {
        Words {
            lanes: &self.lanes,
            clocks: self.clocks,
            bus_mapping: self.bus_mapping,
            first_frame: self.first_frame,
        }
    }

    /// The clocks of each frame of this segment, with the vertical blanking on both sides.
    pub fn list_frame_clocks(&self) -> Vec<Range<usize>> {
        // Leaves out the neighbouring frame's DE even on a link that is late or early.
        const MARGIN_CLOCKS: usize = 2;
        let Some(frame) = &self.frame else {
            return Vec::new();
        };
        let to_clocks = |extent: &FrameExtent| {
            let first_pixel = frame.pulses[extent.pulses.start].start;
            let last_pixel = frame.pulses[extent.pulses.end - 1].end;
            let previous = frame.pulses[..extent.pulses.start].last();
            let start = previous.map_or(0, |pulse| pulse.end + MARGIN_CLOCKS);
            let end =
                (extent.next_start).map_or(self.clocks, |next| next.saturating_sub(MARGIN_CLOCKS));
            start.min(first_pixel)..end.max(last_pixel)
        };
        frame.extents.iter().map(to_clocks).collect()
    }

    /// Words are put into wire order when they are read, so they are never mirrored.
    pub fn receiver(&self, asked: Receiver) -> Receiver {
        Receiver {
            mirror: asked.mirror && self.mirror,
            ..asked
        }
    }

    /// Everything that needs no picture.
    pub fn check_format(&self, panel: &Panel, receiver: Receiver) -> Verdict {
        let check_segment =
            |segment: &Self| [segment.all_findings(), judge(panel, segment)].concat();
        let mut findings = check_segment(self);
        let others = self.other_segments.iter().flat_map(check_segment);
        append_new_codes(
            &mut findings,
            others.filter(|finding| finding.outcome() != Outcome::Pass),
        );
        append_new_codes(&mut findings, check_panel_plausibility(panel));
        // A format that only a manifest states is evidence against the frame, not the user's wish.
        let mut skipped_checks = receiver.accept_format(self.mapping, self.mirror, &mut findings);
        skipped_checks.extend(self.list_skipped_checks(panel, &findings));
        Verdict::new(findings, skipped_checks)
    }

    fn list_skipped_checks(&self, panel: &Panel, findings: &[Finding]) -> Vec<String> {
        let Some(frame) = &self.frame else {
            return Vec::new();
        };
        let has_code = |code| findings.iter().any(|finding| finding.code == code);
        let (clock_mhz, h_total, _) = self.per_link(panel);
        let frames = self
            .list_segments()
            .into_iter()
            .flat_map(|segment| &segment.frame);
        let has_blanking = frames
            .flat_map(|frame| &frame.extents)
            .any(|extent| extent.next_start.is_some());
        let has_edge_limits = panel.timing.skew.is_some() || panel.timing.jitter.is_some();
        let needs_syncs = panel.lvds.sends_syncs();
        let skipped_frames = format!(
            "The frames before frame {}, which were skipped on request.",
            self.skipped_frame_count
        );
        let checks = [
            (self.skipped_frame_count > 0, skipped_frames.as_str()),
            (
                self.pause_count > 0,
                "The time in which the dump was paused.",
            ),
            (
                !frame.width_seen,
                "The line length, because no line begins and ends inside the capture.",
            ),
            (
                has_code(FindingCode::FramePartial),
                "The number of active lines, because the capture holds no whole frame.",
            ),
            (
                clock_mhz.is_none(),
                "The clock and the frame rate, because the file has no times.",
            ),
            (
                h_total.is_none(),
                "The horizontal total, because that needs two lines.",
            ),
            (
                !has_blanking,
                "The vertical total and the frame rate, because the capture holds no whole vertical blanking.",
            ),
            (
                has_edge_limits && self.edges.is_none() || has_code(FindingCode::EdgesNotMeasured),
                "Skew and jitter, because the capture does not time the lanes' edges closely enough.",
            ),
            (
                needs_syncs && self.mapping.is_none(),
                "HS and VS, because an RGB bus is read without them.",
            ),
            (
                needs_syncs && self.mapping.is_some() && !has_blanking,
                "VS, because the capture holds no whole vertical blanking.",
            ),
        ];
        let skipped = checks.into_iter().filter(|(is_skipped, _)| *is_skipped);
        skipped.map(|(_, check)| check.to_owned()).collect()
    }

    /// `pictures` are as for [`diagnose_segments`]. The findings of [`Self::check_format`] come first.
    pub fn check(
        &self,
        panel: &Panel,
        receiver: Receiver,
        pictures: &[ExpectedPicture],
    ) -> Result<CaptureCheck, FormatError> {
        let format = self.receiver(receiver).format(panel)?;
        let segments = self.list_segments().into_iter().map(|segment| Segment {
            words: segment.words(),
            frames: segment.list_frame_clocks(),
        });
        let mut diagnosis = diagnose_segments(&format, &segments.collect::<Vec<_>>(), pictures);
        diagnosis.add_pin_numbers(panel);
        let verdict = add_pixel_check(
            &self.check_format(panel, receiver),
            diagnosis.comparison.is_some(),
            &diagnosis.findings,
        );
        Ok(CaptureCheck {
            verdict,
            faults: diagnosis.faults,
            comparison: diagnosis.comparison,
        })
    }
}
