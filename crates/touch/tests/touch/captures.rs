//! The cases in tests/cases/touch-captures, clean and as people save them again.

use crate::*;
use panelsheet_base::finding::{Finding, Severity};
use serde_json::{Value, json};

pub fn capture_case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{CASES}-captures/{name}")).unwrap()
}

fn cases() -> Vec<Value> {
    serde_json::from_slice(&capture_case("expected.json")).unwrap()
}

fn check(case: &Value, input: &[u8], what: &str) {
    if let Some(word) = case["says"].as_str() {
        return assert!(refusal(input).contains(word), "{what}");
    }
    let capture = try_decode(input).unwrap_or_else(|error| panic!("{what}: {error}"));
    assert_every_byte_is_named(&capture);
    let packet = |contacts: &Vec<_>| {
        contacts
            .iter()
            .map(|(id, x, y)| json!({ "id": id, "x": x, "y": y }))
            .collect::<Value>()
    };
    assert_eq!(
        fingers(&capture).iter().map(packet).collect::<Value>(),
        case["packets"],
        "{what}"
    );
    for (index, time) in case["times"].as_array().into_iter().flatten().enumerate() {
        let found = capture.piece_of(index).unwrap().time.expect(what);
        assert!(
            (found - time.as_f64().unwrap()).abs() < 1e-3,
            "{what}: {found}"
        );
    }
    let code = case["finding"].as_str();
    assert!(
        code.is_none_or(|code| codes(&capture).contains(&code)),
        "{what}"
    );
    if !capture.reports.is_empty() {
        let is_note = |finding: &Finding| finding.severity == Severity::Note;
        assert!(
            capture.findings.iter().all(is_note),
            "{what}: {:?}",
            capture.findings
        );
    }
}

#[test]
fn every_case_gives_its_answer() {
    let cases = cases();
    assert_eq!(cases.len(), 27);
    for case in cases {
        let name = case["file"].as_str().unwrap();
        check(&case, &capture_case(name), name);
    }
}

#[test]
fn saving_a_text_case_again_changes_nothing() {
    for case in cases() {
        let name = case["file"].as_str().unwrap();
        let Ok(text) = String::from_utf8(capture_case(name)) else {
            continue;
        };
        let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let forms = [
            (
                "UTF-16",
                windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ),
            ("CR LF with a mark", windows.into_bytes()),
            ("no last line end", text.trim_end().into()),
            (
                "spaces at line ends",
                text.replace('\n', " \n").into_bytes(),
            ),
            ("empty lines", text.replace('\n', "\n\n").into_bytes()),
        ];
        for (form, bytes) in forms {
            check(&case, &bytes, &format!("{name}, {form}"));
        }
    }
}

#[test]
fn added_columns_and_unbreakable_spaces_change_nothing() {
    for (name, from, to) in [
        ("dsview-times.csv", "\n", ",checked\n"),
        ("saleae-header-changed.csv", "\n", ",checked\n"),
        ("waveform-csv.csv", "\n", ",checked\n"),
        ("other-device.txt", " ", "\u{A0}"),
    ] {
        let text = String::from_utf8(capture_case(name)).unwrap();
        let (clean, changed) = (decode(&text), decode(text.replace(from, to)));
        assert_eq!(changed.pieces, clean.pieces, "{name}");
    }
}
