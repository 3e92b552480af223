//! A blob and its surroundings, at a size and with a threshold that suit `rxing`'s detectors.

use super::blobs::Blob;
use crate::scan::Grey;
use rxing::common::{BitArray, BitMatrix};

/// In pixels. A larger blob gets its close-up at a smaller scale.
const MAX_BLOB_SIDE: usize = 220;
/// `rxing` reads no Data Matrix that is longer than this against its height.
const MAX_ELONGATION: usize = 5;
/// The blob's longer side in the close-up. A label's symbol then has about six pixels a module.
const BLOB_SIDE: f32 = 180.0;
const MODULE_PIXELS: usize = 6;
/// Room around the blob, as a share of its longer side.
const MARGIN: f32 = 0.25;
/// An edge is measured between the pixels this far to each side, which is a third of a module.
const EDGE_REACH: i32 = 2;
const WORD_BITS: usize = usize::BITS as usize;

pub struct CloseUp {
    grey: Grey,
    level: i32,
}

impl CloseUp {
    pub fn of(whole: &Grey, blob: Blob) -> Option<Self> {
        let (long, short) = (
            blob.width().max(blob.height()),
            blob.width().min(blob.height()),
        );
        if long > MAX_BLOB_SIDE || long > MAX_ELONGATION * short {
            return None;
        }
        let step = long as f32 / BLOB_SIDE;
        let side = (BLOB_SIDE * (1.0 + 2.0 * MARGIN)) as usize;
        let origin = blob.centre().map(|v| v - 0.5 - step * side as f32 / 2.0);
        let grey = whole.resample(origin, step, side);
        let level = edge_level(&grey);
        Some(Self { grey, level })
    }

    /// Each pixel is first pushed away from its four neighbours, one module off, by `sharpening`.
    pub fn threshold(&self, sharpening: i32) -> Option<BitMatrix> {
        let (side, reach) = (self.grey.width, MODULE_PIXELS);
        let mut dark = BitMatrix::with_single_dimension(side as u32).ok()?;
        let (sharpening, limit) = (sharpening as i16, 2 * self.level as i16);
        let count = side - 2 * reach;
        let mut flags = vec![0; side.next_multiple_of(WORD_BITS)];
        for y in reach..side - reach {
            let get_pixels = |x: usize, y: usize| &self.grey.row(y)[x..][..count];
            let (above, below) = (get_pixels(reach, y - reach), get_pixels(reach, y + reach));
            let (left, right) = (get_pixels(0, y), get_pixels(2 * reach, y));
            let (centre, row_flags) = (get_pixels(reach, y), &mut flags[reach..][..count]);
            for x in 0..count {
                let value = i16::from(centre[x]);
                let around = i16::from(above[x])
                    + i16::from(below[x])
                    + i16::from(left[x])
                    + i16::from(right[x]);
                row_flags[x] = u8::from(2 * value + sharpening * (4 * value - around) < limit);
            }
            dark.setRow(y as u32, &pack_flags(&flags));
        }
        Some(dark)
    }
}

/// Packs bytes of 0 or 1 into bits. The length of `flags` is a multiple of `WORD_BITS`.
fn pack_flags(flags: &[u8]) -> BitArray {
    /// A product with this constant has bit 0 of each of eight bytes in its top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bits = BitArray::with_size(flags.len());
    for (index, chunk) in flags.as_chunks::<WORD_BITS>().0.iter().enumerate() {
        let word = chunk
            .as_chunks()
            .0
            .iter()
            .rev()
            .fold(0, |word: usize, bytes| {
                word << 8 | (u64::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 56) as usize
            });
        bits.setBulk(index * WORD_BITS, word);
    }
    bits
}

/// The mean brightness of the edges in the middle half. Unlike a plain mean, it does not depend on how
/// much of the close-up the symbol fills.
fn edge_level(grey: &Grey) -> i32 {
    let middle = (grey.width as i32 / 4..grey.width as i32 * 3 / 4).step_by(EDGE_REACH as usize);
    let (mut sum, mut weights) = (0, 1);
    for y in middle.clone() {
        for x in middle.clone() {
            let slope = |dx, dy| grey.at(x + dx, y + dy).abs_diff(grey.at(x - dx, y - dy));
            let weight = i32::from(slope(EDGE_REACH, 0).max(slope(0, EDGE_REACH)));
            sum += weight * i32::from(grey.at(x, y));
            weights += weight;
        }
    }
    sum / weights
}
