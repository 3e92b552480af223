//! The verdict on a capture, with the checks that its format does not allow.

use super::axes::{Axes, Extent};
use super::{Capture, Sensor, bus_timing};
use panelsheet_base::finding::{FindingCode, Outcome, Verdict};

pub fn build_verdict(sensor: &Sensor, capture: &Capture, axes: &Axes) -> Verdict {
    Verdict::new(
        axes.findings(sensor, capture),
        list_skipped_checks(capture, axes),
    )
}

/// The headline of a capture's verdict.
pub fn describe_outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "Passed. No fault was found in this capture.",
        Outcome::Inconclusive => {
            "Inconclusive. Part of this capture could not be read or confirmed."
        }
        Outcome::Fail => "Failed. This capture has errors.",
    }
}

fn list_skipped_checks(capture: &Capture, axes: &Axes) -> Vec<String> {
    let has_finding = |code| capture.findings.iter().any(|finding| finding.code == code);
    let is_i2c = capture.device.is_none();
    let has_bus_timing = !capture.bus_timing.is_empty();
    let has_range = match &capture.device {
        Some(device) => device.range.is_some() || axes.range != capture.scale().full,
        None => axes.range != Extent::up_to(capture.scale().limit),
    };
    let conditional_checks = [
        (
            is_i2c && !has_bus_timing,
            "The I²C bus timing, which needs a waveform with times and the panel's limits.",
        ),
        (
            has_bus_timing,
            "The rise times, fall times and voltages of SCL and SDA.",
        ),
        (
            capture.rate.is_none(),
            "The report rate and gaps, which need timed reports while a finger is down.",
        ),
        (
            capture.rate.is_some() && has_finding(FindingCode::NoTime),
            "The rate of the reports that have no time.",
        ),
        (
            capture.is_from_other_maker(),
            "The report rate and gaps, because the device is another maker's, and this sheet's limits do not apply to it.",
        ),
        (!has_range, "The coordinate range, because none was given."),
        (
            has_finding(FindingCode::NeverLifted),
            "The release of the fingers that are down in the last report.",
        ),
    ];
    let applicable = conditional_checks
        .into_iter()
        .filter(|(is_skipped, _)| *is_skipped);
    let unresolved = capture
        .bus_timing
        .iter()
        .filter(|row| row.verdict == bus_timing::Verdict::Unknown);
    applicable
        .map(|(_, check)| check.to_owned())
        .chain(
            unresolved
                .map(|row| format!("The {}, which is within one sample of its limit.", row.name)),
        )
        .collect()
}
