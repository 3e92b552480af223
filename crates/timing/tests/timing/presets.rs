use crate::{catalog, is_legal, link, panel};
use panelsheet_timing::{Mode, presets, standard_modes};
use std::process::Command;

#[test]
fn typical_and_both_corners_are_legal_on_every_panel() {
    for panel in catalog().panels() {
        let own: Vec<_> = presets(panel)
            .iter()
            .take(3)
            .map(|preset| preset.draft.timing)
            .collect();
        assert!(
            own.iter().all(|timing| is_legal(panel, timing)),
            "{}",
            panel.model
        );
        assert!(own[1].clock_mhz < own[0].clock_mhz && own[0].clock_mhz < own[2].clock_mhz);
    }
    let printed = presets(panel("M200HJJ-L20"));
    assert_eq!(printed[1].draft.timing, link(58.54, 1050, 1115));
    assert_eq!(printed[2].draft.timing, link(97.98, 1150, 1136));
}

#[test]
fn cea_1080p60_fits_the_1080p_panels_and_cvt_does_not() {
    for model in ["M200HJJ-L20", "M215HGE-L31", "M236HJK-L5B", "M280HKJ-L30"] {
        let standard = presets(panel(model)).into_iter().skip(3);
        let legal = standard.filter(|preset| is_legal(panel(model), &preset.draft.timing));
        assert_eq!(
            legal.map(|preset| preset.name).collect::<Vec<_>>(),
            ["CEA 1080p60", "DMT"]
        );
    }
}

/// The clock and the six porches that edid-decode prints for a mode.
fn by_edid_decode(option: &str, value: &str) -> Vec<f64> {
    let output = Command::new("edid-decode").args([option, value]).output();
    let text = String::from_utf8(output.expect("edid-decode is installed").stdout).unwrap();
    let words: Vec<_> = text.split_whitespace().collect();
    let after = |label| {
        words[words.iter().position(|word| *word == label).unwrap() + 1]
            .parse()
            .unwrap()
    };
    [
        "kHz", "Hfront", "Hsync", "Hback", "Vfront", "Vsync", "Vback",
    ]
    .map(after)
    .to_vec()
}

fn numbers(mode: &Mode) -> Vec<f64> {
    let porches = mode.porches.unwrap();
    let counts = porches.horizontal().into_iter().chain(porches.vertical());
    [mode.pixel_clock_mhz]
        .into_iter()
        .chain(counts.map(f64::from))
        .collect()
}

#[test]
fn standard_modes_agree_with_edid_decode() {
    for (width, height, dmt) in [
        (800, 600, "0x09"),
        (1024, 768, "0x10"),
        (1280, 720, "0x55"),
        (1280, 768, "0x17"),
        (1280, 800, "0x1c"),
        (1280, 1024, "0x23"),
        (1366, 768, "0x51"),
        (1440, 900, "0x2f"),
        (1600, 900, "0x53"),
        (1600, 1200, "0x33"),
        (1680, 1050, "0x3a"),
        (1920, 1080, "0x52"),
        (1920, 1200, "0x44"),
    ] {
        let size = format!("w={width},h={height},fps=60");
        for mode in standard_modes(width, height, 60.0) {
            let name = mode.name.as_deref().unwrap();
            let expected = match name {
                "DMT" => by_edid_decode("--dmt", dmt),
                "CEA 720p60" => by_edid_decode("--vic", "4"),
                "CEA 1080p60" => by_edid_decode("--vic", "16"),
                "CEA 1080p50" => by_edid_decode("--vic", "31"),
                // CVT would round this width to 1360; a panel needs its own.
                _ if width == 1366 => continue,
                "CVT" => by_edid_decode("--cvt", &size),
                _ => by_edid_decode("--cvt", &format!("{size},rb=1")),
            };
            assert_eq!(numbers(&mode), expected, "{name} {size}");
        }
    }
}
