//! Adds nodes and fields to the tree.

use super::{Field, Node, Tree};
use crate::read::words::is_word_char;

/// The fields of these inner blocks belong to the block around them.
const INNER_BLOCKS: [&str; 4] = ["porches", "size", "delay", "video_timing"];

impl<'a> Tree<'a> {
    pub(super) fn add_node(&mut self, node: Node<'a>) -> usize {
        let index = self.nodes.len();
        if let Some(parent) = node.parent {
            self.nodes[parent].children.push(index);
        }
        self.nodes.push(node);
        index
    }

    /// The node that a brace opens.
    pub(super) fn open(&mut self, parent: usize, head: &'a str) -> usize {
        let name = name_in(head);
        let is_assigned = head.trim_end().ends_with(['=', ':']);
        if is_assigned && self.nodes[parent].is_enclosed && INNER_BLOCKS.contains(&name) {
            return parent;
        }
        self.add_node(Node {
            name,
            head,
            parent: Some(parent),
            is_enclosed: true,
            ..Node::default()
        })
    }

    pub(super) fn set(&mut self, node: usize, field: Field<'a>) {
        let node = &mut self.nodes[node];
        let value = node
            .values
            .entry(&field.name.key)
            .or_insert(Some(field.value));
        *value = Some(field.value).filter(|new| node.is_enclosed || *value == Some(*new));
        node.fields.push(field);
    }
}

/// The name in `"mode":` or `struct drm_display_mode name[2] =`.
fn name_in(head: &str) -> &str {
    let mut head = head.trim_end_matches([' ', '\n', '=', ':', '"']);
    if head.ends_with(']') {
        head = head
            .rsplit_once('[')
            .map_or(head, |(before, _)| before.trim_end());
    }
    let name = head
        .rsplit(|c| !is_word_char(c) && !"-@,".contains(c))
        .next();
    // In C, a comma before a brace only separates two elements.
    name.filter(|name| !name.ends_with(',')).unwrap_or_default()
}
