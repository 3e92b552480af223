//! The faults of a transmitter's logic, one picture for each frame, and pictures that are not exact.

use crate::damage::{named, transmit};
use crate::recordings::Source;
use crate::support::{bits, codes, full_hd, pack, picture, tiny};
use panelsheet_base::finding::Outcome;
use panelsheet_lvds::capture::{Capture, CaptureCheck, Choices, Receiver};
use panelsheet_lvds::diagnose::ExpectedPicture;
use panelsheet_lvds::faults::Fault;
use panelsheet_lvds::{Fit, Format, Lane, Lanes, Options, Picture, encode};
use panelsheet_spec::Mapping::Vesa24;
use panelsheet_spec::Panel;
use std::io::Cursor;

const PINS: &str = "O0=O0 O1=O1 O2=O2 O3=O3 OC=OC E0=E0 E1=E1 E2=E2 E3=E3 EC=EC";
const SHIFTED_CLOCK_WORDS: [&str; 6] = [
    "1110001", "1111000", "0111100", "0011110", "0001111", "1000111",
];

/// 48 × 6 pixels in 33 × 11 clocks, as [`Source`] sends them.
fn create_panel() -> Panel {
    let mut panel = tiny(2, 24, 6);
    let timing = &mut panel.timing;
    (timing.h_total.min, timing.v_total.min) = (Some(33), Some(11));
    (timing.frame_rate_hz.min, timing.frame_rate_hz.max) = (Some(1.0), Some(1e6));
    timing.line_rate_khz = None;
    panel
}

fn create_format() -> Format {
    Format::new(&create_panel(), &Options::default()).unwrap()
}

fn create_choices() -> Choices {
    Choices::for_panel(&create_panel(), Receiver::default(), Vec::new())
}

fn to_expected(rgba: &[u8]) -> ExpectedPicture {
    let (width, height, rgba) = (48, rgba.len() as u32 / 48 / 4, rgba.to_vec());
    Picture {
        width,
        height,
        rgba,
    }
    .into()
}

fn check_pins(source: &Source, signals: &str, pictures: &[ExpectedPicture]) -> CaptureCheck {
    let capture = Capture::read(Cursor::new(source.vcd(signals)), &create_choices()).unwrap();
    capture
        .check(&create_panel(), Receiver::default(), pictures)
        .unwrap()
}

/// The first `line_count` lines of a source that sends each of `frames` in turn.
fn encode_frames(frames: &[&[u8]], line_count: usize) -> Lanes {
    let format = create_format();
    let encoded: Vec<_> = frames
        .iter()
        .map(|rgba| encode(&format, rgba).unwrap())
        .collect();
    let join_lane = |lane| {
        let to_bits = |lanes: &Lanes| {
            bits(lanes.get(lane).unwrap())
                .into_iter()
                .take(format.words() * 7)
        };
        let lane_bits: Vec<_> = encoded
            .iter()
            .flat_map(to_bits)
            .take(line_count.saturating_mul(33 * 7))
            .collect();
        (lane, pack(&lane_bits))
    };
    Lane::ALL.into_iter().map(join_lane).collect()
}

fn check_lanes(lanes: Lanes, skip_frames: u32, pictures: &[ExpectedPicture]) -> CaptureCheck {
    let capture = Capture::from_lanes(
        lanes,
        &Choices {
            skip_frames,
            ..create_choices()
        },
    )
    .unwrap();
    capture
        .check(&create_panel(), Receiver::default(), pictures)
        .unwrap()
}

fn list_faults(check: &CaptureCheck) -> Vec<String> {
    check.faults.iter().map(|fault| fault.name()).collect()
}

#[track_caller]
fn assert_says(check: &CaptureCheck, text: &str) {
    let findings = check.verdict.findings();
    assert!(
        findings
            .iter()
            .any(|finding| finding.message.contains(text)),
        "{findings:#?}"
    );
}

#[test]
fn a_pipeline_fault_on_the_pins_is_named_with_its_fix() {
    let source = Source::noise(2, Vesa24);
    for (fault, fix) in [
        ("data-late-1", "Delay DE by one more register"),
        ("data-early-3", "Delay the colours by 3 more registers"),
        ("link-late-E", "Remove one register from link E"),
        ("link-late-O", "Remove one register from link O"),
    ] {
        let faulty = source.with_wires(transmit(&source.format, &source.rgba, &named(&[fault])));
        let check = check_pins(&faulty, PINS, &[to_expected(&source.rgba)]);
        assert_eq!(list_faults(&check), [fault]);
        assert_says(&check, fix);
    }
}

#[test]
fn each_rotation_of_the_clock_word_is_named_and_de_is_not_called_inverted() {
    for source in [Source::noise(2, Vesa24), Source::plain(2, [200, 58, 101])] {
        for word in SHIFTED_CLOCK_WORDS {
            let signals = PINS
                .replace("=OC", &format!("={word}"))
                .replace("=EC", &format!("={word}"));
            let check = check_pins(&source, &signals, &[to_expected(&source.rgba)]);
            assert_eq!(list_faults(&check), ["clock-shifted"], "{word}");
            assert_says(&check, &format!("The clock reads {word}"));
            assert!(
                !codes(check.verdict.findings()).contains(&"de-inverted"),
                "{word}"
            );
        }
    }
}

#[test]
fn a_lane_crossed_with_its_clock_is_named_in_dumps_and_lane_files() {
    let source = Source::noise(2, Vesa24);
    let pictures = [to_expected(&source.rgba)];
    for (lane, clock) in [
        (Lane::O3, Lane::OC),
        (Lane::O2, Lane::OC),
        (Lane::E0, Lane::EC),
    ] {
        let name = format!("crossed-{lane}-{clock}");
        let signals = PINS
            .replace(&format!("{lane}={lane}"), &format!("{lane}={clock}"))
            .replace(&format!("{clock}={clock}"), &format!("{clock}={lane}"));
        assert_eq!(
            list_faults(&check_pins(&source, &signals, &pictures)),
            [name.as_str()]
        );
        assert_eq!(
            list_faults(&check_pins(&source, &signals, &[])),
            [name.as_str()]
        );
        let mut lanes = encode_frames(&[&source.rgba], usize::MAX);
        lanes.swap(lane, clock);
        assert_eq!(
            list_faults(&check_lanes(lanes, 0, &pictures)),
            [name.as_str()]
        );
    }
    let single = Source::noise(1, Vesa24);
    let file = single.vcd("tx=OC,O2,O1,O0 tx_clk=O3");
    let capture = Capture::read(Cursor::new(file), &Choices::default()).unwrap();
    let check = capture
        .check(&tiny(1, 24, 6), Receiver::default(), &[])
        .unwrap();
    assert_eq!(list_faults(&check), ["crossed-O3-OC"]);
}

#[test]
fn a_wiring_fault_has_the_pins_of_the_connector() {
    let source = Source::noise(2, Vesa24);
    let check = check_pins(
        &source,
        &PINS.replace("=O0", "=!O0"),
        &[to_expected(&source.rgba)],
    );
    assert_says(&check, "O0 is on pins 1 (−) and 2 (+)");
    let mut panel = full_hd().clone();
    panel.connector = None;
    assert_eq!(Fault::Inverted(Lane::O0).format_pins(&panel), None);
}

#[test]
fn each_frame_is_compared_with_its_own_picture() {
    let [a, b, c, d] = [1, 2, 3, 4].map(|seed| picture(&create_format(), seed));
    let pictures = [&a, &b, &c].map(|rgba| to_expected(rgba));
    let mut damaged = c.clone();
    damaged[4 * (2 * 48 + 5)] ^= 1;
    let check = |frames: &[&[u8]], skip_frames| {
        let check = check_lanes(encode_frames(frames, usize::MAX), skip_frames, &pictures);
        let findings = check.verdict.findings().iter();
        let first_code = findings
            .filter(|finding| finding.outcome() != Outcome::Pass)
            .map(|finding| finding.code.as_str())
            .next();
        (
            check.verdict.outcome(),
            first_code,
            check.comparison.unwrap().frame,
        )
    };
    assert_eq!(check(&[&a, &b, &c], 0), (Outcome::Pass, None, None));
    assert_eq!(check(&[&a, &b], 0), (Outcome::Pass, None, None));
    assert_eq!(check(&[&d, &a, &b, &c], 1), (Outcome::Pass, None, None));
    assert_eq!(
        check(&[&a, &a, &b], 0),
        (Outcome::Fail, Some("frame-repeated"), Some(1))
    );
    assert_eq!(
        check(&[&a, &c, &d], 0),
        (Outcome::Fail, Some("frame-skipped"), Some(1))
    );
    assert_eq!(
        check(&[&d, &a, &b, &damaged], 1),
        (Outcome::Fail, Some("picture-differs"), Some(3))
    );
    assert_eq!(
        check(&[&a, &b, &c, &d], 0),
        (Outcome::Inconclusive, Some("picture-unchecked"), None)
    );
    let all = check_lanes(encode_frames(&[&a, &b, &c], usize::MAX), 0, &pictures);
    assert_eq!(all.comparison.unwrap().compared_pixels, 3 * 48 * 6);
}

#[test]
fn a_lossy_picture_has_a_tolerance_that_hides_no_stuck_bit() {
    let rgba = picture(&create_format(), 1);
    let check = |sent: Vec<u8>, is_lossy| {
        let expected = ExpectedPicture {
            is_lossy,
            ..to_expected(&rgba)
        };
        check_lanes(encode_frames(&[&sent], usize::MAX), 0, &[expected])
    };
    let add_error = |error: i8| -> Vec<u8> {
        let levels = rgba
            .iter()
            .zip([error, -1, 0, 2, -error].into_iter().cycle());
        levels
            .map(|(level, error)| level.saturating_add_signed(error))
            .collect()
    };
    let within = check(add_error(8), true);
    assert!(within.verdict.is_pass(), "{:#?}", within.verdict);
    assert_says(&within, "a tolerance of 8 levels");
    assert!(
        within
            .verdict
            .skipped_checks()
            .iter()
            .any(|check| check.contains("JPEG"))
    );
    assert_eq!(check(add_error(9), true).verdict.outcome(), Outcome::Fail);
    assert_eq!(check(add_error(8), false).verdict.outcome(), Outcome::Fail);
    let mut stuck = add_error(2);
    stuck.iter_mut().step_by(4).for_each(|red| *red &= !1);
    assert_eq!(check(stuck, true).verdict.outcome(), Outcome::Fail);
}

#[test]
fn a_position_lies_in_the_picture_that_was_given() {
    const ROW_BYTES: usize = 48 * 4;
    let own = picture(&create_format(), 1)[..2 * ROW_BYTES].to_vec();
    let black = [0, 0, 0, 255].repeat(2 * 48);
    let centred = [&black[..], &own, &black].concat();
    let pictures = [ExpectedPicture {
        fitted: Some((to_expected(&centred).picture, Fit::Contain)),
        ..to_expected(&own)
    }];
    let find_first_wrong = |sent: &[u8], line_count| {
        let check = check_lanes(encode_frames(&[sent], line_count), 0, &pictures);
        check
            .comparison
            .unwrap()
            .first_wrong
            .map(|pixel| (pixel.x, pixel.y))
    };
    assert_eq!(find_first_wrong(&centred, usize::MAX), None);
    let mut damaged = centred.clone();
    damaged[3 * ROW_BYTES + 4 * 7] ^= 1;
    assert_eq!(find_first_wrong(&damaged, usize::MAX), Some((7, 1)));
    // Two black lines equal the border, and a source that is one line late equals its edge.
    assert_eq!(find_first_wrong(&centred, 2), Some((0, 0)));
    let late = [&centred[ROW_BYTES..], &black[..ROW_BYTES]].concat();
    assert_eq!(find_first_wrong(&late, 2), Some((0, 0)));
}

#[test]
fn a_clock_word_that_is_shifted_on_one_of_two_links_is_named() {
    let source = Source::noise(2, Vesa24);
    for link in ["O", "E"] {
        for word in SHIFTED_CLOCK_WORDS {
            let signals = PINS.replace(&format!("={link}C"), &format!("={word}"));
            let check = check_pins(&source, &signals, &[to_expected(&source.rgba)]);
            assert_eq!(list_faults(&check), ["clock-shifted"], "{link} {word}");
            assert_says(&check, &format!("The clock reads {word}"));
            assert_says(&check, &format!("link {link} only"));
        }
    }
}

#[test]
fn a_shifted_clock_word_is_named_beside_the_loss_of_the_only_de() {
    let source = Source::noise(1, Vesa24);
    let picture = Picture {
        width: 24,
        height: 6,
        rgba: source.rgba.clone(),
    };
    let pictures = [picture.into()];
    for word in SHIFTED_CLOCK_WORDS {
        let file = source.vcd(&format!("O0=O0 O1=O1 O2=0 O3=O3 OC={word}"));
        let capture = Capture::read(Cursor::new(file), &Choices::default()).unwrap();
        let check = capture.check(&tiny(1, 24, 6), Receiver::default(), &pictures);
        assert_eq!(
            list_faults(&check.unwrap()),
            ["clock-shifted", "dead-O2"],
            "{word}"
        );
    }
}
