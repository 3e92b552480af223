//! Times the LVDS kernels by themselves, for bench/lvds.js. It is never shipped.
#![cfg(target_arch = "wasm32")]

use panelsheet_lvds::{self as lvds, Format, Kernel, Lanes};
use panelsheet_spec::Mapping;
use std::hint::black_box;

#[link(wasm_import_module = "bench")]
unsafe extern "C" {
    /// `performance.now()`
    safe fn now() -> f64;
}

/// The shortest time of `frames` frames of noise, in ms. `work` is 0 for the SIMD kernel, 1 for its
/// scalar twin and 2 for a copy of their output. All three write to buffers that already exist.
#[unsafe(no_mangle)]
pub extern "C" fn time(work: u32, frames: u32) -> f64 {
    let format = Format::plain((1920, 1080), 2, Mapping::Vesa24, (1100, 1125)).unwrap();
    let noise = |at: usize| ((at as u32).wrapping_mul(2_654_435_761) >> 24) as u8;
    let rgba: Vec<u8> = (0..format.rgba_bytes()).map(noise).collect();
    let source = lvds::encode(&format, &rgba).unwrap();
    let mut target = lvds::encode(&format, &rgba).unwrap();
    let mut best = f64::INFINITY;
    for _ in 0..frames {
        let start = now();
        match [Kernel::Fastest, Kernel::Scalar].get(work as usize) {
            Some(&kernel) => {
                black_box(lvds::encode_into(kernel, &format, &rgba, &mut target).unwrap());
            }
            None => copy(&source, &mut target),
        }
        black_box(&mut target);
        best = best.min(now() - start);
    }
    best
}

fn copy(source: &Lanes, target: &mut Lanes) {
    for (lane, bytes) in source.iter() {
        if let Some(target) = target.get_mut(lane) {
            target.copy_from_slice(bytes);
        }
    }
}
