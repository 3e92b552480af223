//! The logs of evtest, evemu-record and `libinput record`.

use super::limits::{check_contact_count, check_device_count};
use super::reflow::{needs_reflow, reflow, strip_quote_marks};
use super::slots::{self, ABS_MT_SLOT, EV_ABS, EV_KEY, EV_SYN, InputEvent, Slots};
use crate::Error;
use crate::bus::Bus;
use crate::device::DeviceLog;
use crate::readers::source::{LineUse, Source};
use crate::readers::value;
use panelsheet_base::timestamp;

pub const NO_TOUCHES: Error = Error::Foreign {
    what: "a log of Linux input events with no finger in it",
    advice: "Record the touchscreen's event device, and touch the glass while you record. Events of a pen or a mouse are not read, even if they come from a touchscreen.",
};

/// Takes a line in its own case and in lower case.
type LineReader = fn(&mut EventLog, &str, &str) -> Option<LineUse>;

struct EventLog {
    finished: Vec<DeviceLog>,
    device: Slots,
    /// The description that is being read: its event type, its code and its minimum.
    kind: u16,
    code: u16,
    minimum: i64,
    /// The lines that follow are the ranges in libinput's YAML.
    in_absinfo: bool,
}

pub fn read(
    source: &mut Source,
    bus: &mut Bus,
) -> Result<Option<(&'static str, Vec<DeviceLog>)>, Error> {
    let lines = || {
        value::split_lines(&source.head)
            .map(|line| strip_quote_marks(line.trim_matches([' ', '"'])))
    };
    let has_line = |start| lines().any(|line| line.starts_with(start));
    let (format, read_line): (_, LineReader) = if source.mentions("evdev:")
        && (source.mentions("ndevices:") || lines().any(|line| libinput_event(line).is_some()))
    {
        ("Linux events from libinput record", EventLog::libinput_line)
    } else if source.mentions("# evemu ")
        || lines().any(|line| evemu_event(line).is_some())
        || ["i: 00", "b: 00 "].into_iter().all(has_line)
    {
        ("Linux events from evemu", EventLog::evemu_line)
    } else if source.mentions("event: time ")
        || source.mentions("input driver version is")
        || lines().any(|line| line.starts_with("time ") && line.contains("(ev_"))
    {
        ("Linux events from evtest", EventLog::evtest_line)
    } else {
        return Ok(None);
    };
    source.check_log_size()?;
    let mut reading = EventLog {
        finished: Vec::new(),
        device: Slots::new(),
        kind: 0,
        code: 0,
        minimum: 0,
        in_absinfo: false,
    };
    let reflowed = needs_reflow(&source.head).then(|| reflow(source.text));
    let text = reflowed.as_deref().unwrap_or(source.text);
    // An excerpt may end in the middle of an event, which then belongs to no report.
    let last_line = value::split_lines(text.trim_end())
        .last()
        .unwrap_or_default()
        .as_bytes()
        .as_ptr_range();
    let mut lower = String::new();
    Source::new(text, source.progress).lines(bus, &mut |line, _| {
        let line = strip_quote_marks(line);
        if line.is_empty() {
            return LineUse::Used;
        }
        line.clone_into(&mut lower);
        lower.make_ascii_lowercase();
        read_line(&mut reading, line, &lower).unwrap_or(if last_line.contains(&line.as_ptr()) {
            LineUse::Skipped
        } else {
            LineUse::Unreadable
        })
    })?;
    reading.finished.push(reading.device.finish());
    Ok(Some((format, reading.finished)))
}

impl EventLog {
    fn take(&mut self, event: InputEvent) -> LineUse {
        let earlier_count: usize = self.finished.iter().map(DeviceLog::contact_count).sum();
        self.device
            .take(event)
            .and_then(|()| check_contact_count(earlier_count + self.device.log.contact_count()))
            .map_or_else(LineUse::Fatal, |()| LineUse::Used)
    }

    fn name(&mut self, text: &str) {
        let name = text.trim().trim_matches('"');
        self.device.log.device.identity.name = Some(name.to_owned());
    }

    /// evtest and evemu describe an axis in the same words, one value on each line.
    fn describe(&mut self, lower: &str) -> Option<()> {
        let mut words = lower.trim_start_matches('#').split_whitespace();
        match (words.next()?, words.next()?) {
            ("event", "type") => self.kind = words.next()?.parse().ok()?,
            ("event", "code") => {
                self.code = words.next()?.parse().ok()?;
                if self.kind == EV_KEY {
                    self.device.announce_key(self.code);
                }
            }
            _ if self.kind != EV_ABS => {}
            ("value", slot) if self.code == ABS_MT_SLOT => {
                self.device.current = slot.parse().ok()?
            }
            ("min", minimum) => self.minimum = minimum.parse().ok()?,
            ("max", maximum) => self
                .device
                .announce(self.code, [self.minimum, maximum.parse().ok()?]),
            _ => {}
        }
        Some(())
    }

    fn evtest_line(&mut self, line: &str, lower: &str) -> Option<LineUse> {
        // python-evdev's evtest leaves out "Event:".
        let event = lower.split_once("event: time ").map(|(_, event)| event);
        if let Some(event) = event.or(lower.strip_prefix("time ")) {
            let time = timestamp::parse_seconds(
                event.split([' ', ';', '\t']).next()?.trim_end_matches(','),
            );
            // Some versions of evtest call every such event EV_SYN, so only its border tells the kind.
            let marks = [
                ("syn_mt_report", slots::SYN_MT_REPORT),
                ("config sync", slots::SYN_MT_REPORT),
                ("syn_dropped", slots::SYN_DROPPED),
                ("syn_report", slots::SYN_REPORT),
                ("++++", slots::SYN_MT_REPORT),
                (">>>>", slots::SYN_DROPPED),
                ("----", slots::SYN_REPORT),
            ];
            if let Some((_, code)) = marks.into_iter().find(|(name, _)| event.contains(name)) {
                return Some(self.take((time, EV_SYN, code, 0)));
            }
            let (kind, code) = (
                value::after(event, "type ")?.parse().ok()?,
                value::after(event, "code ")?.parse().ok()?,
            );
            // Scan codes are printed in hex, and no other value is.
            let value = value::after(event, "value ")?
                .parse()
                .ok()
                .or((kind > EV_ABS).then_some(0))?;
            return Some(self.take((time, kind, code, value)));
        }
        if let Some(name) = value::strip_prefix(line, "input device name:") {
            self.name(name);
        } else if lower.starts_with("input device id:") {
            let words = ["bus 0x", "vendor 0x", "product 0x"]
                .into_iter()
                .filter_map(|label| value::after(lower, label));
            self.device.log.device.identity.ids = value::ids(words, 16);
        } else {
            self.describe(lower);
        }
        Some(LineUse::Used)
    }

    fn evemu_line(&mut self, line: &str, lower: &str) -> Option<LineUse> {
        let mut words = lower.split_whitespace();
        match words.next()? {
            "e:" => return Some(self.take(evemu_event(lower)?)),
            "n:" => self.name(&line[2..]),
            "i:" => self.device.log.device.identity.ids = value::ids(words, 16),
            "a:" => {
                let code = u16::from_str_radix(words.next()?, 16).ok()?;
                self.device.announce(
                    code,
                    [words.next()?.parse().ok()?, words.next()?.parse().ok()?],
                );
            }
            "b:" | "p:" | "l:" | "s:" => {}
            word if word.starts_with('#') => drop(self.describe(lower)),
            _ => return Some(LineUse::Skipped),
        }
        Some(LineUse::Used)
    }

    fn libinput_line(&mut self, line: &str, lower: &str) -> Option<LineUse> {
        if lower.starts_with("- [") {
            return Some(self.take(libinput_event(lower)?));
        }
        let (key, rest) = lower.split_once(':').unwrap_or_default();
        let code = key.parse().ok();
        self.in_absinfo =
            key == "absinfo" || self.in_absinfo && (code.is_some() || lower.starts_with('#'));
        match (key, code) {
            ("- node", _) => {
                self.finished
                    .push(std::mem::replace(&mut self.device, Slots::new()).finish());
                if let Err(error) = check_device_count(self.finished.len()) {
                    return Some(LineUse::Fatal(error));
                }
            }
            ("name", _) => self.name(&line[key.len() + 1..]),
            ("id", _) => {
                self.device.log.device.identity.ids = list(rest).and_then(|ids| value::ids(ids, 10))
            }
            (_, Some(code)) if self.in_absinfo => {
                let mut range = list(rest)?.map(|number| number.parse().ok());
                self.device.announce(code, [range.next()??, range.next()??]);
            }
            // Only the comments give the slot in which the recording starts.
            _ if lower.starts_with('#') => drop(self.describe(lower)),
            _ => {}
        }
        Some(LineUse::Used)
    }
}

/// `E: 0.008 0003 0035 0812`. The type and the code are in hex, and the value is in decimal.
fn evemu_event(line: &str) -> Option<InputEvent> {
    let mut words = line.strip_prefix("e:")?.split_whitespace();
    let time = timestamp::parse_seconds(words.next()?);
    let mut hex = || u16::from_str_radix(words.next().filter(|word| word.len() == 4)?, 16).ok();
    let (kind, code) = (hex()?, hex()?);
    Some((time, kind, code, words.next()?.parse().ok()?))
}

fn list(text: &str) -> Option<impl Iterator<Item = &str>> {
    Some(
        text.split_once('[')?
            .1
            .split_once(']')?
            .0
            .split(',')
            .map(str::trim),
    )
}

/// `- [0, 9500, 3, 53, 830]`: seconds, microseconds, type, code and value.
fn libinput_event(line: &str) -> Option<InputEvent> {
    let mut numbers = list(line.strip_prefix("- ")?)?.map(|number| number.parse::<i64>().ok());
    let mut next = || numbers.next().flatten();
    let time = next()? as f64 + next()? as f64 / 1e6;
    Some((
        Some(time),
        next()?.try_into().ok()?,
        next()?.try_into().ok()?,
        next()?,
    ))
}
