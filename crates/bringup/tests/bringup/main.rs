//! The firmware header, the wiring list and the checklist. Expected values are read from the datasheets.

mod checklist;
mod firmware;
mod wiring;

use panelsheet_spec::Panel;
use panelsheet_timing::{LinkTiming, Mode};

fn get_typical_mode(panel: &Panel) -> Mode {
    LinkTiming::typical(panel).to_mode(panel)
}
