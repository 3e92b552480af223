use crate::panels::catalog;
use crate::{M200FGE, M200HJJ, M215, M236, M280, get};
use panelsheet_compare::{ComparedLine, csv, select, table};

fn line(models: &[&str], key: &str) -> ComparedLine {
    let panels: Vec<_> = models.iter().map(|model| get(model)).collect();
    let mut lines = table(&panels).into_iter().flat_map(|group| group.lines);
    lines.find(|line| line.key == key).unwrap()
}

fn texts(line: &ComparedLine) -> Vec<String> {
    let entries = line.entries.iter().flatten();
    entries
        .map(|entry| {
            [vec![entry.text()], entry.remarks.clone()]
                .concat()
                .join("; ")
        })
        .collect()
}

#[test]
fn values_keep_their_printed_form_and_compare_by_value() {
    let supply = line(&[M215, M200FGE], "supply.voltage");
    assert_eq!(texts(&supply), ["4.5 / 5.0 / 5.5", "4.5 / 5 / 5.5"]);
    assert!(!supply.differs);
    assert!(line(&[M215, M280], "supply.voltage").differs);
    assert_eq!(
        texts(&line(&[M215, M280], "sequence.t3")),
        ["≥ 450", "200 / 250 / –"]
    );
    assert_eq!(texts(&line(&[M236], "mechanical.weight")), ["(3080)"]);
}

#[test]
fn other_units_are_converted() {
    let threshold = line(&[M236, M280], "lvds.low-threshold");
    assert_eq!(texts(&threshold), ["≥ -100", "≥ -100; converted from V"]);
    assert!(!threshold.differs);
}

#[test]
fn angles_for_each_side_are_added() {
    let angle = line(&[M200HJJ, M280], "optical.view-vertical");
    assert_eq!(
        texts(&angle),
        ["160 / 178 / –", "160 / 178 / –; the two sides added"]
    );
    assert!(angle.comparable && !angle.differs);
}

#[test]
fn equal_numbers_measured_differently_do_not_compare() {
    let angle = line(&[M200HJJ, M236], "optical.view-horizontal");
    assert_eq!(
        texts(&angle),
        ["160 / 178 / –; at CR ≥ 10", "(160) / (178) / –; at CR ≥ 5"]
    );
    assert!(!angle.comparable && angle.differs);
    assert!(!line(&[M215, M200FGE], "supply.white").comparable);
    assert!(line(&[M215, M200HJJ], "supply.white").comparable);
}

#[test]
fn gaps_stay_gaps() {
    assert_eq!(
        texts(&line(&[M215, M200HJJ], "optical.red-x")),
        ["0.650", "not legible"]
    );
    let rate = line(&[M215, M280], "timing.line-rate");
    assert!(rate.entries[1].is_none() && rate.differs && rate.comparable);
    assert!(
        table(&[get(M215), get(M280)])
            .iter()
            .all(|group| group.title != "Touch")
    );
    assert_eq!(table(&[]), []);
}

#[test]
fn every_line_finds_its_row_on_some_panel() {
    let groups = table(&[M200FGE, M200HJJ, M215, M236, M280].map(get));
    assert_eq!(
        groups.iter().map(|group| group.lines.len()).sum::<usize>(),
        // 90 values, and pins 28–30, which carry 12 V on M280HKJ-L30.
        93
    );
}

#[test]
fn the_csv_holds_plain_numbers() {
    let panels = [get(M215), get(M236)];
    let text = csv(&panels, &table(&panels), None);
    let mut reader = ::csv::Reader::from_reader(text.as_bytes());
    assert_eq!(&reader.headers().unwrap()[8], "M236HJK-L5B min");
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let row = |label: &str| {
        rows.iter()
            .find(|row| &row[1] == label)
            .unwrap()
            .iter()
            .skip(2)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        row("Weight"),
        [
            "g",
            "differs",
            "1550",
            "1720",
            "1890",
            "",
            "",
            "3080",
            "",
            "preliminary"
        ]
    );
    assert_eq!(
        row("Storage temperature")[..5],
        ["°C", "same", "-20", "", "60"]
    );
    assert_eq!(row("Viewing angle, vertical total")[1], "not comparable");
}

#[test]
fn a_list_is_read_leniently_and_says_what_it_drops() {
    let (chosen, findings) = select(catalog(), " m280hkj-l30; M215HGE-L31,,M280HKJ-L30 Ω1");
    assert_eq!(chosen, [M280, M215].map(|model| get(model).clone().into()));
    assert_eq!(findings.len(), 1);
    assert!(findings[0].message.contains("Ω1"));
    let (chosen, findings) = select(catalog(), &"x,".repeat(100_000));
    assert!(chosen.is_empty() && findings.len() == 21);
}

#[test]
fn a_connector_line_carries_the_doubts_about_it() {
    let doubts = |model, key| {
        let entry = line(&[model], key).entries.remove(0).unwrap();
        entry
            .doubts
            .iter()
            .map(|doubt| doubt.text.as_str())
            .collect::<String>()
    };
    assert!(doubts(M236, "light-bar.parts").contains("8-pin"));
    assert!(doubts(M280, "light-bar.parts").contains("C11406"));
    assert!(doubts(M280, "connector.supply").contains("12 V"));
    assert!(doubts(M215, "connector.parts").contains("WF13-422-3033"));
    assert_eq!(doubts(M280, "lvds.links"), "");
}

#[test]
fn printed_spellings_and_whole_line_rows_compare_as_the_tools_read_them() {
    let text = std::fs::read_to_string(crate::panels::in_project(
        "tests/fixtures/printed-panel.toml",
    ))
    .unwrap();
    let printed = crate::panels::from_text(&text).unwrap();
    let lines: Vec<_> = table(&[&printed, get(M215)])
        .into_iter()
        .flat_map(|group| group.lines)
        .collect();
    let find_line = |key| lines.iter().find(|line| line.key == key).unwrap();
    assert_eq!(
        texts(find_line("timing.h-total")),
        [
            "1051 / 1100 / 1150; per link; printed for the whole line",
            "1050 / 1100 / 1150"
        ]
    );
    for key in [
        "timing.clock",
        "optical.luminance",
        "climate.operating",
        "supply.voltage",
        "mechanical.weight",
    ] {
        assert!(find_line(key).comparable, "{key}");
    }
}
