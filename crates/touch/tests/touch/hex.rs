//! The spellings of hex.

use crate::*;
use std::io::Write;
use std::process::{Command, Stdio};

fn spelt(line: &str, separator: &str, byte: fn(&u8) -> String) -> String {
    let list = |packet: &Vec<u8>| packet.iter().map(byte).collect::<Vec<_>>().join(separator);
    packets()
        .iter()
        .map(|packet| line.replace('@', &list(packet)))
        .collect()
}

#[test]
fn every_common_spelling_gives_the_same_packets() {
    let pair = |byte: &u8| format!("{byte:02x}");
    let prefixed = |byte: &u8| format!("0x{byte:02X}");
    let texts = [
        spelt("@", "", pair),
        spelt("0x@\n", "", pair),
        spelt("@ ", " ", pair),
        spelt("@\n", "\n", pair),
        spelt("@\n", ":", pair),
        spelt("@\n", "-", pair),
        spelt("@\n", "\u{A0}", pair),
        spelt("@\n", ";", |byte| format!("{byte:X}")),
        spelt("@\n", " ", |byte| format!("{byte:02X}h")),
        spelt("@\n", ",", |byte| format!("0x{byte:x}")),
        spelt("[@]\n", ", ", |byte| format!("'0x{byte:x}'")),
        spelt("[@]\n", ", ", |byte| byte.to_string()),
        spelt("@\n", " ", |byte| format!("{byte:08b}")),
        spelt("\"@\"\n", "", |byte| format!("\\x{byte:02x}")),
        spelt("b'@'\n", "", |byte| byte.escape_ascii().to_string()),
        spelt(
            "uint8_t p[40] = { @ }; // 40 bytes, 62 first\n",
            ", ",
            prefixed,
        ),
        spelt(
            "/* 11 22 33 44\n55 */ static const u8 a[] = {\n@\n};\n",
            ",\n",
            prefixed,
        ),
        spelt("13:05:09.250 -> @\n", " ", |byte| format!("{byte:X}")),
        spelt(
            "Dec 21 13:34:38 host kernel: [ 5.25] elan 1-0010: len 40 data=@\n",
            " ",
            pair,
        ),
        spelt("2026-01-31T13:05:09.250Z rx(40):@ ok\n", " ", pair),
        spelt("I (1234) touch: read 40 bytes: @\n", " ", pair),
        spelt("1000 @\n", " ", pair),
        spelt("ret=40 @ (40 bytes)\n", " ", pair),
        spelt("2026-01-31 13:05:09,025 [@]\n", ", ", |byte| {
            byte.to_string()
        }),
        spelt("13:05:09,@\n", ",", |byte| format!("{byte:03}")),
        spelt("$ cat /sys/bus/i2c/devices/*/name\n@\n", " ", pair),
        spelt("{@}\n", "/* 11 22 */,", prefixed),
        spelt("1.5,@\n", ",", pair),
    ];
    for text in texts {
        let capture = decode(&text);
        assert_eq!(
            (reports(&capture), capture.pieces.len()),
            (packets(), 3),
            "{text}"
        );
    }
}

#[test]
fn real_dumps_read_back() {
    if !outside::has_tools(&["od", "xxd", "hexdump"]) {
        return;
    }
    // Idle reports in a row make lines that the tools squeeze; the last line's text looks like hex.
    let mut sent = [packets(), packets()].concat();
    sent.insert(2, vec![0; 64]);
    sent.push(b"abcd".to_vec());
    let bytes = sent.concat();
    let commands = [
        "od -Ax -tx1",
        "od -An -v -tx1",
        "od -tx1",
        "od -x",
        "xxd",
        "xxd -p",
        "xxd -i",
        "xxd -g1",
        "xxd -a",
        "hexdump -C",
        "hexdump",
    ];
    for command in commands {
        let mut words = command.split(' ');
        let mut tool = Command::new(words.next().unwrap())
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        tool.stdin.take().unwrap().write_all(&bytes).unwrap();
        let capture = decode(tool.wait_with_output().unwrap().stdout);
        assert_eq!(capture.bytes, bytes, "{command}");
        assert_eq!(capture.reports.len(), 6, "{command}");
    }
}

#[test]
fn a_mistyped_byte_is_reported_and_not_closed_up() {
    let capture = decode(hex_lines(&packets()).replace("2C", "2G"));
    assert_eq!(capture.reports.len(), 2);
    assert!(
        capture.findings[0].message.contains("line 2"),
        "{:?}",
        capture.findings
    );
}

#[test]
fn other_lines_of_a_log_are_counted() {
    let capture = decode(format!(
        "probe of bus 1 at 10\n{}done in 12 ms\n",
        hex_lines(&packets())
    ));
    assert_eq!(capture.pieces.len(), 3);
    assert!(capture.findings[0].message.starts_with("2 lines held no"));
}

#[test]
fn a_stamp_is_used_only_if_it_can_time_a_report() {
    for (prefix, seconds) in [
        ("2026-01-31 00:01:09,250 INFO", Some(69.25)),
        ("2026-01-31T00:01:09,250000+01:00 elan:", Some(69.25)),
        ("[00:01:09.250,000] <inf> touch:", Some(69.25)),
        ("Jan 31 00:01:09 host kernel: [ 5.25] elan:", Some(5.25)),
        ("Jan 31 00:01:09 host kernel: elan:", None),
        ("[Sat Jan 31 00:01:09 2026] elan:", None),
        ("[  +0.008000] elan:", None),
        ("read in 1.5 ms:", None),
        ("I (1250) touch:", Some(1.25)),
        ("[  1250][D][touch.cpp:41] read():", Some(1.25)),
        ("[1250 ms]", Some(1.25)),
        ("[00:00:01.250,000] <inf> touch: report\n   ", Some(1.25)),
    ] {
        let capture = decode(format!("{prefix} {}", touch::hex(&packets()[0])));
        assert_eq!(kinds(&capture), [(Kind::Report, 40)], "{prefix}");
        assert_eq!(capture.pieces[0].time, seconds, "{prefix}");
        let is_dropped = seconds.is_none() && !prefix.contains("1.5 ms");
        assert_eq!(codes(&capture).contains(&"no-time"), is_dropped, "{prefix}");
    }
}

#[test]
fn a_text_column_without_offsets_is_neither_bytes_nor_a_comment() {
    // The low bytes of these read ` 1`, ` /`, `*` and `\x`.
    let sent = [
        report_of(&[(0, 0x120, 0x131), (1, 0x020, 0x020)]),
        report_of(&[(0, 0x22F, 0x02A)]),
        report_of(&[(0, 0x05C, 0x078)]),
        report_of(&[]),
    ];
    // Zephyr's log, and the kernel's with no prefix.
    for gap in [" |", "  "] {
        let line = |bytes: &[u8]| {
            let shown = |&byte| {
                if (32..127).contains(&byte) {
                    char::from(byte)
                } else {
                    '.'
                }
            };
            let column: String = bytes.iter().map(shown).collect();
            format!("{:47}{gap}{column}\n", touch::hex(bytes))
        };
        let text: String = sent
            .iter()
            .flat_map(|report| report.chunks(16))
            .map(line)
            .collect();
        assert_eq!(decode(&text).bytes, sent.concat(), "{text}");
    }
}
