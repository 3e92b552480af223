//! Recordings of a USB HID device, and logs of Linux's input events.

mod descriptor;
mod event_counts;
mod event_files;
mod event_lines;
mod event_records;
mod hid_files;
mod hid_fingers;
mod hid_frames;
mod limits;
mod reflow;
mod slots;

use super::contents::Contents;
use super::source::Source;
use crate::Error;
use crate::bus::Bus;
use crate::device::DeviceLog;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;
use panelsheet_base::text::excerpt;

/// `None` if the text has another format.
pub fn read(source: &mut Source) -> Result<Option<Contents>, Error> {
    let mut bus = Bus::default();
    let contents = if let Some((format, logs)) = event_files::read(source, &mut bus)? {
        select_log(format, logs, bus, event_files::NO_TOUCHES)
    } else if let Some((format, logs)) = hid_files::read(source, &mut bus)? {
        select_log(format, logs, bus, hid_files::NO_TOUCHES)
    } else if let Some((format, logs)) = event_lines::read(source, &mut bus)? {
        select_log(format, logs, bus, event_files::NO_TOUCHES)
    } else {
        return Ok(None);
    };
    contents.map(Some)
}

/// `None` if `bytes` are not those of an event device.
pub fn read_event_bytes(bytes: &[u8]) -> Result<Option<Contents>, Error> {
    let select = |log| {
        select_log(
            event_records::FORMAT,
            vec![log],
            Bus::default(),
            event_files::NO_TOUCHES,
        )
    };
    event_records::read(bytes)?.map(select).transpose()
}

/// Takes the log with the most contacts. `no_touches` is the refusal if none has any, and none says why.
fn select_log(
    format: &'static str,
    mut logs: Vec<DeviceLog>,
    bus: Bus,
    no_touches: Error,
) -> Result<Contents, Error> {
    let refusal = logs.iter_mut().find_map(|log| log.refusal.take());
    let others = logs
        .iter()
        .filter(|log| log.contact_count() > 0)
        .count()
        .saturating_sub(1);
    let busiest = logs.into_iter().rev().max_by_key(DeviceLog::contact_count);
    let mut log = busiest
        .filter(|log| log.contact_count() > 0)
        .ok_or(refusal.unwrap_or(no_touches))?;
    if others > 0 {
        let name = log
            .device
            .identity
            .name
            .as_deref()
            .map(|name| format!(", “{}”", excerpt(name)));
        let message = format!(
            "The file holds touches of {} as well. Only the device with the most touches is shown{}. Record one device at a time to see the others.",
            counted(others, "other device"),
            name.unwrap_or_default()
        );
        log.findings
            .push(Finding::inconclusive(FindingCode::OtherDevice, message));
    }
    if log.device.range.is_none() {
        let message = "The file does not give the device's range, so a range that holds all its counts is assumed. Record again from the start, with the description of the device.";
        log.findings
            .push(Finding::note(FindingCode::RangeUnknown, message));
    }
    let log = Some(log);
    Ok(Contents { format, bus, log })
}
