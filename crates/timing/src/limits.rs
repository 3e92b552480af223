//! Each limit of the timing table, beside the value that is checked against it.

use super::LinkTiming;
use panelsheet_base::finding::{FindingCode, Outcome};
use panelsheet_base::number::show;
use panelsheet_spec::{Panel, Range, Source};

/// Printed frequencies are rounded (58.5375 MHz as 58.54), so they get 0.01 %. Counts are exact.
pub(super) const SLACK: f64 = 1e-4;
/// On a side without a limit, a frequency within 0.5 % of the typical one counts as typical.
const TYPICAL_TOLERANCE: f64 = 5e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Clock,
    FrameRate,
    HTotal,
    VTotal,
    LineRate,
}

impl Limit {
    pub fn code(self) -> FindingCode {
        match self {
            Self::Clock => FindingCode::Clock,
            Self::FrameRate => FindingCode::FrameRate,
            Self::HTotal => FindingCode::HTotal,
            Self::VTotal => FindingCode::VTotal,
            Self::LineRate => FindingCode::LineRate,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Clock => "Clock",
            Self::FrameRate => "Frame rate",
            Self::HTotal => "Horizontal total",
            Self::VTotal => "Vertical total",
            Self::LineRate => "Line rate",
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Clock => "MHz",
            Self::FrameRate => "Hz",
            Self::HTotal => "clocks",
            Self::VTotal => "lines",
            Self::LineRate => "kHz",
        }
    }

    /// Whether a driver's number is a multiple of the sheet's.
    pub fn is_per_link(self) -> bool {
        matches!(self, Self::Clock | Self::HTotal)
    }

    pub(super) fn is_count(self) -> bool {
        matches!(self, Self::HTotal | Self::VTotal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Below,
    Within,
    Above,
    /// The value has left the typical one, on a side where no limit is known.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gauge<'a> {
    pub limit: Limit,
    pub value: f64,
    pub min: Option<f64>,
    pub typ: f64,
    pub max: Option<f64>,
    pub source: &'a Source,
    /// What the typical timing really gives. A printed rate, such as 60 Hz, may be rounded.
    exact_typ: f64,
}

impl<'a> Gauge<'a> {
    fn new<T: Copy + Into<f64>>(
        limit: Limit,
        value: f64,
        range: &'a Range<T>,
        exact_typ: f64,
    ) -> Self {
        Self {
            limit,
            value,
            min: range.min.map(Into::into),
            typ: range.typ.into(),
            max: range.max.map(Into::into),
            source: &range.source,
            exact_typ,
        }
    }

    /// A total with no blanking cannot work, even where the panel's file gives no minimum.
    fn needing_more_than(mut self, active: u32) -> Self {
        if self.value <= f64::from(active) {
            self.min = self.min.or(Some(f64::from(active) + 1.0));
        }
        self
    }

    pub fn standing(&self) -> Standing {
        let (slack, tolerance) = match self.limit.is_count() {
            true => (0.0, 0.0),
            false => (SLACK, TYPICAL_TOLERANCE),
        };
        let is_below = |bound: f64, fraction: f64| self.value < bound * (1.0 - fraction);
        let is_above = |bound: f64, fraction: f64| self.value > bound * (1.0 + fraction);
        match (self.min, self.max) {
            (Some(min), _) if is_below(min, slack) => Standing::Below,
            (_, Some(max)) if is_above(max, slack) => Standing::Above,
            (None, _) if is_below(self.typ.min(self.exact_typ), tolerance) => Standing::Unknown,
            (_, None) if is_above(self.typ.max(self.exact_typ), tolerance) => Standing::Unknown,
            _ => Standing::Within,
        }
    }

    pub fn grade(&self) -> Outcome {
        match self.standing() {
            Standing::Within => Outcome::Pass,
            Standing::Unknown => Outcome::Inconclusive,
            Standing::Below | Standing::Above => Outcome::Fail,
        }
    }

    /// How far the value is from the nearer limit, in words.
    pub fn margin(&self) -> String {
        let distance =
            |limit: Option<f64>| limit.map_or(f64::INFINITY, |limit| (self.value - limit).abs());
        let (to_min, to_max) = (distance(self.min), distance(self.max));
        let amount = |gap: f64| {
            format!(
                "{} {}",
                show(gap, if gap < 1.0 { 3 } else { 2 }),
                self.limit.unit()
            )
        };
        let is_on_min = self.min.is_some_and(|min| self.value < min + 5e-4);
        let is_on_max = self.max.is_some_and(|max| self.value > max - 5e-4);
        match self.standing() {
            Standing::Below => format!("{} too low", amount(to_min)),
            Standing::Above => format!("{} too high", amount(to_max)),
            Standing::Unknown if self.value < self.typ => "No minimum is known".to_owned(),
            Standing::Unknown => "No maximum is known".to_owned(),
            Standing::Within if self.min.or(self.max).is_none() => "Typical value".to_owned(),
            Standing::Within if is_on_min => "At the minimum".to_owned(),
            Standing::Within if is_on_max => "At the maximum".to_owned(),
            Standing::Within if to_min <= to_max => format!("{} above the minimum", amount(to_min)),
            Standing::Within => format!("{} below the maximum", amount(to_max)),
        }
    }
}

/// One gauge for each row of the panel's timing table.
pub fn gauges<'a>(panel: &'a Panel, timing: &LinkTiming) -> Vec<Gauge<'a>> {
    let (h_total, v_total) = (timing.h_total.into(), timing.v_total.into());
    measure(panel, timing.clock_mhz, h_total, v_total)
}

/// `h_total` is fractional where a mode's total does not divide between the links.
pub(super) fn measure(panel: &Panel, clock_mhz: f64, h_total: f64, v_total: f64) -> Vec<Gauge<'_>> {
    let (limits, typical) = (&panel.timing, LinkTiming::typical(panel));
    let line_rate_khz = clock_mhz * 1e3 / h_total;
    let frame_rate_hz = line_rate_khz * 1e3 / v_total;
    let mut gauges = vec![
        Gauge::new(Limit::Clock, clock_mhz, &limits.clock, typical.clock_mhz),
        Gauge::new(
            Limit::FrameRate,
            frame_rate_hz,
            &limits.frame_rate_hz,
            typical.frame_rate_hz(),
        ),
        Gauge::new(
            Limit::HTotal,
            h_total,
            &limits.h_total,
            typical.h_total.into(),
        )
        .needing_more_than(limits.h_active),
        Gauge::new(
            Limit::VTotal,
            v_total,
            &limits.v_total,
            typical.v_total.into(),
        )
        .needing_more_than(limits.v_active),
    ];
    if let Some(range) = &limits.line_rate_khz {
        gauges.push(Gauge::new(
            Limit::LineRate,
            line_rate_khz,
            range,
            typical.line_rate_khz(),
        ));
    }
    gauges
}

/// The outcome of [`check_timing`](super::check_timing), without the cost of its messages.
pub fn grade(panel: &Panel, timing: &LinkTiming) -> Outcome {
    let worst = gauges(panel, timing).iter().map(Gauge::grade).max();
    worst
        .filter(|_| timing.validate().is_ok())
        .unwrap_or(Outcome::Fail)
}

/// Whether no known limit is broken.
pub fn is_legal(panel: &Panel, timing: &LinkTiming) -> bool {
    grade(panel, timing) != Outcome::Fail
}
