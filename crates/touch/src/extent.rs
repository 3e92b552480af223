//! Ranges of the controller's counts.

use super::{Error, Layout};
use serde::{Deserialize, Serialize};

/// The counts that a source of touches can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The range that is used until the user sets one.
    pub full: Extent,
    /// The largest count that a report can hold.
    pub limit: u16,
}

impl Scale {
    /// Assumed: every count that an I²C report can hold lies on the active area.
    pub fn of(layout: &Layout) -> Self {
        Self {
            full: Extent::up_to(layout.max_coordinate),
            limit: layout.max_coordinate,
        }
    }
}

/// Counts from one edge to the other, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub min: u16,
    pub max: u16,
}

impl Span {
    pub fn new(limit: u16, axis: char, min: f64, max: f64) -> Result<Self, Error> {
        let check = |end: &str, value| {
            let what = format!("The {end} of the {axis} range");
            Error::check_whole(&what, value, 0, limit.into()).map(|value| value as u16)
        };
        let (min, max) = (check("start", min)?, check("end", max)?);
        (min < max)
            .then_some(Self { min, max })
            .ok_or(Error::EmptyRange { axis, min, max })
    }

    pub fn length(self) -> f64 {
        f64::from(self.max) - f64::from(self.min)
    }

    pub(super) fn holds(self, value: u16) -> bool {
        (self.min..=self.max).contains(&value)
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.holds(other.min) && self.holds(other.max)
    }

    pub(super) fn including(self, value: u16) -> Self {
        Self {
            min: self.min.min(value),
            max: self.max.max(value),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Extent {
    pub x: Span,
    pub y: Span,
}

impl Extent {
    pub fn up_to(max: u16) -> Self {
        let span = Span { min: 0, max };
        Self { x: span, y: span }
    }

    /// The range that a device announces, as minimum and maximum. `None` if it cannot be used.
    pub(super) fn announced(x: [i64; 2], y: [i64; 2]) -> Option<Self> {
        let span = |[min, max]: [i64; 2]| {
            Some(Span {
                min: min.try_into().ok()?,
                max: max.try_into().ok()?,
            })
        };
        Some(Self {
            x: span(x)?,
            y: span(y)?,
        })
        .filter(|range| range.is_range())
    }

    /// Whether it has an area, and so can serve as a range.
    pub fn is_range(self) -> bool {
        self.x.min < self.x.max && self.y.min < self.y.max
    }
}
