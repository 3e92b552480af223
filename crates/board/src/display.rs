//! Finds each LVDS panel, and follows the port graph back to its controller.

use crate::board::Board;
use crate::reference::PanelIndex;
use crate::transmitter::{IMX_LDB, Kind, Transmitter, find_transmitter, is_parallel_output};
use panelsheet_devicetree::{Endpoint, NodeId};
use panelsheet_linux::find_entry;

pub const GENERIC_COMPATIBLE: &str = "panel-lvds";
const CHANNEL_NAME: &str = "lvds-channel";
const MAX_UPSTREAM_DEVICES: usize = 3;

/// What drives the panel.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Known(&'static Transmitter),
    /// A device that is not in the table of transmitters.
    Unknown,
    /// A controller's parallel output.
    Parallel,
    /// Nothing in the input leads to the panel.
    Absent,
}

pub struct Display {
    /// The panel's node, or an i.MX channel that has its own `display-timings`.
    pub panel: NodeId,
    pub source: Source,
    /// The node that owns the output port: the transmitter, or one of its channels.
    pub output: Option<NodeId>,
    /// The node that the driver of `output` binds to.
    pub device: Option<NodeId>,
    /// The endpoints that point to the panel. The first belongs to `output`.
    pub source_endpoints: Vec<Endpoint>,
    /// The devices that feed the transmitter, the nearest first.
    pub upstream: Vec<NodeId>,
}

impl Display {
    pub fn get_transmitter(&self) -> Option<&'static Transmitter> {
        match self.source {
            Source::Known(transmitter) => Some(transmitter),
            _ => None,
        }
    }

    pub fn is_channel(&self) -> bool {
        self.output == Some(self.panel)
    }

    /// Whether the panel's former output points to another endpoint, as after an overlay.
    pub fn is_superseded(&self, board: &Board) -> bool {
        let tree = &board.tree;
        let is_redirected = |endpoint: &Endpoint| {
            let remote = tree.find_remote_endpoint(endpoint.node);
            remote.is_some_and(|remote| tree.find_remote_endpoint(remote.node).is_some())
        };
        self.output.is_none() && tree.list_endpoints(self.panel).iter().any(is_redirected)
    }
}

pub fn find_displays(board: &Board, panels: &PanelIndex) -> Vec<Display> {
    let nodes = board.tree.iter_nodes();
    nodes
        .filter(|&id| is_timed_channel(board, id) || is_lvds_panel(board, panels, id))
        .map(|panel| trace_display(board, panel))
        .collect()
}

/// imx-ldb.c reads a channel's `display-timings` only if the channel has no panel.
fn is_timed_channel(board: &Board, id: NodeId) -> bool {
    let tree = &board.tree;
    let leads_to_panel = |endpoint: &Endpoint| {
        let remote = tree
            .find_remote_endpoint(endpoint.node)
            .and_then(|remote| remote.device);
        remote.is_some_and(|device| is_panel_like(board, device) && !board.is_disabled(device))
    };
    let is_channel =
        tree[id].get_base_name() == CHANNEL_NAME || board.has_property(id, "fsl,data-mapping");
    is_channel
        && tree.find_child(id, "display-timings").is_some()
        && !tree.list_endpoints(id).iter().any(leads_to_panel)
}

fn is_panel_like(board: &Board, id: NodeId) -> bool {
    let name = board.tree[id].get_base_name();
    name.contains("panel") || board.has_property(id, "backlight") || has_timing_node(board, id)
}

fn has_timing_node(board: &Board, id: NodeId) -> bool {
    let names = ["panel-timing", "display-timings"];
    names
        .iter()
        .any(|name| board.tree.find_child(id, name).is_some())
}

fn is_lvds_panel(board: &Board, panels: &PanelIndex, id: NodeId) -> bool {
    let compatibles = board.list_compatibles(id);
    if compatibles
        .iter()
        .any(|name| name == GENERIC_COMPATIBLE || find_entry(name).is_some())
        || panels.find_reference(&compatibles).is_some()
    {
        return true;
    }
    let is_lvds_output = |source: &Endpoint| {
        let transmitter = source
            .device
            .and_then(|device| identify_transmitter(board, device));
        transmitter.is_some_and(|entry| {
            matches!(entry.kind, Kind::Dedicated | Kind::GraphBridge)
                && (source.port_index != Some(0) || entry.output_ports == [0])
        })
    };
    let has_lvds_input = board.list_sources(id).iter().any(is_lvds_output);
    // A template that a board completes has no compatible string, and no driver binds to it.
    !board.lacks_property(id, "compatible")
        && (has_lvds_input && is_panel_like(board, id)
            || board.has_property(id, "data-mapping") && has_timing_node(board, id))
}

fn identify_transmitter(board: &Board, output: NodeId) -> Option<&'static Transmitter> {
    let compatibles = board.list_compatibles(board.find_owner(output));
    let is_channel = board.tree[output].get_base_name() == CHANNEL_NAME
        || board.has_property(output, "fsl,data-mapping");
    let is_parent_missing = compatibles.is_empty() && !board.is_complete();
    find_transmitter(&compatibles).or((is_channel && is_parent_missing).then_some(&IMX_LDB))
}

fn trace_display(board: &Board, panel: NodeId) -> Display {
    let is_channel = is_timed_channel(board, panel);
    let mut source_endpoints = match is_channel {
        true => Vec::new(),
        false => board.list_sources(panel).to_vec(),
    };
    // The primary output is enabled, names the companion, and has the lowest channel and port.
    source_endpoints.sort_by_key(|source| {
        let rank = |device| {
            (
                board.is_disabled(device),
                !board.has_property(device, "renesas,companion"),
                device,
            )
        };
        (
            source.device.is_none(),
            source.device.map(rank),
            source.port_index,
        )
    });
    let port_index = source_endpoints.first().and_then(|first| first.port_index);
    let output = (is_channel.then_some(panel))
        .or_else(|| source_endpoints.first()?.device)
        .or_else(|| board.find_phandle_controller(panel));
    let source = output.map_or(Source::Absent, |output| {
        classify_source(board, panel, output, port_index)
    });
    let upstream = match (source, output) {
        // An eDP bridge has its output on port 0 and its input on port 1.
        (Source::Known(entry), Some(output))
            if entry.kind == Kind::Dedicated && entry.output_ports == [0] =>
        {
            list_upstream(board, output, |index| index == Some(1))
        }
        (
            Source::Known(Transmitter {
                kind: Kind::Dedicated | Kind::GraphBridge,
                ..
            })
            | Source::Unknown,
            Some(output),
        ) => list_upstream(board, output, |index| is_input_port(index, port_index)),
        _ => Vec::new(),
    };
    Display {
        panel,
        source,
        output,
        device: output.map(|output| board.find_owner(output)),
        source_endpoints,
        upstream,
    }
}

fn classify_source(
    board: &Board,
    panel: NodeId,
    output: NodeId,
    port_index: Option<u32>,
) -> Source {
    let sends_lvds = |entry: &&Transmitter| match entry.kind {
        Kind::Dedicated | Kind::GraphBridge => true,
        Kind::ControllerByPort => {
            port_index.is_some_and(|index| entry.output_ports.contains(&index))
        }
        Kind::ControllerByCompatible => board.has_compatible(panel, GENERIC_COMPATIBLE),
    };
    match identify_transmitter(board, output).filter(sends_lvds) {
        Some(entry) => Source::Known(entry),
        None if is_parallel_output(&board.list_compatibles(board.find_owner(output))) => {
            Source::Parallel
        }
        None => Source::Unknown,
    }
}

/// An input port has a lower index than the output port.
fn is_input_port(index: Option<u32>, output_index: Option<u32>) -> bool {
    output_index.is_none() || index < output_index
}

/// `is_input` selects the input ports of `device`. Of several inputs, an enabled one is followed.
fn list_upstream(
    board: &Board,
    mut device: NodeId,
    is_input: impl Fn(Option<u32>) -> bool,
) -> Vec<NodeId> {
    let mut output_port = None;
    let tree = &board.tree;
    let mut upstream: Vec<NodeId> = Vec::new();
    while upstream.len() < MAX_UPSTREAM_DEVICES {
        let inputs = tree.list_endpoints(device).into_iter();
        let remote = inputs
            .filter(|input| match upstream.is_empty() {
                true => is_input(input.port_index),
                false => is_input_port(input.port_index, output_port),
            })
            .filter_map(|input| {
                let remote = tree.find_remote_endpoint(input.node)?;
                let target = tree.resolve_property(remote.node, "remote-endpoint");
                target
                    .map_or(!board.is_complete(), |target| target == input.node)
                    .then_some(remote)
            })
            .filter_map(|remote| Some((remote.device?, remote.port_index)))
            .min_by_key(|&(device, _)| board.is_disabled(device));
        let Some(remote) = remote else { break };
        (device, output_port) = remote;
        upstream.push(device);
        // Only a DSI host has a further input; a controller's other ports are outputs.
        if !tree[device].get_base_name().contains("dsi") {
            break;
        }
    }
    upstream
}
