//! From the controller's counts to a place on the glass.
//!
//! As in Linux, ranges and inversions name the controller's own axes, and the swap comes last.

mod checks;

pub use super::extent::{Extent, Scale, Span};
use super::{Capture, Contact, Faults, Sensor};
use serde::{Deserialize, Serialize};

impl Extent {
    /// Leaves out reports with a wrong checksum, unless there are no others.
    pub(super) fn of(capture: &Capture) -> Option<Self> {
        let around = |trusted_only: bool| {
            let is_wrong = |index| {
                capture
                    .piece_of(index)
                    .is_some_and(|piece| piece.faults.has(Faults::CHECKSUM))
            };
            let reports =
                (0..capture.reports.len()).filter(|index| !(trusted_only && is_wrong(*index)));
            let mut contacts = reports.flat_map(|index| capture.contacts(index));
            let Contact { x, y, .. } = contacts.next()?;
            let first = Self {
                x: Span { min: x, max: x },
                y: Span { min: y, max: y },
            };
            Some(contacts.fold(first, |all, next| Self {
                x: all.x.including(next.x),
                y: all.y.including(next.y),
            }))
        };
        around(true).or_else(|| around(false))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Orientation {
    pub swap: bool,
    pub invert_x: bool,
    pub invert_y: bool,
}

impl Orientation {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|bits| Self {
            swap: bits & 4 != 0,
            invert_x: bits & 1 != 0,
            invert_y: bits & 2 != 0,
        })
    }

    pub fn name(self) -> String {
        let inverted = match (self.invert_x, self.invert_y) {
            (false, false) => return if self.swap { "Swapped" } else { "As reported" }.to_owned(),
            (true, false) => "X inverted",
            (false, true) => "Y inverted",
            (true, true) => "X and Y inverted",
        };
        format!("{}{inverted}", if self.swap { "Swapped, " } else { "" })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Axes {
    pub range: Extent,
    pub orientation: Orientation,
}

/// From the top left of the active area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub pixels: [i32; 2],
    pub mm: [f64; 2],
}

impl Axes {
    pub fn full(scale: &Scale) -> Self {
        Self {
            range: scale.full,
            orientation: Orientation::default(),
        }
    }

    /// The distance to the right and downwards. Each runs from 0 to 1 within the range.
    pub fn fraction(&self, x: u16, y: u16) -> [f64; 2] {
        let along = |span: Span, value: u16, invert| {
            let fraction = (f64::from(value) - f64::from(span.min)) / span.length();
            if invert { 1.0 - fraction } else { fraction }
        };
        let x = along(self.range.x, x, self.orientation.invert_x);
        let y = along(self.range.y, y, self.orientation.invert_y);
        if self.orientation.swap {
            [y, x]
        } else {
            [x, y]
        }
    }

    /// The inverse of `fraction`, held within range.
    pub fn counts(&self, [right, down]: [f64; 2]) -> (u16, u16) {
        let along = |span: Span, fraction: f64, invert| {
            let fraction = if invert { 1.0 - fraction } else { fraction };
            span.min + (fraction.clamp(0.0, 1.0) * span.length()).round() as u16
        };
        let (x, y) = if self.orientation.swap {
            (down, right)
        } else {
            (right, down)
        };
        (
            along(self.range.x, x, self.orientation.invert_x),
            along(self.range.y, y, self.orientation.invert_y),
        )
    }

    pub fn place(&self, sensor: &Sensor, contact: Contact) -> Place {
        let [right, down] = self.fraction(contact.x, contact.y);
        let ([width, height], mm) = (sensor.pixels, &sensor.touch.active_mm.value);
        let pixel =
            |fraction: f64, count: u32| (fraction * (f64::from(count) - 1.0)).round() as i32;
        Place {
            pixels: [pixel(right, width), pixel(down, height)],
            mm: [right * mm.width, down * mm.height],
        }
    }

    pub fn holds(&self, contact: Contact) -> bool {
        self.range.x.holds(contact.x) && self.range.y.holds(contact.y)
    }

    /// Swaps the axes, and the ranges too where the capture fits them only that way.
    pub fn with_swap(mut self, capture: &Capture) -> Self {
        let Extent { x, y } = self.range;
        let fits = |x: Span, y: Span| {
            capture
                .extent
                .is_some_and(|seen| x.covers(seen.x) && y.covers(seen.y))
        };
        if !fits(x, y) && fits(y, x) {
            self.range = Extent { x: y, y: x };
        }
        self.orientation.swap = true;
        self
    }
}
