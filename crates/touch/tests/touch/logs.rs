//! The cases in tests/cases/touch-logs, and other logs of the same kinds. The expected values are model-labelled.

use crate::*;
use panelsheet_touch::axes::{Axes, Extent, Orientation, Span};
use panelsheet_touch::events::{self, Action};
use panelsheet_touch::linux::{self, Driver};
use serde_json::{Value, json};

fn read_log(name: &str) -> String {
    std::fs::read_to_string(format!("{CASES}-logs/{name}")).unwrap()
}

fn list_packets(capture: &Capture) -> Value {
    let to_json = |&(id, x, y): &_| json!({ "id": id, "x": x, "y": y });
    fingers(capture)
        .iter()
        .map(|contacts| contacts.iter().map(to_json).collect::<Value>())
        .collect()
}

/// Returns the first difference between `case` and the result for `text`.
fn find_difference(case: &Value, text: &str) -> Option<String> {
    let capture = match try_decode(text) {
        Ok(capture) => capture,
        Err(error) => {
            let has_no_packets =
                case["packets"].as_array().is_none_or(Vec::is_empty) && case["finding"].is_null();
            let is_expected = has_no_packets
                && error
                    .to_string()
                    .contains(case["says"].as_str().unwrap_or_default());
            return (!is_expected).then(|| error.to_string());
        }
    };
    let (found_codes, packets) = (codes(&capture), list_packets(&capture));
    let forbidden = case["noFinding"]
        .as_array()
        .cloned()
        .unwrap_or(vec![case["noFinding"].clone()]);
    let times = case["times"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|time| time.as_f64().unwrap());
    let is_expected = case["says"].is_null()
        && (case["packets"].is_null() || case["packets"] == packets)
        && case["finding"]
            .as_str()
            .is_none_or(|code| found_codes.contains(&code))
        && !found_codes
            .iter()
            .any(|code| forbidden.contains(&json!(code)))
        && times.enumerate().all(|(index, time)| {
            let found = capture
                .pieces
                .iter()
                .filter(|piece| piece.kind == Kind::Report)
                .nth(index);
            found
                .and_then(|piece| piece.time)
                .is_none_or(|found| (found - time).abs() < 1e-3)
                && capture.piece_of(0).unwrap().time.is_some()
        });
    (!is_expected).then(|| format!("{packets} {found_codes:?}"))
}

#[test]
fn each_log_gives_its_packets_with_either_line_ending() {
    let cases: Vec<Value> = serde_json::from_str(&read_log("expected.json")).unwrap();
    assert!(cases.len() >= 24);
    let mut differences = Vec::new();
    for case in &cases {
        let name = case["file"].as_str().unwrap();
        for text in [read_log(name), read_log(name).replace('\n', "\r\n")] {
            differences.extend(
                find_difference(case, &text).map(|difference| format!("{name}: {difference}")),
            );
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn an_evtest_log_reads_the_same_at_every_wrapping_width() {
    let log = read_log("protocol-a-lift.txt");
    let expected = list_packets(&decode(&log));
    for words_per_line in [3, 5, 7, 9, 1000] {
        let words: Vec<_> = log.split_whitespace().collect();
        let lines = words
            .chunks(words_per_line)
            .map(|line| format!("> {}\n", line.join(" ")));
        assert_eq!(
            list_packets(&decode(lines.collect::<String>())),
            expected,
            "{words_per_line}"
        );
    }
}

#[test]
fn the_bytes_of_a_64_bit_event_device_are_read() {
    let events: [(u64, u16, u16, i32); 6] = [
        (0, 1, 0x14a, 1),
        (0, 3, 0, 70),
        (0, 3, 1, 900),
        (0, 0, 0, 0),
        (8000, 1, 0x14a, 0),
        (8000, 0, 0, 0),
    ];
    let to_record = |(microseconds, kind, code, value): (u64, u16, u16, i32)| {
        [
            &1_700_000_000_u64.to_le_bytes()[..],
            &microseconds.to_le_bytes(),
            &kind.to_le_bytes(),
            &code.to_le_bytes(),
            &value.to_le_bytes(),
        ]
        .concat()
    };
    assert_eq!(
        fingers(&decode(events.map(to_record).concat())),
        [vec![(0, 70, 900)], vec![]]
    );
}

#[test]
fn a_new_tracking_id_lifts_the_old_finger() {
    let capture = decode(read_log("new-tracking-id.txt"));
    let actions: Vec<_> = capture.events.iter().map(|event| event.action).collect();
    assert_eq!(
        actions,
        [Action::Down, Action::Up, Action::Down, Action::Up]
    );
    let distance = |contact: Contact| f64::from(contact.x.abs_diff(3000));
    let nearest =
        events::find_nearest_report(&capture, 0..capture.reports.len(), distance).unwrap();
    assert_eq!(capture.contacts(nearest).next().unwrap().x, 3388);
}

/// libinput divides a count by the announced range, and multiplies by the matrix of the rule.
#[test]
fn the_udev_matrix_takes_each_corner_of_the_glass_to_its_corner_of_the_screen() {
    let scale = decode(read_log("own-reports-slow.log")).scale();
    let span = |min, max| Span { min, max };
    let announced = Extent {
        x: span(0, 3700),
        y: span(0, 2100),
    };
    let driver = Driver {
        range: Some(announced),
        ..Driver::of(None)
    };
    let measured = Extent {
        x: span(120, 3500),
        y: span(80, 2000),
    };
    // Until a range is measured, the glass covers the range that the driver announces.
    for (range, glass) in [(measured, measured), (scale.full, announced)] {
        for orientation in Orientation::all() {
            let rule = linux::udev_rule(&scale, &Axes { range, orientation }, &driver).unwrap();
            let matrix: Vec<f64> = rule
                .rsplit('"')
                .nth(1)
                .unwrap()
                .split(' ')
                .map(|cell| cell.parse().unwrap())
                .collect();
            for (is_right, is_bottom) in
                [(false, false), (true, false), (false, true), (true, true)]
            {
                let x = f64::from(if is_right { glass.x.max } else { glass.x.min }) / 3700.0;
                let y = f64::from(if is_bottom { glass.y.max } else { glass.y.min }) / 2100.0;
                let mut expected = [
                    is_right != orientation.invert_x,
                    is_bottom != orientation.invert_y,
                ]
                .map(f64::from);
                if orientation.swap {
                    expected.reverse();
                }
                for (row, expected) in matrix.chunks(3).zip(expected) {
                    assert!(
                        (row[0] * x + row[1] * y + row[2] - expected).abs() < 1e-4,
                        "{rule}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_quoted_or_commented_log_reads_as_the_plain_one() {
    let evemu =
        "E: 0.000001 0003 0035 0750\nE: 0.000001 0003 0036 0680\nE: 0.000001 0000 0000 0000\n";
    let logs = [
        "getevent-names.txt",
        "getevent-times.txt",
        "kernel-evbug.log",
        "libinput-first-slot.yml",
        "python-evdev-evtest.txt",
    ]
    .map(read_log);
    for log in logs.iter().map(String::as_str).chain([evemu]) {
        for prefix in ["> ", ">> ", "// "] {
            let quoted: String = log.lines().flat_map(|line| [prefix, line, "\n"]).collect();
            assert_eq!(fingers(&decode(&quoted)), fingers(&decode(log)), "{quoted}");
        }
    }
}

#[test]
fn a_log_that_ends_before_its_first_report_is_refused_for_that() {
    let log = "/dev/input/event2: 0003 0035 00000247\n/dev/input/event2: 0003 0036 000001c3\n";
    assert!(refusal(log).contains("no SYN_REPORT"));
}

#[test]
fn the_contacts_of_all_devices_are_limited_together() {
    // 250 fingers are held through 10,001 frames, which gives 2,500,250 contacts.
    let build_log = |node: &str| {
        let press = |slot| {
            format!(
                "{node}: 0003 002f {slot:08x}\n{node}: 0003 0035 00000001\n{node}: 0003 0036 00000001\n"
            )
        };
        (0..250).map(press).collect::<String>()
            + &format!("{node}: 0000 0000 00000000\n").repeat(10_001)
    };
    let log = build_log("/dev/input/event1") + &build_log("/dev/input/event2");
    assert!(refusal(log).contains("limit of 5,000,000 contacts"));
}

#[test]
fn an_oversized_first_row_is_refused_for_its_size() {
    let header = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK";
    let table = format!(
        "{header}\n0.1,0,0x10,0x62,Read,ACK{}\n",
        "x".repeat(1 << 20)
    );
    assert_eq!(
        refusal(table),
        "The row at line 2 is over the limit of 1 MB."
    );
}

#[test]
fn a_data_row_with_a_damaged_type_is_not_skipped_in_silence() {
    let table =
        case("saleae_logic2_table.csv")
            .replace('"', "")
            .replacen("I2C,data,", "I2C,data.,", 1);
    assert!(codes(&decode(table)).contains(&"unreadable-line"));
}
