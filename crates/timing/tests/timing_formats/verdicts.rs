//! The verdict on a source is that of the mode that Linux would use.

use crate::panels::{from_text as load_panel, in_project, short_text};
use crate::support::*;
use panelsheet_base::finding::Outcome::{self, Fail, Inconclusive, Pass};
use panelsheet_base::finding::{Location, Verdict};
use panelsheet_spec::Panel;
use panelsheet_timing::export::Format;
use panelsheet_timing::read::from_bytes;
use panelsheet_timing::{Draft, LinkTiming, check_mode};

const WXGA_MODELINE: &str = "Modeline \"wxga\" 71.1 1280 1328 1360 1440 800 803 809 823";

fn check_source(panel: &Panel, source: impl AsRef<[u8]>) -> Verdict {
    let reading = from_bytes(source.as_ref()).unwrap();
    check_mode(panel, reading.first_for(panel).unwrap())
        .unwrap()
        .verdict
}

#[track_caller]
fn assert_verdict(verdict: &Verdict, outcome: Outcome, code: Option<&str>) {
    assert_eq!(verdict.outcome(), outcome, "{verdict:?}");
    assert!(
        code.is_none_or(|code| codes(verdict.findings()).contains(&code)),
        "{verdict:?}"
    );
}

fn read_case(name: &str) -> Vec<u8> {
    std::fs::read(in_project("tests/cases/verdicts").join(name)).unwrap()
}

fn format_node(name: &str, clock_mhz: u32) -> String {
    format!("{name} {{\n{}}};\n", tree_fields(clock_mhz * 1_000_000))
}

#[test]
fn each_case_has_its_outcome_and_cause() {
    for (name, outcome, code) in [
        ("control.dts", Pass, None),
        ("disabled-node.dts", Fail, Some("clock")),
        ("first-timing.dts", Fail, Some("resolution")),
        (
            "native-unreadable.dts",
            Inconclusive,
            Some("unreadable-mode"),
        ),
        ("de-active-low.dts", Fail, Some("de-inverted")),
        ("doublescan.txt", Fail, Some("double-scan")),
        ("sync-past-total.txt", Fail, Some("sync-position")),
    ] {
        assert_verdict(&check_source(m215(), read_case(name)), outcome, code);
    }
    let verdict = check_source(m215(), read_case("sync-past-total.txt"));
    assert_eq!(verdict.findings()[0].location, Some(Location::Line(1)));
}

#[test]
fn a_tree_and_its_compiled_form_select_the_same_timing() {
    let (valid, fast) = (format_node("a: valid", 148), format_node("b: fast", 222));
    let format_panel = |name: &str, status: &str, clock_mhz| {
        format!(
            "{name} {{ status = \"{status}\";\n{} }};\n",
            format_node("panel-timing", clock_mhz)
        )
    };
    let format_list = |body: String| format!("display-timings {{\n{body} }};");
    for (body, outcome, code) in [
        (format_list(format!("{valid}{fast}")), Pass, None),
        (format_list(format!("{fast}{valid}")), Fail, Some("clock")),
        (
            format_list(format!("native-mode = <&a>;\n{fast}{valid}")),
            Pass,
            None,
        ),
        // Linux reads native-mode only in display-timings itself.
        (
            format!(
                "lcd {{ native-mode = <&a>;\n{} }};",
                format_list(format!("{fast}{valid}"))
            ),
            Fail,
            Some("clock"),
        ),
        (
            format_list(format!("empty {{ }};\n{valid}")),
            Inconclusive,
            Some("native-mode-missing"),
        ),
        (
            format_list(format!("native-mode = <&c>;\n{valid}c: empty {{ }};")),
            Inconclusive,
            Some("native-mode-missing"),
        ),
        (
            format_panel("one", "disabled", 222) + &format_panel("two", "okay", 148),
            Pass,
            None,
        ),
        (
            format_panel("one", "fail", 148) + &format_panel("two", "okay", 222),
            Fail,
            Some("clock"),
        ),
        (
            format_panel("one", "disabled", 148),
            Inconclusive,
            Some("disabled-node"),
        ),
        (
            format_panel("one", "okay", 148) + &format_panel("two", "okay", 148),
            Pass,
            None,
        ),
        (
            format_panel("one", "okay", 148) + &format_panel("two", "okay", 222),
            Inconclusive,
            Some("several-modes"),
        ),
    ] {
        let source = format!("/dts-v1/;\n/ {{\n{body}\n}};\n");
        let mut forms = vec![source.clone().into_bytes()];
        if has_tools(&["dtc"]) {
            let dump = run(
                "dtc -q -O dtb a.dts | od -v -An -tu1",
                &[("a.dts", source.as_bytes())],
            );
            forms.push(
                dump.split_whitespace()
                    .map(|byte| byte.parse().unwrap())
                    .collect(),
            );
        }
        for form in forms {
            let verdict = check_source(m215(), form);
            assert_verdict(&verdict, outcome, code);
            assert!(verdict.skipped_checks()[0].contains("Only the timing was checked"));
        }
    }
}

#[test]
fn undecided_branches_with_one_size_are_inconclusive() {
    let source = format!(
        "#ifdef SLOW\n{}#else\n{}#endif\n",
        format_node("panel-timing", 140),
        format_node("panel-timing", 148)
    );
    assert_verdict(
        &check_source(m215(), &source),
        Inconclusive,
        Some("undecided-branches"),
    );
    assert_verdict(
        &check_source(m215(), format!("#define SLOW\n{source}")),
        Pass,
        None,
    );
}

#[test]
fn an_edid_is_judged_by_its_checksum_and_its_first_timing() {
    let mut edid = exported(m215(), &LinkTiming::typical(m215()), Format::Edid);
    assert_verdict(&check_source(m215(), &edid), Pass, None);
    edid[127] ^= 1;
    assert_verdict(&check_source(m215(), &edid), Fail, Some("edid-checksum"));
    // The second descriptor gets the valid timing, and the first becomes 1664 pixels wide.
    edid.copy_within(54..72, 72);
    edid[58] -= 0x10;
    edid[127] = edid[..127]
        .iter()
        .fold(0_u8, |sum, &byte| sum.wrapping_sub(byte));
    assert_verdict(&check_source(m215(), &edid), Fail, Some("resolution"));
}

#[test]
fn modetest_is_judged_by_its_preferred_mode() {
    let format_row = |clock_khz: u32, mode_type: &str| {
        format!(
            "  #0 1920x1080 60.00 1920 2008 2052 2200 1080 1084 1089 1125 {clock_khz} flags: phsync, pvsync; type: {mode_type}\n"
        )
    };
    let source = format_row(148_500, "driver") + &format_row(297_000, "preferred, driver");
    assert_verdict(&check_source(m215(), source), Fail, Some("clock"));
}

#[test]
fn sync_polarity_matters_only_where_the_panel_needs_the_syncs() {
    for (needs_syncs, flags, outcome, skipped_count) in [
        (true, "-hsync +vsync", Pass, 0),
        (true, "+hsync +vsync", Fail, 0),
        (true, "-hsync -vsync", Fail, 0),
        (true, "", Pass, 2),
        (false, "+hsync -vsync", Pass, 0),
    ] {
        let text = short_text().replace("[lvds]", &format!("[lvds]\nneeds-syncs = {needs_syncs}"));
        let panel =
            load_panel(&(text + "hsync-active = \"low\"\nvsync-active = \"high\"\n")).unwrap();
        let verdict = check_source(&panel, format!("{WXGA_MODELINE} {flags}"));
        assert_verdict(
            &verdict,
            outcome,
            (outcome == Fail).then_some("sync-polarity"),
        );
        assert_eq!(verdict.skipped_checks().len(), skipped_count, "{flags}");
    }
}

#[test]
fn de_polarity_is_compared_with_the_panel() {
    let text = String::from_utf8(read_case("NO-LIMITS.toml")).unwrap();
    let panel = load_panel(&(text + "de-active = \"low\"\n")).unwrap();
    let active_low = String::from_utf8(read_case("de-active-low.dts")).unwrap();
    assert_verdict(&check_source(&panel, &active_low), Pass, None);
    let active_high = active_low.replace("de-active = <0>", "de-active = <1>");
    assert_verdict(
        &check_source(&panel, active_high),
        Fail,
        Some("de-inverted"),
    );
}

#[test]
fn double_scan_halves_the_frame_rate_and_repair_removes_it() {
    let mode = only_mode(&format!("{CEA_MODELINE} doublescan"));
    assert_eq!(check_mode(m215(), &mode).unwrap().frame_rate_hz, 30.0);
    assert_eq!(
        Draft::repaired_from(m215(), &mode).timing,
        timing(74.25, 1100, 1125)
    );
}
