//! SCL and SDA themselves, from any dump that the `signals` crate reads.

mod decoder;
mod search;
mod timing;

use super::contents::Contents;
use super::source::Source;
use super::value;
use super::wire::Wire;
use crate::bus::Bus;
use crate::{Error, Sensor};
use decoder::{Decoder, Levels, Seen, levels};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;
use panelsheet_base::text::excerpt;
use panelsheet_signals::{self as signals, Kind};
use std::io::Cursor;
use std::ops::ControlFlow;
use timing::Stopwatch;

const STEPS_PER_PROGRESS: usize = 1 << 18;

impl From<signals::Error> for Error {
    fn from(error: signals::Error) -> Self {
        Self::Waveform(error.to_string())
    }
}

pub fn is_dump(opening: &[u8]) -> bool {
    signals::recognise(opening).is_some()
}

fn cells(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    line.split([',', ';', '\t', ' ', '"'])
        .filter(|cell| !cell.is_empty())
}

/// Reads a table of levels or volts. `None` if the text is something else.
pub fn read_table(sensor: &Sensor, source: &mut Source) -> Result<Option<Contents>, Error> {
    let rows: Vec<_> = value::split_lines(source.start())
        .take(2000)
        .filter(|line| cells(line).next().is_some())
        .collect();
    let mostly = |test: fn(&str) -> bool| {
        let passes = |line: &&&str| cells(line).count() >= 2 && test(line);
        rows.len() >= 2 && rows.iter().filter(passes).count() * 4 > rows.len() * 3
    };
    // The first two cells may be a time, or the two halves of a time with a decimal comma.
    let is_surely_levels = source.mentions("time [s],channel")
        || mostly(|line| {
            cells(line)
                .skip(2)
                .chain(cells(line).next_back())
                .all(|cell| matches!(cell, "0" | "1"))
        });
    let may_be_volts = mostly(|line| {
        let has_fraction = line.contains('.') || line.contains(',') && line.contains([';', '\t']);
        let is_number = |cell: &&str| cell.parse::<f64>().is_ok();
        // A column of remarks may follow the values.
        let last = cells(line).rev().skip_while(|cell| !is_number(cell));
        has_fraction && last.take(2).filter(is_number).count() == 2
    });
    if !is_surely_levels && !may_be_volts {
        return Ok(None);
    }
    match read(sensor, source.text.as_bytes(), source.progress) {
        Err(_) if !is_surely_levels => Ok(None),
        outcome => outcome.map(Some),
    }
}

pub fn read(
    sensor: &Sensor,
    bytes: &[u8],
    progress: &mut dyn FnMut(f64),
) -> Result<Contents, Error> {
    let mut recording = signals::open(Cursor::new(bytes))?;
    let found = search::find(&mut recording, sensor.touch.address.value)?;
    let header = &recording.header;
    let (kind, tick_seconds, start_seconds) =
        (header.kind, header.tick_seconds, header.start_seconds);
    let is_stated = kind == Kind::Sigrok || header.resolution > 1.0;
    let stated_resolution = is_stated.then_some(header.resolution.ceil() as u64);
    let [scl, sda] = found.wires.map(|bit| excerpt(&header.path(bit)));
    let time =
        |ticks: u64| tick_seconds.map_or(ticks as f64, |tick| start_seconds + ticks as f64 * tick);

    let mut bus = Bus::default();
    let (mut decoder, mut wire, mut stopwatch) =
        (Decoder::default(), Wire::default(), Stopwatch::default());
    let (mut room, mut broken, mut steps) = (Ok(()), 0, 0usize);
    recording.steps(&found.wires, |step| {
        let now = Levels::of(levels(&step), 0, 1);
        let seen = decoder.step(now);
        stopwatch.step(step.time, now, seen);
        broken += usize::from(matches!(
            seen,
            Some(Seen::Start { broken: true } | Seen::Stop { broken: true })
        ));
        if let Some(event) = seen.and_then(Seen::event) {
            // A transfer has the time of its START.
            let is_start = matches!(seen, Some(Seen::Start { .. }));
            let at = is_start.then(|| time(step.time));
            wire.take(&mut bus, at, event);
            room = bus.check_room(0);
        }
        steps += 1;
        if steps.is_multiple_of(STEPS_PER_PROGRESS) {
            // A step takes about ten bytes of a text dump. The end is not known before it is reached.
            progress(1.0 - (-10.0 * steps as f64 / bytes.len() as f64).exp());
        }
        if room.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    room?;

    bus.counts_samples = tick_seconds.is_none();
    let timing = stopwatch.finish(tick_seconds, stated_resolution);
    bus.timing = found.is_certain.then_some(timing);
    let others = if found.has_rival {
        " The file holds another I²C bus, which was not read."
    } else {
        ""
    };
    let doubt = if found.is_certain {
        ""
    } else {
        " They may carry another protocol, and no transfer has the controller's address. So their timing was not checked."
    };
    let message = format!(
        "SCL is the signal “{scl}”, and SDA is “{sda}”. They were found by their behaviour.{doubt}{others}"
    );
    bus.notes.push(Finding::note(FindingCode::Wires, message));
    if broken > 0 {
        let message = format!(
            "{} ended in the middle of a byte. Look for glitches on the wires, or use a higher sample rate.",
            counted(broken, "transfer")
        );
        bus.notes
            .push(Finding::inconclusive(FindingCode::BrokenTransfer, message));
    }
    let format = match kind {
        Kind::Vcd => "a VCD waveform",
        Kind::Fst => "an FST waveform",
        Kind::Sigrok => "a sigrok session",
        Kind::Table => "a waveform in a table",
    };
    Ok(Contents::of_bus(format, bus))
}
