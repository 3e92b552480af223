use panelsheet_bringup::export_wiring;
use panelsheet_test_support::panels::{panel, short};

fn read_rows(model: &str) -> Vec<Vec<String>> {
    let text = export_wiring(panel(model)).unwrap();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[test]
fn every_pin_of_three_connectors_has_a_row() {
    let rows = read_rows("M236HJK-L5B");
    let count_pins = |name: &str| rows.iter().filter(|row| row[0] == name).count();
    assert_eq!(["LVDS", "Backlight", "Touch"].map(count_pins), [30, 6, 8]);
    assert_eq!(rows[0][3..7], ["1", "RXO0-", "LVDS data negative", "O0"]);
    assert_eq!(rows[29][5], "5 V logic supply");
    assert_eq!(rows[37][3..7], ["2", "D-", "USB data negative", "USB"]);
    assert_eq!(rows[37][2], "WF1300108");
}

#[test]
fn dangers_and_doubts_are_in_the_notes() {
    let rows = read_rows("M236HJK-L5B");
    assert!(rows[0][8].contains("Danger: The text does not say which end"));
    assert!(rows[30][8].contains("Swapped cables") && rows[30][8].contains("8-pin part"));
    assert_eq!(read_rows("M280HKJ-L30")[29][5], "12 V logic supply");
}

#[test]
fn a_panel_without_pins_is_refused() {
    let error = export_wiring(&short("BARE", "")).unwrap_err();
    assert!(error.to_string().contains("BARE has no pinout"));
}
