//! The readers and the writer that every tool shares.

mod formats;

use panelsheet_base::spreadsheet::Writer;
use panelsheet_base::{number, text};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[test]
fn every_encoding_gives_the_same_text() {
    let saved = "“Mode” 148,5\r\nzwei\rdrei\n";
    let utf16 = |write: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
        format!("{mark}{saved}")
            .encode_utf16()
            .flat_map(write)
            .collect()
    };
    let files = [
        saved.as_bytes().to_vec(),
        format!("\u{feff}{saved}\u{1a}").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        b"\x93Mode\x94 148,5\r\nzwei\rdrei\n".to_vec(),
    ];
    for file in files {
        assert_eq!(
            text::decode(&file),
            "“Mode” 148,5\nzwei\ndrei\n",
            "{file:02x?}"
        );
    }
}

#[test]
fn the_encoding_is_detected_after_a_long_ascii_prefix() {
    let prefix = "0,1\n".repeat(20_000);
    let expected = format!("{prefix}Geprüft bei 25 °C");
    let windows_1252 = [prefix.as_bytes(), b"Gepr\xfcft bei 25 \xb0C"].concat();
    assert!(text::decode(&windows_1252) == expected);
    assert!(text::decode(expected.as_bytes()) == expected);
}

#[test]
fn numbers_are_read_as_typed() {
    for (typed, value) in [
        ("74,25", 74.25),
        ("61,875", 61.875),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("148 500", 148_500.0),
        ("−0.3", -0.3),
        (".5", 0.5),
        ("1e3", 1000.0),
    ] {
        assert_eq!(number::parse(typed), Ok(value), "{typed}");
    }
    for typed in [
        "", "NaN", "inf", "1e999", "1,2,3", "74 25", "--1", ".", "七", "0x10",
    ] {
        assert!(number::parse(typed).is_err(), "{typed}");
    }
}

#[test]
fn counts_take_either_thousands_separator() {
    for typed in ["1125", "1,125", "1.125", "1 125", "1'125", "1125.0"] {
        assert_eq!(number::parse_count(typed), Ok(1125), "{typed}");
    }
    for typed in ["1125.5", "-1", "1e10"] {
        assert!(number::parse_count(typed).is_err(), "{typed}");
    }
}

#[test]
fn frequencies_take_a_unit() {
    for typed in [
        "148.5",
        "148,5 MHz",
        "148500 kHz",
        "148,500kHz",
        "148.500.000 Hz",
        "148.500 mhz",
    ] {
        assert_eq!(number::parse_frequency(typed, 1e6), Ok(148.5), "{typed}");
    }
    assert!(
        number::parse_frequency("148 volts", 1e6)
            .unwrap_err()
            .to_string()
            .contains("volts")
    );
}

#[test]
fn no_cell_is_a_formula_and_codes_keep_their_zeros() {
    let mut writer = Writer::new();
    writer.text("=1+1");
    writer.text("a;=b \"c\"");
    writer.code("0127");
    writer.number("-0.3");
    writer.number("-0.02*Tc");
    writer.end_row();
    assert_eq!(
        writer.finish(),
        "\u{feff}'=1+1,\"a;=b \"\"c\"\"\",'0127,-0.3,'-0.02*Tc\r\n"
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_number_is_finite_or_refused(typed in "[-−+0-9.,e 'kMHz°]{0,12}") {
        prop_assert!(number::parse_frequency(&typed, 1e6).map_or(true, f64::is_finite));
    }

    #[test]
    fn decoded_text_has_one_line_end(bytes: Vec<u8>) {
        prop_assert!(!text::decode(&bytes).contains('\r'));
    }
}

#[test]
fn a_size_just_over_its_limit_does_not_read_as_the_limit() {
    for (size, limit, expected) in [
        (
            262_145.0,
            262_144.0,
            "256 KB and 1 byte; the limit is 256 KB",
        ),
        (4_196_352.0, 4_194_304.0, "4 MB and 2 KB; the limit is 4 MB"),
        (307_200.0, 262_144.0, "300 KB; the limit is 256 KB"),
    ] {
        assert_eq!(number::format_size_and_limit(size, limit), expected);
    }
}
