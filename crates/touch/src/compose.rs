//! Reports made from fingers on a drawn panel, as the controller would send them.

use super::{Contact, Frame, Layout, hex};

pub const MAX_RECORDED: usize = 5000;
const FINGER_SIZE: u8 = 4;

/// Each change to the fingers or buttons records one frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    pub now: Frame,
    pub frames: Vec<Frame>,
}

impl Recording {
    pub fn is_full(&self) -> bool {
        self.frames.len() >= MAX_RECORDED
    }

    fn record(&mut self) {
        if !self.is_full() && self.frames.last() != Some(&self.now) {
            self.frames.push(self.now.clone());
        }
    }

    /// The new finger takes the lowest free id, if there is one.
    pub fn press(&mut self, layout: &Layout, (x, y): (u16, u16)) -> Option<u16> {
        let id = (0..layout.contacts)
            .find(|id| self.now.contacts.iter().all(|contact| contact.id != *id))?;
        self.now.contacts.insert(
            usize::from(id),
            Contact {
                id,
                x,
                y,
                size: Some(FINGER_SIZE),
            },
        );
        self.record();
        Some(id)
    }

    pub fn drag(&mut self, id: u16, to: (u16, u16)) {
        if let Some(contact) = self
            .now
            .contacts
            .iter_mut()
            .find(|contact| contact.id == id)
        {
            (contact.x, contact.y) = to;
            self.record();
        }
    }

    /// Lifts one finger, or all of them.
    pub fn lift(&mut self, id: Option<u16>) {
        self.now
            .contacts
            .retain(|contact| id.is_some_and(|id| id != contact.id));
        self.record();
    }

    pub fn toggle_button(&mut self, button: u8) {
        match self.now.buttons.binary_search(&button) {
            Ok(at) => drop(self.now.buttons.remove(at)),
            Err(at) => self.now.buttons.insert(at, button),
        }
        self.record();
    }

    fn reports(&self, layout: &Layout, length: usize) -> impl Iterator<Item = Vec<u8>> {
        self.frames
            .iter()
            .flat_map(move |frame| layout.encode(frame, length))
    }

    pub fn hex(&self, layout: &Layout, length: usize) -> String {
        self.reports(layout, length)
            .map(|report| hex(&report) + "\n")
            .collect()
    }

    pub fn c_array(&self, layout: &Layout, length: usize) -> String {
        let row = |report: Vec<u8>| format!("    {{ 0x{} }},\n", hex(&report).replace(' ', ", 0x"));
        let rows: String = self.reports(layout, length).map(row).collect();
        let count = self.frames.len();
        format!(
            "#include <stdint.h>\n\nstatic const uint8_t touch_reports[{count}][{length}] = {{\n{rows}}};\n"
        )
    }
}
