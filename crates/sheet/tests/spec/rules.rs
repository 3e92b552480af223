//! Each rule fails on a file broken for it, and only a matching doubt lets that file load.

use crate::support::{DEMO, M215, M236, edited, path, read, refused, row, source};
use panelsheet_spec::{DoubtKind, load};

/// The check, the key that it blames, the file, and the edit that breaks it.
#[rustfmt::skip]
const BROKEN: [(&str, &str, &str, &str, &str); 27] = [
    ("clock-totals:typ", "timing.clock", DEMO, "| 50 | 60 | 70 |", "| 50 | 61 | 70 |"),
    ("clock-period:typ", "timing.period", DEMO, "30.07", "30.09"),
    ("clock-period:min", "timing.period", DEMO, "| - | 30.07", "| 21.1 | 30.07"),
    ("line-rate:typ", "timing.line-rate", M215, "| 67.5 |", "| 67.6 |"),
    ("blanking:max", "timing.v-blank", DEMO, "| 45 | 170 |", "| 45 | 171 |"),
    ("blanking:min", "timing.h-total", DEMO, "| 862 |", "| 800 |"),
    ("active-pixels", "timing.h-active", DEMO, "| - | 800 |", "| - | 400 |"),
    ("pitch-area:width", "general.pitch", DEMO, "0.1905 (H)", "0.1907 (H)"),
    ("pitch-area:height", "general.pitch", DEMO, "0.1905 (V)", "0.18 (V)"),
    ("diagonal-area", "general.diagonal", DEMO, "| 7.0 |", "| 7.1 |"),
    ("nested-areas", "mechanical.active-width", DEMO, "164.7 | 165.0 | 165.3", "150 | 151 | 152"),
    ("cell-power:max", "supply.power", DEMO, "| 0.79 |", "| 0.76 |"),
    ("backlight-power:max", "backlight.power", DEMO, "| 2.10 |", "| 2.31 |"),
    ("total-power:sum", "general.power", DEMO, "Total 2.58", "Total 2.68"),
    ("total-power:cell", "general.power", DEMO, "2.58 W: cell 0.66", "2.62 W: cell 0.70"),
    ("led-strings", "backlight.strings", DEMO, "led-pin-3 | cathode", "led-pin-3 | nc"),
    ("absolute-rating:max", "supply.voltage", DEMO, "| -0.3 | 4.0 |", "| -0.3 | 3.5 |"),
    ("absolute-rating:max", "backlight.current", DEMO, "| - | 60 | mA", "| - | 0.054 | A"),
    ("test-condition", "test.supply", M215, "V_{CC} | 5 |", "V_{CC} | 12 |"),
    ("test-condition", "test.led-current", M215, "I_{PIN} | 50 |", "I_{PIN} | 47 |"),
    ("test-condition", "supply.test-rate", M215, "\"60 Hz\"", "\"78 Hz\""),
    ("test-condition", "supply.nominal", M215, "\"5.0 V\"", "\"12.0 V\""),
    ("test-condition", "backlight.life-current", M215, "= \"50 mA\"", "= \"53 mA\""),
    ("headline-luminance", "general.luminance", DEMO, "white | 400 |", "white | 450 |"),
    ("assumed-unit", "supply.rush", DEMO, "| 1.5 | A", "| 1.5 | - (A)"),
    ("model-code", "label.customer.model", M215, "[table.box]",
        "[table.customer-code]\nchanges = 'label.customer.model | L5E30 | Model | L5E31'\n[table.box]"),
    ("packet-length", "touch.packet-length", M236, "acknowledges = [\"packet-length\"]", ""),
];

#[test]
fn a_contradiction_fails_until_a_doubt_acknowledges_it() {
    for (check, key, file, from, to) in BROKEN {
        let acknowledgement = format!("acknowledges = [\"{check}\"]");
        refused(file, (from, to), key, &acknowledgement);
        let broken = source(file).replace(from, to);
        let doubted = format!("{broken}\n[[doubt]]\non = '{key}'\nerratum = 'So printed.'\n");
        assert!(read(file, &doubted).is_err(), "{check}");
        read(file, &(doubted + &acknowledgement)).unwrap();
    }
}

#[test]
fn every_rule_has_a_broken_file_and_a_line_in_the_manual() {
    let manual = std::fs::read_to_string(path("docs/datasheets.md")).unwrap();
    for name in load::rule_names() {
        let is_tested = BROKEN
            .iter()
            .any(|case| case.0.split(':').next() == Some(name));
        assert!(is_tested, "{name}");
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

#[test]
fn an_acknowledgement_that_no_longer_fires_fails() {
    refused(
        M215,
        ("| 93.4 |", "| 93.3 |"),
        "timing.line-rate",
        "does not fail here",
    );
}

#[test]
fn an_acknowledgement_covers_only_its_own_row() {
    let moved = ("on = \"timing.line-rate\"", "on = \"timing.clock\"");
    refused(M215, moved, "timing.clock", "does not fail here");
}

#[test]
fn printed_precision_decides_what_agrees() {
    assert!(edited(DEMO, "0.1905 (H)", "0.19 (H)").is_ok());
    assert!(edited(DEMO, "0.1905 (H)", "0.1900 (H)").is_err());
}

#[test]
fn a_doubt_on_a_fact_stands_in_the_row_that_prints_it() {
    let panel = read(M236, &source(M236)).unwrap();
    let doubt = &row(&panel, "backlight.voltage").doubts[0];
    assert_eq!(doubt.kind, DoubtKind::Erratum);
    assert!(doubt.text.contains("66.2 mA"));
}
