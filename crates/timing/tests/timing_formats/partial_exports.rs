//! Exports say what a panel's file gives, and do not invent the rest.

use crate::panels::short;
use crate::support::*;
use panelsheet_spec::Panel;
use panelsheet_timing::export::{Format, export, export_mode};
use panelsheet_timing::{LinkTiming, Porches};

const SYNCS: &str = "h-front-porch = 48\nh-sync = 32\nh-back-porch = 80\nv-front-porch = 3\nv-sync = 6\nv-back-porch = 14
hsync-active = \"low\"\nvsync-active = \"high\"\n";

fn typical_text(panel: &Panel, format: Format) -> String {
    let text = exported_text(panel, &LinkTiming::typical(panel), format);
    squeezed(&text.replace("\n *", "\n"))
}

#[test]
fn seven_values_are_enough_for_every_format() {
    let panel = short("BARE", "");
    for format in Format::ALL
        .into_iter()
        .filter(|format| !matches!(format, Format::Verilog | Format::Zephyr))
    {
        let file = exported(&panel, &LinkTiming::typical(&panel), format);
        let mode = &panelsheet_timing::read::from_bytes(&file).unwrap().modes[0];
        assert_eq!((mode.h_total, mode.v_total), (1440, 823), "{format:?}");
        // One picosecond of the period is 5 kHz.
        assert!((71.1..71.105).contains(&mode.pixel_clock_mhz), "{format:?}");
    }
}

#[test]
fn an_unknown_delay_or_size_is_left_out_and_never_zero() {
    let panel = short("WAITS", "[sequence]\nenable-ms = 200\n");
    let entry = typical_text(&panel, Format::Drm);
    assert!(entry.contains(".enable = 200,"), "{entry}");
    for absent in [".prepare", ".disable", ".unprepare", ".size"] {
        assert!(!entry.contains(absent), "{absent}\n{entry}");
    }
    let node = typical_text(&short("BARE", ""), Format::Dts);
    assert!(
        !node.contains(" 0 ms") && !node.contains("-mm = <0>"),
        "{node}"
    );
    for (format, code) in [
        (Format::Drm, "delays-unknown"),
        (Format::Dts, "size-unknown"),
    ] {
        let file = export(&panel, &LinkTiming::typical(&panel), None, format).unwrap();
        assert_eq!(codes(&file.findings), [code]);
    }
}

#[test]
fn a_files_porches_and_polarity_reach_every_format() {
    let panel = short("SYNCS", SYNCS);
    for (format, part) in [
        (Format::Dts, "hsync-active = <0>; vsync-active = <1>;"),
        (Format::Drm, "DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC"),
        (Format::Modeline, "-hsync +vsync"),
        (Format::FbVideomode, ".sync = FB_SYNC_VERT_HIGH_ACT,"),
        (Format::Fbset, "hsync low vsync high"),
    ] {
        assert!(typical_text(&panel, format).contains(part), "{part}");
        let mode = only_mode(&exported_text(&panel, &LinkTiming::typical(&panel), format));
        assert_eq!(
            mode.porches,
            Some(Porches::from_axes([48, 32, 80], [3, 6, 14])),
            "{format:?}"
        );
    }
    assert!(typical_text(&panel, Format::Verilog).contains("hsync <= !(!rst"));
}

#[test]
fn an_export_names_what_it_assumes() {
    let unsure = short(
        "UNSURE",
        "[assumed]\n\"lvds.mapping\" = \"No source gives it.\"\n",
    );
    for format in [Format::Dts, Format::Drm] {
        let text = typical_text(&unsure, format);
        assert!(
            text.contains("mapping is assumed. No source gives it.")
                && text.contains("no sync polarity"),
            "{text}"
        );
        assert!(!typical_text(&short("SYNCS", SYNCS), format).contains("assumed"));
    }
}

#[test]
fn the_edid_holds_the_files_maker_and_polarity() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let mut panel = short("SYNCS", SYNCS);
    panel.edid_maker = Some("ACM".into());
    let report = squeezed(&edid_decode(
        "",
        &exported(&panel, &LinkTiming::typical(&panel), Format::Edid),
    ));
    for part in ["Manufacturer: ACM", "Hback 80 Hpol N", "Vback 14 Vpol P"] {
        assert!(report.contains(part), "{part}\n{report}");
    }
}

#[test]
fn the_linux_exports_warn_of_autosuspend_and_say_how_to_change_driver() {
    for format in [Format::Dts, Format::Drm] {
        let text = typical_text(m215(), format);
        for part in [
            "1000 ms after unprepare",
            "at most 50 ms",
            "power/autosuspend_delay_ms",
            "remove \"panel-lvds\"",
            "remove the panel-timing",
        ] {
            assert!(text.contains(part), "{part}\n{text}");
        }
    }
}

#[test]
fn a_mode_is_exported_with_its_own_porches_or_refused_with_the_cause() {
    let mode = only_mode(&CEA_MODELINE.replace("2008 2052", "2000 2020"));
    let file = export_mode(m215(), &mode, Format::Fbset).unwrap();
    assert!(
        String::from_utf8(file.bytes)
            .unwrap()
            .contains("timings 6734 180 80 36 4 20 5")
    );
    let refusal = export_mode(&short("BARE", ""), &mode, Format::Dts).unwrap_err();
    assert!(
        refusal
            .to_string()
            .contains("The active area is 1920 × 1080"),
        "{refusal}"
    );
}
