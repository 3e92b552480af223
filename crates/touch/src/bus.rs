//! The one list of transfers that every reader fills.

use super::bus_timing::Measured;
use super::{Error, Faults, Kind, Piece};
use panelsheet_base::finding::Finding;
use panelsheet_base::finding::FindingCode;
use panelsheet_base::number::counted;
use panelsheet_base::text;

pub const MAX_TRANSFERS: usize = 4_000_000;
pub const MAX_BUS_BYTES: usize = 100 << 20;

#[derive(Clone, Copy, Debug, Default)]
pub struct Transfer {
    pub start: usize,
    pub len: usize,
    pub time: Option<f64>,
    /// Absent from a line of hex, and where the capture starts inside a transfer.
    pub address: Option<u8>,
    pub write: bool,
    /// The address was not acknowledged.
    pub refused: bool,
    /// A byte that the host wrote was not acknowledged.
    pub data_refused: bool,
    /// It is a line of a log, or has no address, so a packet may start or end anywhere in it.
    pub loose: bool,
    /// The tool printed fewer bytes than were read.
    pub cut: bool,
}

impl Transfer {
    pub fn piece(&self, kind: Kind, start: usize, len: usize) -> Piece {
        Piece {
            kind,
            start,
            len,
            time: self.time,
            address: self.address,
            write: self.write,
            loose: self.loose,
            faults: Faults::default(),
        }
    }
}

/// How many lines of one kind there are, and which is the first.
#[derive(Default)]
pub struct LineCount {
    pub count: usize,
    pub first: usize,
    pub quote: String,
}

impl LineCount {
    pub fn add(&mut self, number: usize, line: &dyn Fn() -> String) {
        if self.count == 0 {
            (self.first, self.quote) = (number, text::excerpt(&line()));
        }
        self.count += 1;
    }

    fn describe(&self, what: &str) -> Option<String> {
        let lines = counted(self.count, "line");
        (self.count > 0).then(|| {
            format!(
                "{lines} {what}. The first is line {}: “{}”.",
                self.first, self.quote
            )
        })
    }
}

#[derive(Default)]
pub struct Bus {
    pub bytes: Vec<u8>,
    pub transfers: Vec<Transfer>,
    /// The tool prints 7-bit or 8-bit addresses, by a setting that its export leaves out.
    pub address_width_unknown: bool,
    /// Times are sample numbers.
    pub counts_samples: bool,
    pub skipped: LineCount,
    pub unreadable: LineCount,
    /// The file has times that cannot be used, for this reason.
    pub times_dropped: Option<&'static str>,
    /// What a waveform shows of the bus timing.
    pub timing: Option<Measured>,
    /// What the reader has to say about the file.
    pub notes: Vec<Finding>,
    open: bool,
}

impl Bus {
    pub fn begin(&mut self, time: Option<f64>, address: Option<u8>, write: bool) {
        self.open = true;
        self.transfers.push(Transfer {
            start: self.bytes.len(),
            len: 0,
            time,
            address,
            write,
            refused: false,
            data_refused: false,
            loose: address.is_none() && !write,
            cut: false,
        });
    }

    /// Adds a line of a log. The address is that of the device that the log names.
    pub fn add_line(&mut self, time: Option<f64>, address: Option<u8>, bytes: &[u8]) {
        self.begin(time, address, false);
        self.push(None, bytes);
        if let Some(line) = self.transfers.last_mut() {
            line.loose = true;
        }
    }

    /// Adds to the open transfer, or to one whose address was not captured.
    pub fn push(&mut self, time: Option<f64>, bytes: &[u8]) {
        if !self.open {
            self.begin(time, None, false);
        }
        self.bytes.extend_from_slice(bytes);
        if let Some(transfer) = self.transfers.last_mut() {
            transfer.len += bytes.len();
        }
    }

    /// A NAK after the address or after a written byte is a refusal. In a read, it is the normal end.
    pub fn nak(&mut self) {
        if let Some(transfer) = self.transfers.last_mut().filter(|_| self.open) {
            transfer.refused |= transfer.len == 0;
            transfer.data_refused |= transfer.write && !transfer.refused;
        }
    }

    pub fn end(&mut self) {
        self.open = false;
    }

    pub fn current(&self) -> Option<&Transfer> {
        self.transfers.last().filter(|_| self.open)
    }

    pub fn data(&self, transfer: &Transfer) -> &[u8] {
        &self.bytes[transfer.start..transfer.start + transfer.len]
    }

    pub fn check_room(&self, more_bytes: usize) -> Result<(), Error> {
        if self.bytes.len().saturating_add(more_bytes) > MAX_BUS_BYTES {
            return Err(Error::too_large(
                "The traffic in the capture",
                MAX_BUS_BYTES,
            ));
        }
        check_count(self.transfers.len())
    }

    pub fn convert_samples(&mut self, rate_hz: Option<f64>) {
        if self.counts_samples {
            if let Some(timing) = &mut self.timing {
                timing.tick_seconds = rate_hz.map(f64::recip);
            }
            for transfer in &mut self.transfers {
                transfer.time = transfer
                    .time
                    .zip(rate_hz)
                    .map(|(sample, rate)| sample / rate);
            }
        }
    }

    pub fn findings(&self) -> Vec<Finding> {
        let unreadable = self.unreadable.describe("could not be read");
        let skipped = self.skipped.describe("held no bus data or touch data");
        let dropped = self.times_dropped.map(|reason| {
            format!("Time stamps in the capture were not used, because {reason}. Reports without a time are left out of the rate check.")
        });
        let findings = [
            unreadable.map(|message| Finding::inconclusive(FindingCode::UnreadableLine, message)),
            skipped.map(|message| Finding::note(FindingCode::SkippedLine, message)),
            dropped.map(|message| Finding::note(FindingCode::NoTime, message)),
        ];
        findings
            .into_iter()
            .flatten()
            .chain(self.notes.clone())
            .collect()
    }
}

pub fn check_count(transfers: usize) -> Result<(), Error> {
    if transfers > MAX_TRANSFERS {
        return Err(Error::TooMany {
            what: "transfers or lines of hex",
            limit: MAX_TRANSFERS,
        });
    }
    Ok(())
}
