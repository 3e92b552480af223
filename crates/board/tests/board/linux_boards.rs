//! Linux's boards, which tests/cases/boards/compile writes to the directory that `PANELSHEET_BOARDS` names.

use crate::*;
use panelsheet_test_support::outside::{folder, has_tools};
use serde_json::Value;

fn read_cases(name: &str) -> Vec<Value> {
    serde_json::from_slice(
        &std::fs::read(panels::in_project(&format!("tests/cases/boards/{name}"))).unwrap(),
    )
    .unwrap()
}

fn read_board(id: &str) -> Option<Vec<u8>> {
    let directory =
        folder("PANELSHEET_BOARDS").filter(|_| has_tools(&["dtc", "fdtoverlay", "fdtput"]))?;
    Some(std::fs::read(directory.join(format!("{id}.dtb"))).unwrap())
}

#[test]
fn mainline_boards_give_their_expected_values() {
    let mut differences = Vec::new();
    for case in read_cases("expected.json") {
        let id = case["id"].as_str().unwrap();
        let Some(blob) = read_board(id) else { return };
        let review = review_file(None, &blob, &[]);
        let Some(display) = review
            .displays
            .iter()
            .find(|display| display.node == case["panel"])
        else {
            differences.push(format!("{id}: no display"));
            continue;
        };
        let mut actual = serde_json::to_value(display).unwrap();
        for (key, field) in [
            ("width", "hActive"),
            ("height", "vActive"),
            ("pixelClockMhz", "pixelClockMhz"),
        ] {
            actual[key] = actual["mode"][field].clone();
        }
        for key in [
            "transmitter",
            "links",
            "mapping",
            "width",
            "height",
            "pixelClockMhz",
            "supplyV",
            "pwmHz",
        ] {
            let is_equal = match (actual[key].as_f64(), case[key].as_f64()) {
                (Some(actual), Some(expected)) => (actual - expected).abs() < 1e-3,
                _ => {
                    actual[key] == case[key]
                        || case[key].is_null()
                            && !["transmitter", "links", "mapping"].contains(&key)
                }
            };
            if !is_equal {
                differences.push(format!(
                    "{id}: {key} is {}, expected {}",
                    actual[key], case[key]
                ));
            }
        }
        let faults: Vec<_> = case["trueFaults"]
            .as_array()
            .unwrap()
            .iter()
            .map(|code| code.as_str().unwrap())
            .collect();
        let (errors, warnings) = (
            list_codes(&review, Outcome::Fail),
            list_codes(&review, Outcome::Inconclusive),
        );
        if errors.iter().any(|code| !faults.contains(code))
            || faults
                .iter()
                .any(|code| !errors.contains(code) && !warnings.contains(code))
        {
            differences.push(format!(
                "{id}: {errors:?} and {warnings:?}, expected {faults:?}"
            ));
        }
    }
    assert_eq!(differences, [""; 0]);
}

#[test]
fn each_edit_gives_its_finding() {
    for case in read_cases("faults.json") {
        let Some(blob) = read_board(case["id"].as_str().unwrap()) else {
            return;
        };
        let format_call = |edit: &Value| {
            let arguments: Vec<String> = serde_json::from_value(edit.clone()).unwrap();
            format!("fdtput '{}'\n", arguments.join("' '"))
        };
        let script: String = case["edits"]
            .as_array()
            .unwrap()
            .iter()
            .map(format_call)
            .collect();
        let blob =
            std::fs::read(run_script("edits", &script, &[("DTB", &blob)]).join("DTB")).unwrap();
        let panel = case["panelFile"]
            .as_str()
            .map(|text| Arc::new(panels::from_text(text).unwrap()));
        let review = review_file(panel.as_ref(), &blob, &[]);
        let errors = list_codes(&review, Outcome::Fail);
        let is_expected = match case["finding"].as_str() {
            Some(code) => {
                errors.contains(&code)
                    || panel.is_none() && list_codes(&review, Outcome::Inconclusive).contains(&code)
            }
            None => errors.is_empty(),
        };
        assert!(is_expected, "{} {:#?}", case["about"], review.verdict);
    }
}

fn apply_with_dtc(name: &str, blob: &[u8], overlay: &str) -> Vec<u8> {
    let script =
        "dtc -q -@ -o overlay.dtbo overlay.dts; fdtoverlay -i base.dtb -o merged.dtb overlay.dtbo";
    let directory = run_script(
        name,
        script,
        &[("base.dtb", blob), ("overlay.dts", overlay.as_bytes())],
    );
    std::fs::read(directory.join("merged.dtb")).unwrap()
}

#[test]
fn exports_apply_to_mainline_boards_and_pass() {
    let boards = [
        (Target::Imx6Ldb, "imx6q-sabresd"),
        (Target::Imx8mpLdb, "imx8mp-evk-mx8-dlvds-lcd1"),
        (
            Target::Sn65dsi84,
            "imx8mm-tqma8mqml-mba8mx-lvds-tm070jvhg33",
        ),
        (Target::LvdsEncoder, "imx6ul-ccimx6ulsbcpro"),
    ];
    for (target, id) in boards {
        let Some(blob) = read_board(id) else { return };
        let panel = if target == Target::LvdsEncoder {
            load_xga()
        } else {
            get_panel("M215HGE-L31")
        };
        let review = review_file(
            Some(&panel),
            &apply_with_dtc(target.get_name(), &blob, &export_typical(&panel, target)),
            &[],
        );
        assert_eq!(
            review.verdict.outcome(),
            Outcome::Pass,
            "{id} {:#?}",
            review.verdict
        );
    }
}

/// Run with `--nocapture` to see each board's findings.
#[test]
fn every_fix_overlay_applies_and_adds_no_error() {
    let Some(directory) = folder("PANELSHEET_BOARDS").filter(|_| has_tools(&["dtc", "fdtoverlay"]))
    else {
        return;
    };
    for entry in std::fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        let blob = std::fs::read(&path).unwrap();
        let review = review_file(None, &blob, &[]);
        let name = path.file_stem().unwrap().display();
        println!(
            "BOARD {name} {} {}",
            review.displays.len(),
            review.verdict.outcome().as_str()
        );
        for finding in review.verdict.findings() {
            println!(
                "FINDING {name} {} {} {}",
                finding.outcome().as_str(),
                finding.code,
                finding.message
            );
        }
        if let Some(overlay) = review
            .fix_overlay
            .as_ref()
            .filter(|overlay| overlay.contains("\n&"))
        {
            let fixed = review_file(None, &apply_with_dtc("fixes", &blob, overlay), &[]);
            assert!(
                fixed.verdict.outcome() <= review.verdict.outcome()
                    || review
                        .verdict
                        .findings()
                        .iter()
                        .any(|finding| finding.code.as_str() == "disabled"),
                "{name} {:#?}",
                fixed.verdict
            );
        }
    }
}
