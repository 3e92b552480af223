use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The part of the input that a finding is about. Lines, rows and pages count from 1, and frames from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
#[ts(rename = "FindingLocation")]
pub enum Location {
    /// A line of a text file.
    Line(u32),
    /// The path of a device-tree node.
    Node(String),
    Row(u32),
    Page(u32),
    Frame(u32),
}
