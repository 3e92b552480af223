//! A verdict covers all that a capture holds. The transmitter here shares no code with the encoder.

use crate::panels::{from_text, in_project};
use crate::support::{codes, noise, pack, seeded, tiny};
use panelsheet_base::finding::{Finding, Location, Outcome, Verdict};
use panelsheet_lvds::capture::{Capture, CaptureError, Choices, MAX_CLOCKS, Receiver};
use panelsheet_lvds::settings;
use panelsheet_lvds::{Lane, Lanes, Picture};
use panelsheet_spec::{Fact, Level, Mapping, MappingSelect, Panel};
use proptest::prelude::*;
use std::fs;
use std::io::Cursor;
use std::ops::Range;

const H_ACTIVE: usize = 32;
const H_TOTAL: usize = 41;
const HEIGHT: usize = 8;
const V_TOTAL: usize = 13;
const FRAME_CLOCKS: usize = H_TOTAL * V_TOTAL;
const BIT_PS: u64 = 2000;
const CLOCK_WORD: u8 = 0b110_0011;
const DE: u8 = 0x40;
const VS: u8 = 0x20;
const HS: u8 = 0x10;

/// One word for each lane, from O0 to EC.
type Word = [u8; 10];
type Line = Vec<Word>;

/// The totals may be 39 to 44 clocks and 11 to 15 lines.
fn create_panel(links: usize) -> Panel {
    let mut panel = tiny(links as u32, H_ACTIVE as u32, HEIGHT as u32);
    let timing = &mut panel.timing;
    (timing.h_total.min, timing.h_total.max) = (Some(39), Some(44));
    (timing.v_total.min, timing.v_total.max) = (Some(11), Some(15));
    (timing.frame_rate_hz.min, timing.frame_rate_hz.max) = (Some(1.0), Some(1e6));
    (timing.line_rate_khz, timing.skew, timing.jitter) = (None, None, None);
    panel
}

fn create_picture(links: usize) -> Picture {
    Picture {
        width: (H_ACTIVE * links) as u32,
        height: HEIGHT as u32,
        rgba: noise(H_ACTIVE * links * HEIGHT * 4, 11),
    }
}

/// `vesa-24` with active-high syncs. Each frame has its blank lines after its active ones.
fn create_frames(links: usize, frame_count: usize) -> Vec<Vec<Line>> {
    let picture = create_picture(links);
    let create_word = |x: usize, y: usize| {
        let mut word = [0; 10];
        for link in 0..links {
            let syncs = (HS * u8::from((34..37).contains(&x))) | (VS * u8::from(y == HEIGHT + 1));
            let lanes = if x < H_ACTIVE && y < HEIGHT {
                let index = ((y * H_ACTIVE + x) * links + link) * 4;
                let [red, green, blue] = *picture.rgba[index..].first_chunk().unwrap();
                [
                    (green & 1) << 6 | red & 0x3f,
                    (blue & 3) << 5 | green >> 1 & 0x1f,
                    DE | blue >> 2 & 0xf,
                    (blue >> 6) << 4 | (green >> 6) << 2 | red >> 6,
                    CLOCK_WORD,
                ]
            } else {
                [0, 0, syncs, 0, CLOCK_WORD]
            };
            word[5 * link..][..5].copy_from_slice(&lanes);
        }
        word
    };
    let create_line = |y| (0..H_TOTAL).map(|x| create_word(x, y)).collect();
    vec![(0..V_TOTAL).map(create_line).collect(); frame_count]
}

/// Two blank lines come first, so that the top of frame 0 is known.
fn flatten_frames(frames: &[Vec<Line>], links: usize) -> Vec<Word> {
    let blanking = create_frames(links, 1)[0][V_TOTAL - 2..].concat();
    [blanking, frames.concat().concat()].concat()
}

fn to_lanes(words: &[Word], links: usize) -> Lanes {
    let pack_lane = |index: usize| {
        let slots = words
            .iter()
            .flat_map(|word| (0..7).map(move |slot| word[index] << slot & 0x40 != 0));
        (Lane::ALL[index], pack(&slots.collect::<Vec<_>>()))
    };
    (0..5 * links).map(pack_lane).collect()
}

/// `is_unknown` takes the index of a word and of a lane. `get_bit_ps` takes the index of a word.
fn write_vcd(
    words: &[Word],
    links: usize,
    is_unknown: impl Fn(usize, usize) -> bool,
    get_bit_ps: impl Fn(usize) -> u64,
) -> String {
    let mut text = "$timescale 1ps $end\n".to_owned();
    for lane in &Lane::ALL[..5 * links] {
        text += &format!("$var wire 1 {lane} {lane} $end\n");
    }
    text += "$enddefinitions $end\n";
    let (mut time, mut levels) = (0, [' '; 10]);
    for (index, word) in words.iter().enumerate() {
        for slot in 0..7 {
            text += &format!("#{time}\n");
            for lane in 0..5 * links {
                let level = if is_unknown(index, lane) {
                    'x'
                } else {
                    char::from(b'0' + (word[lane] >> (6 - slot) & 1))
                };
                if std::mem::replace(&mut levels[lane], level) != level {
                    text += &format!("{level}{}\n", Lane::ALL[lane]);
                }
            }
            time += get_bit_ps(index);
        }
    }
    text + &format!("#{time}\n")
}

fn create_choices(panel: &Panel, skip_frames: u32) -> Choices {
    Choices {
        skip_frames,
        ..Choices::for_panel(panel, Receiver::from_setting(panel, None), Vec::new())
    }
}

fn check_capture(panel: &Panel, capture: &Capture) -> Verdict {
    let picture = create_picture(panel.lvds.links as usize);
    capture
        .check(
            panel,
            Receiver::from_setting(panel, None),
            &[picture.into()],
        )
        .unwrap()
        .verdict
}

fn check_lanes(panel: &Panel, words: &[Word], skip_frames: u32) -> Result<Verdict, CaptureError> {
    let lanes = to_lanes(words, panel.lvds.links as usize);
    Ok(check_capture(
        panel,
        &Capture::from_lanes(lanes, &create_choices(panel, skip_frames))?,
    ))
}

fn check_file(panel: &Panel, file: impl AsRef<[u8]>) -> Verdict {
    let capture = Capture::read(Cursor::new(file.as_ref()), &create_choices(panel, 0));
    check_capture(panel, &capture.unwrap())
}

#[track_caller]
fn assert_fails(verdict: &Verdict, code: &str) {
    let is_match =
        |finding: &Finding| finding.code.as_str() == code && finding.outcome() == Outcome::Fail;
    assert!(
        verdict.findings().iter().any(is_match),
        "expected {code}: {verdict:#?}"
    );
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    FlipColourBit,
    BlackFrame,
    RemoveLine,
    RepeatLine,
    ShortenDe,
    ExtendDe,
    ShortenLine,
    ExtendLine,
    ShortenBlanking,
    ExtendBlanking,
    StopDe,
    StopLane,
    StopLaneForOneLine,
    InvertLaneForOneLine,
}

const DAMAGES: [Damage; 14] = {
    use Damage::*;
    [
        FlipColourBit,
        BlackFrame,
        RemoveLine,
        RepeatLine,
        ShortenDe,
        ExtendDe,
        ShortenLine,
        ExtendLine,
        ShortenBlanking,
        ExtendBlanking,
        StopDe,
        StopLane,
        StopLaneForOneLine,
        InvertLaneForOneLine,
    ]
};

/// `row` is an active line, and `lane` is an index into a [`Word`].
fn apply_damage(frames: &mut [Vec<Line>], damage: Damage, [frame, row, column, lane]: [usize; 4]) {
    let (control, blank_line) = (lane / 5 * 5 + 2, frames[0].last().unwrap().clone());
    // A total needs the start of the next line or frame.
    let (inner_row, inner_frame) = (row.min(HEIGHT - 2), frame.min(frames.len() - 2));
    match damage {
        Damage::FlipColourBit => {
            frames[frame][row][column][lane / 5 * 5 + lane % 5 % 4] ^= 1 << (column % 4)
        }
        Damage::BlackFrame => {
            for word in frames[frame].iter_mut().flatten() {
                [word[0], word[1], word[2], word[3]] = [0, 0, word[2] & (DE | VS | HS), 0];
            }
        }
        Damage::RemoveLine => drop(frames[frame].remove(row)),
        Damage::RepeatLine => {
            let line = frames[frame][row].clone();
            frames[frame].insert(row, line);
        }
        Damage::ShortenDe => frames[frame][row][column..]
            .iter_mut()
            .for_each(|word| [word[2], word[7]] = [word[2] & !DE, word[7] & !DE]),
        Damage::ExtendDe => frames[frame][row][H_ACTIVE][control] |= DE,
        Damage::ShortenLine => frames[frame][inner_row].truncate(38 - column % 5),
        Damage::ExtendLine => frames[frame][inner_row].resize(45 + column, blank_line[0]),
        Damage::ShortenBlanking => frames[inner_frame].truncate(HEIGHT + column % 3),
        Damage::ExtendBlanking => frames[frame].resize(16 + column, blank_line),
        Damage::StopDe | Damage::StopLane => {
            let (lane, mask) = if matches!(damage, Damage::StopDe) {
                (control, !DE)
            } else {
                (lane, 0)
            };
            let lines = frames[frame..].iter_mut().flatten().skip(row);
            lines
                .flatten()
                .skip(column / 2)
                .for_each(|word| word[lane] &= mask);
        }
        Damage::StopLaneForOneLine => frames[frame][row]
            .iter_mut()
            .for_each(|word| word[lane] = 0),
        Damage::InvertLaneForOneLine => frames[frame][row]
            .iter_mut()
            .for_each(|word| word[lane] ^= 0x7f),
    }
}

proptest! {
    #![proptest_config(seeded(112))]

    #[test]
    fn damage_to_any_frame_line_or_lane_never_passes(
        (links, frame_count) in (1..=2_usize, 2..8_usize),
        damage in prop::sample::select(&DAMAGES[..]),
        (frame, row, column, lane) in (0..840_usize, 0..HEIGHT, 0..H_ACTIVE, 0..10_usize),
        is_vcd in prop::bool::weighted(0.3),
    ) {
        let (panel, mut frames) = (create_panel(links), create_frames(links, frame_count));
        apply_damage(&mut frames, damage, [frame % frame_count, row, column, lane % (5 * links)]);
        let words = flatten_frames(&frames, links);
        let verdict = match is_vcd {
            true => check_file(&panel, write_vcd(&words, links, |_, _| false, |_| BIT_PS)),
            false => check_lanes(&panel, &words, 0).unwrap(),
        };
        prop_assert_eq!(verdict.outcome(), Outcome::Fail, "{:#?}", verdict);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_excerpt_of_a_correct_capture_passes(
        links in 1..=2_usize,
        (start, length) in (0..FRAME_CLOCKS, 9 * H_TOTAL..4 * FRAME_CLOCKS),
        is_vcd: bool,
    ) {
        let panel = create_panel(links);
        let words = &flatten_frames(&create_frames(links, 5), links)[start..][..length];
        let verdict = match is_vcd {
            true => check_file(&panel, write_vcd(words, links, |_, _| false, |_| BIT_PS)),
            false => check_lanes(&panel, words, 0).unwrap(),
        };
        prop_assert!(verdict.is_pass(), "{:#?}", verdict);
    }

    #[test]
    fn frames_after_a_pause_of_the_dump_are_judged(
        links in 1..=2_usize,
        (start, length) in (FRAME_CLOCKS..2 * FRAME_CLOCKS, 1..FRAME_CLOCKS),
    ) {
        let (panel, mut frames) = (create_panel(links), create_frames(links, 4));
        let check_frames = |frames: &[Vec<Line>]| {
            let is_paused = |index, _| (start..start + length).contains(&index);
            check_file(&panel, write_vcd(&flatten_frames(frames, links), links, is_paused, |_| BIT_PS))
        };
        let verdict = check_frames(&frames);
        prop_assert!(verdict.is_pass(), "{:#?}", verdict);
        prop_assert!(verdict.skipped_checks().iter().any(|check| check.contains("paused")));
        apply_damage(&mut frames, Damage::FlipColourBit, [3, 5, 9, 1]);
        assert_fails(&check_frames(&frames), "picture-differs");
    }
}

#[test]
fn skipped_frames_are_not_judged_and_keep_their_indexes() {
    let (panel, mut frames) = (create_panel(1), create_frames(1, 4));
    apply_damage(&mut frames, Damage::BlackFrame, [0; 4]);
    apply_damage(&mut frames, Damage::RemoveLine, [0; 4]);
    let words = flatten_frames(&frames, 1);
    assert_fails(&check_lanes(&panel, &words, 0).unwrap(), "v-active");
    let verdict = check_lanes(&panel, &words, 1).unwrap();
    assert!(verdict.is_pass() && verdict.skipped_checks()[0].contains("before frame 1"));
    assert_eq!(
        check_lanes(&panel, &words, 4),
        Err(CaptureError::NoFramesLeft(4, 4))
    );

    apply_damage(&mut frames, Damage::FlipColourBit, [2, 1, 1, 1]);
    let verdict = check_lanes(&panel, &flatten_frames(&frames, 1), 1).unwrap();
    let mut locations = verdict
        .findings()
        .iter()
        .filter_map(|finding| finding.location.clone());
    assert_eq!(locations.next(), Some(Location::Frame(2)));
}

#[test]
fn a_first_frame_that_lacks_its_last_row_fails_although_its_top_is_cut() {
    let (panel, mut frames) = (create_panel(1), create_frames(1, 2));
    frames[0].remove(HEIGHT - 1);
    assert_fails(
        &check_lanes(&panel, &frames.concat().concat(), 0).unwrap(),
        "picture-size",
    );
}

#[test]
fn unknown_bits_fail_in_pixels_but_not_in_blanking() {
    let (panel, words) = (create_panel(1), flatten_frames(&create_frames(1, 2), 1));
    let check_unknown = |is_active: bool| {
        let is_unknown = |index: usize, lane| lane == 1 && (words[index][2] & DE != 0) == is_active;
        check_file(&panel, write_vcd(&words, 1, is_unknown, |_| BIT_PS))
    };
    assert!(check_unknown(false).is_pass());
    assert_fails(&check_unknown(true), "unknown-bits");
}

#[test]
fn a_clock_that_is_too_fast_for_one_frame_fails() {
    let (mut panel, words) = (create_panel(1), flatten_frames(&create_frames(1, 6), 1));
    panel.timing.clock.max = Some(75.0);
    let fast: Range<usize> = 2 * FRAME_CLOCKS..3 * FRAME_CLOCKS;
    let get_bit_ps = |index| if fast.contains(&index) { 1700 } else { BIT_PS };
    assert_fails(
        &check_file(&panel, write_vcd(&words, 1, |_, _| false, get_bit_ps)),
        "clock",
    );
}

#[test]
fn a_source_that_falls_silent_fails_unless_the_recording_ends() {
    let panel = create_panel(2);
    for (silent_clocks, expected) in [(10, Outcome::Pass), (200, Outcome::Fail)] {
        let mut words = flatten_frames(&create_frames(2, 2), 2);
        words.extend(vec![[0; 10]; silent_clocks]);
        let verdict = check_file(&panel, write_vcd(&words, 2, |_, _| false, |_| BIT_PS));
        assert_eq!(verdict.outcome(), expected, "{verdict:#?}");
    }
}

#[test]
fn a_panel_that_needs_syncs_gets_every_pulse_with_its_polarity() {
    let mut panel = create_panel(1);
    let source = panel.lvds.mapping.source.clone();
    panel.lvds.needs_syncs = Some(Fact {
        value: true,
        source: source.clone(),
    });
    let check_without = |panel: &Panel, mask: u8| {
        let mut frames = create_frames(1, 3);
        frames[1]
            .iter_mut()
            .flatten()
            .for_each(|word| word[2] &= !mask);
        check_lanes(panel, &flatten_frames(&frames, 1), 0).unwrap()
    };
    assert!(check_without(&panel, 0).is_pass());
    assert_fails(&check_without(&panel, HS), "syncs");
    assert_fails(&check_without(&panel, VS), "syncs");
    panel.timing.vsync_active = Some(Fact {
        value: Level::Low,
        source,
    });
    assert_fails(&check_without(&panel, 0), "sync-polarity");
}

#[test]
fn a_capture_beyond_the_clock_limit_is_inconclusive() {
    let panel = create_panel(1);
    // Eight frames fill whole bytes.
    let eight_frames = to_lanes(&create_frames(1, 8).concat().concat(), 1);
    let repeat_count = MAX_CLOCKS / (8 * FRAME_CLOCKS) + 1;
    let lanes = eight_frames
        .iter()
        .map(|(lane, bytes)| (lane, bytes.repeat(repeat_count)));
    let capture = Capture::from_lanes(lanes.collect(), &create_choices(&panel, 0)).unwrap();
    let verdict = capture.check_format(&panel, Receiver::default());
    assert_eq!(verdict.outcome(), Outcome::Inconclusive);
    assert!(codes(verdict.findings()).contains(&"capture-long"));
}

#[test]
fn the_mapping_setting_applies_only_where_a_pin_selects_it() {
    let (mut panel, jeida) = (create_panel(1), Some(Mapping::Jeida24));
    let check_setting = |panel: &Panel| {
        let get_value = |key: &str| (key == "mapping").then(|| "jeida-24".to_owned());
        settings::Choices::typical(panel)
            .unwrap()
            .with_settings(panel, get_value)
            .check(panel)
    };
    assert_eq!(Receiver::from_setting(&panel, jeida), Receiver::default());
    assert_fails(&check_setting(&panel), "mapping");
    panel.lvds.mapping_select = Some(MappingSelect {
        low: Mapping::Jeida24,
        high: Mapping::Vesa24,
        source: panel.lvds.mapping.source.clone(),
    });
    assert_eq!(Receiver::from_setting(&panel, jeida).mapping, jeida);
    let verdict = check_setting(&panel);
    assert!(verdict.is_pass() && verdict.findings()[0].message.contains("select pin low"));
}

#[test]
fn the_slot_order_and_the_de_level_of_the_panel_file_are_the_right_ones() {
    let plain_words = flatten_frames(&create_frames(1, 2), 1);
    let source = create_panel(1).lvds.mapping.source;
    let (mut mirrored, mut active_low) = (create_panel(1), create_panel(1));
    mirrored.lvds.mirror = Some(Fact {
        value: true,
        source: source.clone(),
    });
    active_low.timing.de_active = Some(Fact {
        value: Level::Low,
        source,
    });
    let (mut mirrored_words, mut active_low_words) = (plain_words.clone(), plain_words.clone());
    mirrored_words
        .iter_mut()
        .flatten()
        .for_each(|word| *word = word.reverse_bits() >> 1);
    active_low_words.iter_mut().for_each(|word| word[2] ^= DE);
    for (panel, words) in [(mirrored, mirrored_words), (active_low, active_low_words)] {
        let verdict = check_lanes(&panel, &words, 0).unwrap();
        assert!(verdict.is_pass(), "{verdict:#?}");
        assert_eq!(
            check_lanes(&panel, &plain_words, 0).unwrap().outcome(),
            Outcome::Fail
        );
    }
}

#[test]
fn each_capture_of_the_verdict_cases_has_its_outcome_and_its_cause() {
    let read_case = |name: &str| fs::read(in_project("tests/cases/verdicts").join(name)).unwrap();
    let read_panel = |name| from_text(&String::from_utf8(read_case(name)).unwrap()).unwrap();
    let (small, syncs) = (read_panel("SMALL.toml"), read_panel("SYNCS.toml"));
    let read_capture = |panel, name| {
        Capture::read(Cursor::new(read_case(name)), &create_choices(panel, 0)).unwrap()
    };
    let pictures = [Picture {
        width: 64,
        height: 16,
        rgba: read_capture(&small, "control.zip").rgba(),
    }
    .into()];
    let cases = [
        (&small, "control.zip", None),
        (&small, "control-short.zip", None),
        (&small, "short-frames.zip", Some("v-active")),
        (&small, "de-stops.zip", Some("de-stopped")),
        (&small, "v-total-once.zip", Some("v-total")),
        (&small, "h-total-once.zip", Some("h-total")),
        (&small, "late-frame.zip", Some("picture-differs")),
        (&small, "first-frame.zip", Some("picture-differs")),
        (&small, "short-de.zip", Some("lines-uneven")),
        (&syncs, "no-syncs.zip", Some("syncs")),
    ];
    for (panel, name, code) in cases {
        let verdict = read_capture(panel, name)
            .check(panel, Receiver::default(), &pictures)
            .unwrap()
            .verdict;
        match code {
            Some(code) => assert_fails(&verdict, code),
            None => assert!(verdict.is_pass(), "{name}: {verdict:#?}"),
        }
    }
}
