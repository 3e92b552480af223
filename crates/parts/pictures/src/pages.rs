//! Decodes the luminance of any page of a picture file. Only TIFF has more than one.

use crate::luminance::{self, LuminanceImage};
use crate::{MAX_PAGES, PictureError, read};
use serde::{Deserialize, Serialize};
use std::io::Cursor;
use tiff::decoder::Decoder;

#[derive(Serialize, Deserialize)]
pub struct Page {
    /// The number of pages in the file. It is serialized first, because a byte after the pixels
    /// would double the capacity of the message's buffer.
    pub page_count: usize,
    pub image: LuminanceImage,
}

/// Decodes the page at `index`, from 0. An animation is refused, because only its first frame can be decoded.
pub fn decode_page(mut file: Vec<u8>, index: usize) -> Result<Page, PictureError> {
    let offsets = list_tiff_directories(&file)?;
    if let Some(&offset) = offsets.get(index) {
        set_first_directory(&mut file, offset);
    }
    let samples = luminance::decode_jpeg_luma(&file).map_or_else(|| read::samples(&file), Ok)?;
    drop(file);
    if samples.has_more_frames && offsets.is_empty() {
        return Err(PictureError::Animation);
    }
    Ok(Page {
        image: luminance::convert_samples(samples)?,
        page_count: offsets.len().max(1),
    })
}

/// Returns the offset of each page's image file directory, or none if `file` does not open as TIFF.
fn list_tiff_directories(file: &[u8]) -> Result<Vec<u64>, PictureError> {
    let mut offsets = Vec::new();
    let Ok(mut decoder) = Decoder::new(Cursor::new(file)) else {
        return Ok(offsets);
    };
    loop {
        offsets.extend(decoder.ifd_pointer().map(|pointer| pointer.0));
        if !decoder.more_images() {
            return Ok(offsets);
        }
        if offsets.len() == MAX_PAGES {
            return Err(PictureError::TooManyPages);
        }
        decoder.next_image().map_err(|error| {
            PictureError::damaged("TIFF", &format!("page {}: {error}", offsets.len() + 1))
        })?;
    }
}

/// Writes `offset` into the TIFF header, because the `image` crate decodes only the first directory.
fn set_first_directory(file: &mut [u8], offset: u64) {
    let is_big_endian = file.starts_with(b"MM");
    let is_big_tiff = file[2..4].contains(&b'+');
    let field = &mut file[if is_big_tiff { 8..16 } else { 4..8 }];
    field.copy_from_slice(&offset.to_le_bytes()[..field.len()]);
    if is_big_endian {
        field.reverse();
    }
}
