//! The LVDS panels of Linux's panel-simple driver: what its table says, and the panel that follows from it.

mod entry;
mod panel_file;
mod table;

pub use entry::{Axis, Delays, Entry, Flags, Range};
pub use table::{ENTRIES, VERSION};

use panelsheet_spec::Panel;

/// Returns the entry that the driver binds to a node with the string `compatible`.
pub fn find_entry(compatible: &str) -> Option<&'static Entry> {
    let matches = |known: &&str| known.eq_ignore_ascii_case(compatible);
    ENTRIES
        .iter()
        .find(|entry| entry.compatible.iter().any(matches))
}

/// Returns the panel of every entry. `read_file` parses the text of a panel file.
pub fn load_panels<E>(read_file: impl Fn(String) -> Result<Panel, E>) -> Result<Vec<Panel>, E> {
    let load_panel = |entry| {
        Ok(Panel {
            linux_version: Some(VERSION.to_owned()),
            ..read_file(panel_file::format_panel_file(entry))?
        })
    };
    ENTRIES.iter().map(load_panel).collect()
}
