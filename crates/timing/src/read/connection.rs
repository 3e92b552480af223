//! What a source says about how a panel is connected: its interface, links, pixel order and mapping.
//! These facts may stand on the panel's node or on its transmitter's.

use super::description::Description;
use super::tree::Node;
use super::words::has;
use panelsheet_spec::Mapping;

/// The fields that are read here. A vendor prefix such as `fsl,` is not part of a name.
pub const FIELD_NAMES: &str = "data-mapping mapping data-width bus_format bpc connector_type interface links \
    dual-lvds-odd-pixels dual-lvds-even-pixels dual-lvds-left-pixels dual-lvds-right-pixels dual-channel split-mode data-swap \
    output link-type screen-type lvds-format lanes mdss-dsi-panel-type lvds_attr PanelDualPort _DISPLAY_PORT \
    lcd_if lcd_lvds_ch lcd_lvds_if lcd_lvds_mode lcd_lvds_bitwidth lcd_lvds_colordepth";

/// Linux's names for the LVDS bus formats, with the numbers that compiled trees hold.
const BUS_FORMATS: [(&str, i64, Mapping); 3] = [
    ("RGB666_1X7X3_SPWG", 0x1010, Mapping::Jeida18),
    ("RGB888_1X7X4_SPWG", 0x1011, Mapping::Vesa24),
    ("RGB888_1X7X4_JEIDA", 0x1012, Mapping::Jeida24),
];
const PARALLEL_BUS_FORMATS: [(&str, i64); 4] = [
    ("RGB666_1X18", 0x1009),
    ("RGB888_1X24", 0x100a),
    ("RGB666_1X24_CPADHI", 0x1015),
    ("RGB565_1X16", 0x1017),
];
/// `screen-type` and its link count, from Rockchip's dt-bindings/rkfb/rk_fb.h.
const ROCKCHIP_SCREEN_TYPES: [(&str, i64, u32); 4] = [
    ("SCREEN_LVDS_10BIT", 11, 1),
    ("SCREEN_DUAL_LVDS_10BIT", 12, 2),
    ("SCREEN_LVDS", 2, 1),
    ("SCREEN_DUAL_LVDS", 3, 2),
];
/// `lvds-format`, from the same header. `LVDS_8BIT_3` is none of the supported mappings.
const ROCKCHIP_FORMATS: [(&str, i64, Mapping); 3] = [
    ("LVDS_8BIT_1", 0, Mapping::Vesa24),
    ("LVDS_8BIT_2", 1, Mapping::Jeida24),
    ("LVDS_6BIT", 3, Mapping::Jeida18),
];
/// Parts of a node's name or compatible string that identify its interface.
const LVDS_NAME_PARTS: [&str; 4] = ["lvds", "ldb", "sn65dsi83", "sn65dsi84"];
const OTHER_INTERFACE_NAME_PARTS: [&str; 6] = ["dsi", "mipi", "edp", "aux-bus", "panel-dpi", "rgb"];
const ALLWINNER_LVDS_INTERFACE: i64 = 3;
/// Cell indices in Amlogic's `basic_setting` and `lvds_attr`.
const AMLOGIC_BITS_CELL: usize = 4;
const AMLOGIC_PORT_SWAP_CELL: usize = 3;

/// How two links share the pixels of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PixelOrder {
    #[default]
    OddFirst,
    EvenFirst,
    Halves,
}

/// Every field is absent or false unless the source states it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Connection {
    pub links: Option<u32>,
    /// A `panel-lvds` node has exactly one port.
    pub has_single_port: bool,
    pub pixel_order: PixelOrder,
    pub mapping: Option<Mapping>,
    pub bits_per_colour: Option<u32>,
    pub has_other_interface: bool,
}

/// `panel` describes the panel alone. `related` also holds the nodes of its transmitter, and `ports` lists its ports in order.
pub fn read_connection(panel: &Description, related: &Description, ports: &[&Node]) -> Connection {
    let links = read_link_count(related, ports);
    let bits_per_colour = read_bits_per_colour(panel).or_else(|| read_bits_per_colour(related));
    let is_panel_lvds = panel
        .value("compatible")
        .is_some_and(|names| has(names, "panel-lvds"));
    Connection {
        links,
        has_single_port: is_panel_lvds && ports.len() == 1,
        pixel_order: read_pixel_order(related, ports, links),
        mapping: read_mapping(panel).or_else(|| read_mapping(related)),
        bits_per_colour,
        has_other_interface: states_other_interface(related)
            || links.is_none() && suggests_other_interface(related),
    }
}

/// Whether the field holds the macro `name`, or the `number` that it stands for.
fn is_constant(description: &Description, field: &str, name: &str, number: i64) -> bool {
    description.value(field).is_some_and(|text| has(text, name))
        || description.number(field) == Some(number)
}

fn find_rockchip_screen_type(description: &Description) -> Option<(&'static str, i64, u32)> {
    let mut types = ROCKCHIP_SCREEN_TYPES.into_iter();
    types.find(|(name, number, _)| is_constant(description, "screen-type", name, *number))
}

/// A field whose purpose is to name the interface names another one.
fn states_other_interface(description: &Description) -> bool {
    let named = description
        .value("connector_type")
        .or(description.value("interface"));
    // Mini-LVDS connects a timing controller to the column drivers.
    named.is_some_and(|interface| !has(interface, "lvds") || has(interface, "minilvds"))
        || description
            .number("lcd_if")
            .is_some_and(|interface| interface != ALLWINNER_LVDS_INTERFACE)
        || description.text("output") == Some("rgb")
        || description.value("screen-type").is_some()
            && find_rockchip_screen_type(description).is_none()
}

/// Names and bus formats are weaker evidence: an LVDS panel may stand behind a DSI or parallel bridge.
fn suggests_other_interface(description: &Description) -> bool {
    let has_name_part = |parts: &[&str]| {
        let names = description
            .nodes
            .iter()
            .flat_map(|node| [Some(node.name), node.value("compatible")]);
        names
            .flatten()
            .any(|name| parts.iter().any(|part| has(name, part)))
    };
    let is_lvds = has_name_part(&LVDS_NAME_PARTS)
        || read_mapping_by_name(description).is_some()
        || description
            .value("connector_type")
            .or(description.value("interface"))
            .is_some();
    let is_parallel =
        |(name, number): (&str, i64)| is_constant(description, "bus_format", name, number);
    !is_lvds
        && (has_name_part(&OTHER_INTERFACE_NAME_PARTS)
            || description
                .value("lanes")
                .or(description.value("mdss-dsi-panel-type"))
                .is_some()
            || PARALLEL_BUS_FORMATS.into_iter().any(is_parallel))
}

/// An Allwinner LVDS setting. Boards with another interface keep these at their defaults.
fn read_allwinner_setting(description: &Description, names: &[&str]) -> Option<i64> {
    let setting = names.iter().find_map(|name| description.number(name));
    setting.filter(|_| !states_other_interface(description))
}

fn read_link_count(description: &Description, ports: &[&Node]) -> Option<u32> {
    let marks = ["odd", "even", "left", "right"].map(|part| format!("dual-lvds-{part}-pixels"));
    let is_marked = |node: &&Node| {
        let mut names = marks
            .iter()
            .map(String::as_str)
            .chain(["dual-channel", "split-mode"]);
        names.any(|name| node.value(name).is_some())
    };
    let is_dual_in = |field: &str, dual: &str, single: &str| {
        let text = description.value(field)?;
        (has(text, dual) || has(text, single)).then(|| has(text, dual))
    };
    // Drivers need two marked ports. Some of Rockchip's single-link trees mark their only one.
    let has_marks =
        description.nodes.iter().any(is_marked) || ports.len() > 1 && ports.iter().any(is_marked);
    let is_dual = (has_marks.then_some(true))
        .or(is_dual_in("output", "duallvds", "\"lvds\""))
        .or(is_dual_in("link-type", "dual", "single"))
        .or(find_rockchip_screen_type(description).map(|(.., links)| links == 2))
        .or(
            read_allwinner_setting(description, &["lcd_lvds_ch", "lcd_lvds_if"])
                .map(|value| value == 1),
        )
        .or(description.cell("lvds_attr", 1).map(|value| value != 0))
        .or(description.number("PanelDualPort").map(|value| value != 0))
        .or(is_dual_in("_DISPLAY_PORT", "DOUBLE", "_PORT"))
        .or(is_dual_in("PanelType", "DOUBLE_PORT", "_PORT"));
    is_dual
        .map(|is_dual| 1 + u32::from(is_dual))
        .or(description.count("links"))
}

fn read_pixel_order(description: &Description, ports: &[&Node], links: Option<u32>) -> PixelOrder {
    let link_type = description
        .text("link-type")
        .unwrap_or_default()
        .replace('-', "_");
    let has_mark =
        |node: &&Node, part: &str| node.value(&format!("dual-lvds-{part}-pixels")).is_some();
    let is_swapped = description
        .cell("lvds_attr", AMLOGIC_PORT_SWAP_CELL)
        .is_some_and(|swap| swap != 0)
        || description.value("data-swap").is_some();
    if links != Some(2) {
        PixelOrder::OddFirst
    } else if has(&link_type, "left")
        || ports
            .iter()
            .any(|port| has_mark(port, "left") || has_mark(port, "right"))
    {
        PixelOrder::Halves
    } else if has(&link_type, "even_odd")
        || is_swapped
        || ports.first().is_some_and(|port| has_mark(port, "even"))
    {
        PixelOrder::EvenFirst
    } else {
        PixelOrder::OddFirst
    }
}

fn read_bits_per_colour(description: &Description) -> Option<u32> {
    let mapping = description
        .value("data-mapping")
        .or(description.value("bus_format"));
    let has_ten = mapping.is_some_and(|name| has(name, "-30") || has(name, "101010"))
        || find_rockchip_screen_type(description).is_some_and(|(name, ..)| name.ends_with("10BIT"));
    let allwinner =
        read_allwinner_setting(description, &["lcd_lvds_bitwidth", "lcd_lvds_colordepth"]);
    (has_ten.then_some(10))
        .or(description.count("bpc"))
        .or(description
            .value("PanelType")
            .filter(|style| has(style, "_18_BIT"))
            .map(|_| 6))
        .or(description.count("data-width").map(|bits| bits / 3))
        .or(allwinner.map(|is_narrow| if is_narrow == 1 { 6 } else { 8 }))
        .or(description
            .cell("basic_setting", AMLOGIC_BITS_CELL)
            .and_then(|bits| bits.try_into().ok()))
}

/// The mapping, where one field names it whole.
fn read_mapping_by_name(description: &Description) -> Option<Mapping> {
    let names = ["data-mapping", "mapping", "bus_format"].map(|field| description.text(field));
    let is_named = |mapping: &Mapping| {
        names
            .iter()
            .flatten()
            .any(|name| name.replace('_', "-") == mapping.name())
    };
    let find_constant = |field, constants: [(&str, i64, Mapping); 3]| {
        let mut constants = constants.into_iter();
        constants
            .find(|(name, number, _)| is_constant(description, field, name, *number))
            .map(|(.., mapping)| mapping)
    };
    // Rockchip's files keep `lvds-format` at 0 for every other interface.
    let rockchip = find_constant("lvds-format", ROCKCHIP_FORMATS)
        .filter(|_| !states_other_interface(description));
    Mapping::ALL
        .into_iter()
        .find(is_named)
        .or(find_constant("bus_format", BUS_FORMATS))
        .or(rockchip)
}

fn read_mapping(description: &Description) -> Option<Mapping> {
    let is_jeida = match description
        .text("data-mapping")
        .or(description.text("mapping"))
    {
        Some("jeida") => Some(true),
        Some("spwg" | "vesa") => Some(false),
        _ => (read_allwinner_setting(description, &["lcd_lvds_mode"]).map(|mode| mode == 1))
            .or(description.cell("lvds_attr", 0).map(|repack| repack == 0)),
    };
    let by_parts = match (read_bits_per_colour(description), is_jeida) {
        (Some(6), _) => Some(Mapping::Jeida18),
        (_, Some(true)) => Some(Mapping::Jeida24),
        (_, Some(false)) => Some(Mapping::Vesa24),
        _ => None,
    };
    read_mapping_by_name(description).or(by_parts)
}
