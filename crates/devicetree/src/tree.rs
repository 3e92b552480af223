//! The tree, its queries and the edits that the parsers share.

use crate::error::{Error, MAX_DEPTH, MAX_NAME_BYTES, MAX_NODES};
pub use crate::value::NodeId;
use crate::value::{Cell, Value};
use std::collections::BTreeMap;
use std::ops::{Index, Range};

pub(crate) const PHANDLE_NAMES: [&str; 2] = ["phandle", "linux,phandle"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    /// Named `/`.
    Root,
    Child(NodeId),
    /// A `&label` or `&{/path}` block whose target is not in the input. It is named as written.
    External,
    /// The unnamed parent of the nodes and properties that stand outside all blocks.
    Excerpt,
}

/// One assignment to a property in source.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// Counted from 1, like every line in this crate.
    pub line: usize,
    /// The byte range of the value's text.
    pub span: Range<usize>,
    /// Whether it is inside a `/` or `&` block, where dtc replaces earlier assignments.
    pub is_merged: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Property {
    pub value: Value,
    /// In source order; the last one gives `value`. Empty for a blob.
    pub definitions: Vec<Definition>,
    /// The index of the applied overlay that `definitions` refer to, or `None` for the base tree.
    pub overlay_index: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub name: String,
    pub kind: NodeKind,
    /// The line of its first block. `None` if a blob or an overlay added the node.
    pub line: Option<usize>,
    pub properties: BTreeMap<String, Property>,
    /// A deleted node has no properties or children, and no query returns it.
    pub is_deleted: bool,
    children: Vec<NodeId>,
}

impl Node {
    pub fn get_parent(&self) -> Option<NodeId> {
        match self.kind {
            NodeKind::Child(parent) => Some(parent),
            _ => None,
        }
    }

    pub fn get_value(&self, name: &str) -> Option<&Value> {
        Some(&self.properties.get(name)?.value)
    }

    pub fn get_u32(&self, name: &str) -> Option<u32> {
        self.get_value(name)?.get_u32(0)
    }

    /// Returns the first string of property `name`.
    pub fn get_string(&self, name: &str) -> Option<String> {
        self.get_value(name)?.to_strings()?.into_iter().next()
    }

    /// Returns the name without its unit address.
    pub fn get_base_name(&self) -> &str {
        self.name.split('@').next().unwrap_or_default()
    }
}

/// An outermost block of the source. Text outside these spans may be in another language.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub node: NodeId,
    pub span: Range<usize>,
}

/// A `/delete-node/` that took effect.
#[derive(Clone, Debug, PartialEq)]
pub struct Deletion {
    pub line: usize,
    /// The properties of the node and of its descendants.
    pub property_names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnresolvedKind {
    Include,
    /// An `#if`. It is not evaluated: the values inside it are unknown, and its deletions are skipped.
    Conditional,
    /// A deletion whose target may be outside the input.
    Deletion,
    /// A macro in statement position, other text that is not source, or an unclosed block.
    Syntax,
}

/// Source that may change the tree in an unknown way.
#[derive(Clone, Debug, PartialEq)]
pub struct Unresolved {
    pub kind: UnresolvedKind,
    pub line: usize,
    pub text: String,
    pub overlay_index: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tree {
    /// A parent precedes its children.
    pub nodes: Vec<Node>,
    /// `None` for an excerpt. Of several concatenated source files, the last one's root.
    pub root: Option<NodeId>,
    pub blocks: Vec<Block>,
    pub deletions: Vec<Deletion>,
    /// At most one entry for each line.
    pub unresolved: Vec<Unresolved>,
    pub(crate) labels: BTreeMap<String, NodeId>,
    pub(crate) phandles: BTreeMap<u32, NodeId>,
    pub(crate) overlay_count: usize,
    children_by_name: BTreeMap<(NodeId, String), NodeId>,
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Tree {
    pub fn iter_nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len())
            .map(NodeId)
            .filter(|&id| !self[id].is_deleted)
    }

    pub fn iter_children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self[id]
            .children
            .iter()
            .copied()
            .filter(|&child| !self[child].is_deleted)
    }

    /// Yields `id`, then its parent, and so on.
    pub fn iter_ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self[id].get_parent())
    }

    pub fn iter_labels(&self) -> impl Iterator<Item = (&str, NodeId)> {
        let labels = self.labels.iter().map(|(label, &id)| (label.as_str(), id));
        labels.filter(|&(_, id)| !self[id].is_deleted)
    }

    /// Returns `/soc/panel`, or `&lvds/port@1` below an external node, or `panel/port` in an excerpt.
    pub fn get_path(&self, id: NodeId) -> String {
        let ancestors = self.iter_ancestors(id).map(|id| &self[id]);
        let mut names: Vec<&str> = ancestors
            .filter(|node| node.kind != NodeKind::Excerpt)
            .map(|node| node.name.as_str())
            .collect();
        names.reverse();
        match names.as_slice() {
            ["/", rest @ ..] => format!("/{}", rest.join("/")),
            _ => names.join("/"),
        }
    }

    pub fn find_child(&self, parent: NodeId, name: &str) -> Option<NodeId> {
        self.filter_deleted(self.children_by_name.get(&(parent, name.to_owned())))
    }

    /// `path` is absolute, and includes the unit addresses.
    pub fn find_path(&self, path: &str) -> Option<NodeId> {
        let mut names = path
            .strip_prefix('/')?
            .split('/')
            .filter(|name| !name.is_empty());
        names.try_fold(self.root?, |parent, name| self.find_child(parent, name))
    }

    /// Finds the node for `&label` or `&{/path}`. The result may be an external node.
    pub fn find_reference(&self, reference: &str) -> Option<NodeId> {
        let name = reference.strip_prefix('&')?.trim_matches(['{', '}']);
        self.find_path(name)
            .or_else(|| self.filter_deleted(self.labels.get(name)))
    }

    /// Finds the node for a reference or a phandle.
    pub fn resolve_cell(&self, cell: &Cell) -> Option<NodeId> {
        match cell {
            Cell::Number(phandle) => self.filter_deleted(self.phandles.get(phandle)),
            Cell::Reference(reference) => self.filter_deleted(reference.target.as_ref()),
            Cell::Unknown(_) => None,
        }
    }

    /// Finds the node that the first cell of property `name` points to.
    pub fn resolve_property(&self, id: NodeId, name: &str) -> Option<NodeId> {
        self.resolve_cell(self[id].get_value(name)?.to_cells()?.first()?)
    }

    /// Whether the node's own `status` lets a driver bind. `None` if the input does not decide it.
    pub fn is_enabled(&self, id: NodeId) -> Option<bool> {
        match self[id].get_value("status") {
            Some(status) => {
                let bytes = status.to_bytes()?;
                Some(bytes.starts_with(b"okay\0") || bytes.starts_with(b"ok\0"))
            }
            None => (self[id].kind != NodeKind::External).then_some(true),
        }
    }

    fn filter_deleted(&self, id: Option<&NodeId>) -> Option<NodeId> {
        id.copied().filter(|&id| !self[id].is_deleted)
    }

    pub(crate) fn add_node(
        &mut self,
        kind: NodeKind,
        name: &str,
        line: Option<usize>,
    ) -> Result<NodeId, Error> {
        let id = NodeId(self.nodes.len());
        if id.0 == MAX_NODES {
            return Err(Error::TooManyNodes);
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(Error::NameTooLong);
        }
        match kind {
            NodeKind::Child(parent) => {
                if self.iter_ancestors(parent).count() > MAX_DEPTH {
                    return Err(Error::TooDeep);
                }
                self.nodes[parent.0].children.push(id);
                self.children_by_name.insert((parent, name.to_owned()), id);
            }
            NodeKind::Root => self.root = Some(id),
            NodeKind::External | NodeKind::Excerpt => {}
        }
        self.nodes.push(Node {
            name: name.to_owned(),
            kind,
            line,
            properties: BTreeMap::new(),
            is_deleted: false,
            children: Vec::new(),
        });
        Ok(id)
    }

    /// Returns the child `name`, adding it if necessary. As in dtc, a deleted child regains its index.
    pub(crate) fn open_child(
        &mut self,
        parent: NodeId,
        name: &str,
        line: Option<usize>,
    ) -> Result<NodeId, Error> {
        let Some(&id) = self.children_by_name.get(&(parent, name.to_owned())) else {
            return self.add_node(NodeKind::Child(parent), name, line);
        };
        self.nodes[id.0].is_deleted = false;
        Ok(id)
    }

    pub(crate) fn set_property(&mut self, id: NodeId, name: &str, value: Value) -> &mut Property {
        let property = self.nodes[id.0]
            .properties
            .entry(name.to_owned())
            .or_default();
        property.value = value;
        property
    }

    pub(crate) fn delete_node(&mut self, id: NodeId, line: usize) {
        let mut property_names = Vec::new();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let node = &mut self.nodes[id.0];
            node.is_deleted = true;
            property_names.extend(std::mem::take(&mut node.properties).into_keys());
            for child in std::mem::take(&mut node.children) {
                self.children_by_name
                    .remove(&(id, self.nodes[child.0].name.clone()));
                pending.push(child);
            }
        }
        self.deletions.push(Deletion {
            line,
            property_names,
        });
    }

    /// Sets the target of each reference that has none.
    pub(crate) fn bind_references(&mut self) {
        for index in 0..self.nodes.len() {
            let mut properties = std::mem::take(&mut self.nodes[index].properties);
            for property in properties.values_mut() {
                property.value.visit_references(|reference| {
                    reference.target = reference
                        .target
                        .or_else(|| self.find_reference(&reference.name));
                });
            }
            self.nodes[index].properties = properties;
        }
    }
}
