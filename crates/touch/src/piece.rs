//! A named stretch of bus bytes. Every byte of a capture is in exactly one.

use serde::{Deserialize, Serialize};

/// Linux's ELAN driver expects a header of this length before the reports in each read.
pub(super) const QUEUE_HEADER_LEN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "TouchTrafficKind")]
pub enum Kind {
    Report,
    ShortRead,
    /// Part of a packet, whose start or end the capture does not hold.
    Partial,
    Unknown,
    Padding,
    AddressByte,
    OtherDevice,
    Refused,
    Probe,
    Write,
    Hello,
    Recovery,
    Calibrated,
    Wait,
    Alive,
    Command,
    Reply,
    QueueHeader,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Report => "report",
            Self::ShortRead => "short read",
            Self::Partial => "part of a packet",
            Self::Unknown => "not recognised",
            Self::Padding => "padding",
            Self::AddressByte => "address byte",
            Self::OtherDevice => "other device",
            Self::Refused => "not acknowledged",
            Self::Probe => "address only",
            Self::Write => "write",
            Self::Hello => "hello",
            Self::Recovery => "recovery",
            Self::Calibrated => "calibrated",
            Self::Wait => "wait",
            Self::Alive => "alive",
            Self::Command => "command",
            Self::Reply => "reply",
            Self::QueueHeader => "queue header",
        }
    }

    /// These names come from Linux's ELAN driver. The sheet has none of them.
    pub fn is_assumed(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Hello | Recovery | Calibrated | Wait | Alive | Command | Reply | QueueHeader
        )
    }

    /// A message that is known by all of its four bytes.
    pub(super) fn of_exact_message(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x55, 0x55, 0x55, 0x55, ..] => Some(Self::Hello),
            [0x55, 0x55, 0x80, 0x80, ..] => Some(Self::Recovery),
            [0x66, 0x66, 0x66, 0x66, ..] => Some(Self::Calibrated),
            [0x64, 0x64, 0x64, 0x64, ..] => Some(Self::Wait),
            _ => None,
        }
    }

    /// Any message other than a report, with its length.
    pub(super) fn of_message(bytes: &[u8]) -> Option<(Self, usize)> {
        let (kind, len) = match bytes {
            [0x78, ..] => (Self::Alive, 4),
            [0x52, ..] => (Self::Reply, 4),
            [0x53 | 0x54, ..] => (Self::Command, 4),
            [0x5B | 0x96, ..] => (Self::Command, 6),
            [0x95, ..] => (Self::Reply, 6),
            [0x9B, ..] => (Self::Reply, 17),
            [0x63 | 0x66, 1..=3, ..] => (Self::QueueHeader, 4),
            _ => (Self::of_exact_message(bytes)?, 4),
        };
        (bytes.len() >= len).then_some((kind, len))
    }
}

/// What is wrong or unusual in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Faults(u8);

impl Faults {
    pub const CHECKSUM: Self = Self(1);
    pub const COUNT: Self = Self(2);
    pub const FIXED_BITS: Self = Self(4);
    /// It came late, while a finger was down.
    pub const GAP: Self = Self(8);
    pub const PALM: Self = Self(16);
    /// The log shows only the start of it.
    pub const CUT: Self = Self(32);

    pub fn has(self, fault: Self) -> bool {
        self.0 & fault.0 != 0
    }

    pub(super) fn set(&mut self, fault: Self, present: bool) {
        self.0 |= if present { fault.0 } else { 0 };
    }

    pub fn names(self) -> Vec<&'static str> {
        let all = [
            (Self::CHECKSUM, "wrong checksum"),
            (Self::COUNT, "wrong finger count"),
            (Self::FIXED_BITS, "wrong fixed bit"),
            (Self::GAP, "after a gap"),
            (Self::PALM, "palm"),
            (Self::CUT, "cut in the log"),
        ];
        all.into_iter()
            .filter(|(fault, _)| self.has(*fault))
            .map(|(_, name)| name)
            .collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub kind: Kind,
    /// Its place among the capture's bus bytes.
    pub start: usize,
    pub len: usize,
    /// In seconds, as the capture counts them.
    pub time: Option<f64>,
    /// The 7-bit address.
    pub address: Option<u8>,
    pub write: bool,
    /// It was found in lines of a log or in unframed bytes, and not in one transfer on the bus.
    pub loose: bool,
    pub faults: Faults,
}

impl Piece {
    pub fn is_problem(&self) -> bool {
        self.faults.0 & !(Faults::PALM.0 | Faults::CUT.0) != 0
            || matches!(self.kind, Kind::ShortRead | Kind::Unknown | Kind::Refused)
    }
}
