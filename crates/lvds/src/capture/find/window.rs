//! A stretch of a recording, held in memory while its signals are examined.

use panelsheet_signals::{Bit, Change, Header, Probe, Step, Value};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::ops::{ControlFlow, RangeInclusive};
use std::rc::Rc;

/// Enough edges to tell where in a clock period a signal changes.
const SAMPLED_EDGES: usize = 512;
/// A period that differs from the usual one by more than this share is an interruption.
pub const PERIOD_TOLERANCE: f64 = 0.2;

/// A channel, and the offset of one of its bits.
pub type Net = (u32, u32);

pub struct Window<'a> {
    pub header: &'a Header,
    changes: &'a [Change],
    /// The time at which the stretch ends.
    pub end: u64,
    /// The times and values of each channel. Copies are much faster to go through than indexes.
    by_channel: Vec<Vec<(u64, Value)>>,
    traces: RefCell<BTreeMap<Net, Rc<Trace>>>,
    /// The results of [`Self::agrees`], by its arguments.
    agreements: RefCell<BTreeMap<([Net; 2], u64), Agreement>>,
}

/// The result of [`Window::agrees`].
type Agreement = Option<bool>;

/// A change between the two known levels.
#[derive(Clone, Copy)]
pub struct Edge {
    pub time: u64,
    pub rises: bool,
}

/// A summary of what one bit does.
pub struct Trace {
    pub edges: usize,
    /// Some edges, from all over the window.
    sample: Vec<Edge>,
    /// The shortest time between two edges.
    pub shortest: u64,
    pub pace: Option<Pace>,
}

/// The rhythm of a bit that repeats one pulse.
#[derive(Clone, Copy)]
pub struct Pace {
    pub period: f64,
    /// The share of a period for which it is high.
    pub high: f64,
    /// It never pauses, as a data lane would between two lines.
    pub steady: bool,
}

impl<'a> Window<'a> {
    pub fn new(header: &'a Header, changes: &'a [Change], end: u64) -> Self {
        let mut counts = vec![0; header.channels()];
        for change in changes {
            counts[change.channel as usize] += 1;
        }
        let mut by_channel: Vec<_> = counts.into_iter().map(Vec::with_capacity).collect();
        for change in changes {
            by_channel[change.channel as usize].push((change.time, change.value));
        }
        Self {
            header,
            changes,
            end,
            by_channel,
            traces: RefCell::default(),
            agreements: RefCell::default(),
        }
    }

    /// Equal for all names of one net.
    pub fn net(&self, bit: Bit) -> Net {
        (self.header.signals[bit.signal].channel, bit.offset)
    }

    fn values_of(&self, bit: Bit) -> &[(u64, Value)] {
        &self.by_channel[self.net(bit).0 as usize]
    }

    /// The bit's last level, if it is known.
    pub fn last_level(&self, bit: Bit) -> Option<bool> {
        level_in(self.values_of(bit).last()?.1, bit)
    }

    pub fn has_unknown_values(&self) -> bool {
        self.changes.iter().any(|change| change.value.unknown != 0)
    }

    /// Whether signals often change twice at one time. An instrument cannot record that.
    pub fn has_repeated_times(&self) -> bool {
        const MIN_REPEAT_COUNT: usize = 8;
        let pairs = self.by_channel.iter().flat_map(|values| values.windows(2));
        pairs
            .filter(|pair| pair[0].0 == pair[1].0)
            .nth(MIN_REPEAT_COUNT - 1)
            .is_some()
    }

    pub fn edges(&self, bit: Bit) -> Vec<Edge> {
        self.first_edges(bit, 0..=u64::MAX, usize::MAX)
    }

    /// The first `most` edges within these times.
    pub fn first_edges(&self, bit: Bit, times: RangeInclusive<u64>, most: usize) -> Vec<Edge> {
        let values = self.values_of(bit);
        let (earlier, later) =
            values.split_at(values.partition_point(|&(time, _)| time < *times.start()));
        let mut level = (earlier.iter().rev()).find_map(|&(_, value)| level_in(value, bit));
        let mut edges = Vec::<Edge>::new();
        for &(time, value) in later.iter().take_while(|(time, _)| time <= times.end()) {
            let Some(rises) = level_in(value, bit) else {
                continue;
            };
            // A simulator may change a value and change it back at the same time.
            if level.replace(rises) != Some(!rises)
                || edges.pop_if(|last| last.time == time).is_some()
            {
                continue;
            }
            if edges.len() == most {
                break;
            }
            edges.push(Edge { time, rises });
        }
        edges
    }

    /// The times at which a bit rises, or at which it falls.
    pub fn edge_times(&self, bit: Bit, rises: bool) -> Vec<u64> {
        let edges = self.edges(bit).into_iter();
        let chosen = edges.filter(|edge| edge.rises == rises);
        chosen.map(|edge| edge.time).collect()
    }

    pub fn trace(&self, bit: Bit) -> Rc<Trace> {
        let summarise = || {
            let edges = self.edges(bit);
            // An odd stride takes rising and falling edges in turn.
            let sample = edges.iter().step_by((edges.len() / SAMPLED_EDGES) | 1);
            let gaps = edges.windows(2).map(|pair| pair[1].time - pair[0].time);
            Rc::new(Trace {
                edges: edges.len(),
                sample: sample.copied().collect(),
                shortest: gaps.min().unwrap_or(u64::MAX),
                pace: Pace::of(&edges),
            })
        };
        let mut traces = self.traces.borrow_mut();
        traces
            .entry(self.net(bit))
            .or_insert_with(summarise)
            .clone()
    }

    /// `Some(true)` if `b` is a copy of `a`, and `Some(false)` if it is the opposite. Their edges
    /// may be up to `slack` ticks apart.
    pub fn agrees(&self, a: Bit, b: Bit, slack: f64) -> Agreement {
        let key = ([self.net(a), self.net(b)], slack as u64);
        let mut agreements = self.agreements.borrow_mut();
        *agreements
            .entry(key)
            .or_insert_with(|| self.compare_edges(a, b, key.1))
    }

    fn compare_edges(&self, a: Bit, b: Bit, slack: u64) -> Agreement {
        let (trace, other) = (self.trace(a), self.trace(b).edges);
        if trace.edges == 0 || trace.edges.abs_diff(other) > 1 + trace.edges / 50 {
            return None;
        }
        let (total, mut votes) = (trace.sample.len(), [0; 2]);
        for &Edge { time, rises } in &trace.sample {
            let times = time.saturating_sub(slack)..=time.saturating_add(slack);
            if let Some(near) = self.first_edges(b, times, 1).first() {
                votes[usize::from(near.rises == rises)] += 1;
            }
        }
        let verdict = votes.iter().position(|votes| votes * 50 >= total * 49)?;
        Some(verdict == 1)
    }

    pub fn replay(&self, mut probe: Probe, mut take: impl FnMut(Step) -> ControlFlow<()>) {
        if probe.feed(self.changes, &mut take).is_continue() {
            let _ = probe.flush(&mut take);
        }
    }
}

/// `None` for x and z.
fn level_in(value: Value, bit: Bit) -> Option<bool> {
    (value.unknown >> bit.offset & 1 == 0).then_some(value.levels >> bit.offset & 1 == 1)
}

impl Trace {
    pub fn sample_times(&self) -> Vec<u64> {
        self.sample.iter().map(|edge| edge.time).collect()
    }
}

impl Pace {
    fn of(edges: &[Edge]) -> Option<Self> {
        let edges = edges.get(usize::from(edges.first()?.rises)..)?;
        // Each is a period from one falling edge to the next, and its high time.
        let pulses = edges.windows(3).step_by(2).map(|three| {
            let since = |index: usize| (three[2].time - three[index].time) as f64;
            (since(0), since(1))
        });
        let count = pulses.len();
        let mut some: Vec<_> = pulses.clone().step_by(count / 15 + 1).collect();
        some.sort_by(|a, b| a.0.total_cmp(&b.0));
        let &(usual, usual_high) = some.get(some.len() / 2).filter(|_| count >= 3)?;
        let (mut regular, mut time, mut high_time) = (0, 0.0, 0.0);
        for (period, high) in pulses {
            let is_usual = (period - usual).abs() <= PERIOD_TOLERANCE * usual;
            // A high time that differs by a whole bit belongs to another word.
            if is_usual && (high - usual_high).abs() < 0.8 * usual / 7.0 {
                (regular, time, high_time) = (regular + 1, time + period, high_time + high);
            }
        }
        let span = (edges.last()?.time - edges[0].time) as f64;
        (regular * 10 >= count * 9 && time > 0.0).then(|| Self {
            period: time / regular as f64,
            high: high_time / time,
            steady: time + 3.0 * usual >= 0.97 * span,
        })
    }
}

/// Where each time lies between two of a clock's edges, from 0 to 1. Times outside the clock's
/// regular periods are left out.
pub fn phases(times: &[u64], clock: &[u64], period: f64) -> Vec<f64> {
    let phase = |&time: &u64| {
        let next = clock.partition_point(|&edge| edge <= time);
        let (start, end) = (clock[next.checked_sub(1)?], *clock.get(next)?);
        let length = (end - start) as f64;
        ((length - period).abs() <= PERIOD_TOLERANCE * period)
            .then(|| (time - start) as f64 / length)
    };
    times.iter().filter_map(phase).collect()
}

/// The mean of some positions on a circle of length 1, from −0.5 to 0.5, and how closely they
/// gather around it, from 0 to 1.
pub fn circular_mean(positions: impl ExactSizeIterator<Item = f64>) -> (f64, f64) {
    let count = positions.len().max(1) as f64;
    let add = |(y, x): (f64, f64), position: f64| {
        (y + (position * TAU).sin(), x + (position * TAU).cos())
    };
    let (y, x) = positions.fold((0.0, 0.0), add);
    (y.atan2(x) / TAU, y.hypot(x) / count)
}

pub fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
