//! Turns the chosen signals into the words of each lane.

mod clock;
mod parallel;
mod serial;
mod slicer;

pub use parallel::{Parallel, Shape, Strobe};
pub use serial::Serial;

use super::de::Words;
use super::{Assignment, EdgeTiming, Form};
use crate::{Lane, Lanes, bits};
use clock::{BLOCK_CLOCKS, ClockHistory};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_signals::{Error, Header, Recording, Step};
use panelsheet_spec::Mapping;

/// Six frames of 1920 × 1080 on two links, or three on one. Reading stops there.
pub const MAX_CLOCKS: usize = 8_000_000;
/// The most segments that are kept of a recording with pauses or clock interruptions.
pub const MAX_SEGMENTS: usize = 32;

/// `$dumpoff` sets every variable to x. `probed_mask` has a bit for each signal that is read.
#[inline]
fn is_dump_paused(step: Step, probed_mask: u64) -> bool {
    step.unknown == probed_mask && step.floating == 0
}

/// Which signals carry the picture, and in what form.
pub enum Wiring {
    Serial(Box<Serial>),
    Parallel(Parallel),
}

/// What the names say about the order of the signals.
#[derive(Clone, Copy)]
pub struct Order {
    pub lanes_are_numbered: bool,
    pub links: LinkOrder,
}

/// How the second link was identified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkOrder {
    Named,
    /// The names do not say which link is the odd one.
    Assumed,
    /// As `Assumed`, and only differing pixels show that the second link is no copy of the first.
    PossibleCopy,
}

/// One segment of a capture: the words between two pauses or clock interruptions.
#[derive(Default)]
pub struct Sampled {
    /// Each begins with slot 0 of a word.
    pub lanes: Lanes,
    pub clocks: usize,
    /// The signals were idle or unknown before the first clock.
    pub from_reset: bool,
    pub clock_mhz: Option<f64>,
    /// The bits of `lanes` that were x or z. A mask may be absent, or shorter than its lane.
    pub unknown: Lanes,
    pub clock_history: ClockHistory,
    /// A limit left part of the capture unread.
    pub is_truncated: bool,
    pub edges: Option<EdgeTiming>,
    /// The mapping by which an RGB bus was made into words.
    pub bus_mapping: Option<Mapping>,
    /// The bit order of parallel words has been found, so they need no mirroring.
    pub is_in_wire_order: bool,
    pub findings: Vec<Finding>,
}

impl Default for Order {
    fn default() -> Self {
        Self {
            lanes_are_numbered: true,
            links: LinkOrder::Named,
        }
    }
}

impl Wiring {
    pub fn form(&self) -> Form {
        match self {
            Self::Serial(_) => Form::Serial,
            Self::Parallel(parallel) => match parallel.shape {
                Shape::Words(_) => Form::Words,
                Shape::Rgb { .. } => Form::Rgb,
            },
        }
    }

    /// Reads the whole recording, and returns its segments in time order. Empty if the clock never runs.
    pub fn sample(&self, recording: &mut Recording) -> Result<Vec<Sampled>, Error> {
        let (mut segments, order) = match self {
            Self::Serial(serial) => (serial.sample(recording)?, serial.order),
            Self::Parallel(parallel) => (parallel.sample(recording)?, parallel.order),
        };
        for segment in &mut segments {
            segment.add_notes(order);
        }
        Ok(segments)
    }

    pub fn assignments(&self, header: &Header, sampled: Option<&Sampled>) -> Vec<Assignment> {
        match self {
            Self::Serial(serial) => serial.assignments(header, sampled),
            Self::Parallel(parallel) => parallel.assignments(header),
        }
    }
}

impl Sampled {
    pub fn words(&self) -> Words<'_> {
        Words::new(&self.lanes, self.clocks)
    }

    fn add_notes(&mut self, order: Order) {
        if !order.lanes_are_numbered {
            let message = "The names of the signals give no lane numbers, so the lanes are assumed to be in the order of the names. If the colours are wrong, choose the signal of each lane.";
            self.findings
                .push(Finding::note(FindingCode::LaneOrderAssumed, message));
        }
        if order.links == LinkOrder::Named || self.lanes.get(Lane::E2).is_none() {
            return;
        }
        if order.links == LinkOrder::PossibleCopy && self.words().has_identical_links() {
            let message = "Two sets of signals carry identical pixels, and are read as the odd and the even link. If one is a copy of the other, the picture is twice too wide. Send a picture whose adjacent columns differ, such as the wiring pattern, or name the signals odd and even.";
            self.findings.push(Finding::inconclusive(
                FindingCode::ReadingAmbiguous,
                message,
            ));
        } else {
            let message = "The names of the signals do not say which link is the odd one, so it is assumed to be the first. If edges look jagged, choose the signal of each lane.";
            self.findings
                .push(Finding::note(FindingCode::LinkOrderAssumed, message));
        }
    }

    /// Removes the first `clock_count` words.
    pub fn remove_start(&mut self, clock_count: usize) {
        self.clocks -= clock_count;
        for lane in Lane::ALL {
            let buffers = [self.lanes.get_mut(lane), self.unknown.get_mut(lane)];
            for bytes in buffers.into_iter().flatten() {
                *bytes = bits::shifted(bytes, 7 * clock_count as isize, self.clocks);
            }
        }
        self.from_reset = false;
        self.clock_history.remove_start(clock_count);
    }

    /// Takes the clock from a measured period. `block_times` are the times of every [`BLOCK_CLOCKS`]th word.
    fn set_clock(&mut self, header: &Header, period_ticks: f64, block_times: &[u64]) {
        let to_mhz = |ticks: f64| header.tick_seconds.map(|tick| 1e-6 / (ticks * tick));
        self.clock_mhz = to_mhz(period_ticks);
        self.clock_history.block_mhz = (block_times.windows(2))
            .filter_map(|pair| to_mhz((pair[1] - pair[0]) as f64 / BLOCK_CLOCKS as f64))
            .collect();
        if self.clock_mhz.is_none() && !header.clocked {
            let message = "The file gives no time unit or sample rate, so its clock cannot be measured. For a VCD, add a line such as $timescale 1ps $end to its header.";
            self.findings
                .push(Finding::warning(FindingCode::NoTimescale, message));
        }
    }
}
