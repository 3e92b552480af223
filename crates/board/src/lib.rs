//! Reviews a board's device tree against its panel, and exports what the board needs.
//!
//! The drivers' behaviour is that of Linux 6.12.

mod board;
mod bridge;
mod check;
mod display;
mod error;
mod export;
mod fix;
mod input;
mod output;
mod panel_node;
mod reference;
mod report;
mod review;
mod target;
mod transmitter;

pub use bridge::{BridgeOptions, BridgeRegister, BridgeRegisters, compute_bridge_registers};
pub use error::{BoardError, MAX_BYTES, MAX_DISPLAYS, MAX_OVERLAYS};
pub use export::{BoardOptions, export_board, export_bridge_registers};
pub use input::check_overlay_count;
pub use report::{BoardReview, ChainPart, DisplayReview, PartRole, PartStatus};
pub use review::review_board;
pub use target::{DEFAULT_PLL_MHZ, Target, list_pll_timings, solve_board_timing};
