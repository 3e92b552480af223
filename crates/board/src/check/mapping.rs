//! Checks the data mapping and the slot order.

use super::log::Log;
use super::subject::Subject;
use crate::fix::Edit;
use crate::output::get_channel_format;
use crate::panel_node::{Driver, read_mapping};
use crate::reference::is_mapping_accepted;
use crate::report::PartRole;
use crate::transmitter::MappingRule;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_devicetree::NodeId;
use panelsheet_spec::Mapping;

const ROLE: PartRole = PartRole::Transmitter;

pub fn check_mapping(subject: &Subject, log: &mut Log) {
    let (board, display) = (subject.board, &subject.display);
    let (Some(transmitter), Some(output)) = (display.get_transmitter(), display.output) else {
        return check_stated_mapping(subject, log);
    };
    let rule = transmitter.mapping;
    if rule == MappingRule::Unknown {
        return log.skip(
            ROLE,
            "The mapping, which the board's wiring or the transmitter's configuration sets.",
        );
    }
    check_mirror(subject, rule, log);
    let is_on_channel = rule == MappingRule::Channel
        && (display.is_channel() || board.has_property(output, "fsl,data-mapping"));
    let node = if is_on_channel { output } else { display.panel };
    let reference = subject.reference.as_ref();
    let expected = reference
        .map(|reference| reference.panel.lvds.mapping.value)
        .or(subject.node.mapping);
    let create_edit = |mapping| match is_on_channel {
        true => {
            let (name, width) = get_channel_format(mapping);
            Edit::new(
                node,
                [
                    format!("fsl,data-mapping = \"{name}\";"),
                    format!("fsl,data-width = <{width}>;"),
                ],
            )
        }
        false => create_mapping_edit(node, mapping),
    };
    let Some(sent) = subject.mapping else {
        return report_missing_mapping(
            subject,
            rule,
            (node, is_on_channel),
            expected.map(create_edit),
            log,
        );
    };
    let Some(expected) = expected.filter(|&expected| !is_mapping_accepted(expected, sent)) else {
        if reference.is_none_or(|reference| reference.is_assumed("lvds.mapping")) {
            log.skip(ROLE, "The mapping: the panel's own is unknown or assumed.");
        }
        return;
    };
    let is_fixable = match rule {
        MappingRule::Fixed(_) => false,
        MappingRule::DepthOnly => expected != Mapping::Jeida24,
        _ => true,
    };
    let cause = match () {
        () if !is_fixable => format!(
            "The transmitter's driver cannot send {}. It sends",
            expected.name()
        ),
        () if is_on_channel => "fsl,data-mapping and fsl,data-width select".to_owned(),
        () if read_mapping(board, node).is_some() => "data-mapping selects".to_owned(),
        () => "data-mapping is absent, so the table of panel-simple selects".to_owned(),
    };
    let conflict = format!("{cause} {}, but", sent.name());
    let finding = match reference {
        Some(reference) => {
            let message = format!("{conflict} {}", reference.describe_mapping(sent));
            reference.report_conflict("lvds.mapping", FindingCode::Mapping, message)
        }
        None => Finding::inconclusive(
            FindingCode::Mapping,
            format!("{conflict} the panel's node has {}.", expected.name()),
        ),
    };
    log.add(
        board,
        (ROLE, node),
        finding,
        Vec::from_iter(is_fixable.then(|| create_edit(expected))),
    );
}

/// Without a known transmitter, the node's `data-mapping` can still contradict the panel.
fn check_stated_mapping(subject: &Subject, log: &mut Log) {
    let (board, node) = (subject.board, subject.display.panel);
    let (Some(reference), Some(stated)) = (&subject.reference, read_mapping(board, node)) else {
        return;
    };
    let expected = reference.panel.lvds.mapping.value;
    if !is_mapping_accepted(expected, stated) {
        let message = format!(
            "data-mapping is {}, but {}",
            stated.name(),
            reference.describe_mapping(stated)
        );
        let finding = reference.report_conflict("lvds.mapping", FindingCode::Mapping, message);
        log.add(
            board,
            (PartRole::Panel, node),
            finding,
            vec![create_mapping_edit(node, expected)],
        );
    }
}

pub fn create_mapping_edit(panel: NodeId, mapping: Mapping) -> Edit {
    Edit::new(panel, [format!("data-mapping = \"{}\";", mapping.name())])
}

fn report_missing_mapping(
    subject: &Subject,
    rule: MappingRule,
    (node, is_on_channel): (NodeId, bool),
    edit: Option<Edit>,
    log: &mut Log,
) {
    let board = subject.board;
    let properties = ["fsl,data-mapping", "fsl,data-width", "data-mapping"];
    let finding = if properties
        .iter()
        .any(|name| board.has_unknown_value(node, name))
    {
        let finding = Finding::inconclusive(
            FindingCode::Unreadable,
            "The mapping cannot be evaluated. Review the compiled tree.",
        );
        return log.add_unchecked(
            board,
            (ROLE, node),
            finding,
            "The mapping, which cannot be evaluated.",
        );
    } else if board.is_complete() && is_on_channel {
        let message = "fsl,data-mapping and fsl,data-width are not \"spwg\" with 18 or 24, or \"jeida\" with 24, so the driver fails.";
        Finding::error(FindingCode::Mapping, message)
    } else if board.is_complete()
        && rule == MappingRule::PanelProperty
        && subject.node.driver != Driver::Generic
    {
        let message = "data-mapping is absent or invalid. Rockchip's driver reads only this property, and sends 18 bits without it.";
        match &subject.reference {
            Some(reference) if reference.panel.lvds.mapping.value != Mapping::Jeida18 => {
                reference.report_conflict("lvds.mapping", FindingCode::Mapping, message.to_owned())
            }
            _ => Finding::inconclusive(FindingCode::Mapping, message),
        }
    } else {
        return log.skip(ROLE, "The mapping, which the input does not decide.");
    };
    log.add(board, (ROLE, node), finding, Vec::from_iter(edit));
}

fn check_mirror(subject: &Subject, rule: MappingRule, log: &mut Log) {
    let (board, panel) = (subject.board, subject.display.panel);
    let (Some(reference), Some(has_flag)) =
        (&subject.reference, board.get_flag(panel, "data-mirror"))
    else {
        return;
    };
    let can_mirror = rule == MappingRule::PanelWithMirror && subject.node.driver != Driver::Simple;
    let (message, edit) = match (reference.panel.lvds.is_mirrored(), has_flag && can_mirror) {
        (true, false) if can_mirror => (
            "data-mirror is absent, but the panel takes mirrored slots.",
            Some(Edit::new(panel, ["data-mirror;"])),
        ),
        (true, false) => (
            "The panel takes mirrored slots, but these drivers do not apply data-mirror.",
            None,
        ),
        (false, true) => (
            "data-mirror is set, but the panel does not take mirrored slots.",
            Some(Edit::delete_property(panel, "data-mirror")),
        ),
        _ => return,
    };
    let finding =
        reference.report_conflict("lvds.mirror", FindingCode::DataMirror, message.to_owned());
    log.add(board, (ROLE, panel), finding, Vec::from_iter(edit));
}
