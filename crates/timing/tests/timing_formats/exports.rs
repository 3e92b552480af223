use crate::support::*;
use panelsheet_timing::export::{ExportError, Format, export};
use panelsheet_timing::{LinkTiming, Porches};

/// CVT 1080p60, whose line is too long for the panel.
const ILLEGAL: LinkTiming = LinkTiming {
    clock_mhz: 86.5,
    h_total: 1288,
    v_total: 1120,
};

fn through_dtc(source: &[u8]) -> String {
    run(
        "dtc -I dts -O dtb -o panel.dtb panel.dts; dtc -I dtb -O dts panel.dtb",
        &[("panel.dts", source)],
    )
}

#[test]
fn dtc_compiles_each_node_without_a_warning() {
    if !has_tools(&["dtc"]) {
        return;
    }
    for (panel, timing) in catalog()
        .panels()
        .iter()
        .map(|panel| (&**panel, LinkTiming::typical(panel)))
        .chain([(m215(), ILLEGAL)])
    {
        let tree = through_dtc(&exported(panel, &timing, Format::Dts));
        assert_eq!(numbers(&only_mode(&tree)), numbers(&timing.to_mode(panel)));
        let parts = [
            &format!("compatible = \"innolux,{}", panel.model.to_lowercase()),
            "panel-lvds\";",
            "data-mapping = \"vesa-24\";",
            "port@0 { reg = <0x00>; dual-lvds-odd-pixels; endpoint",
            "port@1 { reg = <0x01>; dual-lvds-even-pixels; endpoint",
        ];
        for part in parts {
            assert!(squeezed(&tree).contains(part), "{part}\n{tree}");
        }
    }
}

#[test]
fn a_single_link_panel_gets_one_port_and_undoubled_numbers() {
    if !has_tools(&["dtc"]) {
        return;
    }
    let tree = through_dtc(&exported(
        &single_link(),
        &timing(74.25, 1101, 1125),
        Format::Dts,
    ));
    assert_eq!(numbers(&only_mode(&tree)), (74.25, 960, 1101, 1080, 1125));
    assert!(tree.contains("port {") && tree.contains("jeida-18") && !tree.contains("dual-lvds"));
}

/// Stands in for the kernel's headers, with the fields' real widths, and prints the entry.
const DRIVER: &str = r#"
#include <stdio.h>
enum { MEDIA_BUS_FMT_RGB888_1X7X4_SPWG = 1, DRM_BUS_FLAG_DE_HIGH, DRM_MODE_CONNECTOR_LVDS };
enum { DRM_MODE_FLAG_PHSYNC = 1, DRM_MODE_FLAG_PVSYNC = 4 };
struct drm_display_mode { int clock; unsigned short hdisplay, hsync_start, hsync_end, htotal, vdisplay, vsync_start, vsync_end, vtotal; unsigned flags; };
struct panel_desc {
    const struct drm_display_mode *modes;
    unsigned num_modes, bpc, bus_format, bus_flags, connector_type;
    struct { unsigned width, height; } size;
    struct { unsigned prepare, enable, disable, unprepare; } delay;
};
#include "entry.c"
int main(void) {
    const struct panel_desc *d = &innolux_m215hge_l31;
    printf("%d %d %d, %u bits, %u mm, ", d->modes->clock, d->modes->htotal, d->modes->vtotal, d->bpc, d->size.width);
    printf("%u %u %u %u", d->delay.prepare, d->delay.enable, d->delay.disable, d->delay.unprepare);
}
"#;

#[test]
fn the_panel_simple_entry_compiles_and_holds_the_delays() {
    if !has_tools(&["cc"]) {
        return;
    }
    let entry = exported(m215(), &ILLEGAL, Format::Drm);
    let printed = run(
        "cc -Wall -o driver driver.c; ./driver",
        &[("driver.c", DRIVER.as_bytes()), ("entry.c", &entry)],
    );
    assert_eq!(printed, "173000 2576 1120, 8 bits, 477 mm, 30 450 250 1100");
}

#[test]
fn the_modeline_is_ceas() {
    let text = exported_text(m215(), &timing(74.25, 1100, 1125), Format::Modeline);
    assert!(text.ends_with("\nModeline \"1920x1080_60\" 148.500 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync\n"), "{text}");
}

#[test]
fn only_an_illegal_timing_carries_faults() {
    for format in [Format::Dts, Format::Drm, Format::Modeline, Format::Verilog] {
        let text = exported_text(m215(), &ILLEGAL, format);
        assert!(
            text.contains("WARNING") && text.contains("[h-total]"),
            "{text}"
        );
        assert!(!exported_text(m215(), &LinkTiming::typical(m215()), format).contains("WARNING"));
    }
    let json: serde_json::Value =
        serde_json::from_slice(&exported(m215(), &ILLEGAL, Format::Json)).unwrap();
    assert_eq!(
        (&json["perLink"]["hTotal"], &json["wholePanel"]["hTotal"]),
        (&1288.into(), &2576.into())
    );
    assert_eq!(json["verdict"]["findings"][0]["code"], "h-total");
}

#[test]
fn a_value_that_a_format_cannot_hold_is_refused() {
    let too_much = [
        (Format::Edid, timing(327.68, 1100, 1125), "655350"),
        (Format::Edid, timing(4.0, 1100, 1125), "10000"),
        (
            Format::Edid,
            timing(74.25, 3008, 1125),
            "horizontal blanking is 4096",
        ),
        (
            Format::Edid,
            timing(74.25, 1100, 5176),
            "vertical blanking is 4096",
        ),
        (Format::Dts, timing(2200.0, 1100, 1125), "4294967295"),
        (Format::Drm, timing(74.25, 32_768, 1125), "65535"),
        (Format::Modeline, timing(74.25, 1100, 65_536), "65535"),
        (
            Format::Verilog,
            timing(74.25, 1100, 1_000_000_000),
            "1,000,000",
        ),
        (Format::Json, timing(f64::NAN, 1100, 1125), "clock"),
        (Format::Dts, timing(74.25, 960, 1125), "no room"),
    ];
    for (format, timing, cause) in too_much {
        let message = export(m215(), &timing, None, format)
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn given_porches_are_kept_if_they_add_up() {
    let porches = Porches {
        h_front: 100,
        h_sync: 32,
        ..CEA_PORCHES
    };
    let write = |h_total| {
        export(
            m215(),
            &timing(74.25, h_total, 1125),
            Some(&porches),
            Format::Dts,
        )
    };
    let text = String::from_utf8(write(1100).unwrap().bytes).unwrap();
    assert_eq!(only_mode(&text).porches, Some(porches));
    assert_eq!(write(1101), Err(ExportError::Porches));
}

#[test]
fn a_panels_name_cannot_break_out_of_a_comment_or_a_string() {
    if !has_tools(&["dtc", "iverilog"]) {
        return;
    }
    let mut panel = m215().clone();
    panel.model = "7\" */ x\n/ { é".into();
    panel.vendor = Some("4D Systems".into());
    let typical = LinkTiming::typical(&panel);
    assert_eq!(
        numbers(&only_mode(&through_dtc(&exported(
            &panel,
            &typical,
            Format::Dts
        )))),
        CEA
    );
    let file = export(&panel, &typical, None, Format::Verilog).unwrap();
    assert!(
        file.file_name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
    );
    run("iverilog generator.v", &[("generator.v", &file.bytes)]);
}
