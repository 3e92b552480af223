//! SCL and SDA themselves.

use crate::*;
use std::process::Command;
use touch::bus_timing::Verdict;

/// In nanoseconds. The START, STOP and bus-free times are all `condition`.
#[derive(Clone, Copy)]
struct Times {
    low: u64,
    high: u64,
    hold: u64,
    condition: u64,
}

const FAST_MODE: Times = Times {
    low: 1500,
    high: 1100,
    hold: 300,
    condition: 1400,
};

/// A VCD of three reads. It has an interrupt and a fast clock too, and names that say nothing.
fn vcd(times: Times) -> String {
    vcd_at(0x21, times)
}

fn vcd_at(address_byte: u8, times: Times) -> String {
    let mut changes = vec![(0, "1c"), (0, "1d"), (0, "1i")];
    for (index, packet) in packets().iter().enumerate() {
        let mut now = 100_000 + index as u64 * 8_000_000;
        changes.extend([(now - 5000, "0i"), (now, "0d")]);
        now += times.condition;
        let bytes = [address_byte].into_iter().chain(packet.clone()).enumerate();
        let bits = bytes.flat_map(|(at, byte)| {
            (0..8)
                .rev()
                .map(move |bit| byte >> bit & 1 == 1)
                .chain([at == 40])
        });
        for bit in bits.chain([false]) {
            changes.extend([
                (now, "0c"),
                (now + times.hold, if bit { "zd" } else { "0d" }),
                (now + times.low, "1c"),
            ]);
            now += times.low + times.high;
        }
        now += times.condition - times.high.min(times.condition);
        changes.extend([(now, "1d"), (now + 5000, "1i")]);
    }
    changes.extend((0..2000).map(|edge| (edge * 100, ["0k", "1k"][edge as usize % 2])));
    changes.sort_by_key(|(time, _)| *time);
    let header = "$timescale 1ns $end\n$var wire 1 k D0 $end\n$var wire 1 i D1 $end\n$var wire 1 d D2 $end\n$var wire 1 c D3 $end\n$enddefinitions $end\n";
    changes
        .iter()
        .fold(header.to_owned(), |text, (time, change)| {
            text + &format!("#{time} {change}\n")
        })
}

fn out_of_spec(capture: &Capture) -> Vec<(&str, &str)> {
    let rows = capture
        .bus_timing
        .iter()
        .filter(|row| row.verdict == Verdict::Out);
    rows.map(|row| (row.name.as_str(), row.measured.as_str()))
        .collect()
}

#[test]
fn the_wires_are_found_by_their_behaviour() {
    let capture = decode(vcd(FAST_MODE));
    assert_eq!(reports(&capture), packets());
    assert!((capture.pieces[1].time.unwrap() - 0.0081).abs() < 1e-9);
    assert_eq!(codes(&capture), ["wires"]);
    assert!(
        capture.findings[0]
            .message
            .contains("SCL is the signal “D3”, and SDA is “D2”")
    );
    assert_eq!(capture.bus_timing.len(), 8);
    assert!(
        capture
            .bus_timing
            .iter()
            .all(|row| row.verdict == Verdict::Within)
    );
}

#[test]
fn a_device_at_address_zero_is_told_from_an_interrupt() {
    assert_eq!(decode(vcd_at(0x00, FAST_MODE)).bytes, packets().concat());
}

#[test]
fn a_clock_and_a_data_wire_without_a_stop_are_no_bus() {
    // As in SPI, the data falls while the clock is high, and then changes only while it is low.
    let mut text = "$timescale 1ns $end\n$var wire 1 c D0 $end\n$var wire 1 d D1 $end\n$enddefinitions $end\n#0 1c 1d\n#50 0d\n".to_owned();
    for bit in 1..=40 {
        let (time, level) = (bit * 100, bit % 3 % 2);
        text += &format!("#{time} 0c {level}d\n#{} 1c\n", time + 50);
    }
    assert!(refusal(text).contains("behave like SCL and SDA"));
}

#[test]
fn one_transfer_to_another_address_is_too_little_to_judge_the_timing() {
    let timing = |address_byte| {
        let whole = vcd_at(address_byte, FAST_MODE);
        decode(whole.split_once("#8095000").unwrap().0).bus_timing
    };
    assert!(timing(0xA1).is_empty() && !timing(0x21).is_empty());
}

#[test]
fn each_time_that_breaks_the_sheets_table_is_named() {
    let broken = [
        (
            Times {
                low: 1000,
                high: 1600,
                ..FAST_MODE
            },
            vec![("SCL low time", "1 µs")],
        ),
        (
            Times {
                hold: 50,
                ..FAST_MODE
            },
            vec![("data hold time", "50 ns")],
        ),
        (
            Times {
                hold: 1450,
                ..FAST_MODE
            },
            vec![("data set-up time", "50 ns")],
        ),
        (
            Times {
                high: 500,
                ..FAST_MODE
            },
            vec![
                ("SCL clock frequency", "500 kHz"),
                ("SCL high time", "500 ns"),
            ],
        ),
        (
            Times {
                condition: 400,
                ..FAST_MODE
            },
            vec![("START hold time", "400 ns")],
        ),
    ];
    for (times, expected) in broken {
        let capture = decode(vcd(times));
        assert_eq!(out_of_spec(&capture), expected);
        assert!(codes(&capture).contains(&"bus-timing"));
        assert_eq!(
            verdict::get_verdict(&capture).outcome(),
            panelsheet_base::finding::Outcome::Fail
        );
    }
}

#[test]
fn a_coarse_capture_is_not_blamed_for_what_it_cannot_show() {
    // At one sample a microsecond, SDA seems to change together with SCL.
    let capture = decode(captures::capture_case("waveform-sr.sr"));
    assert_eq!(out_of_spec(&capture), []);
    let unchecked = capture
        .findings
        .iter()
        .find(|finding| finding.code.as_str() == "bus-timing-unchecked");
    assert!(unchecked.unwrap().message.contains("data hold time"));
}

#[test]
fn an_fst_file_gives_the_same_reports() {
    if !outside::has_tools(&["vcd2fst"]) {
        return;
    }
    let [from, to] = ["vcd", "fst"]
        .map(|extension| format!("{}/touch.{extension}", env!("CARGO_TARGET_TMPDIR")));
    std::fs::write(
        &from,
        vcd(FAST_MODE)
            .replace(" 0", "\n0")
            .replace(" 1c", "\n1c")
            .replace(" 1d", "\n1d")
            .replace(" zd", "\nzd"),
    )
    .unwrap();
    assert!(
        Command::new("vcd2fst")
            .args([&from, &to])
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(reports(&decode(std::fs::read(to).unwrap())), packets());
}

#[test]
fn real_captures_give_the_bytes_that_sigrok_gives() {
    let Some(corpus) =
        outside::folder("PANELSHEET_CORPUS").filter(|_| outside::has_tools(&["sigrok-cli"]))
    else {
        return;
    };
    let files: Vec<_> = std::fs::read_dir(corpus.join("i2c"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!files.is_empty());
    for file in files {
        let ours = decode(std::fs::read(&file).unwrap());
        let wires = &ours
            .findings
            .iter()
            .find(|finding| finding.code.as_str() == "wires")
            .unwrap()
            .message;
        let names: Vec<_> = wires.split(['“', '”']).collect();
        let decoder = format!("i2c:scl={}:sda={}", names[1], names[3]);
        let output = Command::new("sigrok-cli")
            .arg("-i")
            .arg(&file)
            .args(["-P", &decoder, "-A", "i2c=data-read:data-write"])
            .output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        let theirs: Vec<_> = text
            .lines()
            .map(|line| u8::from_str_radix(&line[line.len() - 2..], 16).unwrap())
            .collect();
        assert!(!theirs.is_empty());
        assert_eq!(ours.bytes, theirs, "{file:?}");
    }
}
