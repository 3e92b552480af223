//! Checks that the parts of a display are connected and enabled.

use super::log::Log;
use super::providers::list_dependencies;
use super::subject::Subject;
use crate::display::Source;
use crate::fix::Edit;
use crate::report::PartRole;
use crate::transmitter::{Kind, Requirement, Transmitter};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text::excerpt;
use panelsheet_devicetree::NodeId;

pub fn check_connection(subject: &Subject, log: &mut Log) {
    let (board, display) = (subject.board, &subject.display);
    let skipped = "The link count, the mapping and the transmitter's limits";
    match (display.source, display.output) {
        (Source::Known(transmitter), Some(output)) => {
            check_ports(subject, transmitter, output, log);
            check_required_values(subject, transmitter, output, log);
        }
        (Source::Parallel, _) => log.skip(
            PartRole::Transmitter,
            format!("{skipped}: a parallel output drives the panel, and the tree does not name its LVDS transmitter."),
        ),
        (Source::Unknown, Some(output)) => {
            let message = match board.list_compatibles(board.find_owner(output)).first() {
                Some(name) => format!("The transmitter “{}” is not known, so what it sends cannot be determined.", excerpt(name)),
                None => "The transmitter's compatible string is not in the input, so what it sends cannot be determined.".to_owned(),
            };
            let finding = Finding::inconclusive(FindingCode::Incomplete, message);
            log.add_unchecked(board, (PartRole::Transmitter, output), finding, &format!("{skipped}: the transmitter is unknown."));
        }
        _ if board.is_complete() => {
            report_unconnected_panel(subject, log);
            log.skip(PartRole::Transmitter, format!("{skipped}: no transmitter leads to the panel."));
        }
        _ => log.skip(PartRole::Transmitter, format!("{skipped}: the transmitter is not in the input.")),
    }
}

fn report_unconnected_panel(subject: &Subject, log: &mut Log) {
    let (board, panel) = (subject.board, subject.display.panel);
    let endpoints = board.tree.list_endpoints(panel).into_iter();
    let edits: Vec<_> = endpoints
        .filter_map(|endpoint| {
            let remote = board.tree.find_remote_endpoint(endpoint.node)?;
            let line = format!(
                "remote-endpoint = <{}>;",
                board.format_phandle(endpoint.node)?
            );
            Some(Edit::new(remote.node, [line]))
        })
        .collect();
    let remedy = match edits.is_empty() {
        true => {
            " Give the panel's endpoint and the transmitter's output endpoint a remote-endpoint that points to the other."
        }
        false => "",
    };
    let message = format!(
        "No remote-endpoint points to this panel, so no driver sends it a picture.{remedy}"
    );
    log.add(
        board,
        (PartRole::Panel, panel),
        Finding::error(FindingCode::NotConnected, message),
        edits,
    );
}

fn check_ports(subject: &Subject, transmitter: &Transmitter, output: NodeId, log: &mut Log) {
    let (board, display) = (subject.board, &subject.display);
    let mut report = |message: String| {
        let finding = Finding::error(FindingCode::NotConnected, message);
        log.add(board, (PartRole::Transmitter, output), finding, Vec::new());
    };
    if !board.is_complete() {
        return;
    }
    let port_index = display
        .source_endpoints
        .first()
        .and_then(|first| first.port_index);
    if let (Some(index), Some(expected)) = (port_index, transmitter.output_ports.first())
        && !transmitter.output_ports.contains(&index)
    {
        report(format!(
            "The panel is on the port with reg = <{index}>, but the driver looks for it on port@{expected}. Move the endpoint to a port with reg = <{expected}>;"
        ));
    } else if transmitter.kind == Kind::GraphBridge && display.upstream.is_empty() {
        report("port@0 is not connected, so the transmitter has no input. Its endpoint and the output of the display controller or the DSI host must point to each other.".into());
    }
}

/// Reports the properties without which the transmitter's driver fails.
fn check_required_values(
    subject: &Subject,
    transmitter: &Transmitter,
    output: NodeId,
    log: &mut Log,
) {
    let (board, tree) = (subject.board, &subject.board.tree);
    if !board.is_complete() {
        return;
    }
    let device = board.find_owner(output);
    let mut report = |node: NodeId, message: String| {
        let finding = Finding::error(FindingCode::Setting, message);
        log.add(board, (PartRole::Transmitter, node), finding, Vec::new());
    };
    let is_invalid =
        |id: NodeId, name: &str, is_valid: bool| !is_valid && !board.has_unknown_value(id, name);
    match transmitter.requirement {
        None => {}
        Some(Requirement::ChannelNumbers) => {
            let channels = tree.iter_children(device);
            for id in channels
                .filter(|&id| is_invalid(id, "reg", matches!(tree[id].get_u32("reg"), Some(0 | 1))))
            {
                report(id, "reg is absent or is not 0 or 1, so the driver fails for both channels. Write the channel's number, as in: reg = <0>;".into());
            }
        }
        Some(Requirement::I2cAddress([first, second])) => {
            let address = tree[device].get_u32("reg");
            if is_invalid(
                device,
                "reg",
                address == Some(first) || address == Some(second),
            ) {
                report(
                    device,
                    format!(
                        "reg is not {first:#x} or {second:#x}, so the bridge does not answer. Write the 7-bit address that its ADDR pin selects."
                    ),
                );
            }
        }
        Some(Requirement::Text(name, expected)) => {
            let is_expected = tree[device].get_string(name).as_deref() == Some(expected);
            if is_invalid(device, name, is_expected) {
                report(
                    device,
                    format!(
                        "{name} is absent or is not \"{expected}\", so the driver fails. Write: {name} = \"{expected}\";"
                    ),
                );
            }
        }
        Some(Requirement::EdidIndex) => check_edid_index(subject, device, log),
    }
}

/// The PTN3460 reports an EDID of its own, so the panel's driver does not decide the mode.
fn check_edid_index(subject: &Subject, device: NodeId, log: &mut Log) {
    let board = subject.board;
    if !board.has_property(device, "edid-emulation") {
        let message = "edid-emulation is absent, so the driver fails. Write the index of the panel's EDID in the bridge's flash.";
        let finding = Finding::error(FindingCode::Setting, message);
        return log.add(board, (PartRole::Transmitter, device), finding, Vec::new());
    }
    let message = "edid-emulation selects an EDID in the bridge's flash, and Linux sends that EDID's mode. Only the mode of the panel's node is checked here, so also check /sys/class/drm/card*-LVDS-1/edid.";
    let finding = Finding::inconclusive(FindingCode::Incomplete, message);
    log.add_unchecked(
        board,
        (PartRole::Panel, device),
        finding,
        "The mode in the bridge's EDID.",
    );
}

pub fn check_status(subject: &Subject, log: &mut Log) {
    let (board, display) = (subject.board, &subject.display);
    let mut parts = vec![
        (PartRole::Panel, Some(display.panel)),
        (PartRole::Transmitter, display.output),
    ];
    if display.is_channel() {
        parts.reverse();
    }
    if subject.link_count == Some(2) {
        let companion = display
            .device
            .and_then(|id| board.tree.resolve_property(id, "renesas,companion"));
        parts.push((PartRole::Transmitter, companion));
    }
    parts.extend(
        display
            .upstream
            .iter()
            .map(|&id| (subject.get_upstream_role(id), Some(id))),
    );
    let dependencies = list_dependencies(subject).into_iter();
    parts.extend(dependencies.map(|dependency| (dependency.role, dependency.provider)));
    let mut reported = Vec::new();
    for (role, part) in parts {
        let Some(part) = part else { continue };
        if board.has_unknown_value(part, "status") {
            let finding = Finding::inconclusive(
                FindingCode::Unreadable,
                "status cannot be evaluated. Review the compiled tree.",
            );
            log.add_unchecked(
                board,
                (role, part),
                finding,
                "Whether a node is enabled: its status cannot be evaluated.",
            );
        }
        for id in board.list_disabled(part) {
            if !reported.contains(&id) {
                reported.push(id);
                let status = excerpt(&board.tree[id].get_string("status").unwrap_or_default());
                let message = format!("status is \"{status}\", but the display needs this node.");
                let edit = Edit::new(id, ["status = \"okay\";"]);
                log.add(
                    board,
                    (role, id),
                    Finding::error(FindingCode::Disabled, message),
                    vec![edit],
                );
            }
        }
    }
}
