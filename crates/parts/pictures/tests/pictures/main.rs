//! Decoding, fitting and rejecting picture files.

use image::{ImageFormat, RgbImage, RgbaImage};
use panelsheet_pictures::{PictureError, Target, decode_page, load, load_exact_png};
use std::io::Cursor;
use tiff::encoder::{TiffEncoder, colortype::Gray8};

const RGB: [u8; 6] = [255, 0, 0, 0, 0, 255];
const RGBA: [u8; 8] = [255, 0, 0, 255, 0, 0, 255, 255];

fn encode_picture(format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let picture = RgbImage::from_raw(2, 1, RGB.to_vec()).unwrap();
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn create_target(width: u32, height: u32) -> Target {
    Target {
        width,
        height,
        fit: Default::default(),
        keep_unscaled: false,
    }
}

fn get_error(file: &[u8]) -> PictureError {
    decode_page(file.to_vec(), 0).err().unwrap()
}

#[test]
fn lossless_formats_keep_their_samples() {
    use ImageFormat::{Bmp, Png, Tiff, WebP};
    for format in [Png, Bmp, Tiff, WebP] {
        let fitted = load(encode_picture(format), create_target(2, 1)).unwrap();
        assert_eq!(fitted.picture.rgba[..], RGBA, "{format:?}");
    }
}

#[test]
fn each_tiff_page_is_decoded() {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let levels = [10, 20, 30];
    for level in levels {
        encoder.write_image::<Gray8>(1, 1, &[level]).unwrap();
    }
    for (index, level) in levels.into_iter().enumerate() {
        let page = decode_page(file.get_ref().clone(), index).unwrap();
        assert_eq!(page.page_count, 3);
        assert_eq!(page.image.pixels, [level]);
    }
}

#[test]
fn luminance_is_composited_over_white() {
    let mut file = Cursor::new(Vec::new());
    let pixels = vec![0, 0, 0, 0, 0, 0, 0, 255, 255, 0, 0, 255];
    let picture = RgbaImage::from_raw(3, 1, pixels).unwrap();
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    // ITU-R BT.601 gives red a weight of 0.299.
    assert_eq!(
        decode_page(file.into_inner(), 0).unwrap().image.pixels,
        [255, 0, 76]
    );
}

#[test]
fn transparency_is_composited_over_black() {
    let mut file = Cursor::new(Vec::new());
    let picture = RgbaImage::from_raw(1, 1, vec![255, 100, 0, 51]).unwrap();
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    let fitted = load(file.into_inner(), create_target(1, 1)).unwrap();
    assert_eq!(fitted.picture.rgba[..], [51, 20, 0, 255]);
}

#[test]
fn a_picture_of_another_aspect_ratio_is_letterboxed() {
    let file = encode_picture(ImageFormat::Png);
    assert!(load_exact_png(&file, create_target(2, 1)).is_some());
    assert!(load_exact_png(&file, create_target(2, 3)).is_none());
    let fitted = load(file, create_target(2, 3)).unwrap();
    let black_row = [0, 0, 0, 255, 0, 0, 0, 255];
    assert_eq!(
        fitted.picture.rgba[..],
        [black_row, RGBA, black_row].concat()
    );
    assert_eq!(fitted.notes.len(), 1);
}

#[test]
fn an_invalid_file_is_rejected_with_its_cause() {
    assert_eq!(get_error(b""), PictureError::Empty);
    assert_eq!(get_error(b"some text"), PictureError::Unknown);
    assert!(get_error(b"%PDF-1.7").to_string().contains("PDF"));
    assert!(get_error(b"\xef\xbb\xbf<svg/>").to_string().contains("SVG"));
    let jpeg = encode_picture(ImageFormat::Jpeg);
    assert_eq!(
        get_error(&jpeg[..jpeg.len() - 2]),
        PictureError::Truncated("JPEG")
    );
    assert_eq!(
        get_error(b"P6 20000 20000 255 "),
        PictureError::TooManyPixels(20_000, 20_000)
    );
}
