//! The outcome of a capture.

use crate::*;
use panelsheet_base::finding::Outcome::{Fail, Inconclusive, Pass};
use panelsheet_base::finding::Verdict;
use panelsheet_touch::axes::Axes;

pub fn get_verdict(capture: &Capture) -> Verdict {
    touch::build_verdict(&sensor(), capture, &Axes::full(&capture.scale()))
}

#[test]
fn every_fault_and_every_doubt_reaches_the_outcome() {
    let (down, up) = (report_of(&[(0, 5, 5)]), report_of(&[]));
    let read = |bytes: &[u8]| sniffed(0x21, bytes);
    let complete = read(&down) + &read(&up);
    let damage_byte = |index: usize, mask: u8| {
        let mut report = down.clone();
        report[index] ^= mask;
        read(&report) + &complete
    };
    let build_log = |period_s: f64| {
        let lines = (0..).zip([&down, &down, &down, &up]);
        lines
            .map(|(index, report)| {
                format!(
                    "[{:.6}] {}\n",
                    f64::from(index) * period_s,
                    touch::hex(report)
                )
            })
            .collect::<String>()
    };
    for (name, input, expected) in [
        ("two reports", complete.clone(), Pass),
        ("125 Hz", build_log(0.008), Pass),
        ("50 Hz", build_log(0.02), Fail),
        ("finger count", damage_byte(2, 0x02), Fail),
        ("fixed bit", damage_byte(2, 0x40), Fail),
        ("assumed checksum", damage_byte(34, 0x01), Inconclusive),
        ("short read", read(&down[..32]) + &complete, Fail),
        ("NAK at start-up", read(&[]) + &complete, Inconclusive),
        ("NAK after a report", complete.clone() + &read(&[]), Fail),
        (
            "recovery mode",
            complete.clone() + &read(&[0x55, 0x55, 0x80, 0x80]),
            Fail,
        ),
        (
            "unknown bytes",
            complete.clone() + &read(&[1, 2, 3]),
            Inconclusive,
        ),
    ] {
        let verdict = get_verdict(&decode(input));
        assert_eq!(verdict.outcome(), expected, "{name}: {verdict:?}");
    }
}

#[test]
fn a_log_without_times_lists_what_it_cannot_show() {
    let verdict = get_verdict(&decode(hex_lines(&packets()[..2])));
    assert_eq!(verdict.outcome(), Pass);
    for topic in ["bus timing", "report rate", "coordinate range", "release"] {
        assert!(
            verdict
                .skipped_checks()
                .iter()
                .any(|check| check.contains(topic)),
            "{topic}"
        );
    }
}
