//! Touches that reach us above the I²C bus: as USB HID reports, or as Linux input events.

use super::extent::Extent;
use super::{Contact, Error, Faults, Kind, Piece};
use panelsheet_base::finding::Finding;
use serde::{Deserialize, Serialize};

/// More fingers than any device tracks. It keeps the work for each frame small.
pub const MAX_CONTACTS: usize = 256;
const ELAN_VENDOR_ID: u16 = 0x04f3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Protocol {
    Hid,
    Events,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    pub name: Option<String>,
    /// Linux's bus number, the vendor and the product.
    pub ids: Option<[u16; 3]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Device {
    pub protocol: Protocol,
    pub identity: Identity,
    /// The range that it announces.
    pub range: Option<Extent>,
    /// The contacts of all frames, and where each frame ends among them.
    contacts: Vec<Contact>,
    frame_ends: Vec<usize>,
    /// The frame and the id of each finger that took the place of another, in the order of the frames.
    replacements: Vec<(usize, u16)>,
}

impl Device {
    /// Whether `id` is another finger in frame `index` than in the frame before.
    pub fn is_replaced(&self, index: usize, id: u16) -> bool {
        let start = self
            .replacements
            .partition_point(|(frame, _)| *frame < index);
        let mut in_frame = self.replacements[start..]
            .iter()
            .take_while(|(frame, _)| *frame == index);
        in_frame.any(|(_, replaced)| *replaced == id)
    }

    /// Whether its ids or its name are those of another maker than ELAN, whose controller the sheet describes.
    pub fn is_other_maker(&self) -> bool {
        let Identity { name, ids } = &self.identity;
        let vendor = ids
            .map(|[_, vendor, _]| vendor)
            .filter(|vendor| *vendor != 0);
        let is_elan = vendor == Some(ELAN_VENDOR_ID)
            || name
                .as_ref()
                .is_some_and(|name| name.to_ascii_lowercase().contains("elan"));
        !is_elan && (vendor.is_some() || name.is_some())
    }

    /// In the order of their ids.
    pub fn frame(&self, index: usize) -> &[Contact] {
        let end = |index: usize| self.frame_ends.get(index).copied();
        let start = index.checked_sub(1).map_or(Some(0), end);
        let found = start.zip(end(index));
        found.map_or(&[], |(start, end)| &self.contacts[start..end])
    }
}

/// All that a file holds about one device.
pub(super) struct DeviceLog {
    pub device: Device,
    pub bytes: Vec<u8>,
    pub pieces: Vec<Piece>,
    pub findings: Vec<Finding>,
    /// Why the log has no contact, where its events show that.
    pub refusal: Option<Error>,
}

impl DeviceLog {
    pub fn new(protocol: Protocol) -> Self {
        let device = Device {
            protocol,
            identity: Identity::default(),
            range: None,
            contacts: Vec::new(),
            frame_ends: Vec::new(),
            replacements: Vec::new(),
        };
        Self {
            device,
            bytes: Vec::new(),
            pieces: Vec::new(),
            findings: Vec::new(),
            refusal: None,
        }
    }

    pub fn contact_count(&self) -> usize {
        self.device.contacts.len()
    }

    /// Removes all frames, if any has a contact.
    pub fn discard_touches(&mut self) {
        if self.contact_count() > 0 {
            self.pieces.clear();
            self.device.contacts.clear();
            self.device.frame_ends.clear();
        }
    }

    /// Marks `ids` as new fingers in the next frame.
    pub fn add_replacements(&mut self, ids: impl Iterator<Item = u16>) {
        let frame = self.device.frame_ends.len();
        self.device.replacements.extend(ids.map(|id| (frame, id)));
    }

    pub fn add_piece(&mut self, kind: Kind, time: Option<f64>, bytes: &[u8]) {
        self.pieces.push(Piece {
            kind,
            start: self.bytes.len(),
            len: bytes.len(),
            time,
            address: None,
            write: false,
            loose: false,
            faults: Faults::default(),
        });
        self.bytes.extend_from_slice(bytes);
    }

    pub fn add_frame(
        &mut self,
        time: Option<f64>,
        bytes: &[u8],
        contacts: impl IntoIterator<Item = Contact>,
    ) {
        self.add_piece(Kind::Report, time, bytes);
        let all = &mut self.device.contacts;
        let start = all.len();
        all.extend(contacts);
        all[start..].sort_by_key(|contact| contact.id);
        self.device.frame_ends.push(all.len());
    }
}
