//! The registers of the SN65DSI83 and 84, as ti-sn65dsi83.c writes them.

mod dump;
mod registers;

pub use dump::review_dump;
pub use registers::{
    BridgeOptions, BridgeRegister, BridgeRegisters, MAX_PIXEL_MHZ, check_bridge_limits,
    compute_bridge_registers, compute_burst_hz,
};
