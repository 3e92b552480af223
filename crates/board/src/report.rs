//! The result of a review.

use panelsheet_base::finding::Verdict;
use panelsheet_spec::Mapping;
use panelsheet_timing::Mode;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct BoardReview {
    /// Includes the findings of every display.
    #[serde(flatten)]
    pub verdict: Verdict,
    pub displays: Vec<DisplayReview>,
    /// The source of one overlay with the findings' fixes.
    pub fix_overlay: Option<String>,
}

/// What Linux will send to one panel. A value that the input does not decide is null.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct DisplayReview {
    /// The path of the panel's node.
    pub node: String,
    /// The panel that the display was checked against.
    pub model: Option<String>,
    /// The transmitter's first compatible string.
    pub transmitter: Option<String>,
    pub links: Option<u32>,
    pub mapping: Option<Mapping>,
    pub mode: Option<Mode>,
    pub supply_v: Option<f64>,
    pub pwm_hz: Option<f64>,
    /// The parts from the controller to the panel, and then the supply and the backlight.
    pub chain: Vec<ChainPart>,
    #[serde(flatten)]
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct ChainPart {
    pub role: PartRole,
    pub node: Option<String>,
    /// The part's name and its main values.
    pub summary: String,
    pub status: PartStatus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum PartRole {
    Controller,
    DsiHost,
    Transmitter,
    Panel,
    Supply,
    Backlight,
}

/// Ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum PartStatus {
    Right,
    Unchecked,
    /// It conflicts with a source that may itself be wrong.
    Doubtful,
    Wrong,
}
