use panelsheet_datasheet::keys::find_key;
use panelsheet_datasheet::*;
use panelsheet_spec::{Panel, load};

fn parse(key: &str, text: &str) -> Result<Value, String> {
    parse_value(find_key(key).unwrap(), text)
}

fn create_reading() -> Reading {
    let values = [
        ("model", "AB101-X1"),
        ("display.width", "1,280"),
        ("display.height", "800"),
        ("lvds.links", "1"),
        ("lvds.mapping", "jeida-18"),
        ("timing.clock-mhz", "65 / 71.1 / -"),
        ("timing.h-total", "(1440)"),
        ("timing.v-total", "823"),
        ("timing.h-sync", "32"),
        ("supply.voltage-v", "3.3V"),
        (
            "connector.pins",
            "VDD: supply\nO0-\nO0+\nO1-\nO1+\nO2-\nO2+\nOC-\nOC+",
        ),
    ];
    let values = values.map(|(key, text)| {
        let best = Candidate {
            page: Some(7),
            ..parse(key, text).unwrap().into()
        };
        let confidence = match key {
            "model" | "timing.v-total" => Confidence::Low("Another \"reading\" fits.".into()),
            _ => Confidence::High,
        };
        (
            key.to_owned(),
            ReadValue {
                best,
                confidence,
                alternatives: Vec::new(),
            },
        )
    });
    Reading {
        values: values.into(),
        ..Reading::default()
    }
}

fn load_panel(edits: &Edits) -> Panel {
    load::text(
        "",
        &write_panel_file(&create_reading(), edits).unwrap(),
        &Default::default(),
    )
    .unwrap()
}

#[test]
fn supply_pins_and_low_confidence_values_are_assumed() {
    let panel = load_panel(&Edits::new());
    assert_eq!(
        Vec::from_iter(panel.assumed.keys()),
        ["pin-1", "supply.voltage", "timing.v-total"]
    );
    assert_eq!(panel.pages["timing.clock"], 7);
}

#[test]
fn a_typed_value_is_not_assumed_and_has_no_page() {
    let edit = Edit::Set(parse("supply.voltage-v", "5").unwrap().into());
    let panel = load_panel(&[("supply.voltage-v".into(), edit)].into());
    assert!(
        !panel.assumed.contains_key("supply.voltage")
            && !panel.pages.contains_key("supply.voltage")
    );
}

#[test]
fn no_file_is_written_without_a_required_key() {
    let edits = [("lvds.mapping".into(), Edit::Remove)].into();
    assert_eq!(
        list_missing_keys(&create_reading(), &edits),
        ["lvds.mapping"]
    );
    assert_eq!(write_panel_file(&create_reading(), &edits), None);
}

#[test]
fn invalid_text_is_refused_with_the_label() {
    assert_eq!(
        parse("timing.h-total", "9 / 5 / -").unwrap_err(),
        "Horizontal total per link is “9 / 5 / -”; expected min ≤ typ ≤ max."
    );
    assert!(parse("sequence.t1-ms", "0.5 s").is_err());
    assert_eq!(
        parse("timing.clock-mhz", "65/71.1/-").unwrap().to_string(),
        "65 / 71.1 / -"
    );
}
