//! Reads serial lanes.

use super::clock::ClockEnd;
use super::slicer::{LANES, Run, SPARE_BITS, Slicer};
use super::{Order, Sampled};
use crate::capture::align::{self, repeated_lane};
use crate::capture::clock::report_crossed_clock;
use crate::capture::find::{Grid, Window};
use crate::capture::{Assignment, EdgeTiming};
use crate::mapping::{CLOCK_WORD, SHORT_CLOCK_WORD};
use crate::{Lane, Link, bits};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_signals::{Bit, Error, Header, Probe, Recording};

const DATA_LANES: [Lane; LANES] = {
    use Lane::*;
    [O0, O1, O2, O3, E0, E1, E2, E3]
};
/// Below this, an edge may be recorded in the wrong slot.
const LEAST_SAMPLES_A_BIT: f64 = 2.0;

/// The signal of each lane, and what a window has shown about their timing.
#[derive(Clone, Default)]
pub struct Serial {
    picks: [Option<Bit>; 10],
    forced: [bool; 10],
    /// Lane 3 may be an unused input.
    pub doubtful_lane: bool,
    pub order: Order,
    /// For each link, the data lane that carries its clock.
    pub crossed_clocks: [Option<Lane>; 2],
    /// The clock that all lanes are read by.
    master: Option<Lane>,
    /// For each link whose clock runs, its word and how many slots it lags behind the master.
    clocks: [Option<(u8, f64)>; 2],
    offsets: [f32; LANES],
    resolution: f64,
    slot_ticks: f64,
}

impl Serial {
    pub fn named(picks: [Option<Bit>; 10]) -> Self {
        Self {
            picks,
            ..Self::default()
        }
    }

    pub fn force(&mut self, lane: Lane, bit: Option<Bit>) {
        (self.picks[lane as usize], self.forced[lane as usize]) = (bit, true);
        self.doubtful_lane &= lane.data_index() != Some(3);
    }

    pub fn has_clock(&self) -> bool {
        self.master.is_some()
    }

    /// The period of the clock lane, in ticks.
    pub fn period(&self) -> f64 {
        7.0 * self.slot_ticks
    }

    fn pick(&self, lane: Lane) -> Option<Bit> {
        self.picks[lane as usize]
    }

    /// The signal that is read for `lane`. That is another lane's if the clock is crossed.
    fn get_probed_bit(&self, lane: Lane) -> Option<Bit> {
        let crossed =
            self.crossed_clocks[lane.link() as usize].filter(|_| lane.data_index().is_none());
        self.pick(crossed.unwrap_or(lane))
    }

    /// Whether the data lanes change, and only once in each clock, as the bits of a bus do.
    pub fn is_bus(&self, window: &Window) -> bool {
        let grid = self
            .master
            .and_then(|clock| Grid::new(window, self.get_probed_bit(clock)?));
        grid.is_some_and(|grid| {
            grid.is_bus(
                window,
                DATA_LANES.into_iter().filter_map(|lane| self.pick(lane)),
            )
        })
    }

    /// Finds the middle of each lane's bits, so that skew does not spoil the reading.
    pub fn measure(&mut self, window: &Window) {
        let grids = Link::ALL.map(|link| Grid::new(window, self.get_probed_bit(link.clock())?));
        let Some(first) = grids.iter().position(Option::is_some) else {
            return;
        };
        let Some(grid) = &grids[first] else { return };
        self.master = Some(Link::ALL[first].clock());
        self.clocks = [0, 1].map(|link| {
            let own = grids[link].as_ref()?;
            let word = match Grid::high_slots(own.pace) {
                Some(3) => SHORT_CLOCK_WORD,
                _ => CLOCK_WORD,
            };
            (link == first || grid.matches(own.pace)).then(|| (word, grid.lag(own)))
        });
        // A clock whose wires are swapped falls three slots late, but its data does not.
        if let [Some(odd), Some(even)] = &mut self.clocks
            && odd.0 != even.0
        {
            even.1 = 0.0;
        }
        let late = |lane: Lane| {
            let offset = grid.place(&window.trace(self.pick(lane)?)).1?;
            Some((offset - self.lag(lane) + 0.5).rem_euclid(1.0) - 0.5)
        };
        self.offsets = DATA_LANES.map(|lane| {
            let control = late(lane.link().control()).unwrap_or(0.0);
            // Near half a slot, all lanes of a link must be rounded the same way.
            let own = late(lane).map(|own| {
                if (own - control).abs() > 0.8 {
                    own - own.signum()
                } else {
                    own
                }
            });
            (self.lag(lane) + own.unwrap_or(control)) as f32
        });
        let all: Vec<_> = self.picks.iter().flatten().copied().collect();
        self.resolution = grid.resolution(window, &all);
        self.slot_ticks = grid.slot_ticks();
    }

    fn lag(&self, lane: Lane) -> f64 {
        self.clocks[lane.link() as usize].map_or(0.0, |clock| clock.1)
    }

    /// The master clock, and the other link's clock if it runs.
    fn get_clock_lanes(&self) -> [Option<Lane>; 2] {
        let has_both = self.clocks.iter().all(Option::is_some);
        [self.master, has_both.then_some(Lane::EC)]
    }

    fn start(&self, header: &Header) -> Option<(Probe, Slicer)> {
        self.master?;
        let lanes = DATA_LANES
            .map(Some)
            .into_iter()
            .chain(self.get_clock_lanes());
        let picks: Vec<_> = lanes.map(|lane| self.get_probed_bit(lane?)).collect();
        let probed_mask = (0..)
            .zip(&picks)
            .map(|(index, pick)| u64::from(pick.is_some()) << index)
            .sum();
        let is_coarse = self.resolution > self.slot_ticks / 8.0;
        Some((
            Probe::new(header, picks),
            Slicer::new(self.offsets, is_coarse, probed_mask),
        ))
    }

    /// The longest segment of the window.
    pub fn sample_window(&self, window: &Window) -> Option<Sampled> {
        let (probe, mut slicer) = self.start(window.header)?;
        window.replay(probe, |step| slicer.take(step));
        let (runs, _) = slicer.finish(window.end);
        let longest = runs.into_iter().max_by_key(|run| run.periods)?;
        Some(self.finish(window.header, longest))
    }

    pub fn sample(&self, recording: &mut Recording) -> Result<Vec<Sampled>, Error> {
        let Some((mut probe, mut slicer)) = self.start(&recording.header) else {
            return Ok(Vec::new());
        };
        let end = recording.probe(&mut probe, &mut |step| slicer.take(step))?;
        let (runs, is_truncated) = slicer.finish(end);
        let to_segment = |run| Sampled {
            is_truncated,
            ..self.finish(&recording.header, run)
        };
        Ok(runs.into_iter().map(to_segment).collect())
    }

    fn finish(&self, header: &Header, run: Run) -> Sampled {
        let period = run.ticks as f64 / run.periods as f64;
        // The first word counts if the clock was high for both of its first slots.
        let skipped = usize::from((run.first_high as f64) < 1.5 * period / 7.0);
        let origin = SPARE_BITS + 7 * skipped;
        let mut sampled = Sampled {
            clocks: run.periods + usize::from(run.ends_whole) - skipped,
            from_reset: run.from_reset,
            ..Sampled::default()
        };
        let mut skews = Vec::new();
        for (index, lane) in DATA_LANES.into_iter().enumerate() {
            if self.pick(lane).is_some() {
                let bits = bits::shifted(&run.bits(index), origin as isize, sampled.clocks);
                sampled.lanes.insert(lane, bits);
                let unknown = &run.unknown_bits[index];
                if !unknown.is_empty() {
                    let clock_count = sampled.clocks.min(unknown.len() * 8 / 7 + 1);
                    sampled
                        .unknown
                        .insert(lane, bits::shifted(unknown, origin as isize, clock_count));
                }
                let (sum, count) = run.lateness(index);
                skews.extend((count > 0).then(|| (lane, sum / f64::from(count) - self.lag(lane))));
            }
        }
        if self.doubtful_lane {
            drop_idle_last_lanes(&mut sampled);
        }
        skews.retain(|(lane, _)| sampled.lanes.get(*lane).is_some());
        self.add_clock_lanes(&mut sampled);

        // Data that is late by over half a slot looks like data that is early for the next slot.
        let control = skews.iter().find(|(lane, _)| lane.data_index() == Some(2));
        let doubt = control.filter(|(_, skew)| skew.abs() > 0.2);
        let shift = align::settle(&mut sampled, doubt.map(|(_, skew)| -skew.signum() as isize));
        let worst = skews
            .into_iter()
            .map(|(lane, skew)| (lane, (skew + shift as f64) / 7.0));
        sampled.edges = Some(EdgeTiming {
            skew: worst.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())),
            jitter: run.jitter as f64 / period,
            resolution: self.resolution / period,
        });
        sampled.set_clock(header, period, &run.block_times);
        let faults = self.get_clock_lanes().into_iter().zip(run.last_faults);
        sampled.clock_history.last_faults = faults
            .filter_map(|(lane, index)| Some((lane?.name(), index?)))
            .collect();
        sampled.clock_history.end = run.end.unwrap_or(ClockEnd::INTERRUPTED);
        self.check_sample_rate(&mut sampled, period);
        sampled
    }

    fn add_clock_lanes(&self, sampled: &mut Sampled) {
        for (link, clock) in Link::ALL.into_iter().zip(self.clocks) {
            let lane = link.clock();
            if self.pick(lane).is_none() {
                continue;
            }
            let crossed = self.crossed_clocks[link as usize];
            sampled.findings.extend(crossed.map(report_crossed_clock));
            let word = clock
                .filter(|_| crossed.is_none())
                .map_or(0, |clock| clock.0);
            sampled
                .lanes
                .insert(lane, repeated_lane(word, sampled.clocks));
            if clock.is_none() {
                let message = format!(
                    "The clock on {lane} is dead, or runs at another rate. The other link's clock is used instead."
                );
                sampled
                    .findings
                    .push(Finding::error(FindingCode::ClockDead, message));
            }
        }
    }

    fn check_sample_rate(&self, sampled: &mut Sampled, period: f64) {
        let samples = period / 7.0 / self.resolution;
        // With a whole number of samples in each bit, every edge falls on a sample.
        if samples < LEAST_SAMPLES_A_BIT && (samples - 1.0).abs() > 1e-6 {
            let message = format!(
                "The capture has only {} samples for each bit, so some bits may be wrong. Use at least 3.",
                show(samples, 1)
            );
            sampled
                .findings
                .push(Finding::warning(FindingCode::Undersampled, message));
        }
    }

    pub fn assignments(&self, header: &Header, sampled: Option<&Sampled>) -> Vec<Assignment> {
        let assignment = |lane: Lane| {
            let path = header.path(self.pick(lane)?);
            let words = sampled.map(|sampled| sampled.lanes.get(lane));
            let reason = match (words, lane.data_index()) {
                (Some(None), _) => return None,
                _ if self.forced[lane as usize] => "You chose it.",
                (None, _) => "Its name suggests this lane.",
                _ if self.crossed_clocks[lane.link() as usize].is_some() => {
                    "Its name suggests this lane."
                }
                (Some(Some(words)), None) => match bits::word(words, 0) {
                    CLOCK_WORD => "It is high for 4 slots in 7.",
                    0 => "It is named like the other link's clock, but it does not run.",
                    _ => "It is high for 3 slots in 7.",
                },
                (Some(Some(_)), Some(_))
                    if sampled.is_some_and(|sampled| is_idle(sampled, lane)) =>
                {
                    "It does not change within a word, but it is named like the other lanes."
                }
                (_, Some(2)) => {
                    "It changes at the clock's bit rate, and is third in the order of names. DE belongs here."
                }
                _ => "It changes at the clock's bit rate. Its name gives its place.",
            };
            Some(Assignment::new(lane.name(), &path, reason))
        };
        Lane::ALL.into_iter().filter_map(assignment).collect()
    }
}

/// Whether a lane never changes within a word.
fn is_idle(sampled: &Sampled, lane: Lane) -> bool {
    let words = sampled.words();
    (0..sampled.clocks).all(|clock| matches!(words.word(lane, clock), 0 | 0x7f))
}

fn drop_idle_last_lanes(sampled: &mut Sampled) {
    if is_idle(sampled, Lane::O3) && is_idle(sampled, Lane::E3) {
        for lane in [Lane::O3, Lane::E3] {
            sampled.lanes.remove(lane);
            sampled.unknown.remove(lane);
        }
    }
}
