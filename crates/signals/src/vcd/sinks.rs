//! Where the values of a dump go: into changes, or straight into the steps of a probe.

use super::declarations::Codes;
use crate::probe::Update;
use crate::{Batch, Probe, Step, TakeSteps, Value};

/// Steps are passed on in batches, because a dynamic call for each one is slow.
const BATCH_STEPS: usize = 256;

pub trait Sink {
    /// The values that follow hold from this time on.
    fn advance(&mut self, _time: u64) {}
    fn set(&mut self, time: u64, channel: u32, value: Value);
    fn is_stopped(&self) -> bool;

    /// Consumes `changes`, each a code of one letter and a level of 0 or 1.
    #[inline]
    fn set_levels(&mut self, time: u64, codes: &Codes, changes: impl Iterator<Item = (u8, u64)>) {
        for (letter, level) in changes {
            if let Some(channel) = codes.get_letter_channel(letter) {
                self.set(time, channel, Value::known(level));
            }
        }
    }
}

impl Sink for Batch<'_> {
    #[inline]
    fn set(&mut self, time: u64, channel: u32, value: Value) {
        self.push(time, channel, value);
    }

    fn is_stopped(&self) -> bool {
        self.stopped
    }
}

pub struct Steps<'a> {
    probe: &'a mut Probe,
    take: TakeSteps<'a>,
    batch: Vec<Step>,
    stopped: bool,
    /// For each code of one letter, the update for level 1.
    updates_by_letter: [Update; 256],
}

impl<'a> Steps<'a> {
    pub fn new(probe: &'a mut Probe, codes: &Codes, take: TakeSteps<'a>) -> Self {
        let get_update = |letter: usize| {
            let channel = codes.get_letter_channel(letter as u8);
            channel.map_or_else(Update::default, |channel| {
                probe.get_update(channel, Value::known(1))
            })
        };
        Self {
            updates_by_letter: std::array::from_fn(get_update),
            probe,
            take,
            batch: Vec::with_capacity(BATCH_STEPS),
            stopped: false,
        }
    }

    pub fn flush(&mut self) {
        self.stopped = self.stopped || (self.take)(&self.batch).is_break();
        self.batch.clear();
    }
}

impl Sink for Steps<'_> {
    #[inline]
    fn advance(&mut self, time: u64) {
        if let Some(step) = self.probe.advance(time) {
            self.batch.push(step);
            if self.batch.len() == BATCH_STEPS {
                self.flush();
            }
        }
    }

    #[inline]
    fn set(&mut self, _time: u64, channel: u32, value: Value) {
        self.probe.set(channel, value);
    }

    /// Merges the changes in registers, so that the probe's state is written once.
    #[inline]
    fn set_levels(&mut self, _time: u64, _codes: &Codes, changes: impl Iterator<Item = (u8, u64)>) {
        let mut merged = Update::default();
        for (letter, level) in changes {
            let Update { mask, levels, .. } = self.updates_by_letter[usize::from(letter)];
            merged.mask |= mask;
            merged.levels = merged.levels & !mask | levels & level.wrapping_neg();
        }
        self.probe.apply_update(merged);
    }

    fn is_stopped(&self) -> bool {
        self.stopped
    }
}
