//! Turns edges in time into bits, as a receiver does. Each period of the clock is divided into
//! seven slots, and each edge of a data lane is moved to the nearest slot boundary.

use super::clock::{BLOCK_CLOCKS, ClockEnd};
use super::{MAX_CLOCKS, MAX_SEGMENTS, is_dump_paused};
use crate::bits;
use crate::capture::find::PERIOD_TOLERANCE;
use panelsheet_signals::Step;
use std::ops::ControlFlow;

/// A step has the eight data lanes in its low bits, then the master clock, and then the other link's clock.
pub const LANES: usize = 8;
const CLOCK: u64 = 1 << LANES;
const SECOND_CLOCK: u64 = CLOCK << 1;
/// Both clock patterns, 1100011 and 1100001, fall at the start of this slot.
const FALLING_SLOT: usize = 2;
/// A run's bits begin with one spare word, for lanes that are ahead of the clock.
pub const SPARE_BITS: usize = 7;
/// Bounds the memory while the clock stands still.
const MOST_PENDING_STEPS: usize = 4096;
/// A clock that has just started may still be settling.
const SETTLING_PERIODS: usize = 16;

/// An unbroken stretch of clock.
#[derive(Default)]
pub struct Run {
    /// For each slot, the set of lanes that change at its start. [`Run::bits`] gives the levels.
    changes: Vec<u8>,
    levels: u64,
    /// The clock was idle or unknown for a while before the run.
    pub from_reset: bool,
    /// How long the clock had been high at its first falling edge.
    pub first_high: u64,
    pub periods: usize,
    pub ticks: u64,
    last_period: u64,
    /// The largest difference between one period and the next.
    pub jitter: u64,
    /// The word of the last falling edge was seen to its end.
    pub ends_whole: bool,
    /// As [`Run::lateness`], for each set of lanes that change together.
    lateness_by_set: Vec<(f64, u32)>,
    /// For each lane, the bits that were x or z, indexed as in [`Run::bits`].
    pub unknown_bits: [Vec<u8>; LANES],
    /// For each lane that is x or z, the bit at which that began.
    unknown_since: [usize; LANES],
    unknown: u64,
    /// The last period with a faulty pulse of the master clock, and of the second clock.
    pub last_faults: [Option<usize>; 2],
    /// The time of every [`BLOCK_CLOCKS`]th falling edge.
    pub block_times: Vec<u64>,
    /// The time of the last regular falling edge, and the slicer's step count then.
    last_edge: (u64, u64),
    /// The second clock had a faulty pulse since the last falling edge of the master.
    has_unconfirmed_fault: bool,
    /// `None` if another run follows without a pause of the dump.
    pub end: Option<ClockEnd>,
}

/// The last pulse of the second link's clock.
#[derive(Default)]
struct SecondClock {
    is_high: bool,
    rise_time: u64,
    /// The last falling edge, and how long the clock had been high.
    last_fall: Option<(u64, u64)>,
}

/// How long after a boundary the lanes are expected to change, in slots.
struct Offsets {
    by_lane: [f32; LANES],
    least: f32,
    most: f32,
}

pub struct Slicer {
    offsets: Offsets,
    /// The edges are coarse, so the slots follow a smoothed clock.
    smooths: bool,
    /// How far the smoothed clock's last edge lies after the real one, in ticks.
    drift: f32,
    /// The steps since the clock's last falling edge, and those of the period before.
    pending: Vec<Step>,
    earlier: Vec<Step>,
    first_time: Option<u64>,
    clock_high_since: Option<u64>,
    /// The last falling edge, and how long the clock had been high.
    last_fall: Option<(u64, u64)>,
    run: Option<Run>,
    runs: Vec<Run>,
    /// One bit for each signal that the steps hold.
    probed_mask: u64,
    second_clock: SecondClock,
    step_count: u64,
    period_count: usize,
    is_truncated: bool,
}

impl Slicer {
    pub fn new(offsets: [f32; LANES], smooths: bool, probed_mask: u64) -> Self {
        Self {
            offsets: Offsets {
                by_lane: offsets,
                least: offsets.into_iter().fold(f32::MAX, f32::min),
                most: offsets.into_iter().fold(f32::MIN, f32::max),
            },
            smooths,
            drift: 0.0,
            pending: Vec::new(),
            earlier: Vec::new(),
            first_time: None,
            clock_high_since: None,
            last_fall: None,
            run: None,
            runs: Vec::new(),
            probed_mask,
            second_clock: SecondClock::default(),
            step_count: 0,
            period_count: 0,
            is_truncated: false,
        }
    }

    #[inline(always)]
    pub fn take(&mut self, step: Step) -> ControlFlow<()> {
        self.first_time.get_or_insert(step.time);
        if is_dump_paused(step, self.probed_mask) && self.period_count > 0 {
            self.pause(step.time);
            return ControlFlow::Continue(());
        }
        self.step_count += 1;
        if (step.levels & SECOND_CLOCK != 0) != self.second_clock.is_high {
            self.check_second_clock_edge(step.time);
        }
        if step.levels & CLOCK != 0 {
            self.clock_high_since.get_or_insert(step.time);
        } else if let Some(since) = self.clock_high_since.take() {
            self.fall(step.time, step.time - since)?;
        }
        if self.pending.len() == MOST_PENDING_STEPS {
            self.end_run(step.time);
            self.last_fall = None;
            self.pending.drain(..MOST_PENDING_STEPS / 2);
        }
        self.pending.push(step);
        ControlFlow::Continue(())
    }

    /// The runs in time order, and whether a limit left part of the recording out.
    pub fn finish(mut self, end: u64) -> (Vec<Run>, bool) {
        self.end_run(end);
        // Reading stopped at the limit, so `end` says nothing about the clock.
        self.record_clock_end((self.period_count < MAX_CLOCKS).then_some(end));
        (self.runs, self.is_truncated)
    }

    #[cold]
    fn pause(&mut self, time: u64) {
        let run_count = self.runs.len();
        self.end_run(time);
        // The pause may hide the last slots of the last word.
        if let Some(run) = self.runs.get_mut(run_count) {
            run.ends_whole = false;
        }
        self.record_clock_end(Some(time));
        self.pending.clear();
        self.earlier.clear();
        (self.last_fall, self.clock_high_since) = (None, None);
        self.second_clock = SecondClock::default();
    }

    fn record_clock_end(&mut self, time: Option<u64>) {
        if let Some(run) = self.runs.last_mut() {
            let (edge_time, step_count) = run.last_edge;
            let idle_ticks = time.map_or(0, |time| time.saturating_sub(edge_time));
            run.end.get_or_insert(ClockEnd {
                idle_periods: idle_ticks as f64 / run.last_period as f64,
                step_count: self.step_count - step_count,
            });
        }
    }

    fn check_second_clock_edge(&mut self, time: u64) {
        let clock = &mut self.second_clock;
        clock.is_high = !clock.is_high;
        if clock.is_high {
            clock.rise_time = time;
            return;
        }
        let high = time - clock.rise_time;
        let previous = clock.last_fall.replace((time, high));
        if let (Some((previous_time, previous_high)), Some(run)) = (previous, &mut self.run)
            && (!run.is_regular_period(time - previous_time)
                || !self.smooths && run.is_duty_changed(high, previous_high))
        {
            // The last edges of a recording may be cut short, so `fall` confirms the fault.
            run.has_unconfirmed_fault = true;
        }
    }

    #[inline(never)]
    fn fall(&mut self, now: u64, high: u64) -> ControlFlow<()> {
        if let Some((before, high_before)) = self.last_fall {
            let period = now - before;
            if (self.run.as_ref()).is_some_and(|run| !run.is_regular_period(period)) {
                self.end_run(now);
            }
            let run = self.run.get_or_insert_with(|| {
                let mut run = Run {
                    from_reset: self.runs.last().is_none_or(|run| run.end.is_none())
                        && before.saturating_sub(self.first_time.unwrap_or(before))
                            > period + period / 2,
                    first_high: high_before,
                    last_period: period,
                    lateness_by_set: vec![(0.0, 0); 1 << LANES],
                    ..Run::default()
                };
                self.drift = 0.0;
                run.place(&self.earlier, before, 0.0, period as f32, &self.offsets);
                run
            });
            let mut length = period as f32;
            let drift = self.drift;
            if self.smooths && run.periods >= SETTLING_PERIODS {
                let mean = (run.ticks as f64 / run.periods as f64) as f32;
                self.drift = 0.75 * (drift + mean - length);
                length += self.drift - drift;
            }
            run.place(&self.pending, before, drift, length, &self.offsets);
            if run.periods >= SETTLING_PERIODS {
                run.jitter = run.jitter.max(period.abs_diff(run.last_period));
            }
            if !self.smooths && run.is_duty_changed(high, high_before) {
                run.last_faults[0] = Some(run.periods);
            }
            let second_fall = self.second_clock.last_fall.map_or(0, |fall| fall.0);
            let is_second_missing = self.probed_mask & SECOND_CLOCK != 0
                && run.periods > 1
                && now - second_fall > 2 * period;
            if std::mem::take(&mut run.has_unconfirmed_fault) || is_second_missing {
                run.last_faults[1] = Some(run.periods);
            }
            if run.periods.is_multiple_of(BLOCK_CLOCKS) {
                run.block_times.push(now);
            }
            run.last_edge = (now, self.step_count);
            self.period_count += 1;
            (run.periods, run.ticks, run.last_period) =
                (run.periods + 1, run.ticks + period, period);
            if self.period_count >= MAX_CLOCKS {
                self.is_truncated = true;
                self.pending.clear();
                return ControlFlow::Break(());
            }
        }
        self.last_fall = Some((now, high));
        std::mem::swap(&mut self.earlier, &mut self.pending);
        self.pending.clear();
        ControlFlow::Continue(())
    }

    #[cold]
    fn end_run(&mut self, end: u64) {
        let (Some(mut run), Some((fall, _))) = (self.run.take(), self.last_fall) else {
            return;
        };
        let period = run.last_period as f32;
        let slots_since = |time: u64| time.saturating_sub(fall) as f32 * 7.0 / period;
        let within = self
            .pending
            .partition_point(|step| slots_since(step.time) < 7.0);
        let rest = &self.pending[..within];
        run.place(rest, fall, self.drift, period, &self.offsets);
        // The last word counts if the clock rose again, and the recording reaches the last slot.
        let rose = rest.iter().any(|step| step.levels & CLOCK != 0);
        run.ends_whole = rose && slots_since(end) >= (6 - FALLING_SLOT) as f32 - 0.1;
        // One period alone is not yet a clock.
        if run.periods < 2 {
            return;
        }
        run.close_unknown_ranges(run.unknown, |_| usize::MAX);
        self.runs.push(run);
        if self.runs.len() > MAX_SEGMENTS {
            // The last run is kept, because its end is not yet recorded.
            let shortest = (0..MAX_SEGMENTS).min_by_key(|&index| self.runs[index].periods);
            let removed = self.runs.remove(shortest.unwrap_or(0));
            self.is_truncated |= removed.end.is_some() || removed.periods > SETTLING_PERIODS;
        }
    }
}

/// Equals `(position as i32).clamp(0, max_slot)`, without the range checks of that conversion in wasm.
#[inline]
fn floor_to_slot(position: f32, max_slot: i32) -> i32 {
    // From 2^23 on, the bit patterns of consecutive integers are consecutive.
    const BIAS: f32 = 8_388_608.0;
    const BIAS_BITS: i32 = BIAS.to_bits() as i32;
    let biased = (position.floor() + BIAS).to_bits() as i32;
    biased.clamp(BIAS_BITS, BIAS_BITS + max_slot) - BIAS_BITS
}

impl Run {
    fn is_regular_period(&self, period: u64) -> bool {
        period.abs_diff(self.last_period) as f64 <= PERIOD_TOLERANCE * self.last_period as f64
    }

    /// Whether two high times differ by about a slot. The first pulses of a run may be cut short.
    fn is_duty_changed(&self, high: u64, previous_high: u64) -> bool {
        self.periods > 1 && high.abs_diff(previous_high) > self.last_period / 9
    }

    /// Records steps around the falling edge that begins the run's next period.
    #[inline]
    fn place(&mut self, steps: &[Step], fall: u64, drift: f32, period: f32, offsets: &Offsets) {
        let base = SPARE_BITS + FALLING_SLOT + 7 * self.periods;
        // A lane may lag by half a word, so two more words are enough.
        let slots = base + 21;
        if self.changes.len() <= slots {
            let length = (slots + slots.min(1 << 15)).next_multiple_of(8);
            self.changes.resize(length, 0);
        }
        let slots_a_tick = 7.0 / period;
        for step in steps {
            // The count starts before the spare word, so that rounding never sees a number below zero.
            const LEAD: usize = SPARE_BITS + FALLING_SLOT;
            let position =
                (step.time.wrapping_sub(fall) as i64 as f32 - drift) * slots_a_tick + LEAD as f32;
            let slot_at = |offset: f32| floor_to_slot(position - offset + 0.5, LEAD as i32 + 13);
            let mut record = |lanes: u8, slot: i32| {
                self.changes[base - LEAD + slot as usize] ^= lanes;
                if self.periods > 0 {
                    let (sum, count) = &mut self.lateness_by_set[usize::from(lanes)];
                    (*sum, *count) = (*sum + f64::from(position - slot as f32), *count + 1);
                }
            };
            let changed = (step.levels ^ self.levels) as u8;
            // Unless the lanes are badly skewed, all their edges belong to one slot.
            let slot = slot_at(offsets.least);
            if slot == slot_at(offsets.most) {
                record(changed, slot);
            } else {
                for lane in (0..LANES).filter(|lane| changed >> lane & 1 == 1) {
                    record(1 << lane, slot_at(offsets.by_lane[lane]));
                }
            }
            self.levels = step.levels;
            if (self.unknown | step.unknown) & (CLOCK - 1) != 0 {
                self.note_unknown(step.unknown, base - LEAD, position, &offsets.by_lane);
            }
        }
    }

    #[cold]
    fn note_unknown(&mut self, unknown: u64, base: usize, position: f32, offsets: &[f32; LANES]) {
        let get_bit = |lane: usize| base + (position - offsets[lane] + 0.5) as usize;
        self.close_unknown_ranges(self.unknown & !unknown, get_bit);
        for lane in (0..LANES).filter(|lane| (unknown & !self.unknown) >> lane & 1 == 1) {
            self.unknown_since[lane] = get_bit(lane);
        }
        self.unknown = unknown;
    }

    /// Marks each lane of `lane_mask` as unknown from `unknown_since` up to its end bit.
    fn close_unknown_ranges(&mut self, lane_mask: u64, get_end_bit: impl Fn(usize) -> usize) {
        for lane in (0..LANES).filter(|lane| lane_mask >> lane & 1 == 1) {
            let range = self.unknown_since[lane]..get_end_bit(lane).min(self.changes.len());
            bits::set_range(&mut self.unknown_bits[lane], range);
        }
    }

    /// The sum and the count of a lane's edges' distances from their boundaries, in slots.
    pub fn lateness(&self, lane: usize) -> (f64, u32) {
        let sets = self.lateness_by_set.iter().enumerate();
        sets.filter(|(set, _)| set >> lane & 1 == 1)
            .fold((0.0, 0), |all, (_, one)| (all.0 + one.0, all.1 + one.1))
    }

    /// The levels of one lane, with the first in the highest bit.
    pub fn bits(&self, lane: usize) -> Vec<u8> {
        let mut level = 0_u8;
        let levels = |&slots: &[u8; 8]| {
            let mut byte = bits::gather(slots, lane, bits::First::Highest);
            // Each bit becomes the parity of the changes up to it.
            for shift in [1, 2, 4] {
                byte ^= byte >> shift;
            }
            byte ^= level.wrapping_neg();
            level = byte & 1;
            byte
        };
        self.changes.as_chunks().0.iter().map(levels).collect()
    }
}
