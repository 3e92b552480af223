//! Files of plain values, which say only what is known.

use crate::panels::{all, demo, from_text, in_project, short, short_text};
use crate::support::{DEMO, edited, expect_single_error, row, source};
use panelsheet_spec::additions::{additions, findings};
use panelsheet_spec::{Level, MAX_FILE_BYTES, Mapping, Panel, PinRole, load};

const PORCHES: &str = "h-front-porch = 48
h-sync = { min = 0, typ = 32, max = 64 }
h-back-porch = 80
v-front-porch = 3
v-sync = 6
v-back-porch = 14
";

fn changed(from: &str, to: &str) -> Result<Panel, load::Error> {
    assert!(short_text().contains(from), "{from}");
    from_text(&short_text().replace(from, to)).map_err(expect_single_error)
}

fn codes(panel: &Panel) -> Vec<String> {
    findings(panel)
        .into_iter()
        .map(|finding| finding.code.to_string())
        .collect()
}

#[test]
fn seven_values_make_a_panel_and_nothing_else_is_invented() {
    let panel = short("A", "");
    let timing = &panel.timing;
    assert_eq!((timing.h_active, timing.v_active), (1280, 800));
    assert_eq!(
        (timing.clock.min, timing.clock.typ, timing.clock.max),
        (None, 71.1, None)
    );
    // 71,100,000 ÷ (1440 × 823)
    assert!((timing.frame_rate_hz.typ - 59.993_92).abs() < 1e-5);
    assert!(!timing.frame_rate_hz.limits().has_limit());
    assert!(
        panel.vendor.is_none() && panel.connector.is_none() && panel.supply.voltage_v.is_none()
    );
    assert!(panel.sequence_ms.iter().all(|step| !step.is_known()));
    assert!(!panel.lvds.sends_syncs());
    let topics: Vec<_> = panel
        .sections
        .iter()
        .map(|s| format!("{} {}", s.number, s.topic))
        .collect();
    assert_eq!(topics, ["1 general", "2 lvds-mapping", "3 timing"]);
    assert_eq!(row(&panel, &timing.clock.source.anchor).id, "timing.clock");
    assert_eq!(timing.clock.source.section, "3");
}

#[test]
fn each_limit_is_optional_by_itself() {
    let panel = changed("71.1", "{ typ = 71.1, max = 80 }\nframe-rate-hz.min = 50").unwrap();
    let (clock, rate) = (&panel.timing.clock, &panel.timing.frame_rate_hz);
    assert_eq!(
        (clock.min, clock.max, rate.min, rate.max),
        (None, Some(80.0), Some(50.0), None)
    );
    let row = edited(DEMO, "| 26.4 | 33.26 |", "| - | 33.26 |").unwrap();
    assert_eq!(
        (row.timing.clock.min, row.timing.clock.max),
        (None, Some(46.8))
    );
}

#[test]
fn a_typed_frame_rate_stands_for_what_rounds_to_it() {
    assert!(changed("71.1", "71.04\nframe-rate-hz = 60").is_ok());
    let error = changed("71.1", "71.1\nframe-rate-hz = 50").unwrap_err();
    assert_eq!(error.key.as_deref(), Some("timing.clock-mhz"));
}

#[test]
fn porches_are_written_per_link_and_kept_for_the_whole_panel() {
    let text = short_text()
        .replace("links = 1", "links = 2")
        .replace("1280", "2560");
    let halves = PORCHES.replace("48", "47.5").replace("80", "80.5");
    let panel = from_text(&format!("{text}{halves}hsync-active = \"low\"")).unwrap();
    let porches = panel.timing.porches.unwrap();
    assert_eq!(
        (porches.h_front.typ, porches.h_back.typ, porches.v_back.typ),
        (95, 161, 14)
    );
    assert_eq!(
        (porches.h_sync.min, porches.h_sync.max),
        (Some(0), Some(128))
    );
    assert_eq!(panel.timing.hsync_active.unwrap().value, Level::Low);
    assert_eq!(panel.timing.vsync_active, None);
}

#[test]
fn a_fault_is_refused_with_its_key_and_its_line() {
    let wrong_porches = format!("823\n{}", PORCHES.replace("48", "50"));
    let missing_porch = format!("823\n{}", PORCHES.replace("h-front-porch = 48", ""));
    #[rustfmt::skip]
    let cases = [
        ("links = 1", "links = 4", "lvds.links", Some(10), "four links are not supported"),
        ("vesa-24", "vesa-30", "lvds.mapping", Some(11), "10 bits"),
        ("71.1", "71100", "timing.clock-mhz", Some(14), "Check the unit"),
        ("71.1", "\"71.1 MHz\"", "timing.clock-mhz", Some(14), "without quotes"),
        ("71.1", "nan", "timing.clock-mhz", Some(14), "must be a number"),
        ("71.1", "-71.1", "timing.clock-mhz", Some(14), "below zero"),
        ("71.1", "{ min = 72, typ = 71.1 }", "timing.clock-mhz", Some(14), "is above"),
        ("71.1", "{ min = 60, max = 80 }", "timing.clock-mhz", Some(14), "typical"),
        ("71.1", "{ typ = 71.1, maximum = 80 }", "timing.clock-mhz", Some(14), "maximum"),
        ("clock-mhz", "clock", "timing.clock", Some(14), "clock-mhz"),
        ("clock-mhz = 71.1", "", "timing.clock-mhz", None, "under [timing]"),
        ("links = 1", "", "lvds.links", None, "is missing"),
        ("height = 800", "", "display.height", None, "is missing"),
        ("1440", "1280", "timing.h-total", Some(15), "more than the active part"),
        ("1440", "1440.5", "timing.h-total", Some(15), "whole number"),
        ("800", "0", "display.height", Some(7), "whole number"),
        ("823", &wrong_porches, "timing.h-total", Some(15), "add up to 162"),
        ("823", &missing_porch, "timing.h-front-porch", None, "is missing"),
        ("823", "823\nframe-rate-hz.max = 50", "timing.frame-rate-hz", Some(17), "59.99"),
        ("823", "823\n[assumed]\n\"lvds.link\" = \"x\"", "lvds.link", Some(18), "no such value"),
        ("823", "823\n[connector]\npins = [\"ground\"]", "connector.pins", Some(18), "O0 O1 O2 O3 OC"),
        ("SHORT-101", "<b>", "model", Some(3), "is not a name"),
        ("SHORT-101", "Compare", "model", Some(3), "choose another"),
        ("format = 1", "", "format", None, "format = 1"),
        ("format = 1", "format = 1\ncompatible = 'a\"; b'", "compatible", Some(3), "device-tree"),
    ];
    for (from, to, key, line, words) in cases {
        let error = changed(from, to).unwrap_err();
        assert_eq!(
            (error.key.as_deref(), error.line),
            (Some(key), line),
            "{error}"
        );
        assert!(error.problem.contains(words), "{error}");
    }
}

#[test]
fn a_mapping_may_be_chosen_by_a_pin() {
    let select = |low: &str| {
        format!("links = 1\nneeds-syncs = true\nselect-low = \"{low}\"\nselect-high = \"jeida-18\"")
    };
    let lvds = changed("links = 1", &select("vesa-24")).unwrap().lvds;
    assert!(lvds.sends_syncs());
    assert_eq!(lvds.mapping_select.unwrap().high, Mapping::Jeida18);
    let error = changed("links = 1", &select("jeida-24")).unwrap_err();
    assert!(error.problem.contains("jeida-24 or jeida-18"), "{error}");
}

#[test]
fn each_supply_pin_has_its_rail_and_its_voltage() {
    let panel = short(
        "A",
        r#"
[supply]
voltage-v = 3.3
[backlight]
supply-v = 12
[connector]
pins = ["VDD: supply", "VLED: supply", "backlight-supply", "supply 1.8 V",
  "O0-", "O0+", "O1-", "O1+", "O2-", "O2+", "OC-", "OC+", "O3-", "O3+"]"#,
    );
    let pins = panel.connector.unwrap().pins;
    let rails: Vec<_> = pins
        .iter()
        .filter_map(|pin| pin.role.zip(pin.volts))
        .collect();
    let backlight = (PinRole::BacklightSupply, 12.0);
    assert_eq!(
        rails,
        [
            (PinRole::LogicSupply, 3.3),
            backlight,
            backlight,
            (PinRole::OtherSupply, 1.8)
        ]
    );
}

#[test]
fn an_assumed_value_is_marked_in_the_sheet_and_in_the_findings() {
    for key in ["\"timing.clock-mhz\"", "timing.clock-mhz"] {
        let panel = short("A", &format!("[assumed]\n{key} = \"A guess.\""));
        assert_eq!(panel.assumed["timing.clock"], "A guess.");
        assert_eq!(
            row(&panel, "timing.clock").doubts[0].text,
            "Assumed. A guess."
        );
        assert_eq!(codes(&panel), ["assumed", "incomplete"]);
    }
}

#[test]
fn numbers_for_the_whole_of_a_dual_link_panel_get_an_error() {
    let panel = changed("links = 1", "links = 2").unwrap();
    assert_eq!(codes(&panel), ["whole-panel-numbers", "incomplete"]);
}

#[test]
fn plain_values_add_to_a_whole_sheet_but_may_not_repeat_it() {
    let panel = from_text(&(source(DEMO) + "[timing]\nvsync-active = \"high\"")).unwrap();
    assert_eq!(panel.timing.vsync_active.unwrap().source.section, "10");
    let error =
        expect_single_error(from_text(&(source(DEMO) + "[timing]\nh-total = 1056")).unwrap_err());
    assert!(error.problem.contains("twice"), "{error}");
}

#[test]
fn each_example_of_what_to_add_loads_and_completes_its_group() {
    let all_groups = additions(&short("A", ""));
    assert_eq!(all_groups.len(), 7);
    for addition in all_groups {
        let mut text = short_text();
        if addition.group == "limits" {
            text.truncate(text.find("[timing]").unwrap());
        }
        let left = additions(&from_text(&(text + addition.example)).unwrap());
        assert!(
            left.len() == 6 && !left.contains(&addition),
            "{}",
            addition.group
        );
    }
    assert!(
        all()
            .chain([demo()])
            .all(|panel| additions(panel).is_empty())
    );
}

#[test]
fn the_manual_starts_with_a_file_that_loads_and_its_longer_example_loads_too() {
    let manual = std::fs::read_to_string(in_project("docs/panels.md")).unwrap();
    let examples = manual.split("```toml\n").skip(1).take(2);
    let panels = examples.map(|block| from_text(block.split("```").next().unwrap()).unwrap());
    let missing: Vec<_> = panels.map(|panel| additions(&panel).len()).collect();
    assert_eq!(missing, [7, 0]);
}

#[test]
fn a_file_or_a_sheet_past_its_size_limit_is_refused() {
    let padded = |bytes: usize| short_text() + &"#".repeat(bytes - short_text().len());
    assert!(from_text(&padded(MAX_FILE_BYTES)).is_ok());
    let error = expect_single_error(from_text(&padded(MAX_FILE_BYTES + 1)).unwrap_err());
    assert!(error.problem.contains("256 KB"), "{error}");

    let many = |name: &str| format!("${{{name}}}").repeat(500);
    let facts = format!(
        "[facts]\na = '{}'\nb = '{}'\nc = '{}'\nd = 'x'",
        many("b"),
        many("c"),
        many("d")
    );
    let text = source(DEMO)
        .replace("[facts]", &facts)
        .replace("No such panel", "${a}");
    let error = expect_single_error(from_text(&text).unwrap_err());
    assert!(error.problem.contains("4 MB"), "{error}");
}

#[test]
fn a_slip_in_the_toml_is_quoted_with_its_fix() {
    for (from, to, line, words) in [
        ("71.1", "71,1", 14, "decimal point"),
        ("71.1", "71.1 MHz", 14, "without its unit"),
        ("\"vesa-24\"", "“vesa-24”", 11, "straight quotes"),
        ("\"vesa-24\"", "vesa-24", 11, "Put text in quotes"),
        ("format = 1", "format = \"1\"", 2, "without quotes"),
    ] {
        let error = changed(from, to).unwrap_err();
        assert_eq!(error.line, Some(line), "{error}");
        assert!(error.problem.contains(words), "{error}");
    }
}
