//! An analyser's table, with one row for each byte, frame or transfer. Saleae, Kingst and Beagle
//! write such tables.

mod cells;
mod columns;

use super::source::{LineUse, Source};
use super::value::split_lines;
use crate::Error;
use crate::bus::Bus;
use cells::{Cells, RowKind};
use columns::Columns;
use panelsheet_base::timestamp;

const MAX_ROW_BYTES: usize = 1 << 20;
/// Where no packet id or NAK marks the end of a transfer, a pause of this length does.
const PAUSE_S: f64 = 0.002;

/// Words of a header, and the tool that writes them.
const NAMES: [(&str, &str); 4] = [
    ("m:s.ms.us", "a Beagle export"),
    ("start_time", "a Saleae Logic 2 data table"),
    ("ack/nak", "a Saleae Logic analyser export"),
    ("packet id", "a Kingst export"),
];

/// Saleae Logic 1 can export sample numbers under the title "Time [s]". They are whole, and far apart.
fn has_sample_numbers(bus: &Bus) -> bool {
    const MIN_SAMPLES_PER_TRANSFER: f64 = 20.0;
    let times = || bus.transfers.iter().filter_map(|transfer| transfer.time);
    times().nth(1).is_some()
        && times().all(|time| time.fract() == 0.0)
        && times().is_sorted_by(|earlier, later| later - earlier >= MIN_SAMPLES_PER_TRANSFER)
}

fn check_row_size(row: &str, line: usize) -> Result<(), Error> {
    if row.len() > MAX_ROW_BYTES {
        let megabytes = MAX_ROW_BYTES >> 20;
        return Err(Error::LongRow { line, megabytes });
    }
    Ok(())
}

pub fn read(source: &mut Source, bus: &mut Bus) -> Result<Option<&'static str>, Error> {
    let Some(columns) = Columns::find(source.start()) else {
        // An oversized row near the start hides the rows from which the columns are found.
        let header = split_lines(source.head.trim_start())
            .next()
            .unwrap_or_default();
        if NAMES.iter().any(|(word, _)| header.contains(word)) {
            (1..)
                .zip(split_lines(source.text))
                .try_for_each(|(number, row)| check_row_size(row, number))?;
        }
        return Ok(None);
    };
    let mut rows = Rows {
        columns: &columns,
        packet: String::new(),
        analyser: String::new(),
        time: None,
        bytes: Vec::new(),
    };
    source.whole_lines(bus, &mut |line, number, bus| {
        if let Err(error) = check_row_size(line, number) {
            return LineUse::Fatal(error);
        }
        let row = Cells::split(line, columns.separator);
        let outcome = match columns.frame {
            Some(_) => rows.read_frame(&row, bus),
            None => rows.read_transfer(&row, bus),
        };
        match outcome {
            LineUse::Skipped | LineUse::Unreadable if row.is_header() || row.is_blank() => {
                LineUse::Used
            }
            outcome => outcome,
        }
    })?;
    if columns.time.is_some() && bus.transfers.iter().all(|transfer| transfer.time.is_none()) {
        bus.times_dropped = Some("their format is not known");
    }
    bus.counts_samples |= columns.per_second == 1.0 && has_sample_numbers(bus);
    let name = NAMES.into_iter().find(|(words, _)| source.mentions(words));
    // Data Center always prints 7 bits. The others have a setting, which their exports leave out.
    bus.address_width_unknown = name != Some(NAMES[0]);
    Ok(Some(name.map_or("an analyser's table", |(_, name)| name)))
}

struct Rows<'a> {
    columns: &'a Columns,
    /// The packet id, the analyser's name and the time of the row before.
    packet: String,
    analyser: String,
    time: Option<f64>,
    bytes: Vec<u8>,
}

impl Rows<'_> {
    fn time(&self, row: &Cells) -> Option<f64> {
        timestamp::parse_cell(row.get(self.columns.time), self.columns.per_second)
    }

    /// A star after the address means that it was not acknowledged.
    fn address(&self, row: &Cells) -> Option<(u8, bool)> {
        let cell = row.get(Some(self.columns.address));
        let starred = cell.strip_suffix('*').filter(|digits| !digits.is_empty());
        Some((
            self.columns.radix.byte(starred.unwrap_or(cell))?,
            starred.is_some(),
        ))
    }

    fn read_data(&mut self, row: &Cells) -> Option<()> {
        self.bytes.clear();
        self.columns
            .radix
            .list(row.get(Some(self.columns.data)), &mut self.bytes)
    }

    /// A row that has an address, a direction, and one byte or all bytes of its transfer.
    fn read_transfer(&mut self, row: &Cells, bus: &mut Bus) -> LineUse {
        let columns = self.columns;
        let (write, (address, starred)) = match (
            cells::is_write(row.get(Some(columns.direction))),
            self.address(row),
        ) {
            (Some(write), Some(address)) => (write, address),
            (None, None) => return LineUse::Skipped,
            _ => return LineUse::Unreadable,
        };
        if self.read_data(row).is_none() {
            return LineUse::Unreadable;
        }
        let packet = row.get(columns.packet);
        let end_is_marked = !matches!(packet, "" | "0") || columns.reads_end_in_nak && !write;
        let mut goes_on = !columns.has_lists
            && !self.bytes.is_empty()
            && packet == self.packet
            && bus
                .current()
                .is_some_and(|open| open.address == Some(address) && open.write == write);
        if !goes_on || !end_is_marked {
            let time = self.time(row);
            let earlier = std::mem::replace(&mut self.time, time);
            goes_on &= time
                .zip(earlier)
                .is_none_or(|(now, then)| now - then <= PAUSE_S);
            if !goes_on {
                bus.begin(time, Some(address), write);
                packet.clone_into(&mut self.packet);
            }
        }
        if starred {
            bus.nak();
        }
        bus.push(None, &self.bytes);
        let ack = row.get(columns.ack);
        if !ack.is_empty() && cells::is_ack(ack) != Some(true) {
            bus.nak();
            bus.end();
        }
        LineUse::Used
    }

    /// A row that is a start, an address, a byte or a stop. Rows of other analysers lie in between.
    fn read_frame(&mut self, row: &Cells, bus: &mut Bus) -> LineUse {
        let columns = self.columns;
        let (name, ack) = (row.get(columns.analyser), row.get(columns.ack));
        match cells::row_kind(row.get(columns.frame)) {
            Some(RowKind::Address) => {
                let direction = row.get(Some(columns.direction));
                let write = cells::truth(direction)
                    .map(|read| !read)
                    .or(cells::is_write(direction));
                let (Some((address, _)), Some(write)) = (self.address(row), write) else {
                    return LineUse::Unreadable;
                };
                name.clone_into(&mut self.analyser);
                bus.begin(self.time(row), Some(address), write);
                if cells::truth(ack).or(cells::is_ack(ack)) == Some(false) {
                    bus.nak();
                }
            }
            Some(RowKind::Condition) => bus.end(),
            Some(RowKind::Data)
                if name == self.analyser || self.analyser.is_empty() && !ack.is_empty() =>
            {
                let read = self.read_data(row).filter(|()| !self.bytes.is_empty());
                let time = if bus.current().is_none() {
                    self.time(row)
                } else {
                    None
                };
                return read.map(|()| bus.push(time, &self.bytes)).into();
            }
            // The analyser's own row holds a byte, so its type is damaged.
            None if !name.is_empty()
                && name == self.analyser
                && !row.get(Some(columns.data)).is_empty() =>
            {
                return LineUse::Unreadable;
            }
            _ => return LineUse::Skipped,
        }
        LineUse::Used
    }
}
