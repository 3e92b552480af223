//! Files without a signature, which each tool's reader is asked about.

use crate::ToolName::*;
use crate::{Context, Head, Identification};
use panelsheet_base::text;
use panelsheet_label::{Codebook, Decoder, ListOptions, read_list};
use panelsheet_signals::{self as signals, Kind};
use panelsheet_spec::own_panel::{SourceKind, kind_of};
use panelsheet_timing::read::{self as timing, ReadError};
use panelsheet_touch::{self as touch, Input, Sensor};
use std::io::{Cursor, Read, Seek};

pub const UNKNOWN_BINARY: &str = "unknown binary data";
const FAULTY_TIMING: &str = "incomplete or faulty video timing";

/// Logs, lists and tables repeat themselves, so their readers get at most this much.
const MAX_SAMPLE_BYTES: usize = 256 << 10;
/// A clock and three data lanes.
const MIN_LVDS_SIGNALS: u32 = 4;
/// A sample rate under 100 MHz cannot resolve the bits of an LVDS lane.
const MAX_LVDS_SAMPLE_SECONDS: f64 = 1e-8;
/// The start of the bridge's ID registers, as `i2cdump` prints them.
const BRIDGE_ID_ROW: &str = "00: 35 38 49 53 44";
const TREE_PROPERTIES: [&str; 4] = [
    "compatible",
    "remote-endpoint",
    "data-mapping",
    "fsl,data-mapping",
];
const DATASHEET_PHRASES: [&str; 9] = [
    "absolute maximum",
    "active area",
    "contrast ratio",
    "electrical characteristics",
    "optical characteristics",
    "pin assignment",
    "pixel pitch",
    "power sequence",
    "viewing angle",
];
const MIN_DATASHEET_PHRASES: usize = 3;

pub fn identify_by_readers(
    head: &Head,
    source: impl Read + Seek,
    context: Context,
) -> Identification {
    let opening = &head.bytes[..head.bytes.len().min(signals::OPENING_BYTES)];
    if signals::recognise(opening).is_some()
        && let Some(waveform) = recognize_waveform(head, source, context)
    {
        return waveform;
    }
    let text = text::decode(&head.bytes);
    if text.trim().is_empty() {
        return Identification::new("empty file", &[]);
    }
    let sample = cut_sample(&head.bytes);
    if text::decode(opening).contains('\0') {
        let found = recognize_timing(head, context).or_else(|| recognize_touch(sample, context));
        return found.unwrap_or_else(|| Identification::new(UNKNOWN_BINARY, &[]));
    }
    if text.contains(BRIDGE_ID_ROW) {
        return Identification::new("i2cdump of an SN65DSI83 or SN65DSI84", &[Board]);
    }
    match kind_of(&text) {
        SourceKind::PanelFile => return Identification::new("panel file", &[Panel]),
        SourceKind::FamilyFile => return Identification::new("panel family file", &[Panel]),
        SourceKind::Other => {}
    }
    let (timing, faulty_timing) = match recognize_timing(head, context) {
        Some(timing) if timing.format == FAULTY_TIMING => (None, Some(timing)),
        timing => (timing, None),
    };
    let description = merge([recognize_tree(&text), recognize_datasheet(&text), timing]);
    // The bytes of an EDID or a driver's table can resemble a touch report or a label code.
    let found = description.or_else(|| {
        merge([
            recognize_touch(sample, context),
            recognize_labels(sample, context),
        ])
    });
    merge([found, faulty_timing])
        .or_else(|| recognize_waveform(head, Cursor::new(sample), context))
        .unwrap_or_else(|| Identification::new("text", &[]))
}

/// Returns the first candidate, with the tools and models of the later ones added.
pub fn merge<const N: usize>(candidates: [Option<Identification>; N]) -> Option<Identification> {
    candidates.into_iter().flatten().reduce(|mut merged, next| {
        merged.tools.extend(next.tools);
        merged.models = merged.models.or(next.models);
        merged
    })
}

/// Cuts `bytes` after the last whole line within `MAX_SAMPLE_BYTES`.
fn cut_sample(bytes: &[u8]) -> &[u8] {
    if bytes.len() <= MAX_SAMPLE_BYTES {
        return bytes;
    }
    let last_newline = bytes[..MAX_SAMPLE_BYTES]
        .iter()
        .rposition(|&byte| byte == b'\n');
    &bytes[..last_newline.map_or(MAX_SAMPLE_BYTES, |index| index + 1)]
}

fn recognize_tree(text: &str) -> Option<Identification> {
    let tree = panelsheet_devicetree::parse_source(text).ok()?;
    let has_property = |id| {
        TREE_PROPERTIES
            .iter()
            .any(|name| tree[id].get_value(name).is_some())
    };
    let is_tree = text.contains("/dts-v1/") || tree.iter_nodes().any(has_property);
    is_tree.then(|| Identification::new("device tree source", &[Board]))
}

fn recognize_datasheet(text: &str) -> Option<Identification> {
    let text = text.to_ascii_lowercase();
    let phrase_count = DATASHEET_PHRASES
        .iter()
        .filter(|phrase| text.contains(*phrase))
        .count();
    (phrase_count >= MIN_DATASHEET_PHRASES)
        .then(|| Identification::new("text of a datasheet", &[Datasheet]))
}

pub fn recognize_timing(head: &Head, context: Context) -> Option<Identification> {
    if !head.is_whole_file() {
        return None;
    }
    match timing::from_bytes(&head.bytes) {
        Ok(reading) => {
            let models = context
                .list_models(|panel| reading.modes.iter().any(|mode| mode.has_size_of(panel)));
            Some(Identification::new(&reading.format, &[Timing, Panel]).with_models(models))
        }
        // The tool then says which value is at fault.
        Err(ReadError::Unreadable(_)) => Some(Identification::new(FAULTY_TIMING, &[Timing, Panel])),
        Err(_) => None,
    }
}

/// Any text can hold numbers, so plain hex counts only if it holds a touch report.
fn recognize_touch(bytes: &[u8], context: Context) -> Option<Identification> {
    let sensor = Sensor::first(context.catalog).ok()?;
    let capture = touch::decode(&sensor, Input::Bytes(bytes), None, &mut |_| {}).ok()?;
    let is_touch = !capture.reports.is_empty() || capture.device.is_some();
    is_touch.then(|| Identification::new(&capture.format, &[Touch]))
}

fn recognize_labels(sample: &[u8], context: Context) -> Option<Identification> {
    let codebook = Codebook::new(context.catalog.clone());
    let decoder = Decoder::new(&codebook, context.today);
    let list = read_list(sample, ListOptions::default(), decoder).ok()?;
    let has_code = list
        .shipment
        .entries()
        .any(|entry| decoder.decode(entry.text).is_ok());
    has_code.then(|| Identification::new("list of label codes", &[Label]))
}

/// Tells I²C from LVDS by the number of signals, then by decoding, and last by the signals' names.
pub fn recognize_waveform(
    head: &Head,
    source: impl Read + Seek,
    context: Context,
) -> Option<Identification> {
    let header = signals::open(source).ok()?.header;
    let (format, i2c_input) = match header.kind {
        Kind::Vcd => ("VCD waveform", cut_sample(&head.bytes)),
        Kind::Table => ("table of signals", cut_sample(&head.bytes)),
        Kind::Fst => ("FST waveform", &head.bytes[..]),
        Kind::Sigrok => ("sigrok session", &head.bytes[..]),
    };
    let bit_count: u32 = header.signals.iter().map(|signal| signal.width).sum();
    let has_sda = header
        .signals
        .iter()
        .any(|signal| signal.name.to_ascii_lowercase().contains("sda"));
    let tools: &[_] = match bit_count {
        0..2 => &[],
        2..MIN_LVDS_SIGNALS => &[Touch],
        _ if i2c_input.len() <= MAX_SAMPLE_BYTES
            && recognize_touch(i2c_input, context).is_some() =>
        {
            &[Touch]
        }
        _ if has_sda => &[Touch, Capture],
        // The first reports of a long I²C capture can lie beyond the sample.
        _ if header.kind == Kind::Sigrok && header.tick_seconds > Some(MAX_LVDS_SAMPLE_SECONDS) => {
            &[Touch, Capture]
        }
        _ => &[Capture],
    };
    Some(Identification::new(format, tools))
}
