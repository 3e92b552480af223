//! Runs the decoder, after checking the limits against the header.

use super::samples::{Samples, compute_rgba_capacity};
use super::{
    MAX_FILE_BYTES, PictureError, allocate_buffer, check_size, frames, palette_tiff, sniff,
};
use image::codecs::png::PngDecoder;
use image::error::UnsupportedErrorKind;
use image::metadata::Orientation;
use image::{ColorType, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use std::error::Error;
use std::io::Cursor;

/// This holds the largest picture, at 16 bits for each channel.
const MAX_SAMPLE_BYTES: u64 = 1 << 30;

pub fn samples(file: &[u8]) -> Result<Samples, PictureError> {
    if file.len() > MAX_FILE_BYTES {
        return Err(PictureError::FileTooLarge(file.len()));
    }
    let (format, name) = sniff::format(file)?;
    if format == ImageFormat::Png {
        return png_samples(file);
    }
    if let Some(samples) = palette_tiff::samples(file) {
        return samples;
    }
    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    reader.limits(limits());
    let decoder = reader
        .into_decoder()
        .map_err(|error| explain(name, &error))?;
    if format == ImageFormat::Jpeg && jpeg_is_cut(file) {
        return Err(PictureError::Truncated(name));
    }
    let mut samples = read(decoder, name)?;
    samples.has_more_frames = frames::has_several(file, format);
    Ok(samples)
}

/// Stands apart from [`samples`], so that a module can link this codec alone.
pub fn png_samples(file: &[u8]) -> Result<Samples, PictureError> {
    if let Some((width, height)) = png_size(file) {
        check_size(width, height)?;
    }
    let decoder = PngDecoder::with_limits(Cursor::new(file), limits());
    let decoder = decoder.map_err(|error| explain("PNG", &error))?;
    Ok(Samples {
        has_more_frames: decoder.is_apng().unwrap_or(false),
        ..read(decoder, "PNG")?
    })
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    // The TIFF decoder counts its own copy of the samples.
    limits.max_alloc = Some(2 * MAX_SAMPLE_BYTES);
    limits
}

fn read(mut decoder: impl ImageDecoder, name: &'static str) -> Result<Samples, PictureError> {
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    if decoder.total_bytes() > MAX_SAMPLE_BYTES {
        return Err(PictureError::OutOfMemory);
    }
    let has_profile = matches!(decoder.icc_profile(), Ok(Some(_)));
    let colour = decoder.color_type();
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut bytes = allocate_buffer(match (colour, orientation) {
        (ColorType::Rgb8, Orientation::NoTransforms) => {
            compute_rgba_capacity(width as usize * height as usize) as u64
        }
        _ => decoder.total_bytes(),
    })?;
    bytes.resize(decoder.total_bytes() as usize, 0);
    decoder
        .read_image(&mut bytes)
        .map_err(|error| explain(name, &error))?;
    Ok(Samples {
        bytes,
        colour,
        width,
        height,
        orientation,
        has_profile,
        has_more_frames: false,
    })
}

/// The PNG decoder allocates rows before it tells the size.
pub fn png_size(file: &[u8]) -> Option<(u32, u32)> {
    match file.as_chunks::<4>().0 {
        [_, _, _, [b'I', b'H', b'D', b'R'], width, height, ..] => {
            Some((u32::from_be_bytes(*width), u32::from_be_bytes(*height)))
        }
        _ => None,
    }
}

/// The JPEG decoder fills what is missing with grey, and says nothing.
pub fn jpeg_is_cut(file: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    // Segments are skipped whole, as a thumbnail inside one has its own end.
    let mut rest = file.get(2..).unwrap_or_default();
    loop {
        rest = match rest {
            [0xff, START_OF_SCAN, scan @ ..] => {
                return !scan.windows(2).rev().any(|pair| pair == END_OF_IMAGE);
            }
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                let length = usize::from(u16::from_be_bytes([*high, *low]));
                rest.get(2 + length..).unwrap_or_default()
            }
            [_, after @ ..] => after,
            [] => return true,
        };
    }
}

fn explain(name: &'static str, error: &ImageError) -> PictureError {
    let cause: &dyn Error = error.source().unwrap_or(error);
    let cause = cause.to_string();
    match error {
        ImageError::Limits(_) => PictureError::OutOfMemory,
        ImageError::Unsupported(error) => match error.kind() {
            UnsupportedErrorKind::GenericFeature(feature) => {
                PictureError::Unsupported(name, feature)
            }
            _ => PictureError::Unsupported(name, "its colour type is not supported".into()),
        },
        // Reading from memory fails only at the end.
        ImageError::IoError(_) => PictureError::Truncated(name),
        _ if cause.contains("too large") => PictureError::OutOfMemory,
        _ => PictureError::damaged(name, &cause),
    }
}
