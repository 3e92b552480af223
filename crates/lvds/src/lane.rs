//! The ten lanes, and the packed bits that each carries.

use serde::{Deserialize, Serialize};
use std::fmt;

/// About 30 frames of 1920 × 1080.
pub const MAX_LANE_BYTES: usize = 32 << 20;

/// The first pixel (x = 0) goes on the odd link. A single-link panel has only the odd link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Odd,
    Even,
}

impl Link {
    pub const ALL: [Self; 2] = [Self::Odd, Self::Even];

    /// `O` or `E`.
    pub fn letter(self) -> &'static str {
        ["O", "E"][self as usize]
    }

    /// Data lanes 0 to 3.
    pub fn data(self) -> [Lane; 4] {
        match self {
            Self::Odd => [Lane::O0, Lane::O1, Lane::O2, Lane::O3],
            Self::Even => [Lane::E0, Lane::E1, Lane::E2, Lane::E3],
        }
    }

    pub fn clock(self) -> Lane {
        match self {
            Self::Odd => Lane::OC,
            Self::Even => Lane::EC,
        }
    }

    /// The lane that carries DE, VS and HS.
    pub fn control(self) -> Lane {
        self.data()[2]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Lane {
    O0,
    O1,
    O2,
    O3,
    OC,
    E0,
    E1,
    E2,
    E3,
    EC,
}

impl Lane {
    pub const ALL: [Self; 10] = {
        use Lane::*;
        [O0, O1, O2, O3, OC, E0, E1, E2, E3, EC]
    };

    pub fn name(self) -> &'static str {
        ["O0", "O1", "O2", "O3", "OC", "E0", "E1", "E2", "E3", "EC"][self as usize]
    }

    /// Letter case does not matter.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|lane| lane.name().eq_ignore_ascii_case(name))
    }

    pub fn file_name(self) -> String {
        format!("{self}.bin")
    }

    pub fn link(self) -> Link {
        Link::ALL[self as usize / 5]
    }

    /// 0 to 3, or `None` for a clock lane.
    pub fn data_index(self) -> Option<usize> {
        Some(self as usize % 5).filter(|&index| index < 4)
    }
}

impl fmt::Display for Lane {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// Each lane's bits in wire order, the first in the top bit of the first byte.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Lanes([Option<Vec<u8>>; 10]);

impl Lanes {
    pub fn get(&self, lane: Lane) -> Option<&[u8]> {
        self.0[lane as usize].as_deref()
    }

    pub fn get_mut(&mut self, lane: Lane) -> Option<&mut Vec<u8>> {
        self.0[lane as usize].as_mut()
    }

    /// Returns what the lane held before.
    pub fn insert(&mut self, lane: Lane, bytes: Vec<u8>) -> Option<Vec<u8>> {
        self.0[lane as usize].replace(bytes)
    }

    pub fn remove(&mut self, lane: Lane) -> Option<Vec<u8>> {
        self.0[lane as usize].take()
    }

    pub fn swap(&mut self, a: Lane, b: Lane) {
        self.0.swap(a as usize, b as usize);
    }

    /// The lanes that are present, from O0 to EC.
    pub fn iter(&self) -> impl Iterator<Item = (Lane, &[u8])> {
        Lane::ALL
            .into_iter()
            .filter_map(|lane| Some((lane, self.get(lane)?)))
    }
}

impl FromIterator<(Lane, Vec<u8>)> for Lanes {
    fn from_iter<I: IntoIterator<Item = (Lane, Vec<u8>)>>(items: I) -> Self {
        let mut lanes = Self::default();
        for (lane, bytes) in items {
            lanes.insert(lane, bytes);
        }
        lanes
    }
}

/// Prints only the lengths, because a frame is megabytes.
impl fmt::Debug for Lanes {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lengths = self.iter().map(|(lane, bytes)| (lane, bytes.len()));
        out.debug_map().entries(lengths).finish()
    }
}
