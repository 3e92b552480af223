//! A decoded capture. Reports stay as bytes and are read on demand, so an hour of them is small.

use super::bus_timing::TimingRow;
use super::device::{Device, Protocol};
use super::extent::{Extent, Scale};
use super::{Contact, Kind, Layout, Piece, Report};
use panelsheet_base::finding::Finding;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Capture {
    pub layout: Layout,
    /// The format that the input was read as.
    pub format: String,
    /// Its times are sample numbers, so they need a sample rate.
    pub counts_samples: bool,
    /// Present for USB HID and Linux events, and absent for I²C.
    pub device: Option<Device>,
    /// Empty unless the capture is a waveform.
    pub bus_timing: Vec<TimingRow>,
    /// Every data byte on the bus.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub pieces: Vec<Piece>,
    /// The pieces that are reports.
    pub reports: Vec<usize>,
    /// Each finger going down and coming up.
    pub events: Vec<Event>,
    /// The box around every contact.
    pub extent: Option<Extent>,
    pub rate: Option<Rate>,
    /// The findings that do not depend on the axes.
    pub findings: Vec<Finding>,
}

impl Capture {
    pub(crate) fn is_replaced(&self, report: usize, id: u16) -> bool {
        self.device
            .as_ref()
            .is_some_and(|device| device.is_replaced(report, id))
    }

    /// The sheet's report rate is no limit for another maker's device.
    pub fn is_from_other_maker(&self) -> bool {
        self.device
            .as_ref()
            .is_some_and(|device| device.is_other_maker())
    }

    pub(super) fn new(layout: Layout, format: &str, bytes: Vec<u8>, pieces: Vec<Piece>) -> Self {
        Self {
            layout,
            format: format.to_owned(),
            counts_samples: false,
            device: None,
            bus_timing: Vec::new(),
            bytes,
            reports: (0..pieces.len())
                .filter(|&at| pieces[at].kind == Kind::Report)
                .collect(),
            pieces,
            events: Vec::new(),
            extent: None,
            rate: None,
            findings: Vec::new(),
        }
    }

    pub fn data(&self, piece: &Piece) -> &[u8] {
        self.bytes
            .get(piece.start..piece.start.saturating_add(piece.len))
            .unwrap_or_default()
    }

    pub fn protocol(&self) -> Option<Protocol> {
        self.device.as_ref().map(|device| device.protocol)
    }

    /// The piece of a report. Reports count from 0 here, and from 1 in messages.
    pub fn piece_of(&self, index: usize) -> Option<&Piece> {
        self.pieces.get(*self.reports.get(index)?)
    }

    /// A report in the sheet's I²C layout. A USB or Linux device has none.
    pub fn report(&self, index: usize) -> Option<(&Piece, Report<'_>)> {
        let piece = self.piece_of(index).filter(|_| self.device.is_none())?;
        Some((piece, Report::new(&self.layout, self.data(piece))))
    }

    /// The fingers that are down in a report of any protocol, in the order of their ids.
    pub fn contacts(&self, index: usize) -> impl Iterator<Item = Contact> {
        let of_device = self
            .device
            .as_ref()
            .map_or(&[][..], |device| device.frame(index));
        let report = self.report(index).map(|(_, report)| report);
        let of_report = report.unwrap_or(Report::new(&self.layout, &[])).contacts();
        of_report.chain(of_device.iter().copied())
    }

    /// A device that announces no range gets the smallest power of two that holds its counts.
    pub fn scale(&self) -> Scale {
        let Some(device) = &self.device else {
            return Scale::of(&self.layout);
        };
        let largest = self.extent.map_or(0, |seen| seen.x.max.max(seen.y.max));
        let assumed = Extent::up_to(u16::MAX >> largest.max(1).leading_zeros());
        Scale {
            full: device.range.unwrap_or(assumed),
            limit: u16::MAX,
        }
    }

    pub fn all_reports(&self) -> impl Iterator<Item = (&Piece, Report<'_>)> {
        (0..self.reports.len()).filter_map(|index| self.report(index))
    }

    /// The last report at or before a piece.
    pub fn report_at(&self, piece: usize) -> Option<usize> {
        self.reports
            .partition_point(|&at| at <= piece)
            .checked_sub(1)
    }

    /// Seconds from the first report to the last.
    pub fn duration(&self) -> Option<f64> {
        let (first, last) = (self.piece_of(0)?, self.piece_of(self.reports.len() - 1)?);
        Some(last.time? - first.time?).filter(|seconds| *seconds > 0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Down,
    Move,
    Up,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Move => "move",
            Self::Up => "up",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Event {
    pub report: usize,
    pub action: Action,
    /// For `Up`, where the finger was last seen.
    pub contact: Contact,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rate {
    pub median_hz: f64,
    /// Seconds and hertz. In a long capture, each point is the slowest of several, so no gap is hidden.
    pub points: Vec<(f64, f64)>,
}
