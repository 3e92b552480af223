//! What was on the bus besides whole reports.

use super::{create_finding, of_kind};
use crate::{Capture, Faults, Kind, Piece, Sensor, hex};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

/// The first piece of a kind, and where it is.
fn first(capture: &Capture, kind: Kind) -> Option<(&Piece, String)> {
    let at = capture.pieces.iter().position(|piece| piece.kind == kind)?;
    let place = match capture.report_at(at) {
        Some(report) => format!("after report {}", report + 1),
        None => "at the start".to_owned(),
    };
    Some((&capture.pieces[at], place))
}

pub fn no_reports(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (layout, section) = (sensor.layout, &sensor.touch.report.source.section);
    capture.reports.is_empty().then(|| {
        let message = format!(
            "The capture holds no whole touch report. §{section} describes {} or {} bytes that start with 0x{:02X}, read from address 0x{:02X}.",
            layout.short, layout.long, layout.header, sensor.touch.address.value
        );
        Finding::error(FindingCode::NoReports, message)
    })
}

pub fn short_reads(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    const ARDUINO_BUFFER: usize = 32;
    let (piece, place) = first(capture, Kind::ShortRead)?;
    let advice = if piece.faults.has(Faults::CUT) {
        "Either the log prints only the start of each report, or the host reads too few bytes. Read and print the whole report."
    } else {
        "Read the whole report in one transfer."
    };
    let hint = if piece.len == ARDUINO_BUFFER {
        " Arduino's Wire buffer is 32 bytes on many boards."
    } else {
        ""
    };
    let message = format!(
        "{} could not be decoded. The first is {place} and has {}, but a report has {} or {} (§{}). {advice}{hint}",
        counted(
            of_kind(capture, Kind::ShortRead).count(),
            "incomplete report"
        ),
        counted(piece.len, "byte"),
        sensor.layout.short,
        sensor.layout.long,
        sensor.touch.report.source.section
    );
    let is_host_fault = of_kind(capture, Kind::ShortRead)
        .any(|piece| !piece.faults.has(Faults::CUT) && !piece.loose);
    Some(create_finding(
        is_host_fault,
        FindingCode::ShortRead,
        message,
    ))
}

pub fn cut_by_trace(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let cut = of_kind(capture, Kind::Partial).filter(|piece| piece.faults.has(Faults::CUT));
    let count = cut.count();
    (count > 0).then(|| {
        let message = format!(
            "ftrace prints at most 64 bytes of a read. That limit cut {} short, and the rest is not in the log. The host read more bytes, so this is not a fault of the driver.",
            counted(count, "packet")
        );
        Finding::inconclusive(FindingCode::CutByTrace, message)
    })
}

pub fn refused(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let address = sensor.touch.address.value;
    let count = of_kind(capture, Kind::Refused)
        .filter(|piece| piece.address == Some(address))
        .count();
    (count > 0).then(|| {
        let message = format!(
            "The controller at 0x{address:02X} did not acknowledge {}. Check its supply, reset and pull-ups.",
            counted(count, "transfer")
        );
        // Before its first report, the controller may still be starting up.
        let first_report = capture.reports.first().copied().unwrap_or(0);
        let is_fault = capture.pieces[first_report..].iter().any(|piece| piece.kind == Kind::Refused && piece.address == Some(address));
        create_finding(is_fault, FindingCode::NotAcknowledged, message)
    })
}

pub fn unknown(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let (piece, place) = first(capture, Kind::Unknown)?;
    let message = format!(
        "Skipped {} that could not be recognised. The first are {place}: {}.",
        counted(
            of_kind(capture, Kind::Unknown).map(|piece| piece.len).sum(),
            "byte"
        ),
        hex(&capture.data(piece)[..piece.len.min(8)])
    );
    Some(Finding::inconclusive(FindingCode::UnknownBytes, message))
}

pub fn partial(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let piece = capture
        .pieces
        .first()
        .filter(|piece| piece.kind == Kind::Partial && !piece.faults.has(Faults::CUT))?;
    let message = format!(
        "The capture seems to start in the middle of a packet. Skipped its last {}.",
        counted(piece.len, "byte")
    );
    Some(Finding::note(FindingCode::MidPacket, message))
}

pub fn recovery(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let (_, place) = first(capture, Kind::Recovery)?;
    let message = format!(
        "The controller sent 55 55 80 80 {place}. For Linux's ELAN driver, this means that it is in recovery mode and needs its firmware."
    );
    Some(Finding::error(FindingCode::Recovery, message))
}

pub fn other_devices(_: &Sensor, capture: &Capture) -> Option<Finding> {
    let mut seen = [false; 256];
    let (mut transfers, mut bytes) = (0, 0);
    for piece in of_kind(capture, Kind::OtherDevice) {
        seen[usize::from(piece.address.unwrap_or(0))] = true;
        (transfers, bytes) = (transfers + 1, bytes + piece.len);
    }
    let addresses: Vec<_> = (0..seen.len())
        .filter(|&at| seen[at])
        .map(|at| format!("0x{at:02X}"))
        .collect();
    (transfers > 0).then(|| {
        let message = format!(
            "Skipped {} ({}) of other devices, at these addresses: {}.",
            counted(transfers, "transfer"),
            counted(bytes, "byte"),
            addresses.join(", ")
        );
        Finding::note(FindingCode::OtherDevice, message)
    })
}

pub fn messages(_: &Sensor, capture: &Capture) -> Option<Finding> {
    use Kind::*;
    let mut tally: Vec<(Kind, usize)> = Vec::new();
    for piece in &capture.pieces {
        match tally.iter_mut().find(|(kind, _)| *kind == piece.kind) {
            Some((_, count)) => *count += 1,
            None => tally.push((piece.kind, 1)),
        }
    }
    tally.retain(|(kind, _)| !matches!(kind, Report | ShortRead | Partial | Unknown | OtherDevice));
    let list: Vec<_> = tally
        .iter()
        .map(|(kind, count)| format!("{} ({count})", kind.name()))
        .collect();
    let assumed = tally.iter().any(|(kind, _)| kind.is_assumed());
    let source = if assumed {
        " The sheet does not describe these messages, so their names come from Linux's ELAN driver."
    } else {
        ""
    };
    (!list.is_empty()).then(|| {
        Finding::note(
            FindingCode::OtherMessage,
            format!(
                "Skipped traffic that is not a touch report: {}.{source}",
                list.join(", ")
            ),
        )
    })
}
