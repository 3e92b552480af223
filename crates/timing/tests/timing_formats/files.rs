//! The files of tests/cases/timing-files. Each stands for one kind of input.

use crate::panels::{from_text as load, in_project};
use crate::support::*;
use panelsheet_timing::panel_draft::{DraftOptions, draft};
use panelsheet_timing::read::{Source, from_bytes};
use panelsheet_timing::{Mode, check_mode};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Case {
    file: String,
    modes: Vec<Mode>,
    preferred: Option<usize>,
}

impl Case {
    pub fn bytes(&self) -> Vec<u8> {
        read(&self.file)
    }

    fn numbers(&self) -> Vec<Numbers> {
        self.modes.iter().map(numbers).collect()
    }
}

fn read(name: &str) -> Vec<u8> {
    std::fs::read(in_project("tests/cases/timing-files").join(name)).unwrap()
}

pub fn cases() -> Vec<Case> {
    let cases: Vec<Case> = serde_json::from_slice(&read("expected.json")).unwrap();
    assert!(cases.len() >= 28);
    cases
}

#[test]
fn each_file_gives_exactly_its_modes() {
    for case in cases() {
        let modes = from_bytes(&case.bytes()).map_or(Vec::new(), |reading| reading.modes);
        assert_eq!(
            Vec::from_iter(modes.iter().map(numbers)),
            case.numbers(),
            "{}",
            case.file
        );
        assert_eq!(
            modes.iter().position(|mode| mode.preferred),
            case.preferred,
            "{}",
            case.file
        );
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved_or_quoted() {
    for case in cases() {
        let Ok(text) = String::from_utf8(case.bytes()) else {
            continue;
        };
        let quoted: String = text.lines().flat_map(|line| ["> ", line, "\n"]).collect();
        let forms = [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\n\n").into_bytes(),
            text.replace('\t', "    ").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            format!("Hello,\nmy panel stays dark with this:\n\n{quoted}\nThanks").into_bytes(),
        ];
        for (index, form) in forms.iter().enumerate() {
            let modes = from_bytes(form).map_or(Vec::new(), |reading| reading.modes);
            assert_eq!(
                Vec::from_iter(modes.iter().map(numbers)),
                case.numbers(),
                "{}, form {index}",
                case.file
            );
        }
    }
}

#[test]
fn each_file_drafts_a_panel_that_passes_the_mode_in_force() {
    for case in cases().iter().filter(|case| !case.modes.is_empty()) {
        let source = Source::from_bytes(&case.bytes()).unwrap();
        let file = draft(&source, &DraftOptions::default())
            .expect(&case.file)
            .file;
        let verdict = check_mode(
            &load(&file).expect(&file),
            &case.modes[case.preferred.unwrap_or(0)],
        )
        .unwrap();
        assert_eq!(verdict.verdict.findings(), [], "{}\n{file}", case.file);
    }
}
