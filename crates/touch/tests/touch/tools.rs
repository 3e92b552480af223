//! The exports of capture tools, clean and as people re-save them.

use crate::*;

/// Each case, what it is taken for, and whether it has times.
const FORMATS: [(&str, &str, bool); 16] = [
    ("arduino.txt", "hex", false),
    ("beagle.csv", "Beagle", true),
    ("buspirate5_sniff.txt", "Bus Pirate sniffer", false),
    ("buspirate_v3.txt", "Bus Pirate session", false),
    ("buspirate_v3_sniff.txt", "Bus Pirate sniffer", false),
    ("dmesg_hexdump.txt", "hex dump", true),
    ("dmesg_ph.txt", "hex", true),
    ("ftrace.txt", "ftrace", true),
    ("i2ctransfer.txt", "hex", false),
    ("i2ctransfer_v.txt", "i2ctransfer", false),
    ("pulseview.txt", "PulseView", false),
    ("saleae_logic1.csv", "analyser export", true),
    ("saleae_logic1_search.csv", "search results", true),
    ("saleae_logic2_legacy.csv", "analyser export", true),
    ("saleae_logic2_table.csv", "data table", true),
    ("sigrok_cli.txt", "sigrok-cli", false),
];

fn assert_is_the_case(capture: &Capture, timed: bool, what: &str) {
    assert_eq!(reports(capture), packets(), "{what}");
    assert_eq!(capture.pieces.len(), 3, "{what}");
    let milliseconds = capture.duration().map(|seconds| (seconds * 1e3).round());
    assert_eq!(milliseconds, timed.then_some(20.0), "{what}");
}

#[test]
fn every_case_gives_the_same_packets() {
    for (name, format, timed) in FORMATS {
        let capture = decode(case(name));
        assert_is_the_case(&capture, timed, name);
        assert!(
            capture.format.contains(format),
            "{name}: {}",
            capture.format
        );
        assert!(
            codes(&capture).iter().all(|code| *code == "address-8-bit"),
            "{name}: {:?}",
            capture.findings
        );
    }
}

#[test]
fn saving_a_case_again_changes_nothing() {
    for (name, _, timed) in FORMATS {
        let text = case(name);
        let utf16 = |text: &str| {
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        };
        let quoted: String = text
            .lines()
            .map(|line| format!("\"{}\"\r\n", line.replace('"', "\"\"")))
            .collect();
        let forms = [
            (
                "PowerShell",
                utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n"))),
            ),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("upper case", text.to_uppercase().into_bytes()),
            (
                "title and empty rows",
                format!(
                    "\u{FEFF}Touch test, bench 2\n\n{}",
                    text.replace('\n', "\n,,\n")
                )
                .into_bytes(),
            ),
            (
                "terminal colours",
                text.replace("0x", "\x1B[38;2;0;9;0m0x\x1B[0m")
                    .replace('\n', "\x1B[K\n")
                    .into_bytes(),
            ),
            ("one cell a line", quoted.into_bytes()),
        ];
        for (form, bytes) in forms {
            assert_is_the_case(&decode(bytes), timed, &format!("{name}, {form}"));
        }
    }
}

#[test]
fn tables_may_have_semicolons_and_decimal_commas() {
    for name in [
        "saleae_logic1.csv",
        "saleae_logic1_search.csv",
        "saleae_logic2_table.csv",
    ] {
        let text = case(name)
            .replace(',', ";")
            .replace('.', ",")
            .replace("true", "WAHR")
            .replace("false", "FALSCH");
        assert_is_the_case(&decode(text), true, name);
    }
}

fn saleae_export(spell: fn(u8) -> String) -> String {
    let mut text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned();
    for (index, packet) in packets().iter().enumerate() {
        for (at, byte) in packet.iter().enumerate() {
            let time = -0.01 + index as f64 * 0.01 + at as f64 * 2e-5;
            let ack = if at == 39 { "NAK" } else { "ACK" };
            text += &format!("{time:.6},0,{},{},Read,{ack}\n", spell(0x10), spell(*byte));
        }
    }
    text
}

#[test]
fn saleae_may_use_any_numeric_radix_and_negative_times() {
    let radixes: [fn(u8) -> String; 3] = [
        |byte| byte.to_string(),
        |byte| format!("0b  {:04b}  {:04b}", byte >> 4, byte & 15),
        |byte| format!("'{byte}' (0x{byte:02X})"),
    ];
    for spell in radixes {
        assert_is_the_case(&decode(saleae_export(spell)), true, &spell(0x62));
    }
}

#[test]
fn saleae_in_ascii_gives_every_byte_value() {
    let spell = |byte: u8| match byte {
        b',' => "COMMA".to_owned(),
        b' ' => "' '".to_owned(),
        b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        33..=126 => char::from(byte).to_string(),
        _ => format!("'{byte}'"),
    };
    let all: Vec<u8> = (0..=255).collect();
    let rows = |row: &str| {
        all.iter()
            .map(|byte| row.replace('@', &spell(*byte)))
            .collect::<String>()
    };
    let export = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned()
        + &rows("1.5,0,!,@,Read,ACK\n");
    let search = "1.5,I2C,Setup Read to [!] + ACK\n".to_owned() + &rows("1.5,I2C,@ + ACK\n");
    for text in [export, search] {
        assert_eq!(decode(text).bytes, all);
    }
}

#[test]
fn a_damaged_row_costs_only_its_own_packet() {
    let capture = decode(case("saleae_logic1.csv").replace("0x2C", "0x?C"));
    assert_eq!(
        reports(&capture),
        [packets()[0].clone(), packets()[2].clone()]
    );
    assert!(codes(&capture).contains(&"unreadable-line"));
}

#[test]
fn a_time_may_carry_its_unit() {
    for cell in ["1.5 s", "1500ms", "1500000 µs"] {
        let capture = decode(case("saleae_logic2_legacy.csv").replace("1.000022500000000", cell));
        assert_eq!(capture.report(0).unwrap().0.time, Some(1.5), "{cell}");
    }
}

#[test]
fn a_damaged_time_is_reported() {
    let capture = decode(case("saleae_logic2_legacy.csv").replace("1.000022500000000", "#VALUE!"));
    assert_eq!(codes(&capture), ["no-time"]);
}

#[test]
fn pulseview_rows_may_come_in_any_order_and_take_a_sample_rate() {
    let text = case("pulseview.txt");
    let mut rows: Vec<_> = text.lines().collect();
    rows.sort_by_key(|row| row.split_once(' ').unwrap().1);
    let capture = touch::decode(
        &sensor(),
        Input::Text(&rows.join("\n")),
        Some(8e6),
        &mut |_| (),
    )
    .unwrap();
    assert_is_the_case(&capture, true, "sorted by text");
}

#[test]
fn ftrace_shows_a_failed_transfer_as_refused() {
    let failed = "a-1 [000] .... 2.0: i2c_read: i2c-1 #0 a=021 f=0001 l=40\na-1 [000] .... 2.1: i2c_result: i2c-1 n=1 ret=-6\n";
    let capture = decode(failed);
    assert_eq!(kinds(&capture), [(Kind::Refused, 0)]);
    assert_eq!(codes(&capture)[..2], ["address-mixed-up", "no-reports"]);
}

#[test]
fn what_would_fill_the_memory_is_refused_with_its_limit() {
    assert!(refusal(vec![0; 751 << 20]).contains("750 MB"));
    assert!(refusal(b"62 01 01\n".repeat(24 << 20)).contains("200 MB"));
    assert!(refusal(b"00000000  62 01\n*\n06000000  62 01\n").contains("4 MB"));
    assert!(refusal(vec![0; 9 << 20]).contains("first 8 MB"));
    let comment = format!("# {}\n", "-".repeat(1 << 10));
    assert!(refusal(comment.repeat(9 << 10)).contains("first 8 MB"));
    let table = case("saleae_logic2_legacy.csv");
    let line = format!(
        "line {} is over the limit of 1 MB",
        table.lines().count() + 1
    );
    assert!(refusal(table + &",".repeat(2 << 20)).contains(&line));
}

#[test]
fn a_table_may_be_larger_than_one_row_may() {
    let table = case("saleae_logic2_legacy.csv");
    let capture = decode(table.repeat((2 << 20) / table.len()));
    assert_eq!(capture.reports.len(), (2 << 20) / table.len() * 3);
}
