//! What arrives in each slot of each lane. This is the one definition of what a fault does.

use super::{Clock, Fault, LinkDelay, LowBits, Slip};
use crate::mapping::{self, Bit, CLOCK_WORD};
use crate::{Format, Lane, Link};
use panelsheet_spec::Mapping;

/// One slot of one data lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);

impl Slot {
    /// Two links of four lanes of seven slots.
    pub const COUNT: usize = 56;

    pub fn new(link: Link, lane: usize, position: usize) -> Self {
        Self((link as usize * 4 + lane) * 7 + position)
    }

    /// The slots that a panel of this format reads.
    pub fn all(format: &Format) -> impl Iterator<Item = Self> + use<> {
        let lanes = format.lanes().into_iter().filter_map(lane_index);
        lanes.flat_map(|lane| (lane * 7..lane * 7 + 7).map(Self))
    }

    pub fn lane(self) -> Lane {
        Link::ALL[self.0 / 28].data()[self.0 / 7 % 4]
    }

    /// 0 is sent first.
    pub fn position(self) -> usize {
        self.0 % 7
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Low,
    /// HS, VS or the unused bit. Each keeps one level, high or low, during the picture.
    Steady,
    /// `clock` counts from the clock in which it arrives: −1 is the clock before.
    De {
        clock: i8,
    },
    /// `bit` is a [`Bit::colour_index`]. `pixel` counts from the first pixel of the clock in which
    /// it arrives, so link E normally carries pixel 1.
    Colour {
        bit: u8,
        pixel: i8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal {
    pub source: Source,
    pub inverted: bool,
}

impl From<Source> for Signal {
    fn from(source: Source) -> Self {
        Self {
            source,
            inverted: false,
        }
    }
}

impl Signal {
    pub const LOW: Self = Self {
        source: Source::Low,
        inverted: false,
    };
    pub const HIGH: Self = Self {
        source: Source::Low,
        inverted: true,
    };

    /// Takes the signal from a later pixel and clock, or from earlier ones.
    fn moved(mut self, pixels: i8, clocks: i8) -> Self {
        match &mut self.source {
            Source::Colour { pixel, .. } => *pixel += pixels,
            Source::De { clock } => *clock += clocks,
            Source::Low | Source::Steady => {}
        }
        self
    }
}

/// The signals of lanes O0 to O3 and E0 to E3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wiring([[Signal; 7]; 8]);

impl Wiring {
    /// The faults act in the order of [`Fault::stage`], and in their own order within a stage.
    pub fn new(panel: &Format, faults: &[Fault]) -> Self {
        let links = panel.links as i8;
        let mut inputs = std::array::from_fn(|bit| {
            let bit = bit as u8;
            Source::Colour { bit, pixel: 0 }.into()
        });
        let (mut mapping, mut mirror) = (panel.mapping, panel.mirror);
        for &fault in faults {
            damage_inputs(&mut inputs, fault, links);
            match fault {
                Fault::OtherMapping if mapping == Mapping::Vesa24 => mapping = Mapping::Jeida24,
                Fault::OtherMapping => mapping = Mapping::Vesa24,
                Fault::SixBitSource => mapping = Mapping::Jeida18,
                Fault::Mirrored => mirror = !mirror,
                _ => {}
            }
        }
        let mut wiring = Self([[Signal::LOW; 7]; 8]);
        for (lane, mut bits) in mapping::slots(mapping).iter().copied().enumerate() {
            if mirror {
                bits.reverse();
            }
            for link in 0..links {
                wiring.0[link as usize * 4 + lane] = bits.map(|bit| match bit.colour_index() {
                    Some(index) => inputs[index].moved(link, 0),
                    None if bit == Bit::De => Source::De { clock: 0 }.into(),
                    None => Source::Steady.into(),
                });
            }
        }
        for &fault in faults {
            wiring.damage_lanes(fault, links);
        }
        wiring
    }

    pub fn get(&self, slot: Slot) -> Signal {
        self.0.as_flattened()[slot.0]
    }

    /// True if no picture could tell the two apart.
    pub fn looks_like(&self, other: &Self, panel: &Format) -> bool {
        let plain = |signal: Signal| match signal.source {
            Source::Steady => (Source::Low, signal.inverted),
            source => (source, signal.inverted),
        };
        Slot::all(panel).all(|slot| plain(self.get(slot)) == plain(other.get(slot)))
    }

    fn damage_lanes(&mut self, fault: Fault, links: i8) {
        let lanes = &mut self.0;
        let index = |lane| lane_index(lane).unwrap_or_default();
        match fault {
            Fault::SwappedLinks => lanes.rotate_left(4),
            Fault::Crossed(first, second) => lanes.swap(index(first), index(second)),
            Fault::DeadLink(link) => lanes[link as usize * 4..][..4].fill([Signal::LOW; 7]),
            Fault::Dead(lane) => lanes[index(lane)] = [Signal::LOW; 7],
            Fault::Inverted(lane) => {
                for signal in &mut lanes[index(lane)] {
                    signal.inverted ^= true;
                }
            }
            Fault::Slipped(lane, slip) => shift_slots(&mut lanes[index(lane)], slip, 1, links),
            Fault::ClockShifted(slot_count) => {
                for slots in lanes {
                    shift_slots(slots, Slip::Late, slot_count.into(), links);
                }
            }
            Fault::LinkClockShifted(link, slip, slot_count) => {
                for slots in &mut lanes[link as usize * 4..][..4] {
                    shift_slots(slots, slip, slot_count.into(), links);
                }
            }
            Fault::LateLink(link, delay) => {
                let de_clocks = -i8::from(delay == LinkDelay::AllBits);
                for signal in lanes[link as usize * 4..][..4].as_flattened_mut() {
                    *signal = signal.moved(-links, de_clocks);
                }
            }
            Fault::CrossedClock(lane) => {
                lanes[index(lane)] = std::array::from_fn(|slot| Signal {
                    source: Source::Low,
                    inverted: (CLOCK_WORD << slot) & 0x40 != 0,
                });
            }
            _ => {}
        }
    }
}

/// Shifts a lane by `slot_count` bits, so that the slots at one end hold bits of the adjacent clock.
fn shift_slots(slots: &mut [Signal; 7], slip: Slip, slot_count: usize, links: i8) {
    let (rotation, wrapped, clocks) = match slip {
        Slip::Late => (slot_count, 0..slot_count, -1),
        Slip::Early => (7 - slot_count, 7 - slot_count..7, 1),
    };
    slots.rotate_right(rotation);
    for signal in &mut slots[wrapped] {
        *signal = signal.moved(clocks * links, clocks);
    }
}

/// `inputs` are the transmitter's 24 colour inputs, from R0 to B7.
fn damage_inputs(inputs: &mut [Signal; 24], fault: Fault, links: i8) {
    const RGB565_MISSING_BITS: [usize; 3] = [3, 2, 3];
    let index = |bit: Bit| bit.colour_index().unwrap_or_default();
    match fault {
        Fault::RedBlueSwapped => inputs.as_chunks_mut::<8>().0.swap(0, 2),
        Fault::Rgb565Source(low_bits) => {
            for (colour, missing) in inputs.chunks_mut(8).zip(RGB565_MISSING_BITS) {
                match low_bits {
                    LowBits::Zero => colour[..missing].fill(Signal::LOW),
                    LowBits::Repeated => colour.copy_within(8 - missing.., 0),
                }
            }
        }
        Fault::StuckHigh(bit) => inputs[index(bit)] = Signal::HIGH,
        Fault::StuckLow(bit) => inputs[index(bit)] = Signal::LOW,
        Fault::DataShifted(slip, clocks) => {
            let direction = if slip == Slip::Late { -1 } else { 1 };
            *inputs = inputs.map(|input| input.moved(direction * clocks as i8 * links, 0));
        }
        Fault::Late(bit, clock) => {
            let pixels = if clock == Clock::Link { links } else { 1 };
            inputs[index(bit)] = inputs[index(bit)].moved(-pixels, 0);
        }
        _ => {}
    }
}

fn lane_index(lane: Lane) -> Option<usize> {
    Some(lane.link() as usize * 4 + lane.data_index()?)
}

/// Where a fault acts, from the picture in memory to the panel's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    PixelFormat,
    Input,
    Transmitter,
    Links,
    Cable,
    Arrival,
}

impl Fault {
    pub(crate) fn stage(self) -> Stage {
        match self {
            Self::None | Self::RedBlueSwapped | Self::Rgb565Source(_) => Stage::PixelFormat,
            Self::StuckHigh(_) | Self::StuckLow(_) | Self::Late(..) | Self::DataShifted(..) => {
                Stage::Input
            }
            Self::OtherMapping | Self::SixBitSource | Self::Mirrored | Self::SingleLinkSource => {
                Stage::Transmitter
            }
            Self::SwappedLinks
            | Self::LateLink(..)
            | Self::ClockShifted(_)
            | Self::LinkClockShifted(..) => Stage::Links,
            Self::Crossed(..) | Self::CrossedClock(_) => Stage::Cable,
            Self::DeadLink(_) | Self::Dead(_) | Self::Inverted(_) | Self::Slipped(..) => {
                Stage::Arrival
            }
        }
    }
}
