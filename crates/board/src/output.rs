//! The link count and the mapping that the transmitter's driver selects.

use crate::board::Board;
use crate::display::Display;
use crate::panel_node::{PanelNode, read_mapping};
use crate::transmitter::{LinkRule, MappingRule};
use panelsheet_devicetree::{Endpoint, NodeId};
use panelsheet_spec::Mapping;

pub const ODD_MARK: &str = "dual-lvds-odd-pixels";
pub const EVEN_MARK: &str = "dual-lvds-even-pixels";

/// A transmitter's first and second output, each with the endpoint that it points to.
pub type OutputPair = [Option<(Endpoint, Endpoint)>; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PixelOrder {
    OddFirst,
    EvenFirst,
}

/// Returns `fsl,data-mapping` and `fsl,data-width` for `mapping`.
pub fn get_channel_format(mapping: Mapping) -> (&'static str, u32) {
    match mapping {
        Mapping::Vesa24 => ("spwg", 24),
        Mapping::Jeida24 => ("jeida", 24),
        Mapping::Jeida18 => ("spwg", 18),
    }
}

pub fn read_channel_mapping(board: &Board, channel: NodeId) -> Option<Mapping> {
    let node = &board.tree[channel];
    let name = node.get_string("fsl,data-mapping")?.to_ascii_lowercase();
    let format = (name.as_str(), node.get_u32("fsl,data-width")?);
    Mapping::ALL
        .into_iter()
        .find(|&mapping| get_channel_format(mapping) == format)
}

pub fn resolve_mapping(board: &Board, display: &Display, node: &PanelNode) -> Option<Mapping> {
    let output = display.output?;
    match display.get_transmitter()?.mapping {
        MappingRule::Channel if !board.lacks_property(output, "fsl,data-mapping") => {
            read_channel_mapping(board, output)
        }
        MappingRule::Channel | MappingRule::Panel | MappingRule::PanelWithMirror => node.mapping,
        MappingRule::PanelProperty => read_mapping(board, display.panel),
        MappingRule::DepthOnly => node.mapping.map(|mapping| match mapping {
            Mapping::Jeida18 => mapping,
            _ => Mapping::Vesa24,
        }),
        MappingRule::Fixed(mapping) => Some(mapping),
        MappingRule::Unknown => None,
    }
}

/// Returns the outputs of a transmitter whose link count depends on the port graph.
pub fn find_output_pair(board: &Board, display: &Display) -> Option<OutputPair> {
    let (tree, device) = (&board.tree, display.device?);
    let outputs = match display.get_transmitter()?.links {
        LinkRule::BothPortsOddFirst => [(Some(device), 1), (Some(device), 2)],
        LinkRule::MarkedPorts => [(Some(device), 2), (Some(device), 3)],
        LinkRule::MarkedCompanion => [
            (Some(device), 1),
            (tree.resolve_property(device, "renesas,companion"), 1),
        ],
        _ => return None,
    };
    Some(outputs.map(|(device, index)| {
        let endpoints = tree.list_endpoints(device?).into_iter();
        endpoints
            .filter(|endpoint| endpoint.port_index == Some(index))
            .find_map(|endpoint| Some((endpoint, tree.find_remote_endpoint(endpoint.node)?)))
    }))
}

/// Returns whether `port` has the odd mark and the even mark.
pub fn read_marks(board: &Board, port: NodeId) -> [bool; 2] {
    [ODD_MARK, EVEN_MARK]
        .map(|mark| board.has_property(port, mark) && !board.has_unknown_value(port, mark))
}

/// Follows `drm_of_lvds_get_dual_link_pixel_order`.
pub fn read_pixel_order(board: &Board, pair: &OutputPair) -> Option<PixelOrder> {
    match [
        read_marks(board, pair[0]?.1.port),
        read_marks(board, pair[1]?.1.port),
    ] {
        [[true, false], [false, true]] => Some(PixelOrder::OddFirst),
        [[false, true], [true, false]] => Some(PixelOrder::EvenFirst),
        _ => None,
    }
}

pub fn resolve_link_count(board: &Board, display: &Display) -> Option<u32> {
    let device = display.device?;
    let decide = |is_dual: bool| (is_dual || board.is_complete()).then_some(is_dual);
    let is_dual = match display.get_transmitter()?.links {
        LinkRule::One => false,
        LinkRule::Unknown => return None,
        LinkRule::DualChannelFlag => board.get_flag(
            board.tree[display.output?].get_parent()?,
            "fsl,dual-channel",
        )?,
        LinkRule::BothPortsOddFirst => decide(
            find_output_pair(board, display)?
                .iter()
                .all(Option::is_some),
        )?,
        LinkRule::MarkedCompanion | LinkRule::MarkedPorts => {
            decide(read_pixel_order(board, &find_output_pair(board, display)?).is_some())?
        }
        LinkRule::RockchipOutput => {
            match board.tree[device].get_string("rockchip,output")?.as_str() {
                "lvds" => false,
                "duallvds" => true,
                _ => return None,
            }
        }
    };
    Some(1 + u32::from(is_dual))
}
