//! The touch page's jobs. The page holds the capture, so a worker that is restarted loses nothing.

use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_touch::axes::Axes;
use panelsheet_touch::export::Format;
use panelsheet_touch::{Capture, Sensor};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct DecodeTouch {
    pub sensor: Packed<Arc<Sensor>>,
    pub input: JsBytes,
    pub sample_rate_hz: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct ExportTouch {
    pub sensor: Packed<Arc<Sensor>>,
    pub capture: Packed<Arc<Capture>>,
    pub axes: Axes,
    pub format: Format,
}

jobs!(dispatch in "touch-worker":
    DecodeTouch => Packed<Capture>,
    ExportTouch => JsBytes,
);
