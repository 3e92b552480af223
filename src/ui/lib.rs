//! The parts that every view is made of. Their styles are in style/base.css and style/controls.css.

mod controls;
pub mod dom;
mod embedding;
mod feedback;
mod file_drop;
mod highlight;
mod layout;
mod linux_notice;
mod loading;
mod mount;
mod own;
mod plot;
mod save;
mod verdict;
mod virtual_rows;

pub use controls::{Check, Select, Tabs, TextField, options};
pub use embedding::{Embedding, embed_button};
pub use feedback::{Assumed, Findings, Status, alert, dangers, render_message};
pub use file_drop::FileDrop;
pub use highlight::light_together;
pub use layout::{Card, rich, unique_id, use_width};
pub use linux_notice::render_linux_notice;
pub use loading::{not_ready, supply_dangers, when_loaded};
pub use mount::{on_catalog, on_panel};
pub use own::{own_badge, own_mark, what_to_add};
pub use plot::{Area, Palette, Plot, PlotResult, Surface, context};
pub use save::{CopyButton, copy_from, download, download_js};
pub use verdict::{SkippedChecks, VerdictLine, get_tone};
pub use virtual_rows::VirtualRows;
