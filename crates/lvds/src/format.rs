//! What the user chooses, and the shape of the frame that follows from it.

mod syncs;

pub use syncs::Syncs;

use super::{Lane, Link, mapping};
use panelsheet_base::picture::Fit;
use panelsheet_spec::{Mapping, Panel};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// An option that is left out takes the panel's own mapping or typical timing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[ts(optional_fields)]
pub struct Options {
    /// The panel's own mapping, unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mapping: Option<Mapping>,
    /// Clocks per link. The panel's typical total, unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h_total: Option<u32>,
    /// Lines. The panel's typical total, unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub v_total: Option<u32>,
    /// How a picture of another size is fitted to the panel. `contain`, unless given.
    #[ts(as = "Option<Fit>", optional)]
    pub fit: Fit,
    /// Reverses the seven slots of every data lane, as Linux's `data-mirror` does. The panel's own order, unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mirror: Option<bool>,
    /// Sends HS and VS pulses. Unless given, they are sent only if the panel's file says that it needs them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub syncs: Option<bool>,
}

/// One frame on the wire. [`Format::new`] has checked its totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    pub width: u32,
    pub height: u32,
    /// 1 or 2.
    pub links: u32,
    pub mapping: Mapping,
    pub mirror: bool,
    pub de_active_low: bool,
    pub syncs: Option<Syncs>,
    /// Clocks per link.
    pub h_total: u32,
    pub v_total: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error(
        "The horizontal total (hTotal) is {total} clocks per link, which leaves no blanking. It must be more than the {active} active clocks."
    )]
    NoLineBlanking { total: u32, active: u32 },
    #[error(
        "The vertical total (vTotal) is {total} lines, which leaves no blanking. It must be more than the {active} active lines."
    )]
    NoFrameBlanking { total: u32, active: u32 },
    #[error(
        "A frame of {h_total} × {v_total} clocks (hTotal × vTotal) is too large: the limit is {limit} clocks. Use smaller totals.", limit = Format::MAX_WORDS
    )]
    TooLarge { h_total: u32, v_total: u32 },
    #[error("HS and VS cannot be placed. {0}")]
    NoRoomForSyncs(String),
}

impl Format {
    /// The most words on one lane in one frame: 13 times a frame of 1920 × 1080, and 147 MB on ten lanes.
    pub const MAX_WORDS: u64 = 1 << 24;

    pub fn new(panel: &Panel, options: &Options) -> Result<Self, FormatError> {
        let pixels = &panel.display.pixels.value;
        let format = Self::plain(
            (pixels.width, pixels.height),
            panel.lvds.links,
            options.mapping.unwrap_or(panel.lvds.mapping.value),
            (
                options.h_total.unwrap_or(panel.timing.h_total.typ),
                options.v_total.unwrap_or(panel.timing.v_total.typ),
            ),
        )?;
        let sends_syncs = options.syncs.unwrap_or(panel.lvds.sends_syncs());
        let syncs = sends_syncs.then(|| Syncs::place(panel, &format));
        Ok(Self {
            mirror: options.mirror.unwrap_or(panel.lvds.is_mirrored()),
            de_active_low: panel.timing.is_de_active_low(),
            syncs: syncs.transpose()?,
            ..format
        })
    }

    /// A frame with no mirroring and no syncs. `links` is 1 or 2, and divides the width.
    pub fn plain(
        (width, height): (u32, u32),
        links: u32,
        mapping: Mapping,
        (h_total, v_total): (u32, u32),
    ) -> Result<Self, FormatError> {
        let format = Self {
            width,
            height,
            links,
            mapping,
            mirror: false,
            de_active_low: false,
            syncs: None,
            h_total,
            v_total,
        };
        if h_total <= format.h_active() {
            let (total, active) = (h_total, format.h_active());
            return Err(FormatError::NoLineBlanking { total, active });
        }
        if v_total <= format.height {
            let (total, active) = (v_total, format.height);
            return Err(FormatError::NoFrameBlanking { total, active });
        }
        if u64::from(h_total) * u64::from(v_total) > Self::MAX_WORDS {
            return Err(FormatError::TooLarge { h_total, v_total });
        }
        Ok(format)
    }

    /// Active clocks of a line.
    pub fn h_active(&self) -> u32 {
        self.width / self.links
    }

    /// The words on one lane in one frame.
    pub fn words(&self) -> usize {
        self.h_total as usize * self.v_total as usize
    }

    pub fn lane_bytes(&self) -> usize {
        (self.words() * 7).div_ceil(8)
    }

    pub fn rgba_bytes(&self) -> usize {
        self.width as usize * self.height as usize * 4
    }

    pub fn used_links(&self) -> &'static [Link] {
        &Link::ALL[..self.links as usize]
    }

    /// The lanes that exist, from O0 to EC.
    pub fn lanes(&self) -> Vec<Lane> {
        let data_lanes = mapping::slots(self.mapping).len();
        let exists = |lane: &Lane| {
            self.used_links().contains(&lane.link())
                && lane.data_index().is_none_or(|index| index < data_lanes)
        };
        Lane::ALL.into_iter().filter(exists).collect()
    }

    /// Turns a data word into the word on the wire, or back.
    #[inline]
    pub fn on_wire(&self, word: u8) -> u8 {
        if self.mirror {
            mapping::mirror(word)
        } else {
            word
        }
    }
}
