//! The ranking, and the change note.

use crate::panels::{all, short};
use crate::{M200HJJ, M215, get};
use panelsheet_compare::{ChangeKind, check_replacement, csv, rank_replacements, table};
use panelsheet_spec::{Catalog, Mapping, Panel};

fn build_variant(model: &str, edit: impl Fn(&mut Panel)) -> Panel {
    let mut panel = get(M215).clone();
    panel.model = model.to_owned();
    edit(&mut panel);
    panel
}

#[test]
fn software_ranks_before_cable_supply_and_enclosure() {
    let panels = [
        short("A-UNKNOWN", ""),
        build_variant("B-UNCHECKED", |panel| panel.mechanical.thickness_mm = None),
        build_variant("C-ENCLOSURE", |panel| {
            panel.mechanical.outline_mm.as_mut().unwrap().width.typ += 20.0
        }),
        build_variant("D-SUPPLY", |panel| panel.backlight.strings = Some(6)),
        build_variant("E-CABLE", |panel| {
            panel.connector.as_mut().unwrap().pins.swap(0, 1)
        }),
        build_variant("F-SOFTWARE", |panel| {
            panel.lvds.mapping.value = Mapping::Jeida24
        }),
        build_variant("G-SAME", |_| ()),
        get(M215).clone(),
    ];
    let ranked = rank_replacements(get(M215), &panels);
    let initials: String = ranked.iter().map(|entry| &entry.model[..1]).collect();
    assert_eq!(initials, "GFEDCBA");
    let changes: Vec<_> = ranked[..5]
        .iter()
        .flat_map(|entry| &entry.replacement.changes)
        .copied()
        .collect();
    assert_eq!(
        changes,
        [
            ChangeKind::Software,
            ChangeKind::Cable,
            ChangeKind::Supply,
            ChangeKind::Enclosure
        ]
    );
}

#[test]
fn every_refused_built_in_panel_names_what_must_change() {
    for entry in rank_replacements(get(M215), all()) {
        assert!(!entry.replacement.changes.is_empty(), "{}", entry.model);
    }
}

#[test]
fn the_verdict_and_the_csv_hold_what_the_user_notices() {
    let panels = [get(M215), get(M200HJJ)];
    let replacement = check_replacement(panels[0], panels[1]);
    let findings = format!("{:?}", replacement.verdict.findings());
    assert!(findings.contains("20 ms instead of 5 ms") && findings.contains("11.52 W"));
    let text = csv(&panels, &table(&panels), Some(&replacement));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let rows: Vec<Vec<String>> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        rows[0][..4],
        ["Verdict", "Answer", "", &replacement.summary]
    );
    assert!(
        rows.iter()
            .any(|row| row[3] == "Backlight power: 11.52 W instead of 7.2 W.")
    );
}

#[test]
fn an_own_panel_shadows_the_linux_panel_of_its_model() {
    let linux = Catalog::new([short("A", ""), short("B", "")]);
    let catalog = Catalog::new([short("a", "")]).with_linux_panels(linux);
    let models: Vec<_> = catalog
        .list_unshadowed_linux_panels()
        .map(|panel| &panel.model)
        .collect();
    assert_eq!(models, ["B"]);
}
