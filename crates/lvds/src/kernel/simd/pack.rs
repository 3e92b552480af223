//! Pixels to packed lanes.
//!
//! Blocks are counted from the start of the frame, not of a line, so each begins on a byte whatever
//! the totals are. Only a block that holds both pixels and blanking is gathered first.

use super::{BLOCK, BLOCK_BYTES, field, load, mirror, riffle};
use crate::Format;
use crate::mapping::DE;
use core::arch::wasm32::*;
use panelsheet_spec::Mapping;
use std::hint::black_box;
use std::marker::PhantomData;

pub fn pack(format: &Format, rgba: &[u8], links: &mut [[Vec<u8>; 4]]) -> bool {
    let lanes = links.as_flattened_mut();
    match lanes.len() {
        4 => pack_frame::<4>(format, rgba, lanes),
        _ => pack_frame::<8>(format, rgba, lanes),
    }
}

/// `N` is the number of data lanes, which is also the RGBA bytes of one clock.
fn pack_frame<const N: usize>(format: &Format, rgba: &[u8], lanes: &mut [Vec<u8>]) -> bool {
    let clocks = rgba.as_chunks::<N>().0;
    let [h_active, h_total, height] =
        [format.h_active(), format.h_total, format.height].map(|count| count as usize);
    let mut writer = Writer::<N>::new(lanes, format.words().div_ceil(BLOCK));
    let write = match (format.mapping, format.mirror) {
        (Mapping::Vesa24, false) => Writer::write::<false, false>,
        (Mapping::Vesa24, true) => Writer::write::<false, true>,
        (_, false) => Writer::write::<true, false>,
        (_, true) => Writer::write::<true, true>,
    };
    // The block being gathered: its pixels, its DE bits, and how many of its clocks are filled.
    let (mut pixels, mut de, mut held) = ([[0; N]; BLOCK], [0; BLOCK], 0);
    for line in clocks.chunks_exact(h_active).take(height) {
        let mut rest = line;
        let mut blank = h_total - h_active;
        while !rest.is_empty() || blank > 0 {
            if held == 0 && rest.len() >= BLOCK {
                write(&mut writer, rest.as_flattened(), u8x16_splat(DE));
                rest = &rest[rest.len() / BLOCK * BLOCK..];
                continue;
            }
            let (taken, after) = rest.split_at(rest.len().min(BLOCK - held));
            for (place, pixel) in (held..BLOCK).zip(taken) {
                pixels[place] = *pixel;
                de[place ^ 7] = DE;
            }
            rest = after;
            held += taken.len();
            if rest.is_empty() {
                held += std::mem::take(&mut blank);
            }
            if held >= BLOCK {
                write(&mut writer, pixels.as_flattened(), load(&de));
                writer.write_blank(held / BLOCK - 1);
                (pixels, de, held) = ([[0; N]; BLOCK], [0; BLOCK], held % BLOCK);
            }
        }
    }
    if held > 0 {
        write(&mut writer, pixels.as_flattened(), load(&de));
    }
    writer.write_blank(writer.blocks_left);
    writer.is_opaque
}

/// Appends blocks to every lane. Each store spills two bytes, which the next overwrites.
struct Writer<'a, const N: usize> {
    /// Each lane has room for `blocks_left` blocks and the two extra bytes.
    ends: [*mut u8; N],
    blocks_left: usize,
    squeezer: Squeezer,
    /// Whether every pixel so far has an alpha of 255.
    is_opaque: bool,
    lanes: PhantomData<&'a mut [u8]>,
}

impl<'a, const N: usize> Writer<'a, N> {
    fn new(lanes: &'a mut [Vec<u8>], blocks: usize) -> Self {
        Self {
            ends: std::array::from_fn(|lane| lanes[lane][..blocks * BLOCK_BYTES + 2].as_mut_ptr()),
            blocks_left: blocks,
            squeezer: Squeezer::new(),
            is_opaque: true,
            lanes: PhantomData,
        }
    }

    /// Where the next `blocks` blocks go.
    #[inline(always)]
    fn claim(&mut self, blocks: usize) -> [*mut u8; N] {
        self.blocks_left = self
            .blocks_left
            .checked_sub(blocks)
            .expect("the frame holds its lines");
        let starts = self.ends;
        self.ends = starts.map(|start| start.wrapping_add(blocks * BLOCK_BYTES));
        starts
    }

    fn write_blank(&mut self, blocks: usize) {
        let starts = self.claim(blocks);
        for index in 0..blocks {
            for start in starts {
                // SAFETY: the block was claimed.
                unsafe { v128_store(start.add(index * BLOCK_BYTES).cast(), u8x16_splat(0)) };
            }
        }
    }

    /// Packs every whole block of `rgba`.
    fn write<const JEIDA: bool, const MIRROR: bool>(&mut self, rgba: &[u8], de: v128) {
        let blocks = rgba.as_chunks::<16>().0.as_chunks::<N>().0;
        let (starts, squeezer) = (self.claim(blocks.len()), self.squeezer);
        let mut alpha = u8x16_splat(255);
        for (index, block) in blocks.iter().enumerate() {
            // One plane for each channel and link. Each half holds its eight clocks in reverse, as packing needs.
            let mut planes = riffle(block.each_ref().map(load), false);
            planes = riffle(riffle(riffle(planes, true), true), true);
            for_each_link!(link in N, {
                alpha = v128_and(alpha, planes[4 * link + 3]);
                let rgb = [planes[4 * link], planes[4 * link + 1], planes[4 * link + 2]];
                let words = if JEIDA { jeida_words(rgb, de) } else { vesa_words(rgb, de) };
                for (lane, words) in words.into_iter().enumerate() {
                    let packed = squeezer.squeeze(if MIRROR { mirror(words) } else { words });
                    // SAFETY: the block was claimed.
                    unsafe { v128_store(starts[4 * link + lane].add(index * BLOCK_BYTES).cast(), packed) };
                }
            });
        }
        // A blank clock has no pixel, and its byte of `de` is 0.
        self.is_opaque &= !v128_any_true(v128_and(u8x16_ne(alpha, u8x16_splat(255)), de));
    }
}

#[inline(always)]
fn vesa_words([r, g, b]: [v128; 3], de: v128) -> [v128; 4] {
    [
        v128_or(field(g, 6, 0x40), field(r, 0, 0x3f)),
        v128_or(field(b, 5, 0x60), field(g, -1, 0x1f)),
        v128_or(de, field(b, -2, 0x0f)),
        v128_or(
            field(b, -2, 0x30),
            v128_or(field(g, -4, 0x0c), field(r, -6, 0x03)),
        ),
    ]
}

#[inline(always)]
fn jeida_words([r, g, b]: [v128; 3], de: v128) -> [v128; 4] {
    [
        v128_or(field(g, 4, 0x40), field(r, -2, 0x3f)),
        v128_or(field(b, 3, 0x60), field(g, -3, 0x1f)),
        v128_or(de, field(b, -4, 0x0f)),
        v128_or(
            field(b, 4, 0x30),
            v128_or(field(g, 2, 0x0c), field(r, 0, 0x03)),
        ),
    ]
}

/// Closes the gaps between 16 words. Each half is read as one number, its first word on top.
#[derive(Clone, Copy)]
struct Squeezer {
    factors: v128,
    byte_order: v128,
}

impl Squeezer {
    /// If LLVM saw these as constants, it would use scalar shifts and rebuild the order at every use.
    fn new() -> Self {
        black_box(Self {
            factors: u32x4(16, 1, 16, 1),
            byte_order: u8x16(6, 5, 4, 3, 2, 1, 0, 14, 13, 12, 11, 10, 9, 8, 7, 15),
        })
    }

    #[inline(always)]
    fn squeeze(&self, words: v128) -> v128 {
        // The mean of 256a + b and b is 128a + b.
        let twos = u16x8_avgr(words, v128_and(words, u16x8_splat(0xff)));
        let fours = i32x4_dot_i16x8(twos, u32x4_splat((1 << 30) | 1));
        let eights = u64x2_shr(u32x4_mul(fours, self.factors), 4);
        u8x16_swizzle(eights, self.byte_order)
    }
}
