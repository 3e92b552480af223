//! The edits that correct a tree, written as one overlay.

use crate::board::Board;
use panelsheet_devicetree::{NodeId, NodeKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub node: NodeId,
    /// A child of `node` that the edit creates or extends.
    pub child: Option<&'static str>,
    pub lines: Vec<String>,
    /// Why an overlay cannot apply the lines. They are then written as comments.
    pub manual_reason: Option<&'static str>,
}

impl Edit {
    pub fn new(node: NodeId, lines: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            node,
            child: None,
            lines: lines.into_iter().map(Into::into).collect(),
            manual_reason: None,
        }
    }

    pub fn into_manual(self, reason: &'static str) -> Self {
        Self {
            manual_reason: Some(reason),
            ..self
        }
    }

    pub fn delete_property(node: NodeId, name: &str) -> Self {
        Self::new(node, [format!("/delete-property/ {name};")])
            .into_manual("An overlay cannot delete a property. Write this in the board's source.")
    }
}

/// An edit, with the comment that names its finding.
pub type Fix = (String, Edit);

pub fn write_overlay(board: &Board, fixes: &[Fix]) -> Option<String> {
    let mut text = "/dts-v1/;\n/plugin/;\n".to_owned();
    for (index, (comment, edit)) in fixes.iter().enumerate() {
        if fixes[..index].iter().all(|(_, earlier)| earlier != edit) {
            text += &format!("\n/* {comment} */\n{}", write_block(board, edit));
        }
    }
    (!fixes.is_empty()).then_some(text)
}

/// Returns the target of the block, and then the names of the nodes to open inside it.
fn list_block_names(board: &Board, id: NodeId) -> Vec<String> {
    let tree = &board.tree;
    let mut names = Vec::new();
    for ancestor in tree.iter_ancestors(id) {
        let is_rooted = tree.iter_ancestors(ancestor).all(|id| {
            tree[id].name != "__overlay__"
                && matches!(tree[id].kind, NodeKind::Root | NodeKind::Child(_))
        });
        // A path also works on a blob that was compiled without labels.
        let target = match tree[ancestor].kind {
            _ if is_rooted => Some(format!("&{{{}}}", tree.get_path(ancestor))),
            NodeKind::External => Some(tree[ancestor].name.clone()),
            NodeKind::Excerpt => Some("&{/}".to_owned()),
            _ => board.find_label(ancestor).map(|label| format!("&{label}")),
        };
        let is_target = target.is_some();
        names.push(target.unwrap_or_else(|| tree[ancestor].name.clone()));
        if is_target {
            break;
        }
    }
    names.reverse();
    names
}

fn write_block(board: &Board, edit: &Edit) -> String {
    let mut names = list_block_names(board, edit.node);
    names.extend(edit.child.map(str::to_owned));
    let indent = |depth: usize, line: &str| format!("{}{line}", "\t".repeat(depth));
    let heads = names
        .iter()
        .enumerate()
        .map(|(depth, name)| indent(depth, &format!("{name} {{")));
    let body = edit.lines.iter().map(|line| indent(names.len(), line));
    let tails = (0..names.len()).rev().map(|depth| indent(depth, "};"));
    let prefix = if edit.manual_reason.is_some() {
        "// "
    } else {
        ""
    };
    let reason = edit.manual_reason.map(str::to_owned);
    let lines = reason.into_iter().chain(heads).chain(body).chain(tails);
    // A blob's node names may hold any byte, and must not start a new line of source.
    lines
        .map(|line| [prefix, &line.replace(['\n', '\r'], " "), "\n"].concat())
        .collect()
}
