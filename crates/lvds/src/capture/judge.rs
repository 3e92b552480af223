//! Compares a decoded capture with a panel. Only what was measured is judged.

use super::syncs::check_sync_pulses;
use super::totals::{check_de_continues, check_each_frame};
use super::{Capture, EdgeTiming, Frame};
use crate::{Lane, check_link_timing, check_mapping, check_totals, mapping};
use panelsheet_base::finding::{Finding, FindingCode, Location};
use panelsheet_base::number::{counted, show};
use panelsheet_spec::{Fact, Panel};
use panelsheet_timing::LinkTiming;

/// A fifth of a slot, as a share of the clock period. More is worth a note even without a panel.
const NOTABLE_SKEW: f64 = 0.2 / 7.0;

/// A clock within this fraction of the typical one counts as typical.
const TYPICAL_CLOCK_TOLERANCE: f64 = 0.005;

/// Appends each of `candidates`, unless `findings` has its code with the same outcome or a worse one.
pub(super) fn append_new_codes(
    findings: &mut Vec<Finding>,
    candidates: impl IntoIterator<Item = Finding>,
) {
    for candidate in candidates {
        let covers = |known: &Finding| {
            known.code == candidate.code && known.outcome() >= candidate.outcome()
        };
        if !findings.iter().any(covers) {
            findings.push(candidate);
        }
    }
}

/// Judges one segment of a capture.
pub fn judge(panel: &Panel, capture: &Capture) -> Vec<Finding> {
    let mut findings = Vec::new();
    if capture.clocks == 0 {
        return findings;
    }
    let has_right_links = capture.mapping.is_none() || capture.links == panel.lvds.links;
    if capture.mapping.is_some() {
        findings.extend(check_lanes(panel, capture));
    }
    let size_faults = capture
        .frame
        .iter()
        .flat_map(|frame| check_size(panel, capture, frame));
    let size_faults: Vec<_> = size_faults.collect();
    let has_right_size = !panelsheet_base::finding::has_error(&size_faults);
    findings.extend(size_faults);
    if has_right_links {
        findings.extend(check_rates(panel, capture, has_right_size));
        append_new_codes(&mut findings, check_clock_range(panel, capture));
    }
    if let Some(frame) = capture
        .frame
        .as_ref()
        .filter(|_| has_right_links && has_right_size)
    {
        append_new_codes(&mut findings, check_each_frame(panel, capture, frame));
        findings.extend(check_de_continues(panel, capture, frame));
        findings.extend(check_sync_pulses(panel, capture, frame));
    }
    findings.extend(
        capture
            .edges
            .iter()
            .flat_map(|edges| check_edges(panel, capture, edges)),
    );
    findings
}

impl Capture {
    /// The clock and the totals as each of the panel's links would have them. An RGB bus may carry
    /// one pixel a clock to a transmitter with two links.
    pub fn per_link(&self, panel: &Panel) -> (Option<f64>, Option<u32>, Option<u32>) {
        let links = self.count_judged_links(panel);
        let clock_mhz = self.clock_mhz.or(self.manifest_clock_mhz);
        let (h_total, v_total) = self
            .frame
            .as_ref()
            .map_or((None, None), |frame| (frame.h_total, frame.v_total));
        (
            clock_mhz.map(|mhz| mhz * f64::from(self.links) / f64::from(links)),
            h_total.map(|total| self.to_link_clocks(panel, total)),
            v_total,
        )
    }

    fn count_judged_links(&self, panel: &Panel) -> u32 {
        self.mapping.map_or(panel.lvds.links, |_| self.links)
    }

    /// Converts a count of the capture's clocks to clocks of one link of `panel`.
    pub(super) fn to_link_clocks(&self, panel: &Panel, clocks: u32) -> u32 {
        clocks * self.links / self.count_judged_links(panel)
    }

    /// Large skew, for a result that no panel's limit is applied to.
    pub fn skew_note(&self) -> Option<Finding> {
        let edges = self.edges?;
        let (lane, skew) = edges
            .skew
            .filter(|(_, skew)| skew.abs() - edges.resolution > NOTABLE_SKEW)?;
        let message = format!(
            "{}. That is more than a fifth of a bit. Compare it with the limit in the panel's datasheet.",
            self.describe_skew(lane, skew)
        );
        Some(Finding::inconclusive(FindingCode::Skew, message))
    }

    fn describe_skew(&self, lane: Lane, skew: f64) -> String {
        let side = if skew > 0.0 { "after" } else { "before" };
        format!(
            "The data on {lane} changes {} {side} its clock",
            self.describe_share(skew.abs())
        )
    }

    fn describe_share(&self, share: f64) -> String {
        let time = self
            .clock_mhz
            .map(|mhz| format!(" ({} ps)", show(share * 1e6 / mhz, 0)));
        format!("{} of a period{}", show(share, 3), time.unwrap_or_default())
    }
}

fn check_lanes(panel: &Panel, capture: &Capture) -> Vec<Finding> {
    let mut findings = Vec::new();
    let own = &panel.lvds.mapping;
    let section = &own.source.section;
    if capture.links != panel.lvds.links {
        let has_half_lines = capture.width() * 2 == panel.display.pixels.value.width;
        let remedy = if capture.links == 1 && has_half_lines && capture.form.is_some() {
            "Each line has exactly half the pixels, so the picture is probably every second column. Record the other link too, or choose its signals for E0 to E3."
        } else {
            "Set the source's number of links, or record every link."
        };
        let count = |links| if links == 1 { "one link" } else { "two links" };
        let message = format!(
            "The capture has {}; §{section} needs {}. {remedy}",
            count(capture.links),
            count(panel.lvds.links)
        );
        findings.push(Finding::error(FindingCode::Links, message));
    }
    let has_fourth_lane = [Lane::O3, Lane::E3]
        .iter()
        .any(|&lane| capture.lanes.get(lane).is_some());
    if !has_fourth_lane && mapping::slots(own.value).len() == 4 {
        let message = format!(
            "The capture has three data lanes on each link; §{section} needs four, for {}. Send 8 bits a colour, or record lane 3 too.",
            own.value.name()
        );
        findings.push(Finding::error(FindingCode::LaneMissing, message));
    }
    let mut format = capture.format();
    if !capture.mapping_is_stated {
        format.mapping = own.value;
    }
    if capture.is_in_wire_order {
        format.mirror = panel.lvds.is_mirrored();
    }
    findings.extend(check_mapping(panel, &format));
    findings
}

fn check_size(panel: &Panel, capture: &Capture, frame: &Frame) -> Vec<Finding> {
    let mut findings = Vec::new();
    let pixels = &panel.display.pixels;
    let (size, section) = (&pixels.value, &pixels.source.section);
    let (width, height) = (capture.width(), capture.height());
    if width > size.width || width < size.width && frame.width_seen {
        let message = format!(
            "A line has {width} pixels; §{section} needs {}. Check the source's mode and its number of links.",
            size.width
        );
        findings.push(Finding::error(FindingCode::HActive, message));
    }
    if let Some(extent) = frame.find_wrong_height(size.height) {
        let least = if extent.is_whole { "" } else { "at least " };
        let message = format!(
            "Frame {} has {least}{}; §{section} needs {}. Check the source's mode. If a simulation was shortened on purpose, this is expected.",
            extent.index,
            counted(extent.line_count, "active line"),
            size.height
        );
        findings.push(
            Finding::error(FindingCode::VActive, message)
                .with_location(Location::Frame(extent.index)),
        );
    } else if height < size.height {
        let message = format!(
            "The capture holds part of a frame: {height} of {} lines. Record the time of two frames to be sure of a whole one.",
            size.height
        );
        findings.push(Finding::warning(FindingCode::FramePartial, message));
    }
    findings
}

/// The totals of a picture of another size say nothing about this panel's blanking.
fn check_rates(panel: &Panel, capture: &Capture, has_right_size: bool) -> Vec<Finding> {
    let (clock_mhz, h_total, v_total) = capture.per_link(panel);
    if let (Some(clock_mhz), Some(h_total), Some(v_total), true) =
        (clock_mhz, h_total, v_total, has_right_size)
    {
        let timing = LinkTiming {
            clock_mhz,
            h_total,
            v_total,
        };
        return check_link_timing(panel, &timing);
    }
    let limits = &panel.timing;
    let mut findings = Vec::from_iter(clock_mhz.and_then(|mhz| check_clock(panel, mhz)));
    if has_right_size {
        // A typical total stands in for one that is not measured, and so gives no finding.
        let totals = (
            h_total.unwrap_or(limits.h_total.typ),
            v_total.unwrap_or(limits.v_total.typ),
        );
        findings.extend(check_totals(panel, totals.0, totals.1));
    }
    let unmeasured = [
        (
            clock_mhz.is_none(),
            "The clock was not measured, because the file has no times.",
        ),
        (
            h_total.is_none(),
            "The horizontal total was not measured: that needs two lines.",
        ),
        (
            v_total.is_none(),
            "The vertical total was not measured: that needs the start of two frames.",
        ),
    ];
    let unmeasured = unmeasured
        .into_iter()
        .filter(|entry| entry.0 && capture.frame.is_some());
    let sentences: Vec<_> = unmeasured.map(|entry| entry.1).collect();
    if !sentences.is_empty() {
        let message = sentences.join(" ") + " So the frame rate is not checked.";
        findings.push(Finding::note(FindingCode::NotMeasured, message));
    }
    findings
}

/// The mean frequency hides a clock that is out of range for only a part of the capture.
fn check_clock_range(panel: &Panel, capture: &Capture) -> Option<Finding> {
    let (lowest, highest) = capture.clock_range_mhz?;
    let to_link = f64::from(capture.links) / f64::from(capture.count_judged_links(panel));
    // Spread spectrum moves the frequency around its mean, which is judged apart.
    let spread = panel
        .timing
        .spread
        .as_ref()
        .map_or(0.0, |spread| spread.value);
    let tolerance = 1.0 + spread.max(TYPICAL_CLOCK_TOLERANCE);
    let mean = capture.clock_mhz?;
    let extremes = [
        (lowest, mean.min(lowest * tolerance)),
        (highest, mean.max(highest / tolerance)),
    ];
    let (mhz, _) = extremes
        .into_iter()
        .find(|(_, mhz)| check_clock(panel, mhz * to_link).is_some())?;
    let mut finding = check_clock(panel, mhz * to_link)?;
    finding.message = format!("In part of the capture: {}", finding.message);
    Some(finding)
}

fn check_clock(panel: &Panel, mhz: f64) -> Option<Finding> {
    let clock = &panel.timing.clock;
    let report_unknown_limit = |side: &str| {
        let message = format!(
            "The clock is {} MHz per link, and the typical value is {} MHz. §{} gives no {side}, so the panel may not accept it.",
            show(mhz, 3),
            show(clock.typ, 3),
            clock.source.section
        );
        Finding::inconclusive(FindingCode::LimitsUnknown, message)
    };
    let (rule, limit, change) = match (clock.min, clock.max) {
        (Some(min), _) if mhz < min => ("needs at least", min, "Raise"),
        (_, Some(max)) if mhz > max => ("allows at most", max, "Lower"),
        (None, _) if mhz < clock.typ * (1.0 - TYPICAL_CLOCK_TOLERANCE) => {
            return Some(report_unknown_limit("minimum"));
        }
        (_, None) if mhz > clock.typ * (1.0 + TYPICAL_CLOCK_TOLERANCE) => {
            return Some(report_unknown_limit("maximum"));
        }
        _ => return None,
    };
    let message = format!(
        "The clock is {} MHz per link; §{} {rule} {} MHz. {change} the clock, unless it was changed only for this capture.",
        show(mhz, 3),
        clock.source.section,
        show(limit, 3)
    );
    Some(Finding::error(FindingCode::Clock, message))
}

/// A design is blamed only where the measurement exceeds the limit by more than it may be wrong.
fn check_edges(panel: &Panel, capture: &Capture, edges: &EdgeTiming) -> Vec<Finding> {
    let allowed = |limit: &Fact| {
        format!(
            "§{} allows ±{}",
            limit.source.section,
            capture.describe_share(limit.value)
        )
    };
    let mut findings = Vec::new();
    match (&panel.timing.skew, edges.skew) {
        (Some(limit), Some((lane, skew))) if skew.abs() - edges.resolution > limit.value => {
            let message = format!(
                "{}; {}. Match the delays of the clock and the data lanes.",
                capture.describe_skew(lane, skew),
                allowed(limit)
            );
            findings.push(Finding::error(FindingCode::Skew, message));
        }
        (None, _) => findings.extend(capture.skew_note()),
        _ => {}
    }
    let jitter_limit = panel.timing.jitter.as_ref();
    if let Some(limit) =
        jitter_limit.filter(|limit| edges.jitter - 2.0 * edges.resolution > limit.value)
    {
        let message = format!(
            "The clock's cycle-to-cycle jitter is {}; {}. Check the clock's source and its supply.",
            capture.describe_share(edges.jitter),
            allowed(limit)
        );
        findings.push(Finding::error(FindingCode::Skew, message));
    }
    let mut limits = [panel.timing.skew.as_ref(), jitter_limit]
        .into_iter()
        .flatten();
    if let Some(limit) = limits.find(|limit| edges.resolution > limit.value && findings.is_empty())
    {
        let message = format!(
            "Skew and jitter cannot be checked. The capture places an edge only within {}, and {}. Sample faster to check them.",
            capture.describe_share(edges.resolution),
            allowed(limit)
        );
        findings.push(Finding::note(FindingCode::EdgesNotMeasured, message));
    }
    findings
}
