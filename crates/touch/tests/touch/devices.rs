//! USB HID recordings and Linux event logs.

use crate::captures::capture_case;
use crate::*;
use touch::axes::{Axes, Extent};
use touch::linux::{self, Driver};

/// A tip switch, a contact id, and then X and Y twice each: the touch and the centre of the contact.
const FINGER: &str = "05 0d 09 22 a1 02 09 42 25 01 75 08 95 01 81 02 09 51 81 02 05 01 26 00 70 75 10 95 02 09 30 81 02 09 31 81 02 c0";

fn recording(reports: &[Vec<u8>]) -> String {
    let descriptor =
        format!("05 0d 09 04 a1 01 85 01 15 00 {FINGER} {FINGER} 05 0d 09 54 75 08 95 01 81 02 c0");
    let mut text = format!(
        "R: {} {descriptor}\nN: Test\nI: 3 04f3 000a\n",
        descriptor.split(' ').count()
    );
    for (index, report) in reports.iter().enumerate() {
        text += &format!(
            "E: {:.6} {} {}\n",
            index as f64 * 0.004,
            report.len(),
            touch::hex(report)
        );
    }
    text
}

/// Each slot is a tip switch, an id, X and Y.
fn report(slots: [(u8, u8, u16, u16); 2], count: u8) -> Vec<u8> {
    let slot = |(tip, id, x, y): (u8, u8, u16, u16)| {
        [[tip, id], x.to_le_bytes(), [1, 1], y.to_le_bytes(), [2, 2]].concat()
    };
    [vec![1], slots.map(slot).concat(), vec![count]].concat()
}

#[test]
fn a_frame_may_be_split_over_several_reports() {
    let stale = (1, 9, 999, 999);
    let capture = decode(recording(&[
        report([(1, 7, 20_000, 10), (1, 2, 30, 40)], 3),
        vec![5, 0x62, 1, 1],
        report([(1, 4, 50, 60), stale], 0),
        report([(0, 7, 20_000, 10), (1, 2, 31, 41)], 3),
        report([(0, 4, 50, 60), stale], 0),
        report([(0, 2, 31, 41), stale], 1),
    ]));
    let first = vec![(2, 30, 40), (4, 50, 60), (7, 20_000, 10)];
    assert_eq!(fingers(&capture), [first, vec![(2, 31, 41)], vec![]]);
    assert_eq!(capture.scale().full, Extent::up_to(0x7000));
    assert_eq!(codes(&capture), ["other-message"]);
}

#[test]
fn a_finger_that_one_frame_leaves_out_stays_down_only_if_it_comes_back() {
    let (first, second, empty) = ((1, 0, 10, 10), (1, 1, 20, 20), (0, 0, 0, 0));
    let capture = decode(recording(&[
        report([first, second], 2),
        report([second, empty], 1),
        report([first, (0, 1, 20, 20)], 2),
        report([empty, empty], 0),
    ]));
    let counts: Vec<_> = fingers(&capture).iter().map(Vec::len).collect();
    assert_eq!(counts, [2, 2, 1, 0]);
}

#[test]
fn reports_that_each_have_their_own_count_are_joined_by_time() {
    let reports = [
        report([(1, 0, 1, 1), (1, 1, 2, 2)], 2),
        report([(1, 2, 3, 3); 2], 1),
    ];
    let capture = decode(recording(&reports).replace("0.004000", "0.001000"));
    assert_eq!(fingers(&capture), [[(0, 1, 1), (1, 2, 2), (2, 3, 3)]]);
}

#[test]
fn a_lost_report_is_named_and_the_next_frame_is_whole() {
    let pair = |x| [(1, 0, x, 1), (1, 1, x, 2)];
    let capture = decode(recording(&[report(pair(10), 3), report(pair(11), 2)]));
    assert_eq!(fingers(&capture)[1], [(0, 11, 1), (1, 11, 2)]);
    assert!(codes(&capture).contains(&"finger-count"));
}

#[test]
fn a_usb_device_gets_a_rule_for_its_ids_and_no_device_tree() {
    let capture = decode(recording(&[report([(1, 0, 1, 1); 2], 1)]));
    let mut axes = Axes::full(&capture.scale());
    axes.range.x.max = 0x3800;
    let rule = linux::udev_rule(
        &capture.scale(),
        &axes,
        &Driver::of(capture.device.as_ref()),
    )
    .unwrap();
    assert!(rule.contains(r#"ATTRS{id/vendor}=="04f3", ATTRS{id/product}=="000a""#));
    assert!(rule.contains("\"2 0 0 0 1 0\""));
    assert!(!linux::has_device_tree(capture.device.as_ref()));
}

#[test]
fn usb_that_cannot_be_read_says_why() {
    let whole = recording(&[report([(1, 0, 1, 1); 2], 1)]);
    assert!(refusal(whole.split_once('\n').unwrap().1).contains("without its report descriptor"));
    assert!(refusal(whole.replacen("05 0d", "05 ??", 1)).contains("is damaged"));
    let mouse = whole.replace("05 0d 09 04", "05 01 09 02");
    assert!(refusal(mouse).contains("no finger"));
    assert!(
        refusal(whole.replacen("75 08 95 01 81 02 09 51", "75 08 97 ff ff ff ff 80", 1))
            .contains("descriptor cannot be used")
    );
    let dump = String::from_utf8(capture_case("usbhid-dump.txt")).unwrap();
    assert!(refusal(dump.split_once("\n\n").unwrap().1).contains("usbhid-dump -e all"));
}

/// A type, a code and a value.
type Event = (u16, u16, i32);

/// Each frame is a time and its events.
fn evemu(frames: &[(f64, &[Event])]) -> String {
    let mut text = "# EVEMU 1.3\nN: Elan Touchscreen\nI: 0018 0000 0000 0000\nA: 35 0 2239 0 0 0\nA: 36 0 1407 0 0 0\n".to_owned();
    for (time, events) in frames {
        for (kind, code, value) in events.iter().chain(&[(0, 0, 0)]) {
            text += &format!("E: {time:.6} {kind:04x} {code:04x} {value:04}\t# a comment\n");
        }
    }
    text
}

#[test]
fn an_event_log_keeps_what_has_not_changed_and_gives_the_drivers_range() {
    let capture = decode(evemu(&[
        (0.0, &[(3, 0x39, 8), (3, 0x35, 100)]),
        (0.008, &[(3, 0x36, 200)]),
        (
            0.016,
            &[(3, 0x2F, 3), (3, 0x39, 9), (3, 0x35, 5), (3, 0x36, 6)],
        ),
        (0.024, &[(3, 0x35, 7), (3, 0x2F, 0), (3, 0x39, -1)]),
        (0.032, &[(3, 0x2F, 3), (3, 0x39, -1)]),
    ]));
    let (first, second) = ((0, 100, 200), (3, 5, 6));
    assert_eq!(
        fingers(&capture),
        [
            vec![],
            vec![first],
            vec![first, second],
            vec![(3, 7, 6)],
            vec![]
        ]
    );
    assert_eq!(codes(&capture), ["no-position"]);
    assert_eq!(
        Driver::of(capture.device.as_ref()).range,
        Some(linux::ELANTS_RANGE)
    );
}

#[test]
fn a_device_without_slots_lists_its_fingers_in_each_frame() {
    let end = (0, 2, 0);
    let two = [
        (3, 0x35, 1),
        (3, 0x36, 2),
        end,
        (3, 0x35, 3),
        (3, 0x36, 4),
        end,
    ];
    let capture = decode(evemu(&[(0.0, &two), (0.008, &two[..3]), (0.016, &[])]));
    assert_eq!(
        fingers(&capture),
        [vec![(0, 1, 2), (1, 3, 4)], vec![(0, 1, 2)], vec![]]
    );
}

#[test]
fn a_resting_finger_makes_no_gap_in_an_event_log() {
    let has_gap = |x| {
        let down = [(3, 0x39, 1), (3, 0x35, 100), (3, 0x36, 100)];
        codes(&decode(evemu(&[(0.0, &down), (0.5, &[(3, 0x35, x)])]))).contains(&"gap")
    };
    assert_eq!([101, 900].map(has_gap), [false, true]);
}

#[test]
fn evtest_may_call_the_end_of_a_frame_ev_syn() {
    let log = "Event: time 5.000010, type 3 (EV_ABS), code 53 (ABS_MT_POSITION_X), value 70\n\
               Event: time 5.000020, type 3 (EV_ABS), code 54 (ABS_MT_POSITION_Y), value 80\n\
               Event: time 5.000030, -------------- EV_SYN ------------\n";
    assert_eq!(fingers(&decode(log)), [[(0, 70, 80)]]);
}

#[test]
fn a_pen_that_was_near_before_the_log_began_is_no_finger() {
    let log = evemu(&[
        (0.0, &[(3, 0, 10), (3, 1, 20), (1, 0x14A, 1)]),
        (0.1, &[(1, 0x14A, 0), (1, 0x140, 0)]),
    ]);
    let log = log.replace("A: 35", "A: 00").replace("A: 36", "A: 01");
    assert!(refusal(log).contains("no finger"));
}

#[test]
fn a_description_from_evemu_is_not_read_as_hex() {
    let text = "N: Keys\nI: 0003 1234 5678 0001\nB: 00 13 00 00 00 00 00 00 00\n";
    assert!(refusal(text).contains("Linux input events"));
}
