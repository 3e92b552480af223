//! A timing in words: its summary, and the text equivalents of its plots.

use super::wording::{clock_both_ways, clocks_both_ways, from_to};
use super::{LinkTiming, Signal, Span, clocks_at, frame_rates_at, is_region_known};
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::show;
use panelsheet_spec::Panel;

/// Where the porches come from until the user sets them.
pub fn describe_porches(panel: &Panel) -> &'static str {
    match panel.timing.porches {
        Some(_) => {
            "The porches come from the panel’s file. If you change a total, they change to fit it."
        }
        None => {
            "No porches are stated for this panel. Until you set them, the blanking is split in the same proportions as in CEA 1080p60."
        }
    }
}

/// A summary of the timing, counted both ways.
pub fn describe(panel: &Panel, timing: &LinkTiming) -> String {
    let line = match panel.lvds.links {
        1 => "a line".to_owned(),
        _ => format!(
            "a line per link ({} whole-panel)",
            timing.to_mode(panel).h_total
        ),
    };
    format!(
        "{} Hz at {}, {} clocks {line}, {} lines.",
        show(timing.frame_rate_hz(), 2),
        clock_both_ways(panel, timing.clock_mhz),
        timing.h_total,
        timing.v_total
    )
}

/// The sheet's rule that no check covers, where it has one.
pub fn describe_unchecked_rule(panel: &Panel) -> Option<String> {
    let source = panel.timing.last_line_rule.as_ref()?;
    Some(format!(
        "The limit of §{} on the clocks in the last line of vertical blanking. We read it as a rule for a partial extra line, which a frame of whole lines does not have.",
        source.section
    ))
}

/// The clocks that are possible at the timing's frame rate, and the frame rates at its clock.
pub fn describe_region(panel: &Panel, timing: &LinkTiming) -> String {
    if !is_region_known(panel) {
        let limits = &panel.timing;
        return format!(
            "Not all of this panel's limits are known, so no region can be drawn. It is known to take a clock of {} and a frame rate of {} Hz.",
            clocks_both_ways(panel, Span::known(&limits.clock)),
            from_to(Span::known(&limits.frame_rate_hz))
        );
    }
    let rate = timing.frame_rate_hz();
    let clocks = clocks_at(panel, rate).map_or("no clock is within spec".to_owned(), |clocks| {
        format!("the clock may be {}", clocks_both_ways(panel, clocks))
    });
    let rates = frame_rates_at(panel, timing.clock_mhz)
        .map_or("no frame rate is within spec".to_owned(), |rates| {
            format!("the frame rate may be {} Hz", from_to(rates))
        });
    format!(
        "With suitable totals, at {} Hz {clocks}, and at {} MHz per link {rates}.",
        show(rate, 2),
        show(timing.clock_mhz, 3)
    )
}

pub fn describe_frame(panel: &Panel, timing: &LinkTiming) -> String {
    let (h_active, v_active) = (panel.timing.h_active, panel.timing.v_active);
    let (Some(h_blank), Some(v_blank)) = (
        timing.h_total.checked_sub(h_active),
        timing.v_total.checked_sub(v_active),
    ) else {
        return format!(
            "The totals do not hold the {h_active} active clocks per link and {v_active} active lines."
        );
    };
    let signal = Signal::of(panel, timing);
    let clocks_us = |clocks: u32| show(f64::from(clocks) * signal.clock_period_ns / 1e3, 2);
    format!(
        "In each of {v_active} lines DE is high for {h_active} link clocks ({} µs) and low for {h_blank} ({} µs). It then stays low for {v_blank} lines ({} µs).",
        clocks_us(h_active),
        clocks_us(h_blank),
        show(f64::from(v_blank) * signal.line_period_us, 1)
    )
}

/// The wording of a timing's outcome.
pub fn describe_outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "Within spec",
        Outcome::Inconclusive => "Inconclusive",
        Outcome::Fail => "Out of spec",
    }
}
