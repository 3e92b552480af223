//! The LVDS input, and the connectors.

use crate::{Fact, Limits, Source};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
pub enum Mapping {
    #[serde(rename = "vesa-24")]
    Vesa24,
    #[serde(rename = "jeida-24")]
    Jeida24,
    #[serde(rename = "jeida-18")]
    Jeida18,
}

impl Mapping {
    pub const ALL: [Self; 3] = [Self::Vesa24, Self::Jeida24, Self::Jeida18];

    /// Linux's name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Vesa24 => "vesa-24",
            Self::Jeida24 => "jeida-24",
            Self::Jeida18 => "jeida-18",
        }
    }

    pub fn bits_per_colour(self) -> u32 {
        if self == Self::Jeida18 { 6 } else { 8 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "PanelLvds")]
pub struct Lvds {
    /// 1 or 2.
    pub links: u32,
    /// Where a pin chooses the mapping, this is the one in use.
    pub mapping: Fact<Mapping>,
    #[ts(optional = nullable)]
    pub mapping_select: Option<MappingSelect>,
    #[ts(optional = nullable)]
    pub needs_syncs: Option<Fact<bool>>,
    /// The seven slots of every data lane are reversed, as with Linux's `data-mirror`.
    #[ts(optional = nullable)]
    pub mirror: Option<Fact<bool>>,
    pub differential_mv: Limits,
    pub common_v: Limits,
    pub high_threshold_mv: Option<Fact>,
    pub low_threshold_mv: Option<Fact>,
}

impl Lvds {
    /// Whether the panel takes mirrored slots. It does not unless its file says so.
    pub fn is_mirrored(&self) -> bool {
        self.mirror.as_ref().is_some_and(|mirror| mirror.value)
    }

    /// Whether the links must carry Hsync and Vsync. They do not unless the panel's file says so.
    pub fn sends_syncs(&self) -> bool {
        self.needs_syncs.as_ref().is_some_and(|needs| needs.value)
    }
}

/// The mapping at each level of the pin that chooses it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct MappingSelect {
    pub low: Mapping,
    pub high: Mapping,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Connector {
    pub pins: Vec<Pin>,
    /// Part numbers, without their makers.
    pub parts: Vec<String>,
    pub mating_parts: Vec<String>,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "ConnectorPin")]
pub struct Pin {
    pub number: u32,
    /// As printed.
    pub name: String,
    pub function: PinFunction,
    #[ts(optional = nullable)]
    pub role: Option<PinRole>,
    /// The typical voltage of a supply pin.
    #[ts(optional = nullable)]
    pub volts: Option<f64>,
    /// The id of its table row.
    pub anchor: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum PinFunction {
    /// One wire of a pair: `O0` to `EC`, or `USB`.
    Pair {
        lane: String,
        positive: bool,
    },
    Ground,
    Supply,
    NotConnected,
    LedAnode,
    LedCathode,
    Signal,
}

/// The rail of a supply pin, or the purpose of a control pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum PinRole {
    LogicSupply,
    BacklightSupply,
    TouchSupply,
    /// A further rail, known only by its voltage.
    OtherSupply,
    BacklightEnable,
    BacklightPwm,
    MappingSelect,
}
