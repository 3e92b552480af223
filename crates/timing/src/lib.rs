//! Checking, solving, reading and exporting display timings.
//!
//! The sheets count per link ([`LinkTiming`]); drivers count the whole panel ([`Mode`]).

mod check;
mod clocks;
mod describe;
mod draft;
pub mod export;
mod limits;
pub mod link_budget;
mod miscount;
mod model;
pub mod panel_draft;
mod porches;
mod presets;
pub mod read;
mod region;
mod repair;
mod search;
mod settings;
mod signal;
mod solve;
mod spread;
mod standards;
mod syncs;
mod want;
mod wording;

pub use check::{check_mode, check_timing};
pub use clocks::ClockChoice;
pub use describe::{
    describe, describe_frame, describe_outcome, describe_porches, describe_region,
    describe_unchecked_rule,
};
pub use draft::{Counting, Draft, EditError, Field, Part};
pub use limits::{Gauge, Limit, Standing, gauges, grade, is_legal};
pub use model::{LinkTiming, Mode, Porches, TimingError, TimingVerdict};
pub use presets::{Preset, presets};
pub use region::{
    Placement, Span, clocks_at, frame_rates_at, is_region_known, legal_region, placement,
};
pub use repair::{other_repairs, repair, repair_keeping_clock, repair_mode, timing_at};
pub use signal::Signal;
pub use solve::{SolveError, clock_choices, solve};
pub use standards::standard_modes;
pub use want::{Want, Wish};
