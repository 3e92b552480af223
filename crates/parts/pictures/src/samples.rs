//! From a decoder's samples to upright 8-bit RGBA.
//!
//! `DynamicImage` would convert and turn in two more copies of the picture, and its conversions
//! between every pair of sample types are large.

use super::{Picture, PictureError, zeroed};
use image::ColorType;
use image::metadata::Orientation;

/// The samples as the file stores them.
pub struct Samples {
    pub bytes: Vec<u8>,
    pub colour: ColorType,
    pub width: u32,
    pub height: u32,
    pub orientation: Orientation,
    pub has_profile: bool,
    pub has_more_frames: bool,
}

impl Samples {
    pub fn upright(mut self) -> Result<Picture, PictureError> {
        self.narrow_to_bytes();
        let channels = self.colour.channel_count();
        let (width, height) = self.get_upright_size();
        let rgba = match channels {
            1 => self.arrange(|[grey]| [grey, grey, grey, 255])?,
            2 => self.arrange(|[grey, alpha]| [grey, grey, grey, alpha])?,
            3 if self.orientation == Orientation::NoTransforms => add_alpha(self.bytes)?,
            3 => self.arrange(|[r, g, b]| [r, g, b, 255])?,
            _ if self.orientation == Orientation::NoTransforms => self.bytes,
            _ => self.arrange(|pixel: [u8; 4]| pixel)?,
        };
        Ok(Picture {
            width,
            height,
            rgba,
        })
    }

    /// Reduces each sample to 8 bits. `colour` keeps the type of the file.
    pub fn narrow_to_bytes(&mut self) {
        match self.colour.bytes_per_pixel() / self.colour.channel_count() {
            2 => self.narrow(|bytes| ((u32::from(u16::from_ne_bytes(bytes)) + 128) / 257) as u8),
            4 => self.narrow(|bytes| (f32::from_ne_bytes(bytes) * 255.0).round() as u8),
            _ => {}
        }
    }

    /// Returns the width and height after `orientation` is applied.
    pub fn get_upright_size(&self) -> (u32, u32) {
        match self.axes() {
            (true, ..) => (self.height, self.width),
            (false, ..) => (self.width, self.height),
        }
    }

    /// Brings samples of `N` bytes down to one, in place.
    fn narrow<const N: usize>(&mut self, to_byte: impl Fn([u8; N]) -> u8) {
        let count = self.bytes.len() / N;
        for index in 0..count {
            self.bytes[index] = to_byte(self.bytes.as_chunks().0[index]);
        }
        self.bytes.truncate(count);
        self.bytes.shrink_to_fit();
    }

    /// Whether rows become columns, whether a row runs backwards, and whether the rows come last first.
    fn axes(&self) -> (bool, bool, bool) {
        match self.orientation {
            Orientation::NoTransforms => (false, false, false),
            Orientation::FlipHorizontal => (false, true, false),
            Orientation::FlipVertical => (false, false, true),
            Orientation::Rotate180 => (false, true, true),
            Orientation::Rotate90FlipH => (true, false, false),
            Orientation::Rotate270 => (true, true, false),
            Orientation::Rotate90 => (true, false, true),
            Orientation::Rotate270FlipH => (true, true, true),
        }
    }

    /// Applies `orientation`, and maps each pixel of `N` bytes to one of `M` bytes.
    pub fn arrange<const N: usize, const M: usize>(
        &self,
        convert_pixel: impl Fn([u8; N]) -> [u8; M],
    ) -> Result<Vec<u8>, PictureError> {
        let (width, height) = (self.width as usize, self.height as usize);
        let (turned, backwards, last_first) = self.axes();
        let mut output = zeroed(width as u64 * height as u64 * M as u64)?;
        let pixels = output.as_chunks_mut().0;
        for (y, row) in self.bytes.as_chunks().0.chunks_exact(width).enumerate() {
            let y = if last_first { height - 1 - y } else { y };
            if !turned && !backwards {
                for (pixel, &stored) in pixels[y * width..].iter_mut().zip(row) {
                    *pixel = convert_pixel(stored);
                }
                continue;
            }
            for (x, &stored) in row.iter().enumerate() {
                let x = if backwards { width - 1 - x } else { x };
                pixels[if turned {
                    x * height + y
                } else {
                    y * width + x
                }] = convert_pixel(stored);
            }
        }
        Ok(output)
    }
}

const BLOCK_PIXELS: usize = 16;

/// With this capacity, [`add_alpha`] does not reallocate.
pub fn compute_rgba_capacity(pixel_count: usize) -> usize {
    pixel_count.next_multiple_of(BLOCK_PIXELS) * 4
}

/// Converts RGB to opaque RGBA in place, from the last pixel to the first.
fn add_alpha(mut bytes: Vec<u8>) -> Result<Vec<u8>, PictureError> {
    let pixel_count = bytes.len() / 3;
    let block_count = pixel_count.div_ceil(BLOCK_PIXELS);
    let padded_length = compute_rgba_capacity(pixel_count);
    bytes
        .try_reserve_exact(padded_length - bytes.len())
        .map_err(|_| PictureError::OutOfMemory)?;
    bytes.resize(padded_length, 0);
    for index in (0..block_count).rev() {
        // Each pixel is loaded as four bytes, and its last byte is replaced.
        let source = &bytes[index * BLOCK_PIXELS * 3..][..BLOCK_PIXELS * 3 + 1];
        let pixels: [u32; BLOCK_PIXELS] = std::array::from_fn(|pixel| {
            u32::from_le_bytes(source[pixel * 3..].as_chunks().0[0]) | 0xff00_0000
        });
        let target = &mut bytes[index * BLOCK_PIXELS * 4..][..BLOCK_PIXELS * 4];
        for (slot, pixel) in target.as_chunks_mut().0.iter_mut().zip(pixels) {
            *slot = pixel.to_le_bytes();
        }
    }
    bytes.truncate(pixel_count * 4);
    Ok(bytes)
}
