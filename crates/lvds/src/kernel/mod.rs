//! The per-pixel work, once in simd128 and once in plain Rust.

mod scalar;
#[cfg(target_feature = "simd128")]
pub mod simd;

use super::Format;
#[cfg(not(target_feature = "simd128"))]
use scalar as fastest;
#[cfg(target_feature = "simd128")]
use simd as fastest;

/// Spare bytes after a lane, so that the last vector can be stored whole.
pub const SLACK: usize = 16;

/// The two kernels give the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// simd128 in wasm, and the scalar twin elsewhere.
    Fastest,
    Scalar,
}

/// The data lanes of one link, and the bit at which their word 0 begins.
#[derive(Clone, Copy)]
pub struct LinkBits<'a> {
    pub lanes: [&'a [u8]; 4],
    pub origin: isize,
}

impl Kernel {
    /// Writes a whole frame, without syncs, over the four data lanes of each link.
    /// Returns whether every pixel is opaque.
    pub(super) fn pack(self, format: &Format, rgba: &[u8], links: &mut [[Vec<u8>; 4]]) -> bool {
        match self {
            Self::Fastest => fastest::pack(format, rgba, links),
            Self::Scalar => scalar::pack(format, rgba, links),
        }
    }

    /// Fills `rgba` with the pixels of the clocks from `first` on.
    pub(super) fn unpack(self, format: &Format, links: &[LinkBits], first: usize, rgba: &mut [u8]) {
        match self {
            Self::Fastest => fastest::unpack(format, links, first, rgba),
            Self::Scalar => scalar::unpack(format, links, first, rgba),
        }
    }
}
