//! The limits, and the reasons to refuse an input.

pub const MAX_BYTES: usize = 16 << 20;
pub const MAX_DEPTH: usize = 64;
pub const MAX_NODES: usize = 65_536;
pub const MAX_NAME_BYTES: usize = 256;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("The device tree has {0} bytes; the limit is 16 MiB.")]
    TooLarge(usize),
    #[error("The device tree's nodes are nested more than {MAX_DEPTH} levels deep.")]
    TooDeep,
    #[error("The device tree has more than {MAX_NODES} nodes.")]
    TooManyNodes,
    #[error("The device tree has a name of more than {MAX_NAME_BYTES} bytes.")]
    NameTooLong,
    #[error("The compiled device tree is truncated or corrupt at byte {0}.")]
    CorruptBlob(usize),
    #[error("The overlay's fixup for {0} names no cell of the overlay.")]
    InvalidFixup(String),
    #[error("The overlay has no fragment and no &label block.")]
    NotAnOverlay,
    #[error(
        "The overlay's target {0} is not in the base tree. A compiled base tree has labels only if dtc ran with -@."
    )]
    MissingTarget(String),
}

pub(crate) fn check_size(byte_count: usize) -> Result<(), Error> {
    if byte_count > MAX_BYTES {
        return Err(Error::TooLarge(byte_count));
    }
    Ok(())
}
