//! Selects the known fields of a device tree. Each node keeps its index.

use super::{Bound, Field, Node, Tree};
use crate::read::dialect::{Name, Names};
use panelsheet_devicetree::{self as devicetree, Cell, NodeId, NodeKind, Property, Value};
use std::collections::{BTreeMap, BTreeSet};

/// The values of a blob's known fields, in the notation that the dialects evaluate.
pub type BlobValues<'a> = Vec<(NodeId, &'a Name, String)>;

/// Looks up `property_name` without its vendor prefix.
fn find_name<'a>(names: &'a Names, property_name: &str) -> Option<&'a Name> {
    let suffix = property_name.rsplit(',').next()?;
    let (name, length) = names.at_start_of(suffix)?;
    (length == suffix.len()).then_some(name)
}

/// An empty `value` is a boolean property.
fn create_field<'a>(name: &'a Name, value: &'a str, line: usize) -> Option<Field<'a>> {
    let is_boolean = value.is_empty();
    (!is_boolean || name.has_text_use()).then_some(Field {
        name,
        bound: Bound::Typical,
        separator: if is_boolean { ';' } else { '=' },
        value: if is_boolean { "true" } else { value },
        is_code: value.starts_with('<'),
        line,
        filled_line: line,
    })
}

pub fn list_blob_values<'a>(blob: &devicetree::Tree, names: &'a Names) -> BlobValues<'a> {
    let mut values = Vec::new();
    // The properties of `__symbols__` and the fixup tables are named after labels and other properties.
    let is_table = |id: NodeId| blob[id].name.starts_with("__") && blob[id].name != "__overlay__";
    for id in blob
        .iter_nodes()
        .filter(|&id| !blob.iter_ancestors(id).any(is_table))
    {
        values.extend(blob[id].properties.iter().filter_map(|(name, property)| {
            Some((
                id,
                find_name(names, name)?,
                format_value(blob, &property.value)?,
            ))
        }));
    }
    values
}

fn format_value(blob: &devicetree::Tree, value: &Value) -> Option<String> {
    if value.0.is_empty() {
        return Some(String::new());
    }
    let cells = value.to_cells();
    // A clock such as 0x2a515100 is also a valid string, so one cell is a number.
    let is_one_cell = cells.as_ref().is_some_and(|cells| cells.len() == 1);
    let is_text =
        |text: &String| !text.is_empty() && !text.contains(|c: char| c.is_control() || c == '"');
    if let Some(strings) = value
        .to_strings()
        .filter(|strings| !is_one_cell && strings.iter().all(is_text))
    {
        return Some(format!("\"{}\"", strings.join("\", \"")));
    }
    let format_cell = |cell: Cell| match cell {
        Cell::Number(number) => number.to_string(),
        Cell::Reference(reference) => {
            match reference.target.and_then(|id| blob[id].get_u32("phandle")) {
                Some(phandle) => phandle.to_string(),
                None => reference.name,
            }
        }
        Cell::Unknown(text) => text,
    };
    let cells: Vec<_> = cells?.into_iter().map(format_cell).collect();
    Some(format!("<{}>", cells.join(" ")))
}

impl<'a> Tree<'a> {
    /// A field's `line` is the index of its node, which keeps the modes in tree order.
    pub fn from_blob(
        blob: &'a devicetree::Tree,
        values: &'a BlobValues<'a>,
        names: &'a Names,
    ) -> Self {
        let mut tree = Self::copy_nodes(blob);
        for (id, name, value) in values {
            if let Some(field) = create_field(name, value, id.0) {
                tree.set(id.0, field);
            }
        }
        tree.inherit_active_sizes(names);
        tree
    }

    /// `source` is the result of parsing `text`.
    pub(super) fn from_source(
        source: &'a devicetree::Tree,
        text: &'a str,
        names: &'a Names,
    ) -> Self {
        let mut tree = Self::copy_nodes(source);
        // The scanner reads the fields outside all blocks, which may hold several timings.
        for id in source
            .iter_nodes()
            .filter(|&id| source[id].kind != NodeKind::Excerpt)
        {
            let mut fields = BTreeMap::new();
            for (name, property) in &source[id].properties {
                if let Some(name) = find_name(names, name) {
                    fields.extend(tree.list_fields(name, property, text));
                }
                tree.nodes[id.0].is_device_tree |= property
                    .definitions
                    .iter()
                    .any(|definition| definition.is_merged);
            }
            fields.into_values().for_each(|field| tree.set(id.0, field));
        }
        for deletion in &source.deletions {
            let known = deletion
                .property_names
                .iter()
                .filter_map(|name| find_name(names, name));
            let timing_keys: BTreeSet<_> = known
                .filter(|name| name.is_timing())
                .map(|name| &name.key)
                .collect();
            tree.overrides
                .extend((timing_keys.len() > 2).then_some(deletion.line - 1));
        }
        tree.overrides.sort_unstable();
        tree.inherit_active_sizes(names);
        tree
    }

    /// In Zephyr, a timing's active size is the `width` and `height` of its parent node.
    fn inherit_active_sizes(&mut self, names: &'a Names) {
        for index in 0..self.nodes.len() {
            let node = &self.nodes[index];
            let is_zephyr = node.name == "display-timings"
                && node.value("hactive").is_none()
                && node.value("hsync-len").is_some();
            let Some((parent, line)) = node
                .parent
                .filter(|_| is_zephyr)
                .zip(node.fields.first().map(|field| field.line))
            else {
                continue;
            };
            for (inherited, own) in [("width", "hactive"), ("height", "vactive")] {
                let named = find_name(names, own).zip(self.nodes[parent].value(inherited));
                if let Some(field) = named.and_then(|(name, value)| create_field(name, value, line))
                {
                    self.set(index, field);
                }
            }
        }
    }

    /// Returns the fields of `property` with their byte offsets. An excerpt may repeat a field.
    fn list_fields(
        &mut self,
        name: &'a Name,
        property: &Property,
        text: &'a str,
    ) -> Vec<(usize, Field<'a>)> {
        let mut fields: Vec<(usize, Field)> = Vec::new();
        for definition in &property.definitions {
            let value = text[definition.span.clone()].trim();
            let Some(field) = create_field(name, value, definition.line - 1) else {
                continue;
            };
            match fields.last_mut().filter(|_| definition.is_merged) {
                Some((_, previous)) => {
                    if previous.value != field.value && name.is_timing() {
                        self.overrides.push(field.line);
                    }
                    // The first line keeps the timing's index in the input's order.
                    *previous = Field {
                        line: previous.line,
                        ..field
                    };
                }
                None => fields.push((definition.span.start, field)),
            }
        }
        fields
    }

    fn copy_nodes(source: &'a devicetree::Tree) -> Self {
        let copy_node = |(index, node): (usize, &'a devicetree::Node)| Node {
            name: &node.name,
            parent: node.get_parent().map(|parent| parent.0),
            children: source
                .iter_children(NodeId(index))
                .map(|child| child.0)
                .collect(),
            is_enclosed: true,
            is_device_tree: source
                .iter_ancestors(NodeId(index))
                .all(|id| source[id].kind != NodeKind::Excerpt),
            ..Node::default()
        };
        Self {
            nodes: source.nodes.iter().enumerate().map(copy_node).collect(),
            device_tree: source,
            overrides: Vec::new(),
        }
    }

    /// Makes `parent` the parent of `id`, if `id` is an outermost node of an excerpt.
    pub(super) fn attach_excerpt(&mut self, id: NodeId, parent: usize) {
        let source = self.device_tree;
        if let Some(excerpt) = source[id].get_parent()
            && source[excerpt].kind == NodeKind::Excerpt
            && self.nodes[id.0].parent == Some(excerpt.0)
            && !source[id].is_deleted
        {
            self.nodes[id.0].parent = Some(parent);
            self.nodes[parent].children.push(id.0);
        }
    }
}
