//! The result of reading a datasheet.

use crate::keys::find_key;
use crate::value::{Value, parse_value};
use panelsheet_base::finding::{Finding, FindingCode};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// In points, from the top left corner of the page as it is displayed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BoundingBox {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl BoundingBox {
    pub fn right(&self) -> f32 {
        self.x + self.width
    }

    pub fn bottom(&self) -> f32 {
        self.y + self.height
    }

    pub fn center_x(&self) -> f32 {
        self.x + self.width / 2.0
    }

    pub fn center_y(&self) -> f32 {
        self.y + self.height / 2.0
    }

    pub fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }
}

/// In points, after the page's rotation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageSize {
    pub width: f32,
    pub height: f32,
}

/// A run of words on one line, without a column gap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextCell {
    pub text: String,
    pub bounding_box: BoundingBox,
}

/// A value and its position. Text input and typed values have no position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub value: Value,
    /// Counts from 1.
    pub page: Option<u32>,
    pub bounding_box: Option<BoundingBox>,
}

impl From<Value> for Candidate {
    fn from(value: Value) -> Self {
        Self {
            value,
            page: None,
            bounding_box: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Confidence {
    /// Printed plainly, consistent with the other values, and without another reading.
    High,
    /// Holds the reason as a sentence. It never quotes the datasheet.
    Low(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReadValue {
    pub best: Candidate,
    pub confidence: Confidence,
    /// The other readings, most likely first.
    pub alternatives: Vec<Candidate>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// By the name of an entry of [`crate::keys::KEYS`].
    pub values: BTreeMap<String, ReadValue>,
    /// One for each page of a PDF. Empty for text input.
    pub page_sizes: Vec<PageSize>,
    /// Page numbers, most likely first.
    pub power_sequence_pages: Vec<u32>,
    /// Page numbers, most likely first.
    pub mapping_pages: Vec<u32>,
    pub findings: Vec<Finding>,
}

impl Reading {
    /// Replaces the value of `key` with the caller's `text`, and drops what contradicts it.
    pub fn override_value(&mut self, key: &str, text: &str) -> Result<(), String> {
        let value = parse_value(
            find_key(key).ok_or_else(|| format!("`{key}` is not a known key."))?,
            text,
        )?;
        let select_keys = ["lvds.select-low", "lvds.select-high"];
        let is_selectable = select_keys.iter().any(|key| {
            self.values
                .get(*key)
                .is_some_and(|read| read.best.value == value)
        });
        if key == "lvds.mapping" && !is_selectable {
            self.values
                .retain(|key, _| !select_keys.contains(&key.as_str()));
        }
        self.values.insert(
            key.into(),
            ReadValue {
                best: value.into(),
                confidence: Confidence::High,
                alternatives: Vec::new(),
            },
        );
        self.findings.retain(|finding| {
            finding.code != FindingCode::Incomplete
                || !finding.message.contains(&format!("`{key}`"))
        });
        Ok(())
    }
}
