//! `manifest.json`: all that a reader needs to make sense of the lane files.

use super::crc32;
use crate::{Format, Lanes, Options, Syncs};
use panelsheet_spec::{Mapping, Panel};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    #[ts(type = "1")]
    pub format_version: u32,
    pub panel: String,
    pub width: u32,
    pub height: u32,
    pub links: u32,
    pub mapping: Mapping,
    pub mirror: bool,
    /// DE is low during the active pixels. Left out when DE is active high.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub de_active_low: bool,
    pub syncs: Option<Syncs>,
    pub timing: FrameTiming,
    #[ts(type = "\"msb-first\"")]
    pub bit_order: String,
    pub files: Vec<LaneFile>,
}

/// The clock and the horizontal values are counted per link.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct FrameTiming {
    /// The clock is only recorded here. It does not change the bits.
    pub clock_mhz: f64,
    pub h_active: u32,
    pub h_total: u32,
    pub v_active: u32,
    pub v_total: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct LaneFile {
    pub lane: String,
    pub name: String,
    pub bytes: u32,
    /// zlib's CRC-32, as eight hex digits.
    pub crc32: String,
}

impl Manifest {
    pub const VERSION: u32 = 1;

    /// Gives the panel's typical clock; set `timing.clock_mhz` for another.
    pub fn new(panel: &Panel, format: &Format, lanes: &Lanes) -> Self {
        let mut manifest = Self {
            format_version: Self::VERSION,
            panel: panel.model.clone(),
            width: format.width,
            height: format.height,
            links: format.links,
            mapping: format.mapping,
            mirror: format.mirror,
            de_active_low: format.de_active_low,
            syncs: format.syncs,
            timing: FrameTiming {
                clock_mhz: panel.timing.clock.typ,
                h_active: format.h_active(),
                h_total: format.h_total,
                v_active: format.height,
                v_total: format.v_total,
            },
            bit_order: "msb-first".to_owned(),
            files: Vec::new(),
        };
        manifest.list_files(lanes);
        manifest
    }

    pub fn list_files(&mut self, lanes: &Lanes) {
        let files = lanes.iter().map(|(lane, bytes)| LaneFile {
            lane: lane.name().to_owned(),
            name: lane.file_name(),
            bytes: bytes.len() as u32,
            crc32: checksum(bytes),
        });
        self.files = files.collect();
    }

    /// The options that the lanes were encoded with.
    pub fn options(&self) -> Options {
        Options {
            mapping: Some(self.mapping),
            h_total: Some(self.timing.h_total),
            v_total: Some(self.timing.v_total),
            mirror: Some(self.mirror),
            syncs: Some(self.syncs.is_some()),
            ..Options::default()
        }
    }
}

pub fn checksum(bytes: &[u8]) -> String {
    format!("{:08x}", crc32(bytes))
}
