//! How one entry of a shipment compares with the scanned codes.

use serde::{Deserialize, Serialize};

/// The result for one entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Delivery {
    /// A listed code that was scanned.
    Arrived {
        scan_index: u32,
    },
    /// A listed code that was not scanned.
    Missing,
    /// The first scan of a listed code. The table shows the listed entry in its place.
    Matched {
        listed_index: u32,
    },
    /// A later scan of a listed code.
    Rescanned {
        listed_index: u32,
    },
    NotListed,
    /// A scanned code of a kind that the list does not use, such as a factory code.
    NotComparable,
}

impl Delivery {
    pub fn name(self) -> &'static str {
        match self {
            Self::Arrived { .. } | Self::Matched { .. } => "Arrived",
            Self::Missing => "Missing",
            Self::Rescanned { .. } => "Scanned again",
            Self::NotListed => "Not on the list",
            Self::NotComparable => "Not compared",
        }
    }
}
