//! A sheet that numbers the steps of its power sequence in its own way.

use crate::panels::{demo, from_text, short};
use crate::support::{DEMO, source};
use panelsheet_compare::{check_replacement, table};
use panelsheet_power::check_sequence;
use panelsheet_spec::Panel;

/// Loads the demo panel with another sequence table.
fn load_with_sequence(columns: &str, rows: &str) -> Panel {
    let text = source(DEMO);
    let start = text.find("[table.sequence]").unwrap();
    let end = text.find("[section.optical]").unwrap();
    let table = format!(
        "[table.sequence]\ncolumns = '{columns} | Min | Max | Unit'\nrows = '''\n{rows}'''\n"
    );
    from_text(&format!("{}{table}{}", &text[..start], &text[end..])).unwrap()
}

fn format_symbols(panel: &Panel) -> String {
    let symbols = panel.sequence_symbols.each_ref();
    symbols
        .map(|symbol| symbol.as_deref().unwrap_or("-"))
        .join(" ")
}

fn load_renumbered() -> Panel {
    load_with_sequence(
        "Parameter:name",
        "sequence.t1 | T1 | 0.5 | 10 | ms
         sequence.t5 | T3 | 0 | 50 | ms
         sequence.t7 | T4 | 500 | - | ms
         sequence.t3 | T5 | 450 | - | ms\n",
    )
}

#[test]
fn symbols_come_from_the_symbol_column_or_the_name() {
    let panel = load_with_sequence(
        "Parameter:name | Symbol",
        "sequence.t1 | Rise time | t_{VR} | 0.5 | 10 | ms
         sequence.t2 | Signal delay (Tp2) | - | 0 | 50 | ms
         sequence.t3 | T_{BL} | - | 200 | - | ms
         sequence.t4 | Between T1 and T2 | - | 200 | - | ms\n",
    );
    assert_eq!(format_symbols(&panel), "tVR Tp2 TBL - - - -");
    assert_eq!(format_symbols(&load_renumbered()), "T1 - T5 - T3 - T4");
}

#[test]
fn default_symbols_never_repeat_a_printed_one() {
    assert_eq!(format_symbols(&short("A", "")), "T1 T2 T3 T4 T5 T6 T7");
    let rows = "sequence.t1 | T1 | 0.5 | 10 | ms\n- | T2 | 1 | - | ms\n";
    let panel = load_with_sequence("Parameter:name", rows);
    assert_eq!(format_symbols(&panel), "T1 - T3 T4 T5 T6 T7");
}

#[test]
fn findings_use_the_printed_symbol_and_the_code_of_the_meaning() {
    let delays = [None, None, Some(100.0), None, None, None, None];
    let verdict = check_sequence(&load_renumbered(), &delays).verdict;
    let finding = &verdict.findings()[0];
    assert_eq!(finding.code.to_string(), "t3");
    assert!(
        finding
            .message
            .starts_with("T5 (Data on to backlight on) is 100 ms")
    );
    assert!(
        verdict.skipped_checks()[0]
            .starts_with("T1, Vcc up to data on, Backlight off to data off, T3,")
    );
}

#[test]
fn a_comparison_gives_the_meaning_where_symbols_differ() {
    let renumbered = load_renumbered();
    let groups = table(&[demo(), &renumbered]);
    let find_label = |key: &str| {
        let mut lines = groups.iter().flat_map(|group| &group.lines);
        lines.find(|line| line.key == key).unwrap().label.clone()
    };
    assert_eq!(find_label("sequence.t1"), "T1");
    assert_eq!(find_label("sequence.t3"), "Data on to backlight on");
    let replacement = format!("{:?}", check_replacement(demo(), &renumbered));
    assert!(replacement.contains("needs T5 (Data on to backlight on) at least 450 ms"));
}
