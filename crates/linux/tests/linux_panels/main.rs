//! The expected figures are those of panel-simple.c in Linux 6.12.

use panelsheet_linux::{ENTRIES, find_entry};
use panelsheet_spec::{Level, Mapping, Panel};
use panelsheet_test_support::panels::load_catalog_with_linux;

#[test]
fn every_entry_is_a_plausible_panel_under_each_compatible_string() {
    let catalog = load_catalog_with_linux();
    assert_eq!(
        (catalog.panels().len(), catalog.linux_panels().len()),
        (5, 67)
    );
    assert_eq!(
        ENTRIES.iter().flat_map(|entry| entry.compatible).count(),
        69
    );
    for entry in &ENTRIES {
        for name in entry.compatible.iter().chain([&entry.model]) {
            let panel = catalog.find(name).unwrap();
            assert_eq!(panel.model, entry.model);
            assert_eq!(panel.linux_version.as_deref(), Some("6.12"));
            assert_eq!(panel.implausible_values, []);
            assert!(panel.assumed.contains_key("lvds.links"));
            assert!(panel.supply.voltage_v.is_none());
        }
    }
}

#[test]
fn ranges_become_limits_per_link() {
    let catalog = load_catalog_with_linux();
    let single = catalog.find("g121x1-l03").unwrap();
    assert_eq!(
        (single.lvds.links, single.lvds.mapping.value),
        (1, Mapping::Jeida18)
    );
    let (clock, total) = (&single.timing.clock, &single.timing.h_total);
    assert_eq!(
        (clock.min, clock.typ, clock.max),
        (Some(57.5), 64.9, Some(74.4))
    );
    assert_eq!(
        (total.min, total.typ, total.max),
        (Some(1240), 1344, Some(1464))
    );

    let dual = catalog.find("koe,tx26d202vm0bwa").unwrap();
    assert_eq!((dual.lvds.links, dual.timing.clock.min), (2, Some(75.91)));
    assert_eq!(dual.timing.h_total.typ, 1075);
    assert_eq!(dual.timing.porches.as_ref().unwrap().h_front.min, Some(105));
}

#[test]
fn a_fixed_mode_has_no_limits() {
    let entry = find_entry("auo,b116xw03").unwrap();
    assert!(!entry.has_ranges);
    assert_eq!(
        (entry.flags.hsync, entry.flags.de),
        (Some(Level::Low), None)
    );
    let catalog = load_catalog_with_linux();
    let timing = &catalog.find("B116XW03").unwrap().timing;
    assert_eq!(
        (timing.clock.min, timing.clock.typ, timing.clock.max),
        (None, 70.589, None)
    );
    assert_eq!(
        (timing.h_total.min, timing.h_total.typ, timing.v_total.typ),
        (None, 1478, 796)
    );
}

#[test]
fn an_own_panel_takes_precedence_under_every_name() {
    let mut catalog = load_catalog_with_linux();
    let own = Panel {
        linux_version: None,
        compatible: vec!["panel-lvds".to_owned()],
        ..Panel::clone(catalog.find("LB070WV8").unwrap())
    };
    catalog.insert(own);
    for name in ["lb070wv8", "lg,lb070wv8", "kyo,tcg070wvlq", "TCG070WVLQ"] {
        assert_eq!(catalog.find(name).unwrap().linux_version, None, "{name}");
    }
    assert!(catalog.find("panel-lvds").is_err());
}

#[test]
fn an_unknown_model_gets_near_matches() {
    let catalog = load_catalog_with_linux();
    for (name, expected) in [
        ("G121X1-L04", "G121X1-L03"),
        ("g121x1 l03", "G121X1-L03"),
        ("M215HGE", "M215HGE-L31"),
        ("auo,g133han02", "G133HAN01"),
    ] {
        let message = catalog.find(name).unwrap_err().to_string();
        assert!(
            message.contains(&format!("Similar models: {expected}")),
            "{message}"
        );
    }
    assert!(
        !catalog
            .find("ZZZ")
            .unwrap_err()
            .to_string()
            .contains("Similar")
    );
}
