//! The power sequence, the supply budget and what the backlight needs.

mod backlight;
mod budget;
mod delay;
mod doubts;
mod driver_delays;
mod load;
mod sequence;
mod supply;

pub use backlight::{BacklightKind, backlight, classify_backlight};
pub use budget::BudgetLine;
pub use delay::{DelayError, parse_delay};
pub use doubts::find_row_doubts;
pub use driver_delays::{DriverDelays, check_driver_delays, stated_waits};
pub use load::{Column, compute_backlight_power, find_driver_current, find_logic_current};
pub use sequence::{
    Delays, SEQUENCE_MEANINGS, STEPS, SequenceCheck, SheetStep, Standing, Step, check_sequence,
    check_sequence_text, limits_text, list_steps, standing, suggested_delays,
};
pub use supply::{supply, touch_supply, whole_module};
