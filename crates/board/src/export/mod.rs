//! Writes an overlay with a panel, its regulator, its backlight and its transmitter.

mod panel_nodes;
mod transmitter_nodes;

use crate::bridge::{
    BridgeOptions, BridgeRegisters, check_bridge_limits, compute_bridge_registers,
};
use crate::error::BoardError;
use crate::panel_node::get_table_mode;
use crate::reference::CLOCK_TOLERANCE;
use crate::target::Target;
use crate::transmitter::BITS_PER_CLOCK;
use panelsheet_base::finding::Outcome;
use panelsheet_base::number::show;
use panelsheet_linux::find_entry;
use panelsheet_spec::Panel;
use panelsheet_timing::export::{get_compatible, resolve_device_tree_mode};
use panelsheet_timing::{Mode, check_mode};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const DSI_LANE_COUNT: u32 = 4;
const ADDRESS_CELLS: &str = "#address-cells = <1>;\n#size-cells = <0>;\n";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct BoardOptions {
    pub transmitter: Target,
    /// The rate of the i.MX8MP's video PLL. The default is 7 × the pixel clock.
    #[serde(default)]
    #[ts(optional)]
    pub pll_mhz: Option<f64>,
}

/// Returns the overlay's source. `mode` keeps its porches; a mode without them gets a default split.
pub fn export_board(
    panel: &Panel,
    mode: &Mode,
    options: BoardOptions,
) -> Result<String, BoardError> {
    let (mode, uses_table) = resolve_mode(panel, mode)?;
    check_target(panel, &mode, options)?;
    let sections = [
        write_header(panel, &mode, options.transmitter)?,
        panel_nodes::write_root_block(
            panel,
            (!uses_table).then_some(&mode),
            transmitter_nodes::list_link_labels(panel, options.transmitter),
        ),
        transmitter_nodes::write_blocks(panel, &mode, options),
    ];
    Ok(indent_blocks(&sections.join("\n")))
}

/// Returns the registers that Linux writes with the overlay for [`Target::Sn65dsi84`].
pub fn export_bridge_registers(panel: &Panel, mode: &Mode) -> Result<BridgeRegisters, BoardError> {
    let options = BridgeOptions {
        links: panel.lvds.links,
        mapping: panel.lvds.mapping.value,
        dsi_lanes: DSI_LANE_COUNT,
        even_first: false,
    };
    compute_bridge_registers(&resolve_mode(panel, mode)?.0, options)
}

/// Also returns whether the table of panel-simple has this mode. That driver is preferred, because it has power delays.
fn resolve_mode(panel: &Panel, given: &Mode) -> Result<(Mode, bool), BoardError> {
    let mode = resolve_device_tree_mode(panel, given)?;
    let entry = find_entry(&get_compatible(panel)).filter(|_| panel.linux_version.is_some());
    let table_mode = entry.map(get_table_mode).filter(|table| {
        table.porches == mode.porches
            && (table.pixel_clock_mhz - mode.pixel_clock_mhz).abs() < 1.5e-3
    });
    Ok(table_mode.map_or((mode, false), |table| (table, true)))
}

fn check_target(panel: &Panel, mode: &Mode, options: BoardOptions) -> Result<(), BoardError> {
    let (target, pixel_mhz) = (options.transmitter, mode.pixel_clock_mhz);
    let (name, model) = (target.get_name(), &panel.model);
    let mut problems = Vec::new();
    if target == Target::LvdsEncoder && panel.lvds.links == 2 {
        problems.push(format!(
            "{model} has 2 links, but {name} sends 1. Choose another transmitter."
        ));
    }
    if panel.lvds.is_mirrored() && target != Target::LvdsEncoder {
        problems.push(format!(
            "{model} takes mirrored slots, which the driver of {name} cannot send."
        ));
    }
    if let Some(max_mhz) = target
        .get_max_pixel_mhz(panel)
        .filter(|&max_mhz| pixel_mhz > max_mhz)
    {
        problems.push(format!(
            "The pixel clock is {} MHz; {name} sends at most {max_mhz} MHz to this panel.",
            show(pixel_mhz, 3)
        ));
    } else if target == Target::Sn65dsi84 {
        let findings = check_bridge_limits(mode, panel.lvds.links, Some(DSI_LANE_COUNT));
        problems.extend(findings.into_iter().map(|finding| finding.message));
    }
    if let Some(pll_mhz) = options.pll_mhz {
        let multiple = pll_mhz / BITS_PER_CLOCK / pixel_mhz;
        let is_multiple = (multiple / multiple.round().max(1.0) - 1.0).abs() <= CLOCK_TOLERANCE;
        if target != Target::Imx8mpLdb {
            problems.push(format!("pllMhz applies only to imx8mp-ldb, not to {name}."));
        } else if !is_multiple || pll_mhz * 1e6 > f64::from(u32::MAX) {
            problems.push(format!(
                "pllMhz is {pll_mhz}; expected a multiple of 7 × {} MHz below 4295 MHz.",
                show(pixel_mhz, 3)
            ));
        }
    }
    match problems.is_empty() {
        true => Ok(()),
        false => Err(BoardError::InvalidValue(problems.join(" "))),
    }
}

fn write_header(panel: &Panel, mode: &Mode, target: Target) -> Result<String, BoardError> {
    let mut lines = vec![
        format!(
            "{} at {} Hz, for Linux 6.12: {}.",
            panel.model,
            show(mode.frame_rate_hz(), 2),
            target.get_title()
        ),
        "Written by panelsheet. Complete each line that is marked FILL IN.".to_owned(),
    ];
    if check_mode(panel, mode)?.verdict.outcome() == Outcome::Fail {
        lines.push("WARNING: this timing is outside the panel's limits.".to_owned());
    }
    for (key, name) in [
        ("lvds.links", "link count"),
        ("lvds.mapping", "mapping"),
        ("supply.voltage", "supply voltage"),
    ] {
        if panel.assumed.contains_key(key) {
            lines.push(format!(
                "The {name} is assumed. Confirm it with the datasheet."
            ));
        }
    }
    let comments: String = lines.iter().map(|line| format!("// {line}\n")).collect();
    Ok(comments + "\n/dts-v1/;\n/plugin/;\n")
}

/// Indents each line by its depth in braces.
fn indent_blocks(source: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for line in source.lines().map(str::trim) {
        depth -= usize::from(line == "};");
        if !line.is_empty() {
            text += &"\t".repeat(depth);
        }
        text.extend([line, "\n"]);
        depth += usize::from(line.ends_with('{'));
    }
    text
}

/// Writes a numbered port with `properties` and one endpoint.
fn write_port(index: u32, properties: &str, (label, remote): (&str, &str)) -> String {
    format!(
        "\nport@{index} {{\nreg = <{index}>;\n{properties}\n{label}: endpoint {{\nremote-endpoint = <&{remote}>;\n}};\n}};\n"
    )
}
