//! The seven slots of a clock lane, and where other signals change within them.

use super::families::Activity;
use super::window::{Pace, Trace, Window, circular_mean, greatest_common_divisor, phases};
use panelsheet_signals::{Bit, Kind};

/// Edges that gather less closely than this around the slot boundaries follow another clock.
const LEAST_GATHERING: f64 = 0.4;

pub struct Grid {
    /// The times of the clock's falling edges.
    falls: Vec<u64>,
    pub pace: Pace,
}

impl Grid {
    pub fn new(window: &Window, clock: Bit) -> Option<Self> {
        Some(Self {
            pace: window.trace(clock).pace?,
            falls: window.edge_times(clock, false),
        })
    }

    /// 4 or 3 for a clock lane. A pixel clock, at 3.5, is neither.
    pub fn high_slots(pace: Pace) -> Option<u8> {
        match pace.high * 7.0 {
            2.55..3.3 => Some(3),
            3.7..4.45 => Some(4),
            _ => None,
        }
    }

    pub fn slot_ticks(&self) -> f64 {
        self.pace.period / 7.0
    }

    /// Whether this is the pace of a clock lane with the same period.
    pub fn matches(&self, pace: Pace) -> bool {
        (pace.period / self.pace.period - 1.0).abs() < 0.01 && Self::high_slots(pace).is_some()
    }

    /// How many slots another clock's falling edges come after this one's, from −3.5 to 3.5.
    pub fn lag(&self, other: &Self) -> f64 {
        let some = &other.falls[other.falls.len().saturating_sub(512)..];
        7.0 * circular_mean(phases(some, &self.falls, self.pace.period).into_iter()).0
    }

    /// What a signal does, and how long after a slot's start it changes, from −0.5 to 0.5 slots.
    pub fn place(&self, trace: &Trace) -> (Activity, Option<f64>) {
        let phases = phases(&trace.sample_times(), &self.falls, self.pace.period);
        if phases.len() < 2 {
            return (Activity::Quiet, None);
        }
        let (offset, gathering) = circular_mean(phases.iter().map(|phase| phase * 7.0));
        if gathering < LEAST_GATHERING {
            return (Activity::Foreign, None);
        }
        let slot = |phase: &f64| ((phase * 7.0 - offset).round() as i32).rem_euclid(7);
        let in_one_slot = phases.iter().all(|phase| slot(phase) == slot(&phases[0]));
        let activity = if in_one_slot {
            Activity::Slow
        } else {
            Activity::Data
        };
        (activity, Some(offset))
    }

    /// Whether some of `bits` change, and each only at one point of the clock's period.
    pub fn is_bus(&self, window: &Window, bits: impl Iterator<Item = Bit>) -> bool {
        let activities: Vec<_> = bits.map(|bit| self.place(&window.trace(bit)).0).collect();
        activities.contains(&Activity::Slow)
            && (activities.iter())
                .all(|activity| matches!(activity, Activity::Slow | Activity::Quiet))
    }

    /// How far the time of an edge may be from the truth, in ticks. A logic analyser's export
    /// often has a time unit that is much finer than its sample period, so that period is taken
    /// from the steps in which the edges move.
    pub fn resolution(&self, window: &Window, lanes: &[Bit]) -> f64 {
        let header = window.header;
        let periods = self.falls.windows(2).map(|pair| pair[1] - pair[0]);
        let usual =
            periods.filter(|&period| (period as f64 - self.pace.period).abs() < self.slot_ticks());
        let spread = usual.clone().max().unwrap_or(0) - usual.min().unwrap_or(0);
        let is_flat = (header.signals.iter())
            .all(|signal| signal.width == 1 && signal.scope == header.signals[0].scope);
        let may_be_sampled =
            header.kind == Kind::Table || is_flat && spread > 0 && !window.has_unknown_values();
        if !may_be_sampled || header.resolution > 1.0 {
            return header.resolution;
        }
        let mut times: Vec<_> = (lanes.iter())
            .flat_map(|&lane| window.first_edges(lane, 0..=u64::MAX, 2048))
            .map(|edge| edge.time)
            .collect();
        times.sort_unstable();
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]);
        let gaps = gaps.filter(|&gap| (gap as f64) < self.pace.period);
        let unit = gaps.clone().fold(spread, greatest_common_divisor).max(1);
        // Times are rounded to the unit, so the spread is itself uncertain by one unit.
        let is_whole_steps = |gap: u64| {
            let steps = (gap + spread / 2) / spread;
            gap.abs_diff(steps * spread) <= unit * (steps + 1)
        };
        let moves_in_steps = spread > unit && gaps.clone().all(is_whole_steps);
        (if moves_in_steps { spread } else { unit }) as f64
    }
}
