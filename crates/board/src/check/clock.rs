//! Checks that the transmitter can make the mode's clock.

use super::log::Log;
use super::subject::Subject;
use crate::bridge::{check_bridge_limits, compute_burst_hz};
use crate::fix::Edit;
use crate::reference::{CLOCK_KEY, CLOCK_TOLERANCE};
use crate::report::PartRole;
use crate::transmitter::{
    BITS_PER_CLOCK, ClockRule, ESCAPE_CLOCK_HZ, FSL_LDB_MAX_LINK_MHZ, VIDEO_PLL_ID,
};
use panelsheet_base::finding::{Finding, FindingCode, Outcome};
use panelsheet_base::number::show;
use panelsheet_devicetree::{Cell, NodeId};
use panelsheet_timing::{Mode, check_mode};

const ROLE: PartRole = PartRole::Transmitter;
const ESCAPE_PROPERTY: &str = "samsung,esc-clock-frequency";
const BURST_PROPERTY: &str = "samsung,burst-clock-frequency";

/// The mode's clock, and the clock after the fixes, in MHz.
#[derive(Clone, Copy)]
struct Clocks {
    requested: f64,
    corrected: f64,
}

fn is_close(actual_mhz: f64, expected_mhz: f64) -> bool {
    (actual_mhz / expected_mhz - 1.0).abs() <= CLOCK_TOLERANCE
}

pub fn check_clock(subject: &Subject, corrected_mode: Option<&Mode>, log: &mut Log) {
    let display = &subject.display;
    let (Some(transmitter), Some(device)) = (display.get_transmitter(), display.device) else {
        return;
    };
    let Some(mode) = &subject.node.mode else {
        return log.skip(ROLE, "The transmitter's clock: the mode is unknown.");
    };
    let clocks = Clocks {
        requested: mode.pixel_clock_mhz,
        corrected: corrected_mode.unwrap_or(mode).pixel_clock_mhz,
    };
    match transmitter.clock {
        ClockRule::Unknown => {}
        ClockRule::MaxLinkMhz(max_mhz) => {
            check_link_clock(subject, device, clocks.requested, max_mhz, log)
        }
        ClockRule::VideoPll => {
            check_link_clock(subject, device, clocks.requested, FSL_LDB_MAX_LINK_MHZ, log);
            check_video_pll(subject, device, clocks, log);
        }
        ClockRule::Clamp(min_mhz, max_mhz) => {
            let actual_mhz = clocks.requested.clamp(min_mhz, max_mhz);
            if actual_mhz != clocks.requested {
                let cause = format!("The driver clamps the clock to {min_mhz}–{max_mhz} MHz");
                let finding = report_scaled_mode(
                    subject,
                    FindingCode::BridgeLimit,
                    &cause,
                    actual_mhz,
                    clocks,
                );
                let message = format!(
                    "{} Choose a clock-frequency in that range.",
                    finding.message
                );
                log.add(
                    subject.board,
                    (ROLE, device),
                    Finding { message, ..finding },
                    Vec::new(),
                );
            }
        }
        ClockRule::Sn65dsi8x => check_dsi_bridge(subject, device, mode, clocks, log),
    }
    log.skip(
        None,
        "The clock that the SoC really makes. Compare it with /sys/kernel/debug/clk/clk_summary.",
    );
}

/// A clock that differs from the mode's is an error only if it breaks a limit in the panel's file.
fn report_actual_clock(
    subject: &Subject,
    code: FindingCode,
    cause: &str,
    actual_mhz: f64,
    clocks: Clocks,
) -> Finding {
    let message = format!(
        "{cause}, so the panel gets {} MHz, not the mode's {} MHz.",
        show(actual_mhz, 3),
        show(clocks.requested, 3)
    );
    let violation = subject
        .reference
        .as_ref()
        .and_then(|reference| Some((reference, reference.describe_clock_violation(actual_mhz)?)));
    match violation {
        Some((reference, violation)) => {
            reference.report_conflict(CLOCK_KEY, code, format!("{message} {violation}"))
        }
        None => Finding::inconclusive(code, message),
    }
}

/// For a transmitter that sends the mode's totals at `actual_mhz`. The panel's file then decides the outcome.
fn report_scaled_mode(
    subject: &Subject,
    code: FindingCode,
    cause: &str,
    actual_mhz: f64,
    clocks: Clocks,
) -> Finding {
    let finding = report_actual_clock(subject, code, cause, actual_mhz, clocks);
    let reference = subject
        .reference
        .as_ref()
        .filter(|reference| !reference.is_from_linux);
    let check = reference
        .zip(subject.node.mode.as_ref())
        .and_then(|(reference, mode)| {
            let scaled = Mode {
                pixel_clock_mhz: actual_mhz,
                ..mode.clone()
            };
            check_mode(&reference.panel, &scaled).ok()
        });
    let Some(check) = check.filter(|_| finding.outcome() == Outcome::Inconclusive) else {
        return finding;
    };
    let rate_error = check.verdict.findings().iter().find(|finding| {
        finding.outcome() == Outcome::Fail
            && matches!(finding.code, FindingCode::FrameRate | FindingCode::LineRate)
    });
    match (rate_error, check.verdict.outcome()) {
        (Some(error), _) => Finding::error(code, format!("{} {}", finding.message, error.message)),
        (None, Outcome::Pass) => Finding::warning(
            code,
            format!("{} That is within the panel's limits.", finding.message),
        ),
        (None, _) => finding,
    }
}

fn check_link_clock(
    subject: &Subject,
    device: NodeId,
    pixel_mhz: f64,
    max_mhz: f64,
    log: &mut Log,
) {
    // Two links give the lowest link clock that an unknown link count can have.
    let link_mhz = pixel_mhz / f64::from(subject.link_count.unwrap_or(2));
    if link_mhz > max_mhz {
        let message = format!(
            "The mode needs {} MHz on a link, but this transmitter carries at most {max_mhz} MHz. Lower clock-frequency, or use two links if the panel has them.",
            show(link_mhz, 3)
        );
        log.add(
            subject.board,
            (ROLE, device),
            Finding::error(FindingCode::BridgeLimit, message),
            Vec::new(),
        );
    }
}

/// Returns the rates of `node`, and the index of the video PLL's. The i.MX8MP's clock specifiers have two cells.
fn find_pll_rate(subject: &Subject, node: NodeId) -> Option<(Vec<u32>, usize)> {
    let read_cells = |name| subject.board.tree[node].get_value(name)?.to_cells();
    let clocks = read_cells("assigned-clocks")?;
    let index = clocks.chunks(2).position(|clock| match clock.get(1) {
        Some(Cell::Unknown(name)) => name == "IMX8MP_VIDEO_PLL1",
        id => id == Some(&Cell::Number(VIDEO_PLL_ID)),
    })?;
    let rates: Vec<u32> = read_cells("assigned-clock-rates")?
        .iter()
        .map(Cell::to_u32)
        .collect::<Option<_>>()?;
    (*rates.get(index)? > 0).then_some((rates, index))
}

fn check_video_pll(subject: &Subject, device: NodeId, clocks: Clocks, log: &mut Log) {
    let board = subject.board;
    let mut nodes = board.tree.iter_ancestors(device).take(2);
    let has_unknown_rate = board.has_unknown_value(device, "assigned-clock-rates");
    let assignment = nodes.find_map(|node| Some((node, find_pll_rate(subject, node)?)));
    let Some((node, (mut rates, index))) = assignment.filter(|_| !has_unknown_rate) else {
        let finding = Finding::inconclusive(
            FindingCode::ClockUnassigned,
            "The input has no readable rate for the video PLL in assigned-clock-rates.",
        );
        return log.add_unchecked(
            board,
            (ROLE, device),
            finding,
            "Whether the video PLL is a multiple of 7 × the pixel clock.",
        );
    };
    let pll_mhz = f64::from(rates[index]) / 1e6;
    let is_reachable = |pixel_mhz: f64| {
        let multiple = (pll_mhz / BITS_PER_CLOCK / pixel_mhz).round().max(1.0);
        is_close(pll_mhz / BITS_PER_CLOCK / multiple, pixel_mhz)
    };
    rates[index] = (clocks.corrected * BITS_PER_CLOCK * 1e6).round() as u32;
    let cells: Vec<_> = rates.iter().map(|rate| format!("<{rate}>")).collect();
    let edit = Edit::new(
        node,
        [format!("assigned-clock-rates = {};", cells.join(", "))],
    );
    let edit = (!is_reachable(clocks.corrected)).then_some(edit);
    if is_reachable(clocks.requested) {
        return log.fixes.extend(edit.map(|edit| {
            (
                "Sets the video PLL for the corrected mode.".to_owned(),
                edit,
            )
        }));
    }
    // The pixel clock and the serial clock each take the nearest divider of the PLL.
    let bits_per_pixel = BITS_PER_CLOCK / f64::from(subject.link_count.unwrap_or(1));
    let [pixel_divider, serial_divider] =
        [1.0, bits_per_pixel].map(|factor| (pll_mhz / factor / clocks.requested).round().max(1.0));
    let cause = format!(
        "assigned-clock-rates sets the video PLL to {} MHz, which is not a multiple of 7 × {} MHz",
        show(pll_mhz, 3),
        show(clocks.requested, 3)
    );
    let finding = if pixel_divider == serial_divider * bits_per_pixel {
        report_scaled_mode(
            subject,
            FindingCode::ClockUnreachable,
            &cause,
            pll_mhz / pixel_divider,
            clocks,
        )
    } else {
        Finding::error(
            FindingCode::ClockUnreachable,
            format!("{cause}, so the serial clock does not match the pixel clock."),
        )
    };
    log.add(board, (ROLE, node), finding, Vec::from_iter(edit));
}

fn check_dsi_bridge(subject: &Subject, device: NodeId, mode: &Mode, clocks: Clocks, log: &mut Log) {
    let (board, tree) = (subject.board, &subject.board.tree);
    let input = tree
        .list_endpoints(device)
        .into_iter()
        .find(|endpoint| endpoint.port_index == Some(0));
    let input = input.map(|endpoint| endpoint.node);
    let is_known = |id: &NodeId| !board.has_unknown_value(*id, "data-lanes");
    let lanes = input
        .filter(is_known)
        .and_then(|id| tree[id].get_value("data-lanes")?.to_cells());
    let lane_count = lanes
        .map(|lanes| lanes.len() as u32)
        .filter(|count| (1..=4).contains(count));
    for finding in check_bridge_limits(mode, subject.link_count.unwrap_or(2), lane_count) {
        log.add(board, (ROLE, device), finding, Vec::new());
    }
    let Some(lane_count) = lane_count else {
        return match input.filter(|id| board.is_complete() && is_known(id)) {
            Some(id) => {
                let finding = Finding::error(
                    FindingCode::BridgeLimit,
                    "data-lanes is absent or does not list 1 to 4 lanes, so the driver fails. List the lanes that are wired, as in: data-lanes = <1 2 3 4>;",
                );
                log.add(board, (ROLE, id), finding, Vec::new());
            }
            None => log.skip(ROLE, "The DSI clock: data-lanes is not in the input."),
        };
    };
    // samsung-dsim.c fixes the bit rate if the host has this property. Other hosts ignore it.
    let is_samsung = |id: &&NodeId| {
        board
            .list_compatibles(**id)
            .iter()
            .any(|name| name.ends_with("-mipi-dsim") || name.starts_with("samsung,"))
    };
    let Some(&host) = subject.display.upstream.first().filter(is_samsung) else {
        return log.skip(PartRole::DsiHost, "The bit rate that this DSI host chooses. It must be 24 × the pixel clock ÷ the lane count.");
    };
    if board.lacks_property(host, ESCAPE_PROPERTY) {
        let message = format!("{ESCAPE_PROPERTY} is absent, so the DSI host does not start.");
        let edit = Edit::new(host, [format!("{ESCAPE_PROPERTY} = <{ESCAPE_CLOCK_HZ}>;")]);
        let finding = Finding::error(FindingCode::Setting, message);
        log.add(board, (PartRole::DsiHost, host), finding, vec![edit]);
    }
    if board.has_unknown_value(host, BURST_PROPERTY) {
        let finding = Finding::inconclusive(
            FindingCode::Unreadable,
            format!("{BURST_PROPERTY} cannot be evaluated. Review the compiled tree."),
        );
        return log.add_unchecked(
            board,
            (PartRole::DsiHost, host),
            finding,
            "The DSI host's bit rate, which cannot be evaluated.",
        );
    }
    let Some(burst_hz) = tree[host].get_u32(BURST_PROPERTY).filter(|&hz| hz > 0) else {
        return;
    };
    let actual_mhz = f64::from(burst_hz) / compute_burst_hz(1.0, lane_count);
    let line = format!(
        "{BURST_PROPERTY} = <{}>;",
        compute_burst_hz(clocks.corrected, lane_count)
    );
    let edit = (!is_close(actual_mhz, clocks.corrected)).then(|| Edit::new(host, [line]));
    if is_close(actual_mhz, clocks.requested) {
        return log.fixes.extend(edit.map(|edit| {
            (
                "Sets the DSI bit rate for the corrected mode.".to_owned(),
                edit,
            )
        }));
    }
    let cause = format!("{BURST_PROPERTY} is {burst_hz}, and the bridge derives its clock from it");
    let finding = report_actual_clock(
        subject,
        FindingCode::ClockUnreachable,
        &cause,
        actual_mhz,
        clocks,
    );
    log.add(
        board,
        (PartRole::DsiHost, host),
        finding,
        Vec::from_iter(edit),
    );
}
