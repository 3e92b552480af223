//! A mode's flags, from their names or from their bits.

use super::words::has;

/// Linux, include/uapi/drm/drm_mode.h.
const DRM_POSITIVE_HSYNC: u32 = 0x01;
const DRM_NEGATIVE_HSYNC: u32 = 0x02;
const DRM_POSITIVE_VSYNC: u32 = 0x04;
const DRM_NEGATIVE_VSYNC: u32 = 0x08;
const DRM_INTERLACE: u32 = 0x10;
const DRM_DOUBLE_SCAN: u32 = 0x20;
/// Linux, include/uapi/linux/fb.h.
const FB_SYNC_HOR_HIGH: u32 = 1;
const FB_SYNC_VERT_HIGH: u32 = 2;
const FB_VMODE_INTERLACED: u32 = 1;
const FB_VMODE_DOUBLE: u32 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flags {
    pub interlaced: bool,
    pub double_scan: bool,
    /// Absent where the source does not say.
    pub h_sync_positive: Option<bool>,
    pub v_sync_positive: Option<bool>,
}

impl Flags {
    pub fn named(text: &str) -> Self {
        let mut flags = Self::default();
        flags.add_names(text);
        flags
    }

    pub fn add_names(&mut self, text: &str) {
        let has_any = |names: &[&str]| names.iter().any(|name| has(text, name));
        self.interlaced |= has(text, "interlace") && !has(text, "noninterlace");
        self.double_scan |= has_any(&["doublescan", "dblscan", "vmode_double"]);
        self.set_polarity(
            [
                has_any(&["+hsync", "phsync", "hsync_high"]),
                has_any(&["-hsync", "nhsync", "hsync_low"]),
            ],
            [
                has_any(&["+vsync", "pvsync", "vsync_high"]),
                has_any(&["-vsync", "nvsync", "vsync_low"]),
            ],
        );
    }

    pub fn add_drm(&mut self, names: &str, bits: u32) {
        let is_set = |bit: u32| bits & bit != 0;
        self.add_names(names);
        self.interlaced |= is_set(DRM_INTERLACE);
        self.double_scan |= is_set(DRM_DOUBLE_SCAN);
        self.set_polarity(
            [DRM_POSITIVE_HSYNC, DRM_NEGATIVE_HSYNC].map(is_set),
            [DRM_POSITIVE_VSYNC, DRM_NEGATIVE_VSYNC].map(is_set),
        );
    }

    /// The framebuffer has a flag only for a positive sync.
    pub fn add_fb_sync(&mut self, names: &str, bits: u32) {
        self.h_sync_positive = Some(bits & FB_SYNC_HOR_HIGH != 0 || has(names, "HOR_HIGH"));
        self.v_sync_positive = Some(bits & FB_SYNC_VERT_HIGH != 0 || has(names, "VERT_HIGH"));
    }

    pub fn add_fb_mode(&mut self, names: &str, bits: u32) {
        self.add_names(names);
        self.interlaced |= bits & FB_VMODE_INTERLACED != 0;
        self.double_scan |= bits & FB_VMODE_DOUBLE != 0;
    }

    /// Each pair says whether the positive flag is set, and whether the negative one is.
    fn set_polarity(&mut self, horizontal: [bool; 2], vertical: [bool; 2]) {
        let polarity = |[positive, negative]: [bool; 2]| (positive != negative).then_some(positive);
        self.h_sync_positive = polarity(horizontal).or(self.h_sync_positive);
        self.v_sync_positive = polarity(vertical).or(self.v_sync_positive);
    }
}
