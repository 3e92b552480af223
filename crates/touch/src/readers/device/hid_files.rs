//! The files of hid-recorder and usbhid-dump. Each has a descriptor and reports for every device.

use super::hid_frames::HidFrames;
use super::limits::{check_contact_count, check_device_count};
use super::{descriptor, hid_fingers};
use crate::Error;
use crate::bus::Bus;
use crate::device::{DeviceLog, Identity};
use crate::readers::source::{LineUse, Source};
use crate::readers::value;
use panelsheet_base::timestamp;

pub const NO_TOUCHES: Error = Error::Foreign {
    what: "a USB HID recording with no finger in it",
    advice: "Record the device whose descriptor says Touch Screen, and touch the glass while you record. Reports of a mouse or a pen, and reports in a maker's own format, are not read.",
};
const NO_DESCRIPTOR: Error = Error::Foreign {
    what: "a USB HID recording without its report descriptor",
    advice: "Record again with hid-recorder or “usbhid-dump -e all”, and keep the start of the output.",
};
const DAMAGED_DESCRIPTOR: Error = Error::Descriptor("one of its lines is damaged");

#[derive(Default)]
struct Recorded {
    key: String,
    identity: Identity,
    descriptor: Vec<u8>,
    /// Places in the bus's list of transfers, which holds the reports of all devices.
    reports: Vec<usize>,
}

#[derive(Default)]
struct Devices {
    all: Vec<Recorded>,
    current: usize,
    /// In usbhid-dump, the lines of bytes that follow belong to the descriptor.
    in_descriptor: bool,
}

pub fn read(
    source: &mut Source,
    bus: &mut Bus,
) -> Result<Option<(&'static str, Vec<DeviceLog>)>, Error> {
    let lines = || value::split_lines(&source.head).map(|line| line.trim_matches([' ', '"']));
    let is_recorded = |line: &str| match line.split_once(": ") {
        Some(("r", rest)) => {
            counted_bytes(rest).is_some_and(|bytes| bytes.len() > 16 && bytes.contains(&0xA1))
        }
        Some(("e", rest)) => rest
            .split_once(' ')
            .is_some_and(|(time, rest)| time.contains('.') && counted_bytes(rest).is_some()),
        _ => false,
    };
    let is_dump = lines().any(|line| dump_header(line).is_some());
    if !is_dump && !lines().any(is_recorded) {
        return Ok(None);
    }
    source.check_log_size()?;
    let mut devices = Devices::default();
    devices.select("0");
    source.lines(
        bus,
        &mut |line, bus| match check_device_count(devices.all.len()) {
            Err(error) => LineUse::Fatal(error),
            Ok(()) if is_dump => devices.dump_line(line, bus),
            Ok(()) => devices.recorder_line(line, bus),
        },
    )?;
    let (mut logs, mut problem) = (Vec::new(), None);
    for device in devices
        .all
        .into_iter()
        .filter(|device| !device.reports.is_empty())
    {
        match decode(device, bus) {
            Ok(log) => logs.push(log),
            Err(error @ Error::TooMany { .. }) => return Err(error),
            Err(error) => problem = Some(error),
        }
        check_contact_count(logs.iter().map(DeviceLog::contact_count).sum())?;
    }
    match problem {
        Some(error) if logs.iter().all(|log| log.contact_count() == 0) => Err(error),
        _ => Ok(Some((
            if is_dump {
                "a usbhid-dump log of USB HID"
            } else {
                "a hid-recorder file of USB HID"
            },
            logs,
        ))),
    }
}

fn decode(device: Recorded, bus: &Bus) -> Result<DeviceLog, Error> {
    if device.descriptor.is_empty() {
        return Err(NO_DESCRIPTOR);
    }
    let reports = descriptor::parse(&device.descriptor)?;
    let recorded = device.reports.iter().map(|at| &bus.transfers[*at]);
    let frames = HidFrames::join(
        &reports,
        recorded.map(|report| (report.time, bus.data(report))),
    );
    let mut log = hid_fingers::follow(&frames)?;
    log.device.identity = device.identity;
    Ok(log)
}

impl Devices {
    fn select(&mut self, key: &str) {
        self.current = self
            .all
            .iter()
            .position(|device| device.key == key)
            .unwrap_or_else(|| {
                let key = key.to_owned();
                self.all.push(Recorded {
                    key,
                    ..Recorded::default()
                });
                self.all.len() - 1
            });
    }

    fn begin_report(&mut self, time: Option<f64>, bus: &mut Bus) {
        self.all[self.current].reports.push(bus.transfers.len());
        bus.begin(time, None, false);
    }

    /// `R:` has the descriptor, `E:` a report, `D:` the device, `N:` its name and `I:` its ids.
    fn recorder_line(&mut self, line: &str, bus: &mut Bus) -> LineUse {
        let (tag, rest) = line.split_once(':').unwrap_or_default();
        let (rest, device) = (rest.trim(), &mut self.all[self.current]);
        match tag {
            "R" | "r" => {
                let Some(bytes) = counted_bytes(rest) else {
                    return LineUse::Fatal(DAMAGED_DESCRIPTOR);
                };
                device.descriptor = bytes;
            }
            "E" | "e" => {
                let (time, rest) = rest.split_once(char::is_whitespace).unwrap_or_default();
                let Some(bytes) = counted_bytes(rest) else {
                    return LineUse::Unreadable;
                };
                self.begin_report(timestamp::parse_seconds(time), bus);
                bus.push(None, &bytes);
            }
            "D" | "d" => self.select(rest),
            "N" | "n" => device.identity.name = Some(rest.to_owned()),
            "I" | "i" => device.identity.ids = value::ids(rest.split_whitespace(), 16),
            "P" | "p" | "B" | "b" => {}
            _ if line.starts_with('#') => {}
            _ => return LineUse::Skipped,
        }
        LineUse::Used
    }

    fn dump_line(&mut self, line: &str, bus: &mut Bus) -> LineUse {
        if let Some((key, is_descriptor, time)) = dump_header(line) {
            self.select(key);
            self.in_descriptor = is_descriptor;
            if is_descriptor {
                self.all[self.current].descriptor.clear();
            } else {
                self.begin_report(time, bus);
            }
            return LineUse::Used;
        }
        match pairs(line) {
            Some(bytes) if self.in_descriptor => self.all[self.current].descriptor.extend(bytes),
            Some(bytes) if bus.current().is_some() => bus.push(None, &bytes),
            None if line.split_whitespace().all(|word| word.len() <= 3) => {
                // The bytes after a lost line would be read at the wrong places.
                if std::mem::take(&mut self.in_descriptor) {
                    return LineUse::Fatal(DAMAGED_DESCRIPTOR);
                }
                return LineUse::Unreadable;
            }
            _ => return LineUse::Skipped,
        }
        LineUse::Used
    }
}

/// `001:007:000:DESCRIPTOR  1700000000.000000` gives the interface, the kind of block and the time.
fn dump_header(line: &str) -> Option<(&str, bool, Option<f64>)> {
    let mut words = line.split_whitespace();
    let (key, kind) = words.next()?.rsplit_once(':')?;
    let is_descriptor = kind.eq_ignore_ascii_case("descriptor");
    let is_header = (is_descriptor || kind.eq_ignore_ascii_case("stream"))
        && key
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b':');
    is_header.then(|| {
        (
            key,
            is_descriptor,
            words.next().and_then(timestamp::parse_seconds),
        )
    })
}

fn pairs(text: &str) -> Option<Vec<u8>> {
    let byte = |pair: &str| value::digits(pair, 16).filter(|_| pair.len() == 2);
    text.split_whitespace().map(byte).collect()
}

/// A count in decimal, and then that many bytes in hex.
fn counted_bytes(text: &str) -> Option<Vec<u8>> {
    let (count, rest) = text.trim_start().split_once(char::is_whitespace)?;
    pairs(rest).filter(|bytes| count.parse() == Ok(bytes.len()))
}
