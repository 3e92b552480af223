use panelsheet_base::finding::Verdict;
use panelsheet_touch::axes::{Axes, Extent, Scale, Span};
use panelsheet_touch::{Capture, Contact, Kind, Piece, Report, build_verdict};
use panelsheet_worker::js;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use wasm_bindgen::prelude::*;

#[derive(Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "TouchOptions", optional_fields)]
pub struct Options {
    /// Turns sample numbers, such as those of sigrok and PulseView, into times.
    sample_rate_hz: Option<f64>,
    /// The first and last X count on the glass. A contact outside gives a finding.
    x_range: Option<[f64; 2]>,
    /// The same for Y.
    y_range: Option<[f64; 2]>,
}

#[derive(Serialize, TS)]
#[ts(rename = "TouchCapture")]
pub struct Decoded<'a> {
    format: &'a str,
    packets: Vec<Packet>,
    other: Vec<Other<'a>>,
    /// The range that a USB device or a Linux driver announces. Null for I²C.
    range: Option<Range>,
    #[serde(flatten)]
    verdict: Verdict,
}

/// The first and the last count of each axis.
#[derive(Serialize, TS)]
#[ts(rename = "TouchRange")]
struct Range {
    x: [u16; 2],
    y: [u16; 2],
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "TouchPacket")]
struct Packet {
    contacts: Vec<Position>,
    /// The formula is assumed: the sum of the bytes before the checksum. True for USB and Linux events, which have none.
    checksum_ok: bool,
    /// One for each of `contacts`: from 0 to 15, or to 255 in a 55-byte report. Null in other reports.
    sizes: Option<Vec<u8>>,
    /// The pressed buttons, counted from 1.
    buttons: Vec<u8>,
    /// In bytes: 35, 40 or 55 on I²C, all reports of the frame on USB, and 0 for Linux events.
    length: usize,
    /// In seconds, as the capture counts them.
    time: Option<f64>,
}

/// A finger's position, in the controller's counts.
#[derive(Serialize, TS)]
#[ts(rename = "TouchContact")]
pub struct Position {
    id: u16,
    x: u16,
    y: u16,
}

/// Bus bytes that are not a touch report.
#[derive(Serialize, TS)]
#[ts(rename = "TouchTraffic")]
struct Other<'a> {
    #[ts(type = "Exclude<TouchTrafficKind, \"report\">")]
    kind: Kind,
    #[serde(with = "serde_bytes")]
    #[ts(type = "Uint8Array")]
    bytes: &'a [u8],
    /// The 7-bit address.
    address: Option<u8>,
    write: bool,
    time: Option<f64>,
}

#[wasm_bindgen(js_name = decodeTouch)]
pub fn decode_touch(input: JsValue, model: JsValue, options: JsValue) -> Result<JsValue, JsError> {
    let sensor = super::sensor(&model)?;
    let options: Options = js::options(&options, "options", &[])?;
    let capture = super::capture(&sensor, &input, options.sample_rate_hz)?;
    let axes = axes(&capture.scale(), &options)?;
    let packets = capture.reports.iter().enumerate();
    let announced = capture.device.as_ref().and_then(|device| device.range);
    js::to_value(&Decoded {
        format: &capture.format,
        packets: packets
            .map(|(index, at)| packet(&capture, index, &capture.pieces[*at]))
            .collect(),
        other: other(&capture),
        range: announced.map(|Extent { x, y }| Range {
            x: [x.min, x.max],
            y: [y.min, y.max],
        }),
        verdict: build_verdict(&sensor, &capture, &axes),
    })
}

fn axes(scale: &Scale, options: &Options) -> Result<Axes, JsError> {
    let mut axes = Axes::full(scale);
    for (name, asked, span) in [
        ('X', options.x_range, &mut axes.range.x),
        ('Y', options.y_range, &mut axes.range.y),
    ] {
        if let Some([min, max]) = asked {
            *span = Span::new(scale.limit, name, min, max)?;
        }
    }
    Ok(axes)
}

fn packet(capture: &Capture, index: usize, piece: &Piece) -> Packet {
    let report = capture.report(index).map(|(_, report)| report);
    let with_sizes = report.filter(|report| piece.len > report.layout.short);
    let contacts = capture.contacts(index);
    Packet {
        contacts: contacts
            .map(|Contact { id, x, y, .. }| Position { id, x, y })
            .collect(),
        checksum_ok: report.is_none_or(Report::checksum_ok),
        sizes: with_sizes
            .map(|report| report.contacts().flat_map(|contact| contact.size).collect()),
        buttons: report.map(Report::buttons).unwrap_or_default(),
        length: piece.len,
        time: piece.time,
    }
}

fn other(capture: &Capture) -> Vec<Other<'_>> {
    let pieces = capture
        .pieces
        .iter()
        .filter(|piece| piece.kind != Kind::Report);
    let describe = |piece: &Piece| Other {
        kind: piece.kind,
        bytes: capture.data(piece),
        address: piece.address,
        write: piece.write,
        time: piece.time,
    };
    pieces.map(describe).collect()
}
