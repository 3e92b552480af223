//! What is measured in a capture, and how that is judged against a panel.

use crate::recordings::{BIT_PS, Source, read};
use crate::support::*;
use panelsheet_base::finding::{Outcome, has_error};
use panelsheet_lvds::bundle::{Manifest, write_zip};
use panelsheet_lvds::capture::{
    Capture, CaptureError, Choices, Receiver, Report, is_capture, judge,
};
use panelsheet_lvds::export::Export;
use panelsheet_lvds::{Format, Options, encode};
use panelsheet_spec::Mapping;
use proptest::prelude::*;
use std::io::Cursor;

/// Of `frame()`.
const LINE_BITS: usize = 29 * 7;
const PINS: &str = "odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3,E2,E1,E0 even_clk=EC";

fn totals(capture: &Capture) -> (u32, Option<u32>, Option<u32>) {
    let frame = capture.frame.as_ref().unwrap();
    (capture.height(), frame.h_total, frame.v_total)
}

#[test]
fn only_totals_that_the_capture_spans_are_given() {
    let (format, _, lanes) = frame();
    let spans = [
        ((0, 1), (1, None, None)),
        ((0, 4), (4, Some(29), None)),
        ((0, 15), (10, Some(29), None)),
        ((6, 12), (4, Some(29), None)),
        ((13, 18), (10, Some(29), Some(15))),
        ((6, 21), (10, Some(29), Some(15))),
    ];
    for ((first, lines), expected) in spans {
        let lanes = capture(&format, &lanes, first * LINE_BITS, lines * LINE_BITS);
        let capture = Capture::from_lanes(lanes, &Choices::default()).unwrap();
        assert_eq!(totals(&capture), expected, "{first} {lines}");
    }
}

#[test]
fn the_parts_of_two_frames_are_joined_where_the_height_is_known() {
    let (format, rgba, lanes) = frame();
    let choices = Choices {
        height: Some(10),
        ..Choices::default()
    };
    for length in [15 * LINE_BITS, 16 * LINE_BITS + 30] {
        let lanes = capture(&format, &lanes, 4 * LINE_BITS + 50, length);
        let capture = Capture::from_lanes(lanes, &choices).unwrap();
        assert!(capture.rgba() == rgba);
        assert_eq!(codes(&capture.all_findings()), ["frame-joined"]);
    }
}

#[test]
fn a_manifest_gives_the_mapping_and_its_clock_is_not_called_measured() {
    let panel = small_panel(2);
    let format = small_format(
        2,
        Options {
            mapping: Some(Mapping::Jeida24),
            ..Options::default()
        },
    );
    let lanes = encode(&format, &picture(&format, 1)).unwrap();
    let zip = write_zip(&Manifest::new(&panel, &format, &lanes), &lanes).unwrap();
    let capture = read(&zip);
    assert!(capture.rgba() == picture(&format, 1));
    assert_eq!(
        (totals(&capture), capture.clock_mhz),
        ((6, Some(21), Some(9)), None)
    );
    assert!(codes(&judge(&panel, &capture)).contains(&"mapping"));
    assert_eq!(
        codes(&judge(full_hd(), &capture)),
        ["mapping", "h-active", "v-active"]
    );

    let files = vec![
        ("a.vcd".into(), Cursor::new(&zip)),
        ("O0.bin".into(), Cursor::new(&zip)),
    ];
    assert_eq!(
        Capture::read_files(files, &Choices::default()).err(),
        Some(CaptureError::Mixed)
    );
}

#[test]
fn part_of_a_sound_frame_is_not_blamed() {
    let format = Format::new(full_hd(), &Options::default()).unwrap();
    let lanes = encode(&format, &picture(&format, 1)).unwrap();
    let report = |mhz| {
        let vcd = Export::new(MODEL, format, mhz, &lanes)
            .unwrap()
            .vcd(0, 3, &mut drop)
            .unwrap();
        Report::new(full_hd(), &read(vcd), Receiver::default())
    };
    let sound = report(74.25);
    assert_eq!(
        codes(sound.format_verdict.findings()),
        ["frame-partial", "not-measured"]
    );
    assert_eq!(
        (sound.format_verdict.outcome(), sound.timing),
        (Outcome::Pass, None)
    );
    assert!(
        sound
            .facts
            .contains(&("V total".into(), "Not measured".into()))
    );
    let fast = report(120.0);
    assert_eq!(
        codes(fast.format_verdict.findings()),
        ["frame-partial", "clock", "not-measured"]
    );
    assert_eq!(fast.format_verdict.outcome(), Outcome::Fail);
}

#[test]
fn links_and_lanes_are_judged_apart_from_decoding() {
    let source = Source::noise(1, Mapping::Jeida18);
    let capture = read(source.vcd("d=O2,O1,O0 clk=OC"));
    assert_eq!(capture.all_findings(), []);
    assert_eq!(
        codes(&judge(full_hd(), &capture)),
        ["links", "lane-missing", "h-active", "v-active"]
    );
}

/// The datasheet allows 0.02 of a period for each, which is 280 ps here.
#[test]
fn skew_and_jitter_are_blamed_only_beyond_the_limit_and_the_resolution() {
    let source = Source::noise(2, Mapping::Vesa24);
    let about_edges = |file: String| {
        let mut findings = judge(full_hd(), &read(file));
        findings.retain(|finding| ["skew", "edges-not-measured"].contains(&finding.code.as_str()));
        findings
    };
    let skewed = |ps| {
        source.vcd_timed(PINS, |path, bit| {
            bit * BIT_PS + if path == "even_d" { ps } else { 0 }
        })
    };
    assert_eq!(about_edges(skewed(270)), []);
    assert!(
        about_edges(skewed(290))[0]
            .message
            .contains("(290 ps) after its clock")
    );
    // Moving every other word makes the periods differ by twice as much.
    let jittering = |ps| source.vcd_timed(PINS, |_, bit| bit * BIT_PS + bit / 7 % 2 * ps);
    assert_eq!(about_edges(jittering(130)), []);
    assert!(
        about_edges(jittering(150))[0]
            .message
            .contains("jitter is 0.021 of a period (300 ps)")
    );

    // An analyser's samples move the edges far more than that, whatever its time unit is.
    let wires = "O0=O0 O1=O1 O2=O2 O3=O3 OC=OC";
    let sampled = source.vcd_timed(wires, |_, bit| (bit * BIT_PS).next_multiple_of(613));
    for file in [sampled, source.table(wires, 3.3)] {
        let findings = about_edges(file);
        assert!(
            codes(&findings) == ["edges-not-measured"] && !has_error(&findings),
            "{findings:?}"
        );
    }
}

#[test]
fn unknown_bits_count_only_from_the_first_pixel_on() {
    let source = Source::noise(1, Mapping::Vesa24);
    let file = source.vcd("tx0=O0 tx1=O1 tx2=O2 tx3=O3 clk=OC");
    let before = file
        .replacen("b0 s1\n", "bx s1\n", 1)
        .replacen("#32000\n", "#32000\nb0 s1\n", 1);
    assert_eq!(read(before).all_findings(), []);
    assert_eq!(
        codes(&read(file.replace("b1 s3", "bz s3")).all_findings()),
        ["unknown-bits"]
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn two_frames_from_any_bit_decode_at_their_own_size(
        (links, h_active, height) in (1..=2u32, 8..40u32, 3..12u32),
        (h_blank, v_blank) in (1..50u32, 1..8u32),
        (start, seed) in (0..100_000usize, any::<u32>()),
    ) {
        let (h_total, v_total) = (Some(h_active + h_blank), Some(height + v_blank));
        let format = Format::new(&tiny(links, h_active, height), &Options { h_total, v_total, ..Options::default() }).unwrap();
        let (rgba, period) = (picture(&format, seed), format.words() * 7);
        let lanes = capture(&format, &encode(&format, &rgba).unwrap(), start % period, period * 5 / 2);
        let capture = Capture::from_lanes(lanes, &Choices::default()).unwrap();
        prop_assert_eq!(capture.all_findings(), []);
        prop_assert_eq!(totals(&capture), (height, h_total, v_total));
        prop_assert!(capture.rgba() == rgba);
    }
}

#[test]
fn a_capture_is_told_from_a_picture_by_its_name() {
    for name in [
        "frame.ZIP",
        "lane.bin",
        "tb_RXE3.raw",
        "OCLK.dat",
        "dump.vcd",
        "dump.fst",
        "scope.CSV",
        "session.sr",
    ] {
        assert!(is_capture(name), "{name}");
    }
    for name in ["photo.jpg", "O0.png", "camera.raw", "scan"] {
        assert!(!is_capture(name), "{name}");
    }
}
