//! Edits of a correct tree that stop a driver of Linux 6.12, and transmitters that no export targets.

use crate::*;
use panelsheet_base::finding::Outcome::{Fail, Inconclusive, Pass};

/// Appends the export and `edit` to the SoC's source, where a deletion takes effect.
fn review_edit(panel: &Arc<Panel>, target: Target, edit: &str) -> BoardReview {
    let overlay = export_typical(panel, target).replace("/dts-v1/;\n/plugin/;", "");
    let source = [SOC, overlay.as_bytes(), edit.as_bytes()].concat();
    review_file(Some(panel), &source, &[])
}

#[test]
fn each_edit_that_stops_a_driver_is_an_error() {
    let disabled =
        r#"&{/} { other: other { compatible = "regulator-fixed"; status = "disabled"; }; };"#;
    let second_sink = "&{/} { sink { port { dual-lvds-even-pixels; sink_in: endpoint { }; }; }; };";
    let ldb_cases = [
        (
            "&{/lvds-panel-0} { backlight = <0x999>; };",
            "not-connected",
        ),
        (
            "&{/lvds-panel-0} { backlight = <&lvds_panel_supply>; };",
            "not-connected",
        ),
        (
            "&{/lvds-panel-0} { power-supply = <&lvds_panel_backlight>; };",
            "not-connected",
        ),
        ("&{/lvds-panel-0} { status; };", "disabled"),
        (
            "&{/lvds-panel-0} { enable-gpios = <&other 1 0>; };",
            "disabled",
        ),
        (
            "&lvds_panel_backlight { power-supply = <&other>; };",
            "disabled",
        ),
        ("&lvds_panel_backlight { /delete-property/ pwms; };", "pwm"),
        ("&lvds_panel_backlight { pwms = <&pwm1 0 0 0>; };", "pwm"),
        (
            "&lvds_panel_backlight { pwms = <&pwm1 0 5000000>; };",
            "pwm",
        ),
        (
            "&lvds_panel_backlight { pwms = <&clk 0 5000000 0>; };",
            "not-connected",
        ),
        ("&lvds_panel_supply { vin-supply = <&other>; };", "disabled"),
        (
            "&lvds_panel_supply { /delete-property/ regulator-max-microvolt; };",
            "supply",
        ),
        (
            "&lvds_panel_supply { regulator-min-microvolt = <12000000>; };",
            "supply",
        ),
        (
            "&lcdif2_out { /delete-property/ remote-endpoint; };",
            "not-connected",
        ),
        (
            "&ldb_in { /delete-property/ remote-endpoint; };",
            "not-connected",
        ),
        (
            "&ldb_lvds_ch1 { remote-endpoint = <&sink_in>; };",
            "not-connected",
        ),
    ];
    let channel_cases = [
        (
            "&ldb { lvds-channel@0 { /delete-property/ reg; }; };",
            "setting",
        ),
        ("&ldb { lvds-channel@2 { reg = <2>; }; };", "setting"),
    ];
    let bridge_cases = [
        ("&{/i2c/lvds-bridge@2c} { reg = <0x58>; };", "setting"),
        ("&lvds_tx_supply { status = \"disabled\"; };", "disabled"),
        (
            "&mipi_dsi { /delete-property/ samsung,esc-clock-frequency; };",
            "setting",
        ),
        (
            "&mipi_dsi_out { /delete-property/ remote-endpoint; };",
            "not-connected",
        ),
        (
            "&lvds_tx_out_even { remote-endpoint = <&sink_in>; };",
            "not-connected",
        ),
    ];
    let panel = get_panel(M215);
    for (target, cases) in [
        (Target::Imx8mpLdb, &ldb_cases[..]),
        (Target::Imx6Ldb, &channel_cases[..]),
        (Target::Sn65dsi84, &bridge_cases[..]),
    ] {
        let review =
            |edit: &str| review_edit(&panel, target, &[disabled, second_sink, edit].concat());
        assert_eq!(review("").verdict.outcome(), Pass);
        for (edit, expected) in cases {
            assert_eq!(list_codes(&review(edit), Fail), [*expected], "{edit}");
        }
    }
}

#[test]
fn a_doubtful_edit_is_inconclusive() {
    let bridge_rail = "&lvds_tx_supply { regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>; };";
    for (target, edit) in [
        (Target::Imx6Ldb, "&ldb { /delete-property/ compatible; };"),
        (
            Target::Imx6Ldb,
            "&{/lvds-panel-0} { backlight = <&pwm1>; };",
        ),
        (Target::Sn65dsi84, bridge_rail),
    ] {
        let review = review_edit(&get_panel(M215), target, edit);
        assert_eq!(review.verdict.outcome(), Inconclusive, "{edit}");
    }
}

#[test]
fn the_panel_file_decides_a_clock_that_the_pll_changes() {
    // The totals are 1344 × 806, so 70 MHz gives 64.6 Hz and 68 MHz gives 62.8 Hz.
    let edit = "&lvds_bridge { assigned-clock-rates = <0>, <490000000>; };
        &{/lvds-panel-0/panel-timing} { clock-frequency = <68000000>; };";
    let review = review_edit(&load_xga(), Target::Imx8mpLdb, edit);
    assert_eq!(review.verdict.outcome(), Pass);
    assert_eq!(list_codes(&review, Pass), ["clock-unreachable"]);
    let slow_panel =
        panels::from_text(&XGA_FILE.replace("min = 50, max = 75", "min = 50, max = 63"));
    let review = review_edit(&Arc::new(slow_panel.unwrap()), Target::Imx8mpLdb, edit);
    assert_eq!(list_codes(&review, Fail), ["clock-unreachable"]);
}

/// Connects the exported panel to a transmitter with `properties`, on its port `port_index`.
fn review_transmitter(mapping: &str, properties: &str, port_index: u32) -> BoardReview {
    let panel = Arc::new(panels::from_text(&XGA_FILE.replace("jeida-24", mapping)).unwrap());
    let edit = format!(
        "&lvds_tx_out {{ /delete-property/ remote-endpoint; }};
        &{{/}} {{ transmitter {{ {properties}
            port@{port_index} {{ reg = <{port_index}>; endpoint {{ remote-endpoint = <&lvds_panel_in>; }}; }}; }}; }};"
    );
    review_edit(&panel, Target::LvdsEncoder, &edit)
}

#[test]
fn other_transmitters_follow_their_drivers() {
    let ps8625 = r#"compatible = "parade,ps8625";"#;
    let review = review_transmitter("jeida-18", ps8625, 0);
    assert_eq!(
        (review.verdict.outcome(), review.displays[0].links),
        (Pass, Some(1))
    );
    for (properties, port_index, outcome, expected) in [
        (ps8625, 0, Fail, "mapping"),
        (r#"compatible = "nxp,ptn3460";"#, 0, Fail, "setting"),
        (
            r#"compatible = "nxp,ptn3460"; edid-emulation = <5>;"#,
            0,
            Inconclusive,
            "incomplete",
        ),
        (
            r#"compatible = "nxp,ptn3460"; edid-emulation = <5>;"#,
            1,
            Fail,
            "not-connected",
        ),
        (
            r#"compatible = "rockchip,px30-lvds"; rockchip,output = "duallvds";"#,
            1,
            Fail,
            "setting",
        ),
        (
            r#"compatible = "rockchip,rk3288-lvds";"#,
            1,
            Inconclusive,
            "links",
        ),
    ] {
        let review = review_transmitter("vesa-24", properties, port_index);
        assert_eq!(review.verdict.outcome(), outcome, "{properties}");
        assert_eq!(list_codes(&review, outcome), [expected], "{properties}");
    }
}

#[test]
fn an_empty_disabled_panel_gets_no_fixes() {
    let template = br#"&{/} { panel { compatible = "panel-lvds"; status = "disabled"; }; };"#;
    let review = review_file(None, &[SOC, template].concat(), &[]);
    assert_eq!(list_codes(&review, Inconclusive), ["not-connected"]);
    assert_eq!(review.fix_overlay, None);
}

#[test]
fn a_conflict_with_an_assumed_value_is_inconclusive() {
    let rail = "&lvds_panel_supply { regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; };";
    for (key, edit) in [
        ("supply.voltage-v", rail),
        (
            "backlight.pwm-hz",
            "&lvds_panel_backlight { pwms = <&pwm1 0 50000 0>; };",
        ),
        (
            "timing.clock-mhz",
            "&{/lvds-panel-0/panel-timing} { clock-frequency = <78000000>; };",
        ),
    ] {
        assert_eq!(
            review_edit(&load_xga(), Target::Imx6Ldb, edit)
                .verdict
                .outcome(),
            Fail,
            "{key}"
        );
        let file = format!("{XGA_FILE}[assumed]\n\"{key}\" = \"A guess.\"\n");
        let panel = Arc::new(panels::from_text(&file).unwrap());
        assert_eq!(
            review_edit(&panel, Target::Imx6Ldb, edit).verdict.outcome(),
            Inconclusive,
            "{key}"
        );
        let overlay = export_typical(&panel, Target::Imx6Ldb);
        assert_eq!(
            overlay.contains("The supply voltage is assumed"),
            edit == rail
        );
    }
}
