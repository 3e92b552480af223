//! The annotations of sigrok's I²C decoder, from sigrok-cli, PulseView or DSView. Only exact
//! annotations count, because stacked decoders add lines that repeat the same bytes.

use super::source::{LineUse, Source};
use super::stamp::TimeColumn;
use super::value;
use super::wire::{BusEvent, Wire};
use crate::Error;
use crate::bus::Bus;

/// Annotations with sample numbers are all held, to be sorted. An hour at 100 Hz has 16 million.
const MAX_ANNOTATIONS: usize = 32_000_000;
const CELL_ENDS: [char; 5] = [' ', '"', '\t', ',', ';'];

pub fn read(source: &mut Source, bus: &mut Bus) -> Result<Option<&'static str>, Error> {
    let is_numbered = |line: &str| first_sample(line.trim_matches(CELL_ENDS)).is_some();
    let has_value = |line: &&str| {
        matches!(
            annotation(line.trim_matches(CELL_ENDS)),
            Ok(BusEvent::Address { .. } | BusEvent::Data { .. })
        )
    };
    let Some(first) = source.head.split(['\n', '\r']).find(has_value) else {
        return Ok(None);
    };
    let (numbered, times) = (is_numbered(first), TimeColumn::find(&source.head));
    let (mut wire, mut held) = (Wire::default(), Vec::new());
    source.lower_lines(bus, &mut |line, bus| {
        let event = match annotation(line) {
            Ok(event) => event,
            Err(_) if line.contains("address/data") && line.contains("time") => {
                return LineUse::Used;
            }
            Err(outcome) => return outcome,
        };
        if !numbered {
            let time = times.take(line).0.seconds(bus);
            take(&mut wire, bus, time, event);
            return LineUse::Used;
        }
        if held.len() == MAX_ANNOTATIONS {
            let (what, limit) = ("annotations", MAX_ANNOTATIONS);
            return LineUse::Fatal(Error::TooMany { what, limit });
        }
        first_sample(line)
            .map(|sample| held.push((sample, event)))
            .into()
    })?;
    // PulseView writes row by row and class by class, and not in the order of time.
    held.sort_by_key(|(sample, _)| *sample);
    for (sample, event) in held {
        take(&mut wire, bus, Some(sample as f64), event);
        bus.check_room(0)?;
    }
    (bus.address_width_unknown, bus.counts_samples) = (true, numbered);
    times.check(bus);
    Ok(Some(if source.mentions("time[ns]") {
        "a DSView export"
    } else if source.mentions("address/data") {
        "a PulseView export"
    } else {
        "sigrok-cli output"
    }))
}

/// Where the export has no addresses, each timed byte keeps its own time.
fn take(wire: &mut Wire, bus: &mut Bus, time: Option<f64>, event: BusEvent) {
    if time.is_some() && bus.current().is_some_and(|open| open.loose) {
        bus.end();
    }
    wire.take(bus, time, event);
}

/// The `1090` of `1090-1170 I²C: …`.
fn first_sample(line: &str) -> Option<u64> {
    let (start, rest) = line.split_once('-')?;
    rest.split([' ', '\t', ',', ';'])
        .next()?
        .parse::<u64>()
        .ok()?;
    start.parse().ok()
}

/// The event on a line, or what to make of a line that has none. It is usually in the last cell.
fn annotation(line: &str) -> Result<BusEvent, LineUse> {
    last_annotation(line).or_else(|line_use| {
        let earlier = line.rsplit([',', ';', '\t']).skip(1);
        let mut events = earlier.flat_map(|cell| last_annotation(cell.trim_matches(CELL_ENDS)));
        events.next().ok_or(line_use)
    })
}

fn last_annotation(line: &str) -> Result<BusEvent, LineUse> {
    let (label, last) = line
        .rsplit_once([':', ',', ';', '\t'])
        .unwrap_or(("", line));
    let last = last.trim_matches(CELL_ENDS);
    let write = label.ends_with("write");
    let subject = label.strip_suffix(" read").or(label.strip_suffix(" write"));
    let digits = last.strip_prefix("0x").unwrap_or(last);
    match (
        subject,
        value::digits(digits, 16).filter(|_| digits.len() == 2),
    ) {
        (Some(subject), Some(address)) if subject.ends_with("address") => {
            Ok(BusEvent::Address { address, write })
        }
        (Some(subject), Some(value)) if subject.ends_with("data") => Ok(BusEvent::Data {
            value,
            write: Some(write),
        }),
        (Some(subject), _) if subject.ends_with("address") || subject.ends_with("data") => {
            Err(LineUse::Unreadable)
        }
        _ => {
            match last.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, ' ' | '.')) {
                "nack" => Ok(BusEvent::Nak),
                "start" | "start repeat" => Ok(BusEvent::Start),
                "stop" => Ok(BusEvent::Stop),
                "ack" | "read" | "write" => Err(LineUse::Used),
                _ if matches!(last, "0" | "1") => Err(LineUse::Used),
                _ => Err(LineUse::Skipped),
            }
        }
    }
}
