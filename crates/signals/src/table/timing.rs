//! The time of each row.

use super::cells::number;
use super::rows::Row;
use crate::{Error, Header};
use panelsheet_base::timestamp::parse_date_time;

const PICOSECOND: f64 = 1e-12;
const DAY_SECONDS: f64 = 86_400.0;
/// An edge in volts is placed between two rows, to this fraction of their distance.
const TICKS_BETWEEN_SAMPLES: u64 = 256;

#[derive(Clone, Copy)]
pub enum Timing {
    /// The rows are evenly spaced.
    Rows {
        ticks: u64,
        seconds: Option<f64>,
        start_seconds: f64,
    },
    Column(TimeColumn),
}

/// Each row gives its own time. A tick is a picosecond.
#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub index: usize,
    pub unit_seconds: f64,
    pub start_seconds: f64,
    /// The instrument's time between samples, where known.
    pub resolution_seconds: Option<f64>,
}

/// A number, or the time of day in a stamp such as `2026-01-30T14:06:09.197352115+00:00`.
pub fn time_value(cell: &[u8]) -> Option<f64> {
    number(cell).or_else(|| parse_date_time(str::from_utf8(cell).ok()?))
}

impl Timing {
    pub fn rows(seconds: Option<f64>, start_seconds: f64) -> Self {
        Self::Rows {
            ticks: 1,
            seconds: seconds.filter(|&seconds| seconds > 0.0),
            start_seconds,
        }
    }

    pub fn describe(&self, header: &mut Header) {
        match *self {
            Self::Rows {
                ticks,
                seconds,
                start_seconds,
            } => {
                header.tick_seconds = seconds.map(|seconds| seconds / ticks as f64);
                header.start_seconds = start_seconds;
                // An edge that is placed between samples is taken to be right within half a sample.
                header.resolution = (ticks as f64 / 2.0).max(1.0);
            }
            Self::Column(column) => {
                header.tick_seconds = Some(PICOSECOND);
                header.start_seconds = column.start_seconds;
                header.resolution = column.resolution_seconds.unwrap_or(PICOSECOND) / PICOSECOND;
            }
        }
    }

    /// The time that a row states, counted from the first row.
    pub fn seconds(&self, row: &Row) -> Result<Option<f64>, Error> {
        let Self::Column(column) = self else {
            return Ok(None);
        };
        let cell = row.cell(column.index);
        let time = time_value(cell).ok_or_else(|| row.bad_cell(column.index, "Time", "a time"))?;
        let seconds = time * column.unit_seconds - column.start_seconds;
        let past_midnight = seconds < -DAY_SECONDS / 2.0 && cell.contains(&b':');
        Ok(Some(
            seconds + f64::from(u8::from(past_midnight)) * DAY_SECONDS,
        ))
    }

    /// `index` counts the rows of values, and `before` is the time of the last one.
    pub fn ticks(&self, row: &Row, index: u64, before: u64) -> Result<u64, Error> {
        if let Self::Rows { ticks, .. } = self {
            return Ok(index * ticks);
        }
        let time = (self.seconds(row)?.unwrap_or(0.0) / PICOSECOND).round();
        if time < before as f64 {
            return Err(Error::TimeRunsBack(row.line));
        }
        Ok(time as u64)
    }
}

/// Finds out whether an oscilloscope's rows are evenly spaced. Its times often have too few
/// digits to be used one by one.
#[derive(Default)]
pub struct TimingSurvey {
    rows: u64,
    last: f64,
    longest_step: f64,
    repeats: u64,
    runs_back: bool,
}

impl TimingSurvey {
    pub fn add(&mut self, seconds: Option<f64>) {
        let step = seconds.unwrap_or(0.0) - self.last;
        self.repeats += u64::from(step == 0.0 && self.rows > 0);
        self.runs_back |= step < 0.0;
        self.longest_step = self.longest_step.max(step);
        self.last += step;
        self.rows += 1;
    }

    pub fn refine(&self, timing: Timing) -> Timing {
        let step = self.last / self.rows.saturating_sub(1).max(1) as f64;
        let is_rounded = self.repeats > self.rows / 10;
        let is_even =
            step > 0.0 && !self.runs_back && (self.longest_step < 2.5 * step || is_rounded);
        let (seconds, start_seconds) = match timing {
            Timing::Column(column) if is_even => (Some(step), column.start_seconds),
            Timing::Column(_) => return timing,
            Timing::Rows {
                seconds,
                start_seconds,
                ..
            } => (seconds, start_seconds),
        };
        Timing::Rows {
            ticks: TICKS_BETWEEN_SAMPLES,
            seconds,
            start_seconds,
        }
    }
}
