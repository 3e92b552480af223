//! The symbol locators, on a greyscale picture whose width is the first byte.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_barcodes::{Grey, Scan};
use panelsheet_wire::Request;

/// Returns stripes and a checkerboard, which the linear and the matrix locator take as candidates.
fn create_seeds() -> [Vec<u8>; 2] {
    [0, 1].map(|row_weight| {
        let grey = Grey::draw(64, 48, |x, y| [0, 255][(x / 3 + row_weight * (y / 3)) % 2]);
        [vec![64], grey.pixels].concat()
    })
}

fuzz_target!(init: panelsheet_fuzz::seed("barcode", create_seeds()), |bytes: &[u8]| {
    if let [width @ 1..=255, pixels @ ..] = bytes {
        let width = usize::from(*width);
        let grey = Grey::draw(width, pixels.len() / width, |x, y| pixels[y * width + x]);
        assert!(Scan(grey).answer().iter().all(|text| !text.is_empty()));
    }
});
