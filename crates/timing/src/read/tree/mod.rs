//! One model for every source that names its values: nodes between braces, which hold fields.
//! The scanner reads C structs, JSON, headers and plain lists. `panelsheet_devicetree` parses device trees.

mod build;
mod device_tree;
mod scan;
pub mod value;

use super::dialect::{Name, key_of};
pub use device_tree::list_blob_values;
use panelsheet_devicetree::NodeId;
pub use scan::scan;
use std::collections::BTreeMap;

const MAX_DEPTH: usize = 64;
/// Bounds the work for each timing in a node that has thousands of children.
const MAX_SEARCHED_CHILDREN: usize = 16;

/// Which number of a minimum, typical and maximum a field sets, as in `.hactive.typ`.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    Min,
    Typical,
    Max,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub name: &'a Name,
    pub bound: Bound,
    /// `=`, `:`, `[`, `(`, `{`, `;` or a space.
    pub separator: char,
    pub value: &'a str,
    /// A compiler reads this field, so its unit is fixed and a leading zero means octal.
    pub is_code: bool,
    /// Counted from 0.
    pub line: usize,
    /// Like `line`, but blank lines are not counted.
    pub filled_line: usize,
}

#[derive(Default)]
pub struct Node<'a> {
    pub name: &'a str,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub fields: Vec<Field<'a>>,
    /// What `value` gives for each key. A long list has too many fields to search them each time.
    values: BTreeMap<&'a str, Option<&'a str>>,
    /// False for the text outside all braces, which may hold several timings in a row.
    pub is_enclosed: bool,
    /// The text before its opening brace, such as `static struct fb_videomode modes[] =`.
    pub head: &'a str,
    /// It is inside a blob, or inside a `/` or `&label` block.
    pub is_device_tree: bool,
}

impl<'a> Node<'a> {
    /// The value in force. Outside braces, a field with two different values has none.
    pub fn value(&self, name: &str) -> Option<&'a str> {
        *self.values.get(key_of(name).as_str())?
    }

    pub fn is_zephyr_timing(&self) -> bool {
        self.value("compatible")
            .is_some_and(|names| names.contains("zephyr,panel-timing"))
    }

    pub fn has_field(&self, name: &str) -> bool {
        self.values.contains_key(key_of(name).as_str())
    }
}

pub struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Its nodes are the first of `nodes`.
    device_tree: &'a panelsheet_devicetree::Tree,
    /// The lines where a later block changes or deletes part of a timing.
    pub overrides: Vec<usize>,
}

impl<'a> Tree<'a> {
    /// The node itself, then its parent, and so on.
    pub fn upwards(&self, node: usize) -> impl Iterator<Item = &Node<'a>> {
        std::iter::successors(Some(&self.nodes[node]), |node| {
            Some(&self.nodes[node.parent?])
        })
    }

    fn iter_children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node]
            .children
            .iter()
            .copied()
            .take(MAX_SEARCHED_CHILDREN)
    }

    /// The ports of `node`, in the order of their unit addresses.
    pub fn list_ports(&self, node: usize) -> Vec<&Node<'a>> {
        let container = self
            .iter_children(node)
            .find(|&child| self.nodes[child].name == "ports");
        let children = self
            .iter_children(container.unwrap_or(node))
            .map(|child| &self.nodes[child]);
        let mut ports: Vec<_> = children
            .filter(|child| child.name.split('@').next() == Some("port"))
            .collect();
        ports.sort_by_key(|port| port.name);
        ports
    }

    /// The nodes that may describe what drives `panel`: the devices that its endpoints lead to, its own LVDS
    /// subnodes and its parent. A channel's node comes with the transmitter above it.
    pub fn list_transmitter_nodes(&self, panel: usize) -> Vec<&Node<'a>> {
        let source = self.device_tree;
        let endpoints = (panel < source.nodes.len()).then(|| source.list_endpoints(NodeId(panel)));
        let peers = endpoints.into_iter().flatten().take(MAX_SEARCHED_CHILDREN);
        let peers = peers
            .filter_map(|endpoint| Some(source.find_remote_endpoint(endpoint.node)?.device?.0));
        let subnodes = self
            .iter_children(panel)
            .filter(|&child| self.nodes[child].name.contains("lvds"));
        let devices = peers.chain(subnodes).chain(self.nodes[panel].parent);
        let with_parent = |device: usize| {
            self.upwards(device)
                .take(1 + usize::from(self.nodes[device].name.contains("channel")))
        };
        devices
            .flat_map(with_parent)
            .filter(|node| node.is_enclosed && node.name != "/")
            .collect()
    }

    /// The node that `&label` or `&{/path}` names.
    pub fn resolve(&self, reference: &'a str) -> Option<usize> {
        let reference = reference.trim_matches(['<', '>', ' ', '\n']);
        Some(self.device_tree.find_reference(reference)?.0)
    }
}
