//! Where a HID report descriptor puts the fingers (HID 1.11 §6.2.2; HID Usage Tables, Digitizers page).
//!
//! The hidreport crate panics on some damaged descriptors and allocates for any count that they
//! state, so the few items that touch needs are read here.

use crate::Error;
use crate::device::MAX_CONTACTS;

/// Linux's limit for one report.
const MAX_REPORT_BITS: u64 = 16_384 * 8;
const MAX_DEPTH: usize = 64;

const X: u32 = 0x01_0030;
const Y: u32 = 0x01_0031;
const DIGITIZER: u32 = 0x0D_0001;
const TOUCH_SCREEN: u32 = 0x0D_0004;
const TOUCH_PAD: u32 = 0x0D_0005;
const STYLUS: u32 = 0x0D_0020;
const FINGER: u32 = 0x0D_0022;
const TIP_SWITCH: u32 = 0x0D_0042;
const CONTACT_ID: u32 = 0x0D_0051;
const CONTACT_COUNT: u32 = 0x0D_0054;

#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// In bits, after the report's id.
    offset: usize,
    size: usize,
    pub range: [i64; 2],
}

impl Field {
    /// `None` if the report ends before the field does.
    pub fn read(&self, data: &[u8]) -> Option<i64> {
        let bytes = data.get(self.offset / 8..(self.offset + self.size).div_ceil(8))?;
        let bits = bytes
            .iter()
            .rev()
            .fold(0u64, |bits, byte| bits << 8 | u64::from(*byte));
        let top_aligned = bits >> (self.offset % 8) << (64 - self.size);
        Some(if self.range[0] < 0 {
            top_aligned as i64 >> (64 - self.size)
        } else {
            (top_aligned >> (64 - self.size)) as i64
        })
    }
}

/// The fields of one finger in a report.
#[derive(Clone, Debug, Default)]
pub struct SlotFields {
    pub tip: Option<Field>,
    pub id: Option<Field>,
    pub x: Option<Field>,
    pub y: Option<Field>,
}

#[derive(Clone, Debug, Default)]
pub struct InputReport {
    pub id: Option<u8>,
    bits: u64,
    pub slots: Vec<SlotFields>,
    pub count: Option<Field>,
    pub is_touchpad: bool,
    /// The usage of the last field, and the collection that held it.
    last: (u32, usize),
}

#[derive(Clone, Copy, Default)]
struct Globals {
    page: u32,
    minimum: i64,
    /// As a signed and as an unsigned number. The sign of the minimum decides between them.
    maximum: [i64; 2],
    size: u64,
    count: u64,
    id: Option<u8>,
}

#[derive(Default)]
struct Parser {
    globals: Globals,
    pushed: Vec<Globals>,
    /// Each is a first and a last usage.
    usages: Vec<(u32, u32)>,
    /// The usage of each open collection, and how many collections have opened.
    collections: Vec<u32>,
    opened: usize,
    reports: Vec<InputReport>,
}

/// Every input report. Those that hold no fingers have no slots.
pub fn parse(mut bytes: &[u8]) -> Result<Vec<InputReport>, Error> {
    let mut parser = Parser::default();
    while let [prefix, rest @ ..] = bytes {
        const LONG_ITEM: u8 = 0xFE;
        let len = match (*prefix, rest) {
            (LONG_ITEM, [len, ..]) => usize::from(*len) + 2,
            _ => [0, 1, 2, 4][usize::from(prefix & 3)],
        };
        let (data, rest) = rest
            .split_at_checked(len)
            .ok_or(Error::Descriptor("it ends in the middle of an item"))?;
        if *prefix != LONG_ITEM {
            parser.item(prefix & 0xFC, data)?;
        }
        bytes = rest;
    }
    for report in &mut parser.reports {
        report
            .slots
            .retain(|slot| slot.tip.is_some() && slot.x.is_some() && slot.y.is_some());
    }
    Ok(parser.reports)
}

impl Parser {
    fn item(&mut self, tag: u8, data: &[u8]) -> Result<(), Error> {
        let value = data
            .iter()
            .rev()
            .fold(0u32, |value, byte| value << 8 | u32::from(*byte));
        let unused = 32 - 8 * data.len().max(1);
        let signed = i64::from((value << unused) as i32 >> unused);
        let usage = if data.len() == 4 {
            value
        } else {
            self.globals.page << 16 | value
        };
        match tag {
            0x04 => self.globals.page = value & 0xFFFF,
            0x14 => self.globals.minimum = signed,
            0x24 => self.globals.maximum = [signed, value.into()],
            0x74 => self.globals.size = value.into(),
            0x84 => self.globals.id = Some(value as u8),
            0x94 => self.globals.count = value.into(),
            0xA4 => self.pushed.push(self.globals),
            0xB4 => {
                self.globals = self
                    .pushed
                    .pop()
                    .ok_or(Error::Descriptor("it has a Pop without a Push"))?
            }
            // Usage, and Usage Minimum. Usage Maximum then gives the end of the range.
            0x08 | 0x18 => self.usages.push((usage, usage)),
            0x28 => self
                .usages
                .last_mut()
                .into_iter()
                .for_each(|(_, last)| *last = usage),
            0x80 => self.input(value)?,
            0xA0 => {
                self.collections
                    .push(self.usages.first().map_or(0, |(first, _)| *first));
                self.opened += 1;
            }
            0xC0 => drop(self.collections.pop()),
            _ => {}
        }
        let is_main_item = tag & 0x0C == 0;
        if is_main_item {
            self.usages.clear();
        }
        if self.pushed.len().max(self.collections.len()) > MAX_DEPTH {
            return Err(Error::Descriptor("its items are nested too deeply"));
        }
        Ok(())
    }

    fn input(&mut self, flags: u32) -> Result<(), Error> {
        const VARIABLE: u32 = 2;
        const RELATIVE: u32 = 4;
        let Globals {
            minimum,
            maximum,
            size,
            count,
            id,
            ..
        } = self.globals;
        let known = self.reports.iter().position(|report| report.id == id);
        let index = known.unwrap_or_else(|| {
            self.reports.push(InputReport {
                id,
                ..InputReport::default()
            });
            self.reports.len() - 1
        });
        let report = &mut self.reports[index];
        let start = report.bits;
        report.bits = start.saturating_add(size * count);
        if report.bits > MAX_REPORT_BITS {
            return Err(Error::Descriptor("it describes a report of over 16 KB"));
        }
        let inside = |usage| self.collections.contains(&usage);
        let is_touch =
            inside(TOUCH_SCREEN) || inside(TOUCH_PAD) || inside(DIGITIZER) && inside(FINGER);
        if !is_touch
            || inside(STYLUS) && !inside(TOUCH_SCREEN)
            || flags & (VARIABLE | RELATIVE) != VARIABLE
            || !(1..=32).contains(&size)
        {
            return Ok(());
        }
        report.is_touchpad |= inside(TOUCH_PAD);
        let range = [minimum, maximum[usize::from(minimum >= 0)]];
        // Where an item has more fields than usages, the rest repeat the last usage. They are ignored.
        let usages = self.usages.iter().flat_map(|(first, last)| *first..=*last);
        for (index, usage) in (0..count).zip(usages) {
            let (offset, size) = ((start + index * size) as usize, size as usize);
            report.add(
                usage,
                Field {
                    offset,
                    size,
                    range,
                },
                self.opened,
            );
        }
        if report.slots.len() > MAX_CONTACTS {
            return Err(Error::Descriptor(
                "it describes over 256 fingers in one report",
            ));
        }
        Ok(())
    }
}

impl InputReport {
    /// A usage that the last finger already has starts the next finger.
    fn add(&mut self, usage: u32, field: Field, collection: usize) {
        let place: fn(&mut SlotFields) -> &mut Option<Field> = match usage {
            TIP_SWITCH => |slot| &mut slot.tip,
            CONTACT_ID => |slot| &mut slot.id,
            X => |slot| &mut slot.x,
            Y => |slot| &mut slot.y,
            CONTACT_COUNT => return self.count = Some(field),
            _ => return,
        };
        // A device may give the point of touch, and then the centre of the contact.
        if std::mem::replace(&mut self.last, (usage, collection)) == (usage, collection) {
            return;
        }
        if self
            .slots
            .last_mut()
            .is_none_or(|slot| place(slot).is_some())
        {
            self.slots.push(SlotFields::default());
        }
        if let Some(slot) = self.slots.last_mut() {
            *place(slot) = Some(field);
        }
    }
}
