use crate::panels;
use panelsheet_sheet::overview::Overview;
use panelsheet_sheet::summary;
use std::sync::Arc;

fn with_own_panel() -> Overview {
    let (own, mut catalog) = (
        Arc::new(panels::short("ACME-101", "")),
        panels::catalog().clone(),
    );
    let mut overview = Overview::new(&catalog);
    catalog.insert(own.clone());
    overview.add_own(&[own], &catalog);
    overview
}

fn sorted(overview: &Overview, sort: &str) -> Vec<String> {
    let order = overview.order(sort).into_iter();
    order
        .map(|position| overview.rows[position].model[..4].to_owned())
        .collect()
}

#[test]
fn rows_sort_by_value_and_unknown_values_come_last() {
    let overview = with_own_panel();
    assert_eq!(
        sorted(&overview, "diagonal"),
        ["M200", "M200", "M215", "M236", "M280", "ACME"]
    );
    assert_eq!(
        sorted(&overview, "-diagonal"),
        ["M280", "M236", "M215", "M200", "M200", "ACME"]
    );
    assert_eq!(sorted(&overview, "resolution")[0], "ACME");
    assert_eq!(sorted(&overview, "-model")[0], "M280");
    assert_eq!(overview.order("nonsense"), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn the_warning_stands_beside_the_12_volt_panel_and_the_others_are_marked() {
    for row in with_own_panel().rows {
        assert_eq!(
            !row.hazards.is_empty(),
            row.model == "M280HKJ-L30",
            "{}",
            row.model
        );
        assert_eq!(row.risky_pins.is_none(), row.own, "{}", row.model);
    }
}

#[test]
fn the_filter_finds_values_as_people_type_them() {
    let overview = with_own_panel();
    let found = |text| overview.rows.iter().filter(|row| row.holds(text)).count();
    assert_eq!(
        [
            found(""),
            found("1280x800"),
            found("innolux 12V"),
            found("zeppelin")
        ],
        [6, 1, 1, 0]
    );
}

#[test]
fn a_short_file_has_only_the_headlines_that_it_gives() {
    let panel = panels::short("ACME-101", "");
    let texts: Vec<_> = summary::headlines(&panel)
        .into_iter()
        .map(|line| line.text)
        .collect();
    // 71.1 MHz ÷ (1440 × 823) is 59.99 Hz.
    assert_eq!(
        texts,
        ["1280 × 800", "1 link, vesa-24", "71.1 MHz", "59.99 Hz"]
    );
    assert_eq!(panel.notice, None);
}
