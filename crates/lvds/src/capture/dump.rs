//! The serial lanes of a value change dump, for those who decode lanes themselves.

use super::files::missing_clock;
use super::find::Finder;
use super::frame::MOST_LINES;
use super::segments::report_truncation;
use super::unknown::check_unknown_bits;
use super::{Assignment, CaptureError, Choices, De, de};
use crate::{Lanes, Link};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_signals::{self as signals, Kind};
use std::io::{Read, Seek};

#[derive(Debug)]
pub struct Dump {
    /// Whole words. Empty if no clock was found; a finding then says why.
    pub lanes: Lanes,
    /// The path of every bit that could be a lane.
    pub signals: Vec<String>,
    pub assigned: Vec<Assignment>,
    /// Absent without a time scale.
    pub clock_mhz: Option<f64>,
    pub findings: Vec<Finding>,
}

/// `assigned` holds pairs of a lane's name and a signal's path. An empty path leaves the lane out.
pub fn read_vcd(
    source: impl Read + Seek,
    assigned: &[(String, String)],
) -> Result<Dump, CaptureError> {
    let mut recording = signals::open_as(Kind::Vcd, source)?;
    let finder = Finder::new(&recording.header);
    let choices = Choices {
        assigned: assigned.to_vec(),
        ..Choices::default()
    };
    let wiring = finder.find(&mut recording, &choices, true)?;
    let segments = wiring.sample(&mut recording)?;
    let segment_count = segments.len();
    let sampled = segments
        .into_iter()
        .rev()
        .max_by_key(|segment| segment.clocks);
    let assigned = wiring.assignments(&recording.header, sampled.as_ref());
    let no_clock = sampled.is_none().then(|| missing_clock(&assigned));
    let mut sampled = sampled.unwrap_or_default();
    let words = sampled.words();
    let de = de::find(&words, false).map_or(De::home(Link::Odd, false), |found| found.de);
    let unknown_bits = check_unknown_bits(&sampled, de, &words.pulses(de, MOST_LINES), true);
    if segment_count > 1 {
        let message = format!(
            "The clock stops or changes its rate, or the dump pauses, so the capture has {segment_count} parts. Only the longest is read: {} clocks.",
            sampled.clocks
        );
        sampled
            .findings
            .insert(0, Finding::inconclusive(FindingCode::ClockUneven, message));
    }
    sampled.findings.extend(unknown_bits);
    sampled
        .findings
        .extend(sampled.is_truncated.then(report_truncation));
    sampled.findings.extend(no_clock);
    Ok(Dump {
        lanes: sampled.lanes,
        signals: finder.pin_paths(&recording.header),
        assigned,
        clock_mhz: sampled.clock_mhz,
        findings: sampled.findings,
    })
}
