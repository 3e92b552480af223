//! Reviews every display of a board, and combines the results.

use crate::board::Board;
use crate::bridge::review_dump;
use crate::check::{Log, Subject, check_display, format_supply};
use crate::display::{Source, find_displays};
use crate::error::{BoardError, MAX_DISPLAYS};
use crate::fix::write_overlay;
use crate::input::load_tree;
use crate::reference::{PanelIndex, Reference};
use crate::report::{BoardReview, ChainPart, DisplayReview, PartRole, PartStatus};
use panelsheet_base::finding::{Finding, FindingCode, Location, Severity, Verdict};
use panelsheet_base::number::{counted, show};
use panelsheet_devicetree::NodeId;
use panelsheet_spec::{Catalog, Panel};
use std::sync::Arc;

/// `file` is a tree or an i2cdump of a bridge. Without `panel`, each display is identified by its compatible strings.
pub fn review_board(
    catalog: &Catalog,
    panel: Option<Arc<Panel>>,
    file: &[u8],
    overlays: &[Vec<u8>],
) -> Result<BoardReview, BoardError> {
    let named = panel.map(Reference::new);
    if overlays.is_empty()
        && let Some(display) = review_dump(file, named.as_ref())?
    {
        return Ok(BoardReview {
            verdict: display.verdict.clone(),
            displays: vec![display],
            fix_overlay: None,
        });
    }
    let board = Board::new(load_tree(file, overlays)?);
    let panels = PanelIndex::new(catalog);
    let displays = find_displays(&board, &panels);
    if displays.len() > MAX_DISPLAYS {
        return Err(BoardError::TooManyDisplays(displays.len()));
    }
    let subjects = displays
        .into_iter()
        .map(|display| Subject::new(&board, display, &panels));
    let mut findings = Vec::new();
    let checked = check_active_displays(subjects.collect(), named.as_ref(), &mut findings);
    if checked.is_empty() {
        let message = match findings.is_empty() {
            true => {
                "The input has no LVDS panel: no node is compatible with \"panel-lvds\" or a known panel, or is connected to a known LVDS transmitter."
            }
            false => {
                "No LVDS panel is in use: each panel node is disabled and has no mode. Give the overlay that completes it."
            }
        };
        findings.push(match named.is_some() && board.is_complete() {
            true => Finding::error(FindingCode::NotConnected, message),
            false => Finding::inconclusive(FindingCode::NotConnected, message),
        });
    }
    let mut verdict = Verdict::from(findings);
    if checked.is_empty() {
        verdict = verdict.merge(Vec::from_iter(report_incompleteness(&board)).into());
    }
    let displays: Vec<_> = checked
        .iter()
        .map(|(subject, log)| summarize_display(subject, log))
        .collect();
    let verdict = displays
        .iter()
        .fold(verdict, |all, display| all.merge(display.verdict.clone()));
    let fixes: Vec<_> = checked.into_iter().flat_map(|(_, log)| log.fixes).collect();
    Ok(BoardReview {
        verdict,
        displays,
        fix_overlay: write_overlay(&board, &fixes),
    })
}

fn report_incompleteness(board: &Board) -> Option<Finding> {
    let reason = board.incomplete_reason.as_ref()?;
    let message = format!(
        "{reason} What is missing is unchecked. For a full review, give the compiled tree, or /sys/firmware/fdt from the board."
    );
    Some(Finding::inconclusive(FindingCode::Incomplete, message))
}

/// Checks the displays that are in use, and adds a note to `notes` for each of the others.
fn check_active_displays<'a>(
    subjects: Vec<Subject<'a>>,
    named: Option<&Reference>,
    notes: &mut Vec<Finding>,
) -> Vec<(Subject<'a>, Log)> {
    let is_idle = |subject: &Subject| {
        subject.board.is_disabled(subject.display.panel)
            || subject.display.is_superseded(subject.board)
    };
    // `named` applies to the displays with its compatible string, or else its size, or else to all.
    let rank = |subject: &Subject| {
        named.map(|named| {
            let has_compatible =
                named.matches(&subject.board.list_compatibles(subject.display.panel));
            let has_size = subject
                .node
                .mode
                .as_ref()
                .is_some_and(|mode| mode.has_size_of(&named.panel));
            (
                !subject.display.is_superseded(subject.board),
                has_compatible,
                !is_idle(subject),
                has_size,
            )
        })
    };
    let best_rank = subjects.iter().filter_map(rank).max();
    let are_all_idle = subjects.iter().all(is_idle);
    let mut checked = Vec::new();
    for mut subject in subjects {
        let is_named = best_rank.is_some() && rank(&subject) == best_rank;
        if is_named {
            subject.reference = named.cloned();
        }
        let mut log = check_display(&subject);
        let is_broken = log.findings.iter().any(|(_, finding)| {
            matches!(
                finding.code,
                FindingCode::Disabled | FindingCode::NotConnected
            )
        });
        // A module's tree may hold an empty panel node for an overlay to complete.
        let is_template = subject.reference.is_none() && subject.node.timing_node.is_none();
        let is_unused = match named {
            Some(_) => !is_named && is_broken,
            None => is_idle(&subject) && (!are_all_idle || is_template),
        };
        if is_unused {
            let path = subject.board.tree.get_path(subject.display.panel);
            let message = format!("{path}: This display is not in use, so it was not reviewed.");
            notes.push(
                Finding::note(FindingCode::Skipped, message).with_location(Location::Node(path)),
            );
            continue;
        }
        // A board may ship with its optional panel disabled, and that is no error.
        if named.is_none() && are_all_idle {
            for (_, finding) in log
                .findings
                .iter_mut()
                .filter(|(_, finding)| finding.severity == Severity::Error)
            {
                (finding.severity, finding.inconclusive) = (Severity::Warning, true);
            }
        }
        checked.push((subject, log));
    }
    checked
}

fn summarize_display(subject: &Subject, log: &Log) -> DisplayReview {
    let (board, display) = (subject.board, &subject.display);
    let findings = log.findings.iter().map(|(_, finding)| finding.clone());
    let skipped_checks = log.skipped_checks.iter().map(|(_, check)| check.clone());
    let transmitter = display
        .device
        .filter(|_| !matches!(display.source, Source::Parallel));
    DisplayReview {
        node: board.tree.get_path(display.panel),
        model: subject
            .reference
            .as_ref()
            .map(|reference| reference.panel.model.clone()),
        transmitter: transmitter.and_then(|id| board.tree[id].get_string("compatible")),
        links: subject.link_count,
        mapping: subject.mapping,
        mode: subject.node.mode.clone(),
        supply_v: subject
            .read_supply()
            .filter(|supply| supply.min_v == supply.max_v)
            .map(|supply| supply.min_v),
        pwm_hz: subject.read_pwm_hz(),
        chain: list_chain(subject, log),
        verdict: Verdict::new(
            findings.chain(report_incompleteness(board)).collect(),
            skipped_checks.collect(),
        ),
    }
}

fn list_chain(subject: &Subject, log: &Log) -> Vec<ChainPart> {
    let (board, display) = (subject.board, &subject.display);
    let get_compatible = |id: NodeId| board.tree[board.find_owner(id)].get_string("compatible");
    // A part is never right if the input may lack some of its properties.
    let best_status = if board.is_complete() {
        PartStatus::Right
    } else {
        PartStatus::Unchecked
    };
    let create_part = |role, node: Option<NodeId>, details: &[Option<String>]| {
        let details: Vec<_> = details.iter().flatten().map(String::as_str).collect();
        ChainPart {
            role,
            node: node.map(|id| board.tree.get_path(id)),
            summary: if details.is_empty() {
                "Unknown".to_owned()
            } else {
                details.join(" · ")
            },
            status: log.get_status(role).max(best_status),
        }
    };
    let upstream = display.upstream.iter().rev();
    let mut chain: Vec<_> = upstream
        .map(|&id| {
            create_part(
                subject.get_upstream_role(id),
                Some(id),
                &[get_compatible(id)],
            )
        })
        .collect();
    if let Source::Parallel = display.source {
        chain.push(create_part(
            PartRole::Controller,
            display.output,
            &[display.output.and_then(get_compatible)],
        ));
        chain.push(create_part(
            PartRole::Transmitter,
            None,
            &[Some("Not in the tree".to_owned())],
        ));
    } else {
        let name = display.get_transmitter().map(|entry| entry.name.to_owned());
        let details = [
            name.or_else(|| get_compatible(display.output?)),
            subject
                .link_count
                .map(|count| counted(count as usize, "link")),
            subject.mapping.map(|mapping| mapping.name().to_owned()),
        ];
        chain.push(create_part(PartRole::Transmitter, display.output, &details));
    }
    let model = subject
        .reference
        .as_ref()
        .map(|reference| reference.panel.model.clone());
    let mode = subject.node.mode.as_ref().map(|mode| {
        format!(
            "{} × {} · {} MHz · {} Hz",
            mode.h_active,
            mode.v_active,
            show(mode.pixel_clock_mhz, 3),
            show(mode.refresh_hz(), 1)
        )
    });
    let pwm = subject
        .read_pwm_hz()
        .map(|hz| format!("PWM at {} Hz", show(hz, 1)));
    chain.extend([
        create_part(PartRole::Panel, Some(display.panel), &[model, mode]),
        create_part(
            PartRole::Supply,
            subject.find_regulator(),
            &[subject.read_supply().as_ref().map(format_supply)],
        ),
        create_part(PartRole::Backlight, subject.find_backlight(), &[pwm]),
    ]);
    chain
}
