//! Each dialect spells CEA's 1080p60, so that a swapped porch or a wrong unit shows.

use crate::support::*;
use panelsheet_timing::read::from_text;

const FEX: &str =
    "[lcd0_para]\nlcd_used = 1\nlcd_x = 1920\nlcd_y = 1080\nlcd_dclk_freq = 148\nlcd_ht = 2200
lcd_hbp = 192\nlcd_hspw = 44\nlcd_vt = 1125\nlcd_vbp = 41\nlcd_vspw = 5\n";

#[test]
fn each_dialect_gives_the_porches_their_meaning() {
    let spellings = [
        "struct display_timing t = { .pixelclock.typ = 148500000, .hactive.typ = 1920, .hfront_porch.typ = 88, .hsync_len.typ = 44,
            .hback_porch.typ = 148, .vactive.typ = 1080, .vfront_porch.typ = 4, .vsync_len.typ = 5, .vback_porch.typ = 36 };",
        "struct fb_videomode m = { .xres = 1920, .yres = 1080, .pixclock = KHZ2PICOS(148500), .left_margin = 148, .right_margin = 88,
            .upper_margin = 36, .lower_margin = 4, .hsync_len = 44, .vsync_len = 5 };",
        "struct fb_videomode m[] = { { NULL, 60, 1920, 1080, 6734, 148, 88, 36, 4, 44, 5, 0, FB_VMODE_NONINTERLACED } };",
        "CONFIG_VIDEO_LCD_MODE=\"x:1920,y:1080,depth:24,pclk_khz:148500,le:148,ri:88,up:36,lo:4,hs:44,vs:5,sync:3,vmode:0\"",
        "videomode=video=ctfb:x:1920,y:1080,depth:24,pclk:6734,le:148,ri:88,up:36,lo:4,hs:44,vs:5,sync:0,vmode:0",
        "fbset -fb /dev/fb0 -g 1920 1080 1920 2160 32 -t 6734 148 88 36 4 44 5",
        "dpi_timings=1920 0 88 44 148 1080 0 4 5 36 0 0 0 60 0 148500000 3",
        "dtoverlay=vc4-kms-dpi-generic,hactive=1920,hfp=88,hsync=44,hbp=148\ndtparam=vactive=1080,vfp=4,vsync=5,vbp=36\ndtparam=clock-frequency=148500000",
        "Crtc 1 (88) 1920x1080@60.00 148.500 1920/88/44/148/+ 1080/4/5/36/+ 60 (60.00) P|D",
        "Display mode: 1920x1080p60\n\tclk[148500] real_clk[148500] type[48] flag[5]\n\tH: 1920 2008 2052 2200\n\tV: 1080 1084 1089 1125",
        "(II) modeset(0): clock: 148.5 MHz   Image Size:  476 x 268 mm
(II) modeset(0): h_active: 1920  h_sync: 2008  h_sync_end 2052 h_blank_end 2200 h_border: 0
(II) modeset(0): v_active: 1080  v_sync: 1084  v_sync_end 1089 v_blanking: 1125 v_border: 0",
        "Mode \"fhd\"\n DotClock 148.5\n HTimings 1920 2008 2052 2200\n VTimings 1080 1084 1089 1125\n Flags \"+HSync\"\nEndMode",
        "basic_setting = <1920 1080 2200 1125 8 476 268>;\nlcd_timing = <44 148 0 5 36 0>;\nclk_attr = <2 0 1 148500000>;",
        "struct video_timing fhd = { 88, 44, 148, 1920, 2200, 4, 5, 36, 1080, 1125, 148500 };",
        "Pixel clock: 148.5 MHz\nH active: 1920\nH front porch: 88\nH sync: 44\nH back porch: 148\nV active: 1080\nV front porch: 4\nV sync: 5\nV back porch: 36",
    ];
    for text in spellings {
        let mode = only_mode(text);
        assert_eq!(
            (numbers(&mode), mode.porches),
            (CEA, Some(CEA_PORCHES)),
            "{text}"
        );
    }
}

#[test]
fn allwinners_back_porch_includes_the_sync() {
    let node = FEX
        .replace("[lcd0_para]", "&lcd0 {")
        .replace(" = ", " = <")
        .replace('\n', ">;\n")
        .replace("{>;", "{")
        + "};";
    for text in [FEX, &node] {
        let mode = only_mode(text);
        assert_eq!(
            (numbers(&mode), mode.porches),
            ((148.0, 1920, 2200, 1080, 1125), Some(CEA_PORCHES)),
            "{text}"
        );
    }
}

#[test]
fn allwinners_early_chips_count_twice_the_lines() {
    let early = from_text(&(FEX.replace("1125", "2250") + "lcd_lvds_ch = 1\n")).unwrap();
    assert_eq!(
        (early.modes[0].v_total, codes(&early.findings)),
        (1125, vec!["total-halved"])
    );
}

#[test]
fn an_unused_allwinner_section_is_set_aside() {
    let unused = FEX
        .replace("lcd_used = 1", "lcd_used = 0")
        .replace("lcd0", "lcd1")
        .replace("148", "130");
    let reading = from_text(&format!("{unused}\n{FEX}")).unwrap();
    assert_eq!(
        (reading.modes.len(), reading.modes[0].pixel_clock_mhz),
        (1, 148.0)
    );
    assert!(
        from_text(&unused)
            .unwrap_err()
            .to_string()
            .contains("lcd_used = 0")
    );
}

#[test]
fn amlogics_clock_of_0_means_60_hz() {
    let text = "lvds_0 {\n basic_setting = <\n 1920 1080 /* active */\n 2200 1125\n 8\n 16 9>;\n lcd_timing = <44 148 0 5 36 0>;
        clk_attr = <2 /* a comment\n * of two lines */ 0 1\n 0>;\n};";
    let reading = from_text(text).unwrap();
    assert_eq!(
        (numbers(&reading.modes[0]), codes(&reading.findings)),
        (CEA, vec!["clock-derived"])
    );
}

#[test]
fn rockchips_real_clock_is_read_with_a_note() {
    let text = "clk[148500] real_clk[142857] type[48] flag[a]\nH: 1920 2008 2052 2200\nV: 1080 1084 1089 1125";
    let reading = from_text(text).unwrap();
    assert_eq!(
        (reading.modes[0].pixel_clock_mhz, codes(&reading.findings)),
        (142.857, vec!["real-clock"])
    );
}

#[test]
fn realteks_struct_is_read_only_in_its_own_layout() {
    let text = "code PanelType Panel0 =\n{\n _PANEL_LVDS | // style\n //_AUTOCALC_PIXCLK |\n 0x00,\n _DISP_DOUBLE_PORT | 0x00,
        32, 1920, 2200, 2300, 2400, 16, 1080, 1125, 44, 5, 148, 1100, 100, 880, 490, (1 << 1) | 0x00,\n};";
    assert_eq!(numbers(&only_mode(text)), (148.0, 1920, 2200, 1080, 1125));
    assert!(
        from_text(&text.replace("2300, ", ""))
            .unwrap_err()
            .to_string()
            .contains("not in the order")
    );
}

#[test]
fn a_refusal_does_not_ask_for_the_format_that_was_given() {
    for (text, cause) in [
        (
            "/dts-v1/;\n/ { panel { compatible = \"acme,101\"; }; };",
            "in the driver",
        ),
        (
            "static const struct udevice_id ids[] = { { .compatible = \"acme,lcd\" } };",
            "This source code",
        ),
        ("hdmi_cvt=1024 600 60 6", "Run modetest"),
        (
            "HDMI-1 connected 1920x1080+0+0\n   1920x1080     60.00*+",
            "--verbose",
        ),
    ] {
        let message = from_text(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
