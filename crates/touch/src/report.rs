//! One report: reading it and writing it (M236HJK-L5B §5.4.4).

use super::Error;
use super::bits::set_bits;
use super::piece::QUEUE_HEADER_LEN;
use panelsheet_spec::TouchReport;
use serde::{Deserialize, Serialize};

pub const BYTES_PER_CONTACT: usize = 3;
pub const MAX_SIZE: u8 = 15;

/// The panel's report table, with bytes counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub header: u8,
    pub contacts: u16,
    pub buttons: u8,
    pub max_coordinate: u16,
    /// The length of the sheet's table, which ends at the checksum.
    pub short: usize,
    /// The length with contact sizes.
    pub long: usize,
    pub ids_at: usize,
    pub contacts_at: usize,
    pub(super) buttons_at: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contact {
    pub id: u16,
    pub x: u16,
    pub y: u16,
    /// Only I²C reports of 40 or 55 bytes have it.
    pub size: Option<u8>,
}

/// What a report says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub contacts: Vec<Contact>,
    /// The pressed buttons, counted from 1.
    pub buttons: Vec<u8>,
}

impl Layout {
    pub fn new(report: &TouchReport) -> Self {
        let index = |byte: u32| byte.saturating_sub(1) as usize;
        Self {
            header: report.header,
            contacts: report.contacts.min(12) as u16,
            buttons: report.buttons.min(7) as u8,
            max_coordinate: (1 << report.coordinate_bits.min(12)) - 1,
            short: report.checksum_byte as usize,
            long: report.long_length as usize,
            ids_at: index(report.id_byte),
            contacts_at: index(report.first_contact_byte),
            buttons_at: index(report.button_byte),
        }
    }

    /// The length of the newer reports in Linux's ELAN driver. After the checksum, they have one
    /// byte of width for each contact, and then one byte of pressure for each.
    pub fn wide(&self) -> usize {
        self.short + 2 * usize::from(self.contacts)
    }

    /// The number and the length of the reports that a queue header of Linux's ELAN driver announces.
    pub(super) fn queue(&self, bytes: &[u8]) -> Option<(usize, usize)> {
        let [0x62 | 0x63 | 0x66, count @ 1..=3, total, _] =
            *bytes.first_chunk::<QUEUE_HEADER_LEN>()?
        else {
            return None;
        };
        let count = usize::from(count);
        let mut lengths = [self.long, self.wide()].into_iter();
        Some((
            count,
            lengths.find(|len| len * count == usize::from(total))?,
        ))
    }

    /// Assumed: slots go by id, and are not packed.
    fn slot(&self, id: u16) -> usize {
        self.contacts_at + usize::from(id) * BYTES_PER_CONTACT
    }

    /// The byte and shift of a size. Assumed: the even id is in the high nibble.
    fn size_at(&self, id: u16) -> (usize, u16) {
        (self.short + usize::from(id / 2), 4 * (1 - id % 2))
    }

    pub fn encode(&self, frame: &Frame, length: usize) -> Result<Vec<u8>, Error> {
        let (short, long) = (self.short, self.long);
        if length != short && length != long {
            return Err(Error::Length {
                asked: length,
                short,
                long,
            });
        }
        let mut bytes = vec![0; length];
        let mut set = |at: usize, bits: u8| {
            if let Some(byte) = bytes.get_mut(at) {
                *byte |= bits;
            }
        };
        let mut ids = 0u16;
        for &Contact { id, x, y, size } in &frame.contacts {
            let size = size.unwrap_or(0);
            self.contact(id.into(), x.into(), y.into(), size.into())?;
            if ids & 1 << id != 0 {
                return Err(Error::RepeatedContact(id));
            }
            ids |= 1 << id;
            let ([x_high, x_low], [y_high, y_low]) = (x.to_be_bytes(), y.to_be_bytes());
            set(self.slot(id), x_high << 4 | y_high);
            set(self.slot(id) + 1, x_low);
            set(self.slot(id) + 2, y_low);
            let (at, shift) = self.size_at(id);
            set(at, size << shift);
        }
        let [high_ids, low_ids] = ids.to_be_bytes();
        set(0, self.header);
        set(self.ids_at, low_ids);
        set(self.ids_at + 1, high_ids << 4 | ids.count_ones() as u8);
        set(self.buttons_at, 1);
        for &button in &frame.buttons {
            set(self.buttons_at, 0x80 >> (self.button(button.into())? - 1));
        }
        let checksum = Report::new(self, &bytes).sum();
        if let Some(byte) = bytes.get_mut(short - 1) {
            *byte = checksum;
        }
        Ok(bytes)
    }

    /// A contact from unchecked numbers.
    pub fn contact(&self, id: f64, x: f64, y: f64, size: f64) -> Result<Contact, Error> {
        let max = usize::from(self.max_coordinate);
        let last_id = usize::from(self.contacts.saturating_sub(1));
        Ok(Contact {
            id: Error::check_whole("A contact's id", id, 0, last_id)? as u16,
            x: Error::check_whole("A contact's x", x, 0, max)? as u16,
            y: Error::check_whole("A contact's y", y, 0, max)? as u16,
            size: Some(Error::check_whole("A contact's size", size, 0, MAX_SIZE.into())? as u8),
        })
    }

    /// A button from an unchecked number.
    pub fn button(&self, number: f64) -> Result<u8, Error> {
        Ok(Error::check_whole("A button", number, 1, self.buttons.into())? as u8)
    }
}

/// A view of the bytes of one report. Bytes past the end read as 0.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub layout: &'a Layout,
    pub bytes: &'a [u8],
}

impl<'a> Report<'a> {
    pub fn new(layout: &'a Layout, bytes: &'a [u8]) -> Self {
        Self { layout, bytes }
    }

    fn byte(self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(0)
    }

    fn id_field(self) -> u16 {
        let at = self.layout.ids_at;
        u16::from_le_bytes([self.byte(at), self.byte(at + 1) >> 4])
    }

    /// One bit for each contact that is down.
    pub fn ids(self) -> u16 {
        self.id_field() & ((1 << self.layout.contacts) - 1)
    }

    pub fn finger_count(self) -> u8 {
        self.byte(self.layout.ids_at + 1) & 0x0F
    }

    pub fn is_wide(self) -> bool {
        self.bytes.len() == self.layout.wide()
    }

    pub(super) fn slot_bytes(self, id: u16) -> [u8; BYTES_PER_CONTACT] {
        let at = self.layout.slot(id);
        match self.bytes.get(at..) {
            Some(&[high, x, y, ..]) => [high, x, y],
            _ => [at, at + 1, at + 2].map(|at| self.byte(at)),
        }
    }

    /// What a slot holds, whether or not its finger is down.
    pub fn slot(self, id: u16) -> Contact {
        let [high, x, y] = self.slot_bytes(id);
        let (size_at, shift) = self.layout.size_at(id);
        let size = if self.is_wide() {
            Some(self.byte(self.layout.short + usize::from(id)))
        } else {
            self.bytes.get(size_at).map(|pair| pair >> shift & 0x0F)
        };
        Contact {
            id,
            x: u16::from_be_bytes([high >> 4, x]),
            y: u16::from_be_bytes([high & 0x0F, y]),
            size,
        }
    }

    pub fn contact(self, id: u16) -> Option<Contact> {
        (id < self.layout.contacts && self.ids() >> id & 1 == 1).then(|| self.slot(id))
    }

    pub fn contacts(self) -> impl Iterator<Item = Contact> + 'a {
        set_bits(self.ids().into()).map(move |id| self.slot(id as u16))
    }

    pub fn buttons(self) -> Vec<u8> {
        let byte = self.byte(self.layout.buttons_at);
        let all = 1..=self.layout.buttons;
        all.filter(|button| byte & 0x80 >> (button - 1) != 0)
            .collect()
    }

    pub fn frame(self) -> Frame {
        Frame {
            contacts: self.contacts().collect(),
            buttons: self.buttons(),
        }
    }

    pub fn checksum(self) -> u8 {
        self.byte(self.layout.short - 1)
    }

    /// Assumed: the checksum is the sum of the bytes before it, modulo 256.
    pub fn sum(self) -> u8 {
        let summed = &self.bytes[..self.bytes.len().min(self.layout.short - 1)];
        summed.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
    }

    pub fn checksum_ok(self) -> bool {
        self.checksum() == self.sum()
    }

    pub fn count_ok(self) -> bool {
        self.ids().count_ones() == u32::from(self.finger_count())
    }

    pub fn fixed_bits_ok(self) -> bool {
        self.id_field() == self.ids()
    }

    /// The sheet shows this bit as 1. Linux's ELAN driver reads 0 as a palm.
    pub fn is_palm(self) -> bool {
        self.byte(self.layout.buttons_at) & 1 == 0
    }
}
