//! One complete device tree, from source, a blob or the files of `/proc/device-tree`.
//!
//! The parsers are our own. The source crates (`device_tree_source`, `devicetree-tool`) are
//! unmaintained, and this crate must also read excerpts and keep unresolved macros. A blob crate
//! (`dtoolkit`) would replace only the token loop in `blob.rs`: overlays must apply across source
//! and blobs, so they need this crate's model.

mod blob;
mod entries;
mod error;
mod fixups;
mod graph;
mod overlay;
mod source;
mod tree;
mod value;

pub use blob::{BLOB_MAGIC, parse_blob};
pub use entries::parse_entries;
pub use error::{Error, MAX_BYTES, MAX_DEPTH, MAX_NAME_BYTES, MAX_NODES};
pub use graph::Endpoint;
pub use source::{GAP, parse_source};
pub use tree::{
    Block, Definition, Deletion, Node, NodeId, NodeKind, Property, Tree, Unresolved, UnresolvedKind,
};
pub use value::{Cell, Part, Reference, Value};
