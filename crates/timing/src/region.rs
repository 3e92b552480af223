//! Which clocks and frame rates the limits allow together. Clocks are per link.

use super::LinkTiming;
use super::limits::{SLACK, grade};
use panelsheet_base::finding::Outcome;
use panelsheet_spec::{Panel, Range};

/// Where a frequency has no known limit, a search goes this far from the typical value.
pub(super) const UNKNOWN_REACH: f64 = 0.25;
/// This leaves room for two porches and a sync.
const MIN_BLANKING: u32 = 6;

/// A closed interval; empty when `min` is above `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub min: f64,
    pub max: f64,
}

impl Span {
    /// The frequencies that are searched and plotted. They are the limits, where those are known.
    pub fn of(range: &Range) -> Self {
        Self {
            min: range.min.unwrap_or(range.typ * (1.0 - UNKNOWN_REACH)),
            max: range.max.unwrap_or(range.typ * (1.0 + UNKNOWN_REACH)),
        }
    }

    /// The totals that are searched. Without a limit, the typical blanking may halve or double.
    fn of_totals(range: &Range<u32>, active: u32) -> Self {
        let blanking = range.typ.saturating_sub(active);
        let least_blanking = blanking.div_ceil(2).max(blanking.min(MIN_BLANKING));
        Self {
            min: range.min.unwrap_or(active + least_blanking).into(),
            max: range.max.unwrap_or(range.typ + blanking).into(),
        }
    }

    /// The values that are known to work. Without a limit, that is only the typical value.
    pub fn known<T: Copy + Into<f64>>(range: &Range<T>) -> Self {
        Self {
            min: range.lowest().into(),
            max: range.highest().into(),
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self {
            min: self.min * factor,
            max: self.max * factor,
        }
    }

    pub(super) fn widened(self, fraction: f64) -> Self {
        Self {
            min: self.min * (1.0 - fraction),
            max: self.max * (1.0 + fraction),
        }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }

    pub(super) fn nearest(self, value: f64) -> f64 {
        value.max(self.min).min(self.max)
    }

    /// The value if it is inside. A value that is inside only thanks to the slack moves onto the limit.
    fn admit(self, value: f64) -> Option<f64> {
        self.widened(SLACK)
            .contains(value)
            .then(|| self.nearest(value))
    }

    fn product(self, other: Self) -> Self {
        Self {
            min: self.min * other.min,
            max: self.max * other.max,
        }
    }

    fn inverse(self) -> Self {
        Self {
            min: 1.0 / self.max,
            max: 1.0 / self.min,
        }
    }

    fn non_empty(self) -> Option<Self> {
        // Two limits that meet exactly may cross a little, because their printed values are rounded.
        (self.min <= self.max * (1.0 + SLACK)).then_some(self)
    }
}

pub(super) fn h_totals(panel: &Panel) -> Span {
    Span::of_totals(&panel.timing.h_total, panel.timing.h_active)
}

pub(super) fn v_totals(panel: &Panel) -> Span {
    Span::of_totals(&panel.timing.v_total, panel.timing.v_active)
}

/// Whether every limit that shapes the region is known.
pub fn is_region_known(panel: &Panel) -> bool {
    let limits = &panel.timing;
    let totals = [&limits.h_total, &limits.v_total];
    let rates = [&limits.clock, &limits.frame_rate_hz]
        .into_iter()
        .chain(&limits.line_rate_khz);
    totals.into_iter().all(Range::has_limits) && rates.into_iter().all(Range::has_limits)
}

fn line_rates_khz(panel: &Panel) -> Span {
    let unlimited = Span {
        min: 0.0,
        max: f64::INFINITY,
    };
    let stated = panel.timing.line_rate_khz.as_ref();
    stated.map_or(unlimited, Span::of)
}

/// The clocks that are legal with these totals; may be empty.
pub(super) fn clocks_for_totals(panel: &Panel, h_total: f64, v_total: f64) -> Span {
    Span::of(&panel.timing.clock)
        .and(Span::of(&panel.timing.frame_rate_hz).times(h_total * v_total / 1e6))
        .and(line_rates_khz(panel).times(h_total / 1e3))
}

/// The clocks that give this frame rate with some legal totals.
pub fn clocks_at(panel: &Panel, frame_rate_hz: f64) -> Option<Span> {
    let limits = &panel.timing;
    let frame_rate_hz = Span::of(&limits.frame_rate_hz).admit(frame_rate_hz)?;
    let lines = v_totals(panel).and(line_rates_khz(panel).times(1e3 / frame_rate_hz));
    let frame = h_totals(panel).product(lines.non_empty()?);
    let clocks = frame.times(frame_rate_hz / 1e6);
    clocks.and(Span::of(&limits.clock)).non_empty()
}

/// The frame rates that this clock gives with some legal totals.
pub fn frame_rates_at(panel: &Panel, clock_mhz: f64) -> Option<Span> {
    let limits = &panel.timing;
    let clock_mhz = Span::of(&limits.clock).admit(clock_mhz)?;
    let by_line_rate = line_rates_khz(panel).inverse().times(clock_mhz * 1e3);
    let line = h_totals(panel).and(by_line_rate).non_empty()?;
    let frame = line.product(v_totals(panel));
    let rates = frame.inverse().times(clock_mhz * 1e6);
    rates.and(Span::of(&limits.frame_rate_hz)).non_empty()
}

/// Where a timing lies in the plot of clock against frame rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    WithinSpec,
    LimitsUnknown,
    /// Other totals would give this clock and frame rate within spec.
    TotalsOutOfSpec,
    OutOfSpec,
}

pub fn placement(panel: &Panel, timing: &LinkTiming) -> Placement {
    let clocks = clocks_at(panel, timing.frame_rate_hz());
    let is_inside = clocks.is_some_and(|clocks| clocks.contains(timing.clock_mhz));
    match grade(panel, timing) {
        Outcome::Pass => Placement::WithinSpec,
        Outcome::Inconclusive => Placement::LimitsUnknown,
        Outcome::Fail if is_inside => Placement::TotalsOutOfSpec,
        Outcome::Fail => Placement::OutOfSpec,
    }
}

/// The outline of the legal region, as `(frame rate, clock)`: the lower edge, then the upper one back.
pub fn legal_region(panel: &Panel) -> Vec<(f64, f64)> {
    const STEPS: u32 = 200;
    let rates = Span::of(&panel.timing.frame_rate_hz);
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for step in 0..=STEPS {
        let along = f64::from(step) / f64::from(STEPS);
        let rate = rates.min + (rates.max - rates.min) * along;
        if let Some(clocks) = clocks_at(panel, rate) {
            lower.push((rate, clocks.min));
            upper.push((rate, clocks.max));
        }
    }
    upper.reverse();
    [corners(&lower), corners(&upper)].concat()
}

/// Keeps only the points where the edge bends. The points must be evenly spaced.
fn corners(edge: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let bends = edge.windows(3).filter_map(|points| {
        let bend = points[0].1 - 2.0 * points[1].1 + points[2].1;
        (bend.abs() > 1e-9).then_some(&points[1])
    });
    edge.first()
        .into_iter()
        .chain(bends)
        .chain(edge.last())
        .copied()
        .collect()
}
