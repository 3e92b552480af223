//! Each known doubt stands beside the value that it doubts.

use crate::panels::{all, panel};
use crate::support::{row, rows};
use panelsheet_sheet::outline::doubts;
use panelsheet_spec::{Block, DoubtKind, Panel};

/// A row's id or a section's topic, and words of a doubt there.
#[track_caller]
fn assert_doubts(panel: &Panel, expected: &[(&str, &str)]) {
    for (place, words) in expected {
        let sections = panel.sections.iter().filter(|found| found.topic == *place);
        let in_rows = rows(panel)
            .filter(|row| row.id == *place)
            .flat_map(|row| &row.doubts);
        let mut doubts = sections.flat_map(|section| &section.doubts).chain(in_rows);
        let found = doubts.any(|doubt| doubt.text.contains(words));
        assert!(
            found,
            "{} has no doubt on {place} with {words:?}",
            panel.model
        );
    }
}

const SHARED: [(&str, &str); 5] = [
    ("label.customer.source-ic", "Winbond"),
    ("colours", "generated"),
    ("timing.skew", "fraction"),
    ("pins", "pin 1"),
    ("supply.stripes", "how wide"),
];

const OWN: [(&str, &[(&str, &str)]); 5] = [
    (
        "M200FGE-L23",
        &[
            ("test.supply", "6.0 V"),
            ("timing.clock", "58.67"),
            ("timing.period", "17.06"),
            ("power-sequence", "T7"),
            ("optical.luminance", "150"),
            ("power-dip", "empty"),
            ("pins", "GS23302"),
            ("lvds.high-threshold", "LVDS"),
        ],
    ),
    (
        "M200HJJ-L20",
        &[
            ("optical.red-x", "not legible"),
            ("timing.spread", "F_{c}"),
            ("test.led-current", "100 mA"),
            ("label.customer.model", "11S"),
            ("general.compliance", "5.2"),
            ("drawing", "32 mm"),
            ("optical.fall", "gray 0"),
            ("general.pitch", "not square"),
            ("lvds.high-threshold", "LVDS"),
        ],
    ),
    (
        "M215HGE-L31",
        &[
            ("power-sequence", "T7"),
            ("supply.power", "stripes"),
            ("timing.line-rate", "93.31"),
            ("timing.v-total", "(5)"),
            (
                "timing.spread",
                "Assumed. The datasheet prints only “TCON LCK",
            ),
        ],
    ),
    (
        "M236HJK-L5B",
        &[
            ("backlight.voltage", "66.2"),
            ("backlight", "120"),
            ("test.led-current", "65 mA"),
            ("light-bar.parts", "8-pin"),
            ("label.customer.model", "N6K30"),
            ("touch-protocol", "35"),
            ("i2c.rise", "symbol"),
            ("touch.address-bits", "Nine"),
            ("touch.active-current", "Min"),
            ("optical.view-horizontal", "CR ≥ 5"),
            ("optical.fall", "gray 0"),
            ("revisions", "preliminary"),
            ("power-sequence", "touch"),
            ("touch-switching", "figure"),
        ],
    ),
    (
        "M280HKJ-L30",
        &[
            ("pin-28", "12 V"),
            ("test.supply", "5 V"),
            ("supply", "61 Hz"),
            ("pin-1", "RXO0"),
            ("optical.view-x-plus", "each side"),
            ("timing.period", "14.99"),
            ("general.pitch", "0.3234"),
            ("general.power", "4.3.2"),
            ("characteristics", "power-dip"),
        ],
    ),
];

#[test]
fn every_known_doubt_is_in_its_place() {
    for (model, own) in OWN {
        assert_doubts(panel(model), &SHARED);
        assert_doubts(panel(model), own);
    }
}

#[test]
fn only_what_can_damage_a_panel_is_a_danger() {
    let dangers = |model| {
        let all = doubts(panel(model)).into_iter();
        all.filter(|placed| placed.doubt.danger)
            .map(|placed| placed.anchor)
            .collect::<Vec<_>>()
    };
    assert_eq!(dangers("M215HGE-L31"), ["4.2"]);
    assert_eq!(dangers("M280HKJ-L30"), ["pin-28", "4.2"]);
    assert_eq!(dangers("M200FGE-L23"), ["4.2", "test.supply"]);
}

#[test]
fn what_may_be_damage_in_the_text_is_not_blamed_on_the_vendor() {
    for (model, id) in [
        ("M236HJK-L5B", "revisions-5"),
        ("M236HJK-L5B", "touch.active-current"),
        ("M236HJK-L5B", "touch.sleep-current"),
        ("M236HJK-L5B", "i2c.rise"),
        ("M236HJK-L5B", "touch.address-bits"),
        ("M280HKJ-L30", "pin-1"),
        ("M280HKJ-L30", "pin-10"),
    ] {
        assert_eq!(
            row(panel(model), id).doubts[0].kind,
            DoubtKind::Illegible,
            "{id}"
        );
    }
}

#[test]
fn precautions_are_numbered_without_a_gap() {
    // The number of handling precautions in each datasheet.
    for (panel, count) in all().zip([10, 12, 10, 11, 10]) {
        let section = panel
            .sections
            .iter()
            .find(|s| s.topic == "handling")
            .unwrap();
        let Block::List(items) = &section.blocks[0] else {
            panic!("{} has no list of precautions", panel.model);
        };
        assert_eq!(items.len(), count, "{}", panel.model);
        for (item, number) in items.iter().zip(1..) {
            assert!(item.starts_with(&format!("({number}) ")), "{item}");
        }
    }
}

#[test]
fn a_note_that_spans_rows_is_cited_by_each_of_them() {
    let panel = panel("M215HGE-L31");
    for (id, notes) in [
        ("mechanical.outline-height", &["1"][..]),
        ("mechanical.thickness", &["1"]),
        ("absolute.logic", &["1"]),
        ("timing.spread-rate", &["3"]),
        ("reliability.altitude-off", &["1", "2"]),
    ] {
        assert_eq!(row(panel, id).notes, notes, "{id}");
    }
}
