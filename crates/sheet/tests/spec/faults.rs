//! One run lists every fault, each once, with its line and the nearest known name.

use crate::panels::{from_text, short_text};
use crate::support::{DEMO, M215, M236, PRINTED, source};

/// Applies each edit, and asserts that it causes exactly one fault, on its own line, with the given text.
#[track_caller]
fn assert_faults(text: &str, edits: &[(&str, &str, &str)]) {
    let mut broken = text.to_owned();
    let mut expected = Vec::new();
    for (from, to, message) in edits {
        assert_eq!(text.matches(from).count(), 1, "{from}");
        let line = text.lines().position(|line| line.contains(from)).unwrap();
        expected.push((Some(line as u32 + 1), *message));
        broken = broken.replace(from, to);
    }
    expected.sort_unstable();
    for broken in [broken.replace('\n', "\r\n"), broken] {
        let errors = from_text(&broken).unwrap_err();
        assert_eq!(errors.0.len(), expected.len(), "{errors}");
        for (error, (line, message)) in errors.0.iter().zip(&expected) {
            assert!(
                error.line == *line && error.problem.contains(message),
                "expected {message:?} on {line:?}: {errors}"
            );
        }
    }
}

#[test]
fn faults_of_every_stage_are_listed_together() {
    #[rustfmt::skip]
    let edits = [
        ("\"Made up\"", "Made up", "Put text in quotes"),
        ("title = \"Display timing\"", "titel = \"Display timing\"", "Did you mean `title`?"),
        ("\"de-timing\"", "\"de-timings\"", "Did you mean `de-timing`?"),
        ("\"jeida-18\"", "\"jeda-18\"", "Did you mean `jeida-18`?"),
        ("= \"2\"", "= 2", "must be text in quotes"),
        ("${connector.parts}", "${conector.parts}", "Did you mean `connector.parts`?"),
        ("{ table = \"sequence\" }", "{ table = \"sequense\" }", "Did you mean `sequence`?"),
        ("Specification:value", "Specification:valeu", "Did you mean `value`?"),
        ("timing.period |", "timing.peroid |", "Did you mean `timing.period`?"),
        ("pin-3 | ground", "pin-3 | gound", "Did you mean `ground`?"),
        ("pin-12 | ground", "pin-12 | earth", "is not a pin function"),
        ("| 100 | mV", "| 100 | mA", "Did you mean `mV`?"),
        ("| 1.5 | A", "| 1,5 | Ampz", "is not a number"),
        ("| 150 | 180 |", "| 150 |", "has 4 cells"),
        ("| 70 | 75 |", "| 80 | 75 |", "Min 80 is above Typ 75"),
        ("| 7.0 |", "| 7.1 |", "diagonal-area"),
        ("| 45 | 170 |", "| 45 | 171 |", "blanking:max"),
    ];
    let text = source(DEMO)
        .replace("led-pin-3 | cathode", "led-pin-3 |cathode")
        .replace("| ground | 12", "| ground |12");
    assert_faults(&text, &edits);
    for edit in edits {
        assert_faults(&text, &[edit]);
    }
}

#[test]
fn a_misspelt_plain_key_is_not_also_missing() {
    #[rustfmt::skip]
    assert_faults(&short_text(), &[
        ("[display]", "[dispaly]", "Did you mean `display`?"),
        ("links = 1", "links = 3", "must be 1 or 2"),
        ("\"vesa-24\"", "“vesa-24”", "straight quotes"),
        ("clock-mhz = 71.1", "clock = 71.1", "Did you mean `clock-mhz`?"),
        ("1440", "1440 clocks", "without its unit"),
        ("823", "{ typ = 823, maximum = 900 }", "Did you mean `max`?"),
    ]);
}

#[test]
fn misspelt_names_outside_the_tables_get_their_nearest_name() {
    #[rustfmt::skip]
    assert_faults(&source(PRINTED), &[
        ("| Hrs", "| Hourz", "Did you mean `hour`?"),
        ("6 optical", "6 opticle", "Did you mean `optical`?"),
        ("timing.clock |", "timng.clock |", "Did you mean `timing.clock`?"),
        ("h-blank = \"whole-line\"", "h-blank = \"whole\"", "Did you mean `whole-line`?"),
    ]);
    let text = source(M215);
    assert_faults(
        &text,
        &[(
            "on = \"timing.line-rate\"",
            "on = \"timing.linerate\"",
            "Did you mean `timing.line-rate`?",
        )],
    );
    assert_faults(
        &text,
        &[(
            "\"line-rate:max\"",
            "\"line-rat:max\"",
            "Did you mean `line-rate:max`?",
        )],
    );
    assert_faults(
        &text,
        &[("= \"innolux\"", "= \"inolux\"", "Did you mean `innolux`?")],
    );
}

#[test]
fn each_missing_value_is_listed() {
    let errors = from_text("format = 1\nmodel = 'A'").unwrap_err();
    let keys: Vec<_> = errors
        .0
        .iter()
        .filter_map(|error| error.key.as_deref())
        .collect();
    assert_eq!(
        keys.join(" "),
        "lvds.links display.width display.height timing.clock-mhz timing.h-total timing.v-total lvds.mapping"
    );
}

#[test]
fn a_mistyped_i2c_unit_does_not_drop_its_limit() {
    let text = source(M236);
    let line = text
        .lines()
        .find(|line| line.starts_with("i2c.clock"))
        .unwrap();
    assert_faults(
        &text,
        &[(line, &line.replace("kHz", "kHx"), "Did you mean `kHz`?")],
    );
}

#[test]
fn an_unclosed_string_is_one_fault() {
    let errors = from_text(&source(DEMO).replacen("| -\n'''", "| -\n", 1)).unwrap_err();
    assert_eq!(errors.0.len(), 1, "{errors}");
}

#[test]
fn at_most_200_faults_are_listed() {
    let keys: String = (0..5000).map(|index| format!("key{index} = 1\n")).collect();
    let errors = from_text(&(short_text() + &keys)).unwrap_err();
    assert_eq!(errors.0.len(), 201);
    assert!(errors.0[200].problem.contains("more faults"));
}

#[test]
fn at_most_50_syntax_errors_are_listed() {
    let keys: String = (0..60).map(|index| format!("key{index} = x\n")).collect();
    let errors = from_text(&(short_text() + &keys)).unwrap_err();
    assert_eq!(errors.0.len(), 51);
    assert!(errors.0[50].problem.contains("more faults"));
}
