mod overview;
mod quantities;
use panelsheet_test_support::panels;
mod site_data;

use panelsheet_base::spreadsheet::Writer;
use panelsheet_sheet::search::{Query, SearchIndex};
use panelsheet_sheet::units::Units;
use panelsheet_sheet::{outline, shown};
use panelsheet_spec::markup;
use panelsheet_spec::{Row, Table};

fn find(model: &str, id: &str) -> (&'static Table, &'static Row) {
    let mut tables = panels::panel(model)
        .sections
        .iter()
        .flat_map(panelsheet_spec::tables);
    tables
        .find_map(|table| Some((table, table.rows.iter().find(|row| row.id == id)?)))
        .unwrap()
}

fn line(model: &str, id: &str, units: Units) -> String {
    let (table, row) = find(model, id);
    shown::cells(table, row, units).join("|")
}

// Expected values: 25.4 mm an inch, 453.59237 g a pound, 0.3048 m a foot.
#[test]
fn rows_convert_with_their_unit() {
    let model = "M215HGE-L31";
    assert!(line(model, "mechanical.thickness", Units::Printed).contains("|10.5|11.0|11.5|mm"));
    assert!(
        line(model, "mechanical.outline-width", Units::Imperial)
            .contains("|19.492|19.512|19.531|in")
    );
    assert!(line(model, "mechanical.weight", Units::Imperial).contains("|3.417|3.792|4.167|lb"));
    assert!(
        line(model, "general.pitch", Units::Imperial).contains("0.009772 (H) × 0.009772 (V)|in")
    );
    assert_eq!(
        line(model, "supply.voltage", Units::Imperial),
        line(model, "supply.voltage", Units::Printed)
    );
}

#[test]
fn running_text_gains_the_conversion() {
    for (units, printed, wanted) in [
        (
            Units::Imperial,
            "T_{a} = 25 ± 2 °C.",
            "T_{a} = 25 ± 2 °C [77 ± 3.6 °F].",
        ),
        (
            Units::Imperial,
            "-20 °C, then 0 to 35 °C",
            "-20 °C [-4 °F], then 0 to 35 °C [32 to 95 °F]",
        ),
        (
            Units::Imperial,
            "254 (L) × 127 (W) mm",
            "254 (L) × 127 (W) mm [10 (L) × 5 (W) in]",
        ),
        (
            Units::Imperial,
            "254 (X) × 127 (Y) µm",
            "254 (X) × 127 (Y) µm [10 (X) × 5 (Y) mil]",
        ),
        (Units::Imperial, "±0.5 mm", "±0.5 mm [±0.02 in]"),
        (
            Units::Imperial,
            "5 kgf·cm, 128 grey, 1.5 G, M3 g",
            "5 kgf·cm, 128 grey, 1.5 G, M3 g",
        ),
        (Units::Metric, "10,000 ft, 24 h", "10,000 ft [3048 m], 24 h"),
        (Units::Printed, "50 °C", "50 °C"),
    ] {
        assert_eq!(units.annotate(printed), wanted);
    }
}

#[test]
fn csv_says_preliminary_in_words() {
    let (table, _) = find("M236HJK-L5B", "supply.white");
    let csv = shown::export(table, Units::Printed, Writer::new());
    let white = csv.lines().find(|line| line.contains("White")).unwrap();
    assert!(
        white.contains(",0.83,1.079,A,") && white.contains("Preliminary."),
        "{white}"
    );
}

#[test]
fn csv_numbers_have_no_thousands_separator() {
    for panel in panels::all() {
        let (table, _) = find(&panel.model, "backlight.life");
        let csv = shown::export(table, Units::Printed, Writer::new());
        assert!(csv.contains("0000,") && !csv.contains(",000"), "{csv}");
    }
}

#[test]
fn search_finds_the_row_first() {
    let index = SearchIndex::new(panels::catalog());
    let reading = "M280HKJ-L30";
    for (typed, anchor) in [
        ("brightness", "optical.luminance"),
        ("vcc", "supply.voltage"),
        ("Pixel clock", "timing.clock"),
        ("refresh", "timing.frame-rate"),
        ("resolution", "general.pixels"),
        ("pin 7", "pin-7"),
        ("RXEC+", "pin-21"),
        ("irush", "supply.rush"),
        ("htotal", "timing.h-total"),
        ("thickness", "mechanical.thickness"),
        ("supply voltage", "supply.voltage"),
        ("supply 12V", "supply.voltage"),
        ("1920x1080", "general.pixels"),
        ("1920×1080", "general.pixels"),
        ("74.25MHz", "timing.clock"),
        ("“dot pitch”?", "general.pitch"),
        ("lifetime", "backlight.life"),
    ] {
        let first = index.find(&Query::new(typed), Some(reading), 1).remove(0);
        assert_eq!(
            (first.model.as_str(), first.entry.anchor.as_str()),
            ("M280HKJ-L30", anchor),
            "{typed}"
        );
    }
    let with_part = index.find(&Query::new("187098-30091"), None, 50);
    assert!(panels::all().all(|panel| with_part.iter().any(|hit| hit.model == panel.model)));
    for typed in ["I²C address", "0x21"] {
        let first = index.find(&Query::new(typed), None, 1).remove(0);
        assert_eq!(first.entry.section, "5.4.2", "{typed}");
    }
    let volts = index.find(&Query::new("12 V"), None, 50);
    assert!(!volts.is_empty() && volts.iter().all(|hit| hit.entry.anchor != "pin-12"));
    assert!(index.find(&Query::new("zeppelin"), None, 5).is_empty());
}

#[test]
fn a_hit_says_when_its_value_is_an_erratum() {
    let index = SearchIndex::new(panels::catalog());
    let detail = |typed| {
        let hits = index.find(&Query::new(typed), None, 50);
        let hit = hits
            .into_iter()
            .find(|hit| hit.entry.anchor == "test.supply");
        hit.unwrap().entry.detail
    };
    // Both take 5 V, but one prints 12 V among its test conditions.
    assert_eq!(detail("M200FGE supply"), "12 V (erratum)");
    assert_eq!(detail("M215HGE supply"), "5 V");
}

#[test]
fn a_branch_holds_its_subsections() {
    let branch = outline::branch(panels::panel("M215HGE-L31"), "4.4").unwrap();
    assert_eq!(
        branch
            .iter()
            .map(|section| section.number.as_str())
            .collect::<Vec<_>>(),
        ["4.4", "4.4.1", "4.4.2"]
    );
}

#[test]
fn all_markup_in_the_sheets_is_closed() {
    for table in panels::all()
        .flat_map(|panel| &panel.sections)
        .flat_map(panelsheet_spec::tables)
    {
        for cell in table.rows.iter().flat_map(|row| &row.cells) {
            assert!(
                !markup::plain(shown::printed(cell)).contains(['{', '}']),
                "{cell:?}"
            );
        }
    }
}
