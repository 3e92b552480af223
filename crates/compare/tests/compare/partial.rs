//! Replacement and comparison where a file leaves values out.

use crate::panels::{demo, from_text, in_project, short, short_text};
use crate::replacement::{assert_says, codes};
use crate::{M215, get};
use panelsheet_base::finding::Severity::{Error, Warning};
use panelsheet_compare::{Answer, Replacement, check_replacement, supply_hazards, table};
use panelsheet_spec::{Catalog, Panel};

const PAIRS: &str = r#""O0-", "O0+", "O1-", "O1+", "O2-", "O2+", "OC-", "OC+", "O3-", "O3+""#;

fn check(fitted: &str, candidate: &str) -> Replacement {
    check_replacement(&short("A", fitted), &short("B", candidate))
}

/// Lines for a panel with 3.3 V logic, its own LED driver, and two supply pins.
fn with_rails(pins: &str, backlight_volts: u32) -> String {
    format!(
        "[supply]\nvoltage-v = 3.3\n[backlight]\nsupply-v = {backlight_volts}\n[connector]\npins = [{pins}, {PAIRS}]"
    )
}

fn with_lvds(model: &str, lines: &str) -> Panel {
    let text = short_text().replace("SHORT-101", model);
    from_text(&text.replace("mapping = \"vesa-24\"", lines)).unwrap()
}

fn list_codes(result: &Replacement) -> Vec<&str> {
    let findings = result.verdict.findings().iter();
    findings.map(|finding| finding.code.as_str()).collect()
}

fn leaves_unchecked(result: &Replacement, topic: &str) -> bool {
    result.unchecked.iter().any(|text| text.starts_with(topic))
}

#[test]
fn two_panels_that_agree_on_the_little_that_is_known_get_a_maybe() {
    let result = check("", "");
    assert_eq!(
        (result.answer, codes(&result, Warning)),
        (Answer::Maybe, vec!["incomplete"])
    );
    for topic in [
        "Supply voltage",
        "LVDS pinout",
        "Timing limits",
        "Power sequence",
        "Backlight",
        "Outline",
    ] {
        assert!(leaves_unchecked(&result, topic), "{topic}");
        assert!(
            !result.matches.iter().any(|text| text.starts_with(topic)),
            "{topic}"
        );
    }
}

#[test]
fn a_row_of_dashes_is_unknown_and_one_limit_is_known() {
    let text =
        std::fs::read_to_string(in_project("tests/fixtures/panels/DEMO070-S6.toml")).unwrap();
    let blank = from_text(&text.replace("T3 | 200 |", "T3 | - |")).unwrap();
    for result in [
        check_replacement(demo(), &blank),
        check_replacement(&blank, demo()),
    ] {
        assert_eq!(result.answer, Answer::Maybe);
        assert_eq!(
            result.unchecked,
            ["Power sequence: the limits of T3 are not known for DEMO070-S6."]
        );
        assert!(!result.matches.concat().contains("Power sequence"));
    }
    assert_eq!(check_replacement(demo(), demo()).answer, Answer::Yes);
}

#[test]
fn a_backlight_supply_pin_is_not_a_logic_supply_pin() {
    let (logic_first, backlight_first) = (
        r#""VDD: supply", "VLED: supply""#,
        r#""VLED: supply", "VDD: supply""#,
    );
    let result = check(
        &with_rails(backlight_first, 12),
        &with_rails(logic_first, 12),
    );
    assert_eq!(codes(&result, Error), ["pinout", "supply", "supply"]);
    assert_says(
        &result,
        "supply",
        &[
            "pin 1",
            "12 V backlight supply",
            "3.3 V logic supply",
            "can destroy",
        ],
    );
    assert!(
        result.summary.contains("can destroy B"),
        "{}",
        result.summary
    );
    assert_eq!(
        list_codes(&check(
            &with_rails(logic_first, 12),
            &with_rails(logic_first, 12)
        )),
        ["incomplete"]
    );
}

#[test]
fn another_backlight_voltage_on_the_same_pins_is_a_danger() {
    let pins = r#""supply", "backlight-supply""#;
    let (a, b) = (
        short("A", &with_rails(pins, 12)),
        short("B", &with_rails(pins, 5)),
    );
    let result = check_replacement(&a, &b);
    assert_eq!(codes(&result, Error), ["backlight-supply"]);
    assert_says(
        &result,
        "backlight-supply",
        &["12 V on pin 2", "may destroy B"],
    );
    let hazards = supply_hazards(&b, &Catalog::new([a]));
    assert!(
        hazards[0].message.contains("A 12 V board may destroy B"),
        "{hazards:?}"
    );
}

#[test]
fn a_supply_with_no_known_limits_does_not_take_any_voltage() {
    let supply = |volts: &str| format!("[supply]\nvoltage-v = {volts}");
    for candidate in ["3.3", "{ min = 3, typ = 3.3 }"] {
        assert_eq!(
            codes(&check(&supply("5"), &supply(candidate)), Error),
            ["supply"]
        );
    }
    let near = check(&supply("3.2"), &supply("3.3"));
    assert!(
        list_codes(&near) == ["incomplete"] && leaves_unchecked(&near, "Supply voltage limits")
    );
    assert!(!near.matches.concat().contains("Supply"));
}

#[test]
fn a_timing_is_blamed_only_for_a_known_limit() {
    let with_clock = |clock: &str| from_text(&short_text().replace("71.1", clock)).unwrap();
    let fitted = short("A", "");
    let limited = check_replacement(&fitted, &with_clock("{ typ = 68, max = 70 }"));
    assert_says(&limited, "timing", &["No timing is known to suit both"]);
}

#[test]
fn a_select_pin_syncs_and_the_kind_of_backlight_are_compared() {
    let selectable = with_lvds(
        "B",
        "mapping = 'jeida-24'\nselect-low = 'jeida-24'\nselect-high = 'vesa-24'\nneeds-syncs = true",
    );
    let result = check_replacement(&short("A", ""), &selectable);
    assert_eq!(
        (result.answer, codes(&result, Warning)),
        (Answer::Maybe, vec!["mapping", "syncs", "incomplete"])
    );
    assert_says(&result, "mapping", &["select pin high"]);

    let kinds = check("[backlight]\nstrings = 2", "[backlight]\nsupply-v = 12");
    assert_eq!(codes(&kinds, Error), ["backlight-driver"]);
    let slower = check("[sequence]\nenable-ms = 100", "[sequence]\nenable-ms = 200");
    assert_says(&slower, "power-sequence", &["enable wait must be 200 ms"]);
}

#[test]
fn an_assumed_value_is_unchecked() {
    let result = check("", "[assumed]\nlvds.links = 'A guess.'");
    assert!(leaves_unchecked(
        &result,
        "The value of `lvds.links` is only assumed for B"
    ));
}

#[test]
fn the_table_aligns_plain_values_with_a_whole_sheet() {
    let own = short(
        "A",
        "[supply]\nvoltage-v = { typ = 3.3, max = 3.6 }\ncurrent-ma = 250",
    );
    let groups = table(&[get(M215), &own]);
    let own_text = |key: &str| {
        let mut lines = groups.iter().flat_map(|group| &group.lines);
        let line = lines.find(|line| line.key == key).unwrap();
        line.entries[1].as_ref().map(|entry| entry.text())
    };
    for (key, text) in [
        ("general.pixels", Some("1280 × 800")),
        ("supply.voltage", Some("– / 3.3 / 3.6")),
        ("supply.current", Some("0.25")),
        ("timing.frame-rate", Some("59.99")),
        ("lvds.links", Some("1")),
        ("sequence.t1", None),
    ] {
        assert_eq!(own_text(key).as_deref(), text, "{key}");
    }
}

#[test]
fn bias_rails_and_unnamed_signals_never_pass_as_the_same() {
    let pins = |pins: &str| with_rails(pins, 12);
    let bias = check(&pins(r#""VGH: supply""#), &pins(r#""VDD: supply""#));
    assert_eq!(codes(&bias, Error), ["pinout", "supply"]);
    for (a, b) in [
        (r#""VGH: supply""#, r#""VGL: supply""#),
        (r#""RESET: signal""#, r#""STBYB: signal""#),
    ] {
        let result = check(&pins(a), &pins(b));
        assert!(
            list_codes(&result) == ["incomplete"] && leaves_unchecked(&result, "LVDS pinout"),
            "{a}"
        );
    }
    let no_voltage = |pin: &str| format!("[connector]\npins = [\"{pin}: supply\", {PAIRS}]");
    for (a, b) in [("VDD", "AVDD"), ("AVDD", "VDD")] {
        let result = check(&no_voltage(a), &no_voltage(b));
        assert!(leaves_unchecked(&result, "LVDS pinout"), "{a}");
    }
    for name in ["BLVDD", "VCCBL", "VBLU", "BL_PWR", "LED_VCC"] {
        let result = check(&no_voltage(name), &no_voltage("VDD"));
        assert_eq!(codes(&result, Error), ["pinout", "supply"], "{name}");
    }
    let same = pins(r#""VGL: supply -7 V", "RESET: signal""#);
    assert!(!leaves_unchecked(&check(&same, &same), "LVDS pinout"));
}
