use panelsheet_datasheet::*;
use panelsheet_spec::{Panel, Range};
use panelsheet_test_support::{outside, panels};
use proptest::prelude::*;

const TEXT: &str = include_str!("../../../../tests/cases/datasheets/copied-text.txt");

fn draft_panel(text: &str) -> Panel {
    panels::from_text(&write_panel_file(&read_text(text).unwrap(), &Edits::new()).unwrap()).unwrap()
}

fn list_limits<T: Copy + Into<f64>>(range: &Range<T>) -> [Option<f64>; 3] {
    let limits = range.limits();
    [limits.min, limits.typ, limits.max]
}

fn describe_panel(panel: &Panel) -> String {
    let timing = &panel.timing;
    let limits = [
        list_limits(&timing.clock),
        list_limits(&timing.h_total),
        list_limits(&timing.v_total),
    ];
    let pins: Vec<_> = panel
        .connector
        .iter()
        .flat_map(|connector| &connector.pins)
        .map(|pin| (&pin.function, pin.volts))
        .collect();
    format!(
        "{} {:?} {} {limits:?} {pins:?}",
        panel.model, panel.lvds.mapping.value, panel.lvds.links
    )
}

#[test]
fn separators_and_line_endings_do_not_change_the_result() {
    let expected = draft_panel(TEXT);
    assert_eq!(
        list_limits(&expected.timing.h_total),
        [Some(1380.0), Some(1440.0), Some(1500.0)]
    );
    for (old, new) in [
        ("\t", " "),
        ("\t", "    "),
        ("\t", " | "),
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\u{a0}"),
    ] {
        assert_eq!(
            describe_panel(&draft_panel(&TEXT.replace(old, new))),
            describe_panel(&expected),
            "{new:?}"
        );
    }
}

#[test]
fn the_built_in_panels_follow_from_their_texts() {
    let Some(directory) = outside::folder("PANELSHEET_DATASHEETS") else {
        return;
    };
    for expected in panels::catalog().panels() {
        let text =
            std::fs::read_to_string(directory.join(format!("{}.txt", expected.model))).unwrap();
        assert_eq!(
            describe_panel(&draft_panel(&text)),
            describe_panel(expected)
        );
    }
}

#[test]
fn unusable_text_is_refused() {
    assert_eq!(read_text(" \n"), Err(TextError::Empty));
    assert_eq!(read_text("PK\0\0"), Err(TextError::Binary));
    assert_eq!(
        read_text(&"x".repeat(MAX_TEXT_BYTES + 1)),
        Err(TextError::TooLarge(MAX_TEXT_BYTES + 1))
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_text_gives_only_ordered_limits(edits in prop::collection::vec((0..TEXT.len(), "[-0-9~.,()x×é\t\n ]{0,3}"), 1..12)) {
        let mut characters: Vec<_> = TEXT.chars().map(String::from).collect();
        for (index, replacement) in edits {
            characters[index] = replacement;
        }
        for read in read_text(&characters.concat()).unwrap().values.values() {
            prop_assert!(!matches!(read.best.value, Value::Limits(limits) if !limits.is_ordered()));
        }
    }
}
