//! Touch captures in every format, through to their findings and export.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_fuzz::{files, panels, seed};
use panelsheet_touch::axes::Axes;
use panelsheet_touch::{self as touch, Input, Sensor, anatomy, events, export};

const MORE_SEEDS: [&str; 5] = [
    "00000000  62 01 01 63 80 b0 00 00  |b..c....|\n*\n00000020  01 fb  |..|\n00000022\n",
    "Jan 31 13:05:09 board kernel: [  12.000100] touch: ret=4 buf: 62 01 01 63 (4 bytes)\n",
    "2024-01-31 13:05:09,250 rx b'b\\x01\\x01c'\n[Wed Jan 31 13:05:10 2024] 62-01-01-63\n",
    "uint8_t r[4] = { /* id */ 0x62, 0b00000001, 1, 63h }; // one\n",
    "I2C START BIT\nWRITE: 0x21 ACK\nREAD: 0x62 NACK\nI2C STOP BIT\n",
];

fn seeds() -> impl Iterator<Item = Vec<u8>> {
    let cases = ["tests/cases/touch", "tests/cases/touch-captures"]
        .into_iter()
        .flat_map(files);
    cases.chain(MORE_SEEDS.map(Vec::from))
}

fuzz_target!(init: seed("touch", seeds()), |bytes: &[u8]| {
    let sensor = Sensor::first(panels::catalog()).unwrap();
    let sample_rate_hz = bytes.len().is_multiple_of(2).then_some(1e6);
    let Ok(capture) = touch::decode(&sensor, Input::Bytes(bytes), sample_rate_hz, &mut drop) else {
        return;
    };
    for piece in &capture.pieces {
        capture.data(piece);
    }
    capture.report(0).map(|(_, report)| anatomy::label(report));
    events::tracks(&capture, 0..capture.reports.len());
    let axes = Axes::full(&capture.scale()).with_swap(&capture);
    axes.findings(&sensor, &capture);
    let json = export::json(&sensor, &capture, &axes).unwrap();
    serde_json::from_str::<serde_json::Value>(&json).expect("the export is JSON");
});
