//! The outcome of a shipment.

use crate::decoder;
use crate::list::{filled, list, texts};
use panelsheet_base::finding::Outcome::{Fail, Inconclusive, Pass};
use panelsheet_label::{ListError, ListOptions, ShipmentReport, read_list};

#[test]
fn every_fault_and_every_doubt_reaches_the_outcome() {
    for (pattern, expected_outcome, expected_code) in [
        (
            "Model,Serial\nM236HJK-L5B,#001\nM236HJK-L5B,#002~0004",
            Pass,
            "range",
        ),
        ("#001\n#002\n#001", Fail, "duplicate"),
        ("#001~0003\n#003", Fail, "duplicate"),
        ("M236HJK-L5B,#001\nM215HGE-L31,#002", Fail, "model-mismatch"),
        ("#001\nCMN6K5B16CTN2NH454V0385", Fail, "bad-rows"),
        ("#001\nCMN6K5B16CTN2NH453K00", Fail, "bad-rows"),
        ("#001~1001", Fail, "range"),
        ("#301-0303", Inconclusive, "range"),
        ("1,#001,10\n2,,10\n3,#003,10", Inconclusive, "no-code"),
        ("\"#381, 0382, 0383\"", Inconclusive, "skipped"),
        ("#001,#002\n#003,torn", Inconclusive, "skipped"),
        ("#001,71C1A0246J30127", Inconclusive, "columns"),
        (
            "#001\nCM19A1726CTN3CN27350218",
            Inconclusive,
            "doubtful-rows",
        ),
    ] {
        let verdict = ShipmentReport::new(list(filled(pattern)), decoder()).verdict;
        assert_eq!(
            verdict.outcome(),
            expected_outcome,
            "{pattern}: {verdict:?}"
        );
        let mut codes = verdict
            .findings()
            .iter()
            .map(|finding| finding.code.as_str());
        assert!(
            codes.any(|code| code == expected_code),
            "{pattern}: {verdict:?}"
        );
    }
}

#[test]
fn a_factory_code_passes_with_its_model_listed_as_skipped() {
    let verdict = ShipmentReport::new(list("M215HGE-L31,71C1A0246J30127"), decoder()).verdict;
    assert_eq!(verdict.outcome(), Pass);
    assert!(
        verdict
            .skipped_checks()
            .iter()
            .any(|check| check.starts_with("The model"))
    );
}

fn build_workbook(visible_cell: &str, hidden_cell: &str) -> String {
    let table = |cell| format!("<Table><Row><Cell><Data>{cell}</Data></Cell></Row></Table>");
    let options = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>";
    filled(&format!(
        "<Workbook><Worksheet ss:Name='New'>{}</Worksheet><Worksheet ss:Name='Old'>{}{options}</Worksheet></Workbook>",
        table(visible_cell),
        table(hidden_cell)
    ))
}

#[test]
fn codes_on_a_hidden_sheet_are_named_and_not_counted() {
    let with_codes = list(build_workbook("#001", "#002~0004"));
    assert_eq!(texts(&with_codes), [filled("#001")]);
    let verdict = ShipmentReport::new(with_codes, decoder()).verdict;
    assert_eq!(verdict.outcome(), Inconclusive);
    assert!(verdict.findings()[0].message.contains("“Old” (3 codes)"));

    let without_codes = list(build_workbook("#001", "Prices"));
    assert!(
        ShipmentReport::new(without_codes, decoder())
            .verdict
            .is_pass()
    );

    let file = build_workbook("Cover", "#002");
    let error = read_list(file.as_bytes(), ListOptions::default(), decoder());
    assert_eq!(error, Err(ListError::OnlyHiddenCodes("Old".to_owned())));
}
