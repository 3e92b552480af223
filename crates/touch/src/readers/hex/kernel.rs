//! What a line of Linux's log says about the device that printed it.

use super::super::{source::LineUse, stamp::Stamp, value};
use crate::bus::Bus;

/// ENXIO and EREMOTEIO. Linux's I²C adapters return one of these when nothing acknowledges.
const NO_ACK_ERRORS: [&str; 2] = ["-6", "-121"];
/// What `elants_i2c` prints when its first transfer is not acknowledged.
const ABSENT: &str = "nothing at this address";

/// The address in a device's name, such as the 0x10 of `elants_i2c 1-0010:`.
pub fn address(line: &str) -> Option<u8> {
    let start = &line[..line.floor_char_boundary(120)];
    let (before, after) = start.split_once("-00")?;
    let has_bus_number = before.rsplit(' ').next()?.parse::<u16>().is_ok();
    let digits = after
        .get(..3)?
        .strip_suffix(':')
        .filter(|_| has_bus_number)?;
    value::digits(digits, 16)
}

/// The last word of a line, if it is an error number such as `-121`.
fn error_code(line: &str) -> Option<&str> {
    let code = line
        .trim_end_matches(['.', ')'])
        .rsplit([' ', '(', '='])
        .next()?;
    code.strip_prefix('-')?.parse::<u16>().ok().map(|_| code)
}

/// The bytes that a driver's error message quotes were not read from the controller.
pub fn is_failure(line: &str) -> bool {
    error_code(line).is_some() || line.ends_with(ABSENT)
}

pub fn read_failure(line: &str, stamp: Stamp, address: u8, bus: &mut Bus) -> LineUse {
    if error_code(line).is_some_and(|code| !NO_ACK_ERRORS.contains(&code)) {
        return LineUse::Skipped;
    }
    // The driver's callers repeat the error of the transfer that has just failed.
    let line = line.to_ascii_lowercase();
    let names_transfer = ["send", "read", "write", "transfer", "xfer"]
        .iter()
        .any(|word| line.contains(word));
    if names_transfer || !bus.transfers.last().is_some_and(|last| last.refused) {
        let time = stamp.seconds(bus);
        bus.begin(time, Some(address), !line.contains("read"));
        bus.nak();
        bus.end();
    }
    LineUse::Used
}
