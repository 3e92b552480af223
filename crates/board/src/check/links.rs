//! Checks the link count and the order of the odd and even pixels.

use super::log::Log;
use super::subject::Subject;
use crate::fix::Edit;
use crate::output::{
    EVEN_MARK, ODD_MARK, OutputPair, PixelOrder, find_output_pair, read_marks, read_pixel_order,
};
use crate::report::PartRole;
use crate::transmitter::LinkRule;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;
use panelsheet_devicetree::NodeId;

const ROLE: PartRole = PartRole::Transmitter;

pub fn check_links(subject: &Subject, log: &mut Log) {
    let display = &subject.display;
    let (Some(transmitter), Some(output)) = (display.get_transmitter(), display.output) else {
        return;
    };
    let Some(link_count) = subject.link_count else {
        if transmitter.links == LinkRule::RockchipOutput && subject.board.is_complete() {
            let message = "rockchip,output is not \"lvds\" or \"duallvds\". Its default is \"rgb\", which needs an external LVDS transmitter.";
            let finding = Finding::inconclusive(FindingCode::Links, message);
            return log.add(subject.board, (ROLE, output), finding, Vec::new());
        }
        return log.skip(
            ROLE,
            "The link count, which the input does not decide for this transmitter.",
        );
    };
    check_link_count(subject, transmitter.links, (output, link_count), log);
    let board = subject.board;
    if transmitter.links == LinkRule::DualChannelFlag
        && link_count == 2
        && board.tree[output].get_u32("reg") == Some(1)
    {
        let message = "The parent has fsl,dual-channel, so the driver ignores channel 1. Describe the panel on lvds-channel@0.";
        log.add(
            board,
            (ROLE, output),
            Finding::error(FindingCode::NotConnected, message),
            Vec::new(),
        );
    }
    match find_output_pair(board, display) {
        Some(pair) => check_pixel_order(subject, transmitter.links, (output, &pair), log),
        None if link_count == 2 => log.skip(None, "The pixel order, which this transmitter fixes: its first link must be wired to the odd pixels."),
        None => {}
    }
}

fn check_link_count(
    subject: &Subject,
    rule: LinkRule,
    (output, link_count): (NodeId, u32),
    log: &mut Log,
) {
    let board = subject.board;
    let endpoints = board.tree.list_endpoints(subject.display.panel);
    let has_marks = endpoints
        .iter()
        .any(|endpoint| read_marks(board, endpoint.port) != [false; 2]);
    let sent = format!("Linux sends {}", counted(link_count as usize, "link"));
    let finding = match subject
        .reference
        .as_ref()
        .filter(|reference| !reference.is_from_linux)
    {
        Some(reference) if reference.panel.lvds.links == link_count => {
            if reference.is_assumed("lvds.links") {
                log.skip(
                    ROLE,
                    "The link count: it equals a value that the panel's file only assumes.",
                );
            }
            return;
        }
        Some(reference) => {
            let message = format!(
                "{sent}, but {} has {}.",
                reference.panel.model, reference.panel.lvds.links
            );
            reference.report_conflict("lvds.links", FindingCode::Links, message)
        }
        None if has_marks && link_count == 1 => Finding::inconclusive(
            FindingCode::Links,
            format!("{sent}, but the ports of the panel's node are marked for 2."),
        ),
        None => {
            return log.skip(
                ROLE,
                "The link count, which only the panel's file can give.",
            );
        }
    };
    let (advice, edit) = describe_link_fix(subject, rule, output, link_count == 1);
    let node = edit.as_ref().map_or(output, |edit| edit.node);
    let message = format!("{} {advice}", finding.message);
    log.add(
        board,
        (ROLE, node),
        Finding { message, ..finding },
        Vec::from_iter(edit),
    );
}

fn describe_link_fix(
    subject: &Subject,
    rule: LinkRule,
    output: NodeId,
    needs_two: bool,
) -> (String, Option<Edit>) {
    let parent = subject.board.tree[output].get_parent().unwrap_or(output);
    let describe_wiring = |outputs: &str| {
        format!(
            "For two links, {outputs} must each point to a port of the panel, one with {ODD_MARK} and one with {EVEN_MARK}."
        )
    };
    match (rule, needs_two) {
        (LinkRule::DualChannelFlag, true) => (
            "fsl,dual-channel is absent.".into(),
            Some(Edit::new(parent, ["fsl,dual-channel;"])),
        ),
        (LinkRule::DualChannelFlag, false) => (
            "fsl,dual-channel is set.".into(),
            Some(Edit::delete_property(parent, "fsl,dual-channel")),
        ),
        (LinkRule::RockchipOutput, _) => {
            let value = if needs_two { "duallvds" } else { "lvds" };
            let edit = Edit::new(output, [format!("rockchip,output = \"{value}\";")]);
            ("rockchip,output decides this.".into(), Some(edit))
        }
        (LinkRule::One | LinkRule::Unknown, _) => (
            "Its driver sends only one link, so the panel needs another transmitter.".into(),
            None,
        ),
        (LinkRule::BothPortsOddFirst, true) => (describe_wiring("port@1 and port@2"), None),
        (LinkRule::MarkedPorts, true) => (describe_wiring("port@2 and port@3"), None),
        (LinkRule::MarkedCompanion, true) => (
            describe_wiring("port@1 of this encoder and of its renesas,companion"),
            None,
        ),
        (_, false) => {
            let second = find_output_pair(subject.board, &subject.display).and_then(|pair| pair[1]);
            let edit =
                second.map(|(endpoint, _)| Edit::delete_property(endpoint.node, "remote-endpoint"));
            ("The second output has a remote-endpoint.".into(), edit)
        }
    }
}

fn check_pixel_order(
    subject: &Subject,
    rule: LinkRule,
    (output, pair): (NodeId, &OutputPair),
    log: &mut Log,
) {
    let board = subject.board;
    let [Some(first), Some(second)] = *pair else {
        return;
    };
    if subject.link_count == Some(2) && board.is_complete() && first.1.device != second.1.device {
        let message = format!(
            "The two links go to different devices: {} and {}. Point both outputs to the panel's ports.",
            board.tree.get_path(first.1.port),
            board.tree.get_path(second.1.port)
        );
        let finding = Finding::error(FindingCode::NotConnected, message);
        return log.add(board, (ROLE, output), finding, Vec::new());
    }
    let is_fixed = rule == LinkRule::BothPortsOddFirst;
    let (finding, edits) = match read_pixel_order(board, pair) {
        Some(PixelOrder::EvenFirst) if is_fixed => {
            let message = format!(
                "port@1 points to the panel's port with {EVEN_MARK}, but this transmitter cannot swap its links, so its driver fails. port@1 must be wired to the odd pixels, on the board and in the tree."
            );
            let swapped = [
                (first.0, second.1),
                (second.1, first.0),
                (second.0, first.1),
                (first.1, second.0),
            ];
            let edits = swapped.iter().map(|(from, to)| {
                Some(Edit::new(
                    from.node,
                    [format!(
                        "remote-endpoint = <{}>;",
                        board.format_phandle(to.node)?
                    )],
                ))
            });
            (
                Finding::error(FindingCode::PixelOrder, message),
                edits.collect::<Option<_>>().unwrap_or_default(),
            )
        }
        Some(order) => {
            let pixels = if order == PixelOrder::OddFirst {
                "odd"
            } else {
                "even"
            };
            return log.skip(None, format!("The cable: the first link carries the {pixels} pixels, and must reach that input of the panel."));
        }
        None if !board.is_complete() => {
            return log.skip(ROLE, "The pixel order: the input does not have both marks.");
        }
        // An R-Car companion may drive a second display.
        None if !is_fixed && first.1.device != second.1.device => return,
        None => {
            let effect = if is_fixed {
                "the driver fails"
            } else {
                "Linux sends only one link"
            };
            let message = format!(
                "Both outputs are connected, but the panel's ports do not have one {ODD_MARK} and one {EVEN_MARK}, so {effect}."
            );
            let finding = match is_fixed {
                true => Finding::error(FindingCode::PixelOrder, message),
                false => Finding::inconclusive(FindingCode::PixelOrder, message),
            };
            (
                finding,
                list_mark_edits(subject, [first.1.port, second.1.port]),
            )
        }
    };
    log.add(board, (ROLE, output), finding, edits);
}

/// Marks the first of `ports` as odd and the second as even.
fn list_mark_edits(subject: &Subject, ports: [NodeId; 2]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (port, expected, other) in [
        (ports[0], ODD_MARK, EVEN_MARK),
        (ports[1], EVEN_MARK, ODD_MARK),
    ] {
        if subject.board.has_property(port, other) {
            edits.push(Edit::delete_property(port, other));
        }
        if !subject.board.has_property(port, expected) {
            edits.push(Edit::new(port, [format!("{expected};")]));
        }
    }
    edits
}
