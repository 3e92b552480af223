//! The standard modes that a source offers for a given size.

use super::{Mode, Porches};

/// Name, pixel clock in MHz, then active, front porch, sync and back porch of each axis.
type Listed = (&'static str, f64, [u32; 4], [u32; 4]);

/// CTA-861 and VESA DMT modes, at the sizes that LVDS panels come in.
const LISTED: [Listed; 16] = [
    ("CEA 720p60", 74.25, [1280, 110, 40, 220], [720, 5, 5, 20]),
    ("CEA 1080p60", 148.5, [1920, 88, 44, 148], [1080, 4, 5, 36]),
    ("CEA 1080p50", 148.5, [1920, 528, 44, 148], [1080, 4, 5, 36]),
    ("DMT", 40.0, [800, 40, 128, 88], [600, 1, 4, 23]),
    ("DMT", 65.0, [1024, 24, 136, 160], [768, 3, 6, 29]),
    ("DMT", 74.25, [1280, 110, 40, 220], [720, 5, 5, 20]),
    ("DMT", 79.5, [1280, 64, 128, 192], [768, 3, 7, 20]),
    ("DMT", 83.5, [1280, 72, 128, 200], [800, 3, 6, 22]),
    ("DMT", 108.0, [1280, 48, 112, 248], [1024, 1, 3, 38]),
    ("DMT", 85.5, [1366, 70, 143, 213], [768, 3, 3, 24]),
    ("DMT", 106.5, [1440, 80, 152, 232], [900, 3, 6, 25]),
    ("DMT", 108.0, [1600, 24, 80, 96], [900, 1, 3, 96]),
    ("DMT", 162.0, [1600, 64, 192, 304], [1200, 1, 3, 46]),
    ("DMT", 146.25, [1680, 104, 176, 280], [1050, 3, 6, 30]),
    ("DMT", 148.5, [1920, 88, 44, 148], [1080, 4, 5, 36]),
    ("DMT", 154.0, [1920, 48, 32, 80], [1200, 3, 6, 26]),
];

const CVT_FRONT_LINES: u32 = 3;
const CVT_MIN_BACK_LINES: u32 = 6;
const CVT_CELL: u32 = 8;
/// Far outside this range, the formula gives no usable line time.
const CVT_FRAME_RATES_HZ: std::ops::RangeInclusive<f64> = 20.0..=250.0;

/// The CEA and DMT modes of this size, then CVT and CVT reduced blanking at this frame rate.
pub fn standard_modes(width: u32, height: u32, frame_rate_hz: f64) -> Vec<Mode> {
    let listed = LISTED
        .into_iter()
        .filter(|(.., h, v)| (h[0], v[0]) == (width, height));
    let computed = [cvt, cvt_reduced];
    let is_covered = CVT_FRAME_RATES_HZ.contains(&frame_rate_hz);
    listed
        .chain(
            computed
                .into_iter()
                .filter(|_| is_covered)
                .map(|formula| formula(width, height, frame_rate_hz)),
        )
        .map(mode)
        .collect()
}

fn mode((name, pixel_clock_mhz, h, v): Listed) -> Mode {
    Mode {
        pixel_clock_mhz,
        h_active: h[0],
        h_total: h.iter().sum(),
        v_active: v[0],
        v_total: v.iter().sum(),
        name: Some(name.to_owned()),
        porches: Some(Porches::from_axes([h[1], h[2], h[3]], [v[1], v[2], v[3]])),
        ..Mode::default()
    }
}

fn cvt(width: u32, height: u32, frame_rate_hz: f64) -> Listed {
    const SYNC_AND_BACK_US: f64 = 550.0;
    let line_us = (1e6 / frame_rate_hz - SYNC_AND_BACK_US) / f64::from(height + CVT_FRONT_LINES);
    let blank_percent = (30.0 - 0.3 * line_us).max(20.0);
    let ideal_blank = f64::from(width) * blank_percent / (100.0 - blank_percent);
    let blank = ideal_blank as u32 / (2 * CVT_CELL) * (2 * CVT_CELL);
    let sync = (width + blank) * 8 / 100 / CVT_CELL * CVT_CELL;
    let lines = (SYNC_AND_BACK_US / line_us) as u32 + 1;
    (
        "CVT",
        cvt_clock(f64::from(width + blank) / line_us),
        [width, (blank / 2).saturating_sub(sync), sync, blank / 2],
        cvt_vertical(width, height, lines),
    )
}

fn cvt_reduced(width: u32, height: u32, frame_rate_hz: f64) -> Listed {
    const BLANK_US: f64 = 460.0;
    let line_us = (1e6 / frame_rate_hz - BLANK_US) / f64::from(height);
    let lines = ((BLANK_US / line_us) as u32 + 1).saturating_sub(CVT_FRONT_LINES);
    let (h, v) = ([width, 48, 32, 80], cvt_vertical(width, height, lines));
    let pixels = f64::from(h.iter().sum::<u32>()) * f64::from(v.iter().sum::<u32>());
    (
        "CVT reduced blanking",
        cvt_clock(pixels * frame_rate_hz / 1e6),
        h,
        v,
    )
}

/// CVT tells the aspect ratio by the width of the vertical sync.
fn cvt_vertical(width: u32, height: u32, sync_and_back: u32) -> [u32; 4] {
    let aspects = [(4, 3, 4), (16, 9, 5), (16, 10, 6), (5, 4, 7), (15, 9, 7)];
    let aspect = aspects
        .into_iter()
        .find(|(wide, high, _)| width * high == height * wide);
    let sync = aspect.map_or(10, |(.., lines)| lines);
    let back = sync_and_back.saturating_sub(sync).max(CVT_MIN_BACK_LINES);
    [height, CVT_FRONT_LINES, sync, back]
}

fn cvt_clock(mhz: f64) -> f64 {
    (mhz * 4.0).floor() / 4.0
}
