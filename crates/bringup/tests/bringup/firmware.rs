use crate::get_typical_mode;
use panelsheet_bringup::export_firmware_header;
use panelsheet_spec::Panel;
use panelsheet_test_support::panels::{panel, short};
use panelsheet_timing::Mode;

fn export_typical(panel: &Panel) -> String {
    export_firmware_header(panel, &get_typical_mode(panel)).unwrap()
}

fn find_macro<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let prefix = format!("#define PANEL_{name} ");
    header.lines().find_map(|line| line.strip_prefix(&prefix))
}

#[test]
fn macros_count_the_whole_panel() {
    let header = export_typical(panel("M236HJK-L5B"));
    for (name, expected) in [
        ("PIXEL_CLOCK_HZ", "148500000"),
        ("LINK_CLOCK_HZ", "74250000"),
        ("H_ACTIVE", "1920"),
        ("H_TOTAL", "2200"),
        ("V_ACTIVE", "1080"),
        ("V_TOTAL", "1125"),
        ("LVDS_MAPPING", "\"vesa-24\""),
        ("T1_MIN_US", "500"),
        ("T1_MAX_US", "10000"),
        ("T3_MIN_US", "200000"),
        ("TOUCH_I2C_ADDRESS", "0x10"),
    ] {
        assert_eq!(find_macro(&header, name), Some(expected), "{name}");
    }
    assert_eq!(find_macro(&header, "T3_MAX_US"), None);
    assert!(header.contains("Assumed (sequence.meanings)"));
}

#[test]
fn an_unknown_value_has_no_macro_and_is_named() {
    let header = export_typical(&short("BARE", ""));
    assert!(!header.contains("PANEL_T") && !header.contains("SYNC_ACTIVE_HIGH"));
    assert!(header.replace("\n *", "").contains("the limits of T3"));
}

#[test]
fn a_mode_out_of_spec_is_marked_and_another_size_is_refused() {
    let panel = panel("M215HGE-L31");
    let typical = get_typical_mode(panel);
    let too_fast = Mode {
        pixel_clock_mhz: 220.0,
        ..typical.clone()
    };
    assert!(
        export_firmware_header(panel, &too_fast)
            .unwrap()
            .contains("WARNING")
    );
    let too_narrow = Mode {
        h_active: 1280,
        ..typical
    };
    let error = export_firmware_header(panel, &too_narrow).unwrap_err();
    assert!(error.to_string().contains("1280"), "{error}");
}

#[test]
fn a_report_layout_that_extends_past_its_checksum_gets_no_parser() {
    let mut panel = panel("M236HJK-L5B").clone();
    panel.touch.as_mut().unwrap().report.first_contact_byte = 30;
    assert!(!export_typical(&panel).contains("panel_parse_touch_report"));
}
