//! The fitted panel's timing on the candidate, and a timing that suits both.

use super::swap::{Swap, encloses, overlap};
use panelsheet_base::finding::{FindingCode, Severity};
use panelsheet_base::number::show;
use panelsheet_spec::additions::has_timing_limits;
use panelsheet_spec::words::span;
use panelsheet_spec::{Limits, Panel, Range, Timing};
use panelsheet_timing::{LinkTiming, check_timing};

/// Clocks are offered in steps of 10 kHz, which an EDID can hold.
const STEPS_PER_MHZ: f64 = 100.0;
/// The search tries totals up to this far from the typical ones, so that wide limits stay quick.
const SEARCH_RADIUS: u32 = 1000;
/// Printed frequencies are rounded, so a value this close to a known one counts as the same.
const ROUNDING: f64 = 1e-4;

fn same_raster(a: &Panel, b: &Panel) -> bool {
    a.display.pixels.value == b.display.pixels.value && a.lvds.links == b.lvds.links
}

fn faults(panel: &Panel, timing: &LinkTiming) -> Vec<String> {
    match check_timing(panel, timing) {
        Ok(verdict) => {
            let errors = verdict
                .verdict
                .into_findings()
                .into_iter()
                .filter(|finding| finding.severity == Severity::Error);
            errors.map(|finding| finding.message).collect()
        }
        Err(error) => vec![error.to_string()],
    }
}

fn describe(timing: &LinkTiming) -> String {
    format!(
        "{} MHz, {} × {} per link, {} Hz",
        show(timing.clock_mhz, 3),
        timing.h_total,
        timing.v_total,
        show(timing.frame_rate_hz(), 2),
    )
}

pub fn typical(swap: &mut Swap) {
    let (fitted, candidate) = (swap.fitted, swap.candidate);
    let (old, new) = swap.models();
    let timing = LinkTiming::typical(fitted);
    let subject = format!("The typical timing of {old} ({})", describe(&timing));
    if !same_raster(fitted, candidate) {
        let wanted = describe(&LinkTiming::typical(candidate));
        return swap.error(
            FindingCode::Timing,
            format!(
                "{subject} is for a different resolution or number of links, so no timing suits both. Send {wanted} to {new}."
            ),
        );
    }
    let has_limits = swap
        .both("Timing limits", |panel| {
            has_timing_limits(panel).then_some(())
        })
        .is_some();
    let faults = faults(candidate, &timing);
    if faults.is_empty() {
        if is_known_to_work(candidate, &timing) {
            swap.matches
                .push(format!("Timing: {} suits both.", describe(&timing)));
        }
        if has_limits {
            narrower_limits(swap);
        }
        return;
    }
    let advice = match &swap.common_timing {
        Some(common) => format!("{} suits both.", describe(common)),
        None if has_limits => "No timing suits both.".to_owned(),
        None => "No timing is known to suit both.".to_owned(),
    };
    swap.error(
        FindingCode::Timing,
        format!(
            "{subject} is out of spec for {new}. {} {advice}",
            faults.join(" ")
        ),
    );
}

/// The values that are known to work: where a limit is not known, they end at the typical value.
fn known<T: Copy + Into<f64>>(range: &Range<T>) -> Limits {
    Limits {
        min: Some(range.lowest().into()),
        max: Some(range.highest().into()),
        ..Limits::default()
    }
}

fn ranges(panel: &Panel) -> [(&'static str, Limits, &'static str); 5] {
    let timing = &panel.timing;
    let line_rate = timing.line_rate_khz.as_ref().map(Range::limits);
    [
        ("clock", known(&timing.clock), "MHz"),
        ("frame rate", known(&timing.frame_rate_hz), "Hz"),
        ("line rate", line_rate.unwrap_or_default(), "kHz"),
        ("horizontal total", known(&timing.h_total), "clocks"),
        ("vertical total", known(&timing.v_total), "lines"),
    ]
}

fn is_known_to_work(panel: &Panel, timing: &LinkTiming) -> bool {
    let (h_total, v_total) = (timing.h_total.into(), timing.v_total.into());
    let values = [
        timing.clock_mhz,
        timing.frame_rate_hz(),
        timing.line_rate_khz(),
        h_total,
        v_total,
    ];
    let is_within = |((_, limits, _), value): (&(_, Limits, _), f64)| {
        limits.min.is_none_or(|min| value >= min * (1.0 - ROUNDING))
            && limits.max.is_none_or(|max| value <= max * (1.0 + ROUNDING))
    };
    ranges(panel).iter().zip(values).all(is_within) && faults(panel, timing).is_empty()
}

/// Where a sheet states no line rate, its other limits still bound it.
fn implied_line_rate(timing: &Timing) -> Limits {
    let from_clock = |mhz: f64, clocks: u32| mhz * 1e3 / f64::from(clocks);
    let from_frame = |hz: f64, lines: u32| hz * f64::from(lines) / 1e3;
    let (clock, frame) = (&timing.clock, &timing.frame_rate_hz);
    let (across, down) = (&timing.h_total, &timing.v_total);
    Limits {
        min: Some(
            from_clock(clock.lowest(), across.highest())
                .max(from_frame(frame.lowest(), down.lowest())),
        ),
        max: Some(
            from_clock(clock.highest(), across.lowest())
                .min(from_frame(frame.highest(), down.highest())),
        ),
        ..Limits::default()
    }
}

fn narrower_limits(swap: &mut Swap) {
    let (old, new) = swap.models();
    let mut sent = ranges(swap.fitted);
    if !sent[2].1.has_limit() {
        sent[2].1 = implied_line_rate(&swap.fitted.timing);
    }
    let narrower: Vec<String> = sent
        .iter()
        .zip(ranges(swap.candidate))
        .filter(|((_, was, _), (_, is, _))| !encloses(is, was))
        .map(|(_, (name, is, unit))| format!("{name} {}", span(&is, unit)))
        .collect();
    if !narrower.is_empty() {
        let section = &swap.candidate.timing.clock.source.section;
        swap.add_inconclusive(FindingCode::TimingRange, format!("Some timings that are within spec for {old} are out of spec for {new}. Its limits per link are: {} (§{section}). Check the timing that the board really sends.", narrower.join(", ")));
    }
}

/// The totals between two limits that are within the search's reach of the typical one.
fn totals_near(typical: u32, (min, max): (f64, f64)) -> std::ops::RangeInclusive<u32> {
    let (min, max) = (min as u32, max as u32);
    let centre = typical.clamp(min, max);
    centre.saturating_sub(SEARCH_RADIUS).max(min)..=(centre + SEARCH_RADIUS).min(max)
}

/// A timing that is known to work on both panels. Of these, it is the nearest to the fitted
/// panel's typical one: first in frame rate, then in totals.
pub fn common(fitted: &Panel, candidate: &Panel) -> Option<LinkTiming> {
    if !same_raster(fitted, candidate) {
        return None;
    }
    let typical = LinkTiming::typical(fitted);
    if is_known_to_work(candidate, &typical) {
        return Some(typical);
    }
    let (a, b) = (ranges(fitted), ranges(candidate));
    let both = |index: usize| {
        let shared = overlap(&a[index].1, &b[index].1)?;
        Some((shared.min.unwrap_or(0.0), shared.max.unwrap_or(f64::MAX)))
    };
    let (clock, frame, line, across, down) = (both(0)?, both(1)?, both(2)?, both(3)?, both(4)?);
    let rate = typical.frame_rate_hz();
    let mut best = None;
    for h_total in totals_near(typical.h_total, across) {
        for v_total in totals_near(typical.v_total, down) {
            let mhz_per_khz = f64::from(h_total) / 1e3;
            let mhz_per_hz = f64::from(h_total) * f64::from(v_total) / 1e6;
            let low = clock.0.max(frame.0 * mhz_per_hz).max(line.0 * mhz_per_khz);
            // More lines would need an even faster clock.
            if low > clock.1 {
                break;
            }
            let high = clock.1.min(frame.1 * mhz_per_hz).min(line.1 * mhz_per_khz);
            let (low, high) = ((low * STEPS_PER_MHZ).ceil(), (high * STEPS_PER_MHZ).floor());
            let steps = (rate * mhz_per_hz * STEPS_PER_MHZ)
                .round()
                .min(high)
                .max(low);
            let timing = LinkTiming {
                clock_mhz: steps / STEPS_PER_MHZ,
                h_total,
                v_total,
            };
            let tenths_off = ((timing.frame_rate_hz() - rate).abs() * 10.0).round() as u32;
            let distance = (
                tenths_off,
                h_total.abs_diff(typical.h_total) + v_total.abs_diff(typical.v_total),
            );
            if low <= high && best.as_ref().is_none_or(|(least, _)| distance < *least) {
                best = Some((distance, timing));
            }
        }
    }
    best.map(|(_, timing)| timing)
}
