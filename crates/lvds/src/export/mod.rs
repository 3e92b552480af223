//! A frame as text that simulators read.

mod kind;
mod readmemh;
mod vcd;
mod vcd_changes;
mod verilog;

use super::{Format, Lane, Lanes, inspect};
use panelsheet_base::number;

pub use kind::ExportKind;
pub use vcd::MAX_VCD_BYTES;

pub const WORDS_FILE: &str = "frame.hex";
pub const PLAYER_FILE: &str = "lvds_player.v";
pub const BENCH_FILE: &str = "lvds_bench.v";
pub const RUN_COMMAND: &str = "iverilog -o bench lvds_bench.v lvds_player.v && vvp bench";

/// Times are written in whole ps. Up to this clock, that is within 1 % of a bit.
const FASTEST_CLOCK_MHZ: f64 = 1000.0;
const SLOWEST_CLOCK_MHZ: f64 = 0.001;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ExportError {
    #[error(
        "The clock (clockMhz) must be from {SLOWEST_CLOCK_MHZ} to {FASTEST_CLOCK_MHZ} MHz per link."
    )]
    Clock,
    #[error(
        "Lane {lane} is {given} bytes, but one frame is {needed}. Export with the mapping and totals that it was encoded with."
    )]
    NotOneFrame {
        lane: Lane,
        given: usize,
        needed: usize,
    },
    #[error(
        "{count} lines from line {first} cannot be exported: the frame has lines 0 to {last}, and at least one is needed."
    )]
    Lines { first: u32, count: u32, last: u32 },
    #[error("This VCD would be about {0} MB; the limit is {limit} MB. Export fewer lines.", limit = MAX_VCD_BYTES >> 20)]
    TooLarge(u64),
}

pub fn check_clock(mhz: f64) -> Result<f64, ExportError> {
    let usable = (SLOWEST_CLOCK_MHZ..=FASTEST_CLOCK_MHZ).contains(&mhz);
    usable.then_some(mhz).ok_or(ExportError::Clock)
}

/// Exactly one frame, and the clock that it plays at.
pub struct Export<'a> {
    model: &'a str,
    format: Format,
    clock_mhz: f64,
    lanes: Vec<(Lane, &'a [u8])>,
}

impl<'a> Export<'a> {
    pub fn new(
        model: &'a str,
        format: Format,
        clock_mhz: f64,
        lanes: &'a Lanes,
    ) -> Result<Self, ExportError> {
        check_clock(clock_mhz)?;
        let whole = |lane| {
            let bytes = lanes.get(lane).unwrap_or_default();
            let (given, needed) = (bytes.len(), format.lane_bytes());
            if given == needed {
                Ok((lane, bytes))
            } else {
                Err(ExportError::NotOneFrame {
                    lane,
                    given,
                    needed,
                })
            }
        };
        let lanes = format
            .lanes()
            .into_iter()
            .map(whole)
            .collect::<Result<_, _>>()?;
        Ok(Self {
            model,
            format,
            clock_mhz,
            lanes,
        })
    }

    fn data_lanes(&self) -> Vec<(Lane, &'a [u8])> {
        let lanes = self.lanes.iter().copied();
        lanes
            .filter(|(lane, _)| lane.data_index().is_some())
            .collect()
    }

    fn bit_ps(&self) -> f64 {
        inspect::bit_ns(self.clock_mhz) * 1e3
    }

    /// One line for each file's opening comment.
    fn summary(&self) -> String {
        let Format {
            h_total, v_total, ..
        } = self.format;
        format!(
            "{}, {}{}{}, {h_total} clocks x {v_total} lines at {} MHz per link",
            self.model,
            self.format.mapping.name(),
            if self.format.mirror { ", mirrored" } else { "" },
            if self.format.syncs.is_some() {
                ", with HS and VS"
            } else {
                ""
            },
            number::show(self.clock_mhz, 6),
        )
    }
}
