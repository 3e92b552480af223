//! The files of tests/cases/panel-drafts, and other sources of the same kinds. The expected values are model-labelled.

use crate::panels::{from_text, in_project};
use crate::support::{numbers, only_mode};
use panelsheet_base::finding::FindingCode;
use panelsheet_power::DriverDelays;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::Mode;
use panelsheet_timing::panel_draft::{DraftOptions, DraftedPanel, draft};
use panelsheet_timing::read::Source;
use serde::Deserialize;
use serde_json::{Map, Value, json};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Case {
    file: String,
    modes: Option<Vec<Mode>>,
    draft: Map<String, Value>,
    finding: Option<FindingCode>,
    no_finding: Vec<FindingCode>,
    file_lacks: Vec<String>,
    says: String,
}

fn read_case_file(name: &str) -> Vec<u8> {
    std::fs::read(in_project("tests/cases/panel-drafts").join(name)).unwrap()
}

fn draft_text(text: &str) -> (DraftedPanel, Panel) {
    let drafted = draft(&Source::from_text(text).unwrap(), &DraftOptions::default()).unwrap();
    let panel = from_text(&drafted.file).unwrap();
    (drafted, panel)
}

fn has_finding(drafted: &DraftedPanel, code: FindingCode) -> bool {
    drafted.findings.iter().any(|finding| finding.code == code)
}

#[test]
fn each_case_drafts_what_its_source_states() {
    let cases: Vec<Case> = serde_json::from_slice(&read_case_file("expected.json")).unwrap();
    assert!(cases.len() >= 25);
    for case in cases {
        let name = &case.file;
        let source = Source::from_bytes(&read_case_file(name)).expect(name);
        if let Some(modes) = &case.modes {
            let found = Vec::from_iter(source.reading.modes.iter().map(numbers));
            assert_eq!(found, Vec::from_iter(modes.iter().map(numbers)), "{name}");
        }
        let drafted = draft(&source, &DraftOptions::default());
        if name == "left-right.dts" {
            assert!(drafted.unwrap_err().to_string().contains(&case.says));
            continue;
        }
        let drafted = drafted.expect(name);
        let panel = from_text(&drafted.file).expect(name);
        let found = json!({
            "model": panel.model,
            "links": panel.lvds.links,
            "mapping": panel.lvds.mapping.value.name(),
            "width": panel.display.pixels.value.width,
            "height": panel.display.pixels.value.height,
            "pixelClockMhz": panel.timing.clock.typ * f64::from(panel.lvds.links),
        });
        for (key, expected) in &case.draft {
            match expected.as_f64() {
                Some(number) => assert!(
                    (found[key].as_f64().unwrap() - number).abs() < 1e-6,
                    "{name}: {key} is {}",
                    found[key]
                ),
                None => assert_eq!(&found[key], expected, "{name}: {key}"),
            }
        }
        let findings = &drafted.findings;
        assert!(
            case.finding.is_none_or(|code| has_finding(&drafted, code)),
            "{name}: {findings:?}"
        );
        assert!(
            !case
                .no_finding
                .iter()
                .any(|code| has_finding(&drafted, *code)),
            "{name}: {findings:?}"
        );
        assert!(
            case.says.is_empty()
                || findings
                    .iter()
                    .any(|finding| finding.message.contains(&case.says)),
            "{name}: {findings:?}"
        );
        assert!(
            !case
                .file_lacks
                .iter()
                .any(|text| drafted.file.contains(text)),
            "{name}: {}",
            drafted.file
        );
    }
}

const TIMING: &str = "clock-frequency = <74250000>; hactive = <1280>; hfront-porch = <110>; hsync-len = <40>; hback-porch = <220>;
    vactive = <720>; vfront-porch = <5>; vsync-len = <5>; vback-porch = <20>;";

#[test]
fn an_rk628_states_its_links_in_a_subnode() {
    let (drafted, panel) = draft_text(&format!(
        r#"&i2c1 {{ rk628@50 {{ compatible = "rockchip,rk628"; reg = <0x50>;
            rk628-lvds {{ bus-format = "jeida_24"; link-type = "dual_link_even_odd_pixels"; }};
            display-timings {{ dst-timing {{ {TIMING} }}; }}; }}; }};"#
    ));
    assert_eq!(
        (panel.lvds.links, panel.lvds.mapping.value),
        (2, Mapping::Jeida24)
    );
    assert_eq!(panel.model, "PANEL-1280x720");
    assert!(
        has_finding(&drafted, FindingCode::PixelOrder)
            && !has_finding(&drafted, FindingCode::Assumed)
    );
}

#[test]
fn a_panel_behind_an_edp_output_is_not_lvds() {
    let (drafted, _) = draft_text(&format!(
        r#"/ {{ panel {{ compatible = "simple-panel"; panel-timing {{ {TIMING} }};
            port {{ panel_in: endpoint {{ remote-endpoint = <&edp_out>; }}; }}; }}; }};
        &edp {{ port@1 {{ edp_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }};"#
    ));
    assert!(has_finding(&drafted, FindingCode::NotLvds));
}

#[test]
fn amlogic_power_steps_become_the_driver_waits() {
    let (_, panel) = draft_text(
        r#"lvds_0 { model_name = "STEPS"; interface = "lvds";
            basic_setting = <1920 1080 2200 1125 8 16 9>; lcd_timing = <44 148 0 5 36 0>; clk_attr = <2 0 1 148500000>;
            lvds_attr = <1 1 0 0 0>;
            power_on_step = <0 0 1 30 /* supply */ 0 1 1 5
                2 0 0 210 /* signal */ 0xff 0 0 0>;
            power_off_step = <2 0 0 10 0 0 0 700 0xff 0 0 0>; };"#,
    );
    let delays = DriverDelays::of(&panel);
    assert_eq!(
        [delays.prepare, delays.enable, delays.unprepare],
        [Some(35), Some(210), Some(700)]
    );
}

#[test]
fn a_vbt_report_without_a_marked_panel_is_refused_by_name() {
    let text = String::from_utf8(read_case_file("intel-vbt-report.txt"))
        .unwrap()
        .replace(" *", "");
    assert!(
        Source::from_text(&text)
            .unwrap_err()
            .to_string()
            .contains("VBT")
    );
}

#[test]
fn amlogic_keeps_the_wait_from_data_off_to_supply_off() {
    let node = |interface: &str| {
        format!(
            r#"lvds_0 {{ interface = "{interface}"; basic_setting = <1366 768 1560 806 8 16 9>; clk_attr = <2 0 1 0>;
            power_off_step = <3 0 0 4 2 0 0 10 0 1 0 5 /* supply */ 0 0 0 700 0xff 0 0 0>; }};"#
        )
    };
    let (drafted, panel) = draft_text(&node("lvds"));
    let delays = DriverDelays::of(&panel);
    assert_eq!([delays.disable, delays.unprepare], [Some(4), Some(700)]);
    assert_eq!(panel.sequence_ms[4].typ, Some(15.0));
    assert!(!has_finding(&drafted, FindingCode::NotLvds));
    assert!(has_finding(
        &draft_text(&node("minilvds")).0,
        FindingCode::NotLvds
    ));
}

#[test]
fn one_marked_port_is_not_two_links() {
    let (drafted, panel) = draft_text(&format!(
        r#"/ {{ panel {{ compatible = "acme,panel-lvds"; panel-timing {{ {TIMING} }};
            ports {{ port@0 {{ dual-lvds-even-pixels; }}; }}; }}; }};"#
    ));
    assert_eq!(
        (panel.lvds.links, panel.model.as_str()),
        (1, "PANEL-1280x720")
    );
    assert!(!has_finding(&drafted, FindingCode::PixelOrder));
}

#[test]
fn cubemx_omits_its_default_values() {
    let project = "LTDC.ActiveW=800\nLTDC.HBP=8\nLTDC.HFP=8\nLTDC.IPParameters=ActiveW,HBP,HFP\nRCC.LTDCFreq_Value=25000000\n";
    assert_eq!(numbers(&only_mode(project)), (25.0, 800, 824, 480, 488));
    assert!(!has_finding(&draft_text(project).0, FindingCode::ClockUnit));
    let (drafted, panel) = draft_text(&project.replace("25000000", "150000000"));
    assert!(has_finding(&drafted, FindingCode::ClockUnit));
    assert!(panel.assumed.contains_key("timing.clock"));
    assert!(
        Source::from_text("HSync=10\nHBP=8\nHFP=8\nActiveW=800\nLTDCFreq_Value=25000000\n")
            .is_err()
    );
}

#[test]
fn an_esp_idf_dpi_configuration_has_its_clock_outside_the_timing() {
    let mode = only_mode(
        "esp_lcd_dpi_panel_config_t config = { .dpi_clock_freq_mhz = 74.25f, .num_fbs = 1,
            .video_timing = { .h_size = 1280, .v_size = 720,
                .hsync_back_porch = 220, .hsync_pulse_width = 40, .hsync_front_porch = 110,
                .vsync_back_porch = 20, .vsync_pulse_width = 5, .vsync_front_porch = 5, }, };",
    );
    assert_eq!(numbers(&mode), (74.25, 1280, 1650, 720, 750));
}

#[test]
fn a_zephyr_timing_may_lack_its_clock_or_feed_a_dsi_host() {
    let overlay = String::from_utf8(read_case_file("zephyr-timing.overlay")).unwrap();
    assert!(!has_finding(&draft_text(&overlay).0, FindingCode::NotLvds));
    let with_dsi = format!("{overlay}\n&mipi_dsi {{ status = \"okay\"; }};");
    assert!(has_finding(&draft_text(&with_dsi).0, FindingCode::NotLvds));
    let error = Source::from_text(&overlay.replace("clock-frequency", "other")).unwrap_err();
    assert!(error.to_string().contains("Add the pixel clock"), "{error}");
}

#[test]
fn a_vbt_report_gives_its_links_depth_and_delays() {
    let report = "BDB block 12 - Driver feature data block:\n\tLVDS config: Integrated LVDS (0x1)
BDB block 40 - LVDS options block:\n\tLVDS EDID available: no\n\tPanel 1\n\t\tChannel type: single (0x1)
\tPanel 2 *\n\t\tChannel type: automatic (0x0)\n\t\tPanel color depth: 18 (0x0)
BDB block 42 - LVDS panel data block:\n\tPanel 2 *\n\t\t1280x720 clock 74250000\n\t\t  LVDS: 0x0030033c
\t\t  PP_ON_DELAYS: 0x012c07d0\n\t\t  PP_OFF_DELAYS: 0x00c80834\n\t\t  PP_DIVISOR: 0x00270f06
\t\ttimings: 1280 1390 1430 1650 720 725 730 750 74250.00 (good)\n";
    let (drafted, panel) = draft_text(report);
    assert_eq!(
        (panel.lvds.links, panel.lvds.mapping.value),
        (2, Mapping::Jeida18)
    );
    let delays = DriverDelays::of(&panel);
    assert_eq!(
        [
            delays.prepare,
            delays.enable,
            delays.disable,
            delays.unprepare
        ],
        [30, 200, 210, 500].map(Some)
    );
    assert_eq!(panel.sequence_ms[4].typ, Some(20.0));
    assert!(
        !has_finding(&drafted, FindingCode::Assumed)
            && !has_finding(&drafted, FindingCode::UnusedMode)
    );
    for (original, replacement, expected) in [
        ("1280x720", "1024x768", FindingCode::Assumed),
        ("available: no", "available: yes", FindingCode::UnusedMode),
        (
            "Integrated LVDS",
            "Embedded DisplayPort",
            FindingCode::NotLvds,
        ),
    ] {
        let (drafted, _) = draft_text(&report.replace(original, replacement));
        assert!(has_finding(&drafted, expected), "{replacement}");
    }
}

#[test]
fn a_kernel_log_or_a_binary_table_is_not_a_vbt_report() {
    let log = "[0.32] [drm:intel_bios_init] VBT signature \"$VBT SAMPLE\", BDB version 184
[0.33] [drm:drm_mode_debug_printmodeline] Modeline 0:\"1024x768\" 0 65000 1024 1048 1184 1344 768 771 777 806 0x8 0xa";
    assert_eq!(numbers(&only_mode(log)), (65.0, 1024, 1344, 768, 806));
    let error = Source::from_bytes(b"$VBT SAMPLE\0\x64\0").unwrap_err();
    assert!(error.to_string().contains("intel_vbt_decode"));
}
