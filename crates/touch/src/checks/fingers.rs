//! What is wrong with the timing of the fingers, whatever protocol brought them.

use super::{create_finding, faulty, of_kind};
use crate::device::Protocol;
use crate::{Capture, Faults, Kind, Sensor, rate};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::{counted, show};

/// Linux and some USB devices omit a report in which nothing changed, so only I²C proves a low rate.
fn shows_every_report(capture: &Capture) -> bool {
    capture.device.is_none()
}

pub fn gaps(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (place, _) = faulty(capture, Faults::GAP)?;
    let longest = rate::gaps(sensor, capture)
        .map(|interval| interval.seconds)
        .fold(0.0, f64::max);
    let limit = &sensor.touch.min_report_rate_hz;
    let message = format!(
        "Reports paused while a finger was down. A pause comes before {place}. The longest pause is {} ms; §{} asks for a report every {} ms or sooner. Look for a missed interrupt or a busy bus.",
        show(longest * 1e3, 1),
        limit.source.section,
        show(1e3 / limit.value, 1)
    );
    Some(create_finding(
        shows_every_report(capture),
        FindingCode::Gap,
        message,
    ))
}

pub fn slow(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (rate, limit) = (capture.rate.as_ref()?, &sensor.touch.min_report_rate_hz);
    (rate.median_hz < rate::slow_below_hz(sensor) && !capture.is_from_other_maker()).then(|| {
        let advice = match capture.protocol() {
            None => "Read on each interrupt, and check the bus clock.",
            Some(Protocol::Hid) => "Check how often the host polls the device.",
            Some(Protocol::Events) => "Linux leaves out a report in which nothing changed, so measure with a moving finger.",
        };
        let message = format!(
            "Reports come at {} Hz while a finger is down; §{} asks for more than {} Hz. {advice}",
            show(rate.median_hz, 1),
            limit.source.section,
            show(limit.value, 1)
        );
        create_finding(shows_every_report(capture), FindingCode::ReportRate, message)
    })
}

pub fn untimed(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let count = of_kind(capture, Kind::Report)
        .filter(|piece| piece.time.is_none())
        .count();
    (count > 0 && count < capture.reports.len()).then(|| {
        let message = format!(
            "No time could be read for {}. The checks of the rate and of gaps leave those out.",
            counted(count, "report")
        );
        Finding::note(FindingCode::NoTime, message)
    })
}

pub fn never_lifted(_: &Sensor, capture: &Capture) -> Option<Finding> {
    // A single report is a packet to look at, and not a gesture.
    let last = capture
        .reports
        .len()
        .checked_sub(1)
        .filter(|last| *last > 0)?;
    let contacts = capture.contacts(last);
    let ids: Vec<_> = contacts.map(|contact| contact.id.to_string()).collect();
    (!ids.is_empty()).then(|| {
        let message = format!(
            "The last report, number {}, still has {} down (id {}). Either the capture stopped early, or the host missed the release.",
            last + 1,
            counted(ids.len(), "finger"),
            ids.join(", ")
        );
        Finding::warning(FindingCode::NeverLifted, message)
    })
}
