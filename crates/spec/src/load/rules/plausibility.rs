//! Finds timings that are consistent, but that no LVDS panel has.

use super::Check;
use crate::Timing;

/// Per link. The fastest single links carry 1080p60 at 148.5 MHz.
const MAX_SINGLE_LINK_MHZ: f64 = 200.0;
/// Per link. A faster clock on two links is usually the whole panel's pixel clock.
const MAX_DUAL_LINK_MHZ: f64 = 140.0;
/// A misplaced decimal point moves any rate from 40 to 144 Hz outside these limits.
const MIN_FRAME_RATE_HZ: f64 = 20.0;
const MAX_FRAME_RATE_HZ: f64 = 360.0;
/// A frame with fewer lines is a simulation model, which runs a real clock at any frame rate.
const MIN_REAL_PANEL_LINES: u32 = 240;

fn has_whole_panel_total(check: &Check, timing: &Timing) -> bool {
    check.values.links == Some(2) && timing.h_total.typ > 2 * timing.h_active
}

fn has_excessive_clock(check: &Check, timing: &Timing) -> bool {
    timing.clock.typ > get_max_clock_mhz(check)
}

fn get_max_clock_mhz(check: &Check) -> f64 {
    match check.values.links {
        Some(1) => MAX_SINGLE_LINK_MHZ,
        _ => MAX_DUAL_LINK_MHZ,
    }
}

pub fn check_active_size(check: &mut Check) {
    let values = check.values;
    let (Some(timing), Some(display), Some(links)) =
        (&values.timing, &values.display, values.links)
    else {
        return;
    };
    let pixels = &display.pixels.value;
    for (key, active, expected) in [
        ("timing.h-active", timing.h_active * links, pixels.width),
        ("timing.v-active", timing.v_active, pixels.height),
    ] {
        if active != expected {
            let problem = format!(
                "gives {active} pixels in all, and the timing cannot carry the resolution's {expected}. Check the resolution, the links and the totals"
            );
            check.fail(key, "", problem);
        }
    }
}

pub fn check_h_total(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    if has_whole_panel_total(check, timing) {
        let problem = format!(
            "is {}, but each of the two links carries only {} pixels of a line. A panel file counts per link: if your numbers are for the whole panel, halve the clock and the horizontal total",
            timing.h_total.typ, timing.h_active
        );
        check.fail("timing.h-total", "", problem);
    }
}

pub fn check_clock(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    if has_excessive_clock(check, timing) && !has_whole_panel_total(check, timing) {
        let problem = format!(
            "is {} MHz per link; expected at most {} MHz. Check its decimal point, and that it counts one link",
            timing.clock.typ,
            get_max_clock_mhz(check)
        );
        check.fail("timing.clock", "", problem);
    }
}

pub fn check_frame_rate(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    let (clock_mhz, h_total, v_total) = (timing.clock.typ, timing.h_total.typ, timing.v_total.typ);
    let rate_hz = clock_mhz * 1e6 / (f64::from(h_total) * f64::from(v_total));
    let is_too_fast = rate_hz > MAX_FRAME_RATE_HZ && timing.v_active >= MIN_REAL_PANEL_LINES;
    if (rate_hz < MIN_FRAME_RATE_HZ || is_too_fast) && !has_excessive_clock(check, timing) {
        let problem = format!(
            "is {clock_mhz} MHz, which gives {rate_hz:.1} Hz with totals of {h_total} × {v_total}; expected {MIN_FRAME_RATE_HZ} to {MAX_FRAME_RATE_HZ} Hz. Check the decimal point and the totals"
        );
        check.fail("timing.clock", "", problem);
    }
}
