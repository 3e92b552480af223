//! What a board's designer takes from a panel: the firmware header, the wiring list and the checklist.

mod caveats;
mod checklist;
mod firmware;
mod wiring;

pub use checklist::{Checklist, ChecklistGroup, ChecklistItem, build_checklist};
pub use firmware::export_firmware_header;
pub use wiring::{NoPinout, export_wiring, list_connectors};
