//! Measures the shortest of each time in the I²C table, and how exact the file's times are.

use super::decoder::{Levels, Seen};
use crate::bus_timing::Measured;
use panelsheet_spec::I2cTime;
use std::collections::BTreeSet;

/// How many different lengths between two edges are kept, to estimate the sample period.
const LENGTHS_KEPT: usize = 256;
/// Times that were rounded to a finer unit than the sample period differ by up to this many units.
const ROUNDING_UNITS: u64 = 2;

#[derive(Default)]
pub struct Stopwatch {
    shortest: Vec<(I2cTime, u64)>,
    before: Option<(u64, Levels)>,
    in_transfer: bool,
    /// The times of the last such edges, while a measurement that starts there is still open.
    start: Option<u64>,
    stop: Option<u64>,
    rise: Option<u64>,
    fall: Option<u64>,
    first_bit: Option<u64>,
    data_change: Option<u64>,
    lengths: BTreeSet<u64>,
    /// Every length between two edges is a multiple of this.
    unit: u64,
}

impl Stopwatch {
    fn measure(&mut self, kind: I2cTime, from: Option<u64>, to: u64) {
        let Some(ticks) = from.map(|from| to.saturating_sub(from)) else {
            return;
        };
        match self.shortest.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, shortest)) => *shortest = ticks.min(*shortest),
            None => self.shortest.push((kind, ticks)),
        }
    }

    pub fn step(&mut self, time: u64, now: Levels, seen: Option<Seen>) {
        let Some((then, before)) = self.before.replace((time, now)) else {
            return;
        };
        self.add_length(time.saturating_sub(then));
        match seen {
            Some(Seen::Start { .. }) => {
                let (rise, stop) = (self.rise.take(), self.stop.take());
                self.measure(I2cTime::StartSetup, rise.filter(|_| self.in_transfer), time);
                self.measure(I2cTime::BusFree, stop, time);
                (self.in_transfer, self.start) = (true, Some(time));
            }
            Some(Seen::Stop { .. }) => {
                self.measure(I2cTime::StopSetup, self.rise, time);
                (self.in_transfer, self.stop) = (false, Some(time));
            }
            _ if self.in_transfer => self.edge(time, before, now),
            _ => {}
        }
        match seen {
            Some(Seen::FirstBit) => self.first_bit = Some(time),
            Some(Seen::Ack(_)) => self.measure(I2cTime::ClockPeriod, self.first_bit, time),
            _ => {}
        }
    }

    /// SDA may change in the same sample as either edge of SCL. It then counts as inside the low time.
    fn edge(&mut self, time: u64, before: Levels, now: Levels) {
        if before.scl && !now.scl {
            let start = self.start.take();
            self.measure(I2cTime::StartHold, start, time);
            self.measure(I2cTime::High, self.rise, time);
            (self.fall, self.data_change) = (Some(time), None);
        }
        if before.sda != now.sda {
            self.measure(I2cTime::DataHold, self.fall, time);
            self.data_change = Some(time);
        }
        if !before.scl && now.scl {
            self.measure(I2cTime::Low, self.fall, time);
            self.measure(I2cTime::DataSetup, self.data_change, time);
            self.rise = Some(time);
        }
    }

    fn add_length(&mut self, ticks: u64) {
        let (mut a, mut b) = (ticks, self.unit);
        while b > 0 {
            (a, b) = (b, a % b);
        }
        self.unit = a;
        if ticks > 0 && self.lengths.insert(ticks) && self.lengths.len() > LENGTHS_KEPT {
            self.lengths.pop_last();
        }
    }

    /// Most files do not state their sample period. It is at most the shortest length between two
    /// edges, and at most the smallest true difference between two lengths. An estimate that is
    /// too long only leaves more unchecked.
    fn sample_period(&self) -> u64 {
        let shortest = self.lengths.first().copied().unwrap_or(self.unit);
        if shortest <= 2 * ROUNDING_UNITS * self.unit {
            return self.unit;
        }
        let pairs = self.lengths.iter().zip(self.lengths.iter().skip(1));
        let differences = pairs.map(|(short, long)| long - short);
        let real = differences.filter(|difference| *difference > ROUNDING_UNITS * self.unit);
        let period = real.fold(shortest, u64::min);
        // Where no two lengths differ by mere rounding, the unit is the sample period.
        let is_rounded = self
            .lengths
            .iter()
            .any(|length| self.lengths.contains(&(length + self.unit)));
        if is_rounded {
            period + ROUNDING_UNITS * self.unit
        } else {
            self.unit
        }
    }

    /// `stated` is the sample period in ticks, if the file gives it.
    pub fn finish(self, tick_seconds: Option<f64>, stated: Option<u64>) -> Measured {
        let resolution = stated.unwrap_or_else(|| self.sample_period()).max(1);
        Measured {
            shortest: self.shortest,
            resolution,
            tick_seconds,
        }
    }
}
