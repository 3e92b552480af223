use crate::panels::catalog;
use panelsheet_base::spreadsheet::Writer;
use panelsheet_sheet::search::{Query, SearchEntry, SearchIndex};
use panelsheet_sheet::{shown, units::Units};
use panelsheet_spec::{Cell, Role};

#[test]
fn every_spelling_of_12_v_finds_the_12_v_pins_first() {
    let index = SearchIndex::new(catalog());
    for text in ["12V", "+12V", "12 volts", "12.0 v"] {
        let first = index.find(&Query::new(text), None, 1).remove(0);
        assert_eq!(first.model, "M280HKJ-L30", "{text}: {first:?}");
        assert!(first.entry.title.starts_with("Pin "), "{text}: {first:?}");
    }
    assert!(
        index.find(&Query::new("pin28"), None, 1)[0]
            .entry
            .title
            .starts_with("Pin 28")
    );
}

#[test]
fn a_unit_in_the_name_is_converted_and_the_filter_finds_the_result() {
    let mut section = catalog().panels()[0]
        .sections
        .iter()
        .find(|section| section.topic == "mechanical")
        .unwrap()
        .clone();
    let mut table = panelsheet_spec::tables(&section).next().unwrap().clone();
    table.columns.truncate(2);
    (table.columns[0].role, table.columns[1].role) = (Role::Name, Role::Value);
    table.rows.truncate(1);
    table.rows[0].cells = vec![Cell::Text("Depth (mm)".into()), Cell::Text("254".into())];
    assert_eq!(
        shown::cells(&table, &table.rows[0], Units::Imperial),
        ["Depth (in)", "10"]
    );
    section.blocks = vec![panelsheet_spec::Block::Table(table)];
    let matches =
        |units| Query::new("depth 10").matches(&SearchEntry::list_in_units(&section, units)[0]);
    assert_eq!(
        [matches(Units::Printed), matches(Units::Imperial)],
        [false, true]
    );
}

#[test]
fn copied_text_is_guarded_only_where_it_could_be_a_formula() {
    let mut writer = Writer::for_clipboard();
    for text in [
        "+5.0V power supply",
        "-20 to 60",
        "-",
        "-2+3",
        "+A1",
        "-1|cmd",
        "=1",
    ] {
        writer.text(text);
    }
    assert_eq!(
        writer.finish(),
        "+5.0V power supply\t-20 to 60\t-\t'-2+3\t'+A1\t'-1|cmd\t'=1"
    );
}
