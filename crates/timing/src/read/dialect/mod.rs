//! Most formats give the same few numbers under other names and units. Each such dialect is one
//! row of [`table::DIALECTS`], and one reader serves them all.

mod axis;
mod clock;
mod names;
mod quirks;
mod record;
mod select;
mod table;

pub use names::{Name, Names, key_of};
pub use select::{NodeTiming, read};

use panelsheet_base::finding::Finding;
use record::{Numbers, Record};

pub const DEVICE_TREE_FORMAT: &str = "device-tree timing";

/// What a value means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Clock,
    /// Where a dialect has this beside `Clock`, this one is read.
    ClockKhz,
    H(Part),
    V(Part),
    ClockMin,
    ClockMax,
    HTotalMin,
    HTotalMax,
    VTotalMin,
    VTotalMax,
    Title,
    RefreshHz,
    /// Flags by their names, or as a number with DRM's bits.
    DrmFlags,
    DrmFlagsInHex,
    /// Flags by their names only.
    NamedFlags,
    /// The framebuffer's `sync` and `vmode`, by name or as a number.
    FbSync,
    FbMode,
    Interlaced,
    DoubleScan,
    HSyncPositive,
    VSyncPositive,
    /// A cell of a list that is not needed.
    Unused,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Active,
    Front,
    Sync,
    Back,
    Blanking,
    SyncStart,
    SyncEnd,
    Total,
}

impl Slot {
    /// Whether this is one of the numbers that make up a mode.
    fn is_timing(self) -> bool {
        matches!(self, Self::Clock | Self::ClockKhz | Self::H(_) | Self::V(_))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum ClockUnit {
    Hz,
    Khz,
    Mhz,
    /// The period, in picoseconds.
    Period,
    /// Hz, kHz or MHz: whichever gives a usual frame rate.
    Unstated,
}

/// How a dialect's fields are grouped into timings where no braces enclose them.
#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    /// The fields of one timing stand close together.
    Nearby,
    /// The fields may be spread over the file, and a later value replaces an earlier one.
    WholeFile,
}

/// Corrects the numbers where a dialect gives them an unusual meaning.
type Quirk = fn(&Record, &mut Numbers) -> Result<Option<Finding>, String>;

struct Dialect {
    format: &'static str,
    /// Each field's names, joined by `|`, and the meaning of each of its cells.
    ///
    /// Letter case, `_` and `-` do not matter. A name that ends in `:`, `[` or `(` needs that sign.
    /// A name that ends in `{` is the type of a C struct that is written without field names.
    fields: &'static [(&'static str, &'static [Slot])],
    unit: ClockUnit,
    grouping: Grouping,
    /// With fewer timing numbers than this, the fields belong to something else.
    min_numbers: usize,
    /// A scaler's source code also holds the EDID of the board's video input.
    is_scaler: bool,
    quirk: Option<Quirk>,
    /// For a dialect with common field names: a refusal names it only if the node has one of these fields.
    identifying_fields: &'static [&'static str],
}

impl Dialect {
    /// The first name of the field that holds this slot.
    fn name_of(&self, slot: Slot) -> Option<&'static str> {
        let (names, _) = self
            .fields
            .iter()
            .find(|(_, slots)| slots.contains(&slot))?;
        Some(names.split('|').next()?.trim_end_matches(names::SIGNS))
    }

    fn missing(&self, slot: Slot) -> String {
        format!("It has no {}.", self.name_of(slot).unwrap_or("total"))
    }
}
