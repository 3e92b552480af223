//! The reader is strict, and its errors name the file and the key.

use crate::support::{
    DEMO, M215, edited, expect_single_error, printed, read, refused, row, source,
};
use panelsheet_spec::{Cell, load};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[test]
fn an_error_gives_the_line_of_its_row_fact_or_key() {
    for (from, to) in [
        ("| 3.0 | 3.3 | 3.6 |", "| 3.7 | - | 3.6 |"),
        ("\"jeida-18\"", "\"spwg\""),
        ("vendor =", "maker ="),
        ("format = 1", "format = 9"),
        ("\"Made up\"", "Made up"),
    ] {
        let line = source(DEMO).lines().position(|line| line.contains(from));
        let error = edited(DEMO, from, to).unwrap_err();
        assert_eq!(error.line, Some(line.unwrap() as u32 + 1), "{error}");
    }
}

#[test]
fn faults_in_rows_are_refused() {
    #[rustfmt::skip]
    let cases = [
        ("| 3.0 | 3.3 | 3.6 |", "| 3.7 | - | 3.6 |", "supply.voltage", "Min 3.7 is above Max 3.6"),
        ("| 3.0 | 3.3 | 3.6 |", "| 3.0 | 3.9 | 3.6 |", "supply.voltage", "Typ 3.9 is above Max"),
        ("| 3.0 | 3.3 | 3.6 |", "| 3.0 | - | 3.6 |", "supply.voltage", "needs a typical value"),
        ("| 3.0 | 3.3 | 3.6 |", "| 3,0 | 3.3 | 3.6 |", "supply.voltage", "is not a number"),
        ("| 3.0 | 3.3 | 3.6 |", "| NaN | 3.3 | 3.6 |", "supply.voltage", "must be a number"),
        ("| 3.0 | 3.3 | 3.6 |", "| 3.3 | 3.6 |", "supply.voltage", "has 4 cells"),
        ("| 100 | mV", "| 100 |", "supply.ripple", "needs a unit"),
        ("| 100 | mV", "| 100 | -", "supply.ripple", "needs a unit"),
        ("| 100 | mV", "| 100 | nV", "supply.ripple", "expected V or mV"),
        ("| 100 | mV", "| 100 | mA", "supply.ripple", "does not convert to mV"),
        ("| 30.07 | - | ns", "| 30.07 | - | V", "timing.period", "does not convert to ns"),
        ("| 1.5 | A", "| 0,750 | A", "supply.rush", "is not a number"),
        ("| 862 |", "| 862.5 |", "timing.h-total", "whole number"),
        ("timing.period |", "timing.peroid |", "timing.peroid", "is not a known key"),
        ("timing.period |", "timing.clock |", "timing.clock", "is used twice"),
        ("timing.clock |", "- |", "timing.clock-mhz", "is missing"),
        ("| T1 |", "| \" |", "sequence.t1", "ditto mark"),
        ("| ground | 3 |", "| earth | 3 |", "pin-3", "is not a pin function"),
        ("| ground | 3 |", "| ground | 4 |", "pin-3", "must be pin 3"),
        ("| O1+ |", "| O1- |", "table.pins", "one + and one - pin"),
        ("Normally white", "White", "general.mode", "Normally white"),
        ("800 × RGB × 480", "800 × 3 × 480", "general.pixels", "needs 2 number(s)"),
    ];
    for (from, to, key, words) in cases {
        refused(DEMO, (from, to), key, words);
    }
}

#[test]
fn faults_in_the_structure_are_refused() {
    let doubt = "on = \"timing.v-total\"";
    #[rustfmt::skip]
    let cases = [
        (DEMO, "format = 1", "format = 2", "format", "reads format 1"),
        (DEMO, "vendor =", "maker =", "maker", "is not a known key"),
        (DEMO, "title = \"Display timing\"", "titel = \"\"", "section.timing.titel", "is not a known key"),
        (DEMO, "\"Display timing\"", "\"\"", "section.timing", "needs a title"),
        (DEMO, "\"de-timing\"", "\"waves\"", "section.timing.blocks[2].figure", "expected one of outline"),
        (DEMO, "\"jeida-18\"", "\"vesa-24\"", "table.pins", "O0 O1 O2 O3 OC"),
        (DEMO, "\"jeida-18\"", "\"spwg\"", "lvds.mapping", "must be vesa-24"),
        (DEMO, "\"jeida-18\"", "\"${lvds.mapping}\"", "section.lvds-mapping", "nest"),
        (DEMO, "${connector.parts}", "${part}", "section.pins.notes.1", "needs the fact `part`"),
        (DEMO, "${connector.parts}", "none", "connector.parts", "printed nowhere"),
        (DEMO, ", 12 optical", "", "section.optical", "not listed in `contents`"),
        (DEMO, "12 optical", "11 optical", "contents", "repeats"),
        (DEMO, "{ table = \"sequence\" }", "", "table.sequence", "shown by no section"),
        (M215, "\"innolux\"", "\"other\"", "family", "family/other.toml"),
        (M215, "\"innolux\"", "\"../innolux\"", "family", "is not a name"),
        (M215, "general.driver", "general.drivers", "general.drivers", "not a row of the family's"),
        (M215, "| A | (5)", "| A | (9)", "supply.off-rush", "cites note (9)"),
        (M215, doubt, "on = \"timing.total\"", "timing.total", "no row, fact or topic"),
        (M215, doubt, "on = \"pins\"\ncaution = \"x\"", "pins", "exactly one of"),
    ];
    for (file, from, to, key, words) in cases {
        refused(file, (from, to), key, words);
    }
}

#[test]
fn a_limit_outside_the_limit_columns_is_refused() {
    let heading = |titles: &str| format!("[table.sequence]\ncolumns = \"Parameter:name | {titles}");
    let plain = heading("Min | Typ | Max");
    for titles in [
        "Low | Nom. | High",
        "Min | Typ | Limit",
        "Value | Typ | Max",
    ] {
        refused(
            DEMO,
            (&plain, &heading(titles)),
            "sequence.t1",
            "`Limit:max`",
        );
    }
    for titles in ["Low:min | Nom.:typ | High:max", "Min. | Typ. | Maximum"] {
        let named = edited(DEMO, &plain, &heading(titles)).unwrap();
        assert_eq!(named.sequence_ms[0].max, Some(10.0));
    }
}

#[test]
fn a_line_of_the_contents_may_end_in_a_comma() {
    let panel = edited(DEMO, "3 absolute\n", "3 absolute,\n").unwrap();
    assert_eq!(panel.sections.len(), 12);
}

#[test]
fn a_fact_that_the_family_needs_names_both_files() {
    let error = edited(M215, "\"climate.surface\" = \"60 °C\"", "").unwrap_err();
    assert!(error.file.ends_with("family/innolux.toml"));
    assert!(
        error
            .problem
            .contains("`climate.surface`: add it to [facts] in M215HGE-L31.toml")
    );
}

#[test]
fn each_file_of_a_folder_is_named_after_its_model() {
    let files = [("OTHER.toml".to_owned(), source(DEMO))].into();
    let error = expect_single_error(load::catalog(&files, &[].into()).unwrap_err());
    assert!(error.problem.contains("named DEMO070-S6.toml"), "{error}");
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let windows = format!("\u{FEFF}{}", source(M215).replace('\n', "\r\n"));
    let plain = read(M215, &source(M215)).unwrap();
    assert_eq!(read(M215, &windows).unwrap(), plain);
}

#[test]
fn a_cell_keeps_its_precision_and_its_parentheses() {
    let panel = read(DEMO, &source(DEMO)).unwrap();
    assert_eq!(printed(&row(&panel, "supply.voltage").cells[1]), "3.0");
    let weight = &row(&panel, "mechanical.weight").cells;
    assert_eq!(
        (&weight[2], printed(&weight[3])),
        (&Cell::Absent, "(0.15)".into())
    );
    assert!(panel.mechanical.weight_g.source.preliminary);
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_cell_loads_or_is_refused_by_name(
        place in any::<prop::sample::Index>(),
        cell in prop::collection::vec(prop::sample::select(vec![
            "-", "?", "(", ")", "0", "1", "99999999999", ".", ",", " ", "×", "${", "}", "_{", "µ", "|", "\"",
        ]), 0..5),
    ) {
        let mut cells: Vec<_> = source(DEMO).split('|').map(String::from).collect();
        *place.get_mut(&mut cells) = cell.concat();
        if let Err(errors) = load::text(DEMO, &cells.join("|"), &[].into()) {
            prop_assert!(!errors.0.is_empty() && errors.0.iter().all(|error| error.file == DEMO));
        }
    }
}
