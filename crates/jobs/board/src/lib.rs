//! The jobs that review a board and export its overlay.

use panelsheet_board::{BoardReview, BridgeRegisters, Target};
use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_spec::Catalog;
use panelsheet_timing::LinkTiming;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct ReviewBoard {
    pub catalog: Packed<Catalog>,
    pub model: Option<String>,
    pub file: JsBytes,
    pub overlays: Vec<JsBytes>,
}

#[derive(Serialize, Deserialize)]
pub struct ExportBoard {
    pub catalog: Packed<Catalog>,
    pub model: String,
    pub target: Target,
    pub frame_rate_hz: Option<f64>,
    /// The rate of the i.MX8MP's video PLL, if it must not change.
    pub pll_mhz: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoardExport {
    pub overlay: String,
    pub timing: LinkTiming,
    pub pixel_clock_mhz: f64,
    /// Only for the SN65DSI84.
    pub registers: Option<BridgeRegisters>,
    /// Only for the i.MX8MP: the pixel clock in MHz and the frame rate in Hz of each timing that its PLL can make.
    pub pll_timings: Vec<(f64, f64)>,
}

jobs!(dispatch in "board-worker":
    ReviewBoard => BoardReview,
    ExportBoard => BoardExport,
);
