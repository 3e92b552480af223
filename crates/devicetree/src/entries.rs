//! Builds a tree from the files of `/proc/device-tree`: a directory is a node, and a file a property.

use crate::error::{Error, MAX_NAME_BYTES, check_size};
use crate::fixups::link_tree;
use crate::tree::{NodeKind, Tree};
use crate::value::Value;

/// Each path is relative to the root node. A path that ends in `/` is a directory.
///
/// Children keep the order of `entries`, which need not be their order in the board's blob.
pub fn parse_entries(
    entries: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
) -> Result<Tree, Error> {
    let mut tree = Tree::default();
    let root = tree.add_node(NodeKind::Root, "/", None)?;
    let mut byte_count = 0;
    for (path, bytes) in entries {
        let (path, bytes) = (path.as_ref(), bytes.as_ref());
        byte_count += path.len() + bytes.len();
        check_size(byte_count)?;
        let (directory, name) = path.rsplit_once('/').unwrap_or(("", path));
        if name.len() > MAX_NAME_BYTES {
            return Err(Error::NameTooLong);
        }
        let mut node_names = directory
            .split('/')
            .filter(|name| !matches!(*name, "" | "."));
        let id = node_names.try_fold(root, |parent, name| tree.open_child(parent, name, None))?;
        if !name.is_empty() {
            tree.set_property(id, name, Value::from_bytes(bytes));
        }
    }
    link_tree(tree)
}
