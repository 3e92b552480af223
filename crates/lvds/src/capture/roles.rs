//! The forms in which signals carry a picture, and the role of each signal.

use serde::{Deserialize, Serialize};

/// The odd or only pixel, and then the even pixel of a bus that carries two.
pub const COLOUR_ROLES: [&str; 6] = ["R", "G", "B", "R2", "G2", "B2"];
pub const DE_ROLE: &str = "DE";
pub const PIXEL_CLOCK_ROLE: &str = "CLK";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    Serial,
    Words,
    Rgb,
}

/// Which signal plays a role, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assignment {
    pub role: String,
    pub path: String,
    pub reason: String,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Serial, Self::Words, Self::Rgb];

    pub fn name(self) -> &'static str {
        ["Serial lanes", "7-bit words", "RGB bus"][self as usize]
    }

    /// The roles for which the user can choose a signal.
    pub fn roles(self) -> &'static [&'static str] {
        match self {
            Self::Serial => &["O0", "O1", "O2", "O3", "OC", "E0", "E1", "E2", "E3", "EC"],
            Self::Words => &[
                "O0",
                "O1",
                "O2",
                "O3",
                "E0",
                "E1",
                "E2",
                "E3",
                PIXEL_CLOCK_ROLE,
            ],
            Self::Rgb => &["R", "G", "B", DE_ROLE, PIXEL_CLOCK_ROLE],
        }
    }
}

impl Assignment {
    pub(super) fn new(role: &str, path: &str, reason: &str) -> Self {
        let [role, path, reason] = [role, path, reason].map(str::to_owned);
        Self { role, path, reason }
    }
}
