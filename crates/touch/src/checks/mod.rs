//! Findings about a capture: one for each kind of fault, with a count and the first place.

mod fingers;
mod reports;
mod traffic;

use super::axes::Extent;
use super::rate::{self, Rate};
use super::{Capture, Faults, Kind, Piece, Report, Sensor, events};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

type Rule = fn(&Sensor, &Capture) -> Option<Finding>;

const I2C_REPORT_RULES: &[Rule] = &[
    traffic::no_reports,
    reports::checksum,
    reports::finger_count,
    reports::fixed_bits,
    reports::palm,
    traffic::short_reads,
    traffic::cut_by_trace,
    reports::table_length,
];
const FINGER_RULES: &[Rule] = &[
    fingers::gaps,
    fingers::slow,
    fingers::untimed,
    fingers::never_lifted,
];
const I2C_TRAFFIC_RULES: &[Rule] = &[
    traffic::refused,
    traffic::unknown,
    traffic::partial,
    traffic::recovery,
    traffic::other_devices,
    traffic::messages,
];

/// Marks each report's faults, and fills in the capture's events, extent and rate.
pub fn check(sensor: &Sensor, capture: &mut Capture) -> Vec<Finding> {
    let rules: &[&[Rule]] = if capture.device.is_some() {
        &[FINGER_RULES]
    } else {
        mark_report_faults(capture);
        &[I2C_REPORT_RULES, FINGER_RULES, I2C_TRAFFIC_RULES]
    };
    capture.events = events::downs_and_ups(capture);
    capture.extent = Extent::of(capture);
    capture.rate = Rate::of(capture);
    let late: Vec<_> = rate::gaps(sensor, capture).collect();
    for interval in late {
        let piece = &mut capture.pieces[capture.reports[interval.report]];
        piece.faults.set(Faults::GAP, true);
    }
    let rules = rules.iter().copied().flatten();
    rules.filter_map(|rule| rule(sensor, capture)).collect()
}

fn mark_report_faults(capture: &mut Capture) {
    for &at in &capture.reports {
        let Piece {
            start, len, faults, ..
        } = &mut capture.pieces[at];
        let report = Report::new(&capture.layout, &capture.bytes[*start..][..*len]);
        faults.set(Faults::CHECKSUM, !report.checksum_ok());
        faults.set(Faults::COUNT, !report.count_ok());
        faults.set(Faults::FIXED_BITS, !report.fixed_bits_ok());
        faults.set(Faults::PALM, report.is_palm());
    }
}

/// An error if the capture proves the fault, and otherwise inconclusive.
fn create_finding(is_proven: bool, code: FindingCode, message: String) -> Finding {
    if is_proven {
        Finding::error(code, message)
    } else {
        Finding::inconclusive(code, message)
    }
}

fn of_kind(capture: &Capture, kind: Kind) -> impl Iterator<Item = &Piece> {
    let pieces = capture.pieces.iter();
    pieces.filter(move |piece| piece.kind == kind)
}

/// Words such as `3 reports, from report 17`, and the index of the first report with the fault.
fn faulty(capture: &Capture, fault: Faults) -> Option<(String, usize)> {
    let has_fault = |index: &usize| capture.pieces[capture.reports[*index]].faults.has(fault);
    let mut found = (0..capture.reports.len()).filter(has_fault);
    let index = found.next()?;
    let place = match found.count() {
        0 => format!("report {}", index + 1),
        more => format!(
            "{}, starting with report {}",
            counted(more + 1, "report"),
            index + 1
        ),
    };
    Some((place, index))
}
