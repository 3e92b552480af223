//! The datasheet: whole on the site, or in part in a widget.
//!
//! A sheet has thousands of elements. They are built once, with no signals or listeners, and
//! `behaviour` then works on them from their root.

mod actions;
mod behaviour;
mod contents;
mod errata;
mod excerpt;
mod filter;
mod headlines;
mod linked_files;
mod page;
mod section;
mod table;

pub use excerpt::{pinout, specs};
pub use page::{enhance, markup};

use panelsheet_base::finding::Finding;
use panelsheet_sheet::units::Units;
use panelsheet_spec::Panel;

/// What every part of a sheet reads while it is built.
#[derive(Clone, Copy)]
struct Sheet<'a> {
    panel: &'a Panel,
    units: Units,
    hazards: &'a [Finding],
    /// The user added this panel, so no other page can embed it.
    own: bool,
}

impl<'a> Sheet<'a> {
    /// For building a block again. The hazards and the headings of a sheet are never built again.
    fn in_units(panel: &'a Panel, units: Units) -> Self {
        Self {
            panel,
            units,
            hazards: &[],
            own: false,
        }
    }
}
