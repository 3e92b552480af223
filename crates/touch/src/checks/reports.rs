//! What is wrong inside the I²C reports.

use super::{faulty, of_kind};
use crate::{Capture, Faults, Kind, Sensor};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

pub fn checksum(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (place, index) = faulty(capture, Faults::CHECKSUM)?;
    let report = capture.report(index)?.1;
    let some_pass = of_kind(capture, Kind::Report).any(|piece| !piece.faults.has(Faults::CHECKSUM));
    let advice = if some_pass {
        "Other reports pass, so look for lost bytes or noise on the bus."
    } else {
        "No report passes, so this controller may use another formula."
    };
    let message = format!(
        "The checksum is wrong in {place}: byte {} is 0x{:02X}, and the bytes before it add up to 0x{:02X}. We assume a plain sum, because §{} gives no formula. {advice}",
        sensor.layout.short,
        report.checksum(),
        report.sum(),
        sensor.touch.report.source.section
    );
    Some(Finding::inconclusive(FindingCode::Checksum, message))
}

pub fn finger_count(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (place, index) = faulty(capture, Faults::COUNT)?;
    let report = capture.report(index)?.1;
    let message = format!(
        "The finger count is wrong in {place}: it is {}, but the report has {} set (§{}). The contacts shown follow the id bits.",
        report.finger_count(),
        counted(report.ids().count_ones() as usize, "id bit"),
        sensor.touch.report.source.section
    );
    Some(Finding::error(FindingCode::FingerCount, message))
}

pub fn fixed_bits(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (place, _) = faulty(capture, Faults::FIXED_BITS)?;
    let table = &sensor.touch.report;
    let message = format!(
        "A fixed bit is wrong in {place}: §{} has 0 in the unused top bits of byte {}. Look for a lost or extra byte.",
        table.source.section,
        table.id_byte + 1
    );
    Some(Finding::error(FindingCode::FixedBits, message))
}

pub fn palm(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (place, _) = faulty(capture, Faults::PALM)?;
    let table = &sensor.touch.report;
    let message = format!(
        "Bit 0 of byte {} is 0 in {place}, where §{} shows 1. Linux's ELAN driver reads that as a palm on the glass.",
        table.button_byte, table.source.section
    );
    Some(Finding::note(FindingCode::Palm, message))
}

pub fn table_length(sensor: &Sensor, capture: &Capture) -> Option<Finding> {
    let (short, long) = (sensor.layout.short, sensor.layout.long);
    let count = of_kind(capture, Kind::Report)
        .filter(|piece| piece.len < long && !piece.loose)
        .count();
    (count > 0).then(|| {
        let message = format!(
            "{} stopped at {short} bytes, where the sheet's table ends. The sheet's text says that INT stays low until the host has read {long} bytes.",
            counted(count, "read")
        );
        Finding::note(FindingCode::TableLength, message)
    })
}
