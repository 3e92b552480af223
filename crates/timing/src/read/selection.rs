//! Which timing nodes of a device tree Linux uses. See drivers/video/of_display_timing.c.

use super::expression::Defines;
use super::found::Usage;
use super::tree::{Node, Tree};
use super::words::{cite, has};
use panelsheet_base::finding::{Finding, FindingCode};
use std::collections::{BTreeMap, BTreeSet};

/// The values of `status` that keep a driver from binding.
const DISABLED_STATUSES: [&str; 3] = ["disabled", "fail", "reserved"];

pub struct Selection {
    pub usage: Usage,
    /// `native-mode` selects this timing.
    pub is_native: bool,
    pub findings: Vec<Finding>,
}

/// The entry that a list of timings selects.
struct ListChoice<'a> {
    native_mode: Option<&'a str>,
    /// Absent where the input does not hold the entry's timing.
    entry: Option<usize>,
}

pub struct Selector<'a> {
    tree: &'a Tree<'a>,
    /// Keyed by the index of the list's node.
    lists: BTreeMap<usize, ListChoice<'a>>,
}

impl<'a> Selector<'a> {
    /// `timing_nodes` holds the index of each node with a timing, readable or not.
    pub fn new(
        tree: &'a Tree<'a>,
        defines: &'a Defines<'a>,
        timing_nodes: &BTreeSet<usize>,
    ) -> Self {
        let evaluate = |text: &'a str| defines.evaluate(text).ok()?.first().copied();
        let choose_entry = |index: usize| {
            let list = &tree.nodes[index];
            let native_mode = list.value("native-mode");
            let mut children = list.children.iter().copied();
            let entry = match native_mode.map(|reference| (reference, evaluate(reference))) {
                Some((_, Some(phandle))) => children.find(|&child| {
                    tree.nodes[child].value("phandle").and_then(evaluate) == Some(phandle)
                }),
                Some((reference, None)) => tree.resolve(reference),
                None if list.name.ends_with("display-timings") => children.next(),
                None => return None,
            };
            let entry = entry.filter(|entry| timing_nodes.contains(entry));
            Some((index, ListChoice { native_mode, entry }))
        };
        let parents: BTreeSet<usize> = timing_nodes
            .iter()
            .filter_map(|&index| tree.nodes[index].parent)
            .collect();
        Self {
            tree,
            lists: parents.into_iter().filter_map(choose_entry).collect(),
        }
    }

    /// `usage` applies unless a list or a status decides otherwise.
    pub fn get_selection(&self, index: usize, usage: Usage) -> Selection {
        let node = &self.tree.nodes[index];
        let mut selection = Selection {
            usage,
            is_native: false,
            findings: Vec::new(),
        };
        if let Some(list) = node.parent.and_then(|parent| self.lists.get(&parent)) {
            let is_selected = list.entry == Some(index);
            selection.usage = if is_selected {
                Usage::Active
            } else {
                Usage::Unused
            };
            selection.is_native = is_selected && list.native_mode.is_some();
            selection
                .findings
                .extend((!is_selected).then(|| list.explain_unused()));
        }
        if let Some(disabled) = self.tree.upwards(index).find(|node| is_disabled(node)) {
            let message = format!(
                "The status of node {} disables this timing, so Linux does not use it. Set that status to \"okay\", or give the compiled tree of the whole board.",
                cite(disabled.name)
            );
            selection.usage = Usage::Unused;
            selection
                .findings
                .push(Finding::inconclusive(FindingCode::DisabledNode, message));
        }
        selection
    }
}

impl ListChoice<'_> {
    fn explain_unused(&self) -> Finding {
        let rule = match self.native_mode {
            Some(reference) => format!(
                "native-mode selects {}",
                cite(reference.trim_matches(['<', '>']))
            ),
            None => "Without native-mode, Linux takes the first entry of display-timings".into(),
        };
        match self.entry {
            Some(_) => Finding::note(
                FindingCode::UnusedMode,
                format!("{rule}, so this mode is not in use."),
            ),
            None => Finding::inconclusive(
                FindingCode::NativeModeMissing,
                format!(
                    "{rule}, whose timing is not in this input. Give the compiled tree of the whole board."
                ),
            ),
        }
    }
}

fn is_disabled(node: &Node) -> bool {
    node.value("status")
        .is_some_and(|status| DISABLED_STATUSES.iter().any(|word| has(status, word)))
}
