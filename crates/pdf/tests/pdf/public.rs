//! Reads the public datasheets that tests/cases/datasheets lists. `PANELSHEET_PDFS` is a directory that holds them by file name.

use crate::generate::read_pdf;
use panelsheet_base::finding::{FindingCode, has_error};
use panelsheet_datasheet::keys::REQUIRED_KEYS;
use panelsheet_datasheet::{Confidence, Edits, Value, write_panel_file};
use panelsheet_test_support::outside;
use serde_json::Value as Json;

const CASES: &str = include_str!("../../../../tests/cases/datasheets/expected.json");

fn is_expected(actual: &Value, expected: &Json) -> bool {
    match (actual, expected) {
        (_, Json::Array(options)) => options.iter().any(|option| is_expected(actual, option)),
        (Value::Number(number), _) => expected.as_f64() == Some(*number),
        (Value::Text(text), _) => expected == text,
        (Value::Limits(limits), _) => {
            let mut fields = ["min", "typ", "max"].into_iter().zip(limits.to_array());
            fields.all(|(name, limit)| expected[name].is_null() || expected[name].as_f64() == limit)
        }
        (Value::Pins(_), _) => false,
    }
}

/// Asserts that no wrong value has high confidence, and returns whether every required value is right.
fn check_case(case: &Json, name: &str, bytes: Vec<u8>) -> bool {
    let reading = read_pdf(bytes);
    if case["lvds"] == false {
        assert!(
            reading.values.is_empty() && has_error(&reading.findings),
            "{name}"
        );
    }
    let is_refused_as_other = reading
        .findings
        .iter()
        .any(|finding| finding.code == FindingCode::NotLvds);
    assert!(case["lvds"] == false || !is_refused_as_other, "{name}");
    for (key, expected) in case["values"].as_object().unwrap() {
        if let Some(read) = reading
            .values
            .get(key)
            .filter(|read| read.confidence == Confidence::High)
        {
            assert!(
                is_expected(&read.best.value, expected),
                "{name}: {key} is {}",
                read.best.value
            );
        }
    }
    if let Some(Value::Pins(pins)) = reading
        .values
        .get("connector.pins")
        .map(|read| &read.best.value)
    {
        let is_supply =
            |pin: &str| matches!(pin.rsplit(": ").next(), Some("supply" | "logic-supply"));
        let supply_pins: Json = (1..=pins.len())
            .filter(|number| is_supply(&pins[number - 1]))
            .collect();
        assert_eq!(
            (&pins.len().into(), &supply_pins),
            (&case["pinCount"], &case["supplyPins"]),
            "{name}"
        );
    }
    if let Some(file) = write_panel_file(&reading, &Edits::new()) {
        panelsheet_spec::load::text(name, &file, &Default::default()).unwrap();
    }
    REQUIRED_KEYS.iter().all(|key| {
        reading
            .values
            .get(*key)
            .is_some_and(|read| is_expected(&read.best.value, &case["values"][key]))
    })
}

#[test]
fn public_sheets_give_their_values() {
    let Some(directory) = outside::folder("PANELSHEET_PDFS") else {
        return;
    };
    let mut outcomes = Vec::new();
    for case in serde_json::from_str::<Vec<Json>>(CASES).unwrap() {
        let name = case["path"].as_str().unwrap().rsplit('/').next().unwrap();
        let is_right = check_case(
            &case,
            name,
            std::fs::read(directory.join(name)).expect(name),
        );
        if case["sevenInText"] == true {
            outcomes.push(is_right);
        }
    }
    let right_count = outcomes.iter().filter(|is_right| **is_right).count();
    assert!(right_count * 10 >= outcomes.len() * 9, "{outcomes:?}");
}
