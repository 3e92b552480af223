//! Picture files: signatures, JPEG segments, TIFF pages and palettes, and raw framebuffers.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_pictures::{Target, decode_page, load};

const SEEDS: [&[u8]; 5] = [
    include_bytes!("../../tests/cases/verdicts/pages.tif"),
    include_bytes!("../../tests/cases/verdicts/picture.png"),
    b"P6 2 1 255 \xff\0\0\0\0\xff",
    b"II*\0\x08\0\0\0\x01\0\x06\x01\x03\0\x01\0\0\0\x03\0\0\0\0\0\0\0",
    b"\xff\xd8\xff\xe0\0\x02\xff\xda\0\xff\xd9",
];

fuzz_target!(init: panelsheet_fuzz::seed("picture", SEEDS), |bytes: &[u8]| {
    let target = Target { width: 4, height: 2, fit: Default::default(), keep_unscaled: false };
    if let Ok(fitted) = load(bytes.to_vec(), target) {
        assert_eq!(fitted.picture.rgba.len(), 4 * 2 * 4);
    }
    if let Ok(page) = decode_page(bytes.to_vec(), 1) {
        let image = page.image;
        assert_eq!(image.pixels.len() as u32, image.width * image.height);
    }
});
