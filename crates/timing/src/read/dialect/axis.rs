//! Works out one direction of a mode from whichever of its numbers a dialect gives.

use super::record::{Record, Triplet};
use super::{Dialect, Part, Slot};
use crate::read::facts::Bounds;
use crate::read::found::Axis;

#[derive(Clone, Copy)]
pub struct AxisNumbers {
    pub active: Option<Triplet>,
    pub front: Option<Triplet>,
    pub sync: Option<Triplet>,
    pub back: Option<Triplet>,
    pub total: Option<Triplet>,
    blanking: Option<Triplet>,
    sync_start: Option<Triplet>,
    sync_end: Option<Triplet>,
}

impl AxisNumbers {
    pub fn read(record: &Record, slot: fn(Part) -> Slot) -> Result<Self, String> {
        let part = |part| record.triplet(slot(part));
        Ok(Self {
            active: part(Part::Active)?,
            front: part(Part::Front)?,
            sync: part(Part::Sync)?,
            back: part(Part::Back)?,
            total: part(Part::Total)?,
            blanking: part(Part::Blanking)?,
            sync_start: part(Part::SyncStart)?,
            sync_end: part(Part::SyncEnd)?,
        })
    }

    /// Whether the numbers say where the sync lies in the blanking.
    pub fn is_split(&self) -> bool {
        let lengths = [self.front, self.sync, self.back].iter().flatten().count();
        lengths >= 2 || self.sync_start.is_some() && self.sync_end.is_some()
    }

    pub(super) fn solve(&self, dialect: &Dialect, slot: fn(Part) -> Slot) -> Result<Axis, String> {
        let typical = |value: Option<Triplet>| value.map(|value| value.typical);
        let missing = |part| dialect.missing(slot(part));
        let active = typical(self.active).ok_or_else(|| missing(Part::Active))?;
        let [front, sync, back] = [self.front, self.sync, self.back].map(typical);
        let stated = typical(self.total).or(typical(self.blanking).map(|blank| active + blank));
        let total = match (stated, [front, sync, back]) {
            (Some(total), _) => total,
            (None, [Some(front), Some(sync), Some(back)]) => active + front + sync + back,
            _ if dialect.name_of(slot(Part::Front)).is_none() => return Err(missing(Part::Total)),
            (None, [None, None, None]) if dialect.name_of(slot(Part::Total)).is_some() => {
                return Err(missing(Part::Total));
            }
            (None, [None, ..]) => return Err(missing(Part::Front)),
            (None, [_, None, _]) => return Err(missing(Part::Sync)),
            (None, _) => return Err(missing(Part::Back)),
        };
        let (start, end) = match [front, sync, back] {
            [Some(front), Some(sync), Some(back)] => {
                // Many datasheets count the sync as part of the back porch. The total shows that.
                let sum = active + front + sync + back;
                if sum != total && (sum - sync != total || back < sync) {
                    return Err(format!(
                        "Its active size, porches and sync add up to {sum}, but its total is {total}."
                    ));
                }
                (active + front, active + front + sync)
            }
            [Some(front), Some(sync), None] => (active + front, active + front + sync),
            [Some(front), None, Some(back)] => (active + front, total - back),
            [None, Some(sync), Some(back)] => (total - back - sync, total - back),
            _ => typical(self.sync_start)
                .zip(typical(self.sync_end))
                .unwrap_or((active, active)),
        };
        // The cast saturates, and a position out of range is refused with the mode.
        Ok(Axis(
            [active, start, end, total].map(|position| position as u32),
        ))
    }

    /// The limits of the total: its own, or the sums of the limits of its parts.
    pub fn total_bounds(&self) -> Bounds {
        if let Some(total) = self.total {
            return total.bounds;
        }
        let sum = |limit: fn(Bounds) -> Option<f64>| {
            let parts = [self.front?, self.sync?, self.back?];
            let is_stated = parts.iter().any(|part| limit(part.bounds).is_some());
            let blanking: f64 = parts
                .iter()
                .map(|part| limit(part.bounds).unwrap_or(part.typical))
                .sum();
            is_stated.then_some(self.active?.typical + blanking)
        };
        Bounds {
            min: sum(|bounds| bounds.min),
            max: sum(|bounds| bounds.max),
        }
    }
}
