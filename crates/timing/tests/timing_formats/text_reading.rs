use crate::support::*;
use panelsheet_timing::read::{from_bytes, from_text};
use panelsheet_timing::{Mode, check_mode};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Case {
    why: String,
    pub text: String,
    mode: Mode,
    #[serde(default)]
    clock_within_mhz: f64,
}

pub fn cases() -> Vec<Case> {
    serde_json::from_str(include_str!("../../../../tests/cases/timing-imports.json")).unwrap()
}

#[test]
fn every_case_reads() {
    for case in cases() {
        let mode = only_mode(&case.text);
        let miss = (mode.pixel_clock_mhz - case.mode.pixel_clock_mhz).abs();
        assert!(miss <= case.clock_within_mhz, "{}", case.why);
        let exact = Mode {
            pixel_clock_mhz: case.mode.pixel_clock_mhz,
            ..mode
        };
        assert_eq!(numbers(&exact), numbers(&case.mode), "{}", case.why);
    }
}

#[test]
fn per_link_numbers_are_read_as_written_and_the_check_names_them() {
    let case = cases()
        .into_iter()
        .find(|case| case.mode.h_active == 960)
        .unwrap();
    let verdict = check_mode(m215(), &only_mode(&case.text)).unwrap();
    assert!(codes(verdict.verdict.findings()).contains(&"per-link-numbers"));
}

#[test]
fn every_way_of_saving_a_case_gives_the_same_mode() {
    for case in cases() {
        let text = &case.text;
        let utf16 = |order: fn(u16) -> [u8; 2], bom: &str| -> Vec<u8> {
            format!("{bom}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect()
        };
        let forms = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "\n\n").into_bytes(),
            text.replace(' ', "\u{a0}").into_bytes(),
            text.replace(' ', "\t").into_bytes(),
            text.to_uppercase().into_bytes(),
            text.to_lowercase().into_bytes(),
            format!("Here's the modeline that I use, 2 days in:\n\n{text}\nThanks").into_bytes(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
        ];
        let clean = only_mode(text);
        for (index, form) in forms.iter().enumerate() {
            let reading =
                from_bytes(form).unwrap_or_else(|error| panic!("{}, {index}: {error}", case.why));
            let read: Vec<_> = reading
                .modes
                .iter()
                .map(|mode| (numbers(mode), mode.porches))
                .collect();
            assert_eq!(
                read,
                [(numbers(&clean), clean.porches)],
                "{}, {index}",
                case.why
            );
            assert!(
                !codes(&reading.findings).contains(&"unreadable-mode"),
                "{}, {index}",
                case.why
            );
        }
    }
}

#[test]
fn each_spelling_of_1080p60_gives_its_porches() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let positions = "1920 2008 2052 2200 1080 1084 1089 1125";
    let spellings = [
        format!("[    21.4] (II) modeset(0): Modeline \"1920x1080\"x60.0  148.50  {positions} +hsync +vsync (67.5 kHz eP)"),
        format!("[drm:drm_mode_debug_printmodeline] Modeline 31:\"1920x1080\" 60 148500 {positions} 0x48 0x5"),
        format!("\tmode: \"1920x1080\": 60 148500 {positions} 0x48 0x5"),
        format!("# xrandr --newmode fhd 148.5 {positions}"),
        format!("xrandr --newmode 'full hd' 148.5MHz {positions}"),
        format!("\"1920x1080_60.00\" 148.5 {positions} +hsync +vsync"),
        format!("148.5 {positions}"),
        format!("{CEA_MODELINE} # not interlaced"),
        format!("  #0 1920x1080 60.00 {positions} 148500 flags: phsync, pvsync; type: preferred, driver"),
        format!("  1920x1080 60 {positions} 148500 flags: phsync, pvsync; type: driver"),
        format!("#Modeline \"only\" 148.5 {positions}"),
        format!("# Modeline \"old\" 173 1920 2048 2248 2576 1080 1083 1088 1120\n{CEA_MODELINE}"),
        "xrandr --newmode \"fhd\" 148.5 \\\n  1920 2008 2052 2200 \\\n  1080 1084 1089 1125".into(),
        "mode \"a\"\n geometry 1920 1080 1920 2160 32\n timings 6734 148 88 36 4 44 5\nendmode".into(),
        "{ DRM_MODE(\"1920x1080\", DRM_MODE_TYPE_DRIVER, 148500, 1920, 2008,\n 2052, 2200, 0, 1080, 1084, 1089, 1125, 0,\n DRM_MODE_FLAG_PHSYNC) },".into(),
        "#define WIDTH 1920\n#define FRONT (2 * 44) /* even */\nstruct drm_display_mode m = { .clock = 2200 * 1125 * 60 / 1000,
            .hdisplay = WIDTH, .hsync_start = WIDTH + FRONT, .hsync_end = 2200 - 148, .htotal = 2200U, // .htotal = 1,
            .vdisplay = 1080, .vsync_start = 1084, .vsync_end = 1089, .vtotal = 1125 };".into(),
        "static const struct display_timing t = { .pixelclock = { 117080000, 148500000, 195960000 },
            .hactive = { 1920, 1920, 1920 }, .hfront_porch = { 60, 88, 100 }, .hback_porch = { 90, 148, 150 },
            .hsync_len = { 30, 44, 50 }, .vactive = { 1080, 1080, 1080 }, .vfront_porch = { 1, 4, 9 },
            .vback_porch = { 30, 36, 40 }, .vsync_len = { 4, 5, 6 }, .flags = DISPLAY_FLAGS_DE_HIGH, };".into(),
        "i2c { clock-frequency = <400000>; panel { timing0: t { clock-frequency = <(2 * 74250000)>; hactive = <1920>;
            vactive = <1080>; hfront-porch = <80>, <88>, <96>; hsync-len = <054>; hback-porch = <148>;
            vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; }; };".into(),
        "Detailed mode: Clock 148.500 MHz, 476 mm x 268 mm\n 1920 2008 2052 2200 hborder 0\n 1080 1084 1089 1125 vborder 0\n +hsync +vsync".into(),
        run("edid-decode --vic 16", &[]),
        run("edid-decode -X --vic 16", &[]),
        run("edid-decode -F --vic 16", &[]),
    ];
    for text in spellings {
        let mode = only_mode(&text);
        assert_eq!(
            (numbers(&mode), mode.porches, mode.interlaced),
            (CEA, Some(CEA_PORCHES), false),
            "{text}"
        );
    }
}

#[test]
fn the_output_of_cvt_reads() {
    if !has_tools(&["cvt"]) {
        return;
    }
    let read = modes(&run(
        "cvt 1920 1080 60; cvt -r 1920 1080 60; cvt -i 1920 1080 60",
        &[],
    ));
    assert_eq!(numbers(&read[0]), (173.0, 1920, 2576, 1080, 1120));
    assert_eq!(numbers(&read[1]), (138.5, 1920, 2080, 1080, 1111));
    assert_eq!(
        read.iter().map(|mode| mode.interlaced).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert_eq!(read[0].name.as_deref(), Some("1920x1080_60.00"));
}

#[test]
fn the_output_of_gtf_reads() {
    let text = "\n  # 1920x1080 @ 60.00 Hz (GTF) hsync: 67.08 kHz; pclk: 172.80 MHz\n  Modeline \"1920x1080_60.00\"  172.80  1920 2040 2248 2576  1080 1081 1084 1118  -HSync +Vsync\n";
    assert_eq!(numbers(&only_mode(text)), (172.8, 1920, 2576, 1080, 1118));
}

#[test]
fn interlaced_modes_count_whole_frames_and_are_refused() {
    if !has_tools(&["edid-decode"]) {
        return;
    }
    let texts = [
        "Modeline \"i\" 74.25 1920 2008 2052 2200 1080 1084 1094 1125 Interlace +hsync".into(),
        "Modeline \"i\" 74.25 1920 2008 2052 2200\n1080 1084 1094 1125\ninterlace +hsync".into(),
        "Modeline \"1920x1080i\": 60 74250 1920 2008 2052 2200 1080 1084 1094 1125 0x40 0x15".into(),
        "1920x1080i (0x4b) 74.250MHz +HSync +VSync Interlace\n h: width 1920 start 2008 end 2052 total 2200 skew 0 clock 33.75KHz\n v: height 1080 start 1084 end 1094 total 1125 clock 60.00Hz".into(),
        "{ .clock = 74250, .hdisplay = 1920, .hsync_start = 2008, .hsync_end = 2052, .htotal = 2200, .vdisplay = 1080,
            .vsync_start = 1084, .vsync_end = 1094, .vtotal = 1125, .flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_INTERLACE }".into(),
        "#3 1920x1080i 30.00 1920 2008 2052 2200 1080 1084 1094 1125 74250 flags: phsync, pvsync, interlace; type: driver".into(),
        run("edid-decode --vic 5", &[]),
        run("edid-decode -F --vic 5", &[]),
    ];
    for text in texts {
        let mode = only_mode(&text);
        assert_eq!(
            (numbers(&mode), mode.interlaced),
            ((74.25, 1920, 2200, 1080, 1125), true),
            "{text}"
        );
        assert!(
            codes(check_mode(m215(), &mode).unwrap().verdict.findings()).contains(&"interlaced")
        );
    }
    // CTA-861's one interlaced mode with no half line, and a mode with borders.
    assert_eq!(only_mode(&run("edid-decode --vic 39", &[])).v_total, 1250);
    assert_eq!(
        numbers(&only_mode(&run("edid-decode --dmt 4", &[]))),
        (25.175, 640, 800, 480, 525)
    );
}

#[test]
fn mixed_formats_are_listed_in_the_order_given() {
    let cases = cases();
    let text: Vec<&str> = cases.iter().rev().map(|case| case.text.as_str()).collect();
    let totals: Vec<u32> = modes(&text.join("\n"))
        .iter()
        .map(|mode| mode.h_total)
        .collect();
    assert_eq!(
        totals,
        cases
            .iter()
            .rev()
            .map(|case| case.mode.h_total)
            .collect::<Vec<_>>()
    );
}

#[test]
fn drm_flags_may_be_a_number() {
    let fields = ".clock = 74250, .hdisplay = 1920, .hsync_start = 2008, .hsync_end = 2052, .htotal = 2200, .vdisplay = 1080, .vsync_start = 1084, .vsync_end = 1094, .vtotal = 1125";
    let arguments = "0, 74250, 1920, 2008, 2052, 2200, 0, 1080, 1084, 1094, 1125, 0";
    for (flags, interlaced) in [("0x15", true), ("0x5", false), ("21", true)] {
        for text in [
            format!("{{ {fields}, .flags = {flags} }}"),
            format!("{{ DRM_MODE(\"a\", {arguments}, {flags}) }}"),
        ] {
            let reading = panelsheet_timing::read::from_text(&text).unwrap();
            assert_eq!(reading.modes[0].interlaced, interlaced, "{text}");
        }
    }
}

#[test]
fn doubtful_input_is_read_with_a_warning() {
    let fields = ".hdisplay = 1920, .hsync_start = 2008, .hsync_end = 2052, .htotal = 2200, .vdisplay = 1080, .vsync_start = 1084, .vsync_end = 1089, .vtotal = 1125";
    let positions = "1920 2008 2052 2200 1080 1084 1089 1125";
    let doubts = [
        (format!("{{ .clock = 148500000, {fields} }}"), "clock-unit"),
        (
            format!("{{ .clock = 74250, .clock = 148500, {fields} }}"),
            "repeated-field",
        ),
        (CEA_MODELINE.replace("2052", "2300"), "sync-position"),
        (format!("{CEA_MODELINE} DoubleScan"), "double-scan"),
        (
            format!("{{ .clock = 148500, {fields}, .flags = DRM_MODE_FLAG_DBLSCAN }}"),
            "double-scan",
        ),
        (
            format!("Modeline \"x\": 30 148500 {positions} 0x48 0x25"),
            "double-scan",
        ),
        (
            format!("x 30 {positions} 148500 flags: dblscan; type: driver"),
            "double-scan",
        ),
        (
            format!("Modeline \"cut\" 148.5 1920 2008\n{CEA_MODELINE}"),
            "unreadable-mode",
        ),
    ];
    for (text, code) in doubts {
        let reading = from_text(&text).unwrap();
        assert_eq!(
            (codes(&reading.findings), reading.modes.len()),
            (vec![code], 1),
            "{text}"
        );
    }
}

#[test]
fn two_modelines_on_one_line_are_both_read() {
    let other = CEA_MODELINE
        .replace("2200", "2300")
        .replace("Modeline", "xrandr --newmode");
    let totals: Vec<u32> = modes(&format!("{CEA_MODELINE} && {other}"))
        .iter()
        .map(|mode| mode.h_total)
        .collect();
    assert_eq!(totals, [2200, 2300]);
}

#[test]
fn json_without_all_its_porches_gives_only_the_totals() {
    let json = |rest: &str| {
        format!(
            r#"{{"hActive": 1920.0, "hTotal": "2200", "pixelClockMhz": 148.5, "vActive": 1080, "vTotal": 1125{rest}}}"#
        )
    };
    for rest in ["", r#", "porches": {"hSync": 44}"#] {
        let mode = only_mode(&json(rest));
        assert_eq!((numbers(&mode), mode.porches), (CEA, None));
    }
}

#[test]
fn the_keys_of_a_json_mode_come_in_any_order() {
    let mut members = [
        r#""hActive": 1920, "hTotal": 2200"#,
        r#""pixelClockMhz": 148.5"#,
        r#""porches": {"hFront": 88, "hSync": 44, "hBack": 148, "vFront": 4, "vBack": 36, "vSync": 5}"#,
        r#""interlaced": true"#,
        r#""vActive": 1080, "vTotal": 1125"#,
    ];
    for _ in 0..members.len() {
        members.rotate_left(1);
        let object = format!("{{{}}}", members.join(", "));
        let read = modes(&format!(r#"{{"modes": [{object}, {object}]}}"#));
        let read: Vec<_> = read
            .iter()
            .map(|mode| (numbers(mode), mode.porches, mode.interlaced))
            .collect();
        assert_eq!(read, [(CEA, Some(CEA_PORCHES), true); 2], "{object}");
    }
}

#[test]
fn the_first_progressive_mode_of_the_panels_size_is_judged_first() {
    let other = "Modeline \"720p\" 74.25 1280 1390 1430 1650 720 725 730 750";
    let first = |text: &str| {
        from_text(text)
            .unwrap()
            .first_for(m215())
            .unwrap()
            .name
            .clone()
    };
    let laced = CEA_MODELINE.replace("1080p", "1080i") + " interlace";
    assert_eq!(
        first(&format!("{other}\n{laced}\n{CEA_MODELINE}")).unwrap(),
        "1080p"
    );
    assert_eq!(first(&format!("{other}\n{laced}")).unwrap(), "720p");
}
