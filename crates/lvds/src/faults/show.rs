//! The picture that a panel would show with a fault.

use super::Fault;
use super::wiring::{Signal, Slot, Source, Wiring};
use crate::{Format, Link, PixelCountError};

const BLACK: [u8; 4] = [0, 0, 0, 255];

#[derive(serde::Serialize, ts_rs::TS)]
#[ts(rename = "ShownFault")]
pub struct Shown {
    #[serde(with = "serde_bytes")]
    #[ts(type = "Uint8Array")]
    pub rgba: Vec<u8>,
    /// True if DE still frames the picture. If it does not, the panel has no stable picture, and
    /// `rgba` holds only the pixels during which DE happens to be high.
    pub locks: bool,
}

/// The bit of a received word that holds DE. Bits 0 to 23 hold R0 to B7.
const DE_BIT: usize = 24;

/// Bits of one source pixel that all move by the same distance.
struct BitMove {
    pixel: i8,
    mask: u32,
    rotation: u32,
}

/// How one link's received words follow from the source's pixels.
#[derive(Default)]
struct Receiver {
    moves: Vec<BitMove>,
    inverted: u32,
}

impl Receiver {
    fn new(panel: &Format, wiring: &Wiring, link: Link) -> Self {
        let sound = Wiring::new(panel, &[]);
        let mut receiver = Self::default();
        for slot in Slot::all(panel).filter(|slot| slot.lane().link() == link) {
            if let Some((to, _)) = origin(sound.get(slot), panel) {
                receiver.add(to, wiring.get(slot), panel);
            }
        }
        receiver
    }

    fn add(&mut self, to: usize, signal: Signal, panel: &Format) {
        self.inverted |= u32::from(signal.inverted) << to;
        let Some((from, pixel)) = origin(signal, panel) else {
            return;
        };
        let (mask, rotation) = (1 << from, (to + 32 - from) as u32 % 32);
        let mut moves = self.moves.iter_mut();
        match moves.find(|known| (known.pixel, known.rotation) == (pixel, rotation)) {
            Some(known) => known.mask |= mask,
            None => self.moves.push(BitMove {
                pixel,
                mask,
                rotation,
            }),
        }
    }

    /// `x` is the first pixel of a clock. Beyond the row lies blanking, where every bit is 0.
    fn word(&self, row: &[[u8; 4]], x: usize) -> u32 {
        self.moves.iter().fold(self.inverted, |word, part| {
            let pixel = row.get(x.wrapping_add_signed(part.pixel.into()));
            let sent = pixel.map_or(0, |&pixel| u32::from_le_bytes(pixel) | 1 << DE_BIT);
            word ^ (sent & part.mask).rotate_left(part.rotation)
        })
    }
}

/// The bit and the pixel that a signal comes from.
fn origin(signal: Signal, panel: &Format) -> Option<(usize, i8)> {
    match signal.source {
        Source::Colour { bit, pixel } => Some((bit.into(), pixel)),
        Source::De { clock } => Some((DE_BIT, clock * panel.links as i8)),
        Source::Low | Source::Steady => None,
    }
}

impl Fault {
    pub fn show(self, panel: &Format, rgba: &[u8]) -> Result<Shown, PixelCountError> {
        panel.check_rgba(rgba.len())?;
        let (width, links) = (panel.width as usize, panel.links as usize);
        let rows = rgba.as_chunks::<4>().0.chunks_exact(width);
        if self == Self::SingleLinkSource {
            // Link O carries every pixel, and the panel draws those on its odd columns.
            let stretched = rows.flat_map(|row| (0..width).flat_map(|x| row[x / 2]));
            return Self::DeadLink(Link::Even).show(panel, &stretched.collect::<Vec<_>>());
        }
        let wiring = Wiring::new(panel, &[self]);
        let used = panel.used_links().iter();
        let receivers: Vec<_> = used
            .map(|&link| (link, Receiver::new(panel, &wiring, link)))
            .collect();
        let mut shown = vec![BLACK; rgba.len() / 4];
        let mut locks = true;
        for (row, shown) in rows.zip(shown.chunks_exact_mut(width)) {
            for (x, pixels) in (0..).step_by(links).zip(shown.chunks_exact_mut(links)) {
                // A link without its clock receives nothing.
                let mut de = !matches!(self, Self::CrossedClock(_));
                for (pixel, (link, receiver)) in pixels.iter_mut().zip(&receivers) {
                    let word = receiver.word(row, x);
                    *pixel = (word | 0xff00_0000).to_le_bytes();
                    // Assumed: with one link silent, the panel takes its timing from the other.
                    de &= word >> DE_BIT == 1 || self == Self::DeadLink(*link);
                }
                if !de {
                    locks = false;
                    pixels.fill(BLACK);
                }
            }
        }
        let rgba = shown.into_flattened();
        Ok(Shown { rgba, locks })
    }
}
