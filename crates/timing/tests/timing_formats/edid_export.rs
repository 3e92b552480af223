use crate::support::*;
use panelsheet_timing::export::{Format, export};
use panelsheet_timing::read::from_bytes;
use panelsheet_timing::{LinkTiming, Porches, check_mode, check_timing};

/// The report of `edid-decode -c`, which must pass.
fn checked(edid: &[u8]) -> String {
    let report = squeezed(&edid_decode("-c", edid));
    assert!(
        report.ends_with("EDID conformity: PASS") && !report.contains("Warnings:"),
        "{report}"
    );
    report
}

#[test]
fn edid_decode_passes_every_panel_and_reads_its_timing() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    for panel in catalog().panels().iter().chain([&single_link().into()]) {
        let limits = &panel.timing;
        let corners = [
            LinkTiming::typical(panel),
            timing(
                limits.clock.lowest(),
                limits.h_total.lowest(),
                limits.v_total.lowest(),
            ),
            timing(
                limits.clock.highest(),
                limits.h_total.highest(),
                limits.v_total.highest(),
            ),
        ];
        for corner in corners {
            let report = checked(&exported(panel, &corner, Format::Edid));
            let links = panel.lvds.links;
            let clock = corner.clock_mhz * f64::from(links);
            let line_khz = corner.clock_mhz * 1e3 / f64::from(corner.h_total);
            let frame_hz = line_khz * 1e3 / f64::from(corner.v_total);
            let parts = [
                format!(
                    "DTD 1: {}x{} {frame_hz:.6} Hz",
                    limits.h_active * links,
                    limits.v_active
                ),
                format!("{line_khz:.3} kHz {clock:.6} MHz"),
                format!("Display Product Name: '{}'", panel.model),
                format!(
                    "Bits per primary color channel: {}",
                    panel.lvds.mapping.value.bits_per_colour()
                ),
            ];
            for part in parts {
                assert!(report.contains(&part), "{part}\n{report}");
            }
        }
    }
}

#[test]
fn a_1600_line_total_keeps_its_blanking_in_the_back_porch() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let porches = Porches {
        v_front: 200,
        v_sync: 70,
        v_back: 250,
        ..CEA_PORCHES
    };
    for porches in [None, Some(&porches)] {
        let edid = export(m215(), &timing(90.0, 1100, 1600), porches, Format::Edid).unwrap();
        let report = checked(&edid.bytes);
        // 180 MHz over 2200 × 1600.
        assert!(report.contains("51.136364 Hz"), "{report}");
        assert!(
            porches.is_none() || report.contains("Vfront 63 Vsync 63 Vback 394"),
            "{report}"
        );
        assert!(porches.is_none() || codes(&edid.findings) == ["porches-moved"]);
    }
}

#[test]
fn the_size_and_colours_are_the_panels() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let report = checked(&exported(m215(), &timing(74.25, 1100, 1125), Format::Edid));
    assert!(
        report.contains(
            "(477 mm x 268 mm) Hfront 88 Hsync 44 Hback 148 Hpol P Vfront 4 Vsync 5 Vback 36"
        ),
        "{report}"
    );
    let colours = m215().optical.chromaticity.as_ref().unwrap();
    for (name, point) in [
        ("Red : ", colours.red),
        ("Green: ", colours.green),
        ("Blue : ", colours.blue),
        ("White: ", colours.white),
    ] {
        let printed = report.split_once(name).unwrap().1.split(' ');
        for (printed, wanted) in printed.zip(point) {
            let printed: f64 = printed.trim_end_matches(',').parse().unwrap();
            assert!((printed - wanted).abs() < 0.0006, "{name}{printed}");
        }
    }
}

#[test]
fn rounding_the_clock_keeps_a_legal_timing_legal() {
    // These lie just inside the slack below 50 Hz, so about half of the nearer steps lie outside.
    let mut tried = 0;
    for v_total in 1116..1160 {
        let slowest = timing(49.9951 * 1058.0 * f64::from(v_total) / 1e6, 1058, v_total);
        if check_timing(m215(), &slowest).unwrap().verdict.is_pass() {
            let reading = from_bytes(&exported(m215(), &slowest, Format::Edid)).unwrap();
            assert!(
                check_mode(m215(), &reading.modes[0])
                    .unwrap()
                    .verdict
                    .is_pass(),
                "{v_total}"
            );
            tried += 1;
        }
    }
    assert!(tried > 20);
}
