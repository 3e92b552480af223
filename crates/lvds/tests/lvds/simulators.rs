//! The exports, in Icarus Verilog and GTKWave's converters.

use crate::support::{MODEL, full_format, picture, pixel, small_format};
use panelsheet_lvds::capture::read_vcd;
use panelsheet_lvds::export::{BENCH_FILE, Export, PLAYER_FILE, WORDS_FILE};
use panelsheet_lvds::{Format, Lane, Lanes, Options, decode, encode};
use panelsheet_spec::Mapping;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.unwrap_or_else(|error| panic!("{program} must be installed: {error}"));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "",
        "{program} complained"
    );
    assert!(output.status.success(), "{program} failed");
    String::from_utf8(output.stdout).unwrap()
}

/// Runs the exported bench with a receiver on each link, and returns what they print.
fn simulate(folder: &Path, format: Format, rgba: &[u8], lines: u32) -> String {
    let lanes = encode(&format, rgba).unwrap();
    let export = Export::new(MODEL, format, 74.25, &lanes).unwrap();
    let jeida = u8::from(format.mapping != Mapping::Vesa24);
    let mut receivers = String::new();
    for (index, link) in ["O", "E"].iter().take(format.links as usize).enumerate() {
        let top = if format.mapping == Mapping::Jeida18 {
            "1'b0".into()
        } else {
            format!("{link}3")
        };
        receivers += &format!(
            "receiver #({index}, {jeida}) link_{link} ({link}C, {{{top}, {link}2, {link}1, {link}0}});\n"
        );
    }
    let bench = export
        .bench()
        .replace("// Connect your receiver here.", &receivers);
    fs::write(folder.join(WORDS_FILE), export.readmemh(&mut drop)).unwrap();
    fs::write(folder.join(PLAYER_FILE), export.player()).unwrap();
    fs::write(folder.join(BENCH_FILE), bench).unwrap();
    fs::write(folder.join("receiver.v"), include_str!("receiver.v")).unwrap();
    let lines = format!("-Plvds_bench.LINES={lines}");
    run(
        folder,
        "iverilog",
        &[
            "-g2001",
            "-Wall",
            &lines,
            "-o",
            "bench",
            BENCH_FILE,
            PLAYER_FILE,
            "receiver.v",
        ],
    );
    run(folder, "vvp", &["bench"])
}

/// One link's lines of colours, each with the clock at which it began.
fn received_lines(printed: &str, link: u32) -> Vec<(usize, Vec<&str>)> {
    let prefix = format!("word {link} ");
    let words: Vec<_> = printed
        .lines()
        .filter_map(|line| line.strip_prefix(&prefix))
        .enumerate()
        .collect();
    let spans = words.chunk_by(|a, b| a.1[..1] == b.1[..1]);
    spans
        .filter(|span| span[0].1.starts_with('1'))
        .map(|span| (span[0].0, span.iter().map(|(_, word)| &word[2..]).collect()))
        .collect()
}

fn sent_line(format: &Format, rgba: &[u8], link: u32, y: u32) -> Vec<String> {
    let depth = if format.mapping == Mapping::Jeida18 {
        0xfc
    } else {
        0xff
    };
    let colours = (link..format.width)
        .step_by(format.links as usize)
        .map(|x| pixel(rgba, format.width, x, y));
    colours
        .map(|rgb| rgb.map(|level| format!("{:02x}", level & depth)).concat())
        .collect()
}

#[test]
fn a_receiver_gets_every_pixel_from_the_player() {
    for (links, mapping) in [1, 2]
        .into_iter()
        .flat_map(|links| Mapping::ALL.map(|mapping| (links, mapping)))
    {
        let format = small_format(
            links,
            Options {
                mapping: Some(mapping),
                ..Options::default()
            },
        );
        let rgba = picture(&format, 1);
        let printed = simulate(&folder("player"), format, &rgba, 3 * 9);
        for link in 0..links {
            // The receiver locks during the first frame.
            let lines = received_lines(&printed, link);
            assert_eq!(lines.len(), 18);
            for (y, (_, line)) in (0..).zip(&lines[6..12]) {
                assert_eq!(
                    *line,
                    sent_line(&format, &rgba, link, y),
                    "{mapping:?}, line {y}"
                );
            }
            assert_eq!(lines[7].0 - lines[6].0, 21);
            assert_eq!(lines[12].0 - lines[6].0, 21 * 9);
        }
    }
}

#[test]
fn a_real_panel_s_frame_plays_and_its_dump_reads_back() {
    let (format, folder) = (full_format(), folder("full"));
    let rgba = picture(&format, 1);
    let printed = simulate(&folder, format, &rgba, 3);
    for link in 0..2 {
        assert_eq!(
            received_lines(&printed, link)[2].1,
            sent_line(&format, &rgba, link, 2)
        );
    }
    let dump = read_vcd(fs::File::open(folder.join("lvds.vcd")).unwrap(), &[]).unwrap();
    assert_eq!(dump.findings, []);
    assert!((dump.clock_mhz.unwrap() - 74.25).abs() < 1e-4);
    let decoded = decode(&format, &dump.lanes).unwrap();
    assert_eq!(decoded.h_total, 1100);
    assert!(decoded.rgba[..3 * 1920 * 4] == rgba[..3 * 1920 * 4]);
}

#[test]
fn gtkwave_converts_the_vcd_and_keeps_every_bit() {
    let (format, folder) = (small_format(2, Options::default()), folder("gtkwave"));
    let lanes = encode(&format, &picture(&format, 1)).unwrap();
    let export = Export::new(MODEL, format, 74.25, &lanes).unwrap();
    fs::write(
        folder.join("frame.vcd"),
        export.vcd(0, 9, &mut drop).unwrap(),
    )
    .unwrap();
    run(&folder, "vcd2fst", &["frame.vcd", "frame.fst"]);
    let again = run(&folder, "fst2vcd", &["frame.fst"]);
    assert!(read_vcd(Cursor::new(&again), &[]).unwrap().lanes == lanes);
}

#[test]
fn the_vcd_has_true_bit_times_and_only_its_lines() {
    let format = full_format();
    let lanes = encode(&format, &picture(&format, 1)).unwrap();
    let export = Export::new(MODEL, format, 74.25, &lanes).unwrap();
    let text = String::from_utf8(export.vcd(1079, 2, &mut drop).unwrap()).unwrap();
    // 2 × 1100 clocks at 74.25 MHz are 29,629,629.6 ps.
    assert!(text.ends_with("#29629630\n"));
    // In the blank line only the clocks move: they rise for its last two bits of 1924.002 ps.
    assert!(text.ends_with("#29625782\n1e\n1j\n#29629630\n"));
    let dump = read_vcd(Cursor::new(&text), &[]).unwrap();
    // Eight lines are 7700 bytes, so line 1079 does not begin on a byte.
    let word = panelsheet_lvds::bits::word;
    let (read, sent) = (
        dump.lanes.get(Lane::E1).unwrap(),
        lanes.get(Lane::E1).unwrap(),
    );
    assert!((0..2200).all(|index| word(read, index) == word(sent, 1079 * 1100 + index)));
}

#[test]
fn readmemh_words_hold_the_known_vector() {
    let format = small_format(2, Options::default());
    let lanes = encode(&format, &[0xc8, 0x3a, 0x65, 255, 0, 0, 0, 255].repeat(48)).unwrap();
    let text = Export::new(MODEL, format, 74.25, &lanes)
        .unwrap()
        .readmemh(&mut drop);
    let text = String::from_utf8(text).unwrap();
    let words: Vec<_> = text
        .lines()
        .filter(|line| !line.starts_with("//"))
        .collect();
    let bits = [
        "0000000", "1000000", "0000000", "0000000", "0010011", "1001001", "0111101", "0001000",
    ];
    assert_eq!(
        words[0],
        format!("{:014x}", u64::from_str_radix(&bits.concat(), 2).unwrap())
    );
    assert_eq!(words[8], "00000000000000");
    assert_eq!(words.len(), 21 * 9);
}

#[test]
fn an_export_that_cannot_be_made_says_why() {
    let format = full_format();
    let toggling = |lane| (lane, vec![0x55; format.lane_bytes()]);
    let mut lanes: Lanes = Lane::ALL.into_iter().map(toggling).collect();
    let refusal = |clock, lanes: &_, first, count| {
        let made = Export::new(MODEL, format, clock, lanes)
            .and_then(|export| export.vcd(first, count, &mut drop));
        made.map(drop).unwrap_err().to_string()
    };
    for (first, count) in [(0, 0), (1125, 1), (1, 1125), (u32::MAX, u32::MAX)] {
        assert!(refusal(74.25, &lanes, first, count).contains("lines 0 to 1124"));
    }
    assert!(refusal(f64::NAN, &lanes, 0, 1).contains("0.001 to 1000 MHz"));
    assert!(refusal(74.25, &lanes, 0, 1125).contains("limit is 256 MB"));
    lanes.remove(Lane::E3);
    assert!(refusal(74.25, &lanes, 0, 1).contains("E3 is 0 bytes"));
}
