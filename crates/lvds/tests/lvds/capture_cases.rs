//! The kinds of capture in tests/cases/lvds-captures.

use crate::panels::in_project;
use crate::support::{codes, full_hd};
use panelsheet_lvds::Picture;
use panelsheet_lvds::capture::{Capture, Choices, Receiver, judge};
use panelsheet_lvds::faults::Fault;
use serde_json::{Value, json};
use std::fs::{self, File};

fn read(name: &str, choices: &Choices) -> Capture {
    let file = File::open(in_project("tests/cases/lvds-captures").join(name)).unwrap();
    Capture::read(file, choices).unwrap()
}

fn faults_of(case: &Value) -> Vec<String> {
    let name = case["file"].as_str().unwrap();
    let capture = read(name, &Choices::default());
    let found = json!({
        "width": capture.width(),
        "height": capture.height(),
        "links": capture.links,
        "mapping": capture.mapping,
        "vTotal": capture.frame.as_ref().and_then(|frame| frame.v_total),
    });
    let wrong = found
        .as_object()
        .unwrap()
        .iter()
        .filter(|(key, value)| case[key] != **value);
    let mut faults: Vec<_> = wrong
        .map(|(key, value)| format!("{key} is {value}"))
        .collect();

    let folder = in_project("tests/cases/lvds-captures");
    let ppm = fs::read(folder.join(case["picture"].as_str().unwrap())).unwrap();
    let rgb: Vec<_> = capture
        .rgba()
        .chunks(4)
        .flat_map(|pixel| pixel[..3].to_vec())
        .collect();
    if !ppm.ends_with(&rgb) {
        faults.push("the picture differs".into());
    }
    let meant = Picture {
        width: capture.width(),
        height: capture.height(),
        rgba: capture.rgba(),
    };
    let receiver = Receiver {
        mapping: capture.mapping,
        mirror: false,
    };
    let diagnosis = capture.check(full_hd(), receiver, &[meant.into()]).unwrap();
    let is_single = |fault: &Fault| *fault == Fault::SingleLinkSource && case["links"] == 1;
    let wrong_pixels = diagnosis.comparison.map(|found| found.wrong_pixels);
    if wrong_pixels != Some(0) || !diagnosis.faults.iter().all(is_single) {
        faults.push(format!("its own picture gives {:?}", diagnosis.verdict));
    }
    let findings = capture.all_findings();
    let remarks = codes(&findings)
        .into_iter()
        .filter(|code| !["bit-order", "lane-order-assumed"].contains(code));
    faults.extend(remarks.map(String::from));
    if codes(&judge(full_hd(), &capture)).contains(&"skew") != (case["finding"] == "skew") {
        faults.push("skew is misjudged".into());
    }
    let assigned = capture
        .assigned
        .iter()
        .map(|found| (found.role.clone(), found.path.clone()));
    let choices = Choices {
        assigned: assigned.collect(),
        ..Choices::default()
    };
    if read(name, &choices).rgba() != capture.rgba() {
        faults.push("choosing the same signals gives another picture".into());
    }
    faults
        .into_iter()
        .map(|fault| format!("{name}: {fault}"))
        .collect()
}

#[test]
fn every_case_decodes_with_no_help() {
    let cases = fs::read(in_project("tests/cases/lvds-captures/expected.json")).unwrap();
    let cases: Vec<Value> = serde_json::from_slice(&cases).unwrap();
    let faults: Vec<_> = cases.iter().flat_map(faults_of).collect();
    assert!(cases.len() >= 23 && faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_clock_is_measured_only_where_the_file_has_times() {
    // The simulated cases have a bit time of 1924 ps.
    let clocks = [
        ("single-link.vcd", Some(74.2501)),
        ("rgb-bus.vcd", Some(74.2501)),
        ("fst-dump.fst", Some(74.2501)),
        ("vivado-ila-vcd.vcd", None),
        ("vivado-ila.csv", None),
        ("signaltap.csv", None),
    ];
    for (name, mhz) in clocks {
        assert_eq!(read(name, &Choices::default()).clock_mhz, mhz, "{name}");
    }
}
