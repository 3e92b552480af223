//! Tries the pairs of totals that the limits allow, and keeps the best timing.

use super::limits::SLACK;
use super::region::{clocks_for_totals, h_totals, v_totals};
use super::wording::links;
use super::{LinkTiming, Span, Want};
use panelsheet_spec::Panel;

/// With a fixed clock, whole totals seldom give the exact frame rate. It may be off by this share.
pub(super) const RATE_TOLERANCE: f64 = 1e-3;
/// Covers the rounding of a clock to 1 Hz.
const ROUNDING: f64 = 1e-7;

/// A longer range of totals is not tried in full: its steps grow with the distance from the aim.
const MAX_FULL_RANGE: f64 = 700.0;
const STEP_GROWTH: u32 = 64;

/// The totals and the frame rate that a timing should stay near. Together they set its clock.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub h_total: u32,
    pub v_total: u32,
    pub frame_rate_hz: f64,
}

impl Aim {
    /// The timing, with each of its numbers brought into range.
    pub(super) fn near(panel: &Panel, timing: &LinkTiming) -> Self {
        let limits = &panel.timing;
        Self {
            h_total: h_totals(panel).nearest(timing.h_total.into()) as u32,
            v_total: v_totals(panel).nearest(timing.v_total.into()) as u32,
            frame_rate_hz: Span::of(&limits.frame_rate_hz).nearest(timing.frame_rate_hz()),
        }
    }
}

/// Lower is better; fields compare in order.
#[derive(PartialEq, PartialOrd)]
pub(super) struct Rank {
    /// How far the wanted frame rate is missed; zero inside the slack.
    miss: f64,
    needs_slack: bool,
    /// How far the totals lie outside those that are known to work.
    beyond_known: f64,
    distance: f64,
}

pub(super) fn nearest(panel: &Panel, want: &Want, aim: Aim) -> Option<LinkTiming> {
    ranked_nearest(panel, want, aim).map(|(_, timing)| timing)
}

pub(super) fn ranked_nearest(panel: &Panel, want: &Want, aim: Aim) -> Option<(Rank, LinkTiming)> {
    let limits = &panel.timing;
    let (known_h, known_v) = (Span::known(&limits.h_total), Span::known(&limits.v_total));
    let max_clock = Span::of(&limits.clock).max;
    let line_counts = totals_to_try(v_totals(panel), aim.v_total);
    let rate = want.frame_rate_hz.unwrap_or(aim.frame_rate_hz);
    let source_max = want.max_pixel_clock_mhz.unwrap_or(f64::INFINITY) / links(panel);
    let mut best: Option<(Rank, LinkTiming)> = None;
    for h_total in totals_to_try(h_totals(panel), aim.h_total) {
        for &v_total in &line_counts {
            let (h, v) = (f64::from(h_total), f64::from(v_total));
            let legal = clocks_for_totals(panel, h, v);
            // These totals need a clock above the maximum, and more lines would need an even higher one.
            if legal.min * (1.0 - SLACK) > max_clock * (1.0 + SLACK) {
                break;
            }
            let ideal = legal.nearest(rate * h * v / 1e6).min(source_max);
            for clock_mhz in clocks_beside(panel, want, ideal) {
                let allowed = legal.widened(SLACK - ROUNDING).contains(clock_mhz);
                if !allowed || clock_mhz > source_max * (1.0 + 1e-12) {
                    continue;
                }
                let timing = LinkTiming {
                    clock_mhz,
                    h_total,
                    v_total,
                };
                let reached = timing.frame_rate_hz();
                let miss = want
                    .frame_rate_hz
                    .map_or(0.0, |_| (reached / rate - 1.0).abs());
                let rank = Rank {
                    miss: if miss <= SLACK { 0.0 } else { miss },
                    needs_slack: !legal.widened(ROUNDING).contains(clock_mhz),
                    beyond_known: (h / known_h.nearest(h) - 1.0).abs()
                        + (v / known_v.nearest(v) - 1.0).abs(),
                    distance: apart(h, aim.h_total.into(), known_h)
                        + apart(v, aim.v_total.into(), known_v)
                        + apart(reached, rate, Span::known(&limits.frame_rate_hz)),
                };
                if miss <= RATE_TOLERANCE && best.as_ref().is_none_or(|(least, _)| rank < *least) {
                    best = Some((rank, timing));
                }
            }
        }
    }
    best
}

/// The totals of a span, in rising order.
fn totals_to_try(span: Span, aim: u32) -> Vec<u32> {
    let (min, max) = (span.min as u32, span.max as u32);
    if span.max - span.min <= MAX_FULL_RANGE {
        return (min..=max).collect();
    }
    let offsets = std::iter::successors(Some(0), |offset| {
        Some(offset + (offset / STEP_GROWTH).max(1)).filter(|_| *offset < max - min)
    });
    let both_sides = offsets.flat_map(|offset| [aim.saturating_sub(offset), aim + offset]);
    let mut totals: Vec<u32> = both_sides.map(|total| total.clamp(min, max)).collect();
    totals.sort_unstable();
    totals.dedup();
    totals
}

/// The link clocks that the source can make on either side of the ideal one.
fn clocks_beside(panel: &Panel, want: &Want, ideal_mhz: f64) -> [f64; 2] {
    if let Some(fixed) = want.pixel_clock_mhz {
        return [fixed / links(panel); 2];
    }
    let Some(step) = want.clock_step_mhz else {
        let max = want.max_pixel_clock_mhz.unwrap_or(f64::INFINITY);
        return [to_whole_hz(ideal_mhz).min(max / links(panel)); 2];
    };
    let steps = ideal_mhz * links(panel) / step;
    // Nine decimals drop the noise of the product and keep a step such as 27/7 MHz.
    [steps.floor(), steps.ceil()].map(|steps| (steps * step * 1e9).round() / 1e9 / links(panel))
}

pub(super) fn to_whole_hz(clock_mhz: f64) -> f64 {
    (clock_mhz * 1e6).round() / 1e6
}

/// The squared difference, as a share of the room that the limits give.
fn apart(value: f64, aim: f64, limits: Span) -> f64 {
    let share = (value - aim) / (limits.max - limits.min).max(1.0);
    share * share
}
