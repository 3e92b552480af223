//! Captures that allow more than one reading are decoded rightly, or the doubt is named.

use crate::finding_signals::word;
use crate::recordings::{BIT_PS, Source, read};
use crate::support::{codes, pack, tiny};
use panelsheet_lvds::Lane;
use panelsheet_lvds::capture::{Capture, CaptureError, Choices, Receiver};
use panelsheet_spec::Mapping::Vesa24;
use std::io::Cursor;

/// The 24 bits of link O's pixel, with red on the left.
const RGB_BITS: &str = "O3:5,O3:6,O0:1,O0:2,O0:3,O0:4,O0:5,O0:6,O3:3,O3:4,O1:2,O1:3,O1:4,O1:5,O1:6,O0:0,O3:1,O3:2,O2:3,O2:4,O2:5,O2:6,O1:0,O1:1";

fn read_for_panel(file: &str, links: u32, h_active: u32) -> Result<Capture, CaptureError> {
    let choices = Choices::for_panel(&tiny(links, h_active, 6), Receiver::default(), Vec::new());
    Capture::read(Cursor::new(file), &choices)
}

/// The words of a link, each under `template` with its lane number for `#`.
fn format_words(link: &str, template: &str) -> String {
    let format_word = |lane: u32| {
        format!(
            "{}={} ",
            template.replace('#', &lane.to_string()),
            word(&format!("{link}{lane}"), false)
        )
    };
    (0..4).map(format_word).collect()
}

#[track_caller]
fn assert_picture(capture: &Capture, source: &Source, label: &str) {
    let (assigned, findings) = (&capture.assigned, capture.all_findings());
    assert!(
        capture.rgba() == source.rgba,
        "{label}: {} wide\n{assigned:?}\n{findings:?}",
        capture.width()
    );
}

#[test]
fn words_that_are_named_like_lanes_are_read_as_words() {
    let source = Source::noise(1, Vesa24);
    for template in ["tx#", "lane#", "lvds_d#", "O#"] {
        for clock in ["tx_clk=1111000", "lvds_clk=1110000", "OC=0001111"] {
            let signals = format_words("O", template) + clock;
            let capture = read(source.vcd(&signals));
            assert_picture(&capture, &source, &format!("{template} {clock}"));
            assert_eq!(capture.all_findings(), []);
        }
    }
}

#[test]
fn words_on_opposite_clock_edges_have_their_own_width() {
    let source = Source::noise(2, Vesa24);
    let words = format_words("O", "odd#") + &format_words("E", "even#");
    for clock in ["clk=1111000", "clk=0000111", ""] {
        let file = source.vcd_timed(&format!("{words} {clock}"), |path, bit| {
            (bit + if path.starts_with("even") { 4 } else { 0 }) * BIT_PS
        });
        let capture = read(file);
        assert_picture(&capture, &source, clock);
        assert!(
            codes(&capture.all_findings()).contains(&"reading-ambiguous"),
            "{clock}"
        );
    }
}

#[test]
fn words_at_twice_the_clock_rate_are_refused_if_they_may_be_two_links() {
    let source = Source::noise(1, Vesa24);
    let file = source.vcd(&(format_words("O", "word#") + "clk=11111110000000"));
    assert_eq!(
        read_for_panel(&file, 2, 12).unwrap_err(),
        CaptureError::WordsOnBothEdges("tb.clk".into())
    );
    assert_picture(&read_for_panel(&file, 1, 24).unwrap(), &source, "one link");
    assert!(codes(&read(file).all_findings()).contains(&"reading-ambiguous"));
}

#[test]
fn a_late_de_does_not_shift_the_picture() {
    let source = Source::noise(1, Vesa24);
    let words = format_words("O", "word#").replace("O2:0", "O2:0>");
    for clock in ["clk=1111000", "clk=1000000", ""] {
        assert_picture(
            &read(source.vcd(&format!("{words} {clock}"))),
            &source,
            clock,
        );
    }
}

#[test]
fn a_second_link_in_another_scope_is_found_and_a_receiver_s_copy_is_not() {
    let source = Source::noise(2, Vesa24);
    let signals = "tb.u1.tx1=O3,O2,O1,O0 tb.u1.clk=OC tb.u2.tx2=E3,E2,E1,E0 tb.u2.clk=EC";
    assert_picture(&read(source.vcd(signals)), &source, signals);
    let words = format_words("O", "tb.upper.word#") + &format_words("E", "tb.lower.word#");
    assert_picture(
        &read(source.vcd(&(words + "clk=1110000"))),
        &source,
        "words",
    );

    let single = Source::noise(1, Vesa24);
    let signals = "tb.source.d=O3,O2,O1,O0 tb.source.clk=OC tb.sink.d=0,O2,!O0,O1";
    assert_picture(&read(single.vcd(signals)), &single, signals);
}

#[test]
fn numbered_rgb_buses_are_two_pixels_unless_one_is_a_copy() {
    let odd = RGB_BITS;
    let source = Source::noise(2, Vesa24);
    let file = source.vcd(&format!(
        "rgb0={odd} rgb1={} de=O2:0 clk=1110000",
        odd.replace('O', "E")
    ));
    assert_picture(
        &read_for_panel(&file, 2, 24).unwrap(),
        &source,
        "two pixels",
    );
    assert_eq!(codes(&read(file).all_findings()), ["reading-ambiguous"]);

    let delayed = odd.replace(',', ">>>>>>>,") + ">>>>>>>";
    let file = source.vcd(&format!("rgb0={odd} rgb1={delayed} de=O2:0 clk=1110000"));
    assert_eq!(read_for_panel(&file, 2, 24).unwrap().width(), 24);
    assert_eq!(read(file).all_findings(), []);
}

#[test]
fn times_that_a_spreadsheet_rounded_are_refused_by_their_column() {
    let source = Source::noise(1, Vesa24);
    let table = source.table("D0=O0 D1=O1 D2=O2 D3=O3 D4=OC", 1.0);
    let write_csv = |digits: usize| {
        let rows = table.lines().skip(2).enumerate();
        let rows = rows.map(|(index, row)| format!("{:.digits$E},{row}\n", index as f64 * 2e-9));
        format!("Time [s],D0,D1,D2,D3,D4\n{}", rows.collect::<String>())
    };
    assert_picture(&read(write_csv(8)), &source, "nine digits");
    assert_eq!(
        read_for_panel(&write_csv(2), 1, 24).unwrap_err(),
        CaptureError::RoundedTimes("Time [s]".into())
    );
}

#[test]
fn identical_links_in_two_instances_are_both_read_with_a_finding() {
    let source = Source::plain(2, [200, 58, 101]);
    let pins = "tb.north.d=O3,O2,O1,O0 tb.north.clk=OC tb.south.d=E3,E2,E1,E0 tb.south.clk=EC";
    let words = format_words("O", "tb.north.word#") + &format_words("E", "tb.south.word#");
    for signals in [pins, &(words + "clk=1110000")] {
        let file = source.vcd(signals);
        for capture in [read(&file), read_for_panel(&file, 2, 24).unwrap()] {
            assert_picture(&capture, &source, signals);
            assert_eq!(codes(&capture.all_findings()), ["reading-ambiguous"]);
        }
        let single_link = read_for_panel(&file, 1, 24).unwrap();
        assert_eq!(
            (single_link.width(), single_link.all_findings()),
            (24, vec![])
        );
    }
}

#[test]
fn the_clock_of_a_second_instance_is_checked() {
    let source = Source::noise(2, Vesa24);
    let signals = "tb.north.d=O3,O2,O1,O0 tb.north.clk=OC tb.south.d=E3,E2,E1,E0 tb.south.clk=0";
    let capture = read(source.vcd(signals));
    assert_picture(&capture, &source, signals);
    assert!(codes(&capture.all_findings()).contains(&"clock-dead"));
}

#[test]
fn rgb_buses_in_two_instances_are_two_pixels() {
    let even = RGB_BITS.replace('O', "E");
    let signals = format!("tb.north.rgb={RGB_BITS} tb.south.rgb={even} de=O2:0 clk=1110000");
    for (source, code) in [
        (Source::noise(2, Vesa24), "link-order-assumed"),
        (Source::plain(2, [200, 58, 101]), "reading-ambiguous"),
    ] {
        let file = source.vcd(&signals);
        let capture = read_for_panel(&file, 2, 24).unwrap();
        assert_picture(&capture, &source, code);
        assert_eq!(codes(&capture.all_findings()), [code]);
        assert_eq!(codes(&read(file).all_findings()), ["reading-ambiguous"]);
    }
}

#[test]
fn an_unused_vector_bit_is_not_the_second_link() {
    let source = Source::noise(2, Vesa24);
    let format_link = |scope: &str, link: &str| {
        let lanes = (0..4).map(|lane| format!("tb.{scope}.d{lane}=0,{link}{lane} "));
        lanes.collect::<String>() + &format!("tb.{scope}.clk=0,{link}C ")
    };
    let signals = format_link("tx_a", "O") + &format_link("tx_b", "E");
    let capture = read(source.vcd(&signals));
    assert_picture(&capture, &source, &signals);
    assert_eq!(capture.all_findings(), []);
}

#[test]
fn words_in_one_vector_may_have_lane_0_on_the_left() {
    let source = Source::noise(1, Vesa24);
    let words = ["O0", "O1", "O2", "O3"].map(|lane| word(lane, false));
    let capture = read(source.vcd(&format!("din={} clk=1110000", words.join(","))));
    assert_picture(&capture, &source, "reversed lanes");
    assert_eq!(codes(&capture.all_findings()), ["reading-ambiguous"]);
}

#[test]
fn a_colour_bit_that_lasts_whole_rows_is_not_taken_for_de() {
    // 200 × 8 active clocks in 220 × 10. Lanes 0 and 2 are crossed, and the colours run in the blanking.
    let create_lane = |get_word: &dyn Fn(usize, usize) -> usize| {
        let words = (0..2 * 220 * 10).map(|clock| get_word(clock % 220, clock / 220 % 10));
        let levels = words.flat_map(|word| (0..7).map(move |slot| word << slot & 0x40 != 0));
        pack(&levels.collect::<Vec<_>>())
    };
    let lanes = [
        (
            Lane::O0,
            create_lane(&|x, y| usize::from(x < 200 && y < 8) << 6 | x & 15),
        ),
        (Lane::O1, create_lane(&|x, _| x & 127)),
        (Lane::O2, create_lane(&|x, y| (y & 2) << 5 | x & 63)),
        (Lane::OC, create_lane(&|_, _| 0b110_0011)),
    ];
    let capture = Capture::from_lanes(lanes.into_iter().collect(), &Choices::default()).unwrap();
    assert_eq!((capture.width(), capture.height()), (200, 8));
    assert!(codes(&capture.all_findings()).contains(&"de-misplaced"));
}

#[test]
fn aliases_in_many_scopes_do_not_change_the_reading() {
    let source = Source::noise(2, Vesa24);
    let file = source.vcd("left=O3,O2,O1,O0 clk=OC right=E3,E2,E1,E0");
    let format_scope = |index| {
        format!(
            "$scope module s{index} $end $var wire 4 s0 d $end $var wire 1 s1 c $end $upscope $end\n"
        )
    };
    let aliases: String = (0..100).map(format_scope).collect();
    let file = file.replace(
        "$enddefinitions",
        &format!("$scope module tb $end {aliases} $upscope $end $enddefinitions"),
    );
    assert_picture(&read(file), &source, "aliases");
}
