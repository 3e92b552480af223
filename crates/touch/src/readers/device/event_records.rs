//! The bytes of /dev/input/eventN: an array of little-endian `struct input_event`.

use super::slots::{EV_ABS, EV_SYN, InputEvent, Slots};
use crate::Error;
use crate::device::DeviceLog;

pub const FORMAT: &str = "Linux events from /dev/input";
/// The sizes on 32-bit and 64-bit systems. The time is two `long`s, and 8 bytes follow it.
const RECORD_SIZES: [usize; 2] = [16, 24];
const SAMPLED_RECORD_COUNT: usize = 256;
const MAX_EVENT_TYPE: u16 = 0x1f;

fn parse_record(record: &[u8]) -> Option<InputEvent> {
    let (time, &[kind_low, kind_high, code_low, code_high, a, b, c, d]) =
        record.split_last_chunk()?;
    let read_long = |bytes: &[u8]| {
        bytes
            .iter()
            .rev()
            .fold(0_u64, |sum, byte| sum << 8 | u64::from(*byte))
    };
    let (seconds, microseconds) = time.split_at(time.len() / 2);
    let (seconds, microseconds) = (
        u32::try_from(read_long(seconds)).ok()?,
        read_long(microseconds),
    );
    let (kind, code) = (
        u16::from_le_bytes([kind_low, kind_high]),
        u16::from_le_bytes([code_low, code_high]),
    );
    let time = f64::from(seconds) + microseconds as f64 / 1e6;
    (microseconds < 1_000_000 && kind <= MAX_EVENT_TYPE).then(|| {
        (
            Some(time),
            kind,
            code,
            i32::from_le_bytes([a, b, c, d]).into(),
        )
    })
}

/// Whether the first records are all valid, have rising times, and hold a position and a SYN_REPORT.
fn has_record_size(bytes: &[u8], size: usize) -> bool {
    let records = bytes.chunks_exact(size).take(SAMPLED_RECORD_COUNT);
    records
        .map(parse_record)
        .collect::<Option<Vec<_>>>()
        .is_some_and(|events| {
            let has_type = |expected| events.iter().any(|(_, kind, ..)| *kind == expected);
            events.is_sorted_by(|a, b| a.0 <= b.0) && has_type(EV_ABS) && has_type(EV_SYN)
        })
}

/// `None` if `bytes` are not input events.
pub fn read(bytes: &[u8]) -> Result<Option<DeviceLog>, Error> {
    let Some(size) = RECORD_SIZES
        .into_iter()
        .find(|size| has_record_size(bytes, *size))
    else {
        return Ok(None);
    };
    let mut device = Slots::new();
    for record in bytes.chunks_exact(size) {
        device.take(parse_record(record).ok_or(Error::Foreign {
            what: "a dump of input events in which bytes are missing or damaged",
            advice: "Dump it again with “hexdump -v”, or use evtest.",
        })?)?;
    }
    Ok(Some(device.finish()))
}
