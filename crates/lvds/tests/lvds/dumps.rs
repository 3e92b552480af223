//! VCDs as other tools write them.

use crate::support::{codes, picture, seeded, small_format};
use panelsheet_lvds::capture::{Dump, read_vcd};
use panelsheet_lvds::{Lane, Lanes, Options, decode, encode};
use proptest::prelude::*;
use std::io::Cursor;

const BITS: usize = 21 * 9 * 7;

fn lanes() -> Lanes {
    let format = small_format(2, Options::default());
    encode(&format, &picture(&format, 1)).unwrap()
}

/// Each link as a vector and a clock, at 2 ns a bit from `first`, with data 300 ps late.
fn dump(first: usize, count: usize) -> String {
    let mut text = "$date today $end\n$timescale\n 10 ps\n$end\n$scope module tb $end\n\
        $var wire 1 % clk $end\n$var real 64 ~ gain $end\n$var reg 4 ! odd_data [3:0] $end\n\
        $var logic 1 \" odd_clk $end\n$var reg 4 #$ even_data[0:3] $end\n$var wire 1 $ even_clk $end\n\
        $upscope $end\n$enddefinitions $end\n$dumpvars\nbx !\nx\"\nr0.5 ~\n$end\n"
        .to_owned();
    let lanes = lanes();
    for step in 0..count {
        let at = (first + step) % BITS;
        let [o0, o1, o2, o3, oc, e0, e1, e2, e3, ec] =
            Lane::ALL.map(|lane| lanes.get(lane).unwrap()[at / 8] >> (7 - at % 8) & 1);
        let (time, odd) = (1000 + step * 200, o3 << 3 | o2 << 2 | o1 << 1 | o0);
        text += &format!(
            "#{time}\n{oc}\"\n{ec}$\n#{}\nb{odd:b} !\nb{e0}{e1}{e2}{e3} #$\n",
            time + 30
        );
    }
    text + &format!("#{}\n", 1000 + count * 200)
}

fn read(file: impl AsRef<[u8]>) -> Dump {
    read_vcd(Cursor::new(file.as_ref()), &[]).unwrap()
}

#[test]
fn vectors_skew_and_the_time_scale_are_read() {
    let dump = read(dump(0, BITS));
    assert!(dump.lanes == lanes());
    assert_eq!(dump.findings, []);
    assert!((dump.clock_mhz.unwrap() - 1e3 / 14.0).abs() < 1e-9);
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let text = dump(0, BITS);
    let utf16: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let saved = [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', " ").into_bytes(),
        text.to_uppercase().into_bytes(),
        format!("\u{feff}{text}").into_bytes(),
        format!("META samplerate: 1\n{text}#12").into_bytes(),
        text.replace("1\"", "H\"")
            .replace("0\"", "L\"")
            .replace("x\"", "U\"")
            .into_bytes(),
        [b"$comment caf\xe9 $end ", text.as_bytes()].concat(),
        utf16,
    ];
    for (index, file) in saved.iter().enumerate() {
        assert!(read(file).lanes == lanes(), "form {index}");
    }
}

#[test]
fn lanes_that_do_nothing_are_found_by_their_usual_names() {
    let lane_of = |name: &str| {
        let dump = read(format!("$var wire 1 ! {name} $end $enddefinitions $end"));
        dump.assigned
            .first()
            .map_or(String::new(), |found| found.role.clone())
    };
    let names = [
        ("O2", "O2"),
        ("ec", "EC"),
        ("RXO0+", "O0"),
        ("RXEC+", "EC"),
        ("RXOCLKP", "OC"),
        ("lvds_even_d [3]", "E3"),
        ("tx_a_clk_p", "OC"),
        ("txb1p", "E1"),
        ("lvds1_d2", "E2"),
        ("lvds_clk", "OC"),
        ("even_data_o [1]", "E1"),
        ("TxOUT3", "O3"),
        ("lvds_p [2]", "O2"),
        ("RXO0-", ""),
        ("lvds_clk_n", ""),
        ("clk", ""),
        ("de", ""),
        ("O7", ""),
        ("count [1]", ""),
    ];
    for (name, lane) in names {
        assert_eq!(lane_of(name), lane, "{name}");
    }
}

#[test]
fn a_choice_overrides_what_was_found() {
    let text = dump(0, BITS)
        .replace("odd_clk", "probe")
        .replace("even_clk", "other");
    assert_eq!(read(&text).lanes.get(Lane::O1), lanes().get(Lane::O1));
    let choose = |path: &str| {
        let chosen = [("OC".into(), path.to_owned()), ("E0".into(), String::new())];
        read_vcd(Cursor::new(&text), &chosen)
    };
    let dump = choose("tb.probe").unwrap();
    assert_eq!(dump.lanes.get(Lane::O1), lanes().get(Lane::O1));
    assert_eq!(dump.lanes.get(Lane::E0), None);
    assert_eq!(codes(&choose("tb.clk").unwrap().findings), ["clock-dead"]);
    assert!(
        choose("tb.nothing")
            .unwrap_err()
            .to_string()
            .contains("tb.nothing")
    );
}

#[test]
fn unknown_bits_and_a_pause_are_named() {
    assert_eq!(
        codes(&read(dump(0, BITS).replace("b1011 !", "b1z11 !")).findings),
        ["unknown-bits"]
    );
    let clock_every = |start: i32, count| {
        let period = |index| {
            format!(
                "#{} 1! #{} 0! ",
                start + index * 70,
                start + index * 70 + 40
            )
        };
        (0..count).map(period).collect::<String>()
    };
    // 21 edges hold 20 whole words.
    let (short, long) = (clock_every(0, 6), clock_every(1000, 21));
    let dump = read(format!(
        "$var wire 1 ! OC $end $enddefinitions $end {short}{long}"
    ));
    assert_eq!(codes(&dump.findings), ["clock-uneven", "no-timescale"]);
    assert!(
        dump.findings[0].message.contains("20 clocks"),
        "{:?}",
        dump.findings
    );
    assert_eq!(dump.clock_mhz, None);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_dump_may_begin_at_any_bit(first in 0..BITS) {
        let format = small_format(2, Options::default());
        let decoded = decode(&format, &read(dump(first, 3 * BITS)).lanes).unwrap();
        prop_assert_eq!((decoded.h_total, decoded.v_total), (21, 9));
        prop_assert!(decoded.rgba == picture(&format, 1));
    }

    #[test]
    fn damage_gives_no_more_words_than_the_clock_has(edits in prop::collection::vec((any::<usize>(), any::<u8>()), 1..8)) {
        let mut file = dump(0, 80).into_bytes();
        for (at, byte) in edits {
            let at = at % file.len();
            file[at] = byte;
        }
        if let Ok(dump) = read_vcd(Cursor::new(&file), &[]) {
            prop_assert!(dump.lanes.iter().all(|(_, bytes)| bytes.len() <= 12));
        }
    }
}
