//! Linux's input events, gathered into frames (the kernel's Documentation/input/multi-touch-protocol.rst).

use super::event_counts::EventCounts;
use super::limits::{check_contact_count, position};
use crate::axes::Extent;
use crate::device::{DeviceLog, MAX_CONTACTS, Protocol};
use crate::{Contact, Error, bus};

pub const EV_SYN: u16 = 0;
pub const EV_KEY: u16 = 1;
pub const EV_ABS: u16 = 3;
pub const SYN_REPORT: u16 = 0;
pub const SYN_MT_REPORT: u16 = 2;
pub const SYN_DROPPED: u16 = 3;
/// The tools of a tablet, from BTN_TOOL_PEN to BTN_TOOL_LENS, without BTN_TOOL_FINGER.
const PEN_TOOLS: [u16; 7] = [0x140, 0x141, 0x142, 0x143, 0x144, 0x146, 0x147];
const BTN_TOOL_FINGER: u16 = 0x145;
const BTN_LEFT: u16 = 0x110;
const BTN_TOUCH: u16 = 0x14A;
const ABS_X: u16 = 0;
const ABS_Y: u16 = 1;
pub const ABS_MT_SLOT: u16 = 0x2F;
const ABS_MT_TOUCH_MAJOR: u16 = 0x30;
const ABS_MT_POSITION_X: u16 = 0x35;
const ABS_MT_POSITION_Y: u16 = 0x36;
const ABS_MT_TOOL_TYPE: u16 = 0x37;
const ABS_MT_TRACKING_ID: u16 = 0x39;
const MT_TOOL_FINGER: i64 = 0;
const MT_TOOL_PALM: i64 = 2;

/// The seconds, the type, the code and the value.
pub type InputEvent = (Option<f64>, u16, u16, i64);

/// Linux sends only what has changed, so each value is unknown until its first event.
#[derive(Clone, Copy, Default)]
struct Slot {
    tracking_id: Option<i64>,
    position: [Option<i64>; 2],
    tool_type: i64,
    /// ABS_MT_TOUCH_MAJOR is 0.
    has_zero_size: bool,
}

impl Slot {
    /// A finger that moves was down before the log began.
    fn is_down(&self) -> bool {
        self.tracking_id
            .map_or(self.position != [None; 2], |id| id >= 0)
    }
}

pub struct Slots {
    pub log: DeviceLog,
    /// The minimum and maximum of each axis that the device announces.
    pub ranges: Vec<(u16, [i64; 2])>,
    pub current: usize,
    slots: Vec<Slot>,
    /// A device of the older type A has no slots, and lists all its fingers in each frame.
    listed: Option<Vec<Slot>>,
    /// ABS_X, ABS_Y and BTN_TOUCH, which are all that a single-touch device sends.
    single: Slot,
    is_multi_touch: bool,
    is_pen: bool,
    has_pen_key: bool,
    has_finger_key: bool,
    is_dropping: bool,
    /// The code of the button that means a touch, once it has had an event.
    touch_button: Option<u16>,
    is_pressed_in_frame: bool,
    /// The driver reports sizes, so that a size of 0 is a lift in protocol A.
    has_sizes: bool,
    /// The slots whose finger was replaced in this frame.
    replaced_slots: Vec<u16>,
    counts: EventCounts,
}

impl Slots {
    pub fn new() -> Self {
        Self {
            log: DeviceLog::new(Protocol::Events),
            ranges: Vec::new(),
            current: 0,
            slots: Vec::new(),
            listed: None,
            single: Slot::default(),
            is_multi_touch: false,
            is_pen: false,
            has_pen_key: false,
            has_finger_key: false,
            is_dropping: false,
            touch_button: None,
            is_pressed_in_frame: false,
            has_sizes: false,
            replaced_slots: Vec::new(),
            counts: EventCounts::default(),
        }
    }

    fn range(&self, code: u16) -> Option<[i64; 2]> {
        self.ranges
            .iter()
            .find(|(axis, _)| *axis == code)
            .map(|(_, range)| *range)
    }

    pub fn announce(&mut self, code: u16, range: [i64; 2]) {
        self.is_multi_touch |= code == ABS_MT_POSITION_X;
        self.ranges.retain(|(axis, _)| *axis != code);
        self.ranges
            .extend((code <= ABS_MT_TRACKING_ID).then_some((code, range)));
    }

    fn slot(&mut self) -> Result<&mut Slot, Error> {
        if self.current >= MAX_CONTACTS {
            return Err(Error::TooMany {
                what: "slots for fingers",
                limit: MAX_CONTACTS,
            });
        }
        self.is_multi_touch = true;
        self.slots
            .resize(self.slots.len().max(self.current + 1), Slot::default());
        Ok(&mut self.slots[self.current])
    }

    pub fn take(&mut self, (time, kind, code, value): InputEvent) -> Result<(), Error> {
        match (kind, code) {
            (EV_SYN, SYN_DROPPED) => {
                (self.is_dropping, self.counts.drops) = (true, self.counts.drops + 1)
            }
            (EV_SYN, SYN_REPORT) if self.is_dropping => self.is_dropping = false,
            (EV_ABS, ABS_MT_SLOT) => self.current = usize::try_from(value).unwrap_or(usize::MAX),
            (EV_SYN, SYN_REPORT) => self.end_frame(time)?,
            (EV_SYN, SYN_MT_REPORT) => {
                let finger = std::mem::take(self.slot()?);
                let is_lifted = finger.has_zero_size && self.has_sizes;
                let listed = self.listed.get_or_insert_default();
                listed.extend(
                    (finger.is_down() && !is_lifted && listed.len() < MAX_CONTACTS)
                        .then_some(finger),
                );
            }
            (EV_ABS, ABS_MT_TRACKING_ID) => self.take_tracking_id(value)?,
            (EV_ABS, ABS_MT_TOOL_TYPE) => self.slot()?.tool_type = value,
            (EV_ABS, ABS_MT_TOUCH_MAJOR) => {
                self.has_sizes |= value != 0;
                self.slot()?.has_zero_size = value == 0;
            }
            (EV_ABS, ABS_MT_POSITION_X) => self.slot()?.position[0] = Some(value),
            (EV_ABS, ABS_MT_POSITION_Y) => self.slot()?.position[1] = Some(value),
            (EV_ABS, ABS_X | ABS_Y) => self.single.position[usize::from(code)] = Some(value),
            (EV_KEY, BTN_TOUCH) => self.take_button(code, value != 0),
            (EV_KEY, BTN_LEFT) if self.touch_button != Some(BTN_TOUCH) => {
                self.take_button(code, value != 0)
            }
            (EV_KEY, _) if PEN_TOOLS.contains(&code) => self.take_pen(value != 0),
            _ => {}
        }
        Ok(())
    }

    fn take_tracking_id(&mut self, id: i64) -> Result<(), Error> {
        let previous = self.slot()?.tracking_id.replace(id);
        let slot = self.current as u16;
        if id >= 0
            && previous.is_some_and(|previous| previous >= 0 && previous != id)
            && !self.replaced_slots.contains(&slot)
        {
            self.replaced_slots.push(slot);
        }
        Ok(())
    }

    fn take_button(&mut self, code: u16, is_pressed: bool) {
        // If the first event is a press, the positions before it were those of a hovering pointer.
        if is_pressed && self.touch_button.is_none() && !self.is_multi_touch {
            self.log.discard_touches();
        }
        self.counts.lifts_in_same_report += usize::from(!is_pressed && self.is_pressed_in_frame);
        self.is_pressed_in_frame = is_pressed;
        self.touch_button = Some(code);
        self.single.tracking_id = Some(if is_pressed { 0 } else { -1 });
    }

    /// The device's description lists this key.
    pub fn announce_key(&mut self, code: u16) {
        self.has_pen_key |= PEN_TOOLS.contains(&code);
        self.has_finger_key |= code == BTN_TOOL_FINGER;
    }

    /// If a pen's first event says that it has left, the touches until then were the pen's.
    fn take_pen(&mut self, is_near: bool) {
        if !is_near && !self.is_pen && !self.is_multi_touch {
            self.log.discard_touches();
        }
        self.is_pen = true;
    }

    fn end_frame(&mut self, time: Option<f64>) -> Result<(), Error> {
        self.is_pressed_in_frame = false;
        let listed = self.listed.as_mut().map(std::mem::take);
        let fingers = match &listed {
            Some(listed) => listed,
            None if self.is_multi_touch => &self.slots[..],
            None if self.is_pen || self.has_pen_key && !self.has_finger_key => return Ok(()),
            None => std::slice::from_ref(&self.single),
        };
        let mut contacts: Vec<Contact> = Vec::new();
        let mut is_incomplete = false;
        let is_down_as =
            |finger: &Slot, tool_type| finger.is_down() && finger.tool_type == tool_type;
        self.counts.palm_reports += usize::from(
            fingers
                .iter()
                .any(|finger| is_down_as(finger, MT_TOOL_PALM)),
        );
        for (index, finger) in (0..)
            .zip(fingers)
            .filter(|(_, finger)| is_down_as(finger, MT_TOOL_FINGER))
        {
            let id = finger
                .tracking_id
                .filter(|_| listed.is_some())
                .map_or(index, |id| id as u16);
            match finger.position {
                [Some(x), Some(y)] if contacts.iter().all(|other| other.id != id) => {
                    contacts.push(Contact {
                        id,
                        x: position(x)?,
                        y: position(y)?,
                        size: None,
                    });
                }
                _ => is_incomplete = true,
            }
        }
        // A mouse has BTN_LEFT too, but never a position.
        let is_mouse = self.touch_button == Some(BTN_LEFT)
            && !self.is_multi_touch
            && self.single.position == [None; 2];
        self.counts.reports_without_position += usize::from(is_incomplete && !is_mouse);
        self.counts.replacements += self.replaced_slots.len();
        self.log.add_replacements(self.replaced_slots.drain(..));
        self.log.add_frame(time, &[], contacts);
        check_contact_count(self.log.contact_count())?;
        bus::check_count(self.log.pieces.len())
    }

    pub fn finish(mut self) -> DeviceLog {
        let [x, y] = if self.is_multi_touch {
            [ABS_MT_POSITION_X, ABS_MT_POSITION_Y]
        } else {
            [ABS_X, ABS_Y]
        };
        self.log.device.range = self
            .range(x)
            .zip(self.range(y))
            .and_then(|(x, y)| Extent::announced(x, y));
        // A device that is described from its start and never has a press is a pointer or a joystick.
        if !self.is_multi_touch && self.touch_button.is_none() && !self.ranges.is_empty() {
            self.log.discard_touches();
        }
        let has_position = self.slots.iter().any(|slot| slot.position != [None; 2]);
        self.counts.lacks_sync = has_position && self.log.pieces.is_empty();
        self.log.findings.extend(self.counts.list_findings());
        self.log.refusal = self.counts.explain_missing_touches();
        self.log
    }
}
