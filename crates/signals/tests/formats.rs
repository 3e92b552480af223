//! Each format, in the layouts that its tools write.

use panelsheet_test_support::outside;

use panelsheet_signals::{Error, Header, open};
use std::io::Cursor;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::Command;

/// The header, and the time and the levels of all bits at each change, the first bit on the left.
fn read(file: impl AsRef<[u8]>) -> Result<(Header, Vec<(u64, String)>), Error> {
    let mut recording = open(Cursor::new(file.as_ref()))?;
    let (bits, mut steps) = (recording.header.bits(64), Vec::new());
    recording.steps(&bits, |step| {
        let letter = |place: usize| match [step.floating, step.unknown, step.levels]
            .map(|all| all >> place & 1)
        {
            [1, _, _] => 'z',
            [_, 1, _] => 'x',
            [_, _, 1] => '1',
            _ => '0',
        };
        steps.push((step.time, (0..bits.len().min(64)).map(letter).collect()));
        ControlFlow::Continue(())
    })?;
    Ok((recording.header, steps))
}

/// The names, and then each change as `nanoseconds=levels`. Without a time unit, as `tick=levels`.
fn summary(file: impl AsRef<[u8]>) -> String {
    let (header, steps) = read(file).unwrap();
    let names = header.signals.iter().map(|signal| signal.name.clone());
    let changes = steps.iter().map(|(time, levels)| {
        let time = header
            .seconds(*time)
            .map_or(*time as f64, |seconds| seconds * 1e9);
        format!("{}={levels}", (time * 10.0).round() / 10.0 + 0.0)
    });
    names.chain(changes).collect::<Vec<_>>().join(" ")
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    read(file).unwrap_err().to_string()
}

const VCD: &str = "$date today $end\n$timescale\n 10 ns\n$end\n$scope module tb $end\n\
    $var wire 1 ! clk $end\n$var real 64 ~ gain $end\n$var reg 3 #$ data [0:2] $end\n\
    $scope module dut $end\n$var wire 1 ! clock $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n\
    #0\n$dumpvars\nx!\nbz #$\nr0.5 ~\n$end\n#1\n1!\nb1 #$\n$comment #0 1! $end\n#3\n0!\nb1x0 #$\n#4\n";
const VCD_SUMMARY: &str = "clk data clock 0=xzzzx 10=11001 30=00x10";

#[test]
fn a_vcd_gives_paths_shared_nets_and_four_states() {
    assert_eq!(summary(VCD), VCD_SUMMARY);
    let (header, _) = read(VCD).unwrap();
    let paths: Vec<_> = header
        .bits(3)
        .into_iter()
        .map(|bit| header.path(bit))
        .collect();
    assert_eq!(
        paths,
        [
            "tb.clk",
            "tb.data[2]",
            "tb.data[1]",
            "tb.data[0]",
            "tb.dut.clock"
        ]
    );
}

#[test]
fn the_way_a_vcd_is_saved_changes_nothing() {
    let utf16 = format!("\u{feff}{VCD}")
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let saved: [Vec<u8>; 6] = [
        VCD.replace('\n', "\r\n").into(),
        VCD.replace('\n', " ").into(),
        format!("\u{feff}{VCD}b1").into(),
        format!("META samplerate: 1\n{VCD}#").into(),
        VCD.replace("1!", "H!")
            .replace("0!", "L!")
            .replace("x!", "U!")
            .into(),
        utf16,
    ];
    for file in saved {
        assert_eq!(summary(file), VCD_SUMMARY);
    }
}

#[test]
fn a_vcd_longer_than_the_buffer_loses_nothing() {
    let changes = (0..200_000).map(|time| format!("#{time}\nb{:b} longcode\n", time % 61));
    let file = "$var reg 6 longcode v $end $enddefinitions $end\n".to_owned()
        + &changes.collect::<String>();
    let (_, steps) = read(file).unwrap();
    assert_eq!(steps.len(), 200_000);
    let value = |levels: &str| u64::from_str_radix(&levels.chars().rev().collect::<String>(), 2);
    assert!(
        steps
            .iter()
            .all(|(time, levels)| value(levels) == Ok(time % 61))
    );
}

#[test]
fn a_time_may_have_1_to_19_digits_and_nothing_else() {
    let header = "$var wire 1 ! a $end $enddefinitions $end\n";
    for length in 1..=19 {
        let digits = &"9876543210987654321"[..length];
        let (_, steps) = read(format!("{header}#{digits}\n1!\n")).unwrap();
        assert_eq!(steps, [(digits.parse().unwrap(), "1".to_owned())]);
        // These two stand beside the digits in ASCII.
        for neighbour in ['/', ':'] {
            assert!(refusal(format!("{header}#{digits}{neighbour}\n1!\n")).contains("Line 2"));
        }
    }
    assert!(refusal(format!("{header}#{}\n1!\n", "9".repeat(20))).contains("Line 2"));
}

#[test]
fn a_row_of_units_does_not_replace_the_names() {
    for units in ["s,,", "(s),level,level"] {
        let file = format!("Time [s],A,B\n{units}\n0,0,1\n1e-9,1,0\n2e-9,0,0\n");
        assert_eq!(summary(file), "A B 0=01 1=10 2=00");
    }
}

#[test]
fn migen_s_dump_has_fractions_in_its_times_and_no_end_of_definitions() {
    let file = "$var wire 1 ! clk $end\n$dumpvars\n0!\n$end\n#3.0\n1!\n#6.5\n0!\n#9\n1!\n";
    assert_eq!(summary(file), "clk 0=0 3=1 6=0 9=1");
}

#[test]
fn a_damaged_file_is_refused_with_its_cause() {
    let header = "$var wire 1 ! a $end\n$enddefinitions $end\n";
    let refusals = [
        (String::new(), "empty"),
        ("$date today $end".into(), "no $enddefinitions"),
        (format!("{header}#5\n#4\n"), "backwards on line 4"),
        (format!("{header}#5.x\n1!\n"), "Line 3"),
        (format!("{header}#5\n?what\n"), "Line 4"),
        (format!("{header}{}", "1".repeat(2 << 20)), "more than 1 MB"),
        ("$scope module a $end ".repeat(1000), "1000 characters"),
        (
            "Time,A,B\nn/a,0,1\n1,1,0\n2,0,0\n".into(),
            "Line 2 has “n/a”",
        ),
        ("Dear reader,\nthis is a letter.\n".into(), "No signals"),
        (
            "Time [s],A\n0,1\n2,0\n1,1\n3,0\n".into(),
            "backwards on line 4",
        ),
        (
            format!("A,B\n{}0,high\n0,1\n", "0,1\n".repeat(3000)),
            "Line 3002 has “high” in the column “B”",
        ),
    ];
    for (file, words) in refusals {
        assert!(refusal(&file).contains(words), "{}", refusal(&file));
    }
}

#[test]
fn a_refusal_names_the_right_line_whatever_ends_the_lines() {
    let file = "Time [s],A\n0,1\n2,0\n1,1\n3,0\n";
    for end in ["\n", "\r\n", "\r"] {
        assert!(
            refusal(file.replace('\n', end)).contains("on line 4,"),
            "{end:?}"
        );
    }
    for end in ["\n\n", "\r\n\r\n"] {
        assert!(
            refusal(file.replace('\n', end)).contains("on line 7,"),
            "{end:?}"
        );
    }
}

#[test]
fn tables_of_levels() {
    let sigrok =
        "; CSV generated by libsigrok 0.5.2\n; Channels (2/8): A, B\n; Samplerate: 400 MHz\n";
    let tables: [(String, &str); 7] = [
        ("Time [s],A,B\n1.0,0,1\n1.000000040,1,1\n".into(), "A B 1000000000=01 1000000040=11"),
        ("My capture\n\n\"Time [us]\";\"A\";\"B\"\n0,5;0;1\n;;\n1,5;1;1\n".into(), "A B 500=01 1500=11"),
        ("Time [s],A\n2026-01-30T00:00:00.000000100+00:00,1\n2026-01-30T00:00:00.000000150+00:00,0\n".into(), "A 100=1 150=0"),
        (format!("{sigrok}logic,logic\n0,1\n0,1\n1,1\n"), "A B 0=01 5=11"),
        (format!("{sigrok}Time,A,B\n2,0,1\n6,1,1\n"), "A B 2.5=01 7.5=11"),
        (format!("{}0,1\n1,0\n1,1\n", sigrok.replace("A, B", "0, 1")), "0 1 0=10 2.5=11"),
        ("0\t1\n1\t1\n".into(), "Column 1 Column 2 0=01 1=11"),
    ];
    for (file, expected) in tables {
        assert_eq!(summary(&file), expected, "{file}");
    }
}

#[test]
fn tables_of_analysers_inside_an_fpga() {
    let ila = "Sample in Buffer,Sample in Window,TRIGGER,a[4:0],b[2:0],c[1:0]\n";
    let tables = [
        format!(
            "{ila}Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,SIGNED,BINARY\n0,0,0,10,-1,01\n1,1,1,03,2,10\n"
        ),
        format!("{ila}0,0,0,10,7,01\n1,1,1,03,2,10\n"),
        // A column of state names has a radix too.
        format!(
            "{},state[2:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX,HEX\n0,0,0,10,7,1,\"_\"\n1,1,1,03,2,2,\"Busy\"\n",
            ila.trim_end()
        ),
    ];
    for file in tables {
        assert_eq!(summary(&file), "a b c 0=0000111110 1=1100001001");
        assert!(read(file).unwrap().0.clocked);
    }
    let signal_tap = "Groups:\nq[1..0] =, q[1], q[0],  hex\n\nData:\ntime unit: ns, q[1..0], q[1], q[0], \n0, X, X, X, \n1, 2, 1, 0, \n";
    assert_eq!(summary(signal_tap), "q q 0=xx 1=10");
}

#[test]
fn volts_become_edges_between_the_samples() {
    // The first channel crosses its middle halfway between two samples. The second is only noise.
    let rows = |row: &dyn Fn(usize, f64, f64) -> String| -> String {
        let noise = |index| [1.0, 1.004, 0.997][index % 3];
        (0..8)
            .map(|index| row(index, if index < 4 { 1.0 } else { 1.4 }, noise(index)))
            .collect()
    };
    let timed = rows(&|index, a, b| format!("{:e},{a},{b}\n", (index as f64 - 2.0) * 1e-9));
    let untimed = rows(&|_, a, b| format!("{a},{b},\n"));
    let beside = |index: usize| ["Record Length,8", "Source,CH1"].get(index).unwrap_or(&",");
    let tables = [
        format!("x-axis,1,2\nsecond,Volt,Volt\n{timed}"),
        format!(
            "Model,MSO3012\nSample Interval,1e-09,\nRecord Length,8,\n,,\nTIME,CH1,CH2\n{timed}"
        ),
        format!("Time(s),CH1V,CH2V\n{timed}"),
        format!(
            "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-09,1e-09\n{}",
            rows(&|index, a, b| format!("{index},{a},{b},\n"))
        ),
        format!("CH1,CH2,Start,Increment,\nVolt,Volt,-2e-09,1e-09\n{untimed}"),
        format!("CH1V,CH2V,t0 =-2e-09, tInc = 1e-09,\n{untimed}"),
        rows(&|index, a, b| {
            let (setting, time) = (beside(index), (index as f64 - 2.0) * 1e-9);
            format!("{setting},,{time:e},{a},,,,,{time:e},{b},\n")
        }),
    ];
    for file in tables {
        assert!(
            summary(&file).ends_with(" -2=00 1.5=10"),
            "{file}{}",
            summary(&file)
        );
    }
}

/// Enough changes that the packers have something to pack, in wires, a copy and a vector.
fn busy_vcd() -> String {
    let header = "$timescale 1 ns $end $scope module tb $end $var wire 1 ! a $end $var wire 1 \" b $end \
        $var wire 1 # copy $end $var reg 11 $ v [10:0] $end $upscope $end $enddefinitions $end\n";
    let change = |time: u64| {
        let (a, b) = (
            time % 2,
            ["0", "1", "z", "x"][(time * time / 7 % 4) as usize],
        );
        let tail = if time.is_multiple_of(9) { "x" } else { "1" };
        format!(
            "#{}\n{a}!\n{b}\"\n{a}#\nb1{:09b}{tail} $\n",
            time * 3,
            time * 37 % 64
        )
    };
    // vcd2fst needs each declaration on a line of its own.
    header.replace("$end ", "$end\n") + &(0..3000).map(change).collect::<String>()
}

fn converted(program: &str, arguments: &[&str], input: &str, output: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(output.replace('.', "-"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("in.vcd"), input).unwrap();
    let mut command = Command::new(program);
    assert!(
        command
            .args(arguments)
            .arg(output)
            .current_dir(&folder)
            .output()
            .unwrap()
            .status
            .success()
    );
    std::fs::read(folder.join(output)).unwrap()
}

#[test]
fn an_fst_equals_its_vcd_and_damage_never_panics() {
    if !outside::has_tools(&["vcd2fst"]) {
        return;
    }
    let vcd = busy_vcd();
    for packing in ["--fourpack", "--fastpack", "--zlibpack", "--compress"] {
        let fst = converted("vcd2fst", &[packing, "in.vcd"], &vcd, "out.fst");
        assert!(summary(&fst) == summary(&vcd), "{packing}");
        assert!(refusal(&fst[..fst.len() - 9]).contains("damaged or unfinished"));
    }
    let fst = converted("vcd2fst", &["in.vcd"], &vcd[..1500], "out.fst");
    let refused = (0..fst.len()).filter(|&at| {
        let mut damaged = fst.clone();
        damaged[at] ^= 0x85;
        read(damaged).is_err()
    });
    assert!(refused.count() > 50);
}

#[test]
fn a_sigrok_session_equals_its_vcd() {
    if !outside::has_tools(&["sigrok-cli"]) {
        return;
    }
    let vcd = "$timescale 1 us $end $var wire 1 ! a $end $var wire 1 # b $end $enddefinitions $end\n#0\n0!\n1#\n#3\n1!\n#7\n0#\n#9\n";
    let session = converted(
        "sigrok-cli",
        &["-I", "vcd", "-i", "in.vcd", "-o"],
        vcd,
        "out.sr",
    );
    assert_eq!(summary(&session), "a b 0=01 3000=11 7000=10");
    assert!(refusal(&session[..session.len() / 2]).contains("sigrok session"));
}
