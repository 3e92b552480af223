//! What a recording shows about its clocks, apart from the mean frequency.

use panelsheet_base::finding::{Finding, FindingCode};

/// The frequency is also measured over each block of this many clocks.
pub const BLOCK_CLOCKS: usize = 256;
/// More value changes than this after the last clock edge mean that the source is still sending.
const MAX_IDLE_STEPS: u64 = 32;

#[derive(Clone, Debug, Default)]
pub struct ClockHistory {
    /// For each faulty clock signal: its role, and the index of the last word with a missing or misplaced edge.
    pub last_faults: Vec<(&'static str, usize)>,
    /// The role of a clock that starts after DE has been active.
    pub late_start: Option<&'static str>,
    /// The mean frequency in each block of [`BLOCK_CLOCKS`]. Empty if the file has no times.
    pub block_mhz: Vec<f64>,
    pub end: ClockEnd,
}

/// What follows the last regular clock edge of a segment.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClockEnd {
    /// The time until the recording ends or pauses, in clock periods.
    pub idle_periods: f64,
    /// The value changes in that time.
    pub step_count: u64,
}

impl ClockEnd {
    /// The clock breaks off, and the recording continues with another segment.
    pub const INTERRUPTED: Self = Self {
        idle_periods: f64::INFINITY,
        step_count: 0,
    };

    /// A test bench may idle briefly before it finishes, so silence counts only beyond `line_clocks`.
    pub fn is_stop(self, line_clocks: usize) -> bool {
        self.idle_periods > line_clocks as f64
            || self.idle_periods > 3.0 && self.step_count > MAX_IDLE_STEPS
    }
}

impl ClockHistory {
    /// Renumbers the history after the first `clock_count` words were removed.
    pub fn remove_start(&mut self, clock_count: usize) {
        self.late_start = None;
        self.last_faults.retain(|fault| fault.1 >= clock_count);
        for fault in &mut self.last_faults {
            fault.1 -= clock_count;
        }
        let block_count = clock_count.div_ceil(BLOCK_CLOCKS);
        self.block_mhz
            .drain(..block_count.min(self.block_mhz.len()));
    }

    /// Reports a clock that is faulty in word `first_pixel` or later. A clock may settle before that.
    pub fn check_from(&self, first_pixel: usize) -> Option<Finding> {
        let fault = self.last_faults.iter().find(|fault| fault.1 >= first_pixel);
        let message = match (fault, self.late_start) {
            (Some((role, _)), _) => format!(
                "The clock on {role} stops or loses edges after the picture has begun. A panel needs a steady clock on every link. Check that clock's source and its wires."
            ),
            (None, Some(role)) => format!(
                "The clock on {role} starts after DE, so the first pixels are lost. Start the clock first, or skip the first frame."
            ),
            (None, None) => return None,
        };
        Some(Finding::error(FindingCode::ClockLost, message))
    }

    /// The lowest and the highest frequency of the blocks from word `first_clock` on.
    pub fn get_range_mhz(&self, first_clock: usize) -> Option<(f64, f64)> {
        let blocks = self
            .block_mhz
            .iter()
            .skip(first_clock.div_ceil(BLOCK_CLOCKS));
        blocks
            .map(|&mhz| (mhz, mhz))
            .reduce(|range, block| (range.0.min(block.0), range.1.max(block.1)))
    }
}
