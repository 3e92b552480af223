//! Packed lanes to pixels, from any bit.

use super::{BLOCK, BLOCK_BYTES, field, mirror, riffle, store};
use crate::kernel::LinkBits;
use crate::{Format, bits};
use core::arch::wasm32::*;
use panelsheet_spec::Mapping;
use std::borrow::Cow;
use std::hint::black_box;

/// Spreads 16 packed words to a byte each, the even and the odd ones in turn.
struct Spreader {
    /// The two bytes that each word lies in.
    pairs: [v128; 2],
    /// These factors bring each word to the top of its pair. wasm cannot shift each element by its own count.
    factors: [v128; 2],
}

impl Spreader {
    /// `phase` is the bit of the first byte at which the first word begins.
    fn new(phase: usize) -> Self {
        let first_bits = |phase| {
            u16x8_add(
                u16x8(0, 14, 28, 42, 56, 70, 84, 98),
                u16x8_splat(phase as u16),
            )
        };
        let bits = [first_bits(phase), first_bits(phase + 7)];
        let powers = u8x16(1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0);
        Self {
            pairs: bits.map(|bit| {
                u16x8_add(
                    u16x8_mul(u16x8_shr(bit, 3), u16x8_splat(0x0101)),
                    u16x8_splat(1),
                )
            }),
            factors: bits.map(|bit| {
                u8x16_swizzle(
                    powers,
                    v128_or(v128_and(bit, u16x8_splat(7)), u16x8_splat(0x0800)),
                )
            }),
        }
    }

    #[inline(always)]
    fn spread(&self, packed: v128) -> v128 {
        let on_top =
            |turn: usize| u16x8_mul(u8x16_swizzle(packed, self.pairs[turn]), self.factors[turn]);
        v128_or(
            u16x8_shr(on_top(0), 9),
            v128_and(u16x8_shr(on_top(1), 1), u16x8_splat(0x7f00)),
        )
    }
}

pub fn unpack(format: &Format, links: &[LinkBits], first: usize, rgba: &mut [u8]) {
    match links.len() {
        1 => unpack_line::<4>(format, links, first, rgba),
        _ => unpack_line::<8>(format, links, first, rgba),
    }
}

/// `N` is the number of data lanes, which is also the RGBA bytes of one clock.
fn unpack_line<const N: usize>(format: &Format, links: &[LinkBits], first: usize, rgba: &mut [u8]) {
    let (whole, rest) = rgba.split_at_mut(rgba.len() / (BLOCK * N) * (BLOCK * N));
    unpack_blocks::<N>(format, links, first, whole);
    if !rest.is_empty() {
        let mut block = [[0; N]; BLOCK];
        unpack_blocks::<N>(
            format,
            links,
            first + whole.len() / N,
            block.as_flattened_mut(),
        );
        rest.copy_from_slice(&block.as_flattened()[..rest.len()]);
    }
}

#[inline(never)]
fn unpack_blocks<const N: usize>(
    format: &Format,
    links: &[LinkBits],
    first: usize,
    rgba: &mut [u8],
) {
    let blocks = rgba.as_chunks_mut::<16>().0.as_chunks_mut::<N>().0;
    let room = blocks.len() * BLOCK_BYTES + 2;
    let start = |link: usize| links[link].origin + 7 * first as isize;
    // Only a missing lane, or the very ends of one, need a padded copy.
    let padded: [Cow<[u8]>; N] = std::array::from_fn(|lane| {
        bits::padded(links[lane / 4].lanes[lane % 4], start(lane / 4) >> 3, room)
    });
    let sources = padded.each_ref().map(|bytes| bytes[..room].as_ptr());
    let spreaders = [0, N / 4 - 1].map(|link| Spreader::new((start(link) & 7) as usize));
    let (mapping, mirrored) = (format.mapping, format.mirror);
    let opaque = black_box(u8x16_splat(255));
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut planes = [opaque; N];
        for_each_link!(link in N, {
            let mut words = [opaque; 4];
            for (lane, words) in words.iter_mut().enumerate() {
                let source = sources[4 * link + lane].wrapping_add(index * BLOCK_BYTES);
                // SAFETY: each source has `room` bytes, which ends with the last block's 16.
                *words = spreaders[link].spread(unsafe { v128_load(source.cast()) });
            }
            if mirrored {
                words = words.map(mirror);
            }
            [planes[4 * link], planes[4 * link + 1], planes[4 * link + 2]] = colours(mapping, words);
        });
        for _ in 0..N.ilog2() {
            planes = riffle(planes, false);
        }
        for (bytes, pixels) in block.iter_mut().zip(planes) {
            store(bytes, pixels);
        }
    }
}

#[inline(always)]
fn colours(mapping: Mapping, [w0, w1, w2, w3]: [v128; 4]) -> [v128; 3] {
    let join = |a, b, c| v128_or(a, v128_or(b, c));
    if mapping == Mapping::Vesa24 {
        return [
            v128_or(field(w3, 6, 0xc0), field(w0, 0, 0x3f)),
            join(field(w3, 4, 0xc0), field(w1, 1, 0x3e), field(w0, -6, 0x01)),
            join(field(w3, 2, 0xc0), field(w2, 2, 0x3c), field(w1, -5, 0x03)),
        ];
    }
    let low = if mapping == Mapping::Jeida24 { 0x03 } else { 0 };
    [
        v128_or(field(w0, 2, 0xfc), field(w3, 0, low)),
        join(field(w1, 3, 0xf8), field(w0, -4, 0x04), field(w3, -2, low)),
        join(field(w2, 4, 0xf0), field(w1, -3, 0x0c), field(w3, -4, low)),
    ]
}
