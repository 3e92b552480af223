use crate::panels::{all, catalog};
use crate::{M200FGE, M200HJJ, M215, M236, M280, get};
use panelsheet_base::finding::Severity::{self, Error, Note, Warning};
use panelsheet_compare::{Answer, Replacement, check_replacement, supply_hazards};
use panelsheet_spec::{Mapping, Panel, PinFunction};
use panelsheet_timing::check_timing;

fn check(fitted: &str, candidate: &str) -> Replacement {
    check_replacement(get(fitted), get(candidate))
}

pub fn codes(result: &Replacement, severity: Severity) -> Vec<&str> {
    let found = result
        .verdict
        .findings()
        .iter()
        .filter(|finding| finding.severity == severity);
    found.map(|finding| finding.code.as_str()).collect()
}

#[track_caller]
pub fn assert_says(result: &Replacement, code: &str, parts: &[&str]) {
    let message = &result
        .verdict
        .findings()
        .iter()
        .find(|finding| finding.code.as_str() == code)
        .unwrap()
        .message;
    for part in parts {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

/// A panel against a copy of itself with one change.
fn altered(model: &str, change: impl FnOnce(&mut Panel)) -> Replacement {
    let mut candidate = get(model).clone();
    change(&mut candidate);
    check_replacement(get(model), &candidate)
}

#[test]
fn a_panel_replaces_itself() {
    let mut unnamed_plug = get(M215).clone();
    unnamed_plug.connector.as_mut().unwrap().parts.clear();
    unnamed_plug
        .connector
        .as_mut()
        .unwrap()
        .mating_parts
        .clear();
    for panel in all().chain([&unnamed_plug]) {
        let result = check_replacement(panel, panel);
        assert_eq!(
            result.answer,
            Answer::Yes,
            "{:?}",
            result.verdict.findings()
        );
    }
}

#[test]
fn supply_and_resolution_fail_on_exactly_the_pairs_that_differ() {
    let models = [M200FGE, M200HJJ, M215, M236, M280];
    for (a, b) in models.iter().flat_map(|a| models.map(|b| (*a, b))) {
        let result = check(a, b);
        let errors = codes(&result, Error);
        assert_eq!(
            errors.contains(&"supply"),
            (a == M280) != (b == M280),
            "{a} {b}"
        );
        assert_eq!(
            errors.contains(&"resolution"),
            (a == M200FGE) != (b == M200FGE),
            "{a} {b}"
        );
        assert!(!errors.contains(&"pinout"), "{a} {b}");
        assert_eq!(result.unchecked, [""; 0], "{a} {b}");
        assert!(
            result
                .verdict
                .findings()
                .is_sorted_by_key(|finding| finding.severity)
        );
    }
}

#[test]
fn the_12_volt_panel_does_not_replace_a_5_volt_one() {
    let result = check(M215, M280);
    assert_eq!(result.answer, Answer::No);
    assert_eq!(
        codes(&result, Error),
        ["supply", "backlight-voltage", "outline"]
    );
    assert_says(
        &result,
        "supply",
        &[
            "5 V on pins 28–30",
            "10.8 to 13.2 V",
            "12 V destroys M215HGE-L31",
        ],
    );
    assert_says(&result, "timing-range", &["frame rate 57 to 61 Hz"]);
}

#[test]
fn a_12_volt_board_destroys_a_5_volt_panel() {
    let result = check(M280, M215);
    assert!(result.summary.contains("would destroy M215HGE-L31"));
    assert_says(
        &result,
        "supply",
        &["absolute maximum is 6 V (§3.2.1)", "pinout is the same"],
    );
    assert_says(
        &result,
        "backlight-current",
        &["65 mA", "52.5 mA absolute maximum"],
    );
    assert_says(&result, "power-sequence", &["T3 at least 450 ms", "250 ms"]);
}

#[test]
fn a_line_rate_limit_that_cannot_be_reached_is_no_warning() {
    // 57 Hz × 1115 lines to 61 Hz × 1130 lines lies within 53.3 to 93.4 kHz.
    assert!(!codes(&check(M280, M215), Warning).contains(&"timing-range"));
}

#[test]
fn a_candidate_that_takes_either_supply_replaces_a_5_volt_panel() {
    let result = altered(M215, |p| {
        let volts = p.supply.voltage_v.as_mut().unwrap();
        (volts.typ, volts.max) = (12.0, Some(13.2));
        p.supply.absolute_v.max = Some(14.0);
    });
    assert_eq!(
        (result.answer, result.verdict.into_findings()),
        (Answer::Yes, vec![])
    );
}

#[test]
fn more_than_the_typical_led_current_needs_a_stated_maximum() {
    let result = altered(M215, |p| {
        let current = &mut p.backlight.current_ma;
        (current.min, current.typ, current.max) = (None, Some(20.0), None);
    });
    assert_eq!(codes(&result, Warning), ["backlight-current"]);
}

#[test]
fn touch_is_lost_or_gained() {
    assert!(codes(&check(M236, M215), Error).contains(&"touch"));
    let gained = check(M215, M236);
    assert!(codes(&gained, Note).contains(&"touch"));
    assert_says(
        &gained,
        "backlight-connector",
        &["WM13-406-083N", "WM13-406-063N"],
    );
}

#[test]
fn each_change_gives_its_own_finding() {
    type Change = fn(&mut Panel);
    let cases: [(&str, Severity, Change); 20] = [
        ("pinout", Error, |p| {
            p.connector.as_mut().unwrap().pins[24].function = PinFunction::Supply
        }),
        ("pinout", Error, |p| {
            p.connector.as_mut().unwrap().pins.truncate(20)
        }),
        ("mapping", Error, |p| {
            p.lvds.mapping.value = Mapping::Jeida18
        }),
        ("backlight-strings", Error, |p| {
            p.backlight.strings = Some(6)
        }),
        ("backlight-current", Error, |p| {
            p.backlight.current_ma.min = Some(76.0)
        }),
        ("power-sequence", Error, |p| {
            p.sequence_ms[2].min = Some(251.0)
        }),
        ("outline", Error, |p| {
            p.mechanical.thickness_mm.as_mut().unwrap().typ = 17.0
        }),
        ("touch", Error, |p| {
            p.touch.as_mut().unwrap().address.value = 0x41
        }),
        ("touch-supply", Error, |p| {
            p.touch.as_mut().unwrap().supply_v.max = Some(3.6)
        }),
        ("supply-range", Warning, |p| {
            p.supply.voltage_v.as_mut().unwrap().min = Some(4.75)
        }),
        ("supply-current", Warning, |p| {
            p.supply.black_a.max = Some(1.1)
        }),
        ("supply-rush", Warning, |p| p.supply.rush_a.max = Some(4.0)),
        ("supply-ripple", Warning, |p| {
            p.supply.ripple_mv.max = Some(100.0)
        }),
        ("lvds-levels", Warning, |p| {
            p.lvds.differential_mv.min = Some(200.0)
        }),
        ("power-sequence", Warning, |p| {
            p.sequence_ms[2].min = Some(250.0)
        }),
        ("timing-range", Warning, |p| {
            p.timing.h_total.max = Some(1149)
        }),
        ("backlight-voltage", Warning, |p| {
            p.backlight.voltage_v.max = Some(36.0)
        }),
        ("backlight-voltage", Warning, |p| {
            p.backlight.voltage_v.min = Some(20.0)
        }),
        ("active-area", Warning, |p| {
            p.mechanical.active_mm.as_mut().unwrap().width.value = 520.0
        }),
        ("temperature", Warning, |p| {
            p.climate.operating_c.max = Some(45.0)
        }),
    ];
    for (code, severity, change) in cases {
        let result = altered(M236, change);
        assert_eq!(codes(&result, severity), [code]);
        assert_eq!(
            result.answer,
            if severity == Error {
                Answer::No
            } else {
                Answer::Maybe
            }
        );
    }
    assert_eq!(
        codes(&altered(M236, |p| p.lvds.links = 1), Error),
        ["links", "timing"]
    );
}

#[test]
fn an_illegal_typical_timing_gets_the_nearest_that_suits_both() {
    let mut candidate = get(M215).clone();
    candidate.timing.h_total.min = Some(1120);
    let result = check_replacement(get(M215), &candidate);
    // 60 Hz × 1120 × 1125
    assert_says(
        &result,
        "timing",
        &["1100", "75.6 MHz, 1120 × 1125 per link, 60 Hz suits both"],
    );
    for panel in [get(M215), &candidate] {
        assert!(
            check_timing(panel, result.common_timing.as_ref().unwrap())
                .unwrap()
                .verdict
                .is_pass()
        );
    }
}

#[test]
fn limits_that_overlap_one_by_one_may_still_leave_no_timing() {
    // 57 Hz × 1050 × 1115 needs 66.7 MHz.
    let mut candidate = get(M215).clone();
    candidate.timing.clock.max = Some(66.0);
    let result = check_replacement(get(M280), &candidate);
    assert_eq!(result.common_timing, None);
    assert_says(&result, "timing", &["No timing suits both"]);
}

#[test]
fn every_panel_warns_of_the_other_supply() {
    assert_eq!(
        supply_hazards(get(M215), catalog())[0].message,
        "M215HGE-L31 takes 5 V on pins 28–30. M280HKJ-L30 takes 12 V on the same pinout. \
         A 12 V board destroys M215HGE-L31 (absolute maximum 6 V)."
    );
    let hazards = supply_hazards(get(M280), catalog());
    assert_eq!(hazards.len(), 1);
    for model in [M200FGE, M200HJJ, M215, M236] {
        assert!(hazards[0].message.contains(model));
    }
    let mut rewired = get(M215).clone();
    rewired.connector.as_mut().unwrap().pins.reverse();
    assert_eq!(supply_hazards(&rewired, catalog()), []);
}
