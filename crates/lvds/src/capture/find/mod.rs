//! Finds the signals that carry the picture, by what they do in the first part of a recording.

mod buses;
mod families;
mod forced;
mod grid;
mod links;
mod names;
mod reading;
mod rgb;
mod serial;
mod window;
mod words;

pub use buses::Bus;
pub use grid::Grid;
pub use window::{PERIOD_TOLERANCE, Window};

use super::sample::{Parallel, Wiring};
use super::{CaptureError, Choices, Form};
use forced::Forced;
use links::Evidence;
use panelsheet_base::text::excerpt;
use panelsheet_signals::{Bit, Change, Header, Recording};
use std::ops::ControlFlow;

/// 32 MB in memory. That is tens of lines of a transmitter's pins, or a few lines of a whole design.
const WINDOW_CHANGES: usize = 1 << 20;
/// A recording may begin with a reset and with vertical blanking. After the first sign of lanes,
/// this many more windows are searched for DE.
const MOST_FURTHER_WINDOWS: usize = 24;
/// A bit clock has 7 periods in one of the clock lane's. The margin allows for rounded times.
const FASTER_THAN_BITS: f64 = 7.5;

/// Every signal that could play a part, in each of the three forms.
pub struct Finder {
    pins: serial::Pins,
    buses: Vec<Bus>,
    words: words::WordBuses,
    video: rgb::VideoBuses,
}

/// The best wiring in one window.
struct Found {
    wiring: Wiring,
    rank: Rank,
    /// No later window could show a better one.
    is_final: bool,
    /// Why `wiring` cannot be read.
    error: Option<CaptureError>,
}

/// What was found. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Pins,
    PinsWithMisplacedDe,
    Words,
    Rgb,
    WordsWithMisplacedDe,
    RgbWithMisplacedDe,
    PinsWithoutDe,
    NamesOnly,
    NoClock,
    /// The user chose signals of another form.
    Excluded,
}

impl Finder {
    pub fn new(header: &Header) -> Self {
        let buses = buses::buses(header);
        Self {
            pins: serial::Pins::new(header),
            words: words::WordBuses::new(&buses),
            video: rgb::VideoBuses::new(&buses),
            buses,
        }
    }

    /// The path of every bit that could be a serial lane.
    pub fn pin_paths(&self, header: &Header) -> Vec<String> {
        self.pins.bits.iter().map(|&bit| header.path(bit)).collect()
    }

    /// The path of every vector that could be a word or a colour.
    pub fn bus_paths(&self) -> Vec<String> {
        let narrow = self
            .buses
            .iter()
            .filter(|bus| bus.bits.len() > 1 && bus.bits.len() != 7);
        narrow
            .chain(&self.words.buses)
            .map(|bus| bus.path.clone())
            .collect()
    }

    /// With `serial_only`, buses are not considered.
    pub fn find(
        &self,
        recording: &mut Recording,
        choices: &Choices,
        serial_only: bool,
    ) -> Result<Wiring, CaptureError> {
        let header = recording.header.clone();
        let forced = Forced::resolve(self, &header, &choices.assigned, serial_only)?;
        let mut changes: Vec<Change> = Vec::new();
        let mut best: Option<Found> = None;
        let mut further_windows = 0;
        let mut examine = |changes: &[Change], end: u64| {
            let window = Window::new(&header, changes, end);
            let mut found = self.examine(&window, &forced, choices);
            if let Some(column) = header
                .time_column
                .as_ref()
                .filter(|_| window.has_repeated_times())
            {
                found.error = Some(CaptureError::RoundedTimes(excerpt(column)));
                found.is_final = true;
            }
            let is_final = found.is_final;
            let best = match best.take() {
                Some(known) if known.rank <= found.rank && !is_final => best.insert(known),
                _ => best.insert(found),
            };
            further_windows += usize::from(best.rank < Rank::NamesOnly);
            is_final || further_windows > MOST_FURTHER_WINDOWS
        };
        let (mut is_done, mut carried) = (false, 0);
        let end = recording.changes(
            |_| true,
            |batch| {
                changes.extend_from_slice(batch);
                // The margin keeps the list from doubling its memory with the last batch.
                if changes.len() + batch.len() < WINDOW_CHANGES {
                    return ControlFlow::Continue(());
                }
                let end = changes.last().map_or(0, |change| change.time);
                is_done = examine(&changes, end);
                if is_done {
                    return ControlFlow::Break(());
                }
                keep_last_values(&mut changes, header.channels(), end);
                carried = changes.len();
                ControlFlow::Continue(())
            },
        )?;
        if !is_done && (carried == 0 || changes.len() > carried) {
            examine(&changes, end);
        }
        match best {
            Some(found) => found.error.map_or(Ok(found.wiring), Err),
            None => Ok(Wiring::Serial(Box::default())),
        }
    }

    /// Pins come before words, and words before an RGB bus: what is nearest to the panel counts.
    fn examine(&self, window: &Window, forced: &Forced, choices: &Choices) -> Found {
        let (serial, evidence, has_data) = self.pins.find(window, &forced.pins, choices.width);
        let lane_period = serial.period();
        let pins = Found {
            rank: match evidence {
                _ if forced.form.is_some_and(|form| form != Form::Serial) => Rank::Excluded,
                Evidence::Convincing | Evidence::Brief => Rank::Pins,
                Evidence::Misplaced => Rank::PinsWithMisplacedDe,
                Evidence::Nothing if has_data => Rank::PinsWithoutDe,
                Evidence::Nothing if serial.has_clock() => Rank::NamesOnly,
                Evidence::Nothing => Rank::NoClock,
            },
            wiring: Wiring::Serial(Box::new(serial)),
            is_final: evidence == Evidence::Convincing && forced.allows(Form::Serial),
            error: None,
        };
        if forced.form == Some(Form::Serial) {
            return pins;
        }
        let mut clocks = forced
            .clock
            .map_or_else(|| buses::pixel_clocks(window), Vec::from_iter);
        if pins.rank > Rank::PinsWithMisplacedDe {
            let bus = self.examine_buses(window, forced, &clocks, choices);
            return bus
                .filter(|bus| bus.rank < pins.rank)
                .map_or(pins, |bus| Found {
                    // Serial lanes that are still in blanking may show DE later.
                    is_final: bus.is_final && (!has_data || forced.form.is_some()),
                    ..bus
                });
        }
        // In a ramp or in bars, a colour bit can be high for 4 parts in 7 as well. It is no clock
        // lane if a sound bus runs faster than its bits would.
        let outruns = |period: f64| period * FASTER_THAN_BITS < lane_period;
        let pace = |&clock: &Bit| window.trace(clock).pace;
        clocks.retain(|clock| pace(clock).is_some_and(|pace| outruns(pace.period)));
        if clocks.is_empty() && !window.header.clocked {
            return pins;
        }
        let is_faster = |bus: &Found| match &bus.wiring {
            Wiring::Parallel(bus) => outruns(bus.strobe.period()),
            Wiring::Serial(_) => false,
        };
        let bus = self.examine_buses(window, forced, &clocks, choices);
        bus.filter(|bus| bus.rank <= Rank::Rgb && is_faster(bus))
            .unwrap_or(pins)
    }

    fn examine_buses(
        &self,
        window: &Window,
        forced: &Forced,
        clocks: &[Bit],
        choices: &Choices,
    ) -> Option<Found> {
        let clock_is_forced = forced.clock.flatten().is_some();
        let found = |(mut parallel, evidence): (Parallel, Evidence),
                     [sound, misplaced]: [Rank; 2]| Found {
            error: (evidence != Evidence::Nothing)
                .then(|| {
                    let result = reading::choose_reading(window, &mut parallel, clocks, choices);
                    self.video
                        .add_second_pixel(window, &mut parallel, choices.width);
                    result.err()
                })
                .flatten(),
            wiring: Wiring::Parallel(parallel),
            rank: match evidence {
                Evidence::Convincing | Evidence::Brief => sound,
                Evidence::Misplaced => misplaced,
                Evidence::Nothing => Rank::NamesOnly,
            },
            is_final: evidence == Evidence::Convincing,
        };
        let words = (forced.allows(Form::Words))
            .then(|| {
                (self.words).find(
                    window,
                    clocks,
                    clock_is_forced,
                    &forced.words,
                    choices.width,
                )
            })
            .flatten()
            .map(|words| found(words, [Rank::Words, Rank::WordsWithMisplacedDe]));
        if !forced.allows(Form::Rgb)
            || words
                .as_ref()
                .is_some_and(|words| words.rank == Rank::Words)
        {
            return words;
        }
        let rgb = (self
            .video
            .find(window, clocks, clock_is_forced, &forced.video))
        .filter(|(_, evidence)| *evidence != Evidence::Nothing || forced.form.is_some())
        .map(|rgb| found(rgb, [Rank::Rgb, Rank::RgbWithMisplacedDe]));
        words.into_iter().chain(rgb).min_by_key(|found| found.rank)
    }
}

/// Empties a window, except for the value that each channel has at its end.
fn keep_last_values(changes: &mut Vec<Change>, channels: usize, time: u64) {
    let mut last = vec![None; channels];
    for change in changes.drain(..) {
        last[change.channel as usize] = Some(Change { time, ..change });
    }
    changes.extend(last.into_iter().flatten());
}
