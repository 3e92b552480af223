use crate::*;
use panelsheet_base::finding::Outcome::{Fail, Inconclusive, Pass};
use panelsheet_board::{PartRole, PartStatus, list_pll_timings};
use panelsheet_test_support::outside::has_tools;
use panelsheet_timing::export::{Format, export};

#[test]
fn every_export_passes_the_review() {
    for panel in [load_xga(), get_panel(M215), get_panel("auo,g133han01")] {
        for target in Target::ALL {
            if target == Target::LvdsEncoder && panel.lvds.links == 2 {
                let options = BoardOptions {
                    transmitter: target,
                    pll_mhz: None,
                };
                let error = export_board(
                    &panel,
                    &LinkTiming::typical(&panel).to_mode(&panel),
                    options,
                );
                assert!(error.unwrap_err().to_string().contains("2 links"));
                continue;
            }
            let review = review_file(Some(&panel), SOC, &[&export_typical(&panel, target)]);
            assert_eq!(review.verdict.outcome(), Pass, "{target:?} {review:#?}");
            assert_eq!(review.displays[0].links, Some(panel.lvds.links));
            assert_eq!(review.fix_overlay, None);
        }
    }
}

#[test]
fn each_fault_is_an_error_and_its_overlay_fixes_it() {
    let (xga, m215) = (load_xga(), get_panel(M215));
    let swapped = "&ldb_lvds_ch0 { remote-endpoint = <&lvds_panel_in_even>; }; &ldb_lvds_ch1 { remote-endpoint = <&lvds_panel_in_odd>; };";
    let cases = [
        (
            &xga,
            Target::Imx6Ldb,
            "&{/ldb/lvds-channel@0} { fsl,data-mapping = \"spwg\"; };",
            "mapping",
        ),
        (
            &xga,
            Target::Imx6Ldb,
            "&{/ldb/lvds-channel@0} { fsl,data-width = <18>; };",
            "mapping",
        ),
        (
            &xga,
            Target::Imx8mpLdb,
            "&{/lvds-panel-0} { data-mapping = \"vesa-24\"; };",
            "mapping",
        ),
        (
            &xga,
            Target::Imx8mpLdb,
            "&lcdif2 { status = \"disabled\"; };",
            "disabled",
        ),
        (
            &xga,
            Target::Imx8mpLdb,
            "&pwm1 { status = \"disabled\"; };",
            "disabled",
        ),
        (
            &xga,
            Target::Imx8mpLdb,
            "&lvds_bridge { assigned-clock-rates = <0>, <1039500000>; };",
            "clock-unreachable",
        ),
        (
            &xga,
            Target::Sn65dsi84,
            "&mipi_dsi { samsung,burst-clock-frequency = <891000000>; };",
            "clock-unreachable",
        ),
        (
            &xga,
            Target::LvdsEncoder,
            "&lvds_panel_backlight { pwms = <&pwm1 0 50000 0>; };",
            "pwm",
        ),
        (
            &xga,
            Target::LvdsEncoder,
            "&{/lvds-panel-0/panel-timing} { hback-porch = <900>; };",
            "h-total",
        ),
        (&m215, Target::Imx8mpLdb, swapped, "pixel-order"),
        (
            &m215,
            Target::Imx8mpLdb,
            "&{/lvds-panel-0/panel-timing} { clock-frequency = <74250000>; };",
            "clock",
        ),
    ];
    for (panel, target, fault, expected) in cases {
        let overlay = export_typical(panel, target);
        let review = review_file(Some(panel), SOC, &[&overlay, fault]);
        assert!(
            list_codes(&review, Fail).contains(&expected),
            "{fault} {review:#?}"
        );
        let fixed = review_file(
            Some(panel),
            SOC,
            &[&overlay, fault, &review.fix_overlay.unwrap()],
        );
        assert_eq!(fixed.verdict.outcome(), Pass, "{fault} {fixed:#?}");
    }
}

#[test]
fn the_link_count_is_checked_in_both_directions() {
    let (xga, m215) = (load_xga(), get_panel(M215));
    let overlay = export_typical(&m215, Target::Imx6Ldb).replace("fsl,dual-channel;", "");
    let review = review_file(Some(&m215), SOC, &[&overlay]);
    assert_eq!(list_codes(&review, Fail), ["links", "bridge-limit"]);
    let fixed = review_file(Some(&m215), SOC, &[&overlay, &review.fix_overlay.unwrap()]);
    assert_eq!(fixed.verdict.outcome(), Pass);
    let overlays = [
        &export_typical(&xga, Target::Imx6Ldb),
        "&ldb { fsl,dual-channel; };",
    ];
    assert_eq!(
        list_codes(&review_file(Some(&xga), SOC, &overlays), Fail),
        ["links"]
    );
}

#[test]
fn the_overlay_does_not_hide_a_wrong_supply() {
    let panel = get_panel(M215);
    let overlay = export_typical(&panel, Target::Imx8mpLdb).replace("<5000000>", "<12000000>");
    // The panel is identified by its compatible string.
    let review = review_file(None, SOC, &[&overlay]);
    assert_eq!(list_codes(&review, Fail), ["supply"]);
    let display = &review.displays[0];
    assert_eq!(
        (display.model.as_deref(), display.supply_v),
        (Some(M215), Some(12.0))
    );
    let wrong_parts = display
        .chain
        .iter()
        .filter(|part| part.status == PartStatus::Wrong);
    assert!(wrong_parts.map(|part| part.role).eq([PartRole::Supply]));
    let fix = review.fix_overlay.unwrap();
    assert!(
        fix.lines()
            .filter(|line| line.contains("microvolt"))
            .all(|line| line.starts_with("//")),
        "{fix}"
    );
}

#[test]
fn a_conflict_with_the_table_of_linux_is_inconclusive() {
    let overlay = export_typical(&get_panel("innolux,g121x1-l03"), Target::Imx6Ldb);
    assert!(!overlay.contains("\"panel-lvds\"") && !overlay.contains("panel-timing"));
    let review = review_file(None, SOC, &[&overlay.replace("<18>", "<24>")]);
    assert_eq!(
        (review.verdict.outcome(), list_codes(&review, Inconclusive)),
        (Inconclusive, vec!["mapping"])
    );
}

#[test]
fn what_cannot_be_evaluated_is_never_right() {
    let panel = load_xga();
    let overlay = export_typical(&panel, Target::Imx8mpLdb);
    let faults = [
        "#include \"missing.dtsi\"\n&lcdif2 { };",
        "&lvds_bridge { compatible = \"acme,unknown\"; };",
        "&{/lvds-panel-0} {\n#if A\ndata-mapping = \"vesa-24\";\n#endif\n};",
        "&{/lvds-panel-0} { data-mapping = MAPPING; };",
        "&{/lvds-panel-0/panel-timing} { clock-frequency = <MHZ(65)>; };",
        "&lvds_bridge { assigned-clock-rates = <0>, <PLL_RATE>; };",
    ];
    for fault in faults {
        let review = review_file(Some(&panel), SOC, &[&overlay, fault]);
        assert_eq!(
            review.verdict.outcome(),
            Inconclusive,
            "{fault} {review:#?}"
        );
        let mut transmitters = review.displays[0]
            .chain
            .iter()
            .filter(|part| part.role == PartRole::Transmitter);
        assert_eq!(
            transmitters.next().unwrap().status,
            PartStatus::Unchecked,
            "{fault}"
        );
    }
}

#[test]
fn an_excerpt_is_checked_as_far_as_it_goes() {
    let panel = load_xga();
    let channel = export_typical(&panel, Target::Imx6Ldb).replace("\"jeida\"", "\"spwg\"");
    assert_eq!(
        list_codes(&review_file(Some(&panel), channel.as_bytes(), &[]), Fail),
        ["mapping"]
    );
    let node = |mapping: &str| {
        format!("panel {{ compatible = \"panel-lvds\"; data-mapping = \"{mapping}\"; }};")
    };
    assert_eq!(
        list_codes(
            &review_file(Some(&panel), node("vesa-24").as_bytes(), &[]),
            Fail
        ),
        ["mapping"]
    );
    assert_eq!(
        review_file(Some(&panel), node("jeida-24").as_bytes(), &[])
            .verdict
            .outcome(),
        Inconclusive
    );
    for text in ["", "Hello, world.", "%PDF-1.4"] {
        let error = review_board(&CATALOG, None, text.as_bytes(), &[]).unwrap_err();
        assert!(error.to_string().contains("no device-tree node"));
    }
}

#[test]
fn archives_of_proc_device_tree_are_read() {
    if !has_tools(&["tar", "python3"]) {
        return;
    }
    let script = r#"mkdir -p proc/device-tree/panel; cd proc/device-tree
        printf 'acme,board\0' > compatible; printf 'auo,g104sn02\0' > panel/compatible; cd ../..
        tar -C proc/device-tree -cf a.tar .; tar -czf b.tgz proc; python3 -m zipfile -c c.zip proc
        ln -s proc link; tar -cf link.tar link"#;
    let directory = run_script("archives", script, &[]);
    let review = |name: &str| {
        review_board(
            &CATALOG,
            None,
            &std::fs::read(directory.join(name)).unwrap(),
            &[],
        )
    };
    for name in ["a.tar", "b.tgz", "c.zip"] {
        let review = review(name).unwrap();
        assert_eq!(
            (
                review.displays[0].node.as_str(),
                review.displays[0].model.as_deref()
            ),
            ("/panel", Some("G104SN02"))
        );
        assert_eq!(list_codes(&review, Fail), ["not-connected"]);
    }
    assert!(
        review("link.tar")
            .unwrap_err()
            .to_string()
            .contains("symbolic link")
    );
}

#[test]
fn the_video_pll_offers_only_multiples_of_seven() {
    let choices = list_pll_timings(&load_xga(), 1039.5).unwrap();
    let clocks: Vec<_> = choices
        .iter()
        .map(|choice| (choice.divider, choice.pixel_clock_mhz))
        .collect();
    assert_eq!(clocks, [(Some(14), 74.25)]);
    assert!(list_pll_timings(&load_xga(), 594.0).is_err());
}

#[test]
fn the_timing_exports_agree_with_linux() {
    let write = |panel: &Panel, format| {
        String::from_utf8(
            export(panel, &LinkTiming::typical(panel), None, format)
                .unwrap()
                .bytes,
        )
        .unwrap()
    };
    assert!(
        write(&get_panel("auo,g104sn02"), Format::Dts).contains("compatible = \"panel-lvds\";")
    );
    let panel = panels::from_text(&format!(
        "{XGA_FILE}[sequence]\nt5-ms = {{ min = 0.5, max = 50 }}\n"
    ))
    .unwrap();
    let words: Vec<_> = write(&panel, Format::Drm)
        .replace(" *", "")
        .split_whitespace()
        .map(str::to_owned)
        .collect();
    assert!(
        words
            .join(" ")
            .contains("write 1, which meets the minimum of T5")
    );
}
