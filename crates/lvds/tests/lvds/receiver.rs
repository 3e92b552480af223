//! `decode` and the capture check must agree about the same lanes.

use crate::support::*;
use panelsheet_base::finding::{Finding, Severity};
use panelsheet_lvds::capture::{Capture, Choices, judge};
use panelsheet_lvds::{self as lvds, Format, Lane, Options, Receiver};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// The errors that both report. Limits of the totals and of the mapping are the panel's, not the receiver's.
const RECEIVER_CODES: [&str; 9] = [
    "lane-missing",
    "lane-length",
    "clock-dead",
    "clock-lost",
    "de-dead",
    "de-mismatch",
    "h-active",
    "v-active",
    "lines-uneven",
];

fn list_error_codes(findings: &[Finding]) -> BTreeSet<&str> {
    let errors = findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error);
    let codes = errors.map(|finding| match finding.code.as_str() {
        "clock-inverted" => "clock-dead",
        "de-inverted" => "de-mismatch",
        code => code,
    });
    codes.filter(|code| RECEIVER_CODES.contains(code)).collect()
}

/// Applies fault number `kind` at bit `index`. Kinds above 5 leave `wire` intact.
fn inject_fault(wire: &mut Vec<bool>, kind: u8, index: usize) {
    match kind {
        0 => wire[index] = !wire[index],
        1 => wire[index..].rotate_left(1),
        2 => wire[index..].fill(false),
        3 => wire.fill(index.is_multiple_of(2)),
        4 => wire.iter_mut().for_each(|bit| *bit = !*bit),
        5 => wire.extend([false; 80]),
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn decode_and_the_capture_check_agree(
        (links, mirror, de_active_low, seed) in (1..=2u32, any::<bool>(), any::<bool>(), any::<u32>()),
        (start, length) in (0..3045usize, prop_oneof![Just(3045usize), 1000..9000usize]),
        (lane_index, fault_kind, bit_index) in (0..10usize, 0..8u8, 0..9000usize),
    ) {
        let panel = tiny(links, 20, 10);
        let mut format = Format::new(&panel, &Options { mirror: Some(mirror), ..Options::default() }).unwrap();
        format.de_active_low = de_active_low;
        let mut lanes = capture(&format, &lvds::encode(&format, &picture(&format, seed)).unwrap(), start, length);
        let lane: Lane = format.lanes()[lane_index % format.lanes().len()];
        let mut wire = bits(lanes.get(lane).unwrap());
        inject_fault(&mut wire, fault_kind, bit_index % length);
        lanes.insert(lane, pack(&wire));

        let receiver = Receiver { mapping: None, mirror };
        let choices = Choices { de_active_low: Some(de_active_low), ..Choices::for_panel(&panel, receiver, Vec::new()) };
        let decoded = lvds::decode(&format, &lanes);
        let Ok(capture) = Capture::from_lanes(lanes, &choices) else {
            prop_assert!(decoded.is_err());
            return Ok(());
        };
        let has_error = |findings: &[Finding]| findings.iter().any(|finding| finding.severity == Severity::Error);
        let frame = capture.frame.as_ref().filter(|frame| frame.de.is_in_place(mirror));
        let (Ok(decoded), Some(frame)) = (&decoded, frame) else {
            // The check searches other slots for DE and corrects an inverted clock. Neither may report success.
            prop_assert!(has_error(&capture.all_findings()));
            prop_assert!(decoded.map_or(true, |decoded| has_error(&decoded.findings)));
            return Ok(());
        };
        let findings = [capture.all_findings(), judge(&panel, &capture)].concat();
        prop_assert_eq!(list_error_codes(&decoded.findings), list_error_codes(&findings));
        prop_assert_eq!(decoded.h_total, frame.h_total.unwrap_or(decoded.h_total));
        prop_assert_eq!(decoded.v_total, frame.v_total.unwrap_or(decoded.v_total));
        // Damaged data makes frames differ, and each may draw another whole frame.
        let are_frames_equal = fault_kind > 2 || lane.data_index().is_none() || length <= 3045;
        if are_frames_equal && (capture.width(), capture.height()) == (format.width, format.height) {
            prop_assert!(decoded.rgba == capture.rgba());
        }
    }
}
