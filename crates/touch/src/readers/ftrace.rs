//! Linux's `i2c_write`, `i2c_read`, `i2c_reply` and `i2c_result` trace events.

use super::source::{LineUse, Source};
use super::value;
use crate::Error;
use crate::bus::Bus;
use panelsheet_base::timestamp;

pub fn read(source: &mut Source, bus: &mut Bus) -> Result<Option<&'static str>, Error> {
    let events = ["i2c_write:", "i2c_read:", "i2c_reply:"];
    if !(events.iter().any(|event| source.mentions(event)) && source.mentions(" a=")) {
        return Ok(None);
    }
    source.check_log_size()?;
    // The first message of each adapter's transfer in flight, in case it fails.
    let mut in_flight: Vec<Request> = Vec::new();
    source.lower_lines(bus, &mut |line, bus| {
        let Some((before, event)) = line.rsplit_once("i2c_") else {
            return if line.starts_with('#') {
                LineUse::Used
            } else {
                LineUse::Skipped
            };
        };
        // The kernel's log can put a task or a CPU between the time and the event.
        let mut words = before.rsplit([' ', '[', ']', ':']);
        let time = words
            .find_map(|word| timestamp::parse_seconds(word).filter(|_| word.contains(['.', ','])));
        let Some((name, fields)) = event.split_once(':') else {
            return LineUse::Skipped;
        };
        let adapter = value::after(fields, "i2c-").and_then(|number| value::digits(number, 10));
        let request = in_flight
            .iter()
            .position(|request| request.adapter == adapter);
        if name == "result" {
            let failed = value::after(fields, "ret=").is_some_and(|code| code.starts_with('-'));
            if let Some(request) = request
                .map(|at| in_flight.swap_remove(at))
                .filter(|_| failed)
            {
                request.fail(bus, time);
            }
            return LineUse::Used;
        }
        let address = value::after(fields, " a=").and_then(|address| value::digits(address, 16));
        let bytes = match name {
            "read" => None,
            "write" | "reply" => match data(fields).filter(|_| address.is_some()) {
                None => return LineUse::Unreadable,
                bytes => bytes,
            },
            _ => return LineUse::Skipped,
        };
        if request.is_none() && name != "reply" {
            in_flight.push(Request {
                adapter,
                address,
                written: bytes.as_ref().map(|_| bus.transfers.len()),
            });
        }
        if let Some(bytes) = bytes {
            bus.begin(time, address, name == "write");
            bus.push(time, &bytes);
            let length = value::after(fields, " l=").and_then(|length| length.parse().ok());
            if let Some(transfer) = bus.transfers.last_mut() {
                transfer.cut = length > Some(bytes.len());
            }
        }
        LineUse::Used
    })?;
    Ok(Some("an ftrace log"))
}

struct Request {
    adapter: Option<u8>,
    address: Option<u8>,
    /// A write is logged before it is tried, so it is already in the list of transfers.
    written: Option<usize>,
}

impl Request {
    fn fail(self, bus: &mut Bus, time: Option<f64>) {
        match self.written.and_then(|at| bus.transfers.get_mut(at)) {
            Some(transfer) => transfer.refused = true,
            None => {
                bus.begin(time, self.address, false);
                bus.nak();
            }
        }
    }
}

/// The bytes in `[62-01-01]`. ftrace prints at most 64 of them.
fn data(fields: &str) -> Option<Vec<u8>> {
    let (list, _) = fields.split_once('[')?.1.split_once(']')?;
    list.split(['-', ' '])
        .filter(|pair| !pair.is_empty())
        .map(|pair| value::digits(pair, 16))
        .collect()
}
