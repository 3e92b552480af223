//! The timing reader, then checking, repairing and exporting what it read.
#![no_main]

use libfuzzer_sys::fuzz_target;
use panelsheet_fuzz::panels::catalog;
use panelsheet_timing::export::{Format, export};
use panelsheet_timing::{Draft, LinkTiming, check_mode, read};

const MORE_SEEDS: [&str; 4] = [
    "#0 1920x1080 60.00 1920 2008 2052 2200 1080 1084 1089 1125 148500 flags: phsync, pvsync; type: driver",
    "#define W (1920)\nstruct display_timing t = { .pixelclock = { 1, 148500000, 2 }, .hactive = { W, W, W }, \
     .hfront_porch = { 8, 88, 99 }, .hsync_len = { 4, 44, 50 }, .hback_porch = { 1, 296 / 2, 200 }, .vactive = 1080, \
     .vfront_porch = 1 << 2, .vsync_len = 5, .vback_porch = 6 * 6, .flags = DISPLAY_FLAGS_INTERLACED };",
    "{ DRM_MODE(\"1920x1080i\", DRM_MODE_TYPE_DRIVER, 74250, 1920, 2008, 2052, 2200, 0, 1080, 1084, 1094, 1125, 0, \
     DRM_MODE_FLAG_INTERLACE) },",
    "DTD 1:  1920x1080i  60.000000 Hz  16:9  67.500 kHz  148.500000 MHz\n\
     Hfront 88 Hsync 44 Hback 148 Hpol P Hborder 0\nVfront 4 Vsync 5 Vback 36 Vpol P Vborder 0\n",
];

fn seed() {
    let panel = catalog().panels().last().unwrap();
    let exported = |format| export(panel, &LinkTiming::typical(panel), None, format).unwrap();
    let edid_as_hex = panelsheet_touch::hex(&exported(Format::Edid).bytes);
    let mut texts = panelsheet_fuzz::cases("timing-imports.json");
    texts.extend(MORE_SEEDS.map(str::to_owned));
    texts.push(edid_as_hex);
    let exports = Format::ALL.map(|format| exported(format).bytes);
    panelsheet_fuzz::seed(
        "timing",
        texts.into_iter().map(String::into_bytes).chain(exports),
    );
}

fuzz_target!(init: seed(), |bytes: &[u8]| {
    let Ok(reading) = read::from_bytes(bytes) else {
        return;
    };
    let panel = &catalog().panels()[bytes.len() % catalog().panels().len()];
    let mode = &reading.modes[0];
    check_mode(panel, mode).expect("a mode that was read is usable");
    let draft = Draft::from_mode(panel, mode).unwrap_or_else(|| Draft::repaired_from(panel, mode));
    for format in Format::ALL {
        let _ = export(panel, &draft.timing, draft.porches(panel).as_ref(), format);
    }
});
