//! Vectors, whether a file records them whole or bit by bit, and the clock that they follow.

use super::names::split_scope;
use super::window::{Window, circular_mean, greatest_common_divisor, phases};
use crate::capture::sample::Strobe;
use panelsheet_signals::{Bit, Header, Kind};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq, Eq)]
pub struct Bus {
    pub path: String,
    /// The rightmost first.
    pub bits: Vec<Bit>,
}

impl Bus {
    /// Some of the bits, under a path such as `data[13:7]`. These numbers count from the right.
    pub fn slice(&self, low: usize, width: usize) -> Self {
        Self {
            path: format!("{}[{}:{low}]", self.path, low + width - 1),
            bits: self.bits[low..low + width].to_vec(),
        }
    }
}

/// Every vector, every wire, and every set of wires that are numbered as `r[0]`, `r[1]` or `R0`, `R1`.
pub fn buses(header: &Header) -> Vec<Bus> {
    let mut buses = Vec::new();
    let mut numbered: BTreeMap<String, BTreeMap<i64, Bit>> = BTreeMap::new();
    for (index, signal) in header.signals.iter().enumerate() {
        let bit = |offset| Bit {
            signal: index,
            offset,
        };
        let path = format!("{}{}", signal.scope, signal.name);
        if signal.width > 1 {
            let bits = (0..signal.width).map(bit).collect();
            buses.push(Bus { path, bits });
            continue;
        }
        let stem = path.trim_end_matches(|c: char| c.is_ascii_digit());
        let in_name = || Some((stem, path[stem.len()..].parse().ok()?));
        if let Some((stem, number)) = signal
            .index(0)
            .map(|number| (&path[..], number))
            .or_else(in_name)
        {
            numbered
                .entry(stem.to_owned())
                .or_default()
                .insert(number, bit(0));
        }
        buses.push(Bus {
            path: header.path(bit(0)),
            bits: vec![bit(0)],
        });
    }
    let joined = numbered.into_iter().filter(|(_, bits)| bits.len() > 1);
    buses.extend(joined.map(|(path, bits)| Bus {
        path,
        bits: bits.into_values().collect(),
    }));
    buses
}

/// The bus with this path, which may end in a range as [`Bus::slice`] writes it.
pub fn named(buses: &[Bus], path: &str) -> Option<Bus> {
    let whole = |path: &str| buses.iter().find(|bus| bus.path == path);
    whole(path).cloned().or_else(|| {
        let (stem, range) = path.strip_suffix(']')?.rsplit_once('[')?;
        let (high, low) = range.split_once(':')?;
        let (bus, high, low): (_, usize, usize) =
            (whole(stem)?, high.parse().ok()?, low.parse().ok()?);
        (low <= high && high < bus.bits.len()).then(|| bus.slice(low, high - low + 1))
    })
}

/// The wires that repeat one pulse, in the order to try them as the pixel clock. Data also changes
/// in step with a faster clock, so the slowest comes first.
pub fn pixel_clocks(window: &Window) -> Vec<Bit> {
    let header = window.header;
    let rank = |bit: Bit| {
        let period = window.trace(bit).pace?.period;
        let path = header.path(bit).to_lowercase();
        let is_named = ["clk", "clock", "ck"]
            .iter()
            .any(|word| split_scope(&path).1.contains(word));
        // SignalTap may draw its own clock as the first signal. That clock has a period of two
        // rows in a table, and any period in a VCD.
        let is_drawn = bit.signal == 0 && (period == 2.0 || header.kind == Kind::Vcd);
        // The logarithm, rounded, lets clocks of one rate tie.
        let slowness = (period.ln() * 50.0) as i64;
        (is_named || is_drawn || !header.clocked).then_some((!is_named, -slowness, bit))
    };
    let mut ranks: Vec<_> = header.bits(1).into_iter().filter_map(rank).collect();
    ranks.sort_unstable();
    let mut nets = BTreeSet::new();
    let bits = ranks.into_iter().map(|rank| rank.2);
    bits.filter(|&bit| nets.insert(window.net(bit))).collect()
}

/// When to read these bits: on the first of `clocks` that they follow, or else at an even pace.
pub fn strobe(window: &Window, bits: &[Bit], clocks: &[Bit], is_forced: bool) -> Option<Strobe> {
    let traces: Vec<_> = bits.iter().map(|&bit| window.trace(bit)).collect();
    let times: Vec<_> = traces
        .iter()
        .flat_map(|trace| trace.sample_times())
        .collect();
    let shortest = traces.iter().map(|trace| trace.shortest).min()?;
    // With `allows_stagger`, each bit may change at its own point of the period.
    let read_on_clock = |clock: Bit, allows_stagger: bool| {
        let period = window.trace(clock).pace?.period;
        if !is_forced && (shortest as f64) < 0.6 * period {
            return None;
        }
        let rises = window.edge_times(clock, true);
        let all_phases = phases(&times, &rises, period);
        let (mean, _) = circular_mean(all_phases.iter().copied());
        let count_on_phase_by_bit = || {
            let by_bit = traces
                .iter()
                .map(|trace| phases(&trace.sample_times(), &rises, period));
            by_bit
                .map(|phases| count_on_phase(&phases, 0.1))
                .sum::<usize>()
        };
        let is_most = |count: usize| !all_phases.is_empty() && count * 100 >= all_phases.len() * 99;
        let has_data_rate = (shortest as f64) < 1.4 * period;
        let follows = is_most(count_on_phase(&all_phases, 0.3))
            || (allows_stagger || has_data_rate) && is_most(count_on_phase_by_bit());
        // Read on the edge that is farther from the changes.
        (follows || is_forced).then(|| Strobe::Edge {
            clock,
            rising: mean.abs() > 0.25,
            period,
            is_bit_clock: changes_once_in_seven(&times, &rises)
                && (is_seven_periods(shortest as f64, period) || has_slot_counter(window, period)),
        })
    };
    let find_clock = |allows_stagger| {
        clocks
            .iter()
            .find_map(|&clock| read_on_clock(clock, allows_stagger))
    };
    find_clock(false).or_else(|| find_clock(true)).or_else(|| {
        let header = window.header;
        let first = *times.first()?;
        let ticks = if header.clocked || header.tick_seconds.is_none() {
            1
        } else {
            // Bits that change at different points of the clock would suggest a shorter step.
            let steps_by_bit = traces
                .iter()
                .map(|trace| find_common_step(&trace.sample_times()));
            match steps_by_bit.fold(0, greatest_common_divisor) {
                step if step == shortest => step,
                _ => find_common_step(&times),
            }
        };
        // Changes that keep to no pace would be read many times over.
        let is_even = ticks == 1 && header.clocked || ticks > 0 && shortest / ticks <= 64;
        (is_even && !is_forced).then(|| Strobe::Every {
            ticks,
            phase: first % ticks,
        })
    })
}

/// The largest step that divides the distance between any two of `times`.
fn find_common_step(times: &[u64]) -> u64 {
    let distances = times.iter().map(|time| time.abs_diff(times[0]));
    distances.fold(0, greatest_common_divisor)
}

/// Counts the `phases` that lie within `tolerance` of their mean.
fn count_on_phase(phases: &[f64], tolerance: f64) -> usize {
    let (mean, _) = circular_mean(phases.iter().copied());
    phases
        .iter()
        .filter(|&&phase| measure_phase_distance(phase, mean) < tolerance)
        .count()
}

/// From 0 to 0.5 of a period.
pub fn measure_phase_distance(first: f64, second: f64) -> f64 {
    ((first - second + 0.5).rem_euclid(1.0) - 0.5).abs()
}

/// Whether nearly all of the times fall in two neighbouring periods out of every seven. A picture
/// with few edges can do that by chance, so this alone does not prove a bit clock.
pub fn changes_once_in_seven(times: &[u64], clock: &[u64]) -> bool {
    let mut counts = [0; 7];
    for &time in times {
        counts[clock.partition_point(|&edge| edge <= time) % 7] += 1;
    }
    (0..7).any(|slot| (counts[slot] + counts[(slot + 1) % 7]) * 100 >= times.len() * 99)
}

fn is_seven_periods(ticks: f64, period: f64) -> bool {
    (ticks / period - 7.0).abs() < 0.5
}

/// Bit 2 of a counter from 0 to 6 has one pulse in every seven periods.
fn has_slot_counter(window: &Window, period: f64) -> bool {
    let signals = &window.header.signals;
    let counters = (0..signals.len()).filter(|&signal| signals[signal].width > 2);
    counters
        .filter_map(|signal| window.trace(Bit { signal, offset: 2 }).pace)
        .any(|pace| pace.steady && is_seven_periods(pace.period, period))
}
