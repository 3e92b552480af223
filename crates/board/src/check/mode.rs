//! Checks that the panel's driver can bind, and that its mode is within the panel's limits.

use super::log::Log;
use super::mapping::create_mapping_edit;
use super::subject::Subject;
use crate::display::GENERIC_COMPATIBLE;
use crate::fix::Edit;
use crate::panel_node::{Driver, has_unknown_timing, read_mapping};
use crate::reference::{CLOCK_KEY, Reference};
use crate::report::PartRole;
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_base::text::excerpt;
use panelsheet_spec::Panel;
use panelsheet_timing::export::{list_timing_properties, resolve_device_tree_mode};
use panelsheet_timing::{LinkTiming, Mode, check_mode, repair_mode};

const ROLE: PartRole = PartRole::Panel;

/// Returns the mode that the fixes write, if they replace the mode.
pub fn check_panel_mode(subject: &Subject, log: &mut Log) -> Option<Mode> {
    let (board, panel) = (subject.board, subject.display.panel);
    check_driver(subject, log);
    if subject.reference.is_none() {
        let message = "No known panel matches this node, so its values cannot be checked against a panel. Name the panel, or add its file.";
        let finding = Finding::inconclusive(FindingCode::UnknownPanel, message);
        log.add_unchecked(
            board,
            (ROLE, panel),
            finding,
            "The mode: the panel is unknown.",
        );
    }
    let Some(mode) = &subject.node.mode else {
        return report_missing_mode(subject, log);
    };
    let reference = subject.reference.as_ref()?;
    let verdict = check_mode(&reference.panel, mode).ok()?.verdict;
    for check in verdict
        .skipped_checks()
        .iter()
        .filter(|_| !reference.is_from_linux)
    {
        log.skip(None, check.as_str());
    }
    let mut findings = verdict.into_findings();
    if reference.is_from_linux {
        // The table's link count is assumed, and its own mode needs no check against it.
        let is_own_mode =
            subject.node.is_mode_from_table && reference.matches(&board.list_compatibles(panel));
        findings.retain(|finding| !is_own_mode && finding.code != FindingCode::OddTotal);
    }
    let first_error = findings
        .iter()
        .position(|finding| finding.severity == Severity::Error);
    let correction = first_error
        .and_then(|_| create_mode_fix(subject, reference, &repair_mode(&reference.panel, mode)));
    let (corrected_mode, mut edits) = correction.unzip();
    let node = subject
        .node
        .timing_node
        .filter(|_| !subject.node.is_mode_from_table)
        .unwrap_or(panel);
    for (index, finding) in findings.into_iter().enumerate() {
        let origin = match subject.node.is_mode_from_table {
            true => "The mode comes from the table of panel-simple. ",
            false => "",
        };
        let message = format!(
            "{origin}{}{}",
            name_properties(finding.code),
            finding.message
        );
        let finding = match finding.severity {
            Severity::Error if finding.code == FindingCode::Clock => {
                reference.report_conflict(CLOCK_KEY, finding.code, message)
            }
            Severity::Error => reference.report_conflict("", finding.code, message),
            _ => Finding { message, ..finding },
        };
        let edits = edits.take_if(|_| first_error == Some(index));
        log.add(board, (ROLE, node), finding, edits.unwrap_or_default());
    }
    corrected_mode
}

fn name_properties(code: FindingCode) -> &'static str {
    match code {
        FindingCode::Clock | FindingCode::FrameRate | FindingCode::LineRate => {
            "See clock-frequency. "
        }
        FindingCode::Resolution => "See hactive and vactive. ",
        FindingCode::HTotal | FindingCode::OddTotal => {
            "See hfront-porch, hsync-len and hback-porch. "
        }
        FindingCode::VTotal => "See vfront-porch, vsync-len and vback-porch. ",
        _ => "",
    }
}

fn check_driver(subject: &Subject, log: &mut Log) {
    let (board, panel, node) = (subject.board, subject.display.panel, &subject.node);
    let generic_edit = Edit::new(panel, [format!("compatible = \"{GENERIC_COMPATIBLE}\";")]);
    match node.driver {
        Driver::Either => {
            let message = "compatible matches both panel-simple and panel-lvds, so either driver may bind, each with its own mode. The node's values are checked here.";
            log.add(
                board,
                (ROLE, panel),
                Finding::inconclusive(FindingCode::SeveralModes, message),
                vec![generic_edit],
            );
        }
        Driver::Simple if node.is_mode_from_table && node.timing_node.is_some() => {
            let message = "panel-simple ignores this panel-timing and uses its table. It takes the node only if the table has ranges that hold every size and porch, and the same flags.";
            log.add(
                board,
                (ROLE, panel),
                Finding::warning(FindingCode::UnusedMode, message),
                Vec::new(),
            );
        }
        Driver::Unknown if board.has_property(panel, "compatible") => {
            let name = excerpt(&board.list_compatibles(panel).join(", "));
            let message = format!(
                "compatible is “{name}”, which is neither \"{GENERIC_COMPATIBLE}\" nor an LVDS panel of Linux 6.12. Its driver may not use the node's values."
            );
            log.add_unchecked(
                board,
                (ROLE, panel),
                Finding::inconclusive(FindingCode::Incomplete, message),
                "What the panel's driver reports: the driver is unknown.",
            );
        }
        Driver::Generic if board.is_complete() => check_generic_properties(subject, log),
        _ => {}
    }
}

fn check_generic_properties(subject: &Subject, log: &mut Log) {
    let (board, node) = (subject.board, subject.display.panel);
    let panel = subject
        .reference
        .as_ref()
        .map(|reference| &*reference.panel);
    if read_mapping(board, node).is_none() && !board.has_unknown_value(node, "data-mapping") {
        let message = "data-mapping is absent or is not \"vesa-24\", \"jeida-24\" or \"jeida-18\", so panel-lvds does not start.";
        let edit = panel.map(|panel| create_mapping_edit(node, panel.lvds.mapping.value));
        log.add(
            board,
            (ROLE, node),
            Finding::error(FindingCode::Mapping, message),
            Vec::from_iter(edit),
        );
    }
    if !board.has_property(node, "width-mm") || !board.has_property(node, "height-mm") {
        let message = "width-mm or height-mm is absent, so panel-lvds does not start.";
        let edit = Edit::new(node, format_size(panel));
        log.add(
            board,
            (ROLE, node),
            Finding::error(FindingCode::SizeUnknown, message),
            vec![edit],
        );
    }
}

/// DRM takes a size of 0 as unknown.
fn format_size(panel: Option<&Panel>) -> [String; 2] {
    let size = panel.and_then(|panel| panel.mechanical.active_mm.as_ref());
    let (width, height) = size.map_or((0.0, 0.0), |size| (size.width.value, size.height.value));
    [
        format!("width-mm = <{width:.0}>;"),
        format!("height-mm = <{height:.0}>;"),
    ]
}

fn report_missing_mode(subject: &Subject, log: &mut Log) -> Option<Mode> {
    let (board, timing_node) = (subject.board, subject.node.timing_node);
    let node = timing_node.unwrap_or(subject.display.panel);
    let is_unreadable = timing_node.is_some_and(|id| has_unknown_timing(board, id));
    if subject.node.driver == Driver::Unknown
        && board.has_property(subject.display.panel, "compatible")
        && !is_unreadable
    {
        log.skip(ROLE, "The mode, which only the panel's driver knows.");
        return None;
    }
    if is_unreadable || !board.is_complete() {
        let message = "The mode is not in the input, or has a macro or a condition that cannot be evaluated. Review the compiled tree.";
        let finding = Finding::inconclusive(FindingCode::UnreadableMode, message);
        log.add_unchecked(
            board,
            (ROLE, node),
            finding,
            "The mode, which cannot be read.",
        );
        return None;
    }
    let message = "The driver finds no mode. It needs a timing node with clock-frequency in Hz, hactive, vactive, four porches and two sync lengths.";
    let reference = subject.reference.as_ref();
    let fix = reference.and_then(|reference| {
        create_mode_fix(subject, reference, &LinkTiming::typical(&reference.panel))
    });
    let (mode, edits) = fix.unzip();
    log.add(
        board,
        (ROLE, node),
        Finding::error(FindingCode::UnreadableMode, message),
        edits.unwrap_or_default(),
    );
    mode
}

/// panel-simple may reject any other timing, so the fix moves its panels to panel-lvds.
fn create_mode_fix(
    subject: &Subject,
    reference: &Reference,
    timing: &LinkTiming,
) -> Option<(Mode, Vec<Edit>)> {
    let (panel, node) = (&*reference.panel, subject.display.panel);
    let mode = resolve_device_tree_mode(panel, &timing.to_mode(panel)).ok()?;
    let lines = list_timing_properties(&mode);
    let mut edits = vec![match subject.node.timing_node {
        Some(timing_node) => Edit::new(timing_node, lines),
        None => Edit {
            child: Some("panel-timing"),
            ..Edit::new(node, lines)
        },
    }];
    if subject.node.driver == Driver::Simple {
        let mut edit = create_mapping_edit(node, panel.lvds.mapping.value);
        edit.lines
            .insert(0, format!("compatible = \"{GENERIC_COMPATIBLE}\";"));
        edit.lines.extend(format_size(Some(panel)));
        edits.push(edit);
    }
    Some((mode, edits))
}
