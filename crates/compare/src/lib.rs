//! Panels side by side, and whether one can replace another.

mod change_note;
mod hazard;
mod pins;
mod rail;
mod ranking;
mod replacement;
mod selection;
mod table;

pub use hazard::supply_hazards;
pub use pins::{describe_pin, pins_on};
pub use rail::Rail;
pub use ranking::{RankedReplacement, rank_replacements};
pub use replacement::{Answer, ChangeKind, Replacement, UserEffect, check_replacement};
pub use selection::{MAX_PANELS, has_unknown_pair, select};
pub use table::{ComparedLine, ComparedValue, Group, csv, table};
