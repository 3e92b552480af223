//! What a timing means on the wire.

use super::{LinkTiming, Span};
use panelsheet_spec::Panel;

/// Bits that a lane carries in one clock.
const BITS_PER_CLOCK: f64 = 7.0;

/// The jitter, the skew and the spread are absent where the sheet gives no limit for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    pub clock_period_ns: f64,
    pub line_period_us: f64,
    pub frame_period_ms: f64,
    pub lane_mbit_s: f64,
    pub unit_interval_ps: f64,
    /// Plus or minus, from one cycle to the next.
    pub jitter_ps: Option<f64>,
    /// Plus or minus, between clock and data.
    pub skew_ps: Option<f64>,
    /// The link clock under the full spread.
    pub spread_mhz: Option<Span>,
}

impl Signal {
    pub fn of(panel: &Panel, timing: &LinkTiming) -> Self {
        let limits = &panel.timing;
        let period_ps = 1e6 / timing.clock_mhz;
        let clock = Span {
            min: timing.clock_mhz,
            max: timing.clock_mhz,
        };
        Self {
            clock_period_ns: period_ps / 1e3,
            line_period_us: 1e3 / timing.line_rate_khz(),
            frame_period_ms: 1e3 / timing.frame_rate_hz(),
            lane_mbit_s: timing.clock_mhz * BITS_PER_CLOCK,
            unit_interval_ps: period_ps / BITS_PER_CLOCK,
            jitter_ps: limits.jitter.as_ref().map(|share| share.value * period_ps),
            skew_ps: limits.skew.as_ref().map(|share| share.value * period_ps),
            spread_mhz: limits
                .spread
                .as_ref()
                .map(|share| clock.widened(share.value)),
        }
    }
}
