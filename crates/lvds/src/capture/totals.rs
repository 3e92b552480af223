//! Checks the totals of every line and every frame against a panel.

use super::frame::FrameExtent;
use super::judge::append_new_codes;
use super::{Capture, Frame};
use crate::check::{check_link_timing, check_totals};
use panelsheet_base::finding::{Finding, FindingCode, Location, Outcome};
use panelsheet_spec::Panel;
use panelsheet_timing::LinkTiming;
use std::collections::BTreeSet;

/// Returns the first finding of each code that rules out a pass, with its frame.
pub fn check_each_frame(panel: &Panel, capture: &Capture, frame: &Frame) -> Vec<Finding> {
    let (clock_mhz, ..) = capture.per_link(panel);
    let to_link_clocks = |clocks: usize| capture.to_link_clocks(panel, clocks as u32);
    let mut findings = Vec::new();
    let mut checked = BTreeSet::new();
    for extent in &frame.extents {
        let mut line_totals = list_line_totals(frame, extent, capture.clocks);
        line_totals.sort_unstable();
        let median = line_totals.get(line_totals.len() / 2).copied();
        let Some(h_total) = median.or(frame.h_total.map(|total| total as usize)) else {
            continue;
        };
        let extremes =
            [line_totals.first(), line_totals.last()].map(|total| *total.unwrap_or(&h_total));
        // The active lines are checked apart, so the blanking gives the total even of a cut frame.
        let blank_lines = frame.count_blank_lines(extent, h_total);
        let v_total = blank_lines.map(|lines| panel.timing.v_active + lines);
        if !checked.insert((extremes, h_total, v_total)) {
            continue;
        }
        let mut faults = match (clock_mhz, v_total) {
            (Some(clock_mhz), Some(v_total)) => {
                let h_total = to_link_clocks(h_total);
                check_link_timing(
                    panel,
                    &LinkTiming {
                        clock_mhz,
                        h_total,
                        v_total,
                    },
                )
            }
            (_, Some(v_total)) => check_totals(panel, panel.timing.h_total.typ, v_total),
            (_, None) => Vec::new(),
        };
        for total in extremes {
            faults.extend(check_totals(
                panel,
                to_link_clocks(total),
                panel.timing.v_total.typ,
            ));
        }
        faults.retain(|fault| fault.outcome() != Outcome::Pass);
        let add_frame = |mut fault: Finding| {
            fault.message = format!("Frame {}: {}", extent.index, fault.message);
            fault.with_location(Location::Frame(extent.index))
        };
        append_new_codes(&mut findings, faults.into_iter().map(add_frame));
    }
    findings
}

/// The clocks from each line of `extent` to the next. Lines with a faulty DE pulse are left out.
fn list_line_totals(frame: &Frame, extent: &FrameExtent, clock_count: usize) -> Vec<usize> {
    let pairs = frame.pulses[extent.pulses.clone()].windows(2);
    pairs
        .filter(|pair| pair[0].len() == frame.h_active || pair[0].start == 0)
        .filter(|pair| pair[1].len() == frame.h_active || pair[1].end == clock_count)
        .map(|pair| frame.h_active + pair[1].start - pair[0].end)
        .collect()
}

/// Reports DE that stays low for longer than a vertical blanking may last.
pub fn check_de_continues(panel: &Panel, capture: &Capture, frame: &Frame) -> Option<Finding> {
    let timing = &panel.timing;
    let h_total = capture
        .per_link(panel)
        .1
        .unwrap_or(timing.h_total.highest());
    let idle_clocks =
        capture.to_link_clocks(panel, frame.idle_clocks.max(capture.blank_clocks) as u32);
    let idle_lines = idle_clocks / h_total.max(1);
    let max_blank_lines = timing.v_total.highest().saturating_sub(timing.v_active);
    if idle_lines <= max_blank_lines {
        return None;
    }
    let index = frame.extents.last()?.index;
    let observed = format!("DE stays low for at least {idle_lines} lines after frame {index}");
    let section = &timing.v_total.source.section;
    let remedy = "Check that the source keeps sending frames.";
    let finding = if timing.v_total.max.is_some() {
        let message = format!(
            "{observed}; §{section} allows at most {max_blank_lines} lines of vertical blanking. {remedy}"
        );
        Finding::error(FindingCode::DeStopped, message)
    } else if idle_lines >= timing.v_total.typ {
        let message = format!("{observed}, which is the time of a whole frame. {remedy}");
        Finding::error(FindingCode::DeStopped, message)
    } else {
        let message = format!(
            "{observed}. The typical vertical blanking is {max_blank_lines} lines, and §{section} gives no maximum. {remedy}"
        );
        Finding::inconclusive(FindingCode::LimitsUnknown, message)
    };
    Some(finding.with_location(Location::Frame(index)))
}
