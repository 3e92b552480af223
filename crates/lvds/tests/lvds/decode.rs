use crate::support::*;
use panelsheet_lvds::{self as lvds, DecodeError, Format, Lane, Lanes, Options};
use panelsheet_spec::Mapping;
use proptest::prelude::*;

/// Of `frame()`.
const LINE_BITS: usize = 29 * 7;
const ROW_BYTES: usize = 40 * 4;

fn is_black(rgba: &[u8]) -> bool {
    rgba.chunks(4).all(|pixel| pixel == [0, 0, 0, 255])
}

fn change(lanes: &mut Lanes, names: &[Lane], edit: impl Fn(&mut Vec<bool>)) {
    for &lane in names {
        let mut wire = bits(lanes.get(lane).unwrap());
        edit(&mut wire);
        lanes.insert(lane, pack(&wire));
    }
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn decoding_undoes_encoding_from_any_bit(
        (links, h_active, height) in (1..=2u32, 4..40u32, 5..12u32),
        (h_blank, v_blank) in (1..50u32, 1..8u32),
        (mapping, mirror, syncs, seed) in (0..3usize, any::<bool>(), any::<bool>(), any::<u32>()),
        (start, periods) in (prop_oneof![0..20usize, 0..100_000usize], 1..=3usize),
    ) {
        let panel = tiny(links, h_active, height);
        let unknown_totals = Options { mapping: Some(Mapping::ALL[mapping]), mirror: Some(mirror), ..Options::default() };
        let (h_total, v_total) = (h_active + h_blank, height + v_blank);
        let syncs = syncs && h_blank >= 6 && v_blank >= 3;
        let options = Options { h_total: Some(h_total), v_total: Some(v_total), syncs: Some(syncs), ..unknown_totals };
        let format = Format::new(&panel, &options).unwrap();
        let mut rgba = picture(&format, seed);
        let period = format.words() * 7;
        let lanes = capture(&format, &lvds::encode(&format, &rgba).unwrap(), start % period, periods * period);

        let decoded = lvds::decode(&Format::new(&panel, &unknown_totals).unwrap(), &lanes).unwrap();
        if format.mapping == Mapping::Jeida18 {
            rgba.chunks_mut(4).for_each(|pixel| pixel[..3].iter_mut().for_each(|value| *value &= 0xfc));
        }
        prop_assert!(codes(&decoded.findings).iter().all(|&code| code == "frame-joined"), "{:?}", decoded.findings);
        prop_assert_eq!((decoded.h_total, decoded.v_total), (h_total, v_total));
        prop_assert!(decoded.rgba == rgba);
    }

    #[test]
    fn no_damage_makes_it_panic(
        (start, length) in (0..3000usize, 0..8000usize),
        damage in prop::collection::vec((0..10usize, 0..1000usize, 0..200usize, any::<u32>()), 0..6),
    ) {
        let (format, _, lanes) = frame();
        let mut lanes = capture(&format, &lanes, start, length);
        for (lane, at, length, seed) in damage {
            let bytes = lanes.get_mut(Lane::ALL[lane]).unwrap();
            bytes.iter_mut().skip(at).zip(noise(length, seed)).for_each(|(byte, noise)| *byte = noise);
        }
        if let Ok(decoded) = lvds::decode(&format, &lanes) {
            prop_assert_eq!(decoded.rgba.len(), format.rgba_bytes());
        }
    }
}

#[test]
fn the_top_of_a_frame_is_shown_at_the_top() {
    let (format, rgba, lanes) = frame();
    let decoded =
        lvds::decode(&format, &capture(&format, &lanes, 0, 4 * LINE_BITS + 5 * 7)).unwrap();
    assert_eq!(
        codes(&decoded.findings),
        ["frame-partial", "v-total-assumed"]
    );
    let (known, missing) = decoded.rgba.split_at(4 * ROW_BYTES + 10 * 4);
    assert!(rgba.starts_with(known) && is_black(missing));
}

#[test]
fn the_bottom_of_a_frame_is_shown_at_the_bottom() {
    let (format, rgba, lanes) = frame();
    let decoded = lvds::decode(
        &format,
        &capture(&format, &lanes, 6 * LINE_BITS + 17, 6 * LINE_BITS),
    )
    .unwrap();
    assert_eq!(
        codes(&decoded.findings),
        ["frame-partial", "v-total-assumed"]
    );
    let (missing, known) = decoded.rgba.split_at(6 * ROW_BYTES + 6 * 4);
    assert!(is_black(missing) && rgba.ends_with(known));
}

#[test]
fn a_frame_without_its_first_bits_loses_only_its_first_clock() {
    let (format, rgba, lanes) = frame();
    for start in 1..=7 {
        let lanes = capture(&format, &lanes, start, 15 * LINE_BITS - start);
        let decoded = lvds::decode(&format, &lanes).unwrap();
        assert_eq!(codes(&decoded.findings), ["frame-partial"]);
        assert!(is_black(&decoded.rgba[..8]) && decoded.rgba[8..] == rgba[8..]);
        assert_eq!((decoded.h_total, decoded.v_total), (29, 15));
    }
}

#[test]
fn a_reset_before_the_frame_and_skew_between_links_do_no_harm() {
    let (format, rgba, mut lanes) = frame();
    change(&mut lanes, &Lane::ALL[..5], |wire| {
        *wire = [&[false; 500][..], wire, &[false; 2]].concat()
    });
    change(&mut lanes, &Lane::ALL[5..], |wire| {
        *wire = [&[false; 502][..], wire].concat()
    });
    let decoded = lvds::decode(&format, &lanes).unwrap();
    assert_eq!(decoded.findings, []);
    assert!(decoded.rgba == rgba);
}

#[test]
fn each_fault_is_named_and_decoding_goes_on() {
    type Fault = fn(&mut Vec<bool>);
    let faults: [(Lane, Fault, &str); 7] = [
        (Lane::E1, Vec::clear, "lane-missing"),
        (Lane::OC, Vec::clear, "lane-missing"),
        (Lane::O3, |wire| wire.extend([false; 80]), "lane-length"),
        (Lane::OC, |wire| wire.fill(false), "clock-dead"),
        (Lane::EC, |wire| wire[1000..].rotate_left(1), "clock-lost"),
        (Lane::O2, |wire| wire.fill(false), "de-dead"),
        (
            Lane::O2,
            |wire| wire.iter_mut().for_each(|bit| *bit = !*bit),
            "de-mismatch",
        ),
    ];
    for (lane, fault, code) in faults {
        let (format, rgba, mut lanes) = frame();
        change(&mut lanes, &[lane], fault);
        let decoded = lvds::decode(&format, &lanes).unwrap();
        assert_eq!(codes(&decoded.findings), [code]);
        assert!(decoded.findings[0].message.contains(lane.name()));
        let healthy = 4 * (1 - lane.link() as usize);
        let mut pairs = decoded.rgba.chunks(8).zip(rgba.chunks(8));
        assert!(
            pairs.all(|(a, b)| a[healthy..][..4] == b[healthy..][..4]),
            "{code}"
        );
    }
}

#[test]
fn what_leaves_no_picture_is_refused_by_name() {
    type Fault = fn(&mut Vec<bool>);
    let (clocks, controls) = ([Lane::OC, Lane::EC], [Lane::O2, Lane::E2]);
    let faults: [([Lane; 2], Fault, &str); 7] = [
        (clocks, |wire| wire.fill(true), "clock on OC is dead"),
        (
            clocks,
            |wire| wire.iter_mut().for_each(|bit| *bit = !*bit),
            "inverted",
        ),
        (
            clocks,
            |wire| *wire = bits(&noise(wire.len() / 8, 1)),
            "never repeats 1100011",
        ),
        (clocks, Vec::clear, "missing or empty: OC, EC"),
        (clocks, |wire| wire.truncate(8), "too short"),
        (
            controls,
            |wire| wire.fill(false),
            "DE never rises on O2, E2",
        ),
        (controls, |wire| wire.fill(true), "DE never falls"),
    ];
    for (names, fault, words) in faults {
        let (format, _, mut lanes) = frame();
        change(&mut lanes, &names, fault);
        let message = lvds::decode(&format, &lanes).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(matches!(
        lvds::decode(&frame().0, &Lanes::default()),
        Err(DecodeError::Missing(_))
    ));
}

#[test]
fn a_frame_of_another_size_is_measured_and_named() {
    let (format, rgba, lanes) = frame();
    let lanes = capture(&format, &lanes, 100, 45 * LINE_BITS);
    for (h_active, height) in [(30, 16), (12, 7)] {
        let other = Format::new(&tiny(2, h_active, height), &Options::default()).unwrap();
        let decoded = lvds::decode(&other, &lanes).unwrap();
        assert_eq!(codes(&decoded.findings), ["h-active", "v-active"]);
        assert_eq!((decoded.h_total, decoded.v_total), (29, 15));
        assert_eq!(decoded.rgba[..96], rgba[..96]);
    }
}

#[test]
fn a_glitch_on_de_is_reported() {
    let (format, _, mut lanes) = frame();
    change(&mut lanes, &[Lane::O2, Lane::E2], |wire| {
        wire[3 * LINE_BITS + 19 * 7] = false
    });
    assert_eq!(
        codes(&lvds::decode(&format, &lanes).unwrap().findings),
        ["lines-uneven"]
    );
}

#[test]
fn a_lone_line_longer_than_the_assumed_total_is_measured() {
    let (format, _, mut lanes) = frame();
    change(&mut lanes, &[Lane::O2, Lane::E2], |wire| {
        wire.fill(false);
        wire[10 * 7..50 * 7].fill(true);
    });
    let decoded = lvds::decode(&format, &lanes).unwrap();
    assert_eq!(
        codes(&decoded.findings)[..2],
        ["h-total-assumed", "h-active"]
    );
    assert!(decoded.findings[1].message.contains("high for 40 clocks"));
    assert_eq!(decoded.h_total, 41);
}

#[test]
fn an_empty_or_longer_lane_is_named_in_a_capture_of_one_period() {
    let (format, _, lanes) = frame();
    let period = capture(&format, &lanes, 3 * LINE_BITS + 50, 15 * LINE_BITS);
    for (bytes, code) in [(0, "lane-missing"), (999, "lane-length")] {
        let mut lanes = period.clone();
        lanes.get_mut(Lane::O1).unwrap().resize(bytes, 0);
        let findings = lvds::decode(&format, &lanes).unwrap().findings;
        assert_eq!(codes(&findings)[0], code);
    }
}
