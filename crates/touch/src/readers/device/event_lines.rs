//! Logs with one input event on each line and no description of the axes: Android's getevent, python-evdev's
//! `print(event)` and the kernel's evbug. They may mix the events of several devices.

use super::limits::{check_contact_count, check_device_count};
use super::reflow::strip_quote_marks;
use super::slots::{InputEvent, Slots};
use crate::Error;
use crate::bus::Bus;
use crate::device::DeviceLog;
use crate::readers::source::{LineUse, Source};
use crate::readers::value;
use panelsheet_base::timestamp;

/// Takes a line in lower case. Returns the device's node, which may be empty, and the event.
type LineParser = fn(&str) -> Option<(&str, InputEvent)>;

const FORMATS: [(&str, LineParser); 3] = [
    ("Linux events from getevent", parse_getevent),
    ("Linux events from python-evdev", parse_python_event),
    ("Linux events from evbug", parse_evbug),
];
/// The names that `getevent -l` prints for the types, codes and values that are read.
const CONSTANTS: [(&str, u32); 22] = [
    ("ev_syn", 0),
    ("ev_key", 1),
    ("ev_abs", 3),
    ("syn_report", 0),
    ("syn_mt_report", 2),
    ("syn_dropped", 3),
    ("btn_mouse", 0x110),
    ("btn_left", 0x110),
    ("btn_digi", 0x140),
    ("btn_tool_pen", 0x140),
    ("btn_tool_rubber", 0x141),
    ("btn_touch", 0x14a),
    ("abs_x", 0),
    ("abs_y", 1),
    ("abs_mt_slot", 0x2f),
    ("abs_mt_touch_major", 0x30),
    ("abs_mt_position_x", 0x35),
    ("abs_mt_position_y", 0x36),
    ("abs_mt_tool_type", 0x37),
    ("abs_mt_tracking_id", 0x39),
    ("up", 0),
    ("down", 1),
];
/// `getevent -l` names these values of ABS_MT_TOOL_TYPE, in this order.
const TOOL_TYPES: [&str; 3] = ["mt_tool_finger", "mt_tool_pen", "mt_tool_palm"];
/// Stands for a named type or code that is not read.
const OTHER_CONSTANT: u32 = 0xffff;

#[derive(Default)]
struct Devices(Vec<(String, Slots)>);

impl Devices {
    fn get_or_add(&mut self, node: &str) -> Result<&mut Slots, Error> {
        let index = self
            .0
            .iter()
            .position(|(known, _)| known == node)
            .unwrap_or(self.0.len());
        if index == self.0.len() {
            check_device_count(index + 1)?;
            self.0.push((node.to_owned(), Slots::new()));
        }
        Ok(&mut self.0[index].1)
    }

    fn take_event(&mut self, node: &str, event: InputEvent) -> Result<LineUse, Error> {
        self.get_or_add(node)?.take(event)?;
        check_contact_count(
            self.0
                .iter()
                .map(|(_, device)| device.log.contact_count())
                .sum(),
        )?;
        Ok(LineUse::Used)
    }

    /// getevent starts with `add device 1: NODE` and then `name: "…"` for each device.
    fn read_header(&mut self, line: &str, lower: &str) -> Result<LineUse, Error> {
        if lower.starts_with("add device ") {
            self.get_or_add(lower.rsplit(' ').next().unwrap_or_default())?;
        } else if let Some((name, (_, device))) =
            value::strip_prefix(line, "name:").zip(self.0.last_mut())
        {
            device.log.device.identity.name = Some(name.trim().trim_matches('"').to_owned());
        } else {
            return Ok(LineUse::Skipped);
        }
        Ok(LineUse::Used)
    }
}

/// `None` if the text has another format.
pub fn read(
    source: &mut Source,
    bus: &mut Bus,
) -> Result<Option<(&'static str, Vec<DeviceLog>)>, Error> {
    // Hex text can look like one getevent line, but hardly like a report with its SYN_REPORT or a device's node.
    let is_format = |parse: LineParser| {
        let events =
            || value::split_lines(&source.head).filter_map(|line| parse(strip_prefixes(line)));
        events().any(|(_, (_, kind, ..))| kind == 1 || kind == 3)
            && events().any(|(node, (_, kind, code, value))| {
                !node.is_empty() || (kind, code, value) == (0, 0, 0)
            })
    };
    let Some((format, parse)) = FORMATS.into_iter().find(|(_, parse)| is_format(*parse)) else {
        return Ok(None);
    };
    source.check_log_size()?;
    let (mut devices, mut lower) = (Devices::default(), String::new());
    source.lines(bus, &mut |line, _| {
        let line = strip_prefixes(line);
        line.clone_into(&mut lower);
        lower.make_ascii_lowercase();
        let line_use = match parse(&lower) {
            Some((node, event)) => devices.take_event(node, event),
            None => devices.read_header(line, &lower),
        };
        line_use.unwrap_or_else(LineUse::Fatal)
    })?;
    Ok(Some((
        format,
        devices
            .0
            .into_iter()
            .map(|(_, device)| device.finish())
            .collect(),
    )))
}

/// These formats have no comments of their own, so a `#` only marks a log that was pasted into a script.
fn strip_prefixes(line: &str) -> &str {
    strip_quote_marks(line).trim_start_matches('#').trim()
}

/// The seconds of a leading `[ 8214.301442]`, and the rest of the line.
fn split_time(line: &str) -> (Option<f64>, &str) {
    match line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((time, rest)) => (timestamp::parse_seconds(time.trim()), rest),
        None => (None, line),
    }
}

/// `[TIME] NODE: TYPE CODE VALUE`, in hex or by name. The time and the node are optional.
fn parse_getevent(line: &str) -> Option<(&str, InputEvent)> {
    let (time, rest) = split_time(line);
    let mut words = rest.split_whitespace().peekable();
    let node = words
        .next_if(|word| word.starts_with("/dev/"))
        .unwrap_or_default();
    let mut parse_word = |digit_count: usize| {
        let word = words.next()?;
        let named = CONSTANTS
            .iter()
            .find(|(name, _)| *name == word)
            .map(|(_, number)| *number);
        let tool_type = (0..)
            .zip(TOOL_TYPES)
            .find(|(_, name)| *name == word)
            .map(|(number, _)| number);
        let hex = u32::from_str_radix(word, 16)
            .ok()
            .filter(|_| word.len() == digit_count);
        named
            .or(tool_type)
            .or(hex)
            .or((word.contains('_') || word == "repeat").then_some(OTHER_CONSTANT))
    };
    let (kind, code, value) = (parse_word(4)?, parse_word(4)?, parse_word(8)?);
    // With -r, getevent appends `rate N`.
    let is_whole_line = words.next().is_none_or(|word| word == "rate");
    let event = (
        time,
        kind.try_into().ok()?,
        code.try_into().ok()?,
        value.cast_signed().into(),
    );
    is_whole_line.then_some((node.trim_end_matches(':'), event))
}

/// `event at 1712000450.118204, code 57, type 03, val 17`
fn parse_python_event(line: &str) -> Option<(&str, InputEvent)> {
    let time = timestamp::parse_seconds(value::after(line, "event at ")?);
    Some(("", parse_labelled(line, time, ["type ", "code ", "val "])?))
}

/// `[ 431.620118] evbug: Event. Dev: input7, Type: 3, Code: 57, Value: 62`
fn parse_evbug(line: &str) -> Option<(&str, InputEvent)> {
    let (time, rest) = split_time(line);
    let node = value::after(rest, "event. dev:")?;
    Some((
        node,
        parse_labelled(rest, time, ["type:", "code:", "value:"])?,
    ))
}

fn parse_labelled(line: &str, time: Option<f64>, labels: [&str; 3]) -> Option<InputEvent> {
    let [kind, code, value] = labels.map(|label| value::after(line, label));
    Some((
        time,
        kind?.parse().ok()?,
        code?.parse().ok()?,
        value?.parse().ok()?,
    ))
}
