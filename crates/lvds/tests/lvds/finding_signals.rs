//! Signals are found by what they do, whatever they are called and whatever lies beside them.

use crate::recordings::{BIT_PS, Source, read};
use crate::support::{codes, picture};
use panelsheet_lvds::capture::{Capture, CaptureError, Choices};
use panelsheet_lvds::{Lane, Link};
use panelsheet_spec::Mapping::{Jeida18, Vesa24};
use std::io::Cursor;

const PINS: &str = "odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3,E2,E1,E0 even_clk=EC";

fn assert_decodes(source: &Source, file: &str, label: &str) {
    let capture = read(file);
    let context = format!(
        "{label}\n{:?}\n{:?}",
        capture.assigned,
        capture.all_findings()
    );
    assert!(capture.rgba() == source.rgba, "{context}");
    let frame = capture.frame.as_ref().unwrap();
    assert_eq!(
        (frame.h_total, frame.v_total),
        (Some(33), Some(11)),
        "{context}"
    );
    let is_note = |code: &&str| code.ends_with("order-assumed") || *code == "bit-order";
    assert!(
        codes(&capture.all_findings()).iter().all(is_note),
        "{context}"
    );
}

/// The lanes' words as vectors, with slot 0 on the left or on the right.
pub fn word(lane: &str, reversed: bool) -> String {
    let slots = (0..7).map(|slot| format!("{lane}:{}", if reversed { 6 - slot } else { slot }));
    slots.collect::<Vec<_>>().join(",")
}

#[test]
fn one_link_under_any_names() {
    let four = [
        "a=O3,O2,O1,O0 b=OC",
        "pins=OC,O3,O2,O1,O0",
        "pins=O3,O2,O1,O0,OC",
        "tx4=O3 tx3=O2 tx2=O1 tx1=O0 txc=OC",
        "ta=O0 tb=O1 tc=O2 td=O3 tclk=OC",
        "y0m=!O0 y0p=O0 y1m=!O1 y1p=O1 y2m=!O2 y2p=O2 y3m=!O3 y3p=O3 clkm=!OC clkp=OC",
        "tb.ser[0].q=O0 tb.ser[1].q=O1 tb.ser[2].q=O2 tb.ser[3].q=O3 tb.ser[4].q=OC",
        // A divided pixel clock, a slot counter, a bit clock and a shift register.
        "pixel_clk=1111000 slot=0000111,0011001,0101010 fast_clk=01 out=O3,O2,O1,O0 out_clk=OC \
         tb.dut.shift=O2,O2>,O2>>,O2>>>,O2>>>>,O2>>>>>,O2>>>>>>",
        // A second register stage, and a receiver's copy, are not the even link.
        "d=O3,O2,O1,O0 d1=O3>,O2>,O1>,O0> echo=O3,O2,O1,O0 clk=OC",
        "d=O3,O2,O1,O0 d_b=!O3,!O2,!O1,!O0 clk=OC clk_b=!OC",
    ];
    let three = [
        "out_blue_sync=O2 out_clock=OC out_green_blue=O1 out_red_green=O0",
        "tx0=O0 tx1=O1 tx2=O2 tx3=O1:3 txclk=OC",
        "lvds=O2,O1,O0 lvds_clk=1100001 b=O2:3,O2:4,O2:5,O2:6",
    ];
    for (mapping, layouts) in [(Vesa24, &four[..]), (Jeida18, &three)] {
        let source = Source::noise(1, mapping);
        for signals in layouts {
            assert_decodes(&source, &source.vcd(signals), signals);
        }
    }
}

#[test]
fn two_links_under_any_names() {
    let source = Source::noise(2, Vesa24);
    let layouts = [
        "even_d=E3,E2,E1,E0 even_clk=EC odd_d=O3,O2,O1,O0 odd_clk=OC",
        "port_b=E3,E2,E1,E0 port_a=O3,O2,O1,O0 ck=OC",
        "tx2_d=E3,E2,E1,E0 tx2_clk=EC tx1_d=O3,O2,O1,O0 tx1_clk=OC",
        "all=E3,E2,E1,E0,O3,O2,O1,O0 clk=OC",
        "all=EC,E3,E2,E1,E0,OC,O3,O2,O1,O0",
        "tb.u_even.q=E3,E2,E1,E0 tb.u_even.clk=EC tb.u_odd.q=O3,O2,O1,O0 tb.u_odd.clk=OC",
        "clk=0 odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3,E2,E1,E0 even_clk=EC",
        "clk=11111110000000 odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3,E2,E1,E0",
        "left=O3,O2,O1,O0 right=E3,E2,E1,E0 clk=OC",
        "odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3>>,E2>>,E1>>,E0>> even_clk=EC>>",
    ];
    for signals in layouts {
        assert_decodes(&source, &source.vcd(signals), signals);
    }
}

#[test]
fn plain_pictures_and_ramps_do_not_mislead() {
    let ramp = Source::new(2, Vesa24, |format| {
        (0..format.width * format.height)
            .flat_map(|at| [(at % format.width) as u8; 3].into_iter().chain([255]))
            .collect()
    });
    let colours = [
        [0, 0, 0],
        [255, 255, 255],
        [0xc8, 0x3a, 0x65],
        [15, 0, 0],
        [0, 0, 255],
    ];
    for source in colours
        .map(|colour| Source::plain(2, colour))
        .into_iter()
        .chain([ramp])
    {
        let label = format!("{:?}", &source.rgba[..8]);
        assert_decodes(&source, &source.vcd(PINS), &label);
        assert_decodes(
            &source,
            &source.vcd(&PINS.replace("=OC", "=1100001").replace("=EC", "=1100001")),
            &label,
        );
        for reversed in [false, true] {
            let lanes = Link::ALL.into_iter().flat_map(Link::data);
            let words = lanes.map(|lane| format!("w{lane}={} ", word(lane.name(), reversed)));
            assert_decodes(
                &source,
                &source.vcd(&(words.collect::<String>() + "pclk=1110000")),
                &label,
            );
        }
    }
}

#[test]
fn an_analyser_s_numbered_inputs_at_any_sample_rate() {
    let (three, four) = (Source::noise(1, Jeida18), Source::noise(1, Vesa24));
    let layouts = [
        (&three, "D0=OC D1=O0 D2=O1 D3=O2 D4=0 D5=0 D6=0 D7=0"),
        (&three, "D0=O0 D1=O1 D2=O2 D3=OC D4=O2:2"),
        (
            &three,
            "D0=O0 D1=!O0 D2=O1 D3=!O1 D4=O2 D5=!O2 D6=OC D7=!OC",
        ),
        (&four, "D0=1 D1=O0 D2=O1 D3=OC D4=O2 D5=O3 D6=0 D7=0"),
    ];
    for ((source, signals), rate) in layouts.into_iter().zip([2.3_f64, 3.0, 4.71, 2.6]) {
        let file = source.table(signals, rate);
        assert_decodes(source, &file, signals);
        let mhz: f64 = read(file).clock_mhz.unwrap();
        assert!((mhz * 7.0 * rate / 100.0 - 1.0).abs() < 1e-3, "{mhz}");
    }
}

#[test]
fn words_and_rgb_buses_in_one_vector() {
    let source = Source::noise(1, Vesa24);
    let words = ["O3", "O2", "O1", "O0"]
        .map(|lane| word(lane, false))
        .join(",");
    let red = "O3:5,O3:6,O0:1,O0:2,O0:3,O0:4,O0:5,O0:6";
    let green = "O3:3,O3:4,O1:2,O1:3,O1:4,O1:5,O1:6,O0:0";
    let blue = "O3:1,O3:2,O2:3,O2:4,O2:5,O2:6,O1:0,O1:1";
    let layouts = [
        format!("tx_in={words} clk=0001111 clk_x7=01"),
        format!("q={red},{green},{blue} x=O2:0 hsync=O2:2 k=1110000"),
        format!("bgr={blue},{green},{red} blank=!O2:0 pclk=1110000"),
        format!(
            "oRed={red} oGreen={green} oBlue={blue} o_de=O2:0 de_d1=O2:0>>>>>>> hs=!O2:2 clk=1110000"
        ),
    ];
    for signals in layouts {
        assert_decodes(&source, &source.vcd(&signals), &signals);
    }
}

#[test]
fn words_with_only_a_bit_clock_are_read_once_in_seven_periods() {
    let words = ["O0", "O1", "O2", "O3"].map(|lane| format!("w{lane}={}", word(lane, false)));
    let words = words.join(" ");
    // DE comes from a register, one bit clock after the colours.
    let late_de = words.replace("O2:0", "O2:0>");
    let counter = format!("{words} slot=0000111,0011001,0101010");
    let (noise, plain) = (Source::noise(1, Vesa24), Source::plain(1, [200, 58, 101]));
    let cases = [
        (&noise, &words),
        (&noise, &late_de),
        (&plain, &counter),
        (&plain, &words),
    ];
    for (source, signals) in cases {
        let clock: String = (0..source.wire("0").len() as u64)
            .map(|bit| {
                format!(
                    "#{}\n1k\n#{}\n0k\n",
                    bit * BIT_PS,
                    bit * BIT_PS + BIT_PS / 2
                )
            })
            .collect();
        let dump = source.vcd(signals);
        let (header, changes) = dump.split_once("$enddefinitions $end\n").unwrap();
        let mut steps: Vec<_> = changes.split('#').chain(clock.split('#')).collect();
        steps.retain(|step| !step.is_empty());
        steps.sort_by_key(|step| step.lines().next().unwrap().parse::<u64>().unwrap());
        let steps = steps.join("#");
        let capture = read(format!(
            "{header}$var wire 1 k clk $end $enddefinitions $end\n#{steps}"
        ));
        assert!(capture.rgba() == source.rgba, "{signals}");
        let doubt = (signals == &late_de).then_some("reading-ambiguous");
        let expected: Vec<_> = doubt.into_iter().chain(["bit-clock"]).collect();
        assert_eq!(codes(&capture.all_findings()), expected);
        assert_eq!(capture.clock_mhz, Some(71.4286));
    }
}

#[test]
fn a_colour_bit_that_is_high_for_3_parts_in_7_is_not_a_clock_lane() {
    let (width, height, h_total) = (64, 8, 71);
    let colour = |x: u32, y: u32| [x * 255 / width, y * 255 / height, (x * 5 + y * 9) % 256];
    let mut file = "$timescale 1ns $end $var wire 1 k clk $end $var wire 1 e de $end
        $var wire 8 r r $end $var wire 8 g g $end $var wire 8 b b $end $enddefinitions $end\n"
        .to_owned();
    let mut rgba = Vec::new();
    for clock in 0..h_total * (height + 2) {
        let (x, line) = (clock % h_total, clock / h_total);
        let is_active = x < width && (1..=height).contains(&line);
        let [r, g, b] = if is_active {
            colour(x, line - 1)
        } else {
            [0; 3]
        };
        let (time, de) = (clock * 10, u8::from(is_active));
        file += &format!(
            "#{time} 0k {de}e b{r:b} r b{g:b} g b{b:b} b #{} 1k\n",
            time + 5
        );
        if is_active {
            rgba.extend([r, g, b, 255].map(|level| level as u8));
        }
    }
    let capture = read(file);
    assert!(
        capture.mapping.is_none() && capture.rgba() == rgba,
        "{:?}",
        capture.assigned
    );
}

#[test]
fn a_fault_on_the_pins_is_reported_and_not_repaired() {
    let source = Source::noise(1, Vesa24);
    let inside = "tb.dut.q=O3,O2,O1,O0 tb.dut.clk=OC";
    let faults = [
        ("d=O3,!O2,O1,O0 clk=OC", "de-inverted"),
        ("d=O3,O1,O2,O0 clk=OC", "de-misplaced"),
        ("d=O3,O2>,O1,O0 clk=OC", "de-misplaced"),
        ("d=O3,O2,O1,O0 clk=!OC", "clock-inverted"),
    ];
    for (pins, code) in faults {
        let capture = read(source.vcd(&format!("{pins} {inside}")));
        assert_eq!(codes(&capture.all_findings()), [code], "{pins}");
        assert_eq!((capture.width(), capture.height()), (24, 6), "{pins}");
    }
    let dead = read(source.vcd(&format!("d=0,O2,0,O0 clk=OC {inside}")));
    assert_eq!((dead.mapping, dead.word(Lane::O1, 60)), (Some(Vesa24), 0));
    let no_de = read(source.vcd("d=O3,0,O1,O0 clk=OC"));
    assert_eq!(codes(&no_de.all_findings()), ["no-picture"]);
    assert!(no_de.clocks > 700);

    let dual = Source::noise(2, Vesa24);
    let dead_link = read(dual.vcd("odd_d=0,0,0,0 odd_clk=0 even_d=E3,E2,E1,E0 even_clk=EC"));
    assert_eq!(codes(&dead_link.all_findings()), ["clock-dead", "de-dead"]);
    assert_eq!(dead_link.width(), 48);
}

#[test]
fn an_inverted_de_in_another_slot_is_preferred_to_an_active_low_hs() {
    let source = Source::noise(1, Vesa24);
    let capture = read(source.vcd("d=O3>>,!O2>>,O1>>,O0>> clk=OC"));
    let frame = capture.frame.unwrap();
    assert_eq!(
        (frame.de.slot, frame.de.inverted, frame.h_active),
        (2, true, 24)
    );
}

#[test]
fn signal_tap_s_vcd_is_read_on_its_first_signal_whatever_that_is_called() {
    let source = Source::noise(1, Vesa24);
    let words = ["O0", "O1", "O2", "O3"].map(|lane| format!("w{lane}={}", word(lane, false)));
    let dump = source.vcd(&format!("pll_out=1111000 {}", words.join(" ")));
    let file = format!("$version QUARTUS_VCD_EXPORT 1.0 $end\n{dump}");
    assert_decodes(&source, &file, "SignalTap");
    assert_eq!(read(file).clock_mhz, None);
}

#[test]
fn skew_of_either_sign_is_measured_and_does_not_spoil_the_picture() {
    let source = Source::noise(2, Vesa24);
    for late_ps in [-1300, -900, -200, 500, 1000, 1300] {
        let time_of = |path: &str, bit: u64| {
            (5000 + bit * BIT_PS).wrapping_add_signed(if path.ends_with("_d") {
                late_ps
            } else {
                0
            })
        };
        let capture = read(source.vcd_timed(PINS, time_of));
        assert!(capture.rgba() == source.rgba, "{late_ps}");
        let (_, skew) = capture.edges.unwrap().skew.unwrap();
        assert!(
            (skew * 14_000.0 - late_ps as f64).abs() < 1.0,
            "{late_ps}: {skew}"
        );
    }
}

#[test]
fn lanes_that_are_still_in_a_long_blanking_are_waited_for() {
    let source = Source::new(1, Vesa24, |format| picture(format, 5));
    let idle_ps = 600_000 * BIT_PS;
    let file = source.vcd_timed("d=O3,O2,O1,O0 clk=OC noise=0", |_, bit| {
        idle_ps + bit * BIT_PS
    });
    let noise: String = (0..1_100_000)
        .map(|step| format!("#{}\n{}s2\n", step * 1000, step % 2))
        .collect();
    let file = file.replace(
        "$enddefinitions $end\n",
        &format!("$enddefinitions $end\n{noise}"),
    );
    assert_decodes(&source, &file, "late start");
}

#[test]
fn the_user_s_choice_wins_and_a_wrong_one_is_refused() {
    let source = Source::noise(1, Vesa24);
    let file = source.vcd(&format!("d=O3,O0,O1,O2 clk=OC w={}", word("O1", false)));
    let choose = |pairs: &[(&str, &str)]| {
        let assigned = pairs
            .iter()
            .map(|&(role, path)| (role.into(), path.into()))
            .collect();
        Capture::read(
            Cursor::new(&file),
            &Choices {
                assigned,
                ..Choices::default()
            },
        )
    };
    let capture = choose(&[("O0", "tb.d[2]"), ("o2", "tb.d[0]")]).unwrap();
    assert!(capture.rgba() == source.rgba);
    assert_eq!(capture.assigned[0].reason, "You chose it.");
    let refusal = |pairs| choose(pairs).unwrap_err();
    assert_eq!(
        refusal(&[("O0", "tb.e")]),
        CaptureError::NoSuchSignal("tb.e".into())
    );
    assert_eq!(
        refusal(&[("O9", "tb.clk")]),
        CaptureError::NoSuchRole("O9".into())
    );
    assert_eq!(
        refusal(&[("O0", "tb.clk"), ("O1", "tb.w")]),
        CaptureError::MixedForms
    );
    assert!(
        refusal(&[("O0", "tb.d")])
            .to_string()
            .contains("has 4 bits")
    );
}
