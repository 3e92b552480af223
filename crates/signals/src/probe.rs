//! Follows a few chosen bits through the changes of their signals.

use crate::{Bit, Change, Header, Value};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The levels that hold from `time` on. Bit `i` of each field belongs to the probe's bit `i`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    pub time: u64,
    /// x and z read as 0.
    pub levels: u64,
    /// The bits that are x or z, or have had no value yet.
    pub unknown: u64,
    /// The bits that are z.
    pub floating: u64,
}

/// Bits of one channel that all move by the same distance on their way into a [`Step`].
#[derive(Clone, Copy, Default)]
struct Route {
    /// How far the bits are rotated to the left.
    turn: u32,
    /// The bits in their new place.
    mask: u64,
    /// The index of the channel's next route in [`Probe::further`].
    next: Option<u8>,
}

/// New values for the bits of a [`Step`] that are set in `mask`, coded as in a [`Value`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Update {
    pub mask: u64,
    pub levels: u64,
    pub unknown: u64,
}

pub struct Probe {
    /// The first route of each channel. Its mask is 0 if the channel is not needed.
    by_channel: Vec<Route>,
    further: Vec<Route>,
    time: u64,
    /// Levels and unknown bits, coded as in a [`crate::Value`].
    now: (u64, u64),
    /// `None` until the first step, which is given even if all its bits are unknown.
    given: Option<(u64, u64)>,
    has_values: bool,
}

impl Probe {
    /// Takes at most 64 bits. A place with no bit stays low.
    pub fn new(header: &Header, bits: impl IntoIterator<Item = Option<Bit>>) -> Self {
        let mut masks = BTreeMap::new();
        for (place, bit) in (0..u64::BITS).zip(bits) {
            let Some(bit) = bit else { continue };
            let turn = place.wrapping_sub(bit.offset) % u64::BITS;
            let channel = header.signals[bit.signal].channel;
            *masks.entry((channel, turn)).or_insert(0) |= 1 << place;
        }
        let (mut by_channel, mut further) = (vec![Route::default(); header.channels()], Vec::new());
        let mut unknown = 0;
        for ((channel, turn), mask) in masks {
            let first = &mut by_channel[channel as usize];
            let next = (first.mask != 0).then(|| {
                further.push(*first);
                further.len() as u8 - 1
            });
            *first = Route { turn, mask, next };
            unknown |= mask;
        }
        Self {
            by_channel,
            further,
            time: 0,
            now: (0, unknown),
            given: None,
            has_values: false,
        }
    }

    /// Whether each channel is needed.
    pub(crate) fn channels(&self) -> Vec<bool> {
        self.by_channel
            .iter()
            .map(|route| route.mask != 0)
            .collect()
    }

    /// Takes changes in time order. The step at the last time waits for more changes, or a flush.
    #[inline]
    pub fn feed(
        &mut self,
        changes: &[Change],
        take: &mut impl FnMut(Step) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for change in changes {
            if let Some(step) = self.advance(change.time) {
                take(step)?;
            }
            self.set(change.channel, change.value);
        }
        ControlFlow::Continue(())
    }

    pub fn flush(&mut self, take: &mut impl FnMut(Step) -> ControlFlow<()>) -> ControlFlow<()> {
        self.step().map_or(ControlFlow::Continue(()), take)
    }

    /// Moves on to a time, and gives the step at the time before if it changed anything.
    #[inline]
    pub(crate) fn advance(&mut self, time: u64) -> Option<Step> {
        let step = if time == self.time { None } else { self.step() };
        self.time = time;
        step
    }

    #[inline]
    pub(crate) fn set(&mut self, channel: u32, value: Value) {
        self.apply_update(self.get_update(channel, value));
    }

    /// Returns the effect of `value` on the probe's bits.
    #[inline]
    pub(crate) fn get_update(&self, channel: u32, value: Value) -> Update {
        let mut update = Update::default();
        let mut next = self.by_channel.get(channel as usize);
        while let Some(route) = next {
            update.mask |= route.mask;
            update.levels |= value.levels.rotate_left(route.turn) & route.mask;
            update.unknown |= value.unknown.rotate_left(route.turn) & route.mask;
            next = route.next.map(|index| &self.further[usize::from(index)]);
        }
        update
    }

    #[inline]
    pub(crate) fn apply_update(&mut self, update: Update) {
        self.now = (
            self.now.0 & !update.mask | update.levels,
            self.now.1 & !update.mask | update.unknown,
        );
        self.has_values |= update.mask != 0;
    }

    #[inline]
    fn step(&mut self) -> Option<Step> {
        if !self.has_values || Some(self.now) == self.given {
            return None;
        }
        self.given = Some(self.now);
        let (levels, unknown) = self.now;
        Some(Step {
            time: self.time,
            levels: levels & !unknown,
            unknown,
            floating: levels & unknown,
        })
    }
}
