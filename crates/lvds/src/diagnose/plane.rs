//! One bit of a signal over time. Comparing such planes takes 56 clocks in one step.

use crate::faults::wiring::Slot;
use crate::inspect::wire_slots;
use crate::{Lanes, Link, Picture, bits};
use panelsheet_spec::Mapping;
use std::ops::Range;

/// The most bits that one 64-bit read gives from any position.
pub const STEP: isize = 56;

/// The first bit is the lowest bit of the first byte.
#[derive(Clone, Default)]
pub struct Plane(Vec<u8>);

impl Plane {
    /// The bits of a range, up to [`STEP`] at a time, each with a mask of those that count.
    pub fn pieces(&self, range: Range<isize>) -> impl Iterator<Item = (u64, u64)> {
        let end = range.end;
        range.step_by(STEP as usize).map(move |at| {
            let mask = (1 << (end - at).min(STEP)) - 1;
            let bytes = self.0.get(at as usize / 8..).and_then(<[u8]>::first_chunk);
            let bits = bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes)) >> (at % 8);
            (bits & mask, mask)
        })
    }

    pub fn bit(&self, at: isize) -> bool {
        self.stays(at..at + 1, true)
    }

    pub fn stays(&self, range: Range<isize>, high: bool) -> bool {
        self.pieces(range)
            .all(|(bits, mask)| bits == if high { mask } else { 0 })
    }

    /// Whether a range equals `other` from `start` on, or equals its inverse.
    pub fn equals(&self, range: Range<isize>, other: &Self, start: isize, inverted: bool) -> bool {
        let theirs = other.pieces(start..start + range.len() as isize);
        self.pieces(range)
            .zip(theirs)
            .all(|((own, mask), (theirs, _))| own ^ theirs == if inverted { mask } else { 0 })
    }

    /// A hash that is the same for a range and its inverse. `None` if the range never changes.
    pub fn fingerprint(&self, range: Range<isize>) -> Option<u64> {
        // An odd multiplier with well-mixed bits: 2^64 divided by the golden ratio.
        const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
        let flip = self.bit(range.start);
        let (mut hash, mut changes) = (1_u64, false);
        for (bits, mask) in self.pieces(range) {
            let bits = if flip { bits ^ mask } else { bits };
            changes |= bits != 0;
            hash = (hash ^ bits).wrapping_mul(MIX).rotate_left(29);
        }
        changes.then_some(hash)
    }

    /// The stretches of the first `length` bits that have this level.
    pub fn runs(&self, length: isize, high: bool) -> impl Iterator<Item = Range<isize>> {
        let next_at = move |from: isize, high: bool| {
            let starts = (from..).step_by(STEP as usize);
            let found = starts
                .zip(self.pieces(from..length))
                .find_map(|(at, (bits, mask))| {
                    let wanted = if high { bits } else { bits ^ mask };
                    (wanted != 0).then(|| at + wanted.trailing_zeros() as isize)
                });
            found.unwrap_or(length)
        };
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = next_at(end, high);
            end = next_at(start, !high);
            (start < length).then_some(start..end)
        })
    }

    /// High wherever any of the planes differs from the `idle` level. The first `late_count` planes
    /// are read one clock later.
    pub fn activity(planes: &[Self], idle: bool, late_count: usize) -> Self {
        let idle = if idle { 0xff } else { 0 };
        let mut bytes = vec![0; planes[0].0.len()];
        for (index, plane) in planes.iter().enumerate() {
            let is_late = index < late_count;
            for ((any, &byte), &next) in bytes.iter_mut().zip(&plane.0).zip(&plane.0[1..]) {
                let levels = if is_late { byte >> 1 | next << 7 } else { byte };
                *any |= levels ^ idle;
            }
        }
        Self(bytes)
    }
}

/// Splits values of `N` bits into one plane for each bit. `eight` gives values 8n to 8n + 7.
fn split<const N: usize>(count: usize, eight: impl Fn(usize) -> [u8; 8]) -> [Plane; N] {
    // The spare bytes let `pieces` read eight bytes at the very end.
    let mut planes = std::array::from_fn(|_| Plane(vec![0; count.div_ceil(8) + 8]));
    for index in 0..count.div_ceil(8) {
        let values = eight(index);
        for (bit, plane) in planes.iter_mut().enumerate() {
            plane.0[index] = bits::gather(values, bit, bits::First::Lowest);
        }
    }
    planes
}

/// What arrived in each slot. A lane that is missing reads as low.
pub struct Received {
    planes: Vec<Plane>,
    pub clocks: isize,
}

impl Received {
    pub fn new(lanes: &Lanes, clocks: usize) -> Self {
        let mut planes = Vec::new();
        for lane in Link::ALL.into_iter().flat_map(Link::data) {
            let bytes = lanes.get(lane).unwrap_or_default();
            let words = |index| {
                let group = bits::group(bytes, index as isize * 56);
                std::array::from_fn(|word| (group >> (49 - 7 * word)) as u8)
            };
            let count = clocks.min(bytes.len() * 8);
            // Slot 0 is a word's top bit.
            for mut plane in split::<7>(count, words).into_iter().rev() {
                plane.0.resize(clocks.div_ceil(8) + 8, 0);
                planes.push(plane);
            }
        }
        let clocks = clocks as isize;
        Self { planes, clocks }
    }

    /// Moves each bit from its slot under `vesa-24` to its slot under `jeida-24`.
    pub fn into_jeida(mut self) -> Self {
        let [from, to] = [Mapping::Vesa24, Mapping::Jeida24].map(|m| wire_slots(m, false).concat());
        for link in self.planes.chunks_mut(from.len()) {
            let mut old: Vec<_> = from
                .iter()
                .zip(link.iter_mut().map(std::mem::take))
                .collect();
            old.sort_by_key(|(bit, _)| to.iter().position(|other| other == *bit));
            for (place, (_, plane)) in link.iter_mut().zip(old) {
                *place = plane;
            }
        }
        self
    }

    pub fn plane(&self, slot: Slot) -> &Plane {
        &self.planes[slot.0]
    }

    /// The seven planes of each data lane, from O0 to E3.
    pub fn lanes(&self) -> impl Iterator<Item = &[Plane]> {
        self.planes.chunks(7)
    }
}

/// The colour bits that each link should carry, row after row with no blanking.
pub struct Meant(Vec<Plane>);

impl Meant {
    pub fn new(picture: &Picture, links: usize) -> Self {
        let pixels = picture.rgba.as_chunks::<4>().0;
        let mut planes = Vec::new();
        for link in 0..links {
            for colour in 0..3 {
                let level =
                    |clock: usize| pixels.get(clock * links + link).map_or(0, |p| p[colour]);
                let levels = |index: usize| std::array::from_fn(|at| level(index * 8 + at));
                planes.extend(split::<8>(pixels.len() / links, levels));
            }
        }
        Self(planes)
    }

    pub fn plane(&self, link: usize, bit: u8) -> &Plane {
        &self.0[link * 24 + usize::from(bit)]
    }

    pub fn planes(&self) -> &[Plane] {
        &self.0
    }
}
