//! The same work as the SIMD kernel, one pixel at a time.

use super::LinkBits;
use crate::{Format, bits, mapping};

/// Gathers eight words on each of a link's lanes, and writes them as seven bytes.
struct Writer<'a> {
    lanes: &'a mut [Vec<u8>; 4],
    groups: [u64; 4],
    words: usize,
}

impl Writer<'_> {
    #[inline]
    fn push(&mut self, words: [u8; 4]) {
        for (group, word) in self.groups.iter_mut().zip(words) {
            *group = (*group << 7) | u64::from(word);
        }
        self.words += 1;
        if self.words.is_multiple_of(8) {
            let start = (self.words / 8 - 1) * 7;
            for (lane, group) in self.lanes.iter_mut().zip(self.groups) {
                lane[start..start + 7].copy_from_slice(&group.to_be_bytes()[1..]);
            }
        }
    }

    fn blank_until(&mut self, words: usize) {
        while self.words < words {
            self.push([0; 4]);
        }
    }
}

pub fn pack(format: &Format, rgba: &[u8], links: &mut [[Vec<u8>; 4]]) -> bool {
    let clock_bytes = 4 * links.len();
    let mut is_opaque = true;
    for (link, lanes) in links.iter_mut().enumerate() {
        let mut writer = Writer {
            lanes,
            groups: [0; 4],
            words: 0,
        };
        for (y, row) in rgba.chunks_exact(format.width as usize * 4).enumerate() {
            writer.blank_until(y * format.h_total as usize);
            for pixels in row.chunks_exact(clock_bytes) {
                let pixel = &pixels[4 * link..];
                is_opaque &= pixel[3] == 255;
                let words = mapping::words(format.mapping, [pixel[0], pixel[1], pixel[2]]);
                writer.push(if format.mirror {
                    words.map(mapping::mirror)
                } else {
                    words
                });
            }
        }
        writer.blank_until(format.words().next_multiple_of(8));
    }
    is_opaque
}

pub fn unpack(format: &Format, links: &[LinkBits], first: usize, rgba: &mut [u8]) {
    for (clock, pixels) in (first..).zip(rgba.chunks_exact_mut(4 * links.len())) {
        for (link, pixel) in links.iter().zip(pixels.chunks_exact_mut(4)) {
            let bit = link.origin + 7 * clock as isize;
            let words = link
                .lanes
                .map(|lane| format.on_wire(bits::word_at(lane, bit)));
            let [r, g, b] = mapping::colour(format.mapping, words);
            pixel.copy_from_slice(&[r, g, b, 255]);
        }
    }
}
