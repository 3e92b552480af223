//! One `panel_desc` of the driver. Counts and the clock are of the whole panel.

use panelsheet_spec::{Level, Mapping};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub model: &'static str,
    pub vendor: &'static str,
    pub compatible: &'static [&'static str],
    /// From `bus_format`.
    pub mapping: Mapping,
    pub width_mm: u32,
    pub height_mm: u32,
    /// True for a `display_timing`, which a node's `panel-timing` may override within its ranges.
    /// False for a fixed `drm_display_mode`, where each range holds one value.
    pub has_ranges: bool,
    pub pixel_clock_hz: Range,
    pub horizontal: Axis,
    pub vertical: Axis,
    /// The flags of the timing or the mode. An override must have exactly these.
    pub flags: Flags,
    pub bus_flags: Flags,
    pub delays_ms: Delays,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: u32,
    pub typ: u32,
    pub max: u32,
}

pub(crate) const fn range(min: u32, typ: u32, max: u32) -> Range {
    Range { min, typ, max }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub active: u32,
    pub front_porch: Range,
    pub sync: Range,
    pub back_porch: Range,
}

impl Axis {
    pub fn compute_total(&self) -> Range {
        let parts = [self.front_porch, self.sync, self.back_porch];
        let sum = |select: fn(&Range) -> u32| self.active + parts.iter().map(select).sum::<u32>();
        range(
            sum(|part| part.min),
            sum(|part| part.typ),
            sum(|part| part.max),
        )
    }
}

/// `None` where the table sets neither flag of a pair. For an edge, `High` is the rising one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    pub hsync: Option<Level>,
    pub vsync: Option<Level>,
    pub de: Option<Level>,
    pub pixel_data_edge: Option<Level>,
    pub sync_edge: Option<Level>,
}

impl Flags {
    pub const NONE: Self = Self {
        hsync: None,
        vsync: None,
        de: None,
        pixel_data_edge: None,
        sync_edge: None,
    };
}

/// Zero where the table gives no delay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delays {
    pub prepare: u32,
    pub enable: u32,
    pub disable: u32,
    pub unprepare: u32,
}
