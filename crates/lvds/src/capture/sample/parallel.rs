//! Reads buses that hold one value for each pixel clock: 7-bit words, or red, green, blue and DE.

use super::clock::{BLOCK_CLOCKS, ClockEnd};
use super::{MAX_CLOCKS, MAX_SEGMENTS, Order, Sampled, is_dump_paused};
use crate::capture::align::repeated_lane;
use crate::capture::find::{Bus, PERIOD_TOLERANCE, Window};
use crate::capture::roles::{COLOUR_ROLES, DE_ROLE, PIXEL_CLOCK_ROLE};
use crate::capture::{Assignment, de};
use crate::mapping::{self, CLOCK_WORD, DE};
use crate::{Lane, Link, bits};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_signals::{Bit, Error, Header, Probe, Recording, Step};
use panelsheet_spec::Mapping;
use std::ops::ControlFlow;

/// Where the signals lie in a step. Words take 7 bits each, and colours 8 bits each.
const DE_PLACE: usize = 62;
const CLOCK_PLACE: usize = 63;
/// On a bit clock, the buses change in slots 0 and 1, and are read in this slot.
const READING_SLOT: u64 = 3;
/// A gap of this many periods between two edges has lost an edge, however coarse the sampling is.
const MISSING_EDGE_PERIODS: f64 = 1.75;

pub struct Parallel {
    pub shape: Shape,
    pub strobe: Strobe,
    pub order: Order,
    /// The doubts about this reading.
    pub findings: Vec<Finding>,
}

pub enum Shape {
    /// The bus of each data lane.
    Words(Box<[Option<Bus>; 10]>),
    Rgb {
        /// Red, green and blue, of one pixel or of two.
        pixels: Vec<[Bus; 3]>,
        de: Bus,
        /// `de` is high in the blanking, not in the picture.
        blanks: bool,
    },
}

/// When the buses are read.
#[derive(Clone, Copy)]
pub enum Strobe {
    Edge {
        clock: Bit,
        rising: bool,
        period: f64,
        /// The clock has seven periods for each pixel. Many small designs have no other clock.
        is_bit_clock: bool,
    },
    /// There is no clock in the file. Values begin at times that leave `phase` when divided by `ticks`.
    Every { ticks: u64, phase: u64 },
}

impl Strobe {
    /// The time of one pixel clock, in ticks.
    pub fn period(self) -> f64 {
        match self {
            Self::Edge { period, .. } => period * self.edges_per_pixel() as f64,
            Self::Every { ticks, .. } => ticks as f64,
        }
    }

    pub fn edges_per_pixel(self) -> u64 {
        match self {
            Self::Edge {
                is_bit_clock: true, ..
            } => 7,
            _ => 1,
        }
    }
}

/// Holds the buses' values at each strobe, as a register would.
struct Latch<'a> {
    parallel: &'a Parallel,
    lanes: [Vec<u8>; 10],
    sampled: Sampled,
    before: Option<Step>,
    first_time: u64,
    last_edge: Option<u64>,
    /// The sum and the count of the clock's regular periods.
    periods: (u64, u64),
    /// On a bit clock: the slot of the last edge, and the levels of the buses then.
    last_slot: (u64, u64),
    /// As `lanes`, for the bits that are x or z.
    unknown: [Vec<u8>; 10],
    /// The time of every [`BLOCK_CLOCKS`]th word.
    block_times: Vec<u64>,
    steps_since_edge: u64,
    /// What earlier segments have left of [`MAX_CLOCKS`].
    max_clocks: usize,
}

fn data_lanes() -> impl Iterator<Item = Lane> {
    Link::ALL.into_iter().flat_map(Link::data)
}

impl Parallel {
    /// The signal for each bit of a step.
    fn list_probed_bits(&self) -> [Option<Bit>; 64] {
        let mut places = [None; 64];
        let mut put = |end: usize, bus: &Bus, most: usize| {
            // A colour of another depth keeps its top bits on top.
            for (place, &bit) in (0..end).rev().zip(bus.bits.iter().rev().take(most)) {
                places[place] = Some(bit);
            }
        };
        match &self.shape {
            Shape::Words(buses) => {
                for (index, lane) in data_lanes().enumerate() {
                    buses[lane as usize]
                        .iter()
                        .for_each(|bus| put(7 * index + 7, bus, 7));
                }
            }
            Shape::Rgb { pixels, de, .. } => {
                for (index, bus) in pixels.iter().flatten().enumerate() {
                    put(8 * index + 8, bus, 8);
                }
                put(DE_PLACE + 1, de, 1);
            }
        }
        if let Strobe::Edge { clock, .. } = self.strobe {
            places[CLOCK_PLACE] = Some(clock);
        }
        places
    }

    /// The bits of all buses, without the clock.
    pub fn list_data_bits(&self) -> Vec<Bit> {
        self.list_probed_bits()[..CLOCK_PLACE]
            .iter()
            .flatten()
            .copied()
            .collect()
    }

    fn bus_mapping(&self) -> Option<Mapping> {
        let Shape::Rgb { pixels, .. } = &self.shape else {
            return None;
        };
        let is_shallow = pixels.iter().flatten().all(|bus| bus.bits.len() <= 6);
        Some(if is_shallow {
            Mapping::Jeida18
        } else {
            Mapping::Vesa24
        })
    }

    fn has(&self, lane: Lane) -> bool {
        match &self.shape {
            Shape::Words(buses) => buses[lane as usize].is_some(),
            Shape::Rgb { pixels, .. } => {
                let lanes = self
                    .bus_mapping()
                    .map_or(0, |packing| mapping::slots(packing).len());
                (lane.link() as usize) < pixels.len()
                    && lane.data_index().is_some_and(|index| index < lanes)
            }
        }
    }

    pub fn sample_window(&self, window: &Window) -> Option<Sampled> {
        let mut latch = Latch::new(self, MAX_CLOCKS);
        let probe = Probe::new(window.header, self.list_probed_bits());
        window.replay(probe, |step| latch.take(step));
        latch.finish(window.header, window.end)
    }

    pub fn sample(&self, recording: &mut Recording) -> Result<Vec<Sampled>, Error> {
        let (header, probed_bits) = (recording.header.clone(), self.list_probed_bits());
        let probed_mask = (0..)
            .zip(probed_bits)
            .map(|(index, bit)| u64::from(bit.is_some()) << index)
            .sum();
        // Without a clock signal, a pause cannot be told from a source that sends x.
        let has_clock = matches!(self.strobe, Strobe::Edge { .. });
        let mut segments = Vec::new();
        let mut latch = Latch::new(self, MAX_CLOCKS);
        let end = recording.probe(&mut Probe::new(&header, probed_bits), &mut |step| {
            if segments.len() == MAX_SEGMENTS {
                segments
                    .iter_mut()
                    .for_each(|segment: &mut Sampled| segment.is_truncated = true);
                return ControlFlow::Break(());
            }
            if has_clock && latch.sampled.clocks > 0 && is_dump_paused(step, probed_mask) {
                let next = Latch::new(self, latch.max_clocks - latch.sampled.clocks);
                segments.extend(std::mem::replace(&mut latch, next).finish(&header, step.time));
                return ControlFlow::Continue(());
            }
            latch.take(step)
        })?;
        segments.extend(latch.finish(&header, end));
        Ok(segments)
    }

    pub fn assignments(&self, header: &Header) -> Vec<Assignment> {
        let mut all = Vec::new();
        match &self.shape {
            Shape::Words(buses) => {
                let reason = "It is a word of 7 bits. Its name gives its place.";
                let named = Lane::ALL.iter().zip(buses.iter());
                all.extend(named.filter_map(|(lane, bus)| {
                    Some(Assignment::new(lane.name(), &bus.as_ref()?.path, reason))
                }));
            }
            Shape::Rgb { pixels, de, .. } => {
                let reason = "Its name, or its place in a wider vector, gives its colour.";
                let named = COLOUR_ROLES.iter().zip(pixels.iter().flatten());
                all.extend(named.map(|(role, bus)| Assignment::new(role, &bus.path, reason)));
                all.push(Assignment::new(DE_ROLE, &de.path, "It repeats by line."));
            }
        }
        if let Strobe::Edge {
            clock,
            is_bit_clock,
            ..
        } = self.strobe
        {
            let reason = match is_bit_clock {
                true => "The buses change once in seven of its periods, so it is the bit clock.",
                false => "The buses change once in each of its periods.",
            };
            all.push(Assignment::new(
                PIXEL_CLOCK_ROLE,
                &header.path(clock),
                reason,
            ));
        }
        all
    }
}

impl<'a> Latch<'a> {
    fn new(parallel: &'a Parallel, max_clocks: usize) -> Self {
        Self {
            parallel,
            lanes: Default::default(),
            sampled: Sampled {
                bus_mapping: parallel.bus_mapping(),
                is_in_wire_order: true,
                findings: parallel.findings.clone(),
                ..Sampled::default()
            },
            before: None,
            first_time: 0,
            last_edge: None,
            periods: (0, 0),
            last_slot: (0, 0),
            unknown: Default::default(),
            block_times: Vec::new(),
            steps_since_edge: 0,
            max_clocks,
        }
    }

    fn take(&mut self, step: Step) -> ControlFlow<()> {
        let Some(before) = self.before.replace(step) else {
            self.first_time = step.time;
            return ControlFlow::Continue(());
        };
        match self.parallel.strobe {
            Strobe::Every { ticks, phase } => {
                let strobes_before = |time: u64| (time.saturating_add(ticks - phase) - 1) / ticks;
                self.hold(
                    before,
                    strobes_before(step.time) - strobes_before(before.time),
                )
            }
            Strobe::Edge {
                rising,
                period,
                is_bit_clock,
                ..
            } => {
                let is_high = |step: Step| step.levels >> CLOCK_PLACE == 1;
                if is_high(before) == rising || is_high(step) != rising {
                    self.steps_since_edge += 1;
                    return ControlFlow::Continue(());
                }
                self.steps_since_edge = 0;
                match self
                    .last_edge
                    .replace(step.time)
                    .map(|last| step.time - last)
                {
                    None => {
                        self.sampled.from_reset =
                            (step.time - self.first_time) as f64 > 1.5 * period
                    }
                    Some(length) if (length as f64 - period).abs() <= PERIOD_TOLERANCE * period => {
                        self.periods = (self.periods.0 + length, self.periods.1 + 1);
                    }
                    Some(length) if length as f64 > MISSING_EDGE_PERIODS * period => {
                        self.sampled.clock_history.last_faults =
                            vec![(PIXEL_CLOCK_ROLE, self.sampled.clocks)];
                    }
                    Some(_) => {}
                }
                let is_read = !is_bit_clock || self.count_slot(before.levels) == READING_SLOT;
                if is_read && self.sampled.clocks.is_multiple_of(BLOCK_CLOCKS) {
                    self.block_times.push(step.time);
                }
                self.hold(before, is_read.into())
            }
        }
    }

    /// Returns the slot of this edge of a bit clock. A change of the buses shows where slot 0 is.
    fn count_slot(&mut self, levels: u64) -> u64 {
        let (last, last_levels) = self.last_slot;
        let starts_word = levels != last_levels && last > 0;
        let slot = if starts_word { 0 } else { (last + 1) % 7 };
        self.last_slot = (slot, levels);
        slot
    }

    /// Appends the words of a step `count` times.
    fn hold(&mut self, step: Step, count: u64) -> ControlFlow<()> {
        let start = self.sampled.clocks;
        let end = (start as u64)
            .saturating_add(count)
            .min(self.max_clocks as u64) as usize;
        for (index, lane) in data_lanes().enumerate().filter(|_| end > start) {
            let (word, unknown) = match (&self.parallel.shape, self.sampled.bus_mapping) {
                (&Shape::Rgb { blanks, .. }, Some(packing)) => {
                    let [red, green, blue, ..] = (step.levels >> (24 * (index / 4))).to_le_bytes();
                    let word = mapping::words(packing, [red, green, blue])[index % 4];
                    let is_active = (step.levels >> DE_PLACE & 1 == 1) != blanks
                        && step.unknown >> DE_PLACE & 1 == 0;
                    // The colours do not matter in the blanking.
                    let unknown = if step.unknown >> DE_PLACE & 1 == 1 {
                        DE * u8::from(index % 4 == 2)
                    } else if is_active && step.unknown != 0 {
                        let [red, green, blue, ..] =
                            (step.unknown >> (24 * (index / 4))).to_le_bytes();
                        let colour_bits = |colour| mapping::words(packing, colour)[index % 4];
                        colour_bits([red, green, blue]) ^ colour_bits([0; 3])
                    } else {
                        0
                    };
                    (
                        if is_active || index % 4 != 2 {
                            word
                        } else {
                            word & !DE
                        },
                        unknown,
                    )
                }
                _ => (
                    (step.levels >> (7 * index)) as u8 & 0x7f,
                    (step.unknown >> (7 * index)) as u8 & 0x7f,
                ),
            };
            if unknown != 0 {
                let mask = &mut self.unknown[lane as usize];
                mask.resize((7 * end).div_ceil(8), 0);
                (start..end).for_each(|clock| bits::set(mask, clock, unknown));
            }
            let bytes = &mut self.lanes[lane as usize];
            bytes.resize((7 * end).div_ceil(8), 0);
            (start..end).for_each(|clock| bits::set(bytes, clock, word));
        }
        self.sampled.clocks = end;
        self.sampled.is_truncated = end == self.max_clocks;
        if self.sampled.is_truncated {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn finish(mut self, header: &Header, end: u64) -> Option<Sampled> {
        let (parallel, last) = (self.parallel, self.before?);
        if let Strobe::Every { .. } = parallel.strobe {
            // The last value counts once, even if the file ends at its time.
            let _ = self.take(Step {
                time: end.max(last.time.saturating_add(1)),
                ..last
            });
        }
        let mut sampled = self.sampled;
        let lanes = Lane::ALL.into_iter().zip(self.lanes);
        sampled.lanes = lanes.filter(|(lane, _)| parallel.has(*lane)).collect();
        let masks = Lane::ALL.into_iter().zip(self.unknown);
        sampled.unknown = masks
            .filter(|(lane, mask)| parallel.has(*lane) && !mask.is_empty())
            .collect();
        if let Some(last_edge) = self.last_edge.filter(|_| !sampled.is_truncated) {
            sampled.clock_history.end = ClockEnd {
                idle_periods: end.saturating_sub(last_edge) as f64 / parallel.strobe.period(),
                step_count: self.steps_since_edge,
            };
        }
        if sampled.bus_mapping.is_none() {
            choose_bit_order(&mut sampled);
        }
        for link in Link::ALL
            .into_iter()
            .filter(|link| link.data().iter().any(|&lane| parallel.has(lane)))
        {
            sampled
                .lanes
                .insert(link.clock(), repeated_lane(CLOCK_WORD, sampled.clocks));
        }
        match self.periods {
            (ticks, count @ 1..) => {
                let edges = parallel.strobe.edges_per_pixel();
                sampled.set_clock(header, ticks as f64 * edges as f64 / count as f64, &self.block_times);
                let message = "The buses change only once in seven periods of their clock, so it is assumed to be the bit clock. If the picture is too narrow, record a picture with finer detail.";
                let note = (edges > 1).then(|| Finding::note(FindingCode::BitClock, message));
                sampled.findings.extend(note);
            }
            _ if header.clocked => {}
            _ => sampled.findings.push(Finding::warning(
                FindingCode::ClockAssumed,
                "No pixel clock was found, so the shortest step between changes is assumed to be one clock. Record the pixel clock too.",
            )),
        }
        (sampled.clocks > 0).then_some(sampled)
    }
}

/// A serialiser may send bit 6 or bit 0 first. The place of DE tells which.
fn choose_bit_order(sampled: &mut Sampled) {
    let words = sampled.words();
    if de::misfit(&words, true) >= de::misfit(&words, false) {
        return;
    }
    for lane in data_lanes() {
        let buffers = [sampled.lanes.get_mut(lane), sampled.unknown.get_mut(lane)];
        for bytes in buffers.into_iter().flatten() {
            let mut reversed = vec![0; bytes.len()];
            for clock in 0..sampled.clocks {
                bits::set(
                    &mut reversed,
                    clock,
                    mapping::mirror(bits::word(bytes, clock)),
                );
            }
            *bytes = reversed;
        }
    }
    let message = "DE is in the rightmost bit of lane 2's word, so the serialiser is assumed to send that bit first.";
    sampled
        .findings
        .push(Finding::note(FindingCode::BitOrder, message));
}
