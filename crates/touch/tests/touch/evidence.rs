//! No finger is ever invented, and no real one is hidden.

use crate::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn finger_count(input: impl AsRef<[u8]>) -> usize {
    try_decode(input).map_or(0, |capture| fingers(&capture).concat().len())
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_bytes_give_no_finger(bytes in vec(prop_oneof![9 => any::<u8>(), 1 => Just(0x62)], 0..3000), width in 1..70usize) {
        prop_assert_eq!(finger_count(&bytes), 0);
        let lines: Vec<_> = bytes.chunks(width).map(<[u8]>::to_vec).collect();
        prop_assert_eq!(finger_count(hex_lines(&lines)), 0);
    }

    #[test]
    fn other_devices_give_no_finger(reads in vec(vec(any::<u8>(), 39), 1..20), address in 0x11..0x78u8) {
        let reads: Vec<_> = reads.into_iter().map(|rest| [vec![0x62], rest].concat()).collect();
        prop_assert_eq!(finger_count(hex_lines(&reads)), 0);
        let framed: String = reads.iter().map(|read| sniffed(address << 1 | 1, read)).collect();
        prop_assert_eq!(finger_count(framed), 0);
    }

    #[test]
    fn cut_lines_are_never_joined(places in vec((0..4096u16, 0..4096u16), 2..60), count in 1..=10u16, width in 3..35usize) {
        let line = |&(x, y)| report_of(&(0..count).map(|id| (id, x, y)).collect::<Vec<_>>())[..width].to_vec();
        prop_assert_eq!(finger_count(hex_lines(&places.iter().map(line).collect::<Vec<_>>())), 0);
    }

    #[test]
    fn wrapped_lines_are_always_joined(places in vec((0..4096u16, 0..4096u16), 1..20), id in 0..10u16, width in prop::sample::select(vec![4, 8, 10, 16])) {
        let sent: Vec<_> = places.iter().map(|&(x, y)| report_of(&[(id, x, y & 0xF00 | 0x62)])).collect();
        let lines: Vec<_> = sent.iter().flat_map(|report| report.chunks(width)).map(<[u8]>::to_vec).collect();
        prop_assert_eq!(reports(&decode(hex_lines(&lines))), sent);
    }
}

#[test]
fn megabytes_of_noise_give_no_finger() {
    // By chance, about one place in 400,000 of these passes every check of a report.
    let mut state = 17u64;
    let next = |_| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        if state >> 40 & 31 == 0 {
            0x62
        } else {
            (state >> 56) as u8
        }
    };
    assert_eq!(finger_count((0..3 << 20).map(next).collect::<Vec<_>>()), 0);
}

#[test]
fn reports_with_stale_slots_are_shown_even_if_every_checksum_is_wrong() {
    let mut report = report_of(&[(0, 5, 6)]);
    report[6..9].copy_from_slice(&[0x11, 0x22, 0x33]);
    for checksum in [report[34].wrapping_add(0x66), 0] {
        report[34] = checksum;
        let sent = vec![report.clone(); 4];
        assert_eq!(reports(&decode(hex_lines(&sent))), sent);
    }
}

#[test]
fn what_is_no_capture_is_named() {
    let report = report_of(&[(0, 5, 6)]);
    for (start, name) in [
        (&b"\x89PNG\r\n\x1a\n"[..], "picture"),
        (b"\xFF\xD8\xFF\xE0", "picture"),
        (b"BM\x10\x20\0\0\0\0\0\0", "picture"),
        (b"PK\x03\x04", "zip archive"),
        (b"\x1F\x8B\x08\0", "archive"),
        (b"%PDF-1.7", "document"),
        (b"\xD4\xC3\xB2\xA1", "USB"),
    ] {
        assert!(refusal([start, &report].concat()).contains(name), "{name}");
    }
    assert!(refusal("").contains("empty"));
    assert!(refusal(" \r\n").contains("empty"));
    assert!(refusal("It worked at 10 on a cold day").contains("No touch report"));
    assert!(refusal("Time [s],Channel 0,Channel 1\n0.0,1,1\n").contains("waveform"));
}
