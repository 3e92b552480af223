//! Applies an overlay, compiled or source, to a base tree of either form.

use crate::error::Error;
use crate::tree::{NodeId, NodeKind, PHANDLE_NAMES, Property, Tree, Unresolved};
use crate::value::Cell;
use std::collections::BTreeMap;

/// For each merged node of the overlay, its node in the base tree.
type NodeMap = BTreeMap<NodeId, NodeId>;

struct Fragment {
    /// The overlay's node whose content is merged.
    content: NodeId,
    /// `&label` or `&{/path}`.
    target_name: String,
    /// Set if the target is a node of the overlay.
    local_target: Option<NodeId>,
}

impl Tree {
    /// Returns this tree with `overlay` merged into it. A reference that neither tree resolves
    /// keeps `target: None`. The overlay's phandle numbers are dropped; its references stay bound.
    pub fn apply_overlay(&self, overlay: &Tree) -> Result<Tree, Error> {
        let fragments: Vec<_> = overlay
            .iter_nodes()
            .filter_map(|id| get_fragment(overlay, id))
            .collect();
        if fragments.is_empty() {
            return Err(Error::NotAnOverlay);
        }
        let mut tree = self.clone();
        let mut node_map = NodeMap::new();
        let mut merge_order = Vec::new();
        for fragment in fragments {
            let target = (fragment
                .local_target
                .and_then(|id| node_map.get(&id).copied()))
            .or_else(|| tree.find_reference(&fragment.target_name))
            .ok_or(Error::MissingTarget(fragment.target_name))?;
            let mut pending = vec![(fragment.content, target)];
            while let Some((source, target)) = pending.pop() {
                node_map.insert(source, target);
                merge_order.push((source, target));
                for child in overlay.iter_children(source) {
                    pending.push((child, tree.open_child(target, &overlay[child].name, None)?));
                }
            }
        }
        // Two blocks may set one property through different names; the later line wins.
        let mut assignments = Vec::new();
        for (source, target) in merge_order {
            let properties = overlay[source].properties.iter();
            assignments.extend(properties.map(|(name, property)| (target, name, property)));
        }
        assignments
            .sort_by_key(|(.., property)| property.definitions.last().map(|last| last.span.start));
        let overlay_index = Some(tree.overlay_count);
        for (target, name, property) in assignments {
            if !PHANDLE_NAMES.contains(&name.as_str()) {
                let mut property = Property {
                    overlay_index,
                    ..property.clone()
                };
                property.value.visit_references(|reference| {
                    reference.target = reference.target.and_then(|id| node_map.get(&id).copied());
                });
                tree.nodes[target.0]
                    .properties
                    .insert(name.clone(), property);
            }
        }
        for (label, id) in overlay.iter_labels() {
            tree.labels
                .extend(node_map.get(&id).map(|&id| (label.to_owned(), id)));
        }
        let unresolved = overlay.unresolved.iter().cloned();
        tree.unresolved.extend(unresolved.map(|entry| Unresolved {
            overlay_index,
            ..entry
        }));
        tree.overlay_count += 1;
        tree.bind_references();
        Ok(tree)
    }
}

fn get_fragment(overlay: &Tree, id: NodeId) -> Option<Fragment> {
    let node = &overlay[id];
    if node.kind == NodeKind::External {
        return Some(Fragment {
            content: id,
            target_name: node.name.clone(),
            local_target: None,
        });
    }
    if node.get_parent()? != overlay.root? {
        return None;
    }
    let content = overlay.find_child(id, "__overlay__")?;
    let cells = node.get_value("target").and_then(|value| value.to_cells());
    let (target_name, local_target) = match (cells.as_deref(), node.get_string("target-path")) {
        (Some([Cell::Reference(reference)]), _) => (reference.name.clone(), reference.target),
        (_, Some(path)) => (format!("&{{{path}}}"), None),
        _ => (format!("of {}", node.name), None),
    };
    Some(Fragment {
        content,
        target_name,
        local_target,
    })
}
