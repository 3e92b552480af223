use crate::get_typical_mode;
use panelsheet_bringup::{Checklist, ChecklistItem, build_checklist};
use panelsheet_compare::supply_hazards;
use panelsheet_spec::Panel;
use panelsheet_test_support::panels::{catalog, panel, short};

fn build_typical(panel: &Panel) -> Checklist {
    let hazards = supply_hazards(panel, catalog());
    build_checklist(panel, &get_typical_mode(panel), &hazards).unwrap()
}

#[track_caller]
fn find_item<'a>(checklist: &'a Checklist, prefix: &str) -> &'a ChecklistItem {
    let mut items = checklist.groups.iter().flat_map(|group| &group.items);
    items.find(|item| item.name.starts_with(prefix)).unwrap()
}

#[test]
fn the_checks_are_in_order_with_their_limits_and_sections() {
    let checklist = build_typical(panel("M236HJK-L5B"));
    let titles: Vec<_> = checklist.groups.iter().map(|group| group.title).collect();
    assert_eq!(
        titles,
        ["Rails", "Power sequence", "Clock", "Mapping", "Backlight"]
    );
    let supply = find_item(&checklist, "Vcc, LVDS pins 28–30");
    assert!(
        supply
            .expected
            .starts_with("4.5 to 5.5 V, typically 5 V; absolute maximum 6 V")
    );
    assert_eq!(
        find_item(&checklist, "Clock-to-data skew").expected,
        "within ±269 ps"
    );
    assert!(
        find_item(&checklist, "LED current")
            .expected
            .starts_with("70.5 to 79.5 mA")
    );
    let delay = find_item(&checklist, "T3");
    assert_eq!(
        (delay.expected.as_str(), delay.section.as_str()),
        ("at least 200 ms, typically 250 ms", "4.6")
    );
    assert!(checklist.notes[delay.note_numbers[0] - 1].starts_with("Assumed"));
    for expected in [
        "M280HKJ-L30 takes 12 V",
        "Swapped cables",
        "which end of a connector",
    ] {
        assert!(checklist.dangers.concat().contains(expected), "{expected}");
    }
}

#[test]
fn unknown_limits_are_named_and_not_listed() {
    let checklist = build_typical(&short("BARE", ""));
    let titles: Vec<_> = checklist.groups.iter().map(|group| group.title).collect();
    assert_eq!(titles, ["Clock", "Mapping"]);
    for name in ["Vcc", "T3", "Backlight"] {
        assert!(
            checklist.unknown_values.contains(&name.to_owned()),
            "{name}"
        );
    }
    assert!(checklist.dangers[0].contains("supply voltage is not known"));
}
