//! What every writer needs: the numbers, the limits of its fields, and the opening comment.

use super::{ExportError, Format};
use crate::{LinkTiming, Mode, Porches, check_timing, is_legal};
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_base::number::show;
use panelsheet_spec::{Level, Panel};
use std::ops::RangeInclusive;

const COMMENT_COLUMNS: usize = 76;
/// Floating-point error must not round an exact multiple of the step up to the next one.
const FLOAT_TOLERANCE_HZ: f64 = 1e-3;

/// Refuses a panel whose timing has another active size than its resolution.
pub fn check_active_size(panel: &Panel) -> Result<(), ExportError> {
    let (timing, pixels) = (&panel.timing, &panel.display.pixels.value);
    let (width, height) = (timing.h_active * panel.lvds.links, timing.v_active);
    if (width, height) == (pixels.width, pixels.height) {
        return Ok(());
    }
    Err(ExportError::DiffersFromPanel(format!(
        "The panel file's timing is for {width} × {height}; expected its resolution, {} × {}. Correct the file.",
        pixels.width, pixels.height
    )))
}

pub struct Job<'a> {
    pub panel: &'a Panel,
    pub timing: LinkTiming,
    pub porches: Porches,
    pub changes: Vec<Finding>,
    /// The Hsync and Vsync polarity of the imported mode, where it has one.
    pub source_syncs_positive: [Option<bool>; 2],
    format: Format,
}

impl<'a> Job<'a> {
    pub fn new(
        panel: &'a Panel,
        timing: &LinkTiming,
        porches: Option<&Porches>,
        format: Format,
    ) -> Result<Self, ExportError> {
        check_active_size(panel)?;
        timing.validate()?;
        let porches = match porches {
            Some(porches) if porches.fit(panel, timing) => *porches,
            Some(_) => return Err(ExportError::Porches),
            None => Porches::split(panel, timing)?,
        };
        Ok(Self {
            panel,
            timing: *timing,
            porches,
            changes: Vec::new(),
            source_syncs_positive: [None; 2],
            format,
        })
    }

    pub fn mode(&self) -> Mode {
        self.timing.to_mode(self.panel)
    }

    /// Refuses a value that its field would wrap.
    pub fn field(
        &self,
        what: &'static str,
        value: u64,
        range: RangeInclusive<u32>,
    ) -> Result<u32, ExportError> {
        let fitted = u32::try_from(value)
            .ok()
            .filter(|value| range.contains(value));
        fitted.ok_or(ExportError::DoesNotFit {
            what,
            value,
            format: match self.format {
                Format::Dts | Format::Zephyr => "a device tree",
                Format::Drm => "a drm_display_mode",
                Format::Edid => "an EDID",
                Format::FbVideomode | Format::Fbset => "a framebuffer mode",
                _ => "a modeline",
            },
            min: *range.start(),
            max: *range.end(),
        })
    }

    /// The clock of an X or DRM mode. Both keep the clock in an int and each position in 16 bits.
    pub fn kilohertz_of_x_or_drm(&mut self) -> Result<u32, ExportError> {
        let mode = self.mode();
        self.field(
            "The whole panel's horizontal total",
            mode.h_total.into(),
            1..=65_535,
        )?;
        self.field("The vertical total", mode.v_total.into(), 1..=65_535)?;
        let kilohertz = self.round_clock(1000)?;
        self.field(
            "The pixel clock in kHz",
            kilohertz,
            1..=i32::MAX.unsigned_abs(),
        )
    }

    /// Rounds the pixel clock up to a multiple of `step_hz`, and returns the number of steps.
    ///
    /// A driver picks the fastest clock that does not exceed the request. For 1000 ÷ 7 MHz, a
    /// request of 142857 kHz selects the divider 8.
    pub fn round_clock(&mut self, step_hz: u32) -> Result<u64, ExportError> {
        let steps = self.count_clock_steps(step_hz);
        let reason = format!("counts the clock in steps of {} kHz", step_hz / 1000);
        let to_mhz = |steps: f64| steps * f64::from(step_hz) / 1e6;
        self.choose_clock([steps, steps - 1.0], to_mhz, &reason)
    }

    /// The clock as the framebuffer holds it: a period in whole picoseconds.
    pub fn period_ps(&mut self) -> Result<u32, ExportError> {
        // Drivers truncate the period's frequency to whole kHz, which must not be below the clock.
        let period = (1e9 / self.count_clock_steps(1000)).floor();
        let to_mhz = |period: f64| (1e9 / period).round() / 1e3;
        let reason = "holds the clock as a period in whole picoseconds";
        let period = self.choose_clock([period, period + 1.0], to_mhz, reason)?;
        self.field("The clock period in ps", period, 1..=1_000_000)
    }

    fn count_clock_steps(&self, step_hz: u32) -> f64 {
        let clock_hz = self.mode().pixel_clock_mhz * 1e6;
        ((clock_hz - FLOAT_TOLERANCE_HZ) / f64::from(step_hz)).ceil()
    }

    /// Sets the clock from the first of `candidates` that keeps a legal timing legal, and returns that candidate.
    fn choose_clock(
        &mut self,
        candidates: [f64; 2],
        to_mhz: impl Fn(f64) -> f64,
        how: &str,
    ) -> Result<u64, ExportError> {
        let asked = self.mode().pixel_clock_mhz;
        let to_timing = |candidate: f64| LinkTiming {
            clock_mhz: to_mhz(candidate) / f64::from(self.panel.lvds.links),
            ..self.timing
        };
        let was_legal = is_legal(self.panel, &self.timing);
        let is_acceptable =
            |candidate: &f64| !was_legal || is_legal(self.panel, &to_timing(*candidate));
        let Some(whole) = candidates.into_iter().find(is_acceptable) else {
            return Err(ExportError::DiffersFromPanel(format!(
                "This format {how}, and neither value next to {} MHz is within spec. Choose another clock or another format.",
                show(asked, 6)
            )));
        };
        self.timing = to_timing(whole);
        let written = self.mode().pixel_clock_mhz;
        if (written - asked).abs() >= 1e-6 {
            let message = format!(
                "This format {how}, so {} MHz is written as {} MHz.",
                show(asked, 6),
                show(written, 6)
            );
            self.changes
                .push(Finding::note(FindingCode::ClockRounded, message));
        }
        Ok(whole as u64)
    }

    /// The active area in whole millimetres, where the panel's file gives it.
    pub fn size_mm(&self) -> Option<[u32; 2]> {
        let active = self.panel.mechanical.active_mm.as_ref()?;
        Some([active.width.value, active.height.value].map(|mm| mm.round() as u32))
    }

    /// For Hsync and Vsync: the panel's polarity, or else the imported mode's, or else positive.
    pub fn are_syncs_positive(&self) -> [bool; 2] {
        let timing = &self.panel.timing;
        let levels = [&timing.hsync_active, &timing.vsync_active];
        [0, 1].map(|index| {
            let stated = levels[index]
                .as_ref()
                .map(|level| level.value == Level::High);
            stated.or(self.source_syncs_positive[index]).unwrap_or(true)
        })
    }

    /// The timing in both ways of counting, its faults and the writer's `advice`, each line after `prefix`.
    pub fn comment(&self, prefix: &str, advice: &[&str]) -> Result<String, ExportError> {
        let (panel, timing, mode) = (self.panel, &self.timing, self.mode());
        let verdict = check_timing(panel, timing)?;
        let mut paragraphs = vec![
            format!(
                "Timing for {} {}: {} x {} at {} Hz. Written by panelsheet.",
                panel.vendor.as_deref().unwrap_or("the panel"),
                panel.model,
                mode.h_active,
                mode.v_active,
                show(verdict.frame_rate_hz, 3)
            ),
            format!(
                "Whole panel: {} MHz, {} x {} in total.",
                show(mode.pixel_clock_mhz, 6),
                mode.h_total,
                mode.v_total
            ),
            format!(
                "Per link: {} MHz, {} x {} in total.",
                show(timing.clock_mhz, 6),
                timing.h_total,
                timing.v_total
            ),
        ];
        if verdict.verdict.outcome() == panelsheet_base::finding::Outcome::Fail {
            paragraphs.extend([
                String::new(),
                "WARNING: this timing is outside the panel's limits.".into(),
            ]);
        }
        let faults = verdict
            .verdict
            .findings()
            .iter()
            .filter(|finding| finding.severity != Severity::Note);
        paragraphs.extend(
            faults
                .chain(&self.porches.warnings(panel))
                .chain(&self.changes)
                .map(|finding| format!("[{}] {}", finding.code, finding.message)),
        );
        for &paragraph in advice {
            paragraphs.extend([String::new(), paragraph.into()]);
        }
        Ok(paragraphs
            .iter()
            .map(|paragraph| wrap_comment(prefix, paragraph))
            .collect())
    }
}

/// A user's text cannot end the comment or start another: line breaks, `*/`, `/*` and the trigraph `??/` are taken apart.
pub fn wrap_comment(prefix: &str, paragraph: &str) -> String {
    let mut text = prefix.to_owned();
    let mut column = 0;
    let paragraph = paragraph.replace(char::is_control, " ");
    for word in paragraph
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace("??/", "?? /")
        .split_whitespace()
    {
        if column > 0 && column + word.len() >= COMMENT_COLUMNS {
            text.extend(["\n", prefix]);
            column = 0;
        }
        text.extend([" ", word]);
        column += 1 + word.len();
    }
    text + "\n"
}
