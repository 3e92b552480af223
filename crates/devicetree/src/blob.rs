//! Reads a flattened tree (.dtb or .dtbo), as in the Devicetree Specification 0.4, chapter 5.

use crate::error::{Error, MAX_NAME_BYTES, check_size};
use crate::fixups::link_tree;
use crate::tree::{NodeKind, Tree};
use crate::value::Value;

pub const BLOB_MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];
const STRUCTURE_OFFSET_FIELD: usize = 8;
const STRINGS_OFFSET_FIELD: usize = 12;
const BEGIN_NODE: usize = 1;
const END_NODE: usize = 2;
const PROPERTY: usize = 3;
const NO_OPERATION: usize = 4;
const END: usize = 9;

pub fn parse_blob(blob: &[u8]) -> Result<Tree, Error> {
    check_size(blob.len())?;
    if !blob.starts_with(&BLOB_MAGIC) {
        return Err(Error::CorruptBlob(0));
    }
    let strings_offset = read_word(blob, STRINGS_OFFSET_FIELD)?;
    let mut offset = read_word(blob, STRUCTURE_OFFSET_FIELD)?;
    let mut tree = Tree::default();
    let mut current = None;
    loop {
        let token = read_word(blob, offset)?;
        offset += 4;
        match (token, current) {
            (BEGIN_NODE, _) if current.is_some() || tree.root.is_none() => {
                let name = read_name(blob, offset)?;
                offset += (name.len() + 1).next_multiple_of(4);
                current = Some(match current {
                    Some(parent) => tree.add_node(NodeKind::Child(parent), name, None)?,
                    None => tree.add_node(NodeKind::Root, "/", None)?,
                });
            }
            (PROPERTY, Some(id)) => {
                let length = read_word(blob, offset)?;
                let name = read_name(
                    blob,
                    strings_offset.saturating_add(read_word(blob, offset + 4)?),
                )?;
                let bytes = blob[offset + 8..]
                    .get(..length)
                    .ok_or(Error::CorruptBlob(offset))?;
                tree.set_property(id, name, Value::from_bytes(bytes));
                offset += 8 + length.next_multiple_of(4);
            }
            (END_NODE, Some(id)) => current = tree[id].get_parent(),
            (NO_OPERATION, _) => {}
            (END, None) if tree.root.is_some() => return link_tree(tree),
            _ => return Err(Error::CorruptBlob(offset - 4)),
        }
    }
}

fn read_word(blob: &[u8], offset: usize) -> Result<usize, Error> {
    let bytes = blob.get(offset..).and_then(|rest| rest.first_chunk());
    Ok(u32::from_be_bytes(*bytes.ok_or(Error::CorruptBlob(offset))?) as usize)
}

fn read_name(blob: &[u8], offset: usize) -> Result<&str, Error> {
    let rest = blob.get(offset..).unwrap_or_default();
    let length = rest
        .iter()
        .position(|&byte| byte == 0)
        .ok_or(Error::CorruptBlob(offset))?;
    if length > MAX_NAME_BYTES {
        return Err(Error::NameTooLong);
    }
    str::from_utf8(&rest[..length]).map_err(|_| Error::CorruptBlob(offset))
}
