//! Encodings, typed numbers, and a sheet's search, markup and units.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_base::{number, text};
use panelsheet_fuzz::panels::catalog;
use panelsheet_sheet::search::{Query, SearchIndex};
use panelsheet_sheet::units::Units;
use panelsheet_spec::markup;
use std::sync::LazyLock;

const SEEDS: [&[u8]; 8] = [
    b"148,500 kHz",
    b"-1 234.5e-3",
    b"?pixel clock 7",
    b"V_{CC} m^{2}",
    "567 (L) × 301 (W) mm, −20 ± 2 °C, 23.6 inch".as_bytes(),
    b"\xff\xfe1\0,\x005\0\r\0\n\0",
    b"\0\0\xfe\xff\0\0\x001",
    b"\xef\xbb\xbf\x80\r\x1a",
];

static INDEX: LazyLock<SearchIndex> = LazyLock::new(|| SearchIndex::new(catalog()));

fuzz_target!(init: panelsheet_fuzz::seed("text", SEEDS), |bytes: &[u8]| {
    let text = text::decode(bytes);
    assert!(!text.contains(['\r', '\u{feff}']));
    assert!(!text::excerpt(&text).contains(char::is_control));
    let _ = number::parse_count(&text);
    let numbers = [number::parse(&text), number::parse_frequency(&text, 1e6)];
    assert!(numbers.into_iter().flatten().all(f64::is_finite));
    markup::plain(&text);
    Units::Metric.annotate(&text);
    Units::Imperial.annotate(&text);
    Units::Imperial.conversion("°C").unwrap().cell(&text);
    // A search costs far more than all the rest, so only some inputs ask for one.
    if let Some(query) = text.strip_prefix('?') {
        INDEX.find(&Query::new(query), None, 5);
    }
});
