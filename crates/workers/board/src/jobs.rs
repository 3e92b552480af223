//! The worker's side of the board jobs.

use crate::Worker;
use panelsheet_board::{
    self as board, BoardOptions, BoardReview, DEFAULT_PLL_MHZ, MAX_BYTES, Target,
};
use panelsheet_board_jobs::{BoardExport, ExportBoard, ReviewBoard};
use panelsheet_jobs::{JsBytes, Run};
use panelsheet_timing::Want;
use wasm_bindgen::JsError;

impl Run<ReviewBoard> for Worker {
    fn run(job: ReviewBoard) -> Result<BoardReview, JsError> {
        board::check_overlay_count(job.overlays.len())?;
        let catalog = &job.catalog.0;
        let panel = job
            .model
            .map(|model| catalog.find(&model).cloned())
            .transpose()?;
        let read_overlay = |overlay: &JsBytes| overlay.read("An overlay", MAX_BYTES);
        let overlays = job.overlays.iter().map(read_overlay);
        let overlays = overlays.collect::<Result<Vec<_>, _>>()?;
        Ok(board::review_board(
            catalog,
            panel,
            &job.file.read("The device tree", MAX_BYTES)?,
            &overlays,
        )?)
    }
}

impl Run<ExportBoard> for Worker {
    fn run(job: ExportBoard) -> Result<BoardExport, JsError> {
        let panel = job.catalog.0.find(&job.model)?;
        let constraints = Want {
            frame_rate_hz: job.frame_rate_hz,
            parent_clock_mhz: job.pll_mhz,
            ..Want::default()
        };
        let timing = board::solve_board_timing(panel, &constraints, job.target)?;
        let mode = timing.to_mode(panel);
        let options = BoardOptions {
            transmitter: job.target,
            pll_mhz: job.pll_mhz,
        };
        let registers =
            (job.target == Target::Sn65dsi84).then(|| board::export_bridge_registers(panel, &mode));
        let choices = (job.target == Target::Imx8mpLdb)
            .then(|| board::list_pll_timings(panel, job.pll_mhz.unwrap_or(DEFAULT_PLL_MHZ)));
        let choices = choices.and_then(Result::ok).unwrap_or_default();
        Ok(BoardExport {
            overlay: board::export_board(panel, &mode, options)?,
            timing,
            pixel_clock_mhz: mode.pixel_clock_mhz,
            registers: registers.transpose()?,
            pll_timings: choices
                .iter()
                .map(|choice| (choice.pixel_clock_mhz, choice.frame_rate_hz))
                .collect(),
        })
    }
}
