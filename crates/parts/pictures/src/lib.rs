//! Picture files to pixels: raw sample values, with no gamma or colour profile applied.

mod error;
mod fit;
mod frames;
mod load;
mod luminance;
mod pages;
mod palette_tiff;
mod read;
mod requests;
mod samples;
mod sniff;

pub use error::PictureError;
pub use load::{Fitted, Target, load, load_exact_png};
pub use luminance::{LuminanceImage, compute_luminance};
pub use pages::{Page, decode_page};
pub use panelsheet_base::picture::Picture;
pub use requests::{DecodePage, FitPicture, WritePng};

pub const MAX_FILE_BYTES: usize = 256 << 20;
pub const MAX_PAGES: usize = 100;
pub const MAX_PIXELS: u64 = 128_000_000;
/// The scaler's tables grow with the longer side.
pub const MAX_SIDE: u32 = 1_000_000;

fn check_size(width: u32, height: u32) -> Result<(), PictureError> {
    if u64::from(width) * u64::from(height) > MAX_PIXELS || width.max(height) > MAX_SIDE {
        return Err(PictureError::TooManyPixels(width, height));
    }
    if width == 0 || height == 0 {
        return Err(PictureError::NoPixels);
    }
    Ok(())
}

/// Gives an error when memory runs out, where `vec!` would stop the module.
fn zeroed(length: u64) -> Result<Vec<u8>, PictureError> {
    let mut bytes = allocate_buffer(length)?;
    bytes.resize(length as usize, 0);
    Ok(bytes)
}

/// Returns an empty vector with room for `capacity` bytes.
fn allocate_buffer(capacity: u64) -> Result<Vec<u8>, PictureError> {
    let mut bytes = Vec::new();
    let is_reserved =
        usize::try_from(capacity).is_ok_and(|size| bytes.try_reserve_exact(size).is_ok());
    is_reserved
        .then_some(bytes)
        .ok_or(PictureError::OutOfMemory)
}
