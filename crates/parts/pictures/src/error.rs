//! Why a picture cannot be used, and what to do about it.

use super::{MAX_FILE_BYTES, MAX_PAGES, MAX_PIXELS, MAX_SIDE};

const READABLE: &str = "PNG, JPEG, BMP, GIF, WebP, TIFF or PNM";
const MEGAPIXELS: u64 = MAX_PIXELS / 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PictureError {
    #[error("The file is empty. Choose a {READABLE} picture.")]
    Empty,
    #[error("The file is {} MB; the limit is {} MB. Save a smaller copy.", .0.div_ceil(1 << 20), MAX_FILE_BYTES >> 20)]
    FileTooLarge(usize),
    #[error(
        "The picture is {0} × {1} pixels, which is too large: the limit is {MEGAPIXELS} megapixels, and {MAX_SIDE} pixels on each side. Scale it down first."
    )]
    TooManyPixels(u32, u32),
    #[error(
        "The picture is too large to decode: the limit is {MEGAPIXELS} megapixels, and 1 GB of samples. Scale it down first."
    )]
    OutOfMemory,
    #[error("This TIFF file has more than {MAX_PAGES} pages, which is the limit. Split the file.")]
    TooManyPages,
    #[error(
        "This file is an animation, and only its first frame could be read. Save the frames as PNG."
    )]
    Animation,
    #[error("This is {kind}, which cannot be read here. {advice}")]
    OtherKind {
        kind: &'static str,
        advice: &'static str,
    },
    #[error("This file is not a picture in a known format. Choose a {READABLE} file.")]
    Unknown,
    #[error(
        "This file is not a picture in a known format. Choose a {READABLE} file. A raw framebuffer dump must hold exactly {width} × {height} pixels of 2, 3 or 4 bytes, but this file has {bytes} bytes."
    )]
    NeitherPictureNorDump {
        bytes: usize,
        width: u32,
        height: u32,
    },
    #[error("The picture has no pixels: its width or height is 0. Choose another.")]
    NoPixels,
    #[error("This {0} file is truncated: it ends before the picture does. Copy or save it again.")]
    Truncated(&'static str),
    #[error("This {0} file is damaged ({1}). Copy or save it again.")]
    Damaged(&'static str, String),
    #[error("This kind of {0} file cannot be read ({1}). Save it as PNG.")]
    Unsupported(&'static str, String),
}

impl PictureError {
    pub(super) fn damaged(format: &'static str, cause: &str) -> Self {
        let cause = cause.trim().trim_end_matches('.');
        Self::Damaged(format, cause.chars().take(120).collect())
    }
}
