mod axes;
mod bus_search;
mod captures;
mod devices;
mod dialects;
mod evidence;
mod findings;
mod framing;
mod hex;
mod logs;
use panelsheet_test_support::outside;
use panelsheet_test_support::panels;
mod properties;
mod report;
mod sigrok;
mod tools;
mod verdict;
mod waveform;

use panelsheet_touch::{self as touch, Capture, Contact, Error, Frame, Input, Kind, Sensor};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/touch");

fn sensor() -> Sensor {
    Sensor::first(panels::catalog()).unwrap()
}

fn case(name: &str) -> String {
    std::fs::read_to_string(format!("{CASES}/{name}")).unwrap()
}

fn expected() -> Vec<serde_json::Value> {
    serde_json::from_str(&case("expected.json")).unwrap()
}

/// The three packets that every case holds.
fn packets() -> Vec<Vec<u8>> {
    let bytes = |hex: &str| {
        hex.split(' ')
            .map(|pair| u8::from_str_radix(pair, 16).unwrap())
            .collect()
    };
    expected()
        .iter()
        .map(|packet| bytes(packet["hex"].as_str().unwrap()))
        .collect()
}

fn try_decode(input: impl AsRef<[u8]>) -> Result<Capture, Error> {
    touch::decode(&sensor(), Input::Bytes(input.as_ref()), None, &mut |_| ())
}

fn decode(input: impl AsRef<[u8]>) -> Capture {
    let capture = try_decode(input).unwrap();
    assert_every_byte_is_named(&capture);
    capture
}

fn assert_every_byte_is_named(capture: &Capture) {
    let mut next = 0;
    for piece in &capture.pieces {
        assert_eq!(piece.start, next);
        next += piece.len;
    }
    assert_eq!(next, capture.bytes.len());
}

fn reports(capture: &Capture) -> Vec<Vec<u8>> {
    capture
        .all_reports()
        .map(|(_, report)| report.bytes.to_vec())
        .collect()
}

fn fingers(capture: &Capture) -> Vec<Vec<(u16, u16, u16)>> {
    let of = |index| {
        capture
            .contacts(index)
            .map(|at| (at.id, at.x, at.y))
            .collect()
    };
    (0..capture.reports.len()).map(of).collect()
}

fn refusal(input: impl AsRef<[u8]>) -> String {
    try_decode(input).unwrap_err().to_string()
}

fn kinds(capture: &Capture) -> Vec<(Kind, usize)> {
    capture
        .pieces
        .iter()
        .map(|piece| (piece.kind, piece.len))
        .collect()
}

fn codes(capture: &Capture) -> Vec<&str> {
    capture
        .findings
        .iter()
        .map(|finding| finding.code.as_str())
        .collect()
}

fn report_of(contacts: &[(u16, u16, u16)]) -> Vec<u8> {
    let contacts = contacts
        .iter()
        .map(|&(id, x, y)| Contact {
            id,
            x,
            y,
            size: Some(3),
        })
        .collect();
    sensor()
        .layout
        .encode(
            &Frame {
                contacts,
                buttons: Vec::new(),
            },
            40,
        )
        .unwrap()
}

fn hex_lines(packets: &[Vec<u8>]) -> String {
    packets
        .iter()
        .map(|packet| touch::hex(packet) + "\n")
        .collect()
}

/// A Bus Pirate sniffer's line for a transfer, whose first byte is the 8-bit address.
fn sniffed(address: u8, bytes: &[u8]) -> String {
    let data: String = bytes.iter().map(|byte| format!("+0x{byte:02X}")).collect();
    format!("[0x{address:02X}{data}-]\n")
}
