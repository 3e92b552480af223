//! Turns the tables that dtc generates into labels and references: `phandle`, `__symbols__`,
//! `__fixups__` and `__local_fixups__`. Decompiled source contains them too.

use crate::error::Error;
use crate::tree::{NodeId, PHANDLE_NAMES, Tree};
use crate::value::{Cell, Part, Reference, Value};

/// The last step of every parser.
pub(crate) fn link_tree(mut tree: Tree) -> Result<Tree, Error> {
    for id in (0..tree.nodes.len()).map(NodeId) {
        if let Some(phandle) = PHANDLE_NAMES.iter().find_map(|name| tree[id].get_u32(name)) {
            tree.phandles.insert(phandle, id);
        }
    }
    for (label, value) in list_table(&tree, tree.find_path("/__symbols__")) {
        let paths = value.to_strings().unwrap_or_default();
        if let Some(id) = paths.first().and_then(|path| tree.find_path(path)) {
            tree.labels.entry(label).or_insert(id);
        }
    }
    for (label, value) in list_table(&tree, tree.find_path("/__fixups__")) {
        for location in value.to_strings().unwrap_or_default() {
            apply_external_fixup(&mut tree, &label, &location)
                .ok_or_else(|| Error::InvalidFixup(label.clone()))?;
        }
    }
    apply_local_fixups(&mut tree)?;
    tree.bind_references();
    Ok(tree)
}

fn list_table(tree: &Tree, table: Option<NodeId>) -> Vec<(String, Value)> {
    let properties = table.into_iter().flat_map(|id| &tree[id].properties);
    properties
        .map(|(name, property)| (name.clone(), property.value.clone()))
        .collect()
}

/// `location` is `path:property:offset`.
fn apply_external_fixup(tree: &mut Tree, label: &str, location: &str) -> Option<()> {
    let mut fields = location.split(':');
    let id = tree.find_path(fields.next()?)?;
    let cell = get_cell_mut(tree, id, fields.next()?, fields.next()?.parse().ok()?)?;
    *cell = Cell::Reference(Reference {
        name: format!("&{label}"),
        target: None,
    });
    Some(())
}

/// `__local_fixups__` mirrors the tree, and lists the byte offsets of the phandles in each property.
fn apply_local_fixups(tree: &mut Tree) -> Result<(), Error> {
    let mut pending = Vec::from_iter(tree.find_path("/__local_fixups__").zip(tree.root));
    while let Some((table, id)) = pending.pop() {
        for (name, offsets) in list_table(tree, Some(table)) {
            for offset in offsets.to_cells().unwrap_or_default() {
                apply_local_fixup(tree, id, &name, &offset)
                    .ok_or_else(|| Error::InvalidFixup(name.clone()))?;
            }
        }
        // The source parser has already merged a fragment whose target is in the same input.
        let pair_child = |child: NodeId| Some((child, tree.find_child(id, &tree[child].name)?));
        pending.extend(tree.iter_children(table).filter_map(pair_child));
    }
    Ok(())
}

fn apply_local_fixup(tree: &mut Tree, id: NodeId, name: &str, offset: &Cell) -> Option<()> {
    let offset = offset.to_u32()? as usize;
    let Cell::Number(phandle) = *get_cell_mut(tree, id, name, offset)? else {
        return Some(());
    };
    let target = *tree.phandles.get(&phandle)?;
    let reference = Reference {
        name: format!("&{}", tree[target].name),
        target: Some(target),
    };
    *get_cell_mut(tree, id, name, offset)? = Cell::Reference(reference);
    Some(())
}

fn get_cell_mut<'a>(
    tree: &'a mut Tree,
    id: NodeId,
    name: &str,
    offset: usize,
) -> Option<&'a mut Cell> {
    let value = &mut tree.nodes[id.0].properties.get_mut(name)?.value;
    if !matches!(value.0[..], [Part::Cells(_)]) {
        *value = Value(vec![Part::Cells(value.to_cells()?)]);
    }
    match value.0.first_mut()? {
        Part::Cells(cells) if offset.is_multiple_of(4) => cells.get_mut(offset / 4),
        _ => None,
    }
}
