//! What a list says beyond its codes: their model, and ranges of them.

use crate::decoder;
use crate::list::{filled, list, said, serial, texts};
use panelsheet_label::{Column, MAX_RANGE, Order, ShipmentReport, survey};

fn listed_models(pattern: &str) -> Vec<String> {
    let list = list(filled(pattern));
    let models: Vec<_> = list
        .shipment
        .entries()
        .map(|entry| entry.listed_model.to_owned())
        .collect();
    let verdict = ShipmentReport::new(list, decoder()).verdict;
    assert_eq!(
        verdict
            .findings()
            .iter()
            .any(|finding| finding.code.as_str() == "model-mismatch"),
        models.iter().any(|model| !model.is_empty())
    );
    models
}

#[test]
fn a_model_that_the_code_contradicts_is_reported() {
    for (written, model) in [
        ("m215hge l31", "M215HGE-L31"),
        ("LCD 21.5 M215HGE-L31 Rev.C1", "M215HGE-L31"),
        ("M215HGE", "M215HGE"),
        ("CML5E31A", "M215HGE-L31"),
        ("M236HJK-L20", "M236HJK-L20"),
        ("LM215WF3-SLA1", "LM215WF3-SLA1"),
    ] {
        assert_eq!(
            listed_models(&format!("Model,Serial\n{written},#001\nM236HJK-L5B,#002")),
            [model, ""]
        );
    }
    for fitting in [
        "M236HJK",
        "m236hjkl5b",
        "CMN6K5B1",
        "LCD panel",
        "M236HJK-L5B (was M215HGE-L31)",
    ] {
        assert_eq!(listed_models(&format!("{fitting},#001")), [""]);
    }
    assert_eq!(
        listed_models("M215HGE-L31,71C1A0246J30127\nM190A1-L07,CM19A1726CTN3CN27350218"),
        ["", ""]
    );
    assert_eq!(
        listed_models("M215HGE-L31,CM19A1726CTN3CN27350218"),
        ["M215HGE-L31"]
    );
}

#[test]
fn a_merged_cell_or_a_heading_names_the_model_of_the_rows_below() {
    for pattern in [
        "M215HGE-L31,#001\n,#002\nM236HJK-L5B,#003",
        "Model: M215HGE-L31\n#001\n#002\nModel: M236HJK-L5B\n#003",
        "<table><tr><td rowspan=2>M215HGE-L31<td>#001<tr><td>#002<tr><td>other<td>#003</table>",
    ] {
        assert_eq!(
            listed_models(pattern),
            ["M215HGE-L31", "M215HGE-L31", ""],
            "{pattern}"
        );
    }
}

#[test]
fn the_table_marks_a_mismatch() {
    let shipment = list(filled("M215HGE-L31,#001")).shipment;
    let survey = survey(&shipment, Order::default(), decoder());
    let row = survey.row(&shipment, 0, decoder()).unwrap();
    assert_eq!(
        (survey.mismatches, row.cell(Column::Status).as_str()),
        (1, "Mismatch")
    );
    assert_eq!(
        row.cell(Column::Remarks),
        "The list says M215HGE-L31, but the code is that of M236HJK-L5B."
    );
}

#[test]
fn a_range_gives_each_of_its_codes() {
    for pattern in [
        "#301~0303",
        "#301 ～ 303",
        "#301~03",
        "#301~#303",
        "#301 to #303",
        "#301...0303",
        "#301~53K0303",
        "#301-0303",
        "#301 – #303",
        "1,#301,~,#303",
        "Box,First S/N,Last S/N\n1,#301,#303",
        "1;#301~0302, #303",
    ] {
        let list = list(filled(pattern));
        assert_eq!(texts(&list), [301, 302, 303].map(serial), "{pattern}");
        assert!(!said(&list, "range").is_empty(), "{pattern}");
    }
    assert_eq!(
        texts(&list("71C1A0246J30099~0100")),
        ["71C1A0246J30099", "71C1A0246J30100"]
    );
    assert_eq!(list(filled("#001~1000")).shipment.len(), MAX_RANGE as usize);
}

#[test]
fn a_range_that_cannot_be_listed_is_an_error() {
    for (pattern, cause) in [
        ("#001~1001", "limit is 1000"),
        ("#303~0301", "backwards"),
        ("#301~CMN6K5B16CTN2NH453L0303", "differ"),
    ] {
        assert!(
            said(&list(filled(pattern)), "range").contains(cause),
            "{pattern}"
        );
    }
    assert_eq!(texts(&list(filled("#303~#301"))), [filled("#303~#301")]);
}

#[test]
fn other_dashes_and_words_make_no_range() {
    for pattern in [
        "#301 - 2 dots\n#305",
        "#301 to Berlin\n#305",
        "#301 to dock 4\n#305",
        "1,\"#301\n- #305\"",
    ] {
        assert_eq!(
            texts(&list(filled(pattern))),
            [301, 305].map(serial),
            "{pattern}"
        );
    }
    assert_eq!(
        texts(&list(filled("#301 - #305 - #309"))),
        [301, 305, 309].map(serial)
    );
}
