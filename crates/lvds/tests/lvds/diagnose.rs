use crate::damage::{Damage, Wires, lanes, named, transmit};
use crate::support::{codes, noise, picture, seeded};
use panelsheet_lvds::diagnose::{Diagnosis, ExpectedPicture, Words, diagnose};
use panelsheet_lvds::faults::Fault;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::{Format, Picture};
use panelsheet_spec::Mapping;
use proptest::prelude::*;
use std::ops::Range;

fn format(links: u32, mapping: Mapping) -> Format {
    Format::plain((48, 12), links, mapping, (48 / links + 5, 15)).unwrap()
}

fn vesa() -> Format {
    format(2, Mapping::Vesa24)
}

fn check(panel: &Format, wires: &Wires, clocks: Range<usize>, meant: Option<&[u8]>) -> Diagnosis {
    let (lanes, clocks) = lanes(wires, clocks);
    let meant = meant.map(|rgba| Picture {
        width: panel.width,
        height: panel.height,
        rgba: rgba.to_vec(),
    });
    let words = Words {
        lanes: &lanes,
        clocks,
        bus_mapping: None,
        first_frame: 0,
    };
    diagnose(panel, words, meant.map(ExpectedPicture::from).as_ref())
}

/// A whole frame of `sent` with these faults, checked against `meant`.
fn frame(panel: &Format, sent: &[u8], faults: &[&str], meant: Option<&[u8]>) -> Diagnosis {
    check(
        panel,
        &transmit(panel, sent, &named(faults)),
        0..panel.words(),
        meant,
    )
}

fn names(diagnosis: &Diagnosis) -> Vec<String> {
    diagnosis.faults.iter().map(|fault| fault.name()).collect()
}

fn message<'a>(diagnosis: &'a Diagnosis, code: &str) -> &'a str {
    let found = diagnosis
        .findings
        .iter()
        .find(|finding| finding.code.as_str() == code);
    &found
        .unwrap_or_else(|| panic!("{:?}", diagnosis.findings))
        .message
}

/// Smooth, with a little grain.
fn photograph(panel: &Format) -> Vec<u8> {
    let grain = noise(panel.rgba_bytes(), 5);
    let level = |at: usize| {
        let (x, y) = (at / 4 % panel.width as usize, at / 4 / panel.width as usize);
        let wave = (x as f64 / (9 + at % 4 * 3) as f64 + y as f64 / 7.0).sin();
        if at % 4 == 3 {
            255
        } else {
            (125.0 + 110.0 * wave) as u8 + grain[at] % 4
        }
    };
    (0..panel.rgba_bytes()).map(level).collect()
}

fn lane_faults(panel: &Format) -> Vec<Vec<Fault>> {
    let mut kinds = Fault::by_kind(panel);
    kinds.retain(|kind| !matches!(kind[0], Fault::None | Fault::SingleLinkSource));
    kinds
}

/// The active words of two captures are equal, apart from the clock at each end of a line. A capture
/// has no absolute time, so `b` may also be all of `a`, a few clocks later or earlier.
fn same_picture(panel: &Format, a: &Wires, b: &Wires) -> bool {
    let inside = |bit: usize| {
        let (line, clock) = (
            bit as u32 / 7 / panel.h_total,
            bit as u32 / 7 % panel.h_total,
        );
        line < panel.height && (1..panel.h_active() - 1).contains(&clock)
    };
    (-5..=5_isize).any(|clocks| {
        a.values().zip(b.values()).all(|(a, b)| {
            let shift =
                |bit: usize| (bit as isize + 7 * clocks).rem_euclid(b.len() as isize) as usize;
            (0..a.len()).all(|bit| a[bit] == b[shift(bit)] || clocks == 0 && !inside(bit))
        })
    })
}

fn both_forms(name: &str) -> [Damage; 2] {
    [false, true].map(|other_form| Damage {
        name: name.to_owned(),
        other_form,
    })
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(300) })]

    #[test]
    fn one_or_two_faults_get_the_fewest_names_that_reproduce_the_capture(
        links in 1..=2_u32,
        mapping in prop::sample::select(&Mapping::ALL[..]),
        seed: u32,
        picks in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, bool)>(), 0..=2),
        skipped in prop_oneof![Just(0), 0..150_usize],
    ) {
        let panel = format(links, mapping);
        let (rgba, kinds) = (picture(&panel, seed), lane_faults(&panel));
        let mut damage: Vec<_> = picks.iter().map(|&(kind, place, other_form)| Damage {
            name: place.get(&kinds[kind.index(kinds.len())]).name(),
            other_form,
        }).collect();
        damage.dedup_by(|a, b| a.name == b.name || a.name.starts_with("data") && b.name.starts_with("data"));
        let wires = transmit(&panel, &rgba, &damage);
        let found = check(&panel, &wires, skipped..panel.words(), Some(&rgba));
        let found_names = names(&found);

        let reproduces = |damage: &[Damage]| same_picture(&panel, &transmit(&panel, &rgba, damage), &wires);
        let reproduced = match &found_names[..] {
            [] => reproduces(&[]),
            [only] => both_forms(only).into_iter().any(|fault| reproduces(&[fault])),
            [first, second] => both_forms(first).into_iter().any(|first| {
                both_forms(second).into_iter().any(|second| reproduces(&[first.clone(), second]))
            }),
            _ => false,
        };
        prop_assert!(reproduced, "{damage:?} gave {:?}", found.findings);
        prop_assert!(found_names.len() <= damage.len(), "{damage:?} gave {found_names:?}");
        if found_names.len() == 2 {
            let alone = |fault: &Damage| reproduces(std::slice::from_ref(fault));
            prop_assert!(!damage.iter().any(alone), "{damage:?} gave {found_names:?}");
        }
        if damage.is_empty() {
            prop_assert!(codes(&found.findings).iter().all(|&code| code == "picture-partial"));
        }
    }
}

#[test]
fn every_single_fault_is_named_on_a_photograph() {
    let (panel, rgba) = (vesa(), photograph(&vesa()));
    for fault in lane_faults(&panel).concat() {
        let name = fault.name();
        let forms = fault.list_forms().len();
        for damage in both_forms(&name).into_iter().take(forms) {
            let wires = transmit(&panel, &rgba, &[damage]);
            let found = check(&panel, &wires, 0..panel.words(), Some(&rgba));
            assert_eq!(names(&found), [name.as_str()]);
        }
    }
}

#[test]
fn two_faults_that_equal_one_get_that_one_name() {
    let (panel, rgba) = (format(1, Mapping::Vesa24), picture(&vesa(), 3));
    let found = frame(&panel, &rgba, &["other-mapping", "dead-O3"], Some(&rgba));
    assert_eq!(names(&found), ["six-bit-source"]);
}

#[test]
fn a_part_from_the_middle_of_a_frame_is_found_in_the_picture() {
    let (panel, rgba) = (vesa(), photograph(&vesa()));
    let wires = transmit(&panel, &rgba, &named(&["inverted-O2", "crossed-E0-E3"]));
    let found = check(&panel, &wires, 4 * 29 + 10..7 * 29 + 8, Some(&rgba));
    assert_eq!(names(&found), ["crossed-E0-E3", "inverted-O2"]);
    let comparison = found.comparison.unwrap();
    assert_eq!(
        (comparison.rows, comparison.compared_pixels),
        ((4, 7), 28 + 96 + 16)
    );
}

#[test]
fn one_wrong_pixel_has_no_name_and_is_shown() {
    let (panel, mut meant) = (vesa(), photograph(&vesa()));
    let at = (7 * 48 + 13) * 4;
    meant[at..][..3].copy_from_slice(&[0xc8, 0x3a, 0x65]);
    let mut sent = meant.clone();
    sent[at + 2] = 0x64;
    let found = frame(&panel, &sent, &[], Some(&meant));
    assert_eq!(codes(&found.findings), ["picture-differs", "fault-unknown"]);
    assert!(found.faults.is_empty());
    assert!(message(&found, "picture-differs").contains("1 of 576 pixels. The first wrong pixel is at x 13, y 7: it is #C83A64 and should be #C83A65"));
    let difference = found.difference.unwrap().rgba;
    let marked = (0..576).filter(|pixel| difference[pixel * 4..][..3] == [255, 0, 255]);
    assert_eq!(marked.collect::<Vec<_>>(), [at / 4]);
}

#[test]
fn bits_that_no_fault_explains_are_traced() {
    let (panel, meant) = (format(1, Mapping::Vesa24), picture(&vesa(), 9));
    let mut sent = meant.clone();
    sent.chunks_mut(4)
        .for_each(|pixel| pixel[1] = pixel[1].reverse_bits());
    let found = frame(&panel, &sent, &[], Some(&meant));
    assert!(found.faults.is_empty());
    assert!(
        message(&found, "bits-traced").contains("G0 (lane O0) carries G7; G1 (lane O1) carries G6")
    );
}

#[test]
fn causes_that_the_picture_cannot_tell_apart_are_all_named() {
    let white = Pattern::White.draw(48, 12);
    let found = frame(&vesa(), &white, &["dead-O1"], Some(&white));
    assert_eq!(names(&found), ["dead-O1", "inverted-O1"]);
    assert!(
        message(&found, "fault-ambiguous")
            .contains("dead-O1, or inverted-O1. Send the wiring pattern")
    );
}

#[test]
fn with_no_picture_the_patterns_are_tried() {
    let wiring = Pattern::Wiring.draw(48, 12);
    let found = frame(&vesa(), &wiring, &["swapped-links", "stuck-low-G4"], None);
    assert_eq!(names(&found), ["stuck-low-G4", "swapped-links"]);
    let sound = frame(&vesa(), &wiring, &[], None);
    assert_eq!(codes(&sound.findings), ["pattern-recognised"]);
}

#[test]
fn with_no_picture_a_plain_colour_is_not_blamed() {
    for colour in [
        [0x3f, 0x3f, 0x3f, 255],
        [0, 0, 255, 255],
        [0xf8, 0xfc, 0xf8, 255],
    ] {
        let wires = transmit(&vesa(), &colour.repeat(576), &[]);
        for clocks in [0..vesa().words(), 0..29] {
            assert_eq!(
                names(&check(&vesa(), &wires, clocks, None)),
                [""; 0],
                "{colour:?}"
            );
        }
    }
}

#[test]
fn with_no_picture_faults_in_de_are_still_named() {
    let rgba = photograph(&vesa());
    for fault in [
        "inverted-O2",
        "crossed-O1-O2",
        "mirrored",
        "dead-link-E",
        "dead-E2",
        "slipped-O2",
    ] {
        assert_eq!(names(&frame(&vesa(), &rgba, &[fault], None)), [fault]);
    }
}

#[test]
fn with_no_picture_a_far_smoother_mapping_is_hinted_at() {
    for mapping in [Mapping::Vesa24, Mapping::Jeida24] {
        let (panel, rgba) = (format(1, mapping), photograph(&vesa()));
        let wrong = frame(&panel, &rgba, &["other-mapping"], None);
        assert_eq!(
            codes(&wrong.findings),
            ["mapping-hint", "picture-unchecked"]
        );
        let six_bits: Vec<_> = rgba.iter().map(|level| level & 0xfc).collect();
        for sound in [rgba, six_bits, picture(&panel, 1)] {
            assert_eq!(
                codes(&frame(&panel, &sound, &[], None).findings),
                ["picture-unchecked"]
            );
        }
    }
}

#[test]
fn a_source_with_one_link_is_named_with_its_other_faults() {
    let (source, rgba) = (format(1, Mapping::Vesa24), photograph(&vesa()));
    let wires = transmit(&source, &rgba, &named(&["red-blue-swapped"]));
    let found = check(&vesa(), &wires, 0..source.words(), Some(&rgba));
    assert_eq!(names(&found), ["single-link-source", "red-blue-swapped"]);
    assert_eq!(
        names(&check(&vesa(), &wires, 0..source.words(), None)),
        ["single-link-source"]
    );
}

#[test]
fn syncs_and_data_during_blanking_are_no_fault() {
    let (panel, rgba) = (vesa(), photograph(&vesa()));
    let mut wires = transmit(&panel, &rgba, &[]);
    let junk = noise(panel.words() * 7, 2);
    for (name, bits) in &mut wires {
        for (at, bit) in bits.iter_mut().enumerate() {
            let (blank, slot) = (at / 7 % 29 >= 24 || at / 7 / 29 >= 12, at % 7);
            match (&name[1..], slot) {
                ("2", 0) => {}
                ("2", 1 | 2) => *bit = !blank,
                _ if blank => *bit = junk[at] > 127,
                _ => {}
            }
        }
    }
    assert_eq!(
        check(&panel, &wires, 0..panel.words(), Some(&rgba)).findings,
        []
    );
}

#[test]
fn a_later_frame_is_compared_too() {
    let (panel, rgba) = (vesa(), photograph(&vesa()));
    let mut wires = transmit(&panel, &rgba, &[]);
    wires
        .values_mut()
        .for_each(|bits| bits.extend(bits.clone()));
    assert_eq!(
        check(&panel, &wires, 100..2 * panel.words(), Some(&rgba)).findings,
        []
    );
    wires.get_mut("E0").unwrap()[(panel.words() + 29 + 3) * 7] ^= true;
    let found = check(&panel, &wires, 0..2 * panel.words(), Some(&rgba));
    assert!(message(&found, "picture-differs").contains("x 7, y 1"));
}

#[test]
fn a_black_frame_while_the_source_starts_is_an_error() {
    let (panel, rgba) = (vesa(), photograph(&vesa()));
    let mut wires = transmit(&panel, &Pattern::Black.draw(48, 12), &[]);
    for (name, bits) in transmit(&panel, &rgba, &[]) {
        wires.get_mut(&name).unwrap().extend(bits);
    }
    let found = check(&panel, &wires, 0..2 * panel.words(), Some(&rgba));
    assert_eq!(
        codes(&found.findings),
        ["picture-differs", "first-frame-differs"]
    );
    assert_eq!(found.comparison.unwrap().frame, Some(0));
}

#[test]
fn a_capture_with_no_line_of_the_right_width_is_not_called_equal() {
    let narrow = Format::plain((40, 12), 2, Mapping::Vesa24, (29, 15)).unwrap();
    let wires = transmit(&narrow, &picture(&narrow, 1), &[]);
    for clocks in [0..narrow.words(), 12 * 29..15 * 29, 0..0] {
        let found = check(&vesa(), &wires, clocks, Some(&picture(&vesa(), 1)));
        assert_eq!(codes(&found.findings), ["picture-not-compared"]);
    }
}

#[test]
fn a_sound_source_of_another_width_is_not_blamed_for_how_it_starts() {
    for (width, idle_clocks) in [(10, 1), (10, 9), (32, 3), (32, 20), (60, 5)] {
        let source = Format::plain((width, 12), 1, Mapping::Jeida18, (width + 5, 15)).unwrap();
        let mut wires = transmit(&source, &picture(&source, 1), &[]);
        // The lanes are low at first. After that, VS is high.
        for (name, bits) in &mut wires {
            if name == "O2" {
                bits.iter_mut().skip(1).step_by(7).for_each(|vs| *vs = true);
            }
            bits.splice(..0, vec![false; 7 * idle_clocks]);
        }
        for clocks in [0..70, 0..source.words()] {
            let found = check(&vesa(), &wires, clocks, None);
            assert_eq!(names(&found), [""; 0], "{width}, {idle_clocks}");
        }
        let meant = picture(&vesa(), 1);
        let found = check(&vesa(), &wires, 0..source.words(), Some(&meant));
        assert_eq!(codes(&found.findings), ["picture-not-compared"], "{width}");
    }
}

#[test]
fn a_bar_of_half_a_line_is_not_taken_for_de() {
    let source = format(1, Mapping::Vesa24);
    let line = [[0, 1, 0, 255].repeat(24), [0, 0, 0, 255].repeat(24)].concat();
    let wires = transmit(&source, &line.repeat(12), &[]);
    let found = check(&vesa(), &wires, 0..source.words(), None);
    assert_eq!(names(&found), ["single-link-source"]);
}

#[test]
fn a_bus_has_only_the_faults_of_colour_bits() {
    let (source, rgba) = (format(1, Mapping::Vesa24), photograph(&vesa()));
    let six_bits: Vec<_> = rgba.iter().map(|level| level & 0xfc).collect();
    let meant = ExpectedPicture::from(Picture {
        width: 48,
        height: 12,
        rgba: rgba.clone(),
    });
    let on_bus = |panel: Format, sent: &[u8], faults: &[&str]| {
        let (lanes, clocks) = lanes(&transmit(&source, sent, &named(faults)), 0..source.words());
        diagnose(
            &panel,
            Words {
                lanes: &lanes,
                clocks,
                bus_mapping: Some(Mapping::Vesa24),
                first_frame: 0,
            },
            Some(&meant),
        )
    };
    assert_eq!(on_bus(vesa(), &rgba, &[]).findings, []);
    assert_eq!(
        on_bus(format(1, Mapping::Jeida18), &six_bits, &[]).findings,
        []
    );
    assert_eq!(names(&on_bus(vesa(), &six_bits, &[])), ["six-bit-source"]);
    assert_eq!(names(&on_bus(vesa(), &rgba, &["late-B3"])), ["late-B3"]);
    assert_eq!(
        names(&on_bus(vesa(), &rgba, &["data-early-2"])),
        ["data-early-2"]
    );
    assert_eq!(names(&on_bus(vesa(), &rgba, &["crossed-O0-O1"])), [""; 0]);
}

#[test]
fn the_gallery_shows_what_a_receiver_makes_of_each_faulty_transmitter() {
    for panel in [
        vesa(),
        format(1, Mapping::Jeida18),
        format(2, Mapping::Jeida24),
    ] {
        let rgba = picture(&panel, 4);
        for fault in lane_faults(&panel).concat() {
            let wires = transmit(&panel, &rgba, &named(&[&fault.name()]));
            let mut expected =
                panelsheet_lvds::decode_aligned(&panel, &lanes(&wires, 0..panel.words()).0);
            let live = wires.iter().filter(|(name, _)| {
                name.ends_with('2') && fault.name() != format!("dead-link-{}", &name[..1])
            });
            let mut locks = true;
            for (at, pixel) in expected.chunks_mut(4).enumerate() {
                let word = at / 48 * panel.h_total as usize + at % 48 / panel.links as usize;
                if fault.name().ends_with('C') || live.clone().any(|(_, bits)| !bits[word * 7]) {
                    pixel[..3].fill(0);
                    locks = false;
                }
            }
            let shown = fault.show(&panel, &rgba).unwrap();
            assert!(shown.rgba == expected && shown.locks == locks, "{fault:?}");
        }
    }
}
