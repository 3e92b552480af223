//! How often reports come while a finger is down. An idle controller is silent.

pub use super::capture::Rate;
use super::{Capture, Sensor};

/// Assumed: a log's clock may make the rate look this much lower than it is.
const CLOCK_TOLERANCE: f64 = 0.95;
const CHART_POINTS: usize = 600;

/// A rate below this is slow, both in the findings and in the chart.
pub fn slow_below_hz(sensor: &Sensor) -> f64 {
    sensor.touch.min_report_rate_hz.value * CLOCK_TOLERANCE
}

/// Assumed: two reports missed in a row make a gap. One can be jitter in the log's clock.
const GAP_PERIODS: f64 = 2.5;
/// Assumed: a finger that moves by less than this part of the range was resting.
const RESTING: f64 = 0.01;

/// Linux sends no event for a finger that rests, and some USB devices send no report. There, a
/// pause is a gap only if a finger has jumped by the end of it.
pub(super) fn gaps(sensor: &Sensor, capture: &Capture) -> impl Iterator<Item = Interval> {
    let limit = GAP_PERIODS / sensor.touch.min_report_rate_hz.value;
    let range = capture.scale().full;
    let jumped = move |report: usize| {
        capture.contacts(report).any(|now| {
            capture.contacts(report - 1).any(|old| {
                old.id == now.id
                    && !capture.is_replaced(report, now.id)
                    && (f64::from(old.x.abs_diff(now.x)) > range.x.length() * RESTING
                        || f64::from(old.y.abs_diff(now.y)) > range.y.length() * RESTING)
            })
        })
    };
    let sends_changes_only = capture.device.is_some();
    let is_judged = !capture.is_from_other_maker();
    intervals(capture).filter(move |interval| {
        is_judged && interval.seconds > limit && (!sends_changes_only || jumped(interval.report))
    })
}

#[derive(Clone, Copy)]
pub(super) struct Interval {
    /// The report that ends it.
    pub report: usize,
    pub time: f64,
    pub seconds: f64,
}

/// Reports that were queued, or logged in a batch, have the same stamp. The time to the next stamp
/// is divided among them.
pub(super) fn intervals(capture: &Capture) -> impl Iterator<Item = Interval> {
    let stamp = |at: &usize| capture.pieces[*at].time;
    let batches = move || capture.reports.chunk_by(move |a, b| stamp(a) == stamp(b));
    let mut report = 0;
    batches()
        .zip(batches().skip(1))
        .filter_map(move |(earlier, later)| {
            report += earlier.len();
            let before = capture.piece_of(report - 1)?;
            let held = capture
                .contacts(report - 1)
                .any(|contact| !capture.is_replaced(report, contact.id));
            let time = stamp(&later[0])?;
            let seconds = (time - before.time?) / earlier.len().max(later.len()) as f64;
            (held && seconds > 1e-9).then_some(Interval {
                report,
                time,
                seconds,
            })
        })
}

impl Rate {
    pub(super) fn of(capture: &Capture) -> Option<Self> {
        let mut all: Vec<_> = intervals(capture).collect();
        let by_length = |a: &Interval, b: &Interval| a.seconds.total_cmp(&b.seconds);
        let stretches = all.chunks(all.len().div_ceil(CHART_POINTS).max(1));
        let slowest = stretches.filter_map(|stretch| stretch.iter().copied().max_by(by_length));
        let points = slowest
            .map(|interval| (interval.time, 1.0 / interval.seconds))
            .collect();
        let middle = all.len().checked_sub(1)? / 2;
        let median_hz = 1.0 / all.select_nth_unstable_by(middle, by_length).1.seconds;
        Some(Self { median_hz, points })
    }
}
