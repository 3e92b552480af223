//! Reads the timings of a tree's nodes, and relates each one to the nodes around it.

use super::connection::read_connection;
use super::description::Description;
use super::dialect::{self, NodeTiming};
use super::expression::Defines;
use super::facts::PanelFacts;
use super::found::{FoundModes, RawMode, Usage};
use super::selection::Selector;
use super::tree::{Node, Tree, value};
use super::words::has;
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use std::collections::BTreeMap;

/// Bounds how many panels may share one mode, and how many compatibles one panel may have.
const MAX_REFERENCES: usize = 32;
const TIMING_ONLY: &str =
    "The tree's data mapping, links, supply and backlight. Only the timing was checked.";

struct Reader<'a> {
    tree: &'a Tree<'a>,
    defines: &'a Defines<'a>,
    selector: Selector<'a>,
    /// Some node is named after DSI, and none after LVDS.
    has_only_dsi_output: bool,
    /// For the name of each C variable, the structs that point to it.
    references: BTreeMap<&'a str, Vec<&'a Node<'a>>>,
}

pub fn read<'a>(tree: &'a Tree<'a>, defines: &'a Defines<'a>, found: &mut FoundModes) {
    let mut timings = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        if !node.fields.is_empty() {
            timings.extend(
                dialect::read(node, defines)
                    .into_iter()
                    .map(|timing| (index, timing)),
            );
        }
    }
    let timing_nodes = timings.iter().map(|(index, _)| *index).collect();
    let has_node_name = |part| tree.nodes.iter().any(|node| has(node.name, part));
    let mut reader = Reader {
        has_only_dsi_output: !timings.is_empty() && has_node_name("dsi") && !has_node_name("lvds"),
        tree,
        defines,
        selector: Selector::new(tree, defines, &timing_nodes),
        references: BTreeMap::new(),
    };
    for node in tree
        .nodes
        .iter()
        .filter(|node| node.is_enclosed && !node.fields.is_empty())
    {
        if let Some(pointer) = ["modes", "timings", "data"]
            .iter()
            .find_map(|name| node.value(name))
        {
            let variable = pointer
                .trim_start_matches('&')
                .split('[')
                .next()
                .unwrap_or_default();
            let users = reader.references.entry(variable).or_default();
            users.extend((users.len() < MAX_REFERENCES).then_some(node));
        }
    }
    if let Some(line) = tree.overrides.first() {
        let message = format!(
            "Line {} changes a timing node that stands earlier in the tree. The later values are in force.",
            line + 1
        );
        found.remark(Finding::note(FindingCode::SetAside, message));
    }
    for (index, timing) in timings {
        reader.add(index, timing, found);
    }
}

impl<'a> Reader<'a> {
    fn add(&self, index: usize, timing: NodeTiming, found: &mut FoundModes) {
        let node = &self.tree.nodes[index];
        if node.value("lcd_used").and_then(|used| self.number(used)) == Some(0) {
            return found.set_aside(timing.line, "lcd_used = 0 switches them off");
        }
        if found.is_full() {
            return found.add(Some(timing.line), timing.format, timing.mode);
        }
        let is_in_tree = node.is_device_tree
            || self
                .tree
                .upwards(index)
                .any(|node| node.value("compatible").is_some());
        let is_panel_timing =
            timing.format == dialect::DEVICE_TREE_FORMAT && node.name.ends_with("panel-timing");
        let usage = if is_panel_timing {
            Usage::Active
        } else {
            Usage::Listed
        };
        let selection = self.selector.get_selection(index, usage);
        found.has_scaler |= timing.is_scaler;
        let mode = timing.mode.map(|mode| {
            let mut findings = selection.findings;
            let affects_verdict = |finding: &&Finding| finding.outcome() != Outcome::Pass;
            let doubts = findings.iter().filter(affects_verdict);
            doubts
                .chain(&timing.findings)
                .for_each(|finding| found.remark(finding.clone()));
            findings.extend(timing.findings.iter().filter(affects_verdict).cloned());
            RawMode {
                preferred: selection.is_native,
                findings,
                skipped_checks: Vec::from_iter(is_in_tree.then(|| TIMING_ONLY.to_owned())),
                facts: self.describe_panel(index, &mode.facts),
                other_descriptions: self.panel_descs(index, &mode.facts),
                ..mode
            }
        });
        found.add_with_usage(Some(timing.line), timing.format, mode, selection.usage);
    }

    fn number(&self, text: &'a str) -> Option<i64> {
        self.defines.evaluate(text).ok()?.first().copied()
    }

    /// The timing's node and the panel's node around it. The root describes the board, not a panel.
    fn panel_nodes(&self, index: usize) -> Vec<&'a Node<'a>> {
        let parent = self.tree.upwards(index).nth(1);
        let levels = match parent {
            _ if self.tree.nodes[index].value("basic_setting").is_some() => 1,
            _ if self.tree.nodes[index].value("lcd_x").is_some() => 1,
            Some(parent) if has(parent.name, "timings") => 3,
            _ => 2,
        };
        self.tree
            .upwards(index)
            .take(levels)
            .filter(|node| node.name != "/")
            .collect()
    }

    fn create_description(&self, nodes: Vec<&'a Node<'a>>) -> Description<'a, 'a> {
        Description {
            nodes,
            defines: self.defines,
        }
    }

    /// The facts of the panel around the timing node `index`, with those that its transmitter states.
    fn describe_panel(&self, index: usize, timing: &PanelFacts) -> PanelFacts {
        let panel = self.create_description(self.panel_nodes(index));
        let ancestors = std::iter::successors(Some(index), |&node| self.tree.nodes[node].parent);
        let outermost = ancestors.take(panel.nodes.len()).last().unwrap_or(index);
        let related = self.create_description(
            [
                panel.nodes.clone(),
                self.tree.list_transmitter_nodes(outermost),
            ]
            .concat(),
        );
        let mut connection = read_connection(&panel, &related, &self.tree.list_ports(outermost));
        // In Zephyr, no endpoint leads from the controller to its DSI host.
        connection.has_other_interface |=
            self.has_only_dsi_output && self.tree.nodes[index].is_zephyr_timing();
        panel.facts(connection, timing)
    }

    /// Each `panel_desc` that points to this mode, with the compatibles that point to it in turn.
    fn panel_descs(&self, index: usize, timing: &PanelFacts) -> Vec<PanelFacts> {
        let users_of = |node: &Node| {
            self.references
                .get(node.name)
                .into_iter()
                .flatten()
                .copied()
        };
        // An element of an array has no name of its own.
        let variable = self
            .tree
            .upwards(index)
            .take(2)
            .find(|node| !node.name.is_empty());
        let describe = |desc: &'a Node<'a>| {
            let matches = users_of(desc).filter_map(|entry| entry.value("compatible"));
            let panel = self.create_description(vec![desc, &self.tree.nodes[index]]);
            PanelFacts {
                compatibles: matches
                    .flat_map(value::strings)
                    .map(str::to_owned)
                    .collect(),
                ..panel.facts(read_connection(&panel, &panel, &[]), timing)
            }
        };
        variable
            .into_iter()
            .flat_map(users_of)
            .map(describe)
            .collect()
    }
}
