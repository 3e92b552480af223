//! A tree with the indices that the review needs, and queries that tell absent from unknown.

use panelsheet_devicetree::{Cell, Endpoint, NodeId, NodeKind, Part, Tree, UnresolvedKind};
use std::collections::BTreeMap;

/// Properties by which a controller names its panel without the port graph.
const PANEL_PHANDLES: [&str; 3] = ["nvidia,panel", "fsl,panel", "panel"];

pub struct Board {
    pub tree: Tree,
    /// Why nodes or properties may be missing from the input. `None` for a complete tree.
    pub incomplete_reason: Option<String>,
    sources_by_sink: BTreeMap<NodeId, Vec<Endpoint>>,
    controllers_by_panel: BTreeMap<NodeId, NodeId>,
}

impl Board {
    pub fn new(tree: Tree) -> Self {
        let mut sources_by_sink = BTreeMap::<_, Vec<_>>::new();
        let mut controllers_by_panel = BTreeMap::new();
        for id in tree.iter_nodes() {
            if let Some((sink, source)) = tree.find_remote_endpoint(id).zip(tree.get_endpoint(id))
                && let Some(device) = sink.device
            {
                sources_by_sink.entry(device).or_default().push(source);
            }
            let panels = PANEL_PHANDLES.map(|name| tree.resolve_property(id, name));
            controllers_by_panel.extend(panels.into_iter().flatten().map(|panel| (panel, id)));
        }
        Self {
            incomplete_reason: describe_incompleteness(&tree),
            tree,
            sources_by_sink,
            controllers_by_panel,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.incomplete_reason.is_none()
    }

    /// The endpoints that point to a port of `device`. Drivers follow the graph in this direction.
    pub fn list_sources(&self, device: NodeId) -> &[Endpoint] {
        self.sources_by_sink.get(&device).map_or(&[], Vec::as_slice)
    }

    pub fn find_phandle_controller(&self, panel: NodeId) -> Option<NodeId> {
        self.controllers_by_panel.get(&panel).copied()
    }

    pub fn list_compatibles(&self, id: NodeId) -> Vec<String> {
        let value = self.tree[id].get_value("compatible");
        value
            .and_then(|value| value.to_strings())
            .unwrap_or_default()
    }

    pub fn has_compatible(&self, id: NodeId, expected: &str) -> bool {
        self.list_compatibles(id)
            .iter()
            .any(|name| name == expected)
    }

    pub fn has_property(&self, id: NodeId, name: &str) -> bool {
        self.tree[id].properties.contains_key(name)
    }

    /// Whether the property is certainly absent.
    pub fn lacks_property(&self, id: NodeId, name: &str) -> bool {
        self.is_complete() && !self.has_property(id, name)
    }

    /// Returns a boolean property, or `None` if the input does not decide it.
    pub fn get_flag(&self, id: NodeId, name: &str) -> Option<bool> {
        match self.has_property(id, name) {
            true => (!self.has_unknown_value(id, name)).then_some(true),
            false => self.is_complete().then_some(false),
        }
    }

    /// Whether the value has a macro that cannot be evaluated, or stands inside an `#if`.
    pub fn has_unknown_value(&self, id: NodeId, name: &str) -> bool {
        let mut parts = self.tree[id]
            .get_value(name)
            .into_iter()
            .flat_map(|value| &value.0);
        parts.any(|part| match part {
            Part::Cells(cells) => cells.iter().any(|cell| matches!(cell, Cell::Unknown(_))),
            _ => matches!(part, Part::Unknown(_)),
        })
    }

    /// Returns `id` or its nearest ancestor with a compatible string: the node that a driver binds to.
    pub fn find_owner(&self, id: NodeId) -> NodeId {
        let is_device = |id: &NodeId| {
            self.has_property(*id, "compatible") && self.tree[*id].get_parent().is_some()
        };
        self.tree.iter_ancestors(id).find(is_device).unwrap_or(id)
    }

    /// Lists the disabled nodes among `id` and its ancestors.
    pub fn list_disabled(&self, id: NodeId) -> Vec<NodeId> {
        let ancestors = self.tree.iter_ancestors(id);
        ancestors
            .filter(|&id| self.tree.is_enabled(id) == Some(false))
            .collect()
    }

    pub fn is_disabled(&self, id: NodeId) -> bool {
        !self.list_disabled(id).is_empty()
    }

    /// The index of the period among the cells of `pwms`. A controller with one cell has no channel number.
    pub fn get_period_index(&self, backlight: NodeId) -> usize {
        let controller = self.tree.resolve_property(backlight, "pwms");
        let cell_count = controller.and_then(|id| self.tree[id].get_u32("#pwm-cells"));
        if cell_count == Some(1) { 1 } else { 2 }
    }

    pub fn find_label(&self, id: NodeId) -> Option<&str> {
        let mut labels = self.tree.iter_labels();
        labels.find_map(|(label, target)| (target == id).then_some(label))
    }

    /// Writes a cell that points to `id` from an overlay: its label, or else its phandle.
    pub fn format_phandle(&self, id: NodeId) -> Option<String> {
        let label = self.find_label(id).map(|label| format!("&{label}"));
        label.or_else(|| Some(format!("{:#x}", self.tree[id].get_u32("phandle")?)))
    }
}

fn describe_incompleteness(tree: &Tree) -> Option<String> {
    // A C header defines only macros, and each use of an undefined macro is an unknown value.
    let unresolved = tree
        .unresolved
        .iter()
        .find(|entry| entry.kind != UnresolvedKind::Include || !entry.text.contains(".h>"));
    if let Some(entry) = unresolved {
        let text = panelsheet_base::text::excerpt(&entry.text);
        let problem = match entry.kind {
            UnresolvedKind::Include => "names a file that is not in the input",
            UnresolvedKind::Conditional => "is a condition, which is not evaluated",
            UnresolvedKind::Deletion => "deletes something that is not in the input",
            UnresolvedKind::Syntax => "is not device-tree syntax",
        };
        let overlay = entry
            .overlay_index
            .map(|index| format!(" of overlay {}", index + 1));
        let (line, overlay) = (entry.line, overlay.unwrap_or_default());
        return Some(format!("Line {line}{overlay}, “{text}”, {problem}."));
    }
    let is_fragment = |id: NodeId| {
        matches!(tree[id].kind, NodeKind::External | NodeKind::Excerpt)
            || tree[id].name == "__overlay__"
    };
    // Every board's root node has a compatible string.
    let has_board_root = tree
        .root
        .is_some_and(|root| tree[root].properties.contains_key("compatible"));
    (!has_board_root || tree.iter_nodes().any(is_fragment))
        .then(|| "The input is an excerpt or an overlay, not a board's whole tree.".to_owned())
}
