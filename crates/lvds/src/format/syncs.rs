//! Where the HS and VS pulses lie in a frame.

use super::{Format, FormatError};
use crate::mapping::{HS, VS};
use panelsheet_spec::{Fact, Level, Panel};
use panelsheet_timing::{LinkTiming, Porches};
use serde::{Deserialize, Serialize};
use std::ops::{Not, Range};

/// Where the pulses are: HS in clocks of every line, and VS in whole lines. The ends are exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ts_rs::TS)]
#[serde(rename_all = "camelCase")]
pub struct Syncs {
    pub h_start: u32,
    pub h_end: u32,
    pub v_start: u32,
    pub v_end: u32,
    /// HS is low during its pulse and high otherwise. Left out when HS is active high.
    #[serde(default, skip_serializing_if = "Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub h_active_low: bool,
    /// The same for VS.
    #[serde(default, skip_serializing_if = "Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub v_active_low: bool,
}

impl Syncs {
    pub(super) fn place(panel: &Panel, format: &Format) -> Result<Self, FormatError> {
        let timing = LinkTiming {
            clock_mhz: panel.timing.clock.typ,
            h_total: format.h_total,
            v_total: format.v_total,
        };
        let porches = match own_porches(panel, format) {
            Some(porches) => porches,
            None => Porches::split(panel, &timing)
                .map_err(|error| FormatError::NoRoomForSyncs(error.to_string()))?,
        };
        let is_low = |level: &Option<Fact<Level>>| {
            level
                .as_ref()
                .is_some_and(|level| level.value == Level::Low)
        };
        // With two links, a pulse of an odd number of pixels is rounded up to whole clocks.
        let h_start = format.h_active() + porches.h_front / format.links;
        let v_start = format.height + porches.v_front;
        Ok(Self {
            h_start,
            h_end: h_start + porches.h_sync.div_ceil(format.links),
            v_start,
            v_end: v_start + porches.v_sync,
            h_active_low: is_low(&panel.timing.hsync_active),
            v_active_low: is_low(&panel.timing.vsync_active),
        })
    }

    /// What is assumed about the syncs of this frame, if anything.
    pub fn assumption(panel: &Panel, format: &Format) -> Option<String> {
        format.syncs?;
        let place = own_porches(panel, format).is_none().then_some(match panel.timing.porches {
            Some(_) => "The sheet's porches do not add up to these totals, so the syncs are placed as in the timing exports.",
            None => "The sheet does not place the syncs, so they divide the blanking as CEA-861 does.",
        });
        let level = match (&panel.timing.hsync_active, &panel.timing.vsync_active) {
            (None, None) => Some("The sheet gives no polarity, so HS and VS are active high."),
            (None, _) => Some("The sheet gives no polarity for HS, so it is active high."),
            (_, None) => Some("The sheet gives no polarity for VS, so it is active high."),
            _ => None,
        };
        let sentences: Vec<_> = place.into_iter().chain(level).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    pub fn clocks(&self) -> Range<u32> {
        self.h_start..self.h_end
    }

    pub fn lines(&self) -> Range<u32> {
        self.v_start..self.v_end
    }

    /// The VS and HS bits of lane 2 that are in a pulse, before any mirroring.
    pub fn pulses(&self, clock: u32, line: u32) -> u8 {
        (VS * u8::from(self.lines().contains(&line)))
            | (HS * u8::from(self.clocks().contains(&clock)))
    }

    /// The VS and HS bits of lane 2 that are active low, before any mirroring.
    pub fn inverted(&self) -> u8 {
        (VS * u8::from(self.v_active_low)) | (HS * u8::from(self.h_active_low))
    }
}

/// The sheet's typical porches, if it has any and the frame has the typical totals.
fn own_porches(panel: &Panel, format: &Format) -> Option<Porches> {
    let timing = &panel.timing;
    let is_typical = (format.h_total, format.v_total) == (timing.h_total.typ, timing.v_total.typ);
    let own = timing.porches.as_ref().filter(|_| is_typical)?;
    Some(Porches::from_axes(
        [own.h_front.typ, own.h_sync.typ, own.h_back.typ],
        [own.v_front.typ, own.v_sync.typ, own.v_back.typ],
    ))
}
