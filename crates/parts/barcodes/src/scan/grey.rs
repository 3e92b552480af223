//! A picture's brightness, and resampling it.

use serde::{Deserialize, Serialize};
use std::array::from_fn;

const WHITE: u8 = 255;

#[derive(Default, Serialize, Deserialize)]
pub struct Grey {
    pub width: usize,
    pub height: usize,
    #[serde(with = "serde_bytes")]
    pub pixels: Vec<u8>,
}

impl Grey {
    pub fn draw(width: usize, height: usize, pixel: impl Fn(usize, usize) -> u8) -> Self {
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y)));
        }
        Self {
            width,
            height,
            pixels,
        }
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    /// White outside the picture, which gives a tightly cropped symbol its quiet zone.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> u8 {
        if (x as usize) < self.width && (y as usize) < self.height {
            self.pixels[y as usize * self.width + x as usize]
        } else {
            WHITE
        }
    }

    /// Bilinear, with pixel centres at whole numbers.
    #[inline]
    pub fn sample(&self, x: f32, y: f32) -> f32 {
        let (left, top) = (x.floor(), y.floor());
        let block = self.get_block(left as i32, top as i32);
        interpolate_block(u32::from_le_bytes(block), x - left, y - top)
    }

    /// Adds [`Self::sample`] at `origin + index * step` to each of `sums`. The coordinates and the
    /// interpolation of several samples are computed together, so that they compile to SIMD.
    pub fn accumulate_line(&self, origin: [f32; 2], step: [f32; 2], sums: &mut [f32]) {
        const LANES: usize = 16;
        for (chunk_index, sums) in sums.chunks_mut(LANES).enumerate() {
            let [xs, ys]: [[f32; LANES]; 2] = [0, 1].map(|axis| {
                from_fn(|lane| {
                    origin[axis] + (chunk_index * LANES + lane) as i32 as f32 * step[axis]
                })
            });
            let [lefts, tops]: [[f32; LANES]; 2] =
                [&xs, &ys].map(|values| from_fn(|lane| values[lane].floor()));
            let blocks: [u32; LANES] = from_fn(|lane| {
                u32::from_le_bytes(self.get_block(lefts[lane] as i32, tops[lane] as i32))
            });
            let levels: [f32; LANES] = from_fn(|lane| {
                interpolate_block(blocks[lane], xs[lane] - lefts[lane], ys[lane] - tops[lane])
            });
            sums.iter_mut()
                .zip(levels)
                .for_each(|(sum, level)| *sum += level);
        }
    }

    /// Returns 2 × 2 pixels, row by row.
    #[inline(always)]
    fn get_block(&self, left: i32, top: i32) -> [u8; 4] {
        let (x, y) = (left as usize, top as usize);
        if x < self.width.saturating_sub(1) && y < self.height.saturating_sub(1) {
            let pixels = &self.pixels[y * self.width + x..][..self.width + 2];
            [
                pixels[0],
                pixels[1],
                pixels[self.width],
                pixels[self.width + 1],
            ]
        } else {
            self.get_border_block(left, top)
        }
    }

    /// Returns 2 × 2 pixels that are at least partly outside the picture.
    #[inline(never)]
    fn get_border_block(&self, left: i32, top: i32) -> [u8; 4] {
        let (right, bottom) = (left.saturating_add(1), top.saturating_add(1));
        [(left, top), (right, top), (left, bottom), (right, bottom)].map(|(x, y)| self.at(x, y))
    }

    /// Returns `side` × `side` values of [`Self::sample`], `step` apart from `[left, top]`.
    /// Each source row is interpolated only once.
    pub fn resample(&self, [left, top]: [f32; 2], step: f32, side: usize) -> Self {
        let split_coordinate = |start: f32, index: usize| {
            let coordinate = start + index as f32 * step;
            (coordinate.floor() as i32, coordinate - coordinate.floor())
        };
        let columns: Vec<_> = (0..side).map(|x| split_coordinate(left, x)).collect();
        let interpolate_row = |y: i32| -> Vec<f32> {
            let levels = columns.iter().map(|&(x, across)| {
                let (a, b) = (f32::from(self.at(x, y)), f32::from(self.at(x + 1, y)));
                a + (b - a) * across
            });
            levels.collect()
        };
        let mut upper_y = split_coordinate(top, 0).0;
        let (mut upper, mut lower) = (interpolate_row(upper_y), interpolate_row(upper_y + 1));
        let mut pixels = Vec::with_capacity(side * side);
        for (y, down) in (0..side).map(|index| split_coordinate(top, index)) {
            while upper_y < y {
                upper_y += 1;
                upper = std::mem::replace(&mut lower, interpolate_row(upper_y + 1));
            }
            pixels.extend(
                upper
                    .iter()
                    .zip(&lower)
                    .map(|(a, b)| (a + (b - a) * down) as i32 as u8),
            );
        }
        Self {
            width: side,
            height: side,
            pixels,
        }
    }

    pub fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        let mut pixels = Vec::with_capacity(width * height);
        let sum = |pair: &[u8]| u16::from(pair[0]) + u16::from(pair[1]);
        for y in 0..height {
            let blocks = self
                .row(2 * y)
                .chunks_exact(2)
                .zip(self.row(2 * y + 1).chunks_exact(2));
            pixels.extend(blocks.map(|(upper, lower)| ((sum(upper) + sum(lower)) / 4) as u8));
        }
        Self {
            width,
            height,
            pixels,
        }
    }

    pub fn inverted(&self) -> Self {
        Self {
            pixels: self.pixels.iter().map(|level| WHITE - level).collect(),
            ..*self
        }
    }

    /// Each pixel repeated.
    pub fn enlarged(&self, factor: usize) -> Self {
        Self::draw(self.width * factor, self.height * factor, |x, y| {
            self.row(y / factor)[x / factor]
        })
    }

    /// Inside a white border.
    pub fn framed(&self, border: usize) -> Self {
        let source = |v: usize| v as i32 - border as i32;
        Self::draw(self.width + 2 * border, self.height + 2 * border, |x, y| {
            self.at(source(x), source(y))
        })
    }
}

/// `block` holds the result of [`Grey::get_block`] in little-endian order.
#[inline(always)]
fn interpolate_block(block: u32, across: f32, down: f32) -> f32 {
    let get_level = |index: u32| (block >> (8 * index) & 0xff) as i32 as f32;
    let upper = get_level(0) + (get_level(1) - get_level(0)) * across;
    let lower = get_level(2) + (get_level(3) - get_level(2)) * across;
    upper + (lower - upper) * down
}
