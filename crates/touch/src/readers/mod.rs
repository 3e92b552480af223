//! Decides what a file is, and reads it as I²C transfers or as the frames of a device.

mod annotations;
mod contents;
mod device;
mod foreign;
mod ftrace;
mod hex;
mod source;
mod stamp;
mod table;
mod tokens;
mod value;
mod waveform;
mod wire;

use super::bus::Bus;
use super::{Error, Input, Layout, MAX_INPUT_BYTES, Report, Sensor, evidence};
use contents::Contents;
use panelsheet_base::text;
use source::{MAX_LEAD_BYTES, Source};
use std::borrow::Cow;

pub const RAW: &str = "raw binary";
/// Text that must be converted first is held in memory twice.
const MAX_CONVERTED_BYTES: usize = 250 << 20;

/// Gives the format's name. If the text has another format, it gives `None` and leaves the bus alone.
type Reader = fn(&mut Source, &mut Bus) -> Result<Option<&'static str>, Error>;

/// These know their format for certain. Other text is read as tokens or as plain hex.
const READERS: [Reader; 3] = [annotations::read, ftrace::read, table::read];

pub fn read(
    sensor: &Sensor,
    input: Input,
    progress: &mut dyn FnMut(f64),
) -> Result<Contents, Error> {
    let bytes = match input {
        Input::Text(text) => text.as_bytes(),
        Input::Bytes(bytes) => bytes,
    };
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Error::too_large("The capture", MAX_INPUT_BYTES));
    }
    if waveform::is_dump(head(bytes)) {
        return waveform::read(sensor, bytes, progress);
    }
    foreign::refuse_by_signature(bytes)?;
    let text = match input {
        Input::Text(text) => Cow::Borrowed(text),
        Input::Bytes(_) if is_binary(&sensor.layout, bytes) => {
            return device::read_event_bytes(bytes)?
                .map_or_else(|| read_raw(&sensor.layout, bytes), Ok);
        }
        Input::Bytes(_) => as_text(bytes)?,
    };
    let text = without_colours(text)?;
    let text = text.trim_start_matches('\u{FEFF}');
    if text.trim_start().is_empty() {
        return Err(Error::Empty);
    }
    let mut source = Source::new(text, progress);
    if source.mentions("$enddefinitions") {
        return waveform::read(sensor, text.as_bytes(), source.progress);
    }
    if let Some(contents) = device::read(&mut source)? {
        return Ok(contents);
    }
    foreign::refuse_by_text(&source.head)?;
    let contents = read_bus_text(sensor, &mut source)?;
    let Contents { format, bus, .. } = &contents;
    if let Some(events) = device::read_event_bytes(&bus.bytes)? {
        return Ok(events);
    }
    if bus.unreadable.count > bus.bytes.len().max(bus.transfers.len()) {
        let (line, quote) = (bus.unreadable.first, bus.unreadable.quote.clone());
        return Err(Error::Unreadable {
            format,
            line,
            quote,
        });
    }
    if bus.transfers.is_empty() {
        return Err(Error::NotACapture);
    }
    Ok(contents)
}

fn read_raw(layout: &Layout, bytes: &[u8]) -> Result<Contents, Error> {
    let mut bus = Bus::default();
    bus.check_room(bytes.len())?;
    let is_report = |at| Report::new(layout, &bytes[at..]).well_formed();
    if bytes.len() > MAX_LEAD_BYTES && !(0..MAX_LEAD_BYTES).any(is_report) {
        return Err(Error::NothingNearStart(MAX_LEAD_BYTES >> 20));
    }
    bus.push(None, bytes);
    Ok(Contents::of_bus(RAW, bus))
}

fn read_bus_text(sensor: &Sensor, source: &mut Source) -> Result<Contents, Error> {
    let layout = &sensor.layout;
    let mut bus = Bus::default();
    let known = READERS
        .iter()
        .find_map(|read| read(source, &mut bus).transpose());
    if let Some(format) = known {
        return Ok(Contents::of_bus(format?, bus));
    }
    let radix = hex::radix(layout, source);
    if radix.is_none()
        && let Some(contents) = waveform::read_table(sensor, source)?
    {
        return Ok(contents);
    }
    let read_hex = |source: &mut Source| {
        let mut bus = Bus::default();
        hex::read(radix, source, &mut bus).map(|format| Contents::of_bus(format, bus))
    };
    if !tokens::may_read(layout, source) {
        return read_hex(source);
    }
    let tokens = tokens::read(source, &mut bus)?;
    let reports = |bus: &Bus| evidence::count(layout, &bus.bytes, Report::likely);
    let found = reports(&bus);
    let has_address = bus
        .transfers
        .iter()
        .any(|transfer| transfer.address.is_some() && transfer.len > 0);
    let wins_ties = tokens.saw_framing || has_address && found > 0;
    // A log can have words such as “read” and “start” without being a trace of the bus.
    match (radix.is_some() || found == 0).then(|| read_hex(source)) {
        Some(Ok(hex)) if reports(&hex.bus) + usize::from(!wins_ties) > found => Ok(hex),
        _ => Ok(Contents::of_bus(tokens.format, bus)),
    }
}

fn as_text(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if bytes.len() > MAX_CONVERTED_BYTES {
        let too_large = |_| Error::too_large("Text that is not UTF-8", MAX_CONVERTED_BYTES);
        return str::from_utf8(bytes).map(Cow::Borrowed).map_err(too_large);
    }
    Ok(text::decode_verbatim(bytes))
}

/// A saved terminal session has `ESC [ … m` even between the digits of a byte.
fn without_colours(text: Cow<str>) -> Result<Cow<str>, Error> {
    if !text.contains('\x1B') {
        return Ok(text);
    }
    if text.len() > MAX_CONVERTED_BYTES {
        return Err(Error::too_large(
            "Text with colour codes",
            MAX_CONVERTED_BYTES,
        ));
    }
    let mut parts = text.split("\x1B[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.trim_start_matches(|c| matches!(c, '0'..='?'));
        plain += code
            .strip_prefix(|c: char| c.is_ascii_alphabetic())
            .unwrap_or(code);
    }
    Ok(plain.into())
}

fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(4096)]
}

/// Reports are full of zeros, and so is UTF-16. The test is whether the bytes decode to plain text.
fn is_binary(layout: &Layout, bytes: &[u8]) -> bool {
    let head = head(bytes);
    if (0..head.len()).any(|at| Report::new(layout, &head[at..]).convincing()) {
        return true;
    }
    let text = text::decode(head);
    let plain = |c: &char| c.is_ascii_graphic() || c.is_whitespace() || *c == '\x1B';
    text.chars().filter(plain).count() * 4 < text.chars().count() * 3
}
