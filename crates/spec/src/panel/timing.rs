//! The clock, the totals and the syncs.

use crate::{Fact, Range, Source};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Counted per link, as the sheets count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelTiming")]
pub struct Timing {
    /// In MHz.
    pub clock: Range,
    pub frame_rate_hz: Range,
    pub h_total: Range<u32>,
    pub v_total: Range<u32>,
    pub h_active: u32,
    pub v_active: u32,
    pub line_rate_khz: Option<Range>,
    #[ts(optional = nullable)]
    pub porches: Option<PorchLimits>,
    /// The level during the sync pulse.
    #[ts(optional = nullable)]
    pub hsync_active: Option<Fact<Level>>,
    #[ts(optional = nullable)]
    pub vsync_active: Option<Fact<Level>>,
    /// The level of DE during the active pixels. High, unless given.
    #[ts(optional = nullable)]
    pub de_active: Option<Fact<Level>>,
    /// Plus or minus, as a fraction of the clock period.
    pub jitter: Option<Fact>,
    pub skew: Option<Fact>,
    /// Plus or minus, as a fraction of the clock.
    pub spread: Option<Fact>,
    pub spread_max_khz: Option<Fact>,
    /// A limit on the clock with its spread included.
    pub spread_ceiling_mhz: Option<Fact>,
    /// Where the sheet limits the clocks of the last blank line.
    pub last_line_rule: Option<Source>,
}

impl Timing {
    pub fn is_de_active_low(&self) -> bool {
        let level = self.de_active.as_ref();
        level.is_some_and(|level| level.value == Level::Low)
    }
}

/// In pixels of the whole panel, and in lines. The typical values add up to the blanking.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct PorchLimits {
    pub h_front: Range<u32>,
    pub h_sync: Range<u32>,
    pub h_back: Range<u32>,
    pub v_front: Range<u32>,
    pub v_sync: Range<u32>,
    pub v_back: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SignalLevel")]
pub enum Level {
    Low,
    High,
}
