//! The CRC-32 of zip and zlib.
//!
//! wasm has no carry-less multiply, and by tables alone the checksums take longer than the encoding.
//! But x³⁰⁰ + x¹⁵⁵ + x¹¹⁷ + x⁸⁹ + 1 is a multiple of the CRC's polynomial, and so is its 128th power,
//! which is the same with every exponent counting 16-byte blocks. So a block may be cleared and XORed
//! into four later ones without changing the CRC, until only the last 300 are left for the tables.

const DEGREE: usize = 300;
/// How far forward a block is XORed.
const STEPS: [usize; 4] = [DEGREE - 155, DEGREE - 117, DEGREE - 89, DEGREE];
/// Blocks folded at a time, in a window that stays in the first-level cache.
const BATCH: usize = 1024;

type Block = [u8; 16];

pub fn crc32(bytes: &[u8]) -> u32 {
    let (blocks, rest) = bytes.as_chunks();
    if blocks.len() <= 2 * DEGREE {
        return crc32fast::hash(bytes);
    }
    let (body, tail) = blocks.split_at(blocks.len() - DEGREE);
    // The last DEGREE cleared blocks, then room for a batch.
    let mut window = [[0; 16]; DEGREE + BATCH];
    // The CRC starts by inverting the first 32 bits.
    window[DEGREE] = xor(body[0], u128::from(u32::MAX).to_le_bytes());
    window.copy_within(1..=DEGREE, 0);
    for batch in body[1..].chunks(BATCH) {
        for (index, &block) in batch.iter().enumerate().take(BATCH) {
            window[DEGREE + index] = gather(&window, index, block);
        }
        window.copy_within(batch.len()..batch.len() + DEGREE, 0);
    }
    window[DEGREE..].fill([0; 16]);

    // The cleared blocks are zeros, which leave a register of zero as it is.
    let mut hasher = crc32fast::Hasher::new_with_initial(u32::MAX);
    for (index, &block) in tail.iter().enumerate() {
        hasher.update(&gather(&window, index, block));
    }
    hasher.update(rest);
    hasher.finalize()
}

#[inline(always)]
fn gather(window: &[Block; DEGREE + BATCH], index: usize, block: Block) -> Block {
    STEPS
        .into_iter()
        .fold(block, |sum, step| xor(sum, window[DEGREE + index - step]))
}

#[cfg(target_feature = "simd128")]
#[inline(always)]
fn xor(mut a: Block, b: Block) -> Block {
    use crate::kernel::simd::{load, store};
    let sum = core::arch::wasm32::v128_xor(load(&a), load(&b));
    store(&mut a, sum);
    a
}

#[cfg(not(target_feature = "simd128"))]
fn xor(a: Block, b: Block) -> Block {
    (u128::from_ne_bytes(a) ^ u128::from_ne_bytes(b)).to_ne_bytes()
}
