//! The limits, and the reasons to refuse an input.

use panelsheet_timing::export::ExportError;
use panelsheet_timing::{SolveError, TimingError};

pub use panelsheet_devicetree::MAX_BYTES;
pub const MAX_OVERLAYS: usize = 16;
pub const MAX_DISPLAYS: usize = 32;

#[derive(Debug, thiserror::Error)]
pub enum BoardError {
    #[error(transparent)]
    Tree(#[from] panelsheet_devicetree::Error),
    #[error(transparent)]
    Timing(#[from] TimingError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(
        "The input has no device-tree node. Expected a .dtb, a .dts, a tar or zip of /proc/device-tree, or an i2cdump of an SN65DSI83 or 84."
    )]
    NotATree,
    #[error("The archive cannot be read: {0}.")]
    CorruptArchive(#[from] std::io::Error),
    #[error("The archive's content exceeds the limit of 16 MiB.")]
    ArchiveTooLarge,
    #[error(
        "The archive has no file named “compatible”, so it holds no device tree. /proc/device-tree is a symbolic link; archive its content with: tar -C /proc/device-tree/ -cf tree.tar ."
    )]
    ArchiveWithoutTree,
    #[error("Overlay {number}: {source}")]
    Overlay {
        /// Counted from 1.
        number: usize,
        source: Box<BoardError>,
    },
    #[error("There are {0} overlays; the limit is {MAX_OVERLAYS}.")]
    TooManyOverlays(usize),
    #[error("The device tree has {0} LVDS panels; the limit is {MAX_DISPLAYS}.")]
    TooManyDisplays(usize),
    /// A value of an option or of a register dump cannot be used. The text is a whole message.
    #[error("{0}")]
    InvalidValue(String),
}
