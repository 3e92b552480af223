//! Only the numbers that apply are read, and a note says what was set aside.

use crate::support::*;
use panelsheet_timing::read::{from_bytes, from_text};

fn node(head: &str, clock_mhz: u32) -> String {
    format!("{head} {{\n{}}};\n", tree_fields(clock_mhz * 1_000_000))
}

fn marked(mark: &str, text: &str) -> String {
    text.lines().flat_map(|line| [mark, line, "\n"]).collect()
}

#[track_caller]
fn assert_reads(text: &str, clocks_mhz: &[f64], findings: &[&str]) {
    let reading = from_text(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let clocks: Vec<f64> = reading
        .modes
        .iter()
        .map(|mode| mode.pixel_clock_mhz)
        .collect();
    assert_eq!(
        (clocks, codes(&reading.findings)),
        (clocks_mhz.to_vec(), findings.to_vec()),
        "{text}"
    );
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = from_text(text).expect_err(text).to_string();
    assert!(message.contains(cause), "{message}\n{text}");
}

#[test]
fn each_kind_of_diff_gives_its_new_side() {
    if !has_tools(&["diff"]) {
        return;
    }
    let (old, new) = (node("timing", 130), node("timing", 140));
    for option in ["-U20", "-C20"] {
        let script = format!("diff {option} old new || true");
        let patch = run(&script, &[("old", old.as_bytes()), ("new", new.as_bytes())]);
        assert_reads(&patch, &[140.0], &["set-aside"]);
        assert_reads(&marked("> ", &patch), &[140.0], &["set-aside"]);
    }
    assert_reads(
        &(marked("-", &old) + &marked("+", &new)),
        &[140.0],
        &["set-aside"],
    );
}

#[test]
fn a_patch_without_a_whole_new_timing_is_refused() {
    let removal = format!("@@ -1,11 +0,0 @@\n{}", marked("-", &node("timing", 130)));
    assert_refused(&removal, "the patch removes them");
    let fields = marked(" ", &tree_fields(140_000_000));
    let (upper, lower) = fields.split_at(fields.find(" vactive").unwrap());
    assert!(
        from_text(&format!(
            "@@ -1,5 +1,5 @@\n{upper}@@ -90,4 +90,4 @@\n{lower}"
        ))
        .is_err()
    );
}

#[test]
fn a_condition_that_the_input_decides_leaves_one_branch() {
    let (first, second) = (node("a", 130), node("b", 140));
    for (start, clock) in [
        ("#if 0", 140.0),
        ("#if 1", 130.0),
        ("#define WIDE\n#ifdef WIDE", 130.0),
        ("#define WIDE\n#undef WIDE\n#ifdef WIDE", 140.0),
        ("#define PANEL 2\n#if PANEL == 1", 140.0),
        ("#define PANEL 2\n#if (PANEL > 1) && !0", 130.0),
    ] {
        assert_reads(
            &format!("{start}\n{first}#else\n{second}#endif\n"),
            &[clock],
            &["set-aside"],
        );
    }
}

#[test]
fn undecided_branches_are_listed_and_never_mixed() {
    let text = "timing {
#ifdef FAST
        clock-frequency = <150000000>;
#else
        clock-frequency = <130000000>;
#endif
        hactive = <1920>; hsync-len = <44>; hback-porch = <148>;
        vactive = <1080>; vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>;
#ifndef FAST
        hfront-porch = <8>;
#else
        hfront-porch = <88>;
#endif
    };";
    let reading = from_text(text).unwrap();
    let pairs: Vec<_> = reading
        .modes
        .iter()
        .map(|mode| (mode.pixel_clock_mhz, mode.h_total))
        .collect();
    assert_eq!(pairs, [(150.0, 2200), (130.0, 2120)]);
    assert_eq!(codes(&reading.findings), ["undecided-branches"]);
}

#[test]
fn comments_of_each_language_are_set_aside() {
    let (old, new) = (node("a", 130), node("b", 140));
    for comment in [
        format!("/*\n{old}*/\n"),
        marked("// ", &old),
        marked("# ", &old),
    ] {
        assert_reads(&format!("{comment}{new}"), &[140.0], &["set-aside"]);
        assert_refused(&comment, "commented out");
    }
}

#[test]
fn later_blocks_of_a_tree_are_in_force_as_dtc_applies_them() {
    if !has_tools(&["dtc"]) {
        return;
    }
    let timings = node("slow: timing0", 130) + &node("fast: timing1", 140);
    let tree = format!(
        "/dts-v1/;\n/ {{ list: display-timings {{ native-mode = <&slow>;\n{timings} }}; }};\n"
    );
    for (later, expected) in [
        ("", vec![(130.0, true), (140.0, false)]),
        (
            "&list { native-mode = <&fast>; };",
            vec![(130.0, false), (140.0, true)],
        ),
        (
            "&fast { clock-frequency = <145000000>; };",
            vec![(130.0, true), (145.0, false)],
        ),
        (
            "/ { display-timings { timing0 { clock-frequency = <135000000>; }; }; };",
            vec![(135.0, true), (140.0, false)],
        ),
        (
            "&{/display-timings/timing1} { clock-frequency = <145000000>; };",
            vec![(130.0, true), (145.0, false)],
        ),
        ("/delete-node/ &fast;", vec![(130.0, true)]),
        ("&list { /delete-node/ timing1; };", vec![(130.0, true)]),
    ] {
        let source = tree.clone() + later;
        let hex = run(
            "dtc -q -O dtb board.dts | od -v -An -tu1",
            &[("board.dts", source.as_bytes())],
        );
        let blob: Vec<u8> = hex
            .split_whitespace()
            .map(|byte| byte.parse().unwrap())
            .collect();
        for input in [source.as_bytes(), &blob] {
            let modes = from_bytes(input).unwrap().modes;
            let read: Vec<_> = modes
                .iter()
                .map(|mode| (mode.pixel_clock_mhz, mode.preferred))
                .collect();
            assert_eq!(read, expected, "{later}");
        }
    }
}

#[test]
fn the_native_mode_is_the_one_to_load() {
    let text = format!(
        "display-timings {{ native-mode = <&fast>;\n{}{} }};",
        node("a", 130),
        node("fast: b", 140)
    );
    assert_eq!(
        from_text(&text)
            .unwrap()
            .first_for(m215())
            .unwrap()
            .pixel_clock_mhz,
        140.0
    );
    assert_reads(
        &text.replace("&fast", "&elsewhere"),
        &[130.0, 140.0],
        &["native-mode-missing"],
    );
}

#[test]
fn rising_numbers_in_a_table_are_no_mode() {
    let row = "150 1920 2008 2052 2200 1080 1084 1089 1125";
    assert_reads(row, &[150.0], &[]);
    for table in [
        format!("levels = <\n{row}\n>;"),
        format!("1 2 3 4 5 6 7 8 9\n{row}"),
        "100 200 300 400 500 600 700 800 900".into(),
    ] {
        assert_refused(&table, "No timing found");
    }
}

#[test]
fn an_array_in_a_function_does_not_take_the_type_of_a_parameter() {
    let code = "void show(const struct fb_videomode *mode) {
        u8 frame[13] = { 1, 60, 1920, 1080, 6734, 148, 88, 36, 4, 44, 5, 0, 0 };
    }";
    assert_refused(code, "No timing found");
    assert_reads(
        &code.replace("u8 frame[13]", "struct fb_videomode own"),
        &[148.5],
        &[],
    );
}

#[test]
fn a_refresh_rate_is_never_a_clock() {
    assert_refused(
        "1920x1080 60 1920 2008 2052 2200 1080 1084 1089 1125",
        "refresh rate",
    );
    assert_refused(
        "hactive: 1920\nhtotal: 2200\nvactive: 1080\nvtotal: 1125\nrefresh: 60",
        "no clock",
    );
}
