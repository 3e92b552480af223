//! What a file declares: its signals, and the meaning of its times.

use crate::{Error, MAX_SIGNALS};

/// Wider vectors, real numbers and strings are left out of a header.
pub const MAX_WIDTH: u32 = 64;
const LONGEST_PATH: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Vcd,
    Fst,
    /// A session file of sigrok or PulseView (`.sr`).
    Sigrok,
    /// The CSV export of a logic analyser or an oscilloscope.
    Table,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub kind: Kind,
    /// In the order of their declarations.
    pub signals: Vec<Signal>,
    /// `None` where the file does not say.
    pub tick_seconds: Option<f64>,
    /// The time of tick 0. An oscilloscope counts from its trigger, so this may be negative.
    pub start_seconds: f64,
    /// How far the time of an edge may be from the truth, in ticks.
    pub resolution: f64,
    /// Each tick is one sample, taken on a clock of the design by an analyser inside an FPGA.
    pub clocked: bool,
    /// The name of a table's column that gives the time of each row.
    pub time_column: Option<String>,
}

/// A wire or a vector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    /// Empty, or ending in a full stop, as `bench.tx.`.
    pub scope: String,
    /// Without its range.
    pub name: String,
    /// The numbers of the leftmost and the rightmost bit. `None` for a wire with no number.
    pub range: Option<(i32, i32)>,
    pub width: u32,
    /// Signals that are the same net share a channel.
    pub channel: u32,
}

/// One bit of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit {
    /// An index into [`Header::signals`].
    pub signal: usize,
    /// Counted from the right of the signal's value.
    pub offset: u32,
}

impl Signal {
    /// The number that a bit has in the design. A range may run either way: `[3:0]` or `[0:3]`.
    pub fn index(&self, offset: u32) -> Option<i64> {
        let (left, right) = self.range?;
        let direction = if left < right { -1 } else { 1 };
        Some(i64::from(right) + direction * i64::from(offset))
    }
}

impl Header {
    pub(crate) fn new(kind: Kind) -> Self {
        Self {
            kind,
            signals: Vec::new(),
            tick_seconds: None,
            start_seconds: 0.0,
            resolution: 1.0,
            clocked: false,
            time_column: None,
        }
    }

    /// `name` may end in a range. Returns whether the signal is of a width that can be read.
    pub(crate) fn declare(
        &mut self,
        scope: &str,
        name: &str,
        width: u32,
        channel: u32,
    ) -> Result<bool, Error> {
        if scope.len() + name.len() > LONGEST_PATH {
            return Err(Error::LongName(LONGEST_PATH));
        }
        if !(1..=MAX_WIDTH).contains(&width) {
            return Ok(false);
        }
        if self.signals.len() == MAX_SIGNALS {
            return Err(Error::ManySignals);
        }
        let (name, range) = match split_range(name) {
            Some((stem, (left, right))) if left.abs_diff(right) == width - 1 => {
                (stem, Some((left, right)))
            }
            _ => (name, (width > 1).then_some((width as i32 - 1, 0))),
        };
        self.signals.push(Signal {
            scope: scope.to_owned(),
            name: name.replace(" [", "["),
            range,
            width,
            channel,
        });
        Ok(true)
    }

    /// One more than the highest channel.
    pub fn channels(&self) -> usize {
        let channels = self.signals.iter().map(|signal| signal.channel as usize);
        channels.max().map_or(0, |highest| highest + 1)
    }

    /// Every bit of the signals that are at most `widest` bits wide.
    pub fn bits(&self, widest: u32) -> Vec<Bit> {
        let widths = self.signals.iter().map(|signal| signal.width).enumerate();
        widths
            .filter(|&(_, width)| width <= widest)
            .flat_map(|(signal, width)| (0..width).map(move |offset| Bit { signal, offset }))
            .collect()
    }

    /// Without the scope, as `data[2]`.
    pub fn name(&self, bit: Bit) -> String {
        let signal = &self.signals[bit.signal];
        match signal.index(bit.offset) {
            Some(index) => format!("{}[{index}]", signal.name),
            None => signal.name.clone(),
        }
    }

    /// With the scope, as `bench.tx.data[2]`.
    pub fn path(&self, bit: Bit) -> String {
        self.signals[bit.signal].scope.clone() + &self.name(bit)
    }

    pub fn seconds(&self, time: u64) -> Option<f64> {
        Some(self.start_seconds + time as f64 * self.tick_seconds?)
    }
}

/// Splits `data[3:0]`, Quartus's `data[3..0]` or `data[2]`.
pub fn split_range(name: &str) -> Option<(&str, (i32, i32))> {
    let (stem, range) = name.strip_suffix(']')?.rsplit_once('[')?;
    let ends = range.split_once(':').or(range.split_once(".."));
    let (left, right) = ends.unwrap_or((range, range));
    let number = |text: &str| text.trim().parse().ok();
    Some((stem.trim_end(), (number(left)?, number(right)?)))
}

/// The scopes around the declaration that is being read.
#[derive(Default)]
pub struct Scopes {
    pub path: String,
    outer_lengths: Vec<usize>,
}

impl Scopes {
    pub fn enter(&mut self, name: &str) -> Result<(), Error> {
        self.outer_lengths.push(self.path.len());
        self.path += name;
        self.path.push('.');
        if self.path.len() > LONGEST_PATH {
            return Err(Error::LongName(LONGEST_PATH));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.path.truncate(self.outer_lengths.pop().unwrap_or(0));
    }
}
