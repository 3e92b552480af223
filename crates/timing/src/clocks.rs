//! The timings that a source reaches when it can make only certain clocks.

use super::limits::SLACK;
use super::search::{Aim, RATE_TOLERANCE, Rank, ranked_nearest};
use super::wording::links;
use super::{LinkTiming, Span, Want, clocks_at, frame_rates_at};
use panelsheet_spec::Panel;
use serde::Serialize;

/// Each choice costs a search, so only this many are tried: those nearest to the ideal clock.
const MAX_CHOICES: usize = 32;

/// One clock that the source can make, with the best timing for it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ts_rs::TS)]
#[serde(rename_all = "camelCase")]
pub struct ClockChoice {
    pub pixel_clock_mhz: f64,
    /// What the parent clock is divided by. It is null for a clock from the list.
    pub divider: Option<u32>,
    pub frame_rate_hz: f64,
    pub timing: LinkTiming,
}

/// The choices within spec, from the slowest clock to the fastest.
pub(super) fn ranked_choices(panel: &Panel, want: &Want) -> Vec<(Rank, ClockChoice)> {
    let typical = LinkTiming::typical(panel);
    let ideal = want
        .frame_rate_hz
        .map_or(typical, |rate| typical.at_frame_rate(rate));
    let ideal_mhz = ideal.clock_mhz * links(panel);
    let needed = want.frame_rate_hz.map(|rate| clocks_at(panel, rate));
    let may_work = |&(clock_mhz, _): &(f64, Option<u32>)| {
        let link_mhz = clock_mhz / links(panel);
        let reaches = |needed: Span| needed.widened(RATE_TOLERANCE + SLACK).contains(link_mhz);
        want.allows(clock_mhz)
            && frame_rates_at(panel, link_mhz).is_some()
            && needed.is_none_or(|needed| needed.is_some_and(reaches))
    };
    let mut clocks: Vec<_> = offered(want, ideal_mhz)
        .into_iter()
        .filter(may_work)
        .collect();
    clocks.sort_by(|a, b| (a.0 - ideal_mhz).abs().total_cmp(&(b.0 - ideal_mhz).abs()));
    clocks.truncate(MAX_CHOICES);
    clocks.sort_by(|a, b| a.0.total_cmp(&b.0));
    clocks.dedup_by_key(|clock| clock.0);
    let choose = |(pixel_clock_mhz, divider)| {
        let fixed = Want {
            frame_rate_hz: want.frame_rate_hz,
            pixel_clock_mhz: Some(pixel_clock_mhz),
            ..Want::default()
        };
        let (rank, timing) = ranked_nearest(panel, &fixed, Aim::near(panel, &typical))?;
        let frame_rate_hz = timing.frame_rate_hz();
        Some((
            rank,
            ClockChoice {
                pixel_clock_mhz,
                divider,
                frame_rate_hz,
                timing,
            },
        ))
    };
    clocks.into_iter().filter_map(choose).collect()
}

/// The listed clocks, and the parent's dividers around `near_mhz`.
pub(super) fn offered(want: &Want, near_mhz: f64) -> Vec<(f64, Option<u32>)> {
    let listed = want
        .pixel_clocks_mhz
        .iter()
        .flatten()
        .map(|clock| (*clock, None));
    let near_mhz = want
        .pixel_clock_mhz
        .unwrap_or(near_mhz)
        .min(want.max_pixel_clock_mhz.unwrap_or(f64::MAX));
    let divided = want.parent_clock_mhz.into_iter().flat_map(|parent| {
        let (middle, reach) = ((parent / near_mhz) as u32, 8 * MAX_CHOICES as u32);
        let dividers = middle.saturating_sub(reach).max(1)..=middle.saturating_add(reach);
        dividers.map(move |divider| (parent / f64::from(divider), Some(divider)))
    });
    divided.chain(listed).collect()
}
