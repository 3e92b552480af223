//! Decodes a picture to one byte of luminance for each pixel, which is all that a barcode reader needs.

use crate::samples::Samples;
use crate::{PictureError, check_size, read, zeroed};
use image::ColorType;
use image::metadata::Orientation;
use serde::{Deserialize, Serialize};
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;
use zune_jpeg::{JpegDecoder, SampleRatios};

/// The weights of red, green and blue, in 256ths (ITU-R BT.601).
const WEIGHTS: [u32; 3] = [77, 150, 29];

#[derive(Serialize, Deserialize)]
pub struct LuminanceImage {
    pub width: u32,
    pub height: u32,
    #[serde(with = "serde_bytes")]
    pub pixels: Vec<u8>,
}

/// Composites the pixel over white, because barcode generators often leave the background transparent.
#[inline]
pub fn compute_luminance(rgba: [u8; 4]) -> u8 {
    let [red, green, blue, alpha] = rgba.map(u32::from);
    let luminance = (WEIGHTS[0] * red + WEIGHTS[1] * green + WEIGHTS[2] * blue) / 256;
    (255 - (255 - luminance) * alpha / 255) as u8
}

/// Returns the luminance of `samples`, with their orientation applied.
pub fn convert_samples(mut samples: Samples) -> Result<LuminanceImage, PictureError> {
    samples.narrow_to_bytes();
    let (width, height) = samples.get_upright_size();
    let pixels = match samples.colour.channel_count() {
        1 if samples.orientation == Orientation::NoTransforms => samples.bytes,
        1 => samples.arrange(|[grey]| [grey])?,
        2 => samples.arrange(|[grey, alpha]| [compute_luminance([grey, grey, grey, alpha])])?,
        3 => samples.arrange(|[r, g, b]| [compute_luminance([r, g, b, 255])])?,
        _ => samples.arrange(|rgba| [compute_luminance(rgba)])?,
    };
    Ok(LuminanceImage {
        width,
        height,
        pixels,
    })
}

/// Decodes only the Y plane of a 4:4:4, 4:2:2 or 4:2:0 JPEG, in a third of the memory that RGB takes.
///
/// Returns `None` for any other file and on any error. [`read::samples`] then decodes the file or
/// names the error.
pub fn decode_jpeg_luma(file: &[u8]) -> Option<Samples> {
    let options = DecoderOptions::default()
        .jpeg_set_out_colorspace(ColorSpace::Luma)
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().ok()?;
    if decoder.input_colorspace()? != ColorSpace::YCbCr || read::jpeg_is_cut(file) {
        return None;
    }
    let info = decoder.info()?;
    // zune-jpeg 0.5 returns a wrong Y plane for a progressive file with 4:4:0 sampling.
    if !matches!(
        info.sample_ratio,
        SampleRatios::None | SampleRatios::H | SampleRatios::HV
    ) {
        return None;
    }
    let (width, height) = (u32::from(info.width), u32::from(info.height));
    check_size(width, height).ok()?;
    let orientation = decoder
        .exif()
        .and_then(|exif| Orientation::from_exif_chunk(exif));
    let mut bytes = zeroed(u64::from(width) * u64::from(height)).ok()?;
    decoder.decode_into(&mut bytes).ok()?;
    Some(Samples {
        bytes,
        colour: ColorType::L8,
        width,
        height,
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        has_profile: false,
        has_more_frames: false,
    })
}
