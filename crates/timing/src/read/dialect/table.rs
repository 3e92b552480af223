//! Every dialect. To add one, add a row here and a case to tests/cases/timing-files.

use super::Part::{Active, Back, Blanking, Front, Sync, SyncEnd, SyncStart, Total};
use super::Slot::*;
use super::{ClockUnit, DEVICE_TREE_FORMAT, Dialect, Grouping, quirks};

const USUAL: Dialect = Dialect {
    format: "",
    fields: &[],
    unit: ClockUnit::Hz,
    grouping: Grouping::Nearby,
    // Any device may have a clock and a width, so two numbers are no timing.
    min_numbers: 3,
    is_scaler: false,
    quirk: None,
    identifying_fields: &[],
};

/// Where two dialects fit the same fields equally well, the earlier one is taken.
#[rustfmt::skip]
pub(super) const DIALECTS: &[Dialect] = &[
    // Linux, bindings/display/panel/panel-timing.yaml.
    Dialect { format: DEVICE_TREE_FORMAT, quirk: Some(quirks::require_zephyr_clock), fields: &[
        ("clock-frequency", &[Clock]),
        ("hactive", &[H(Active)]), ("hfront-porch", &[H(Front)]), ("hsync-len", &[H(Sync)]), ("hback-porch", &[H(Back)]),
        ("vactive", &[V(Active)]), ("vfront-porch", &[V(Front)]), ("vsync-len", &[V(Sync)]), ("vback-porch", &[V(Back)]),
        ("hsync-active", &[HSyncPositive]), ("vsync-active", &[VSyncPositive]),
        ("interlaced", &[Interlaced]), ("doublescan", &[DoubleScan]),
    ], ..USUAL },
    // Linux and U-Boot. `struct videomode` has the same fields.
    Dialect { format: "display_timing", fields: &[
        ("pixelclock", &[Clock]),
        ("hactive", &[H(Active)]), ("hfront_porch", &[H(Front)]), ("hsync_len", &[H(Sync)]), ("hback_porch", &[H(Back)]),
        ("vactive", &[V(Active)]), ("vfront_porch", &[V(Front)]), ("vsync_len", &[V(Sync)]), ("vback_porch", &[V(Back)]),
        ("flags", &[NamedFlags]), ("interlaced", &[Interlaced]),
    ], ..USUAL },
    Dialect { format: "drm_display_mode", unit: ClockUnit::Khz, fields: &[
        ("clock", &[Clock]),
        ("hdisplay", &[H(Active)]), ("hsync_start", &[H(SyncStart)]), ("hsync_end", &[H(SyncEnd)]), ("htotal", &[H(Total)]),
        ("vdisplay", &[V(Active)]), ("vsync_start", &[V(SyncStart)]), ("vsync_end", &[V(SyncEnd)]), ("vtotal", &[V(Total)]),
        ("flags", &[DrmFlags]), ("interlaced", &[Interlaced]),
        ("DRM_MODE(", &[Title, Unused, Clock, H(Active), H(SyncStart), H(SyncEnd), H(Total), Unused,
            V(Active), V(SyncStart), V(SyncEnd), V(Total), Unused, DrmFlags]),
    ], ..USUAL },
    // Linux, include/linux/fb.h. The left and upper margins follow the sync, so they are the back porches.
    Dialect { format: "fb_videomode", unit: ClockUnit::Period, fields: &[
        ("name", &[Title]), ("refresh", &[RefreshHz]), ("pixclock", &[Clock]), ("pixclock_khz", &[ClockKhz]),
        ("xres", &[H(Active)]), ("right_margin", &[H(Front)]), ("hsync_len", &[H(Sync)]), ("left_margin", &[H(Back)]),
        ("yres", &[V(Active)]), ("lower_margin", &[V(Front)]), ("vsync_len", &[V(Sync)]), ("upper_margin", &[V(Back)]),
        ("sync", &[FbSync]), ("vmode", &[FbMode]),
        ("fb_videomode{", &[Title, RefreshHz, H(Active), V(Active), Clock, H(Back), H(Front), V(Back), V(Front),
            H(Sync), V(Sync), FbSync, FbMode, Unused]),
        // U-Boot, drivers/video/videomodes.h.
        ("ctfb_res_modes{", &[H(Active), V(Active), RefreshHz, Clock, ClockKhz, H(Back), H(Front), V(Back), V(Front),
            H(Sync), V(Sync), FbSync, FbMode]),
    ], ..USUAL },
    // fbset(8) and fb.modes(5).
    Dialect { format: "fbset mode", unit: ClockUnit::Period, min_numbers: 2, fields: &[
        ("mode", &[Title]),
        ("geometry|-g|--geometry", &[H(Active), V(Active), Unused, Unused, Unused]),
        ("timings|-t|--timings", &[Clock, H(Back), H(Front), V(Back), V(Front), H(Sync), V(Sync)]),
        ("-pixclock", &[Clock]),
        ("-xres", &[H(Active)]), ("-right", &[H(Front)]), ("-hslen", &[H(Sync)]), ("-left", &[H(Back)]),
        ("-yres", &[V(Active)]), ("-lower", &[V(Front)]), ("-vslen", &[V(Sync)]), ("-upper", &[V(Back)]),
        ("hsync|-hsync", &[HSyncPositive]), ("vsync|-vsync", &[VSyncPositive]),
        ("laced|-laced", &[Interlaced]), ("double|-double", &[DoubleScan]),
    ], ..USUAL },
    // U-Boot, video_get_params() in drivers/video/videomodes.c.
    Dialect { format: "U-Boot mode string", unit: ClockUnit::Period, min_numbers: 4, fields: &[
        ("pclk:", &[Clock]), ("pclk_khz:", &[ClockKhz]),
        ("x:", &[H(Active)]), ("ri:", &[H(Front)]), ("hs:", &[H(Sync)]), ("le:", &[H(Back)]),
        ("y:", &[V(Active)]), ("lo:", &[V(Front)]), ("vs:", &[V(Sync)]), ("up:", &[V(Back)]),
        ("sync:", &[FbSync]), ("vmode:", &[FbMode]),
    ], ..USUAL },
    Dialect { format: "Allwinner LCD parameters", unit: ClockUnit::Mhz, grouping: Grouping::WholeFile, quirk: Some(quirks::allwinner), fields: &[
        ("lcd_dclk_freq", &[Clock]),
        ("lcd_x", &[H(Active)]), ("lcd_ht", &[H(Total)]), ("lcd_hbp", &[H(Back)]), ("lcd_hspw|lcd_hv_hspw", &[H(Sync)]),
        ("lcd_y", &[V(Active)]), ("lcd_vt", &[V(Total)]), ("lcd_vbp", &[V(Back)]), ("lcd_vspw|lcd_hv_vspw", &[V(Sync)]),
    ], ..USUAL },
    // Amlogic's LCD driver, lcd_common.c.
    Dialect { format: "Amlogic panel node", quirk: Some(quirks::amlogic), fields: &[
        ("basic_setting", &[H(Active), V(Active), H(Total), V(Total)]),
        ("range_setting", &[HTotalMin, HTotalMax, VTotalMin, VTotalMax, ClockMin, ClockMax]),
        ("lcd_timing", &[H(Sync), H(Back), HSyncPositive, V(Sync), V(Back), VSyncPositive]),
        ("clk_attr", &[Unused, Unused, Unused, Clock]),
    ], ..USUAL },
    // The Raspberry Pi's config.txt.
    Dialect { format: "Raspberry Pi timings", quirk: Some(quirks::progressive_only), fields: &[
        ("hdmi_timings|dpi_timings", &[H(Active), Unused, H(Front), H(Sync), H(Back), V(Active), Unused, V(Front), V(Sync), V(Back),
            Unused, Unused, Unused, Unused, Interlaced, Clock, Unused]),
    ], ..USUAL },
    Dialect { format: "Raspberry Pi overlay", grouping: Grouping::WholeFile, quirk: Some(quirks::fill_raspberry_pi_defaults),
        identifying_fields: &["dtoverlay", "dtparam"], fields: &[
        ("clock-frequency", &[Clock]),
        ("hactive", &[H(Active)]), ("hfp", &[H(Front)]), ("hsync", &[H(Sync)]), ("hbp", &[H(Back)]),
        ("vactive", &[V(Active)]), ("vfp", &[V(Front)]), ("vsync", &[V(Sync)]), ("vbp", &[V(Back)]),
    ], ..USUAL },
    // An STM32CubeMX project, `LTDC.*` and `RCC.LTDCFreq_Value`.
    Dialect { format: "STM32CubeMX project", grouping: Grouping::WholeFile, quirk: Some(quirks::fill_cubemx_defaults),
        identifying_fields: &["ActiveW", "ActiveH", "LTDCFreq_Value"], fields: &[
        ("LTDCFreq_Value|LCDTFTFreq_Value|LCDTFToutputFreq_Value", &[Clock]),
        ("ActiveW", &[H(Active)]), ("HFP", &[H(Front)]), ("HSync", &[H(Sync)]), ("HBP", &[H(Back)]),
        ("ActiveH", &[V(Active)]), ("VFP", &[V(Front)]), ("VSync", &[V(Sync)]), ("VBP", &[V(Back)]),
    ], ..USUAL },
    // ESP-IDF's `esp_lcd_dpi_panel_config_t`.
    Dialect { format: "ESP-IDF DPI configuration", unit: ClockUnit::Mhz, min_numbers: 5, identifying_fields: &["dpi_clock_freq_mhz", "h_size"], fields: &[
        ("dpi_clock_freq_mhz", &[Clock]),
        ("h_size", &[H(Active)]), ("hsync_front_porch", &[H(Front)]), ("hsync_pulse_width", &[H(Sync)]), ("hsync_back_porch", &[H(Back)]),
        ("v_size", &[V(Active)]), ("vsync_front_porch", &[V(Front)]), ("vsync_pulse_width", &[V(Sync)]), ("vsync_back_porch", &[V(Back)]),
    ], ..USUAL },
    // Qualcomm's kernels, bindings/fb/mdss-dsi-panel.txt.
    Dialect { format: "Qualcomm panel node", quirk: Some(quirks::derive_qualcomm_clock), fields: &[
        ("mdss-dsi-panel-framerate", &[RefreshHz]),
        ("mdss-dsi-panel-width", &[H(Active)]), ("mdss-dsi-h-front-porch", &[H(Front)]), ("mdss-dsi-h-pulse-width", &[H(Sync)]), ("mdss-dsi-h-back-porch", &[H(Back)]),
        ("mdss-dsi-panel-height", &[V(Active)]), ("mdss-dsi-v-front-porch", &[V(Front)]), ("mdss-dsi-v-pulse-width", &[V(Sync)]), ("mdss-dsi-v-back-porch", &[V(Back)]),
    ], ..USUAL },
    // debugfs, dri/0/summary. `real_clk` is the clock that the controller makes.
    Dialect { format: "Rockchip summary", unit: ClockUnit::Khz, min_numbers: 5, quirk: Some(quirks::rockchip), fields: &[
        ("clk[|dclk[", &[Clock]), ("real_clk[|real_dclk[", &[ClockKhz]), ("flag[", &[DrmFlagsInHex]),
        ("H:", &[H(Active), H(SyncStart), H(SyncEnd), H(Total)]), ("V:", &[V(Active), V(SyncStart), V(SyncEnd), V(Total)]),
        ("Fixed H:|Fixed V:", &[Unused]),
    ], ..USUAL },
    // The "Supported detailed timing" block.
    Dialect { format: "Xorg log timing", unit: ClockUnit::Mhz, quirk: Some(quirks::xorg_log), fields: &[
        ("clock:", &[Clock]),
        ("h_active:", &[H(Active)]), ("h_sync:", &[H(SyncStart)]), ("h_sync_end", &[H(SyncEnd)]), ("h_blank_end", &[H(Total)]),
        ("v_active:", &[V(Active)]), ("v_sync:", &[V(SyncStart)]), ("v_sync_end", &[V(SyncEnd)]), ("v_blanking:", &[V(Total)]),
    ], ..USUAL },
    // xorg.conf(5), `Mode … EndMode`.
    Dialect { format: "X mode section", unit: ClockUnit::Mhz, fields: &[
        ("Mode", &[Title]), ("DotClock", &[Clock]), ("Flags", &[NamedFlags]),
        ("HTimings", &[H(Active), H(SyncStart), H(SyncEnd), H(Total)]), ("VTimings", &[V(Active), V(SyncStart), V(SyncEnd), V(Total)]),
    ], ..USUAL },
    // These headers define PanelHStart as the sync plus the back porch, so the porch excludes the sync.
    Dialect { format: "MStar panel header", unit: ClockUnit::Mhz, grouping: Grouping::WholeFile, is_scaler: true, fields: &[
        ("PanelName", &[Title]), ("PanelDCLK", &[Clock]), ("PanelMinDCLK", &[ClockMin]), ("PanelMaxDCLK", &[ClockMax]),
        ("PanelWidth", &[H(Active)]), ("PanelHSyncWidth", &[H(Sync)]), ("PanelHSyncBackPorch", &[H(Back)]), ("PanelHTotal", &[H(Total)]),
        ("PanelHeight", &[V(Active)]), ("PanelVSyncWidth", &[V(Sync)]), ("PanelVSyncBackPorch", &[V(Back)]), ("PanelVTotal", &[V(Total)]),
        ("PanelMinHTotal", &[HTotalMin]), ("PanelMaxHTotal", &[HTotalMax]), ("PanelMinVTotal", &[VTotalMin]), ("PanelMaxVTotal", &[VTotalMax]),
    ], ..USUAL },
    // Its start positions are register values, so only the totals are read.
    Dialect { format: "RTD2660 panel header", unit: ClockUnit::Mhz, grouping: Grouping::WholeFile, is_scaler: true, fields: &[
        ("_STD_PIXCEL_CLOCK|_STD_PIXEL_CLOCK", &[Clock]), ("_MIN_PIXCEL_CLOCK", &[ClockMin]), ("_MAX_PIXCEL_CLOCK", &[ClockMax]),
        ("_DISP_WID", &[H(Active)]), ("_STD_DH_TOTAL", &[H(Total)]), ("_MIN_DH_TOTAL", &[HTotalMin]), ("_MAX_DH_TOTAL", &[HTotalMax]),
        ("_DISP_LEN", &[V(Active)]), ("_STD_DV_TOTAL", &[V(Total)]), ("_MIN_DV_TOTAL", &[VTotalMin]), ("_MAX_DV_TOTAL", &[VTotalMax]),
    ], ..USUAL },
    // The RTD2660 and RTD2662 firmware, Core/header/Struct.h.
    Dialect { format: "RTD2660 PanelType", unit: ClockUnit::Mhz, is_scaler: true, quirk: Some(quirks::realtek_struct), fields: &[
        ("PanelType{", &[Unused, Unused, Unused, H(Active), H(Total), Unused, Unused, Unused, V(Active), V(Total), Unused, Unused, Clock]),
    ], ..USUAL },
    // Other makers use this type name too. Their lists fail the check that the parts add up to the total.
    Dialect { format: "Lontium video_timing", unit: ClockUnit::Unstated, fields: &[
        ("video_timing{", &[H(Front), H(Sync), H(Back), H(Active), H(Total), V(Front), V(Sync), V(Back), V(Active), V(Total), Clock]),
    ], ..USUAL },
    // The API's own `Mode`.
    Dialect { format: "JSON mode", unit: ClockUnit::Mhz, min_numbers: 5, fields: &[
        ("pixelClockMhz", &[Clock]), ("interlaced", &[Interlaced]), ("doubleScan", &[DoubleScan]),
        ("hSyncPositive", &[HSyncPositive]), ("vSyncPositive", &[VSyncPositive]),
        ("hActive", &[H(Active)]), ("hFront", &[H(Front)]), ("hSync", &[H(Sync)]), ("hBack", &[H(Back)]), ("hTotal", &[H(Total)]),
        ("vActive", &[V(Active)]), ("vFront", &[V(Front)]), ("vSync", &[V(Sync)]), ("vBack", &[V(Back)]), ("vTotal", &[V(Total)]),
    ], ..USUAL },
    // Numbers that people name themselves. A refresh rate is never taken as the clock.
    Dialect { format: "list of named numbers", unit: ClockUnit::Unstated, min_numbers: 4, fields: &[
        ("clock|clk|pclk|dclk|pixclk|pixel clock|pixel clk|dot clock|clock frequency|pixel frequency|pixel freq|pixel rate\
          |clock mhz|clock khz|clock hz|pclk mhz|pclk khz|pclk hz|pixel clock mhz|pixel clock khz|pixel clock hz", &[Clock]),
        ("hactive|hact|hdisplay|hdisp|hres|xres|hvisible|horizontal active|horizontal resolution|h active pixels|active width|width", &[H(Active)]),
        ("hfront porch|hsync front porch|hfp|hfront|horizontal front porch|hsync offset", &[H(Front)]),
        ("hsync|hs|hsw|hsa|hpw|hspw|hslen|hsync len|hsync width|hsync pulse|hsync pulse width|hpulse width|horizontal sync|horizontal sync width", &[H(Sync)]),
        ("hback porch|hsync back porch|hbp|hback|horizontal back porch", &[H(Back)]),
        ("hblank|hblanking|horizontal blanking", &[H(Blanking)]),
        ("hsync start|hss", &[H(SyncStart)]), ("hsync end|hse", &[H(SyncEnd)]),
        ("htotal|htot|ht|horizontal total", &[H(Total)]),
        ("vactive|vact|vdisplay|vdisp|vres|yres|vvisible|vertical active|vertical resolution|v active lines|active height|height", &[V(Active)]),
        ("vfront porch|vsync front porch|vfp|vfront|vertical front porch|vsync offset", &[V(Front)]),
        ("vsync|vs|vsw|vsa|vpw|vspw|vslen|vsync len|vsync width|vsync pulse|vsync pulse width|vpulse width|vertical sync|vertical sync width", &[V(Sync)]),
        ("vback porch|vsync back porch|vbp|vback|vertical back porch", &[V(Back)]),
        ("vblank|vblanking|vertical blanking", &[V(Blanking)]),
        ("vsync start|vss", &[V(SyncStart)]), ("vsync end|vse", &[V(SyncEnd)]),
        ("vtotal|vtot|vt|vertical total", &[V(Total)]),
        ("flags", &[DrmFlags]), ("interlaced|interlace", &[Interlaced]),
    ], ..USUAL },
];
