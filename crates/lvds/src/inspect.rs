//! Where a pixel travels, and which pixel a bit belongs to.

use super::mapping::{self, Bit};
use super::{Format, Link};
use panelsheet_spec::Mapping;

/// One link's 28 bits of one clock. Lines and clocks count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub link: Link,
    pub line: u32,
    pub clock: u32,
}

impl Position {
    /// A pixel outside the panel moves to the nearest edge.
    pub fn of_pixel(format: &Format, x: u32, y: u32) -> Self {
        let x = x.min(format.width - 1);
        Self {
            link: Link::ALL[(x % format.links) as usize],
            line: y.min(format.height - 1),
            clock: x / format.links,
        }
    }

    /// The position of a bit that is counted from the start of the frame.
    pub fn of_bit(format: &Format, link: Link, bit: u32) -> Self {
        let word = (bit / 7).min(format.words() as u32 - 1);
        Self {
            link,
            line: word / format.h_total,
            clock: word % format.h_total,
        }
    }

    /// Clocks since the start of the frame.
    pub fn word(self, format: &Format) -> u32 {
        self.line * format.h_total + self.clock
    }

    /// The pixel at this position, or `None` during blanking.
    pub fn pixel(self, format: &Format) -> Option<(u32, u32)> {
        let active = self.clock < format.h_active() && self.line < format.height;
        active.then(|| self.nearest_pixel(format))
    }

    pub fn nearest_pixel(self, format: &Format) -> (u32, u32) {
        let x = self.clock * format.links + self.link as u32;
        (x.min(format.width - 1), self.line.min(format.height - 1))
    }

    /// Moves by some clocks and lines. It continues into the next line, and stops at the ends of the frame.
    pub fn step(self, format: &Format, clocks: i32, lines: i32) -> Self {
        let line = self.line.saturating_add_signed(lines);
        let word = Self { line, ..self }.within(format).word(format);
        Self::of_bit(format, self.link, word.saturating_add_signed(clocks) * 7)
    }

    /// The same place in a frame whose totals may have shrunk.
    pub fn within(self, format: &Format) -> Self {
        Self {
            line: self.line.min(format.v_total - 1),
            clock: self.clock.min(format.h_total - 1),
            ..self
        }
    }
}

/// One row for each data lane, with its slots in the order in which they are sent.
pub fn wire_slots(mapping: Mapping, mirror: bool) -> Vec<[Bit; 7]> {
    let mut rows = mapping::slots(mapping).to_vec();
    if mirror {
        rows.iter_mut().for_each(|row| row.reverse());
    }
    rows
}

/// A lane's bit time, in ns.
pub fn bit_ns(clock_mhz: f64) -> f64 {
    1e3 / (7.0 * clock_mhz)
}
