//! Replacements that must not get a "yes" or harmful advice.

use crate::panels::{from_text, in_project, short};
use crate::replacement::{assert_says, codes};
use crate::{M215, M236, get};
use panelsheet_base::finding::Outcome;
use panelsheet_base::finding::Severity::{Error, Warning};
use panelsheet_compare::{Answer, Replacement, check_replacement, csv, has_unknown_pair, table};
use panelsheet_spec::Panel;

fn read_case(model: &str) -> String {
    std::fs::read_to_string(in_project(&format!("tests/cases/verdicts/{model}.toml"))).unwrap()
}

fn load_case(model: &str) -> Panel {
    from_text(&read_case(model)).unwrap()
}

/// Loads a case as the model EDITED, with `old_text` replaced by `new_text`.
fn load_edited(model: &str, old_text: &str, new_text: &str) -> Panel {
    let text = read_case(model);
    assert!(text.contains(old_text), "{old_text}");
    from_text(&text.replace(model, "EDITED").replace(old_text, new_text)).unwrap()
}

fn check_edited(old_text: &str, new_text: &str) -> Replacement {
    check_replacement(
        &load_case("FITTED"),
        &load_edited("FITTED", old_text, new_text),
    )
}

#[test]
fn what_no_file_can_state_is_skipped_without_changing_the_answer() {
    let result = check_replacement(&load_case("FITTED"), &load_case("IDENTICAL"));
    assert_eq!(
        (result.answer, result.verdict.outcome()),
        (Answer::Yes, Outcome::Pass)
    );
    let skipped = result.verdict.skipped_checks().concat();
    assert!(skipped.contains("Mounting holes") && skipped.contains("skew"));
    assert!(result.unchecked.is_empty());
}

#[test]
fn a_typical_current_is_not_a_maximum() {
    for (old_text, new_text) in [
        ("current-ma = { typ = 250, max = 320 }", "current-ma = 315"),
        ("current-ma = { typ = 300, max = 380 }", "current-ma = 300"),
        ("rush-a = { max = 1.5 }", "rush-a = { typ = 1 }"),
    ] {
        let result = check_edited(old_text, new_text);
        assert_eq!(result.answer, Answer::Maybe, "{new_text}");
        assert!(result.unchecked[0].contains("maximum: not known for EDITED"));
    }
    let higher = check_edited("current-ma = { typ = 250, max = 320 }", "current-ma = 400");
    assert_says(
        &higher,
        "supply-current",
        &["typically 0.4 A", "up to 0.32 A"],
    );
}

#[test]
fn a_stated_power_counts_as_load() {
    // 3.3 W ÷ 3.3 V
    let result = check_edited("[supply]", "[supply]\npower-w = { max = 3.3 }");
    assert_says(&result, "supply-current", &["up to 1 A"]);
}

#[test]
fn a_scalar_rating_ripple_or_rush_current_is_a_maximum() {
    let result = check_replacement(&load_case("LED-HIGH"), &load_case("LED-LOW"));
    assert_says(&result, "backlight-current", &["25 mA absolute maximum"]);
    assert!(result.summary.contains("would damage the LEDs"));
    let ripple = check_edited("ripple-mv = { max = 100 }", "ripple-mv = 50");
    assert_eq!(codes(&ripple, Warning), ["supply-ripple"]);
    let rush = check_edited("rush-a = { max = 1.5 }", "rush-a = 2");
    assert_eq!(codes(&rush, Warning), ["supply-rush"]);
    // A scalar rating below the operating range does not make the file unreadable.
    let rating = check_edited("absolute-v = { max = 4.0 }", "absolute-v = 3.2");
    assert!(
        rating.summary.contains("would destroy"),
        "{}",
        rating.summary
    );
}

#[test]
fn an_led_rating_applies_without_a_typical_current() {
    let candidate = load_edited("LED-LOW", "\ncurrent-ma = 20", "");
    let result = check_replacement(&load_case("LED-HIGH"), &candidate);
    assert_eq!(codes(&result, Error), ["backlight-current"]);
}

#[test]
fn control_inputs_alone_do_not_give_bare_strings_a_driver() {
    for line in [
        "pwm-hz = { min = 200, max = 1000 }",
        "pwm-duty-percent = { min = 1, max = 100 }",
        "pwm-high-v = { min = 2 }",
        "enable-high-v = { min = 2 }",
        "supply-current-ma = 160",
        "supply-v = 19.2\n[light-bar]\npins = ['anode', 'cathode']",
    ] {
        let candidate = load_edited(
            "LED-HIGH",
            "current-ma = 40",
            &format!("current-ma = 40\n{line}"),
        );
        let result = check_replacement(&load_case("LED-HIGH"), &candidate);
        assert_eq!(codes(&result, Warning), ["incomplete"], "{line}");
        assert_eq!(result.answer, Answer::Maybe, "{line}");
    }
    let dimmed = load_case("LED-PWM");
    assert_eq!(dimmed.backlight.driver, None);
    assert!(
        check_replacement(&load_case("FITTED"), &dimmed)
            .summary
            .contains("can destroy the LEDs")
    );
    let narrower = load_edited("LED-PWM", "max = 1000", "max = 500");
    assert_says(
        &check_replacement(&dimmed, &narrower),
        "backlight-control",
        &["200 to 500 Hz"],
    );
}

#[test]
fn a_doubted_supply_voltage_on_either_panel_gives_maybe() {
    let fitted = load_case("FITTED");
    for (key, kind) in [
        ("supply.voltage-v", "erratum"),
        ("supply.voltage-v", "caution"),
        ("supply", "illegible"),
        ("supply.absolute-v", "illegible"),
        ("backlight.supply-v", "erratum"),
        ("pin-1", "erratum"),
    ] {
        let doubt = format!("[[doubt]]\non = '{key}'\n{kind} = 'Page 3 says 5 V.'\n[optical]");
        let doubted = load_edited("FITTED", "[optical]", &doubt);
        for result in [
            check_replacement(&fitted, &doubted),
            check_replacement(&doubted, &fitted),
        ] {
            assert_eq!(result.answer, Answer::Maybe, "{key}");
            assert_says(&result, "doubted", &["EDITED", "Page 3 says 5 V."]);
            if key == "supply.voltage-v" {
                assert!(!result.matches.contains(&"Supply: 3.3 V.".to_owned()));
            }
        }
    }
}

#[test]
fn tighter_limits_for_skew_jitter_and_spread_give_maybe() {
    type Change = fn(&mut Panel);
    let cases: [(&str, Change); 5] = [
        ("skew", |panel| {
            panel.timing.skew.as_mut().unwrap().value /= 2.0
        }),
        ("jitter", |panel| {
            panel.timing.jitter.as_mut().unwrap().value /= 2.0
        }),
        ("spread-spectrum", |panel| {
            panel.timing.spread.as_mut().unwrap().value /= 2.0
        }),
        ("spread-spectrum", |panel| {
            panel.timing.spread_max_khz.as_mut().unwrap().value /= 2.0
        }),
        ("spread-spectrum", |panel| {
            panel.timing.spread_ceiling_mhz.as_mut().unwrap().value = 99.0
        }),
    ];
    for (code, change) in cases {
        let mut tighter = get(M215).clone();
        change(&mut tighter);
        let result = check_replacement(get(M215), &tighter);
        assert_eq!(
            (result.answer, codes(&result, Warning)),
            (Answer::Maybe, vec![code])
        );
        assert_eq!(check_replacement(&tighter, get(M215)).answer, Answer::Yes);
    }
}

#[test]
fn ground_on_a_supply_pin_is_a_danger_in_both_directions() {
    let fitted = load_case("FITTED");
    let rewired = load_edited(
        "FITTED",
        r#""VDD: supply", "ground""#,
        r#""VDD: supply", "VDD: supply""#,
    );
    for result in [
        check_replacement(&fitted, &rewired),
        check_replacement(&rewired, &fitted),
    ] {
        assert_says(&result, "supply", &["pin 3", "ground", "can destroy"]);
        assert!(result.summary.contains("can destroy"), "{}", result.summary);
    }
    let panels = [&fitted, &rewired];
    let text = csv(&panels, &table(&panels), None);
    assert!(
        text.contains("LVDS pin 3,,differs,,ground,,,,3.3 V logic supply,,"),
        "{text}"
    );
    assert_eq!(text.matches("LVDS pin ").count(), 1);
}

#[test]
fn slot_order_de_polarity_and_select_level_must_match() {
    for (code, old_text, new_text) in [
        ("data-mirror", "[lvds]", "[lvds]\nmirror = true"),
        ("de-inverted", "[timing]", "[timing]\nde-active = 'low'"),
        (
            "mapping",
            "select-low = \"jeida-24\"\nselect-high = \"vesa-24\"",
            "select-low = 'vesa-24'\nselect-high = 'jeida-24'",
        ),
    ] {
        assert_eq!(codes(&check_edited(old_text, new_text), Error), [code]);
    }
}

#[test]
fn a_touch_supply_without_limits_does_not_take_any_voltage() {
    let mut candidate = get(M236).clone();
    let volts = &mut candidate.touch.as_mut().unwrap().supply_v;
    (volts.min, volts.typ, volts.max) = (None, 3.3, None);
    assert_eq!(
        codes(&check_replacement(get(M236), &candidate), Error),
        ["touch-supply"]
    );
}

#[test]
fn interchangeable_touch_and_light_bar_connectors_are_a_danger() {
    assert_says(
        &check_replacement(get(M215), get(M236)),
        "touch-connector",
        &["WM13-406-083N", "destroy"],
    );
    for topic in ["touch-pins", "light-bar-pins"] {
        let section = get(M236)
            .sections
            .iter()
            .find(|section| section.topic == topic)
            .unwrap();
        assert!(
            section
                .doubts
                .iter()
                .any(|doubt| doubt.danger && doubt.text.contains("35 V"))
        );
    }
}

#[test]
fn a_later_panel_does_not_stand_in_for_an_unknown_one() {
    let catalog = panelsheet_spec::Catalog::new([short("A", ""), short("B", "")]);
    assert!(has_unknown_pair(&catalog, "A,X,B"));
    assert!(!has_unknown_pair(&catalog, "A,B,X"));
}
