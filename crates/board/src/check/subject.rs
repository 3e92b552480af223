//! One display, with all that its drivers decide.

use crate::board::Board;
use crate::display::Display;
use crate::output::{resolve_link_count, resolve_mapping};
use crate::panel_node::{PanelNode, read_panel_node};
use crate::reference::{PanelIndex, Reference};
use crate::report::PartRole;
use panelsheet_devicetree::NodeId;
use panelsheet_spec::Mapping;

/// Bounds the walk along `vin-supply`, which may be a cycle.
const MAX_REGULATOR_DEPTH: usize = 8;

pub struct Subject<'a> {
    pub board: &'a Board,
    pub display: Display,
    pub node: PanelNode,
    pub reference: Option<Reference>,
    pub link_count: Option<u32>,
    pub mapping: Option<Mapping>,
}

/// The voltage range of a regulator, with the node that states it.
pub struct SupplyRange {
    pub node: NodeId,
    pub min_v: f64,
    pub max_v: f64,
}

impl<'a> Subject<'a> {
    pub fn new(board: &'a Board, display: Display, panels: &PanelIndex) -> Self {
        let compatibles = board.list_compatibles(display.panel);
        let node = read_panel_node(board, &display);
        Self {
            board,
            reference: panels.find_reference(&compatibles),
            link_count: resolve_link_count(board, &display),
            mapping: resolve_mapping(board, &display, &node),
            display,
            node,
        }
    }

    pub fn get_upstream_role(&self, id: NodeId) -> PartRole {
        match self.board.tree[id].get_base_name().contains("dsi") {
            true => PartRole::DsiHost,
            false => PartRole::Controller,
        }
    }

    pub fn find_regulator(&self) -> Option<NodeId> {
        self.board
            .tree
            .resolve_property(self.display.panel, "power-supply")
    }

    /// A fixed regulator without a voltage is a switch, which passes on the voltage of `vin-supply`.
    pub fn read_supply(&self) -> Option<SupplyRange> {
        let (board, tree) = (self.board, &self.board.tree);
        let find_input = |&id: &NodeId| {
            let is_switch = board.has_compatible(id, "regulator-fixed")
                && board.lacks_property(id, "regulator-min-microvolt");
            tree.resolve_property(id, "vin-supply")
                .filter(|_| is_switch)
        };
        let node = std::iter::successors(self.find_regulator(), find_input)
            .take(MAX_REGULATOR_DEPTH)
            .last()?;
        let read_volts = |name| Some(f64::from(tree[node].get_u32(name)?) / 1e6);
        let stated_min_v = read_volts("regulator-min-microvolt")?;
        let stated_max_v = read_volts("regulator-max-microvolt")?;
        Some(SupplyRange {
            node,
            min_v: stated_min_v.min(stated_max_v),
            max_v: stated_min_v.max(stated_max_v),
        })
    }

    pub fn find_backlight(&self) -> Option<NodeId> {
        self.board
            .tree
            .resolve_property(self.display.panel, "backlight")
    }

    pub fn find_pwm(&self) -> Option<NodeId> {
        self.board
            .tree
            .resolve_property(self.find_backlight()?, "pwms")
    }

    pub fn read_pwm_hz(&self) -> Option<f64> {
        let backlight = self.find_backlight()?;
        let pwms = self.board.tree[backlight].get_value("pwms")?;
        let period_ns = pwms
            .get_u32(self.board.get_period_index(backlight))
            .filter(|&period| period > 0)?;
        Some(1e9 / f64::from(period_ns))
    }
}
