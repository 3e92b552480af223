//! Which bit travels in which slot (§4.4.1, and Linux's `lvds-data-mapping.yaml`).
//!
//! A word is a lane's seven bits of one clock. Slot 0 is sent first and is bit 6 of the word.

use panelsheet_spec::Mapping;
use std::fmt;

/// What a clock lane carries in every word.
pub const CLOCK_WORD: u8 = 0b110_0011;
/// Some transmitters send this instead. Its falling edge is in the same slot.
pub const SHORT_CLOCK_WORD: u8 = 0b110_0001;
/// The control bits of lane 2, before any mirroring.
pub const DE: u8 = 1 << 6;
pub const VS: u8 = 1 << 5;
pub const HS: u8 = 1 << 4;

/// What one slot carries. Colour bits count from 0, the least significant of eight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    Red(u8),
    Green(u8),
    Blue(u8),
    De,
    Vs,
    Hs,
    Unused,
}

impl Bit {
    /// 0 to 23 for R0 to B7. `None` for the other bits.
    pub fn colour_index(self) -> Option<usize> {
        match self {
            Self::Red(bit) => Some(bit.into()),
            Self::Green(bit) => Some(8 + usize::from(bit)),
            Self::Blue(bit) => Some(16 + usize::from(bit)),
            _ => None,
        }
    }
}

/// The colour bits that a mapping carries, from red's lowest to blue's highest.
pub fn colour_bits(mapping: Mapping) -> Vec<Bit> {
    let mut bits = slots(mapping).concat();
    bits.retain(|bit| bit.colour_index().is_some());
    bits.sort_by_key(|bit| bit.colour_index());
    bits
}

impl fmt::Display for Bit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Red(bit) => write!(out, "R{bit}"),
            Self::Green(bit) => write!(out, "G{bit}"),
            Self::Blue(bit) => write!(out, "B{bit}"),
            Self::De => out.write_str("DE"),
            Self::Vs => out.write_str("VS"),
            Self::Hs => out.write_str("HS"),
            Self::Unused => out.write_str("NA"),
        }
    }
}

/// One row for each data lane (three under `jeida-18`), slot 0 first.
pub fn slots(mapping: Mapping) -> &'static [[Bit; 7]] {
    use Bit::{Blue as B, De, Green as G, Hs, Red as R, Unused, Vs};
    static VESA: [[Bit; 7]; 4] = [
        [G(0), R(5), R(4), R(3), R(2), R(1), R(0)],
        [B(1), B(0), G(5), G(4), G(3), G(2), G(1)],
        [De, Vs, Hs, B(5), B(4), B(3), B(2)],
        [Unused, B(7), B(6), G(7), G(6), R(7), R(6)],
    ];
    static JEIDA: [[Bit; 7]; 4] = [
        [G(2), R(7), R(6), R(5), R(4), R(3), R(2)],
        [B(3), B(2), G(7), G(6), G(5), G(4), G(3)],
        [De, Vs, Hs, B(7), B(6), B(5), B(4)],
        [Unused, B(1), B(0), G(1), G(0), R(1), R(0)],
    ];
    match mapping {
        Mapping::Vesa24 => &VESA,
        Mapping::Jeida24 => &JEIDA,
        Mapping::Jeida18 => &JEIDA[..3],
    }
}

/// The words of lanes 0 to 3 for one active pixel. Lane 3 is 0 under `jeida-18`.
#[inline]
pub fn words(mapping: Mapping, rgb: [u8; 3]) -> [u8; 4] {
    // JEIDA is VESA with each colour rotated by two bits.
    let [r, g, b] = match mapping {
        Mapping::Vesa24 => rgb,
        Mapping::Jeida24 => rgb.map(|channel| channel.rotate_right(2)),
        Mapping::Jeida18 => rgb.map(|channel| channel >> 2),
    };
    [
        ((g & 1) << 6) | (r & 0x3f),
        ((b & 3) << 5) | ((g >> 1) & 0x1f),
        DE | ((b >> 2) & 0xf),
        ((b >> 6) << 4) | ((g >> 6) << 2) | (r >> 6),
    ]
}

/// The colour that a receiver reads from four words. The two low bits are 0 under `jeida-18`.
#[inline]
pub fn colour(mapping: Mapping, [w0, w1, w2, w3]: [u8; 4]) -> [u8; 3] {
    let rgb = [
        (w3 << 6) | (w0 & 0x3f),
        ((w3 >> 2) << 6) | ((w1 & 0x1f) << 1) | ((w0 >> 6) & 1),
        ((w3 >> 4) << 6) | ((w2 & 0xf) << 2) | ((w1 >> 5) & 3),
    ];
    match mapping {
        Mapping::Vesa24 => rgb,
        Mapping::Jeida24 => rgb.map(|channel| channel.rotate_left(2)),
        Mapping::Jeida18 => rgb.map(|channel| channel << 2),
    }
}

/// Reverses the seven slots, as Linux's `data-mirror` does on data lanes.
#[inline]
pub const fn mirror(word: u8) -> u8 {
    word.reverse_bits() >> 1
}
