//! The simd128 kernel. It works on blocks of 16 clocks: one vector of words for each lane, which packs into 14 bytes.
//!
//! wasm has no byte shifts, so fields move by 16-bit shifts and are masked afterwards. Shuffles are
//! kept to the interleaves that x86 and Arm do in one instruction.

/// A loop over the one or two links of `$lanes` lanes. LLVM does not unroll it, and vectors that are
/// indexed by a variable leave their registers.
macro_rules! for_each_link {
    ($link:ident in $lanes:ident, $body:block) => {
        let $link = 0;
        $body
        if $lanes == 8 {
            let $link = $lanes / 4 - 1;
            $body
        }
    };
}

mod pack;
mod unpack;

pub use pack::pack;
pub use unpack::unpack;

use core::arch::wasm32::*;

const BLOCK: usize = 16;
const BLOCK_BYTES: usize = 14;

#[inline(always)]
pub fn load(bytes: &[u8; 16]) -> v128 {
    // SAFETY: 16 bytes are readable, and wasm loads need no alignment.
    unsafe { v128_load(bytes.as_ptr().cast()) }
}

#[inline(always)]
pub fn store(bytes: &mut [u8; 16], vector: v128) {
    // SAFETY: 16 bytes are writable, and wasm stores need no alignment.
    unsafe { v128_store(bytes.as_mut_ptr().cast(), vector) }
}

/// Each byte shifted left (right, if negative) and masked.
#[inline(always)]
fn field(bytes: v128, shift: i32, mask: u8) -> v128 {
    let moved = if shift < 0 {
        u16x8_shr(bytes, shift.unsigned_abs())
    } else {
        u16x8_shl(bytes, shift.unsigned_abs())
    };
    v128_and(moved, u8x16_splat(mask))
}

/// Reverses each seven-bit word, a nibble at a time.
#[inline(always)]
fn mirror(words: v128) -> v128 {
    let low = u8x16(
        0, 64, 32, 96, 16, 80, 48, 112, 8, 72, 40, 104, 24, 88, 56, 120,
    );
    let high = u8x16(0, 4, 2, 6, 1, 5, 3, 7, 0, 0, 0, 0, 0, 0, 0, 0);
    v128_or(
        u8x16_swizzle(low, field(words, 0, 0xf)),
        u8x16_swizzle(high, field(words, -4, 0xf)),
    )
}

/// Interleaves the bytes of the first half of the vectors with those of the second.
///
/// This turns every byte's index left by one bit, so repeating it transposes between pixels and
/// planes. `swap` also inverts the bit that wraps around.
#[inline(always)]
fn riffle<const N: usize>(vectors: [v128; N], swap: bool) -> [v128; N] {
    let mut mixed = vectors;
    for index in 0..N / 2 {
        let (a, b) = (vectors[index], vectors[index + N / 2]);
        let (a, b) = if swap { (b, a) } else { (a, b) };
        mixed[2 * index] =
            u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b);
        mixed[2 * index + 1] =
            u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b);
    }
    mixed
}
