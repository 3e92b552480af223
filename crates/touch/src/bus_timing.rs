//! The times measured on SCL and SDA, against the sheet's I²C table (M236HJK-L5B §5.4.1).

use super::Sensor;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_spec::{I2cLimit, I2cTime};
use serde::{Deserialize, Serialize};

/// The clock is timed over the eight periods of a byte, which divides the sampling error by eight.
pub(super) const PERIODS_TIMED: f64 = 8.0;
/// Covers rounding in the arithmetic, so that a time exactly on its limit passes.
const SLACK: f64 = 1e-9;

/// The shortest time of each kind, in the waveform's ticks.
#[derive(Clone, Debug, Default)]
pub(super) struct Measured {
    pub shortest: Vec<(I2cTime, u64)>,
    /// Each edge may lie up to this much before the time that the file gives.
    pub resolution: u64,
    pub tick_seconds: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Within,
    Out,
    /// The limit lies within one sample of the measured time.
    Unknown,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Within => "Within spec",
            Self::Out => "Out of spec",
            Self::Unknown => "Too close to tell",
        }
    }

    fn of(seconds: f64, error: f64, minimum: f64) -> Self {
        if seconds + error <= minimum * (1.0 + SLACK) {
            Self::Out
        } else if seconds - error >= minimum * (1.0 - SLACK) {
            Self::Within
        } else {
            Self::Unknown
        }
    }
}

/// One row of the table, in words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimingRow {
    pub name: String,
    /// The worst value in the capture.
    pub measured: String,
    pub limit: String,
    pub verdict: Verdict,
    /// The measured value breaks the limit, if the sampling error is ignored.
    pub is_past_limit: bool,
}

fn name(time: I2cTime) -> &'static str {
    match time {
        I2cTime::ClockPeriod => "SCL clock frequency",
        I2cTime::StartHold => "START hold time",
        I2cTime::Low => "SCL low time",
        I2cTime::High => "SCL high time",
        I2cTime::StartSetup => "repeated START set-up time",
        I2cTime::DataHold => "data hold time",
        I2cTime::DataSetup => "data set-up time",
        I2cTime::StopSetup => "STOP set-up time",
        I2cTime::BusFree => "bus free time",
    }
}

fn show_time(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{} ns", show(seconds * 1e9, 1)),
        ..1e-3 => format!("{} µs", show(seconds * 1e6, 3)),
        _ => format!("{} ms", show(seconds * 1e3, 3)),
    }
}

fn row(time: I2cTime, seconds: f64, error: f64, minimum: f64) -> TimingRow {
    let kilohertz = |period: f64| format!("{} kHz", show(1e-3 / period, 1));
    let (measured, limit) = match time {
        I2cTime::ClockPeriod => (
            kilohertz(seconds),
            format!("at most {}", kilohertz(minimum)),
        ),
        _ => (
            show_time(seconds),
            format!("at least {}", show_time(minimum)),
        ),
    };
    TimingRow {
        name: name(time).to_owned(),
        measured,
        limit,
        verdict: Verdict::of(seconds, error, minimum),
        is_past_limit: seconds < minimum * (1.0 - SLACK),
    }
}

fn rows(
    limits: &[I2cLimit],
    measured: &Measured,
    tick: f64,
    mode: fn(&I2cLimit) -> f64,
) -> Vec<TimingRow> {
    let judge = |limit: &I2cLimit| {
        let (_, ticks) = measured
            .shortest
            .iter()
            .find(|(time, _)| *time == limit.time)?;
        let parts = if limit.time == I2cTime::ClockPeriod {
            PERIODS_TIMED
        } else {
            1.0
        };
        let seconds = |ticks: u64| ticks as f64 * tick / parts;
        Some(row(
            limit.time,
            seconds(*ticks),
            seconds(measured.resolution),
            mode(limit),
        ))
    };
    limits.iter().filter_map(judge).collect()
}

/// The controller supports fast mode, so those limits decide. They are the looser ones.
pub(super) fn check(sensor: &Sensor, measured: &Measured) -> (Vec<TimingRow>, Vec<Finding>) {
    let unchecked = |message: String| Finding::note(FindingCode::BusTimingUnchecked, message);
    let limits = &sensor.touch.i2c_limits;
    let (Some(tick), Some(first)) = (measured.tick_seconds, limits.first()) else {
        let reason = match limits.is_empty() {
            true => "the panel's file has no I²C timing table",
            false => "the waveform has no times. Give its sample rate",
        };
        return (
            Vec::new(),
            vec![unchecked(format!(
                "The bus timing was not checked, because {reason}."
            ))],
        );
    };
    let section = &first.source.section;
    let fast = rows(limits, measured, tick, |limit| limit.fast_s);
    let out = |row: &&TimingRow| row.verdict == Verdict::Out;
    let mut findings: Vec<_> = fast.iter().filter(out).map(|TimingRow { name, measured, limit, .. }| {
        let message = format!(
            "Out of spec: the {name} reaches {measured}. In fast mode, §{section} asks for {limit}. Change the timing of the host's I²C controller, and check the pull-ups."
        );
        Finding::error(FindingCode::BusTiming, message)
    }).collect();
    let standard = rows(limits, measured, tick, |limit| limit.standard_s);
    let is_clock = |row: &TimingRow| row.name == name(I2cTime::ClockPeriod);
    if standard.iter().any(|row| is_clock(row) && !out(&row)) {
        let only_standard = standard
            .iter()
            .zip(&fast)
            .filter(|(slow, fast)| out(slow) && !out(fast));
        findings.extend(only_standard.map(|(TimingRow { name, measured, limit, .. }, _)| {
            let message = format!(
                "The {name} reaches {measured}. At this clock, the standard mode of §{section} asks for {limit}. The controller also supports fast mode, which allows a shorter time."
            );
            Finding::note(FindingCode::BusTimingStandard, message)
        }));
    }
    let unknown = fast.iter().filter(|row| row.verdict == Verdict::Unknown);
    let is_suspect = unknown.clone().any(|row| row.is_past_limit);
    let unknown: Vec<_> = unknown.map(|row| row.name.as_str()).collect();
    if !unknown.is_empty() {
        let message = format!(
            "The capture's times have a resolution of {}. That is too coarse to check these against §{section}: {}. Use a higher sample rate.",
            show_time(measured.resolution as f64 * tick),
            unknown.join(", ")
        );
        findings.push(if is_suspect {
            Finding::inconclusive(FindingCode::BusTimingUnchecked, message)
        } else {
            unchecked(message)
        });
    }
    (fast, findings)
}
