//! Pictures to LVDS lanes, and back.

pub mod bits;
pub mod bundle;
pub mod capture;
mod check;
pub mod diagnose;
mod encode;
pub mod export;
pub mod faults;
mod format;
pub mod inspect;
mod kernel;
mod lane;
pub mod mapping;
pub mod patterns;
pub mod settings;
pub mod waveform;

pub use capture::{DecodeError, Decoded, decode, decode_aligned};
pub use check::{Receiver, check_frame, check_totals};
use check::{check_link_timing, check_mapping};
pub use encode::{PixelCountError, encode, encode_into};
pub use format::{Format, FormatError, Options, Syncs};
pub use kernel::Kernel;
pub use lane::{Lane, Lanes, Link, MAX_LANE_BYTES};
pub use panelsheet_base::picture::{Fit, Picture, RawFormat};
