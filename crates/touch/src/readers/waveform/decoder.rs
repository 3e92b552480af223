//! I²C from the levels of its two wires (NXP UM10204, §3.1.3 to §3.1.6).

use crate::readers::wire::BusEvent;
use panelsheet_signals::Step;

/// One bit for each signal. A wire that nothing drives is pulled high.
pub fn levels(step: &Step) -> u64 {
    step.levels | step.unknown
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub scl: bool,
    pub sda: bool,
}

impl Levels {
    pub fn of(bits: u64, scl: usize, sda: usize) -> Self {
        Self {
            scl: bits >> scl & 1 == 1,
            sda: bits >> sda & 1 == 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seen {
    /// `broken` says that the transfer before it ended inside a byte.
    Start {
        broken: bool,
    },
    Stop {
        broken: bool,
    },
    /// The first bit of a byte.
    FirstBit,
    /// The eighth bit.
    Byte(u8),
    /// The ninth bit.
    Ack(bool),
}

impl Seen {
    pub fn event(self) -> Option<BusEvent> {
        match self {
            Self::Start { .. } => Some(BusEvent::Start),
            Self::Stop { .. } => Some(BusEvent::Stop),
            Self::Byte(value) => Some(BusEvent::Byte { value, write: None }),
            Self::Ack(false) => Some(BusEvent::Nak),
            Self::FirstBit | Self::Ack(true) => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Decoder {
    before: Option<Levels>,
    in_transfer: bool,
    /// How many bits of this byte have come, and their value.
    bits: u8,
    value: u8,
}

impl Decoder {
    pub fn step(&mut self, now: Levels) -> Option<Seen> {
        let before = self.before.replace(now)?;
        // Where both wires change in one sample, SDA was set up before the clock rose.
        if self.in_transfer && now.scl && !before.scl {
            self.bits += 1;
            if self.bits == 9 {
                self.bits = 0;
                return Some(Seen::Ack(!now.sda));
            }
            self.value = self.value << 1 | u8::from(now.sda);
            return match self.bits {
                1 => Some(Seen::FirstBit),
                8 => Some(Seen::Byte(self.value)),
                _ => None,
            };
        }
        if !now.scl || now.sda == before.sda || now.sda && !self.in_transfer {
            return None;
        }
        // The clock rises once more before each STOP and each repeated START.
        let broken = self.in_transfer && self.bits > 1;
        (self.in_transfer, self.bits) = (!now.sda, 0);
        Some(if now.sda {
            Seen::Stop { broken }
        } else {
            Seen::Start { broken }
        })
    }
}
