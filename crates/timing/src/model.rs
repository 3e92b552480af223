//! The two ways to count a timing, and the answer to a check.

use panelsheet_base::finding::{Finding, Verdict};
use panelsheet_spec::Panel;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// This is far beyond any panel, and small enough that no sum or product of counts overflows.
pub(super) const MAX_COUNT: u32 = 1_000_000;
const MIN_CLOCK_MHZ: f64 = 0.001;
const MAX_CLOCK_MHZ: f64 = 1_000_000.0;

/// A timing that cannot be used at all. One that only breaks a limit gets a [`TimingVerdict`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum TimingError {
    #[error("{name} must be a number from 0.001 to 1,000,000 {unit}.")]
    Frequency {
        name: &'static str,
        unit: &'static str,
    },
    #[error("The list of clocks must hold 1 to 1000 clocks.")]
    ClockList,
    #[error("Give a parent clock or a list of clocks.")]
    NoClocks,
    #[error("{name} is {value}; it must be a whole number from 1 to 1,000,000.")]
    Count { name: &'static str, value: u32 },
    #[error(
        "{name} is {total}, which leaves no room for two porches and a sync. It must be at least {least}."
    )]
    NoBlanking {
        name: &'static str,
        total: u32,
        least: u32,
    },
}

pub(super) fn usable_frequency(
    name: &'static str,
    value: f64,
    unit: &'static str,
) -> Result<(), TimingError> {
    if (MIN_CLOCK_MHZ..=MAX_CLOCK_MHZ).contains(&value) {
        Ok(())
    } else {
        Err(TimingError::Frequency { name, unit })
    }
}

fn usable_count(name: &'static str, value: u32) -> Result<(), TimingError> {
    if (1..=MAX_COUNT).contains(&value) {
        Ok(())
    } else {
        Err(TimingError::Count { name, value })
    }
}

/// A timing counted per link, as the datasheets count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LinkTiming {
    pub clock_mhz: f64,
    pub h_total: u32,
    pub v_total: u32,
}

impl LinkTiming {
    pub fn typical(panel: &Panel) -> Self {
        Self {
            clock_mhz: panel.timing.clock.typ,
            h_total: panel.timing.h_total.typ,
            v_total: panel.timing.v_total.typ,
        }
    }

    /// Refuses numbers that describe no timing, such as zero, NaN or a billion lines.
    pub fn validate(&self) -> Result<(), TimingError> {
        usable_frequency("The clock", self.clock_mhz, "MHz")?;
        usable_count("The horizontal total", self.h_total)?;
        usable_count("The vertical total", self.v_total)
    }

    pub fn line_rate_khz(&self) -> f64 {
        self.clock_mhz * 1e3 / f64::from(self.h_total)
    }

    pub fn frame_rate_hz(&self) -> f64 {
        self.clock_mhz * 1e6 / (f64::from(self.h_total) * f64::from(self.v_total))
    }

    /// The same totals, with the clock that gives this frame rate, to 1 Hz.
    pub fn at_frame_rate(&self, frame_rate_hz: f64) -> Self {
        let clock_hz = frame_rate_hz * f64::from(self.h_total) * f64::from(self.v_total);
        Self {
            clock_mhz: clock_hz.round() / 1e6,
            ..*self
        }
    }

    /// The same timing as a driver counts it, with no name and no porches.
    pub fn to_mode(&self, panel: &Panel) -> Mode {
        let links = panel.lvds.links;
        Mode {
            pixel_clock_mhz: self.clock_mhz * f64::from(links),
            h_active: panel.timing.h_active * links,
            h_total: self.h_total.saturating_mul(links),
            v_active: panel.timing.v_active,
            v_total: self.v_total,
            ..Mode::default()
        }
    }
}

/// A timing counted for the whole panel, as drivers count. An interlaced mode counts the lines of both fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Mode {
    pub pixel_clock_mhz: f64,
    pub h_active: u32,
    pub h_total: u32,
    pub v_active: u32,
    pub v_total: u32,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<_>", optional)]
    pub interlaced: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub porches: Option<Porches>,
    /// The source marks this as its native mode, as a device tree does with `native-mode`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<_>", optional)]
    pub preferred: bool,
    /// The source selects another mode, or disables this one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<_>", optional)]
    pub unused: bool,
    /// Each line is sent twice. The vertical numbers count it once.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<_>", optional)]
    pub double_scan: bool,
    /// Whether the pulse is high. Absent where the source does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub h_sync_positive: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub v_sync_positive: Option<bool>,
    /// Whether DE is high during the picture. Absent where the source does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub de_positive: Option<bool>,
    /// What the reader found about this mode. Its verdict includes them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[ts(as = "Option<_>", optional)]
    pub findings: Vec<Finding>,
    /// What else the source sets, which a check of this mode does not cover.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[ts(as = "Option<_>", optional)]
    pub skipped_checks: Vec<String>,
}

impl Mode {
    /// Refuses numbers that describe no timing, such as zero, NaN or a billion lines.
    pub fn validate(&self) -> Result<(), TimingError> {
        usable_frequency("The pixel clock", self.pixel_clock_mhz, "MHz")?;
        usable_count("The active width", self.h_active)?;
        usable_count("The active height", self.v_active)?;
        usable_count("The horizontal total", self.h_total)?;
        usable_count("The vertical total", self.v_total)
    }

    pub fn has_size_of(&self, panel: &Panel) -> bool {
        let size = &panel.display.pixels.value;
        (self.h_active, self.v_active) == (size.width, size.height)
    }

    /// Absent for another size, an interlaced or double-scan mode, or a total that does not divide between the links.
    pub fn to_link(&self, panel: &Panel) -> Option<LinkTiming> {
        let links = panel.lvds.links;
        let timing = LinkTiming {
            clock_mhz: self.pixel_clock_mhz / f64::from(links),
            h_total: self.h_total / links,
            v_total: self.v_total,
        };
        let whole = self.h_total.is_multiple_of(links) && timing.validate().is_ok();
        let is_progressive = !self.interlaced && !self.double_scan;
        (whole && self.has_size_of(panel) && is_progressive).then_some(timing)
    }

    pub fn line_rate_khz(&self) -> f64 {
        self.pixel_clock_mhz * 1e3 / f64::from(self.h_total)
    }

    pub fn frame_rate_hz(&self) -> f64 {
        let line_count = f64::from(self.v_total) * if self.double_scan { 2.0 } else { 1.0 };
        self.pixel_clock_mhz * 1e6 / (f64::from(self.h_total) * line_count)
    }

    /// The frame rate, or the field rate of an interlaced mode.
    pub fn refresh_hz(&self) -> f64 {
        self.frame_rate_hz() * if self.interlaced { 2.0 } else { 1.0 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Verdict")]
pub struct TimingVerdict {
    #[serde(flatten)]
    pub verdict: Verdict,
    pub frame_rate_hz: f64,
    pub line_rate_khz: f64,
    /// With `per-link-numbers`: the mode as it should have been written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub corrected: Option<Mode>,
}

/// How a mode's blanking is split, in whole-panel pixels and in lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Porches {
    pub h_front: u32,
    pub h_sync: u32,
    pub h_back: u32,
    pub v_front: u32,
    pub v_sync: u32,
    pub v_back: u32,
}

impl Porches {
    /// Each axis is front porch, sync and back porch.
    pub fn from_axes(
        [h_front, h_sync, h_back]: [u32; 3],
        [v_front, v_sync, v_back]: [u32; 3],
    ) -> Self {
        Self {
            h_front,
            h_sync,
            h_back,
            v_front,
            v_sync,
            v_back,
        }
    }

    pub fn horizontal(&self) -> [u32; 3] {
        [self.h_front, self.h_sync, self.h_back]
    }

    pub fn vertical(&self) -> [u32; 3] {
        [self.v_front, self.v_sync, self.v_back]
    }

    pub fn h_blank(&self) -> u32 {
        self.horizontal().into_iter().fold(0, u32::saturating_add)
    }

    pub fn v_blank(&self) -> u32 {
        self.vertical().into_iter().fold(0, u32::saturating_add)
    }
}
