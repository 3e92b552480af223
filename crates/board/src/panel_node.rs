//! The mode and the bus format that the panel's driver reports.

use crate::board::Board;
use crate::display::{Display, GENERIC_COMPATIBLE};
use panelsheet_devicetree::{Cell, NodeId};
use panelsheet_linux::{Axis, Entry, Flags, Range, find_entry};
use panelsheet_spec::{Level, Mapping};
use panelsheet_timing::{Mode, Porches};

/// panel-lvds.c does not probe without these, and a `panel-timing` node.
const GENERIC_PROPERTIES: [&str; 3] = ["data-mapping", "width-mm", "height-mm"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    /// panel-lvds.c
    Generic,
    /// panel-simple.c
    Simple,
    /// Both of those can bind. The node's values are reported.
    Either,
    /// There is no panel node: imx-ldb.c reads the channel's `display-timings`.
    Channel,
    Unknown,
}

pub struct PanelNode {
    pub driver: Driver,
    pub mode: Option<Mode>,
    /// The node with the timing properties, even if the driver ignores it.
    pub timing_node: Option<NodeId>,
    pub is_mode_from_table: bool,
    pub mapping: Option<Mapping>,
}

pub fn read_mapping(board: &Board, panel: NodeId) -> Option<Mapping> {
    let name = board.tree[panel].get_string("data-mapping")?;
    Mapping::ALL
        .into_iter()
        .find(|mapping| mapping.name() == name)
}

pub fn read_panel_node(board: &Board, display: &Display) -> PanelNode {
    let entry = board
        .list_compatibles(display.panel)
        .iter()
        .find_map(|name| find_entry(name));
    let (tree, panel) = (&board.tree, display.panel);
    let panel_timing = tree.find_child(panel, "panel-timing");
    let can_probe_generic = panel_timing.is_some()
        && GENERIC_PROPERTIES
            .iter()
            .all(|name| board.has_property(panel, name));
    let driver = match (board.has_compatible(panel, GENERIC_COMPATIBLE), entry) {
        _ if display.is_channel() => Driver::Channel,
        (true, Some(_)) if can_probe_generic => Driver::Either,
        (_, Some(_)) => Driver::Simple,
        (true, None) => Driver::Generic,
        (false, None) => Driver::Unknown,
    };
    let timing_node = match driver {
        Driver::Channel => find_native_timing(board, panel),
        Driver::Unknown => panel_timing.or_else(|| find_native_timing(board, panel)),
        _ => panel_timing,
    };
    let mut node = PanelNode {
        driver,
        mode: timing_node.and_then(|id| read_mode(board, id)),
        timing_node,
        is_mode_from_table: false,
        mapping: read_mapping(board, panel),
    };
    if let Some(entry) = entry.filter(|_| driver == Driver::Simple) {
        if !board.has_unknown_value(panel, "data-mapping") {
            node.mapping = node.mapping.or(Some(entry.mapping));
        }
        let is_unreadable = timing_node.is_some_and(|id| has_unknown_timing(board, id));
        let overrides = timing_node
            .zip(node.mode.as_ref())
            .is_some_and(|(id, mode)| is_override_accepted(entry, mode, read_flags(board, id)));
        if !overrides && !is_unreadable {
            node.mode = Some(get_table_mode(entry));
            node.is_mode_from_table = true;
        }
    }
    node
}

pub fn has_unknown_timing(board: &Board, id: NodeId) -> bool {
    let mut names = board.tree[id].properties.keys();
    names.any(|name| board.has_unknown_value(id, name))
}

fn find_native_timing(board: &Board, parent: NodeId) -> Option<NodeId> {
    let tree = &board.tree;
    let timings = tree.find_child(parent, "display-timings")?;
    match board.has_property(timings, "native-mode") {
        true => tree.resolve_property(timings, "native-mode"),
        false => tree.iter_children(timings).next(),
    }
}

fn read_mode(board: &Board, id: NodeId) -> Option<Mode> {
    let node = &board.tree[id];
    // A value is one cell, or the minimum, the typical value and the maximum.
    let read = |name: &str| match node.get_value(name)?.to_cells()?[..] {
        [Cell::Number(value)] | [_, Cell::Number(value), _] => Some(value),
        _ => None,
    };
    let read_level = |name: &str| node.get_u32(name).map(|level| level != 0);
    let porches = Porches::from_axes(
        [
            read("hfront-porch")?,
            read("hsync-len")?,
            read("hback-porch")?,
        ],
        [
            read("vfront-porch")?,
            read("vsync-len")?,
            read("vback-porch")?,
        ],
    );
    let (h_active, v_active) = (read("hactive")?, read("vactive")?);
    let mode = Mode {
        // DRM truncates the clock to whole kHz.
        pixel_clock_mhz: f64::from(read("clock-frequency")? / 1000) / 1e3,
        h_active,
        h_total: h_active.saturating_add(porches.h_blank()),
        v_active,
        v_total: v_active.saturating_add(porches.v_blank()),
        porches: Some(porches),
        interlaced: board.has_property(id, "interlaced"),
        double_scan: board.has_property(id, "doublescan"),
        h_sync_positive: read_level("hsync-active"),
        v_sync_positive: read_level("vsync-active"),
        de_positive: read_level("de-active"),
        ..Mode::default()
    };
    (mode.validate().is_ok() && !has_unknown_timing(board, id)).then_some(mode)
}

fn is_high(level: Option<Level>) -> Option<bool> {
    level.map(|level| level == Level::High)
}

fn list_ranges(axis: &Axis) -> [Range; 3] {
    [axis.front_porch, axis.sync, axis.back_porch]
}

pub fn get_table_mode(entry: &Entry) -> Mode {
    let [horizontal, vertical] =
        [&entry.horizontal, &entry.vertical].map(|axis| list_ranges(axis).map(|range| range.typ));
    Mode {
        pixel_clock_mhz: f64::from(entry.pixel_clock_hz.typ / 1000) / 1e3,
        h_active: entry.horizontal.active,
        h_total: entry.horizontal.compute_total().typ,
        v_active: entry.vertical.active,
        v_total: entry.vertical.compute_total().typ,
        porches: Some(Porches::from_axes(horizontal, vertical)),
        h_sync_positive: is_high(entry.flags.hsync),
        v_sync_positive: is_high(entry.flags.vsync),
        de_positive: is_high(entry.flags.de.or(entry.bus_flags.de)),
        ..Mode::default()
    }
}

/// Follows `of_parse_display_timing`, where the syncs' edge defaults to the data's.
fn read_flags(board: &Board, id: NodeId) -> Flags {
    let read_level = |name| {
        board.tree[id]
            .get_u32(name)
            .map(|level| if level == 0 { Level::Low } else { Level::High })
    };
    Flags {
        hsync: read_level("hsync-active"),
        vsync: read_level("vsync-active"),
        de: read_level("de-active"),
        pixel_data_edge: read_level("pixelclk-active"),
        sync_edge: read_level("syncclk-active").or(read_level("pixelclk-active")),
    }
}

/// panel-simple takes the node's timing only if its table has ranges that hold every size and porch, and equal flags.
fn is_override_accepted(entry: &Entry, mode: &Mode, flags: Flags) -> bool {
    let porches = mode.porches.unwrap_or_default();
    let fits = |axis: &Axis, active: u32, values: [u32; 3]| {
        let mut pairs = values.into_iter().zip(list_ranges(axis));
        axis.active == active
            && pairs.all(|(value, range)| (range.min..=range.max).contains(&value))
    };
    entry.has_ranges
        && entry.flags == flags
        && !mode.interlaced
        && !mode.double_scan
        && fits(&entry.horizontal, mode.h_active, porches.horizontal())
        && fits(&entry.vertical, mode.v_active, porches.vertical())
}
