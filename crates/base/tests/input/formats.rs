//! File signatures, separators, timestamps and hex dumps.

use panelsheet_base::delimited::detect_separator;
use panelsheet_base::hex_dump::{Dump, parse_line};
use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::timestamp;

#[test]
fn a_signature_identifies_binary_files_and_not_text() {
    let cases: [(&[u8], _); 8] = [
        (b"RIFF\0\0\0\0WEBPVP8 ", Some(FileFormat::WebP)),
        (b"RIFF\0\0\0\0WAVEfmt ", Some(FileFormat::Media)),
        (b"\0\0\0\x14ftypmif1\0\0\0\0avif", Some(FileFormat::Avif)),
        (b"P6\n# GIMP\n2 2\n255\n", Some(FileFormat::Pnm)),
        (b"\n%PDF-1.7", Some(FileFormat::Pdf)),
        (b"P1\tCML5E31A6CTN3NP246J0127\n", None),
        (b"BMW order,CML5E31A6CTN3NP246J0127\n", None),
        (b"", None),
    ];
    for (file, expected) in cases {
        assert_eq!(detect_format(file), expected, "{file:02x?}");
    }
}

#[test]
fn the_separator_divides_the_most_rows() {
    for (text, expected) in [
        ("0,5;1\n1,5;0\n", Some(b';')),
        ("a,b\nc,d;e\n", Some(b',')),
        ("\"a;b\",c\n", Some(b',')),
        ("0 1 1\n", Some(b' ')),
        ("7,1E+14\n", None),
    ] {
        assert_eq!(detect_separator(text.as_bytes(), 10), expected, "{text}");
    }
}

#[test]
fn a_timestamp_is_converted_to_seconds() {
    for (cell, expected) in [("1500", 1.5), ("250 us", 0.000_25), ("01:00:02,5", 3602.5)] {
        assert_eq!(timestamp::parse_cell(cell, 1e3), Some(expected), "{cell}");
    }
    assert_eq!(
        timestamp::parse_date_time("2026-01-30 00:01:02 +0100"),
        Some(62.0)
    );
    assert_eq!(timestamp::parse_date_time("00:01:02"), None);
}

#[test]
fn only_hexdump_words_are_little_endian() {
    for text in [
        "0000000 0162 6301",
        "0000000: 6201 0163",
        "00000000: 6201 0163",
    ] {
        let mut line = parse_line(text, 16, false, false).unwrap();
        assert_eq!(Dump::default().advance(&mut line, 0), Ok(Vec::new()));
        assert_eq!(line.bytes, [0x62, 1, 1, 0x63], "{text}");
    }
}
