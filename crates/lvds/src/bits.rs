//! Seven-bit words in a packed lane. Whatever lies outside a lane reads as 0.

use super::Lanes;
use std::borrow::Cow;

/// Repeats a word in each of the eight places of a [`group`].
pub const fn repeated(word: u8) -> u64 {
    word as u64 * 0x0002_0408_1020_4081
}

/// The 56 bits from `bit` on, which are eight words, the first on top.
#[inline]
pub fn group(lane: &[u8], bit: isize) -> u64 {
    let inside = lane
        .get((bit >> 3) as usize..)
        .and_then(<[u8]>::first_chunk);
    let number = inside.map_or_else(
        || at_edge(lane, bit >> 3),
        |&bytes| u64::from_be_bytes(bytes),
    );
    (number << (bit & 7)) >> 8
}

#[cold]
#[inline(never)]
fn at_edge(lane: &[u8], start: isize) -> u64 {
    padded(lane, start, 8)
        .iter()
        .fold(0, |number, &byte| (number << 8) | u64::from(byte))
}

/// `length` bytes from byte `start` on.
pub(super) fn padded(lane: &[u8], start: isize, length: usize) -> Cow<'_, [u8]> {
    let rest = lane.get(start.max(0) as usize..).unwrap_or_default();
    if start >= 0 && rest.len() >= length {
        return Cow::Borrowed(&rest[..length]);
    }
    let mut bytes = vec![0; length];
    for (byte, known) in bytes.iter_mut().skip(start.min(0).unsigned_abs()).zip(rest) {
        *byte = *known;
    }
    Cow::Owned(bytes)
}

/// The word that begins at `bit`.
#[inline]
pub fn word_at(lane: &[u8], bit: isize) -> u8 {
    (group(lane, bit) >> 49) as u8
}

/// Word number `index` of a lane that begins on a word boundary.
pub fn word(lane: &[u8], index: usize) -> u8 {
    let bit = isize::try_from(index.saturating_mul(7));
    bit.map_or(0, |bit| word_at(lane, bit))
}

/// Inverts the bits of `mask` in every word of `lane`.
pub fn invert_slots(lane: &mut [u8], mask: u8) {
    // Eight words are seven bytes.
    let masks = repeated(mask).to_be_bytes();
    for (byte, mask) in lane.iter_mut().zip(masks[1..].iter().cycle()) {
        *byte ^= mask;
    }
}

/// Where [`gather`] puts the bit of the first byte. Each value is a factor that moves the low bits
/// of eight bytes into the top byte.
#[derive(Clone, Copy)]
#[repr(u64)]
pub(super) enum First {
    Lowest = 0x0102_0408_1020_4080,
    Highest = 0x8040_2010_0804_0201,
}

/// The same bit of each of eight bytes, as one byte.
#[inline]
pub(super) fn gather(bytes: [u8; 8], bit: usize, first: First) -> u8 {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    let low_bits = u64::from_le_bytes(bytes) >> bit & LOW_BITS;
    (low_bits.wrapping_mul(first as u64) >> 56) as u8
}

/// Counts the consecutive words from `bit` on that equal `word` in the bits of `mask`, up to `most`.
pub(super) fn run_length(lane: &[u8], bit: isize, most: usize, word: u8, mask: u8) -> usize {
    let (wanted, mask) = (repeated(word), repeated(mask));
    // wasm cannot swap bytes in one step, so long runs are compared as they lie in memory.
    let [stored, stored_mask] = [wanted, mask].map(|group| (group << 8).swap_bytes());
    let mut count = 0;
    while count < most {
        let differs = (group(lane, bit + 7 * count as isize) ^ wanted) & mask;
        if differs != 0 {
            count += (differs.leading_zeros() as usize - 8) / 7;
            break;
        }
        // Moves on to the next word that begins on a byte.
        count += ((bit + 7 * count as isize - 1) & 7) as usize + 1;
        let start = (bit + 7 * count as isize) >> 3;
        let mut rest = lane.get(start as usize..).unwrap_or_default();
        while let Some(bytes) = rest.first_chunk()
            && (u64::from_le_bytes(*bytes) ^ stored) & stored_mask == 0
        {
            rest = &rest[7..];
            count += 8;
        }
    }
    count.min(most)
}

/// Sets the bits of `word` in word number `index`.
pub(super) fn set(lane: &mut [u8], index: usize, word: u8) {
    let bit = index * 7;
    let parts = (u16::from(word) << (9 - bit % 8)).to_be_bytes();
    for (byte, part) in lane.iter_mut().skip(bit / 8).zip(parts) {
        *byte |= part;
    }
}

/// Sets every bit in `range`, and extends `lane` to hold it.
pub(super) fn set_range(lane: &mut Vec<u8>, range: std::ops::Range<usize>) {
    lane.resize(lane.len().max(range.end.div_ceil(8)), 0);
    range.for_each(|bit| lane[bit / 8] |= 0x80 >> (bit % 8));
}

/// Clears whatever follows the first `bits` bits, and drops the bytes that are left over.
pub(super) fn truncate(lane: &mut Vec<u8>, bits: usize) {
    lane.truncate(bits.div_ceil(8));
    if let Some(last) = lane.get_mut(bits / 8) {
        *last &= !(0xff >> (bits % 8));
    }
}

/// Each lane twice over, if all of them have the same length, and that is a whole number of lines.
pub(super) fn looped(lanes: &Lanes, line_bits: usize) -> Option<Lanes> {
    let length = lanes.iter().next()?.1.len();
    let bits = (length * 8).checked_div(line_bits)? * line_bits;
    let fits = lanes
        .iter()
        .all(|(_, bytes)| bytes.len() == bits.div_ceil(8));
    fits.then(|| {
        lanes
            .iter()
            .map(|(lane, bytes)| (lane, twice(bytes, bits)))
            .collect()
    })
}

/// The first `bits` bits of a lane, twice over.
fn twice(lane: &[u8], bits: usize) -> Vec<u8> {
    let mut both = lane.to_vec();
    truncate(&mut both, bits);
    let seam = both.len();
    both.resize(2 * seam + 7, 0);
    let (first, second) = both.split_at_mut(seam);
    let spare = (seam * 8 - bits) as isize;
    if let Some(last) = first.last_mut() {
        *last |= (group(lane, spare - 8) >> 48) as u8;
    }
    for (bytes, bit) in second.chunks_exact_mut(7).zip((spare..).step_by(56)) {
        bytes.copy_from_slice(&group(lane, bit).to_be_bytes()[1..]);
    }
    truncate(&mut both, 2 * bits);
    both
}

/// `clocks` words from bit `origin` on.
pub fn shifted(lane: &[u8], origin: isize, clocks: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(clocks.div_ceil(8) * 7);
    for index in 0..clocks.div_ceil(8) as isize {
        bytes.extend_from_slice(&group(lane, origin + 56 * index).to_be_bytes()[1..]);
    }
    truncate(&mut bytes, 7 * clocks);
    bytes
}
